"""`harfkhan page`: read pages, or export a saved NAME.harfkhan."""

import argparse
from pathlib import Path

from recognizer.cli.parts.batch import run_batch
from recognizer.cli.parts.inputs import parse_pages
from recognizer.cli.parts.options import add_method_option, positive_number
from recognizer.export import WRITERS


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "files",
        nargs="+",
        metavar="FILE",
        help="a picture, a PDF, a saved NAME.harfkhan, a folder, or -",
    )
    add_method_option(parser)
    parser.add_argument(
        "--hand", type=Path, metavar="NAME.hand", help="read handwriting as `train hand` learnt it"
    )
    parser.add_argument(
        "--format", choices=WRITERS, help="default: txt, or that of the name after --join"
    )
    parser.add_argument(
        "--highlight", action="store_true", help="mark doubtful words in docx and xlsx"
    )
    parser.add_argument(
        "-o", "--output", type=Path, metavar="DIR", help="write DIR/<stem>.<format>"
    )
    parser.add_argument(
        "--join",
        type=file_name,
        metavar="NAME",
        help="write all inputs as the one document NAME.<format>, here or in DIR",
    )
    parser.add_argument(
        "--password", default="", metavar="TEXT", help="of a locked PDF; a terminal asks for it"
    )
    parser.add_argument("--pages", type=parse_pages, help="which pages, such as 2-5 or 1,4,9-")
    parser.add_argument(
        "--jobs", type=positive_number, default=1, metavar="N", help="pages at once"
    )
    parser.add_argument(
        "--skip-existing", action="store_true", help="leave out files whose result is in DIR"
    )
    parser.add_argument("--explain", type=Path, metavar="DIR", help="write a picture of each stage")


def file_name(text: str) -> str:
    if not text.strip(". ") or Path(text).name != text:
        raise argparse.ArgumentTypeError(f"{text!r} is not a file's name; give its folder with -o")
    return text


def run(options: argparse.Namespace) -> int:
    return run_batch(options)
