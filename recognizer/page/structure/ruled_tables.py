"""From ruled lines to grids, and from a grid to the cells that its rules enclose."""

import re
from bisect import bisect
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import pairwise

import numpy as np

from recognizer.imaging.areas import Area, around, joined_spans
from recognizer.page.structure import thresholds as limit
from recognizer.page.structure.bare_tables import RowFinder
from recognizer.page.structure.parts import Item, area_of, chars_of, into_rows, split_at
from recognizer.page.structure.style import Setting

QUESTION_NUMBER = re.compile(r"\W?\d{1,2}\W?")

Span = tuple[int, int, int, int]  # of a cell: its row and column, and how many of each it covers


def runs_down(rule: Area) -> bool:
    return rule.height > rule.width


@dataclass(frozen=True)
class Grid:
    xs: Sequence[float]  # the edges of the columns, from the right
    ys: Sequence[float]  # and of the rows, from the top
    floors: np.ndarray  # (edges of rows, columns): is there a rule?
    walls: np.ndarray  # (rows, edges of columns)
    rules: Sequence[Area]

    @property
    def area(self) -> Area:
        return Area(self.xs[-1], self.ys[0], self.xs[0], self.ys[-1])

    def area_of(self, span: Span) -> Area:
        row, column, rows, columns = span
        return Area(self.xs[column + columns], self.ys[row], self.xs[column], self.ys[row + rows])


def touching_groups(rules: Sequence[Area], slack: float) -> Iterator[list[Area]]:
    """The connected components of the rules."""
    edges, free = np.reshape(rules, (-1, 4)), np.ones(len(rules), bool)
    while free.any():
        members = [int(free.argmax())]
        free[members[0]] = False
        for member in members:  # which grows as we go
            before = (edges[:, :2] <= edges[member, 2:] + slack).all(axis=1)
            meets = free & before & (edges[:, 2:] >= edges[member, :2] - slack).all(axis=1)
            members += np.flatnonzero(meets).tolist()
            free &= ~meets
        yield [rules[member] for member in members]


def coverage(
    strokes: np.ndarray, places: Sequence[float], ends: Sequence[float], slack: float
) -> np.ndarray:
    """(places, stretches between `ends`): is each ruled? A stroke is its place, start and end."""
    low, high = np.sort([ends[:-1], ends[1:]], axis=0)
    lengths = (np.minimum(strokes[:, 2:], high) - np.maximum(strokes[:, 1:2], low)).clip(0)
    is_there = abs(np.array(places)[:, None] - strokes[:, 0]) < slack
    return is_there @ lengths > limit.COVERED * (high - low)


def grid_of(rules: Sequence[Area], size: float) -> Grid | None:
    """The grid of some rules that touch. Where it has no frame, their ends stand in for one."""
    whole, slack = around(rules), limit.SLACK * size
    across = np.reshape([(r.y, r.left, r.right) for r in rules if not runs_down(r)], (-1, 3))
    down = np.reshape([(r.x, r.top, r.bottom) for r in rules if runs_down(r)], (-1, 3))

    def edges(places: list[float]) -> list[float]:
        return [sum(span) / 2 for span in joined_spans(zip(places, places, strict=True), slack)]

    xs = edges([whole.left, whole.right, *down[:, 0].tolist()])[::-1]
    ys = edges([whole.top, whole.bottom, *across[:, 0].tolist()])
    if min(len(xs), len(ys)) < 2 or not len(down) or not len(across):
        return None

    def ruled(places: list[float], is_ruled: np.ndarray) -> list[float]:
        """A stub or an underline that only touches the table is no edge."""
        return [at for n, at in enumerate(places) if n in (0, len(places) - 1) or is_ruled[n].any()]

    xs = ruled(xs, coverage(down, xs, ys, slack))
    ys = ruled(ys, coverage(across, ys, xs, slack))
    return Grid(xs, ys, coverage(across, ys, xs, slack), coverage(down, xs, ys, slack).T, rules)


def part_between(rules: Sequence[Area], top: float, bottom: float, size: float) -> list[Area]:
    """The rules, cut off above `top` and below `bottom`."""
    cut = (rule._replace(top=max(rule.top, top), bottom=min(rule.bottom, bottom)) for rule in rules)
    return [
        own
        for own, rule in zip(cut, rules, strict=True)
        if own.height >= size / 2 * runs_down(rule)
    ]


def find_grids(rules: Sequence[Area], size: float) -> Iterator[Grid]:
    """Two frames are two grids, however close: a double rule parts unlike columns."""
    for group in touching_groups(rules, limit.SLACK * size):
        whole = around(group)
        long = sorted(rule.y for rule in group if rule.width > whole.width / 2)

        def walls_at(y: float, group: Sequence[Area] = group) -> list[float]:
            return sorted(rule.x for rule in group if rule.top < y < rule.bottom)

        for upper, lower in pairwise(long):
            above, below = walls_at(upper - size), walls_at(lower + size)
            is_same = len(above) == len(below) and np.allclose(
                above, below, atol=limit.SLACK * size
            )
            if size / 8 < lower - upper < limit.SLACK * size and above and below and not is_same:
                yield from find_grids(part_between(group, whole.top, upper, size), size)
                yield from find_grids(part_between(group, lower, whole.bottom, size), size)
                break
        else:
            yield from filter(None, [grid_of(group, size)])


