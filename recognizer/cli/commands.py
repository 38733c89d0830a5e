"""What the command modules share."""

import argparse
from dataclasses import dataclass
from importlib.util import find_spec
from pathlib import Path

from recognizer.errors import UsageError


@dataclass(frozen=True)
class Commands:
    """Where a module may add parsers. Each sets `run`, a function from options to exit status."""

    top: argparse._SubParsersAction
    train: argparse._SubParsersAction
    evaluate: argparse._SubParsersAction


def add_font_option(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--fonts",
        type=Path,
        action="append",
        default=[],
        metavar="DIR",
        help="look here too for the fonts of training_data/fonts.toml (may be repeated)",
    )


def add_text_option(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--text",
        type=Path,
        nargs="+",
        required=True,
        metavar="FILE",
        help="Persian prose in UTF-8, a sentence a line",
    )


def positive_number(text: str) -> int:
    if not text.isdecimal() or int(text) < 1:
        raise argparse.ArgumentTypeError(f"{text!r} is not a whole number of 1 or more")
    return int(text)


def require_train_extra(*packages: str) -> None:
    if not all(map(find_spec, packages)):
        raise UsageError('this needs the train extra: pip install ".[train]"')
