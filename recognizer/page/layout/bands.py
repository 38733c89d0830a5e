"""From the map of line centres to one patch of cells for each piece of text, with its script."""

from dataclasses import dataclass

import numpy as np

from recognizer.imaging.quantiles import median
from recognizer.lines.glyphs import Script
from recognizer.page.layout.maps import (
    BAND,
    FILLERS,
    LIKELY,
    SCRIPTS,
    Cells,
    Maps,
    mean_softmax,
    patches,
    values_at,
)

FAINTEST, FAINT, SURE = 0.1, 0.3, 0.6  # chances on the band
PARTING_LEVELS = (0.45, 0.6, 0.75, 0.87)  # chances at which touching bands are tried apart
ON_A_RULE = 0.35  # a chance on the map of rules down the page
THICKEST = 0.9  # type sizes, of one line's band
SIZE_LEAP = 1.3  # times, from one stretch of a band to the next
GUTTER = 0.35  # type sizes to each side of such a leap
MARK_REACH = 0.75  # type sizes beyond its band, for the marks of a cursive line
LONGEST_MARK = 1.0  # type sizes; the bar of a گ
SPECK, LONE_DIGIT, WORD = 0.06, 0.4, 0.6  # areas of band, in square type sizes
NEVER = 0.004  # added to each chance of a script, so that none is ruled out
LEAST_SAY = 0.5  # how much the looks of a letter or two count, where those of a word count 1
PAGE_SAY = 0.6  # how much the page's scripts count for a piece, beside its own looks
# In type sizes: how far apart the parts of one handwritten line may be.
WIDEST_SPACE, HIGHEST_STEP, LONGEST_OVERLAP = 3.0, 0.55, 1.0


@dataclass(frozen=True)
class PieceCells:
    cells: Cells
    script: Script


def parted(maps: Maps, rows: np.ndarray, columns: np.ndarray) -> list[Cells]:
    """Part the bands of tight lines that run together, by keeping only their surer middles."""
    top, left, size = rows.min(), columns.min(), median(maps.size[rows, columns])

    def is_one_line(y: np.ndarray, x: np.ndarray) -> bool:
        lowest = np.zeros(x.max() + 1, int)
        np.maximum.at(lowest, x, y)
        return bool((lowest[x] - y).max() < THICKEST * size)

    if not is_one_line(rows, columns):
        chances = np.zeros((rows.max() - top + 1, columns.max() - left + 1), np.float32)
        chances[rows - top, columns - left] = maps.band[rows, columns]
        for level in PARTING_LEVELS:
            parts = [(y + top, x + left) for y, x in patches(chances > level)]
            if len(parts) > 1 and all(is_one_line(*part) for part in parts):
                return parts
    return [(rows, columns)]


def parted_by_size(maps: Maps, rows: np.ndarray, columns: np.ndarray) -> list[Cells]:
    """Part a headline from the small print that it runs into, where the type size leaps."""
    x, sizes = columns - columns.min(), maps.size[rows, columns]
    reach = int(WIDEST_SPACE * sizes.min())
    if x.max() < 4 * reach or sizes.max() < SIZE_LEAP * sizes.min():
        return [(rows, columns)]
    counts = np.bincount(x).clip(1)
    totals = np.cumsum(np.bincount(x, np.log(sizes)) / counts)
    cuts = np.arange(reach, len(totals) - reach)
    leaps = abs(totals[cuts + reach] - 2 * totals[cuts] + totals[cuts - reach]) / reach
    if leaps.max() < np.log(SIZE_LEAP):
        return [(rows, columns)]
    near = cuts[abs(cuts - cuts[leaps.argmax()]) < reach / 3]
    cut = near[np.bincount(x, maps.band[rows, columns])[near].argmin()]
    sides = (x < cut - GUTTER * sizes.min(), x > cut + GUTTER * sizes.min())
    return [(rows[side], columns[side]) for side in sides]


def area_in_sizes(maps: Maps, cells: Cells) -> float:
    rows, columns = cells
    return float(len(rows) / maps.size[rows[0], columns[0]] ** 2)


def is_piece(maps: Maps, cells: Cells) -> bool:
    """More than a speck, and more like text than like a check box or a stretch of a dot leader.

    A bullet counts, as it may be a zero. It is dropped later, if it proves to begin a list item.
    """
    area = area_in_sizes(maps, cells)
    if area <= SPECK or maps.band[cells].sum() > maps.filler[cells].sum():
        return area > SPECK
    is_bullet = FILLERS[mean_softmax(maps.filler_kind, cells).argmax()] == "bullet"
    return is_bullet and area < LONE_DIGIT and maps.filler[cells].max() > LIKELY


