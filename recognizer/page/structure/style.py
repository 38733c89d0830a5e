"""Measurements of a page and of its lines, from which the classifiers' clues are made."""

import re
from bisect import bisect
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise
from statistics import median

from recognizer.imaging.areas import Area
from recognizer.lines.order import count_letters
from recognizer.page.numbering import (
    CAPTION,
    CHAPTER,
    DASH,
    LIST_NUMBER,
    NOTE_NUMBER,
    SECTION_NUMBER,
)
from recognizer.page.structure import thresholds as limit
from recognizer.page.structure.classifiers import Judge
from recognizer.page.structure.parts import (
    BOXES,
    SENTENCE_END,
    Item,
    Row,
    area_of,
    extent_of,
    runs_backwards,
    size_of,
    split_at_tabs,
    text_of,
)

CODE_SIGNS = re.compile(r"[;{}=_<>]|\w[(\[]|\(\)|[a-z]\.[A-Za-z]{2}|[a-z][A-Z]")
ENDINGS = tuple(map(re.compile, (r"[.!؟?]\W?[⁰¹²³⁴-⁹]*$", ":$", "[،,؛]$", "[;{}]$", r"[)\]]$")))


@dataclass(frozen=True)
class Setting:
    """What surrounds the items that are being laid out: the page, or a cell of it."""

    area: Area  # of the paper, or of the cell
    size: float  # the type size of the body
    stroke: float  # the width of its strokes, in pixels
    step: float  # from line to line of its prose, in type sizes; 0 if it has none
    across: Sequence[Area]  # the rules
    walls: Sequence[Area]  # those that run down
    blanks: Sequence[Area]
    judge: Judge
    in_cell: bool = False


def stroke_of(item: Item) -> float:
    """The width of its strokes in pixels, as if it were Persian type."""
    persian, latin = count_letters(item.chars)
    return item.pen * item.size / (1 + limit.LATIN_IS_BOLDER * latin / max(persian + latin, 1))


