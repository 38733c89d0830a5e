"""`harfkhan train lexicon`: the words and names that `word` knows."""

import argparse
from pathlib import Path

from recognizer.cli.parts.messages import say
from recognizer.cli.parts.options import add_text_option
from recognizer.cli.parts.training import add_output_option, require_train_extra
from recognizer.storage import write_atomically
from recognizer.training.synthesis.corpus import read_sentences


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_text_option(parser)
    parser.add_argument(
        "--names", type=Path, nargs="+", required=True, metavar="FILE", help="a name a line"
    )
    add_output_option(parser, "lexicon.npz")


def run(options: argparse.Namespace) -> int:
    require_train_extra("wordfreq")
    from recognizer.training.words.lexicon import build_lexicon

    lexicon = build_lexicon(read_sentences(options.text), read_sentences(options.names))
    write_atomically(options.output, lexicon)
    say(f"wrote {options.output}")
    return 0
