"""Bare channels down a page, and whether they part columns of prose or the halves of couplets."""

import math
import re
from collections.abc import Sequence
from itertools import pairwise
from statistics import mean, median

from recognizer.imaging.areas import Area, joined_spans
from recognizer.page.structure import thresholds as limit
from recognizer.page.structure.parts import (
    Item,
    Row,
    area_of,
    chars_of,
    extent_of,
    into_rows,
    is_handwritten,
    mirrored,
    runs_backwards,
    side_by_side,
    size_of,
)
from recognizer.page.structure.style import Setting

SECOND_ANSWER = re.compile(r"\(?[بد۲۴24] ?[-.)] ?\D")

Obstacle = tuple[Area, Item | None]


def follow_gap(gap: Area, obstacles: Sequence[Obstacle], least: float, crossings: int) -> Area:
    """Grow a gap down and then up, until it would be narrower than `least`.

    It may pass through the spaces of so many lines in a row, `crossings`.
    """
    left, right, ends = gap.left, gap.right, []
    for side in (1, -1):
        end, crossed = side * gap.y, 0  # measured in the direction that we are going
        ahead = (each for each in obstacles if side * (each[0].y - gap.y) >= 0)
        for area, item in sorted(ahead, key=lambda each: side * each[0].y - each[0].height / 2):
            if area.left < right and left < area.right:
                sides = (area.right, right), (left, area.left)
                start, stop = max(sides, key=lambda free: free[1] - free[0])
                spaces = item.spaces if item and crossed < crossings else ()
                if stop - start > least:
                    left, right, crossed = start, stop, 0
                elif any(space.left < right and left < space.right for space in spaces):
                    crossed += 1
                else:
                    end = min(end, side * area.y - area.height / 2)  # all that is level is out
                    break
            else:
                crossed = 0
            end = max(end, side * area.y + area.height / 2)
        ends.append(side * end)
    return Area(left, min(ends), right, max(ends))


def find_channels(
    items: Sequence[Item], setting: Setting, *, in_tables: bool = False
) -> list[Area]:
    """The channels that have something on both sides.

    A gutter ends at a rule across. A channel in a table does not, and may cross a few spaces.
    """
    size, channels = setting.size, list[Area]()
    areas = [extent_of([item]) for item in items]  # a blank to fill in is no gap
    # Where a headline nearly touches small print, the finder is unsure where it ends.
    slack = (
        min(max(item.size - size, 0), item.area.width / 4) * (item.size > limit.HEADLINE * size)
        for item in items
    )
    areas = [
        a._replace(left=a.left + by, right=a.right - by) for a, by in zip(areas, slack, strict=True)
    ]
    obstacles: list[Obstacle] = list(zip(areas, items, strict=True))
    obstacles += [] if in_tables else [(rule, None) for rule in setting.across]
    for own in sorted(areas, key=lambda area: area.top):
        beside = [
            a
            for a in areas
            if a.x < own.left and abs(a.y - own.y) < (a.height + own.height + size) / 2
        ]
        if in_tables:
            beside = [a for a in beside if abs(a.y - own.y) < 0.8 * size and a.right < own.left]
        if not beside:
            continue
        gap = Area(max(area.right for area in beside), own.top, own.left, own.bottom)
        if any(c.top <= gap.y <= c.bottom and gap.left <= c.x <= gap.right for c in channels):
            continue
        is_ruled = any(
            wall.height > 2 * size and wall.meets(gap, size / 5) for wall in setting.walls
        )
        least = -size / 5 if is_ruled else limit.NARROWEST_PASS * size
        if gap.width > (least if is_ruled or in_tables else limit.NARROWEST_GUTTER * size):
            channels.append(follow_gap(gap, obstacles, least, in_tables * limit.MOST_CROSSINGS))
    return channels


def trimmed(gutter: Area, items: Sequence[Item], size: float) -> Area:
    """The gutter without titles, page numbers and the heading of the text below it."""
    beside = [item for item in items if gutter.top <= item.area.y < gutter.bottom]
    spans = [(item.area.top, item.area.bottom) for item in beside]
    leading = median([b[0] - a[1] for a, b in pairwise(joined_spans(spans, 0))] or [0])

    def is_on_both_sides(top: float, bottom: float) -> bool:
        return len({item.area.x > gutter.x for item in beside if top < item.area.y < bottom}) == 2

    groups = joined_spans(spans, leading + 0.8 * size)
    if kept := [(a, b) for a, b in groups if b - a > 1.8 * size and is_on_both_sides(a, b)]:
        gutter = gutter._replace(top=kept[0][0], bottom=kept[-1][1])
    rows = [area_of(row) for row in into_rows(i for i in beside if i.area.y < gutter.bottom)]
    below = min((item.area.top for item in items if item.area.y >= gutter.bottom), default=math.inf)
    if len(rows) > 2 and not is_on_both_sides(rows[-1].top, rows[-1].bottom):
        is_heading = below - rows[-1].bottom < rows[-1].top - rows[-2].bottom - size / 4
        return gutter._replace(bottom=rows[-1].top) if is_heading else gutter
    return gutter


