"""The files that a command reads, their passwords, and the names of its results."""

import argparse
import os
import re
import shutil
import sys
import unicodedata
from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass
from getpass import getpass
from itertools import count
from pathlib import Path
from typing import TypeVar

from recognizer.cli.parts.messages import say
from recognizer.errors import PasswordError, UsageError, blame_temporary_folder

Result = TypeVar("Result")

SUFFIXES = re.compile(r"\.(png|jpe?g|jfif|tiff?|bmp|gif|webp|hei[cf]|avif|jp2|p[bgp]m|pdf)")
PICTURE_FOLDER = "_files"  # NAME.md has its pictures in NAME_files
OPEN_END = 10**9
TRIES = 3  # at a password


@dataclass(frozen=True)
class Input:
    path: Path
    name: str  # for messages; differs from the path for standard input


def parse_pages(text: str) -> list[range]:
    """The ranges of page numbers in `2-5`, `1,4,9-` and the like."""
    ranges = []
    for part in text.replace("،", ",").split(","):
        match = re.fullmatch(r"\s*(\d{1,9})\s*(-)?\s*(\d{1,9})?\s*", part)
        if match:
            first = int(match[1])
            last = int(match[3] or OPEN_END) if match[2] else first
        if not match or not 1 <= first <= last or (match[3] and not match[2]):
            raise argparse.ArgumentTypeError(f"{part!r} is not a page or a range such as 2-5")
        ranges.append(range(first, last + 1))
    return ranges


def natural_order(path: Path) -> list[str | int]:
    """A key for sorting by which page 2 comes before page 10."""
    parts = re.split(r"(\d+)", str(path).casefold())
    return [int(part) if number % 2 else part for number, part in enumerate(parts)]


def documents_in(folder: Path, *, leave_out: Sequence[Path] = ()) -> list[Path]:
    """Pictures and PDFs at any depth, but not hidden ones, or those in folders that we write to."""
    ours = [_real(other) for other in leave_out if _real(folder) in _real(other).parents]
    found = [
        path
        for path in folder.rglob("*")
        if SUFFIXES.fullmatch(path.suffix.lower())
        and not path.is_dir()
        and not any(part.startswith(".") for part in path.relative_to(folder).parts)
        and not any(other in _real(path).parents for other in ours)
        and not (path.parent != folder and _holds_markdown_pictures(path.parent))
    ]
    return sorted(found, key=natural_order)


def _holds_markdown_pictures(folder: Path) -> bool:
    stem = folder.name.removesuffix(PICTURE_FOLDER)
    return stem != folder.name and folder.with_name(f"{stem}.md").exists()


def gather_inputs(names: Sequence[str], scratch: Path, outputs: Sequence[Path]) -> list[Input]:
    inputs = []
    for number, name in enumerate(names):
        try:
            with blame_temporary_folder():
                inputs += _inputs_named(name, scratch / str(number), outputs)
        except OSError:  # reading it will say what is wrong, and the others are still read
            inputs.append(Input(Path(name), name))
    return list(dict.fromkeys(inputs))


def _inputs_named(name: str, scratch: Path, outputs: Sequence[Path]) -> list[Input]:
    path = Path(name)
    if name == "-" or path.is_fifo():  # these can be read only once, so keep a copy
        copy = scratch / ("stdin" if name == "-" else path.name)
        scratch.mkdir()
        with copy.open("wb") as file, sys.stdin.buffer if name == "-" else path.open("rb") as pipe:
            shutil.copyfileobj(pipe, file)
        return [Input(copy, "stdin" if name == "-" else name)]
    if path.is_dir():
        return [Input(p, str(p)) for p in documents_in(path, leave_out=outputs) or [path]]
    # Windows leaves *.png for the program to expand. To `glob`, ** would mean folders.
    wild = "*" in path.name and not path.exists()
    matches = path.parent.glob(re.sub(r"\*+", "*", path.name)) if wild else ()
    found = [Input(match, str(match)) for match in sorted(matches, key=natural_order)]
    return found or [Input(path, name)]


def _real(path: Path) -> Path:
    """The absolute path, links followed. Unlike `resolve`, it accepts a loop of links."""
    return Path(os.path.realpath(path))


def _same_file_key(name: object) -> str:
    """The name as Windows and macOS compare it: they do not tell A.txt from a.txt."""
    return unicodedata.normalize("NFC", str(name)).casefold()


def _name_choices(path: Path, shared_stem: bool, shared_name: bool) -> Iterator[str]:
    if not shared_stem:
        yield path.stem
        yield f"{path.stem}.ocr"
    if not shared_name:
        yield path.name
    in_folder = f"{_real(path).parent.name}-{path.name}"
    yield in_folder
    yield from (f"{in_folder}-{number}" for number in count(2))


def name_outputs(inputs: Sequence[Input], folder: Path, suffix: str) -> dict[Input, Path]:
    """`folder/<stem><suffix>`, made longer where that would be another result or an input."""
    stems = Counter(_same_file_key(item.path.stem) for item in inputs)
    names = Counter(_same_file_key(item.path.name) for item in inputs)
    taken = {_same_file_key(_real(item.path)) for item in inputs}
    outputs = {}
    for item in sorted(inputs, key=lambda item: str(item.path)):  # the same names on a rerun
        path = item.path
        shared = stems[_same_file_key(path.stem)] > 1, names[_same_file_key(path.name)] > 1
        for name in _name_choices(path, *shared):
            outputs[item] = folder / f"{name}{suffix}"
            key = _same_file_key(_real(outputs[item]))
            if key not in taken:
                taken.add(key)
                break
    return outputs


def name_joined(inputs: Sequence[Input], folder: Path, name: str, suffix: str) -> Path:
    """`folder/<name><suffix>`, for the one result of all inputs. It may not be one of them."""
    target = folder / (name if name.lower().endswith(suffix) else name + suffix)
    if _same_file_key(_real(target)) in {_same_file_key(_real(item.path)) for item in inputs}:
        raise UsageError(f"{target}: this is one of the inputs; give --join another name")
    return target


@dataclass
class Passwords:
    """Opens locked PDFs with the last password that worked, or else asks at the terminal."""

    current: str = ""
    has_option: bool = True  # whether this command takes --password

    def unlock(self, attempt: Callable[[str], Result]) -> Result:
        """What `attempt(password)` gives, once it raises no `PasswordError`."""
        password, asked = self.current, 0
        while True:
            try:
                result = attempt(password)
            except PasswordError as error:
                if asked == TRIES or not (password := _ask(error)):
                    advise = self.has_option and type(error) is PasswordError
                    raise type(error)(f"{error}{' (--password TEXT)' * advise}") from error
                asked += 1
            else:
                self.current = password
                return result


def _ask(error: PasswordError) -> str:
    """Ask for a password, or give "" if nobody is there to answer."""
    # Standard input is closed if it brought the file.
    if sys.stderr.isatty() and sys.stdin and (sys.stdin.closed or sys.stdin.isatty()):
        say(error)
        with suppress(EOFError):
            return getpass("Password (Enter leaves this file out): ")
    return ""
