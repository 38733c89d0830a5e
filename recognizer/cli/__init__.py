"""The `harfkhan` command. Each word that may follow it has a file or a folder of that name.

It has `add_arguments(parser)` and `run(options)`, unless each of its sub-commands sets a `run`.
"""

import argparse
import atexit
import errno
import gc
import io
import os
import sys
from collections.abc import Sequence
from importlib import import_module

from recognizer import __version__
from recognizer.errors import RecognizerError

__all__ = ["main"]

COMMANDS = {
    "app": "open the app in a browser",
    "letter": "read single letters or digits",
    "word": "read a handwritten word, number or short phrase",
    "grid": "read a photographed sheet with a character in each cell",
    "worksheet": "make such a sheet, to print",
    "page": "read pages: scans, photographs and PDFs",
    "train": "rebuild a model",
    "evaluate": "measure accuracy",
}
INTERRUPTED = 130  # what shells report after Ctrl-C


def parse(arguments: Sequence[str]) -> argparse.Namespace:
    """Parse the command line. Only the typed command is imported, so none waits for another."""
    parser = argparse.ArgumentParser(
        prog="harfkhan", description="A Persian OCR that shows its work."
    )
    parser.add_argument("--version", action="version", version=f"harfkhan {__version__}")
    choices = parser.add_subparsers(required=True, metavar="COMMAND")
    typed = next((word for word in arguments if not word.startswith("-")), None)
    for name, about in COMMANDS.items():
        command = choices.add_parser(name, help=about)
        if name == typed:
            module = import_module(f"{__name__}.{name}")
            command.set_defaults(run=getattr(module, "run", None))
            module.add_arguments(command)
    return parser.parse_args(arguments)


def prepare_for_pages() -> None:
    """Settings that save time only if they are made before the libraries are imported."""
    # More threads would only wait for each other; --jobs is what uses more cores.
    os.environ.update(OMP_NUM_THREADS="1", OPENBLAS_NUM_THREADS="1", MKL_NUM_THREADS="1")
    gc.set_threshold(100_000)  # modules and pages are many small objects, and few form cycles
    atexit.register(gc.freeze)  # nor need they be searched for cycles as the program ends


def main(arguments: Sequence[str] | None = None) -> int:
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            # Windows would otherwise use a code page that has no Persian.
            stream.reconfigure(encoding="utf-8", errors="backslashreplace")
    arguments = sys.argv[1:] if arguments is None else arguments
    if "page" in arguments[:1] and "numpy" not in sys.modules:
        prepare_for_pages()
    try:
        options = parse(arguments)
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
