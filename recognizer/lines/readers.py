"""The ways to read a line. A new reader is one module with `read_line`, and one row here."""

import os
from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import partial
from importlib import import_module
from typing import TYPE_CHECKING, TypeAlias, get_args

import numpy as np

from recognizer.errors import UsageError
from recognizer.lines.glyphs import LineReading, Script

if TYPE_CHECKING:
    from recognizer.lines.cursive.hand import Hand

HandSource: TypeAlias = "Hand | str | os.PathLike[str] | bytes | None"  # a NAME.hand, if any

# Takes one level line as uint8, dark on light, with a margin, at the page's own resolution.
LineReader = Callable[[np.ndarray], LineReading]


@dataclass(frozen=True)
class Reader:
    """A line reader, the scripts that it reads, and how it wants its strip cut."""

    module: str  # in recognizer.lines
    scripts: tuple[Script, ...] = ("print",)
    height: float = 2  # of the strip, in type sizes
    cleaned: bool = True  # black on white, without rules and neighbours; or else the page's greys
    hand: "Hand | None" = None  # the cursive reader's tuned network

    @property
    def read_line(self) -> LineReader:
        """Imported only when it is wanted, as each reader brings its own models."""
        read_line = import_module(f"recognizer.lines.{self.module}").read_line
        return partial(read_line, hand=self.hand) if self.hand else read_line


@dataclass(frozen=True)
class Method:
    """What a user can choose: one reader, or one for each script."""

    summary: str
    readers: tuple[Reader, ...]

    def reader_for(self, script: Script) -> Reader | None:
        return next((reader for reader in self.readers if script in reader.scripts), None)

    def with_hand(self, hand: "Hand | None") -> "Method":
        """The same method, whose cursive reader uses this hand. Print reads as before."""
        own = (replace(r, hand=hand) if r.module == "cursive" else r for r in self.readers)
        return replace(self, readers=tuple(own))


CURSIVE = Reader("cursive", ("nastaliq", "handwriting"), cleaned=False)

METHODS = {
    "auto": Method(
        "the network, and the contour segmenter where it may help", (Reader("auto"), CURSIVE)
    ),
    "both": Method(
        "the network and the contour segmenter on every word", (Reader("both"), CURSIVE)
    ),
    "contour": Method("cut words into letters along their upper contour", (Reader("contour"),)),
    "network": Method("a neural network that reads the whole line", (Reader("printed"),)),
    "holistic": Method("match whole sub-words against a lexicon", (Reader("holistic"),)),
    "columns": Method("remove the connectors and match column codes", (Reader("columns"),)),
    "cursive": Method(
        "read every line as handwriting", (replace(CURSIVE, scripts=get_args(Script)),)
    ),
}


def method_named(name: str) -> Method:
    if name not in METHODS:
        raise UsageError(f"unknown method {name!r}; choose from {', '.join(METHODS)}")
    return METHODS[name]


def open_hand(source: HandSource) -> "Hand | None":
    """Load a hand, if there is one. Without, a printed page need not wait for these imports."""
    if source is None:
        return None
    from recognizer.lines.cursive.hand import load_hand

    return load_hand(source)


def line_reader(method: str) -> LineReader:
    """The function with which a method reads a printed line."""
    return method_named(method).readers[0].read_line
