"""Where one sub-word may end and the next begin.

At 96 dpi neighbours touch and thin strokes break, so connected shapes are not sub-words. A seam
is a path from the top of the strip to its bottom that crosses as little ink as it can. Any run
of the pieces between seams may be a sub-word; the search decides which are.
"""

from dataclasses import dataclass

import numpy as np

from recognizer.imaging.areas import Box, enclosing
from recognizer.lines.holistic.strip import BASELINE, ROWS

SIDESTEPS = np.array([0, -1, 1, -2, 2])  # columns that a seam may move in one row
SIDESTEP_COST = 0.02
HEAVIEST_SEAM = 0.6  # joins: the ink that a seam crosses between two joined letters
CLEAR_SEAM = 0.15
LEAST_INK = 1.5  # pixels; less between two seams is no piece
EDGE_LEVEL = 0.3  # fainter ink does not count towards a box
WIDEST_GROUP = 150  # columns
MOST_PIECES = 9
MOST_CLEAR_SEAMS = 2  # inside one group


@dataclass(frozen=True)
class Seams:
    """From the right; the first and the last are the ends of the line."""

    columns: np.ndarray  # (seams, ROWS)
    crossed: np.ndarray  # the ink on each, in joins
    gaps: np.ndarray  # the columns of paper at each, leaving tall strokes aside


@dataclass(frozen=True)
class InkGroup:
    """The ink between two seams."""

    start: int
    end: int
    box: Box


def _cheapest_ways(cost: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Dynamic programming: the cheapest way down to each pixel of the last row, and its cost."""
    columns = np.arange(cost.shape[1])
    sources = (columns + SIDESTEPS[:, None]).clip(0, columns[-1])
    effort = SIDESTEP_COST * np.abs(SIDESTEPS[:, None])
    total, came_from = cost[0], []
    for row in cost[1:]:
        options = total[sources] + effort + (row[(sources + columns) // 2] + row) / 2
        came_from.append(sources[options.argmin(axis=0), columns])
        total = options.min(axis=0)
    ways = [columns]
    for origins in reversed(came_from):
        ways.append(origins[ways[-1]])
    return total, np.array(ways[::-1])


def _gaps(ink: np.ndarray, seams: np.ndarray) -> np.ndarray:
    """The width of paper at each seam, in the middle rows: ک and ر reach over a space."""
    rows = np.arange(BASELINE - 7, BASELINE + 6)
    columns = np.arange(ink.shape[1])
    inked = ink[rows] > EDGE_LEVEL
    to_left = np.maximum.accumulate(np.where(inked, columns, 0), axis=1)
    to_right = np.minimum.accumulate(np.where(inked, columns, columns[-1])[:, ::-1], axis=1)
    at = (np.arange(len(rows)), seams[:, rows])
    return to_right[:, ::-1][at].min(axis=1) - to_left[at].max(axis=1)


def find_seams(ink: np.ndarray) -> Seams:
    """The seams of a strip whose `ink` runs from 0 to 1."""
    cost = ink**2
    above, upper = _cheapest_ways(cost[: BASELINE + 1])
    below, lower = _cheapest_ways(cost[: BASELINE - 1 : -1])
    ways = np.concatenate([upper, lower[-2::-1]]).T
    total = above + below
    on_strokes = total[ink[BASELINE] > 0.5]
    join = max(float(np.percentile(on_strokes, 40)), 1) if on_strokes.size else 1
    crossed = cost[np.arange(ROWS), ways].sum(axis=1) / join
    dips = (total <= np.roll(total, 1)) & (total < np.roll(total, -1))
    ink_before = (cost.cumsum(axis=1) - cost / 2)[np.arange(ROWS), ways].sum(axis=1)

    kept = [len(total) - 1]
    for column in [*np.flatnonzero(dips & (crossed < HEAVIEST_SEAM))[::-1].tolist(), 0]:
        if ink_before[kept[-1]] - ink_before[column] >= LEAST_INK:
            kept.append(column)
        elif total[column] < total[kept[-1]]:
            kept[-1] = column
    return Seams(ways[kept], crossed[kept], _gaps(ink, ways[kept]))


def between(seams: Seams, start: int, end: int, left: int, right: int) -> np.ndarray:
    """Which pixels of the columns from `left` to `right` lie between two seams."""
    columns = np.arange(left, right)
    return (columns >= seams.columns[end, :, None]) & (columns < seams.columns[start, :, None])


def ink_box(ink: np.ndarray, left: int = 0, level: float = EDGE_LEVEL) -> Box:
    """The box of the ink in a part of the strip that starts at column `left`."""
    strong = ink >= min(level, ink.max())
    columns, rows = np.flatnonzero(strong.any(axis=0)), np.flatnonzero(strong.any(axis=1))
    return left + int(columns[0]), int(rows[0]), left + int(columns[-1]) + 1, int(rows[-1]) + 1


def find_groups(ink: np.ndarray, seams: Seams) -> list[InkGroup]:
    """Every run of pieces that could be one sub-word."""
    pieces = []
    for number in range(len(seams.crossed) - 1):
        left, right = int(seams.columns[number + 1].min()), int(seams.columns[number].max()) + 1
        own = between(seams, number, number + 1, left, right)
        pieces.append(ink_box(ink[:, left:right] * own, left))
    clear = (seams.crossed < CLEAR_SEAM).cumsum().tolist()
    groups = []
    for start, box in enumerate(pieces):
        for last in range(start, min(start + MOST_PIECES, len(pieces))):
            box = enclosing((box, pieces[last]))
            too_wide = last > start and box[2] - box[0] > WIDEST_GROUP
            if too_wide or clear[last] - clear[start] > MOST_CLEAR_SEAMS:
                break
            groups.append(InkGroup(start, last + 1, box))
    return groups
