"""The `harfkhan` command. Each module below adds its own sub-commands."""

import argparse
import errno
import io
import os
import sys
from collections.abc import Sequence
from importlib import import_module

from recognizer import __version__
from recognizer.cli.commands import Commands
from recognizer.errors import RecognizerError

__all__ = ["main"]

COMMAND_MODULES = ("app", "letter", "word", "page", "contour", "network", "classic")
INTERRUPTED = 130  # what shells report after Ctrl-C


def build_parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog="harfkhan", description="A Persian OCR that shows its work."
    )
    parser.add_argument("--version", action="version", version=f"harfkhan {__version__}")
    top = parser.add_subparsers(required=True, metavar="COMMAND")
    train = top.add_parser("train", help="rebuild a model")
    evaluate = top.add_parser("evaluate", help="measure accuracy")
    commands = Commands(
        top=top,
        train=train.add_subparsers(required=True, metavar="MODEL"),
        evaluate=evaluate.add_subparsers(required=True, metavar="WHAT"),
    )
    for name in COMMAND_MODULES:
        import_module(f"recognizer.cli.{name}").add_commands(commands)
    return parser


def main(arguments: Sequence[str] | None = None) -> int:
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            # Windows would otherwise use a code page that has no Persian.
            stream.reconfigure(encoding="utf-8", errors="backslashreplace")
    options = build_parser().parse_args(arguments)
    try:
        status = options.run(options)
        sys.stdout.flush()
        return status
    except RecognizerError as error:
        print(f"harfkhan: {error}", file=sys.stderr)
        return error.exit_code
    except KeyboardInterrupt:
        return INTERRUPTED
    except OSError as error:
        # The reader has gone, as in `harfkhan page book.pdf | head`. Windows calls that EINVAL.
        if error.errno not in (errno.EPIPE, errno.EINVAL) or error.filename:
            print(f"harfkhan: {error.filename or 'output'}: {error.strerror}", file=sys.stderr)
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())  # nothing left to flush
        return 1
