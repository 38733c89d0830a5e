"""From the maps to ruled lines, dot leaders, bullets and check boxes.

Each is a stroke: an array of its two ends (x, y), in pixels of the page after its quarter turns.
"""

from dataclasses import replace
from typing import cast

import numpy as np

from recognizer.imaging.areas import Area
from recognizer.page.layout.bands import FAINT, FAINTEST, ON_A_RULE, SURE
from recognizer.page.layout.maps import (
    FILLERS,
    REGIONS,
    SCRIPTS,
    STRIDE,
    Cells,
    Maps,
    mean_softmax,
    patches,
)
from recognizer.page.layout.regions import MarkerKind

ON_A_STROKE = 0.4  # a chance on a map of rules or fillers
NOTEBOOK_SHARE = 0.7
CERTAIN = 0.95  # a chance on the band, which pale writing reaches too
PALE = 0.42  # of the contrast of a notebook's darkest writing
ROUND = 1.22  # radii; the corner of a square is 1.41 from its middle
# In type sizes.
SHORTEST_RULE, SHORTEST_FILLER = 0.7, 0.15
TALLEST_LETTER = 1.0
SMALLEST_BOX = 0.5  # a smaller one is the hollow of a letter, or a bullet
TALLEST_MARKER = 1.7
WIDEST_MARKER = 1.6  # and at most this many times as wide as it is high


def is_a_notebook(maps: Maps, ruling: np.ndarray) -> bool:
    """Is nearly all of the text written by hand on a notebook's ruling?"""
    on_line = maps.band[::2, ::2] > SURE
    on_ruling = on_line & ruling
    by_hand = maps.script[:, on_ruling].argmax(axis=0) == SCRIPTS.index("handwriting")
    return bool(by_hand.sum() > NOTEBOOK_SHARE * on_line.sum())


def without_pale_pieces(maps: Maps) -> np.ndarray:
    """The band without the dots of dotted paper, which look like zeros but are paler than ink."""
    band, grey = maps.band.copy(), maps.grey[::STRIDE, ::STRIDE]
    pieces = patches(band > FAINTEST)
    contrasts = [int(np.ptp(grey[cells])) for cells in pieces]
    for cells, contrast in zip(pieces, contrasts, strict=True):
        if contrast < PALE * max(contrasts) and band[cells].max() < CERTAIN:
            band[cells] = 0
    return band


def without_false_rules(maps: Maps) -> Maps:
    """Drop a notebook's ruling, and the ۱ or ا that touches its box and so passes for a rule."""
    band, across, down, filler = maps.band, maps.across, maps.down.copy(), maps.filler
    ruling = maps.region[REGIONS.index("ruling")] >= maps.region.max(axis=0)
    if is_a_notebook(maps, ruling):
        ruling[:] = True  # far from the writing, bare squared paper looks like an empty table
    if is_a_notebook(maps, np.ones_like(ruling)):  # whether or not its ruling was seen
        band = without_pale_pieces(maps)
    if ruling.any():
        plain = ~ruling.repeat(2, axis=0).repeat(2, axis=1)[: len(down), : down.shape[1]]
        across, down, filler = across * plain, down * plain, filler * plain
    for rows, columns in patches(down > ON_A_RULE):
        sizes = maps.size[rows, columns][maps.band[rows, columns] > FAINT]
        if sizes.size and np.ptp(rows) + 1 < TALLEST_LETTER * sizes.min():
            down[rows, columns] = 0
    return replace(maps, band=band, across=across, down=down, filler=filler)


def without_boxes_in_lines(maps: Maps, size: float) -> Maps:
    """Cut the band at each check box, so that no reader takes the box for a letter."""
    band, filler = maps.band.copy(), maps.filler.copy()
    for rows, columns in sure_patches(maps.filler, 0):
        if np.ptp(rows) * maps.cell > TALLEST_MARKER * size:  # a drawing
            filler[rows, columns] = 0
            continue
        kind = FILLERS[mean_softmax(maps.filler_kind, (rows, columns)).argmax()]
        is_large = np.ptp(columns) + 1 >= SMALLEST_BOX * maps.size[rows, columns].mean()
        if (
            kind.endswith("box")
            and is_large
            and maps.filler[rows, columns].sum() > band[rows, columns].sum()
        ):
            band[rows.min() : rows.max() + 1, columns.min() : columns.max() + 1] = 0
    return replace(maps, band=band, filler=filler)


def sure_patches(chances: np.ndarray, shortest: float) -> list[Cells]:
    """The parts of a map that are sure somewhere, and at least `shortest` cells long."""
    return [
        (rows, columns)
        for rows, columns in patches(chances > ON_A_STROKE)
        if np.ptp(columns) + 1 >= shortest and chances[rows, columns].max() > SURE
    ]


def fit_strokes(parts: list[Cells], cell: float) -> np.ndarray:
    """(strokes, 2 ends, x and y): a straight line from left to right through each part."""
    strokes = []
    for rows, columns in parts:
        ends, along = np.array([columns.min(), columns.max() + 1]), columns - columns.mean()
        slope = (along @ rows) / (along @ along) if np.ptp(ends) > 3 else 0
        strokes.append(np.c_[ends, rows.mean() + 0.5 + slope * (ends - 0.5 - columns.mean())])
    return np.reshape(strokes, (-1, 2, 2)) * cell


def trace_rules(maps: Maps, size: float) -> tuple[np.ndarray, np.ndarray]:
    """The strokes across the page and those down it. `size` is the page's type size."""
    shortest = SHORTEST_RULE * size / maps.cell
    across = fit_strokes(sure_patches(maps.across, shortest), maps.cell)
    return across, fit_strokes(sure_patches(maps.down.T, shortest), maps.cell)[..., ::-1]


def is_round(grey: np.ndarray) -> bool:
    """Is the outline that fills this picture a circle? Then the corners of its box are bare."""
    ink = grey < (int(grey.min()) + 2 * int(grey.max())) / 3
    rows, columns = np.nonzero(ink)
    if not len(rows) or min(np.ptp(rows), np.ptp(columns)) < 5:
        return False
    y, x = (2 * (at - at.min()) / np.ptp(at) - 1 for at in (rows, columns))
    return bool(np.hypot(x, y).max() < ROUND)


def trace_fillers(maps: Maps, size: float) -> tuple[np.ndarray, list[tuple[MarkerKind, Area]]]:
    """The strokes of the leaders, and the kind and the box of each marker."""
    leaders, markers = [], []
    for rows, columns in sure_patches(maps.filler, SHORTEST_FILLER * size / maps.cell):
        if maps.filler[rows, columns].sum() <= maps.band[rows, columns].sum():
            continue
        left, top, right, bottom = columns.min(), rows.min(), columns.max() + 1, rows.max() + 1
        kind = FILLERS[mean_softmax(maps.filler_kind, (rows, columns)).argmax()]
        if kind == "leader" or right - left > WIDEST_MARKER * max(bottom - top, size / maps.cell):
            leaders.append((rows, columns))
            continue
        if (right - left) * maps.cell < SMALLEST_BOX * size:
            kind = "bullet"
        grey = maps.grey[
            max(STRIDE * top - 1, 0) : STRIDE * bottom + 1,
            max(STRIDE * left - 1, 0) : STRIDE * right + 1,
        ]
        kind = "circle" if kind == "check_box" and is_round(grey) else kind
        box = Area(*(float(edge * maps.cell) for edge in (left, top, right, bottom)))
        markers.append((cast(MarkerKind, kind), box))
    return fit_strokes(leaders, maps.cell), markers
