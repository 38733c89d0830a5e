"""`harfkhan train holistic`: the sub-word references."""

import argparse

from recognizer.cli.parts.options import add_font_option, add_text_option
from recognizer.cli.parts.training import add_output_option, sentences_and_words
from recognizer.storage import write_atomically
from recognizer.training.classic.fitting import train_model
from recognizer.training.classic.references import build_lexicon
from recognizer.training.synthesis.fonts import find_fonts


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_text_option(parser)
    add_font_option(parser)
    add_output_option(parser, "holistic.npz")


def run(options: argparse.Namespace) -> int:
    fonts = find_fonts(options.fonts)
    lexicon = build_lexicon(*sentences_and_words(options))
    write_atomically(options.output, train_model(lexicon, fonts))
    return 0
