"""What this package works on: rectangles with some text. It knows nothing of pixels.

It is written for pages that start at the right; a Latin page is mirrored first.
"""

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from itertools import pairwise
from statistics import median
from typing import Literal, NamedTuple

from recognizer.imaging.areas import Area, Box, around
from recognizer.lines.glyphs import Script
from recognizer.lines.order import MIRROR
from recognizer.page.document import PassageKind
from recognizer.page.layout.regions import PictureRegion
from recognizer.page.structure.thresholds import HANDWRITTEN_TAB, LEVEL, LEVEL_BY_HAND, TAB

LETTER = re.compile(r"[^\W\d_]")
SENTENCE_END = re.compile(r"[.!؟?:][»)\]\"]?[⁰¹²³⁴-⁹]*$")
BOXES = re.compile("[☐☑○]")


class Space(NamedTuple):
    glyph: int  # which of its piece's glyphs it is
    left: float
    right: float

    @property
    def x(self) -> float:
        return (self.left + self.right) / 2


@dataclass(frozen=True, eq=False)
class Item:
    """A piece of text or a sign. One without `chars` stands for a picture, a table or a frame."""

    area: Area
    size: float
    chars: str  # as met from the right
    number: int = 0  # which piece of the page it is
    pen: float = 0.0  # the width of its strokes, in type sizes
    script: Script = "print"
    fall: float = 0.0  # how much lower its left end is than its right end
    turn: Literal[-1, 0, 1] = 0  # the quarter turns anticlockwise at which it was printed
    backwards: bool = False  # it runs against the page, like a Latin line on a Persian one
    spaces: tuple[Space, ...] = ()  # where it may be parted
    glyphs: tuple[int, int] | None = None  # if it was: its first glyph, and the one after its last
    box: Box | None = None  # of a sign that was seen and not read, in pixels of the input
    looks_like_a_bullet: bool = False
    bullet: Area | None = None  # before it
    blanks: tuple[Area, ...] = ()  # to fill in: beside it, within it, or on lines below it
    label: "Item | None" = None  # a list's or heading's number, found apart; part of `chars`
    line_number: "Item | None" = None  # in the margin beside it; no part of `chars` or `area`
    picture: PictureRegion | None = None
    labels: tuple["Item", ...] = ()  # the picture's
    parts: "Sequence[Part]" = ()  # of the table or the frame, already in order

    def mirrored(self) -> "Item":
        return replace(
            self,
            area=self.area.mirrored(),
            chars=self.chars[::-1].translate(MIRROR),
            fall=-self.fall,
            spaces=(),
            bullet=self.bullet and self.bullet.mirrored(),
            blanks=tuple(blank.mirrored() for blank in self.blanks),
        )


Row = Sequence[Item]  # side by side, from the right


@dataclass(frozen=True)
class Paragraph:
    """The rows that make one passage of the tree."""

    kind: PassageKind
    rows: Sequence[Row]
    column: Area
    level: int = 0  # of a list item, from 1
    centred: bool = False
    starts_flush: bool = False  # so it may be the rest of a paragraph begun before
    ends_full: bool = False  # so it may go on
    code: bool = False
    indent: float = 0.0  # of code
    space_above: float = 0.0

    @property
    def items(self) -> list[Item]:
        return [item for row in self.rows for item in row]


@dataclass(frozen=True)
class ItemCell:
    row: int
    column: int  # from the right
    area: Area
    parts: "Sequence[Part]"
    rows: int = 1  # how many it spans
    columns: int = 1


@dataclass(frozen=True)
class ItemTable:
    cells: Sequence[ItemCell]  # row by row
    xs: Sequence[float]  # the edges of the columns, from the right
    ys: Sequence[float]  # and of the rows, from the top
    ruled: bool = True


Part = Paragraph | ItemTable | Item  # a picture is an item on its own


def items_in(part: Part) -> list[Item]:
    if isinstance(part, ItemTable):
        return [item for cell in part.cells for each in cell.parts for item in items_in(each)]
    return [part] if isinstance(part, Item) else part.items


def area_of(items: Iterable[Item]) -> Area:
    return around(item.area for item in items)


def extent_of(row: Row) -> Area:
    """The row with the blanks that are on its line."""
    area = area_of(row) if row[1:] else row[0].area
    blanks = [blank for item in row for blank in item.blanks if blank.y < area.y + item.size]
    if not blanks:
        return area
    whole = around([area, *blanks])
    return Area(whole.left, area.top, whole.right, area.bottom)


