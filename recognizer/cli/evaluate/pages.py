"""`harfkhan evaluate pages`: error rates against NAME.gt.txt files."""

import argparse
from pathlib import Path

from recognizer.cli.parts.inputs import documents_in
from recognizer.cli.parts.messages import say
from recognizer.cli.parts.options import add_method_option
from recognizer.errors import ImageError, RecognizerError, blamed_on
from recognizer.page.documents import read_document
from recognizer.training.scoring import Errors, count_errors, read_truth


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("folder", type=Path, metavar="DIR")
    add_method_option(parser)


def run(options: argparse.Namespace) -> int:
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
            say(error)
            status = 1
            continue
        total += errors
        print(f"{file.relative_to(options.folder)}\t{errors}")
    if total.letters or not status:
        print(f"all ({total.letters} letters)\t{total}")
    return status
