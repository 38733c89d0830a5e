"""From ruled lines to the grids that they form. A rule is an area without thickness."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from recognizer.imaging.areas import Area, around, joined_spans


def runs_down(rule: Area) -> bool:
    return rule.height > rule.width


@dataclass(frozen=True)
class Grid:
    xs: tuple[float, ...]  # the edges of the columns, from the right
    ys: tuple[float, ...]  # and of the rows, from the top
    rules: tuple[Area, ...]
    slack: float

    @property
    def area(self) -> Area:
        return Area(self.xs[-1], self.ys[0], self.xs[0], self.ys[-1])

    def is_ruled_above(self, row: int, column: int) -> bool:
        near = (r for r in self.rules if not runs_down(r) and abs(r.y - self.ys[row]) < self.slack)
        return covers([(r.left, r.right) for r in near], self.xs[column + 1], self.xs[column])

    def is_ruled_before(self, row: int, column: int) -> bool:
        near = (r for r in self.rules if runs_down(r) and abs(r.x - self.xs[column]) < self.slack)
        return covers([(r.top, r.bottom) for r in near], self.ys[row], self.ys[row + 1])

    @property
    def has_whole_rows(self) -> bool:
        """Do long rules part its rows, as in a table? Boxes that merely touch have short ones."""
        columns = range(len(self.xs) - 1)
        lengths = [
            sum(self.xs[n] - self.xs[n + 1] for n in columns if self.is_ruled_above(row, n))
            for row in range(1, len(self.ys) - 1)
        ]
        return sum(length > self.area.width / 2 for length in lengths) > 0.4 * len(lengths)


def covers(spans: Sequence[tuple[float, float]], start: float, end: float) -> bool:
    """Do the spans cover about half of the stretch from `start` to `end`, or more?"""
    covered = sum(max(min(high, end) - max(low, start), 0) for low, high in spans)
    return covered > 0.45 * (end - start)


def touching_groups(rules: Sequence[Area], slack: float) -> list[list[Area]]:
    """Group the rules that meet, directly or through others (a breadth-first search)."""
    edges = np.reshape(rules, (-1, 4))
    free, groups = np.ones(len(rules), bool), []
    while free.any():
        members = [int(free.argmax())]
        free[members[0]] = False
        for member in members:  # which grows as we go
            before = (edges[:, :2] <= edges[member, 2:] + slack).all(axis=1)
            meets = free & before & (edges[:, 2:] >= edges[member, :2] - slack).all(axis=1)
            members += np.flatnonzero(meets).tolist()
            free &= ~meets
        groups.append([rules[member] for member in members])
    return groups


def find_grids(rules: Sequence[Area], slack: float) -> list[Grid]:
    """The grids, smallest first. Rules within `slack` of each other meet, or are one."""

    def edges(places: list[float]) -> list[float]:
        return [
            (low + high) / 2 for low, high in joined_spans(zip(places, places, strict=True), slack)
        ]

    grids = []
    for group in touching_groups(rules, slack):
        # Where a table has no frame, the ends of its rules stand in for one.
        left, top, right, bottom = around(group)
        xs = edges([left, right, *(rule.x for rule in group if runs_down(rule))])
        ys = edges([top, bottom, *(rule.y for rule in group if not runs_down(rule))])
        if len(xs) > 1 and len(ys) > 1:
            grids.append(Grid(tuple(xs[::-1]), tuple(ys), tuple(group), slack))
    return sorted(grids, key=lambda grid: grid.area.width * grid.area.height)
