"""From a flat sheet to what is written in each cell. Lengths are in cells unless they say so."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
from scipy import ndimage

from recognizer.imaging.ink import blurred, find_pieces, without_strokes
from recognizer.imaging.ruling import erase_rules
from recognizer.sheets.flattening import FlatSheet

BROADEST_STROKE = 0.3
RULE_WANDER = 0.14  # how far a rule may lie from where it is expected
FAINTEST_INK = 0.05  # of the paper's brightness
INK_SHARE = 0.28  # of the usual ink; what is fainter is paper
MOSTLY = 0.65  # a stroke with this much of it in one cell belongs wholly to that cell
SMALLEST_MARK = 0.045
DOT_AREA, DOT_REACH = 0.13, 0.22  # the side of a square of that area; the distance to its letter
FEWEST_PIXELS = 14
COVERED = 0.4  # a cell with this share of it dark lies under a marker or a blot


@dataclass(frozen=True)
class CellInk:
    grey: np.ndarray  # dark on white, with a margin
    size: int  # its longer side on the sheet, in pixels


@dataclass(frozen=True)
class SheetWriting:
    darkness: np.ndarray  # of the sheet, without its rules: 0 is paper and 1 is black
    owners: np.ndarray  # for each pixel of ink, its cell's number from 1, row by row from the left
    covered: np.ndarray  # (rows, columns) of bool

    def turned(self, turns: int) -> "SheetWriting":
        numbers = np.rot90(np.arange(self.covered.size).reshape(self.covered.shape), turns)
        renumbered = np.r_[0, numbers.ravel().argsort() + 1].astype(self.owners.dtype)
        darkness, owners, covered = (
            np.rot90(each, turns) for each in (self.darkness, self.owners, self.covered)
        )
        return SheetWriting(darkness, renumbered.take(owners), covered)

    def marks(self) -> dict[tuple[int, int], CellInk]:
        """Cut out each written cell's own ink, by its row and column."""
        marks = {}
        for number, box in windows_of(self.owners):
            wider = tuple(slice(max(side.start - 2, 0), side.stop + 2) for side in box)
            own = self.owners[wider] == number
            with_edges = ndimage.maximum_filter(own, 5)
            ink = self.darkness[wider] * (own | with_edges & (self.owners[wider] == 0))
            grey = (255 - 230 / ink.max() * ink).astype(np.uint8)
            if max(grey.shape) < FEWEST_PIXELS:  # a zero may be a mere dot
                grey = grey.repeat(3, axis=0).repeat(3, axis=1)
            margin = max(grey.shape) // 4 + 2
            place = divmod(number - 1, self.covered.shape[1])
            size = max(side.stop - side.start for side in box)
            marks[place] = CellInk(np.pad(grey, margin, constant_values=255), size)
        return marks


def windows_of(numbers: np.ndarray) -> Iterator[tuple[int, tuple[slice, slice]]]:
    """Each number in the picture but 0, with the rows and columns that it lies in."""
    for number, window in enumerate(ndimage.find_objects(numbers), 1):
        if window:
            yield number, window


def measure_darkness(sheet: FlatSheet) -> tuple[np.ndarray, float]:
    """How much darker than the paper around it each pixel is, and how noisy the paper is."""
    smooth = blurred(sheet.grey, 0.5).astype(np.uint8)
    paper = without_strokes(smooth, BROADEST_STROKE * sheet.cell)
    darkness = (paper - smooth) / np.maximum(paper, np.float32(16))
    low, usual = np.quantile(darkness[::3, ::3], (0.1, 0.45)).tolist()
    return np.maximum(darkness - usual, 0), usual - low


