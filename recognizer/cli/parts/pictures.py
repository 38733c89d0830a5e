"""What the commands that answer picture by picture share: their files, --json and --explain."""

import argparse
from collections.abc import Callable, Mapping
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import TypeVar

import numpy as np
from PIL import Image

from recognizer.cli.parts.inputs import gather_inputs, name_outputs
from recognizer.cli.parts.messages import say
from recognizer.errors import RecognizerError, blamed_on
from recognizer.figures.cells import write_pictures
from recognizer.imaging.load import load_grey

Result = TypeVar("Result")


def add_picture_options(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("files", nargs="+", metavar="FILE", help="a picture, a folder, or -")
    parser.add_argument("--json", action="store_true", help="print a JSON object a line")
    parser.add_argument("--explain", type=Path, metavar="DIR", help="write each stage's picture")


def read_pictures(
    options: argparse.Namespace,
    read: Callable[[np.ndarray], Result],
    report: Callable[[str, Result], None],
    stage_pictures: Callable[[Result], Mapping[str, Image.Image]],
) -> int:
    """The exit status. A file that fails is named, and the others are still read."""
    status = 0
    with TemporaryDirectory(ignore_cleanup_errors=True) as scratch:
        ours = [options.explain] if options.explain else []
        inputs = gather_inputs(options.files, Path(scratch), ours)
        folders = name_outputs(inputs, options.explain, "") if options.explain else {}
        for source in inputs:
            try:
                with blamed_on(source.name):
                    result = read(load_grey(source.path, name=source.name))
                report(source.name, result)
                if folders:
                    write_pictures(stage_pictures(result).items(), folders[source])
            except RecognizerError as error:
                say(error)
                status = 1
    return status