def find_gutters(items: Sequence[Item], setting: Setting) -> list[Area]:
    """The channels that may part the page's columns, tallest first."""
    gutters = (trimmed(each, items, setting.size) for each in find_channels(items, setting))
    return sorted(gutters, key=lambda gutter: (-gutter.height, -gutter.x))


def is_prose(items: Sequence[Item]) -> bool:
    """Several lines of several words that fill their column, as a table's cells do not."""
    rows, width = into_rows(items), area_of(items).width / size_of(items)
    words = mean(len(re.findall(r"[^\W\d]{2,}", chars_of(row))) for row in rows)
    widths = sorted(area_of(row).width / area_of(items).width for row in rows)
    if len(rows) < 3:
        return False
    if widths[len(rows) * 2 // 5] > 0.93 * widths[len(rows) * 4 // 5]:  # justified
        return width > limit.NARROWEST_COLUMN and words > 2.2 and mean(widths) > 0.7
    return width > limit.NARROWEST_RAGGED_COLUMN and words > 3.5 and mean(widths) > 0.6


def faces_a_block(side: Sequence[Item], across: Sequence[Item]) -> bool:
    """Does a figure or a table stand at the gutter, on the left of `side`, and face text?"""

    def level_with(block: Item, items: Sequence[Item]) -> list[Item]:
        return [item for item in items if block.area.top < item.area.y < block.area.bottom]

    return any(
        level_with(block, across)
        and all(i.area.x > block.area.left for i in level_with(block, side))
        for block in side
        if not block.chars
    )


def parts_columns(
    gutter: Area, right: Sequence[Item], left: Sequence[Item], others: Sequence[Area]
) -> bool:
    """Is there a block on one side of the gutter, or prose in every column beside it?"""
    if faces_a_block(right, left) or faces_a_block(mirrored(left), right):
        return True
    spare = gutter.height / 5
    as_tall = (
        g.x for g in others if g.top < gutter.top + spare and g.bottom > gutter.bottom - spare
    )
    edges = [-math.inf, *sorted(as_tall), math.inf]
    text = [item for item in (*right, *left) if item.chars]
    stacks = [[item for item in text if a < item.area.x <= b] for a, b in pairwise(edges)]
    answers = [bool(SECOND_ANSWER.match(row[0].chars)) for row in into_rows(left)]
    return (
        sum(map(bool, stacks)) > 1
        and mean(answers) < 0.5
        and all(map(is_prose, filter(None, stacks)))
    )


def keep_no_common_lines(right: Sequence[Item], left: Sequence[Item]) -> bool:
    """Do the two sides keep to lines of their own, as the halves of a letterhead do?"""
    if runs_backwards([*right, *left]):  # the indents of a program
        return False
    fewer, more = sorted((into_rows(right), into_rows(left)), key=len)
    level = sum(any(abs(a[0].area.y - b[0].area.y) < 0.3 * a[0].size for b in more) for a in fewer)
    return (
        len(fewer) > 1
        and len(more) > 2
        and 2 * level <= len(fewer)
        and not is_handwritten([*right, *left])
    )


def rhyme(one: str, other: str) -> float:
    """Two like letters rhyme. One may be chance, and sentences all end in the same few verbs."""
    if one.endswith(".") and other.endswith("."):
        return 0
    one, other = (re.sub(r"[\W\d]", "", text) for text in (one, other))
    return 1 if one[-2:] == other[-2:] else 0.5 * (one[-1:] == other[-1:])


def is_poem(right: Sequence[Row], left: Sequence[Row]) -> bool:
    """A classical poem looks like two columns, but is read across. Its rhyme gives it away."""
    halves = [*right, *left]
    if len(right) != len(left) or len(left) < 2 or not all(i.chars for row in halves for i in row):
        return False
    widths, texts = [area_of(row).width for row in halves], list(map(chars_of, halves))
    if (
        not all(side_by_side(a[0], b[0]) for a, b in zip(right, left, strict=True))
        or max(widths) > 2 * min(widths)  # the halves of a poem all have one metre
        or not all(
            2 < len(re.findall(r"[^\W\d]+", text)) <= limit.MOST_VERSE_WORDS for text in texts
        )
    ):
        return False
    # Nobody sets prose in two columns of Nastaliq, and its last letters are too often misread.
    if 2 * sum(row[0].script != "print" for row in halves) > len(halves):
        return True
    firsts, seconds = texts[: len(right)], texts[len(right) :]
    in_pairs = mean(map(rhyme, firsts, seconds))  # masnavi
    throughout = mean(map(rhyme, seconds, seconds[1:]))  # ghazal
    return max(in_pairs, throughout * (len(left) > 2)) >= limit.RHYMING
