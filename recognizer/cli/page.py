"""`harfkhan page` and `harfkhan evaluate pages`."""

import argparse
import sys
from pathlib import Path

from recognizer.cli.commands import Commands, positive_number
from recognizer.cli.inputs import documents_in, parse_pages
from recognizer.errors import ImageError, RecognizerError, blamed_on
from recognizer.export import WRITERS
from recognizer.page.methods import METHODS


def add_method_option(parser: argparse.ArgumentParser) -> None:
    described = "; ".join(f"{name}: {summary}" for name, summary in METHODS.items())
    parser.add_argument("--method", choices=METHODS, default="auto", help=described)


def add_commands(commands: Commands) -> None:
    page = commands.top.add_parser("page", help="read printed pages")
    page.add_argument("files", nargs="+", metavar="FILE", help="a picture, a PDF, a folder, or -")
    add_method_option(page)
    page.add_argument("--format", choices=WRITERS, default="txt")
    page.add_argument(
        "--highlight", action="store_true", help="mark doubtful words in docx and xlsx"
    )
    page.add_argument("-o", "--output", type=Path, metavar="DIR", help="write DIR/<stem>.<format>")
    page.add_argument("--pages", type=parse_pages, help="which pages, such as 2-5 or 1,4,9-")
    page.add_argument("--jobs", type=positive_number, default=1, metavar="N", help="pages at once")
    page.add_argument(
        "--skip-existing", action="store_true", help="leave out files whose result is in DIR"
    )
    page.add_argument("--explain", type=Path, metavar="DIR", help="write a picture of each stage")
    page.set_defaults(run=read_pages)

    evaluate = commands.evaluate.add_parser("pages", help="error rates against NAME.gt.txt files")
    evaluate.add_argument("folder", type=Path, metavar="DIR")
    add_method_option(evaluate)
    evaluate.set_defaults(run=evaluate_pages)


def read_pages(options: argparse.Namespace) -> int:
    from recognizer.cli.batch import run_batch

    return run_batch(options)


def evaluate_pages(options: argparse.Namespace) -> int:
    from recognizer.page.documents import read_document
    from recognizer.training.scoring import Errors, count_errors, read_truth

    if not options.folder.is_dir():
        raise RecognizerError(f"{options.folder}: no such folder")
    files = documents_in(options.folder)
    if not files:
        raise RecognizerError(f"{options.folder}: no pictures or PDFs in this folder")
    total, status = Errors(), 0
    for file in files:
        try:
            truth = read_truth(truth_file := file.with_suffix(".gt.txt"))
            with blamed_on(str(file)):
                found = "\n".join(page.text for page in read_document(file, options.method))
            errors = count_errors(truth, found)
            if errors.wrong_chars and not errors.letters:  # there is nothing to take a share of
                raise ImageError(
                    f"{truth_file}: it is empty or has no letters; write the text in it"
                )
        except ImageError as error:
            print(f"harfkhan: {error}", file=sys.stderr)
            status = 1
            continue
        total += errors
        print(f"{file.relative_to(options.folder)}\t{errors}")
    if total.letters or not status:
        print(f"all ({total.letters} letters)\t{total}")
    return status
