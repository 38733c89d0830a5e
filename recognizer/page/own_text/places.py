"""Pairing the words that were read with the PDF's glyphs that lie on the same ink."""

import math
import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import pairwise
from statistics import median_low
from typing import TYPE_CHECKING, Literal

import numpy as np

from recognizer.imaging.areas import Area, around
from recognizer.page.results import Line, Word

if TYPE_CHECKING:
    from recognizer.imaging.pdf_glyphs import PdfGlyph

# All in type sizes.
FARTHEST = 1.0  # from the middle row of a word that was read
NARROWEST_SPACE, WIDEST_TOUCH = 0.17, 0.05  # a gap between these two could be either
OFF_BASELINE = 0.04
SMALL_TYPE = 0.87  # a raised or lowered sign is smaller than this
BLANK = re.compile(r"[._…]{4,}|……")  # to fill in; as in our own text, it counts as a space

Level = Literal["level", "raised", "lowered", "elsewhere"]
Gap = Literal["space", "touching", "unclear"]


@dataclass(frozen=True)
class Placed:
    """A glyph in its line."""

    glyph: "PdfGlyph"
    ink: Area  # on the upright page
    gap: Gap  # to the glyph on its right
    level: Level = "level"  # beside the largest glyphs of its word


@dataclass(frozen=True)
class Spot:
    """Words that follow each other in a line, and the glyphs on them, from the right.

    It is one word, unless we and the PDF part the words differently.
    """

    words: tuple[Word, ...]
    glyphs: tuple[Placed, ...]
    area: Area  # of the words, on the upright page
    size: float  # of the line's type, in pixels
    latin_line: bool


def turned(point: Sequence[float], turns: int) -> tuple[float, float]:
    """The point after quarter turns anticlockwise about the origin."""
    x, y = point
    return [(x, y), (y, -x), (-x, -y), (-y, x)][turns]


def upright(box: Sequence[float], turns: int) -> Area:
    (x, y), (u, v) = turned(box[:2], turns), turned(box[2:], turns)
    return Area(min(x, u), min(y, v), max(x, u), max(y, v))


def _area_of(word: Word, turns: int) -> Area:
    """Where the word's letters are. The box of `p)` may be its bracket's, which stands apart."""
    area = upright(word.box, turns)
    letters = [upright(each.box, turns) for each in word.letters if each.text.isalnum()]
    return area if not letters or _overlap(area, around(letters)) else around(letters)


def find_spots(lines: Sequence[Line], glyphs: Sequence["PdfGlyph"], turns: int) -> Iterator[Spot]:
    """Give each glyph to the line of the nearest word, and then pair them up within each line."""
    owners = [number for number, line in enumerate(lines) for _ in line.words]
    boxes = np.array([_area_of(word, turns) for line in lines for word in line.words])
    of_line: list[list[PdfGlyph]] = [[] for _ in lines]
    for glyph in glyphs if owners else ():
        size, slope = turned(glyph.em, turns)
        if abs(slope) < 0.1 * size:  # not a watermark, or a label that runs up the page
            x, y = upright(glyph.ink, turns).x, turned(glyph.origin, turns)[1] - size / 4
            across = np.maximum(np.maximum(boxes[:, 0] - x, x - boxes[:, 2]), 0)
            distances = across + np.abs((boxes[:, 1] + boxes[:, 3]) / 2 - y)
            if distances[nearest := distances.argmin()] < FARTHEST * size:
                of_line[owners[nearest]].append(glyph)
    for line, own in zip(lines, of_line, strict=True):
        if any(not glyph.text.isspace() for glyph in own):
            size = median_low(math.hypot(*glyph.em) for glyph in own)
            yield from _pair_up(line, _place_glyphs(own, size, turns), size, turns)


def _place_glyphs(glyphs: Sequence["PdfGlyph"], size: float, turns: int) -> list[Placed]:
    """A line's glyphs from the right, without its spaces, each with its gap."""
    placed: list[Placed] = []
    edge, after_space = math.inf, False  # the left end of the glyphs so far
    glyphs = sorted(glyphs, key=lambda glyph: -upright(glyph.room, turns).x)
    blanks = BLANK.finditer("".join(glyph.text[0] for glyph in glyphs))
    in_blanks = {number for blank in blanks for number in range(*blank.span())}
    for number, glyph in enumerate(glyphs):
        left, room = turned(glyph.origin, turns)[0], upright(glyph.room, turns)
        if glyph.text.isspace() or number in in_blanks:
            after_space |= room.width > 2 * WIDEST_TOUCH * size
            continue
        # An italic f leans far over its neighbour, but its tail reaches as far to the left.
        overhang = left - room.left if glyph.text == "f" else 0
        width = (edge - room.right + overhang) / size
        is_space = width > NARROWEST_SPACE or (after_space and width > WIDEST_TOUCH)
        is_touching = width < WIDEST_TOUCH and not after_space
        gap: Gap = "space" if is_space else "touching" if is_touching else "unclear"
        placed.append(Placed(glyph, upright(glyph.ink, turns), gap))
        edge, after_space = min(edge, left), False
    return placed


def _pair_up(line: Line, glyphs: list[Placed], size: float, turns: int) -> Iterator[Spot]:
    """Part the glyphs at their gaps, and join the runs and the words that overlap."""
    starts = [n for n, glyph in enumerate(glyphs) if n == 0 or glyph.gap != "touching"]
    areas = [_area_of(word, turns) for word in line.words]
    groups: list[tuple[set[int], list[Placed]]] = []  # the words' numbers, and their glyphs
    for start, end in pairwise([*starts, len(glyphs)]):
        ink = around(glyph.ink for glyph in glyphs[start:end])
        numbers = {number for number, area in enumerate(areas) if _overlap(area, ink)}
        if groups and numbers & groups[-1][0]:
            groups[-1] = (groups[-1][0] | numbers, groups[-1][1] + glyphs[start:end])
        elif numbers:
            groups.append((numbers, glyphs[start:end]))
    claimed = [number for numbers, _ in groups for number in numbers]
    for numbers, own in groups:
        words = line.words[min(numbers) : max(numbers) + 1]
        is_one_part = any(words[0] in part and words[-1] in part for part in line.parts)
        if len(words) == sum(map(claimed.count, numbers)) == len(numbers) and is_one_part:
            area = around(areas[number] for number in numbers)
            yield Spot(words, tuple(_with_levels(own, turns)), area, size, line.left_to_right)


def _with_levels(word: Sequence[Placed], turns: int) -> Iterator[Placed]:
    """Mark the glyphs that are off the baseline of the word's largest ones."""
    sizes = [math.hypot(*placed.glyph.em) for placed in word]
    ys = [turned(placed.glyph.origin, turns)[1] for placed in word]
    are_small = [size < SMALL_TYPE * max(sizes) for size in sizes]
    baseline = median_low(y for y, is_small in zip(ys, are_small, strict=True) if not is_small)
    for placed, y, is_small in zip(word, ys, are_small, strict=True):
        if abs(y - baseline) < OFF_BASELINE * max(sizes):
            yield placed
        elif is_small:
            yield replace(placed, level="raised" if y < baseline else "lowered")
        else:
            yield replace(placed, level="elsewhere")


def _overlap(one: Area, other: Area) -> bool:
    """Do they share over half the width of the narrower one?"""
    shared = min(one.right, other.right) - max(one.left, other.left)
    return shared > min(one.width, other.width) / 2