def is_a_table(grid: Grid) -> bool:
    """Has it columns, and a whole frame or whole rows? Boxes that merely touch have neither."""
    widths, heights = -np.diff(grid.xs), np.diff(grid.ys)
    framed = (grid.floors[[0, -1]] @ widths).sum() + (heights @ grid.walls[:, [0, -1]]).sum()
    is_framed = framed > limit.FRAMED * 2 * (grid.area.width + grid.area.height)
    whole_rows = grid.floors[1:-1] @ widths > grid.area.width / 2
    return len(grid.xs) > 2 and bool(is_framed or whole_rows.sum() >= 0.4 * len(whole_rows))


def split_at_walls(grid: Grid, items: Sequence[Item]) -> list[Item]:
    """The words of two neighbouring cells may have been found as one piece."""
    parts = []
    for item in items:
        own = [item]
        for x in np.compress(
            grid.walls[bisect(grid.ys, item.area.y) - 1, 1:-1], grid.xs[1:-1]
        ).tolist():
            if own[-1].area.left < x < own[-1].area.right:
                own[-1:] = split_at(own[-1], x - item.size / 3, x + item.size / 3)
        parts += own if all(grid.area.holds(part.area) for part in own) else [item]
    return parts


def with_head_walls(grid: Grid, items: Sequence[Item]) -> Grid:
    """A shaded head often hides its walls. They go on if each column has a head of its own."""
    if len(grid.ys) < 3 or grid.walls[0, 1:-1].any() or not grid.walls[1, 1:-1].all():
        return grid
    walled = replace(grid, walls=np.vstack((grid.walls[1], grid.walls[1:])))
    head = [item for item in items if item.area.y < grid.ys[1]]
    if any(row[1:] for row in into_rows(head)):  # one piece alone is a title
        head = split_at_walls(walled, head)
    edges = grid.xs[-2:0:-1]
    ends = [
        (bisect(edges, i.area.left + i.size / 4), bisect(edges, i.area.right - i.size / 4))
        for i in head
    ]
    is_parted = all(left >= right for left, right in ends) and len(set(ends)) >= max(len(edges), 2)
    walls = [Area(x, grid.ys[0], x, grid.ys[1]) for x in edges]
    return replace(walled, rules=[*grid.rules, *walls]) if is_parted else grid


def with_unruled_rows(grid: Grid, items: Sequence[Item], setting: Setting) -> Grid:
    """Add the rows that no rule marks: an exam's questions, or those of a body without rules."""
    added: list[float] = []
    size, edges = setting.size, grid.xs[-2:0:-1]
    for band, (top, bottom) in enumerate(pairwise(grid.ys)):
        own = [item for item in items if top <= item.area.y < bottom]
        first = into_rows(item for item in own if item.area.x > grid.xs[1])
        is_narrow = grid.xs[0] - grid.xs[1] < limit.NUMBER_COLUMN * size and grid.walls[band, 1]
        text = [item for item in own if item.chars]
        if first and is_narrow and all(QUESTION_NUMBER.fullmatch(chars_of(row)) for row in first):
            # A number stands at its question's first line or near it, and so do its marks.
            questions = [item.area for item in own if item.area.width > limit.NUMBER_COLUMN * size]
            for above, y in pairwise(area_of(row).y for row in first):
                lowest = max(y - 1.1 * size, (above + y) / 2)
                ends = [area.bottom for area in questions if area.y < lowest]
                added.append(
                    min(max([*ends, y - limit.FURTHEST_MARKS * size, (above + y) / 2]), lowest)
                )
        elif (
            bottom - top > grid.area.height / 2
            and len(grid.ys) < 5
            and grid.walls[band, 1:-1].all()
        ):
            lines = into_rows(text, limit.LEVEL_IN_TABLES)
            columns = {bisect(edges, item.area.x) for item in text}
            if lines[2:] and len(text) == len(own) and len(columns) > 1:
                answers = list(RowFinder(lines, edges, setting).answers())
                pairs = zip(pairwise(lines), answers[1:], strict=True)
                found = [
                    (area_of(a).y + area_of(b).y) / 2 for (a, b), answer in pairs if answer == "new"
                ]
                added += found * (len(found) > 1)
    if not added:
        return grid
    floors = [Area(grid.xs[-1], y, grid.xs[0], y) for y in added]
    ruled = grid_of([*grid.rules, *floors], size)
    return ruled if ruled and ruled.area == grid.area else grid


def spans_of(grid: Grid) -> list[Span]:
    """The cells, row by row. Places of the grid that no rule parts are one cell."""
    spans: list[Span] = []
    above: dict[tuple[int, int], int] = {}  # for the columns of a cell of the row above, its index
    for row, walls in enumerate(grid.walls):
        own = {}
        for first, end in pairwise(
            [0, *(np.flatnonzero(walls[1:-1]) + 1).tolist(), len(walls) - 1]
        ):
            is_ruled = (
                np.average(grid.floors[row, first:end], weights=np.diff(grid.xs[first : end + 1]))
                > limit.COVERED
            )
            if (first, end) in above and not is_ruled:
                own[first, end] = at = above[first, end]
                spans[at] = (spans[at][0], first, spans[at][2] + 1, end - first)
            else:
                own[first, end] = len(spans)
                spans.append((row, first, 1, end - first))
        above = own
    return spans


def turned(area: Area, turn: int) -> Area:
    """The area after a quarter turn clockwise, if `turn` is 1, or anticlockwise, if it is -1."""
    left, right = sorted((-turn * area.top, -turn * area.bottom))
    top, bottom = sorted((turn * area.left, turn * area.right))
    return Area(left, top, right, bottom)