def trace_rules(darkness: np.ndarray, sheet: FlatSheet, axis: int) -> np.ndarray:
    """True on the rules that run across (axis 0) or down (1). For axis 1, both are transposed."""
    on_rule = np.zeros(darkness.shape, bool)
    lines, crossings = (sheet.xs, sheet.ys) if axis else (sheet.ys, sheet.xs)
    reach, columns = round(RULE_WANDER * sheet.cell), np.arange(darkness.shape[1])
    steps, middles = np.arange(-reach, reach + 1), (crossings[1:] + crossings[:-1]) / 2
    for line in lines:
        line = np.clip(line, 2 * reach, len(darkness) - 2 * reach - 1)
        band = darkness[line + steps, : crossings[-1]]
        sides = np.add.reduceat(np.sqrt(band), crossings[:-1], axis=1)  # length counts, not depth
        darkest = np.pad(steps[sides.argmax(axis=0)], 1, "reflect")
        offsets = np.median([darkest[:-2], darkest[1:-1], darkest[2:]], axis=0)
        rows = line + np.rint(np.interp(columns, middles, offsets)).astype(int)
        along = darkness[rows + steps[:, None], columns][:, crossings[0] : crossings[-1]]
        profile = np.quantile(along, 0.6, axis=1)
        half = min(int(np.sum(profile > 0.2 * profile.max())) // 2 + 1, reach - 2)
        on_rule[rows + np.arange(-half, half + 1)[:, None], columns] = True
    return on_rule


def by_cell(choose: np.ufunc, values: np.ndarray, sheet: FlatSheet) -> np.ndarray:
    """(rows, columns): the sum, or the greatest, of each cell's values."""
    rows = choose.reduceat(values[: sheet.ys[-1]], sheet.ys[:-1], axis=0)
    return choose.reduceat(rows[:, : sheet.xs[-1]], sheet.xs[:-1], axis=1)


def find_covered(sheet: FlatSheet) -> np.ndarray:
    """(rows, columns): True for the cells that lie under a blot or a marker."""
    paper = without_strokes(sheet.grey, 2.5 * sheet.cell)
    dark = by_cell(np.add, (sheet.grey < paper // 2).astype(np.int32), sheet)
    return dark > COVERED * np.outer(np.diff(sheet.ys), np.diff(sheet.xs))


def with_strayed_dots(
    owners: np.ndarray, strokes: np.ndarray, is_dot: np.ndarray, sheet: FlatSheet
) -> np.ndarray:
    """Give each dot to the cell of the nearest letter, as a dot may slip over a rule."""
    reach, bodies = round(DOT_REACH * sheet.cell), owners * ~is_dot
    for number, box in windows_of(strokes * (is_dot & (owners > 0))):
        y, x = (max((side.start + side.stop) // 2, reach) for side in box)
        around = bodies[y - reach : y + reach + 1, x - reach : x + reach + 1]
        if (near := np.argwhere(around)).size:
            nearest = near[np.hypot(*(near - reach).T).argmin()]
            owners[box][strokes[box] == number] = around[*nearest]
    return owners


def find_writing(sheet: FlatSheet) -> SheetWriting:
    """Erase the rules, threshold the ink, and give each connected component to a cell."""
    darkness, grain = measure_darkness(sheet)
    near_rule = np.zeros(darkness.shape, bool)
    for axis in (0, 1):
        on_rule = trace_rules(darkness, sheet, axis)
        near_rule |= ndimage.maximum_filter1d(on_rule, 5, axis=0)
        darkness, near_rule = erase_rules(darkness, on_rule).T, near_rule.T  # for the other axis
    faintest = max(FAINTEST_INK, 3 * grain)
    peaks = by_cell(np.maximum, darkness * ~near_rule, sheet)
    written = peaks[peaks > 2 * faintest]
    level = max(faintest, INK_SHARE * np.quantile(written, 0.4) if written.size else 1)

    ink = darkness > level
    strokes, _, _ = find_pieces(ink)
    count = int(strokes.max())
    y, x = np.nonzero(ink)
    stroke = strokes[y, x]
    row, column = np.searchsorted(sheet.ys, y) - 1, np.searchsorted(sheet.xs, x) - 1
    inside = (row >= 0) & (row < peaks.shape[0]) & (column >= 0) & (column < peaks.shape[1])
    cell = np.where(inside, row * peaks.shape[1] + column + 1, 0)

    pairs, sizes = np.unique(np.c_[stroke, cell] @ (peaks.size + 1, 1), return_counts=True)
    pair_stroke, pair_cell = np.divmod(pairs, peaks.size + 1)
    areas, home = np.bincount(stroke, minlength=count + 1), np.full(count + 1, -1)
    is_home = sizes > MOSTLY * areas[pair_stroke]
    home[pair_stroke[is_home]] = pair_cell[is_home]
    # What is left of a rule lies along it, and the paper's grain is faint or tiny.
    clear = np.bincount(stroke, ~near_rule[y, x] & (darkness[y, x] > 1.5 * level), count + 1)
    is_writing = (clear > 0) & (areas > (SMALLEST_MARK * sheet.cell) ** 2 / 2)
    owners = np.zeros(ink.shape, np.int32)
    owners[y, x] = np.where(home[stroke] < 0, cell, home[stroke]) * is_writing[stroke]
    is_dot = (areas < (DOT_AREA * sheet.cell) ** 2).take(strokes)
    return SheetWriting(
        darkness, with_strayed_dots(owners, strokes, is_dot, sheet), find_covered(sheet)
    )
