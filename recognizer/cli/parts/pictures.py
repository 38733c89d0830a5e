"""What the commands that answer picture by picture share: their files, --json and --explain."""

import argparse
from collections.abc import Callable, Generator, Iterator, Mapping
from contextlib import contextmanager
from functools import partial
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import TypeVar

import numpy as np
from PIL import Image

from recognizer.cli.parts.inputs import Input, Passwords, gather_inputs, name_outputs
from recognizer.cli.parts.messages import say
from recognizer.errors import RecognizerError, blamed_on
from recognizer.figures.cells import write_pictures
from recognizer.imaging.documents import count_pages, named_pages
from recognizer.imaging.load import load_grey

Result = TypeVar("Result")


def add_picture_options(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("files", nargs="+", metavar="FILE", help="a picture, a folder, or -")
    parser.add_argument("--json", action="store_true", help="print a JSON object a line")
    parser.add_argument("--explain", type=Path, metavar="DIR", help="write each stage's picture")


def one_picture(source: Input) -> Iterator[tuple[str, np.ndarray]]:
    yield source.name, load_grey(source.path, name=source.name)


def every_page(source: Input) -> Iterator[tuple[str, np.ndarray]]:
    passwords = Passwords(has_option=False)
    passwords.unlock(partial(count_pages, source.path, source.name))
    return named_pages(source.path, source.name, passwords.current)


def read_pictures(
    options: argparse.Namespace,
    read: Callable[[np.ndarray, str], Result],
    report: Callable[[str, Result], None],
    stage_pictures: Callable[[Result], Mapping[str, Image.Image]],
    pictures_in: Callable[[Input], Iterator[tuple[str, np.ndarray]]] = one_picture,
) -> int:
    """Call `read(picture, name)` and `report` for each picture, and give the exit status.

    One that fails is named, and the others are still read.
    """
    failures: list[RecognizerError] = []

    @contextmanager
    def going_on_after(name: str) -> Iterator[None]:
        try:
            with blamed_on(name):
                yield
        except RecognizerError as error:
            say(error)
            failures.append(error)

    def results_of(source: Input, folder: Path | None) -> Generator[tuple[str, Result]]:
        with going_on_after(source.name):
            for number, (name, grey) in enumerate(pictures_in(source), 1):
                with going_on_after(name):
                    yield name, (result := read(grey, name))
                    if folder:
                        page = "" if name == source.name else f"page-{number}"
                        write_pictures(stage_pictures(result).items(), folder / page)

    with TemporaryDirectory(ignore_cleanup_errors=True) as scratch:
        ours = [options.explain] if options.explain else []
        inputs = gather_inputs(options.files, Path(scratch), ours)
        folders = name_outputs(inputs, options.explain, "") if options.explain else {}
        for source in inputs:
            for name, result in results_of(source, folders.get(source)):
                report(name, result)  # out here, so that a failure to print is not the picture's
    return int(bool(failures))