def choose_scripts(maps: Maps, pieces: list[Cells]) -> list[Script]:
    """Each piece's script. One whose looks leave doubt takes the script of most of the page."""
    own = np.array([mean_softmax(maps.script, cells) for cells in pieces])
    areas = np.array([area_in_sizes(maps, cells) for cells in pieces])
    page = np.average(own, axis=0, weights=areas)
    chances = (own + NEVER) ** areas.clip(LEAST_SAY, 1)[:, None] * (page + NEVER) ** PAGE_SAY
    is_print = chances[:, 0] > chances[:, 1:].sum(axis=1)
    return [SCRIPTS[n] for n in np.where(is_print, 0, 1 + chances[:, 1:].argmax(axis=1))]


def ends_of(maps: Maps, cells: Cells) -> tuple[float, ...]:
    """x and y of a band's left end, the same of its right end, and its type size."""
    (rows, columns), size = cells, median(maps.size[cells])
    left, right = columns.min(), columns.max()
    left_y, right_y = rows[columns < left + size].mean(), rows[columns > right - size].mean()
    return left, left_y, right, right_y, size


def without_stray_marks(maps: Maps, bands: list[PieceCells]) -> list[PieceCells]:
    """Drop the small bands that are only the dots, bars and tails of a cursive line beside them."""
    areas = [area_in_sizes(maps, band.cells) for band in bands]
    lines = [b for b, area in zip(bands, areas, strict=True) if b.script != "print" and area > WORD]
    if not lines:
        return bands
    rows, columns = np.hstack([line.cells for line in lines])
    reach = MARK_REACH * maps.size[rows, columns]

    def is_stray(band: PieceCells) -> bool:
        if np.ptp(band.cells[1]) > LONGEST_MARK * median(maps.size[band.cells]):
            return False
        y, x = np.mean(band.cells, axis=1)
        is_near = (abs(columns - x) < reach / 2) & (abs(rows - y) < reach)
        return bool(is_near.any() and abs(rows[is_near] - y).min() > BAND * reach[is_near].min())

    return [b for b, area in zip(bands, areas, strict=True) if area > WORD or not is_stray(b)]


def join_handwriting(maps: Maps, bands: list[PieceCells]) -> list[PieceCells]:
    """Join the parts of each handwritten line, in which a wide space is only a space."""
    written = [band.cells for band in bands if band.script == "handwriting"]
    if len(written) < 2:
        return bands
    left, left_y, right, right_y, sizes = np.array([ends_of(maps, cells) for cells in written]).T
    # From each band's right end (the rows) to each band's left end (the columns).
    size = np.maximum(sizes[:, None], sizes)
    gap, step = (left - right[:, None]) / size, abs(left_y - right_y[:, None]) / size
    may_join = (gap > -LONGEST_OVERLAP) & (gap < WIDEST_SPACE) & (step < HIGHEST_STEP)
    may_join &= (left > left[:, None]) & (right > right[:, None])
    following: dict[int, int] = {}
    for one, other in sorted(
        np.argwhere(may_join).tolist(), key=lambda two: (gap + step / BAND)[*two]
    ):
        ends = (right[one], right_y[one]), (left[other], left_y[other])
        between = np.linspace(*ends, int(abs(left[other] - right[one])) + 2)
        is_free = one not in following and other not in following.values()
        if is_free and values_at(maps.down, between).max() < ON_A_RULE:
            following[one] = other
    joined = [band for band in bands if band.script != "handwriting"]
    for first in sorted(set(range(len(written))) - set(following.values())):
        parts = [first]
        while parts[-1] in following:
            parts.append(following[parts[-1]])
        rows, columns = np.hstack([written[part] for part in parts])
        joined.append(PieceCells((rows, columns), "handwriting"))
    return joined


def find_bands(maps: Maps) -> list[PieceCells]:
    band = (maps.band > FAINT) & (maps.down < ON_A_RULE)
    # A zero alone in a bare table is hard to tell from dust, so the faintest small spots get read.
    for cells in patches(maps.band > FAINTEST):
        band[cells] |= (
            area_in_sizes(maps, cells) < LONE_DIGIT and maps.down[cells].max() < ON_A_RULE
        )
    pieces = [
        cells
        for patch in patches(band)
        for line in parted(maps, *patch)
        for cells in parted_by_size(maps, *line)
        if is_piece(maps, cells)
    ]
    scripts = choose_scripts(maps, pieces) if pieces else []
    bands = [
        PieceCells(cells, script)
        for cells, script in zip(pieces, scripts, strict=True)
        if script == "print" or maps.band[cells].max() > LIKELY  # or it is a dot of the paper
    ]
    return join_handwriting(maps, without_stray_marks(maps, bands))
