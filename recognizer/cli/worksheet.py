"""`harfkhan worksheet`: a sheet to print, on which a class writes letters or copies sentences."""

import argparse
from pathlib import Path

from recognizer.alphabet import DIGITS
from recognizer.cli.parts.messages import say
from recognizer.errors import UsageError
from recognizer.sheets.sentences import make_sentence_sheet
from recognizer.sheets.worksheet import ALPHABET, WORDS, make_worksheet, parse_labels
from recognizer.storage import write_atomically


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("-o", "--output", type=Path, required=True, metavar="FILE.pdf")
    parser.add_argument(
        "--letters", metavar="TEXT", help='such as "بپتث" or "عـ ـعـ ـع" (default: all 32)'
    )
    parser.add_argument("--digits", action="store_true", help="the digits, ۰ to ۹")
    parser.add_argument(
        "--sentences", action="store_true", help="sentences to copy, for `harfkhan train hand`"
    )
    parser.add_argument("--lang", choices=WORDS, default="fa", help="of the instructions")


def run(options: argparse.Namespace) -> int:
    labels = [] if options.letters is None else parse_labels(options.letters)
    labels += [digit for digit in DIGITS if options.digits and digit not in labels]
    if not options.sentences:
        sheet = make_worksheet(labels or ALPHABET, options.lang)
    elif labels:
        raise UsageError("--sentences makes a sheet of its own; leave out --letters and --digits")
    else:
        sheet = make_sentence_sheet(options.lang)
    write_atomically(options.output, sheet)
    say(f"wrote {options.output}")
    return 0