def size_of(items: Iterable[Item]) -> float:
    """The type size of the greater part of the text."""
    return median(size for item in items for size in [item.size] * (1 + len(item.chars) // 4))


def chars_of(row: Row) -> str:
    return " ".join(item.chars for item in row)


def mirrored(row: Row) -> Row:
    return [item.mirrored() for item in reversed(row)]


def runs_backwards(row: Row) -> bool:
    lettered = [item for item in row if LETTER.search(item.chars)]
    return bool(lettered) and all(item.backwards for item in lettered)


def text_of(row: Row) -> str:
    """The row from where it begins. The digits of its numbers may still be backwards."""
    return chars_of(row)[::-1].translate(MIRROR) if runs_backwards(row) else chars_of(row)


def is_handwritten(items: Iterable[Item]) -> bool:
    """Is most of it?"""
    return sum(len(item.chars) * (1 if item.script == "handwriting" else -1) for item in items) > 0


def side_by_side(one: Item, other: Item, level: float = LEVEL) -> bool:
    """Are they in one row? Lines that are not print may slope, so their near ends are compared."""
    overlap = min(one.area.right, other.area.right) - max(one.area.left, other.area.left)
    size = max(one.size, other.size)
    if one.script == other.script == "print":
        return abs(one.area.y - other.area.y) < level * size and overlap < size
    right, left = (one, other) if one.area.x > other.area.x else (other, one)
    step = (left.area.y - left.fall / 2) - (right.area.y + right.fall / 2)
    return min(abs(step), abs(one.area.y - other.area.y)) < LEVEL_BY_HAND * size and overlap < size


def into_rows(items: Iterable[Item], level: float = LEVEL) -> list[Row]:
    """Group items whose centres are level into rows, from the top."""
    rows: list[list[Item]] = []
    for item in sorted(items, key=lambda item: item.area.y):
        last = rows[-1] if rows else []
        if item.script != "print":  # a sloping line is level only with its neighbour
            last = sorted(last, key=lambda other: abs(other.area.x - item.area.x))[:1]
        if last and all(side_by_side(item, other, level) for other in last):
            rows[-1].append(item)
        else:
            rows.append([item])
    return [sorted(row, key=lambda item: -item.area.x) for row in rows]


def split_at_tabs(row: Row, *, at_blanks: bool = False) -> list[Row]:
    """The parts of a row between wide gaps. Stretched spaces part every word, and do not count."""
    if len(row) > 2 and all(" " not in item.chars and item.chars[:1].isalpha() for item in row):
        gaps = [before.area.left - item.area.right for before, item in pairwise(row)]
        if max(gaps) < min(1.3 * min(gaps) + row[0].size / 2, 3 * TAB * row[0].size):
            return [row]
    parts = [[row[0]]]
    for before, item in pairwise(row):
        by_hand = before.script == item.script == "handwriting"
        right, left = (each.area if at_blanks else extent_of([each]) for each in (before, item))
        gap = right.left - left.right
        if gap > (HANDWRITTEN_TAB if by_hand else TAB) * item.size:
            parts.append([])
        parts[-1].append(item)
    return list(parts)


def split_at(item: Item, left: float, right: float) -> list[Item]:
    """The item in two, if it has a space between `left` and `right`.

    Of several, it takes a wide one that keeps to an edge or to the middle, as a cell's text does.
    """
    spaces = [space for space in item.spaces if space.left < right and left < space.right]
    if not spaces:
        return [item]

    def misfit(space: Space) -> float:
        offsets = (space.left - left, space.right - right, space.x - (left + right) / 2)
        return min(map(abs, offsets)) - 2 * (space.right - space.left)

    space = min(spaces, key=misfit)
    start, end = item.glyphs or (0, len(item.chars))

    def half(first: int, last: int, area: Area) -> Item:
        own = tuple(other for other in item.spaces if first <= other.glyph < last)
        chars = item.chars[first - start : last - start]
        return replace(item, area=area, chars=chars, glyphs=(first, last), spaces=own)

    second = half(space.glyph + 1, end, item.area._replace(right=space.left))
    second = replace(second, bullet=None, blanks=(), line_number=None)
    return [half(start, space.glyph, item.area._replace(left=space.right)), second]
