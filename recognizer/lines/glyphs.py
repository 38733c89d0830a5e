"""What every reading method returns for one line: glyphs, and the spaces between them."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any, Literal, NamedTuple

from recognizer.imaging.areas import Box

Script = Literal["print", "nastaliq", "handwriting"]

WIDEST_GAP_IN_NUMBER = 0.7  # of the tallest glyph nearby


class Glyph(NamedTuple):
    """One character of SYMBOLS, with its box in the line image. Spaces are glyphs too.

    A bracket is named as Persian text would use it: the one that opens on the right is "(".
    """

    char: str
    box: Box
    confidence: float


@dataclass(frozen=True)
class WordScore:
    """A judgement of the word `glyphs[start:end]`, from a method that weighs whole words."""

    start: int
    end: int
    confidence: float
    alternatives: tuple[str, ...] = ()  # the likeliest first; from the right, like the glyphs


@dataclass(frozen=True)
class LineReading:
    glyphs: tuple[Glyph, ...]  # as met from the right, so numbers are still backwards
    trace: Any = None  # what the method's stages made, for the figures
    word_scores: tuple[WordScore, ...] = ()  # without them, a word is as sure as all its glyphs
    blanks: tuple[Box, ...] = ()  # to fill in, dotted or ruled; in the glyphs each is a space

    @cached_property
    def chars(self) -> str:
        return "".join(glyph.char for glyph in self.glyphs)


def _continues_number(glyphs: list[Glyph], text: str, box: Box) -> bool:
    """Is this the next digit of a number? A narrow ۱ or ۰ only seems to have spaces."""
    tallest = max(each[3] - each[1] for each in (box, *(glyph.box for glyph in glyphs[-6:])))
    close = glyphs[-1].box[0] - box[2] < WIDEST_GAP_IN_NUMBER * tallest
    return close and text[0].isdigit() and glyphs[-1].char.isdigit()


def append_glyphs(
    glyphs: list[Glyph], separator: str, text: str, box: Box, confidence: float
) -> None:
    """Add the separator, if there is one, and `text`, whose characters share the box evenly."""
    left, top, right, bottom = box
    if separator and glyphs and not _continues_number(glyphs, text, box):
        start, end = sorted((right, glyphs[-1].box[0]))
        glyphs.append(Glyph(separator, (min(start, max(end - 1, 0)), top, max(end, 1), bottom), 1))
    for place, char in enumerate(text):
        start = right + (left - right) * (place + 1) // len(text)
        end = max(right + (left - right) * place // len(text), start + 1)
        glyphs.append(Glyph(char, (start, top, end, bottom), confidence))
