"""`harfkhan train network`, and its companions `language` and `confidence`."""

import argparse
import os
import sys
from pathlib import Path

from recognizer.cli.commands import (
    Commands,
    add_font_option,
    add_text_option,
    positive_number,
    require_train_extra,
)
from recognizer.storage import MODELS, write_atomically


def add_commands(commands: Commands) -> None:
    network = commands.train.add_parser("network", help="the line network (needs the train extra)")
    add_text_option(network)
    add_font_option(network)
    network.add_argument(
        "--lines", type=positive_number, default=500_000, help="how many lines to train on"
    )
    network.add_argument("--seed", type=int, default=0)
    network.add_argument(
        "--checkpoint",
        type=Path,
        default=Path("checkpoints/network.pt"),
        metavar="FILE",
        help="progress is saved here, and a stopped run goes on from it",
    )
    network.add_argument("-o", "--output", type=Path, default=MODELS / "network.onnx")
    network.set_defaults(run=train_network)

    language = commands.train.add_parser("language", help="the character n-gram")
    add_text_option(language)
    language.add_argument("-o", "--output", type=Path, default=MODELS / "language.npz")
    language.set_defaults(run=train_language)

    confidence = commands.train.add_parser("confidence", help="the word confidence of auto")
    add_text_option(confidence)
    add_font_option(confidence)
    confidence.add_argument("--lines", type=positive_number, default=2000)
    confidence.add_argument("--seed", type=int, default=0)
    confidence.add_argument("-o", "--output", type=Path, default=MODELS / "confidence.npz")
    confidence.set_defaults(run=train_confidence)


def train_network(options: argparse.Namespace) -> int:
    require_train_extra("torch", "onnx", "wordfreq")
    os.environ.setdefault("THP_MEM_ALLOC_ENABLE", "1")  # large allocations are much faster
    from recognizer.training.corpus import read_sentences
    from recognizer.training.fonts import find_fonts, listed_fonts
    from recognizer.training.line_text import gather_vocabulary
    from recognizer.training.network import train
    from recognizer.training.network.samples import Materials

    fonts = find_fonts(options.fonts)
    print(f"Found {len(fonts)} of the {len(listed_fonts())} listed Persian fonts.", file=sys.stderr)
    vocabulary = gather_vocabulary(read_sentences(options.text))
    fonts += find_fonts(options.fonts, "arabic")
    materials = Materials(vocabulary, fonts, find_fonts(options.fonts, "latin"))
    model = train.train_network(
        materials, lines=options.lines, seed=options.seed, checkpoint=options.checkpoint
    )
    write_atomically(options.output, model)
    return 0


def train_language(options: argparse.Namespace) -> int:
    require_train_extra("wordfreq")
    from recognizer.page.language import count_ngrams
    from recognizer.page.order import from_the_right
    from recognizer.training.corpus import read_sentences
    from recognizer.training.line_text import gather_vocabulary, language_text

    sentences = read_sentences(options.text)
    lines = language_text(sentences, gather_vocabulary(sentences))
    write_atomically(options.output, count_ngrams(map(from_the_right, lines)))
    return 0


def train_confidence(options: argparse.Namespace) -> int:
    require_train_extra("wordfreq")
    from recognizer.training.confidence import fit_confidence
    from recognizer.training.corpus import read_sentences
    from recognizer.training.fonts import find_fonts
    from recognizer.training.line_text import gather_vocabulary

    vocabulary = gather_vocabulary(read_sentences(options.text))
    fonts = find_fonts(options.fonts)
    model = fit_confidence(vocabulary, fonts, lines=options.lines, seed=options.seed)
    write_atomically(options.output, model)
    return 0
