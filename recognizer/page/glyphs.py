"""What every reading method returns for one line."""

from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property
from typing import Any, NamedTuple

Box = tuple[int, int, int, int]  # left, top, right, bottom; right and bottom are just outside


def enclosing(boxes: Iterable[Box]) -> Box:
    lefts, tops, rights, bottoms = zip(*boxes, strict=True)
    return min(lefts), min(tops), max(rights), max(bottoms)


class Glyph(NamedTuple):
    """One character of SYMBOLS, with its box in the line image. Spaces are glyphs too.

    A bracket is named as Persian text would use it: the one that opens on the right is "(".
    """

    char: str
    box: Box
    confidence: float


@dataclass(frozen=True)
class Verdict:
    """A judgement of the word `glyphs[start:end]`, from a method that weighs whole words."""

    start: int
    end: int
    confidence: float
    alternative: str | None  # from the right, like the glyphs


@dataclass(frozen=True)
class LineReading:
    glyphs: tuple[Glyph, ...]  # as met from the right, so numbers are still backwards
    trace: Any = None  # what the method's stages made, for the figures
    verdicts: tuple[Verdict, ...] = ()  # without them, a word is as sure as all its glyphs

    @cached_property
    def chars(self) -> str:
        return "".join(glyph.char for glyph in self.glyphs)
