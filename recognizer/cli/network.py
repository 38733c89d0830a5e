"""`harfkhan train finder`, `network`, `language` and `confidence`: the models that read pages."""

import argparse
import os
import sys
from pathlib import Path
from typing import TYPE_CHECKING

from recognizer.cli.commands import (
    Commands,
    add_font_option,
    add_text_option,
    positive_number,
    require_train_extra,
)
from recognizer.storage import MODELS, write_atomically

if TYPE_CHECKING:
    from recognizer.training.printing import Materials


def add_commands(commands: Commands) -> None:
    for name, what, amount, default, run in (
        ("finder", "the line finder", "pictures", 78_000, train_finder),
        ("network", "the line network", "lines", 500_000, train_network),
    ):
        parser = commands.train.add_parser(name, help=f"{what} (needs the train extra)")
        add_text_option(parser)
        add_font_option(parser)
        parser.add_argument(
            f"--{amount}",
            type=positive_number,
            default=default,
            help=f"how many {amount} to train on",
        )
        parser.add_argument("--seed", type=int, default=0)
        parser.add_argument(
            "--checkpoint",
            type=Path,
            default=Path(f"checkpoints/{name}.pt"),
            metavar="FILE",
            help="progress is saved here, and a stopped run goes on from it",
        )
        parser.add_argument("-o", "--output", type=Path, default=MODELS / f"{name}.onnx")
        parser.set_defaults(run=run)

    language = commands.train.add_parser("language", help="the character n-gram")
    add_text_option(language)
    language.add_argument("-o", "--output", type=Path, default=MODELS / "language.npz")
    language.set_defaults(run=train_language)

    confidence = commands.train.add_parser("confidence", help="the word confidence of auto")
    add_text_option(confidence)
    add_font_option(confidence)
    confidence.add_argument("--lines", type=positive_number, default=4000)
    confidence.add_argument("--seed", type=int, default=0)
    confidence.add_argument("-o", "--output", type=Path, default=MODELS / "confidence.npz")
    confidence.set_defaults(run=train_confidence)


def gather_materials(options: argparse.Namespace, *, arabic: bool = False) -> "Materials":
    require_train_extra("torch", "onnx", "wordfreq")
    os.environ.setdefault("THP_MEM_ALLOC_ENABLE", "1")  # large allocations are much faster
    from recognizer.training.corpus import read_sentences
    from recognizer.training.fonts import find_fonts, listed_fonts
    from recognizer.training.line_text import gather_vocabulary
    from recognizer.training.printing import Materials

    fonts = find_fonts(options.fonts)
    print(f"Found {len(fonts)} of the {len(listed_fonts())} listed Persian fonts.", file=sys.stderr)
    vocabulary = gather_vocabulary(read_sentences(options.text))
    fonts += find_fonts(options.fonts, "arabic") if arabic else []
    return Materials(vocabulary, fonts, find_fonts(options.fonts, "latin"))


def train_finder(options: argparse.Namespace) -> int:
    materials = gather_materials(options)
    from recognizer.training.finder import train

    model = train.train_finder(
        materials, pictures=options.pictures, seed=options.seed, checkpoint=options.checkpoint
    )
    write_atomically(options.output, model)
    return 0


def train_network(options: argparse.Namespace) -> int:
    materials = gather_materials(options, arabic=True)
    from recognizer.training.network import train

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
    materials = gather_materials(options)
    from recognizer.training.confidence import fit_confidence

    write_atomically(
        options.output, fit_confidence(materials, lines=options.lines, seed=options.seed)
    )
    return 0