def measure_body(items: Sequence[Item]) -> tuple[float, float]:
    """The size and the stroke of a page's ordinary type. Long lines show them best."""
    long = [item for item in items if len(item.chars) > 30]
    items = long if len(long) > 3 else [item for item in items if item.chars] or items
    printed = [item for item in items if item.script == "print"] or items
    strokes = sorted(s for item in printed for s in [stroke_of(item)] * (1 + len(item.chars) // 4))
    return size_of(items), strokes[len(strokes) // 3]


def measure_step(items: Sequence[Item], size: float) -> float:
    """The step from line to line within the page's paragraphs, or 0 if it has none."""
    lines = sorted((item.area for item in items if item.area.width > 20 * size), key=lambda a: a.y)
    ys = sorted(item.area.y for item in items)
    below = ((line.y, bisect(ys, line.y + 0.8 * size)) for line in lines)
    steps = sorted((ys[at] - y) / size for y, at in below if at < len(ys))
    return min(steps[len(steps) // 4], limit.WIDEST_LINE_STEP) if steps[1:] else 0


def boldness(items: Sequence[Item], setting: Setting) -> float:
    """How much wider its strokes are than the body's, as a share. Only print shows this."""
    read = [item for item in items if item.script == "print" and item.pen]
    if not read or not setting.stroke:
        return 0.0
    total = sum(stroke_of(item) * len(item.chars) for item in read)
    return total / sum(len(item.chars) for item in read) / setting.stroke - 1


class Look:
    """One row of a column, measured."""

    def __init__(self, row: Row, setting: Setting) -> None:
        self.row, self.area, self.size = row, extent_of(row), size_of(row)
        self.text = text = text_of(row)
        self.zoom, self.boldness = self.size / setting.size - 1, boldness(row, setting)
        persian, latin = count_letters(text)
        self.letters, self.latin = persian + latin, latin / max(persian + latin, 1)
        self.code = min(len(CODE_SIGNS.findall(text)), 6) / 3 * (self.latin > 0.7 or not persian)
        self.tabs = len(split_at_tabs(row)) - 1
        self.bullet = next((item.bullet for item in (row[0], row[-1]) if item.bullet), None)
        self.is_numbered = bool(LIST_NUMBER.match(text) or DASH.match(text))
        self.is_listed = bool(self.bullet) or self.is_numbered
        self.is_finished = bool(SENTENCE_END.search(text))
        first = row[-1 if runs_backwards(row) else 0]
        # A line of a table of contents: dots lead to its page number.
        self.is_an_entry = row[-1].chars.isdecimal() and any(item.blanks for item in row[-2:-1])
        self.has_label = first.label is not None
        # Where its words begin, after a number that was found apart.
        self.start = self.area.right - (first.label.area.width + self.size if first.label else 0)
        self.first_word = first.area.width * (len(text.split()[0]) + 1) / len(first.chars)

    @cached_property
    def clues(self) -> list[float]:
        """What it shows by itself: its type, and how it begins and ends."""
        text = self.text
        beginnings = (SECTION_NUMBER, CHAPTER, CAPTION, NOTE_NUMBER, BOXES)
        return [
            *(5 * self.zoom, 3 * self.boldness, self.letters / 10, self.latin, self.code),
            *(min(self.tabs, 3), bool(self.bullet), self.is_numbered, self.has_label),
            *(bool(pattern.match(text)) for pattern in beginnings),
            *(bool(pattern.search(text)) for pattern in ENDINGS),
        ]


@dataclass(frozen=True)
class Column:
    area: Area  # between the margins that its long lines keep to
    widest: float  # its left margin if the page's two margins are alike, as all lines may be short
    step: float  # from line to line within a paragraph, in type sizes
    least_step: float  # between any two of its lines
    sure_steps: int  # how many pairs of lines showed that
    justified: float  # the share of its long lines that reach the left margin

    def centres(self, area: Area, size: float) -> bool:
        """Is the area in the middle, with room at both sides?"""
        right, left = self.area.right - area.right, area.left - self.area.left
        return min(right, left) > size and abs(right - left) < max(1.2 * size, 0.2 * right)


def measure_column(looks: Sequence[Look], whole: Area, setting: Setting) -> Column:
    """`whole` is around all that is in the column, with its tables and pictures."""
    widest, size = max(look.area.width for look in looks), setting.size
    long = [look.area for look in looks if look.area.width > 0.8 * widest]
    lefts = sorted(area.left for area in long)
    rights = sorted(max(look.area.right, (look.bullet or look.area).right) for look in looks)
    left, right = lefts[len(lefts) // 8], rights[-1 - len(looks) // 20]
    if setting.in_cell:
        left, right = (
            min(left, setting.area.left + size / 2),
            max(right, setting.area.right - size / 2),
        )
    mirror = setting.area.left + setting.area.right - max(right, whole.right)
    is_alone = whole.right > setting.area.x and not setting.in_cell and whole.left <= left
    steps, sure = [], []
    for upper, lower in pairwise(looks):
        steps.append(step := (area_of(lower.row).y - area_of(upper.row).y) / size)
        is_full = upper.area.width > 0.85 * (right - left) and abs(upper.zoom - lower.zoom) < 0.15
        if is_full and not upper.is_finished and not lower.is_listed:
            sure.append(step)
    step = (
        sorted(sure)[(len(sure) - 1) // 2]
        if sure
        else sorted(steps or [limit.USUAL_STEP])[len(steps) // 4]
    )
    justified = sum(abs(x - median(lefts)) < limit.FLUSH * size for x in lefts) / (len(lefts) + 1)
    area = Area(left, whole.top, right, whole.bottom)
    return Column(
        area,
        min(mirror, left) if is_alone else left,
        min(step, limit.WIDEST_LINE_STEP),
        min((each for each in steps if each > 0.8), default=step),
        len(sure),
        justified,
    )
