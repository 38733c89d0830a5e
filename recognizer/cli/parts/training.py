"""What the commands that train share."""

import argparse
import os
from importlib.util import find_spec
from pathlib import Path
from tempfile import TemporaryDirectory

from recognizer.cli.parts.messages import say
from recognizer.cli.parts.options import positive_number
from recognizer.errors import RecognizerError, UsageError
from recognizer.storage import MODELS
from recognizer.training.synthesis.corpus import read_sentences
from recognizer.training.synthesis.fonts import find_fonts, listed_fonts
from recognizer.training.synthesis.line_text import gather_vocabulary
from recognizer.training.synthesis.printing import Materials


def add_output_option(parser: argparse.ArgumentParser, shipped_file: str) -> None:
    parser.add_argument("-o", "--output", type=Path, default=MODELS / shipped_file)


def add_schedule_options(parser: argparse.ArgumentParser, name: str, unit: str, count: int) -> None:
    """For a network that PyTorch trains on `count` made-up lines or pictures."""
    parser.add_argument(
        f"--{unit}", type=positive_number, default=count, metavar="N", help="how many to train on"
    )
    parser.add_argument("--seed", type=int, default=0)
    parser.add_argument(
        "--checkpoint",
        type=Path,
        default=Path(f"checkpoints/{name}.pt"),
        metavar="FILE",
        help="progress is saved here, and a stopped run goes on from it",
    )
    add_output_option(parser, f"{name}.onnx")


def require_train_extra(*packages: str) -> None:
    os.environ.setdefault("THP_MEM_ALLOC_ENABLE", "1")  # large allocations are much faster
    if not all(map(find_spec, packages)):
        raise UsageError('this needs the train extra: pip install ".[train]"')


def check_writable(output: Path) -> None:
    """Fail before minutes of training, not after them."""
    if output.is_dir():
        raise UsageError(f"{output}: this is a folder; -o needs a file name")
    try:
        output.parent.mkdir(parents=True, exist_ok=True)
        TemporaryDirectory(dir=output.parent).cleanup()
    except OSError as error:
        raise RecognizerError(f"{output}: cannot be written ({error.strerror})") from error


def gather_materials(options: argparse.Namespace, *, arabic: bool = False) -> Materials:
    require_train_extra("torch", "onnx", "wordfreq")
    fonts = find_fonts(options.fonts)
    say(f"found {len(fonts)} of the {len(listed_fonts())} listed Persian fonts")
    vocabulary = gather_vocabulary(read_sentences(options.text))
    fonts += find_fonts(options.fonts, "arabic") if arabic else []
    latin, italic, maths = (
        find_fonts(options.fonts, kind) for kind in ("latin", "italic", "maths")
    )
    return Materials(vocabulary, fonts, latin, italic, maths)


def sentences_and_words(options: argparse.Namespace) -> tuple[list[str], list[str]]:
    require_train_extra("wordfreq")
    lists = gather_vocabulary([])  # only the word lists, so that held-out sentences stay out
    return read_sentences(options.text), [*lists.persian, *lists.arabic]
