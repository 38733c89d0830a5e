"""Parting two columns whose gutter is no wider than a space between words.

Within one line such a gutter cannot be seen. It shows as the same gap in line after line.
"""

from dataclasses import replace
from itertools import pairwise

import numpy as np

from recognizer.page.layout.maps import Maps
from recognizer.page.layout.tracing import TracedLine

FEWEST_LINES = 6
# In type sizes.
LETTER_REACH = 0.4  # from a line's centre: where ink is looked for
NARROWEST_GAP, NARROWEST_COLUMN = 0.38, 5
ALIGNED = 0.14  # two edges that differ by less
TALLEST = 8  # the lines of a channel are looked for this far above and below
CUT = 0.32  # of band is rubbed out to each side of a channel's middle, at the least


def wide_gaps(page: np.ndarray, piece: TracedLine) -> np.ndarray:
    """(gaps, 4): left, right, y and type size of the wide spaces in the middle of a line."""
    (left, _), (right, _) = piece.centre[[0, -1]]
    knots = piece.centre.clip(0, (page.shape[1], len(page) - 1)).astype(int).tolist()
    reach = round(LETTER_REACH * piece.size)
    stretches = (
        page[max((y + next_y) // 2 - reach, 0) : (y + next_y) // 2 + reach + 1, x:next_x]
        for (x, y), (next_x, next_y) in pairwise(knots)
    )
    darkest = np.concatenate([stretch.min(axis=0) for stretch in stretches])
    is_bare = darkest > (int(darkest.min()) + int(darkest.max())) / 2
    starts, ends = np.flatnonzero(np.diff(is_bare, prepend=False, append=False)).reshape(-1, 2).T
    starts, ends = knots[0][0] + starts, knots[0][0] + ends - 1
    y = np.interp(starts, *piece.centre.T)
    gaps = np.column_stack((starts, ends, y, np.full(len(y), piece.size)))
    is_wide = gaps[:, 1] - gaps[:, 0] > NARROWEST_GAP * piece.size
    inset = np.minimum(gaps[:, 0] - left, right - gaps[:, 1])
    return gaps[is_wide & (inset > piece.size)]


def without_narrow_gutters(page: np.ndarray, maps: Maps, pieces: list[TracedLine]) -> Maps:
    """The maps with the band cut at each such gutter, or the same maps if there is none."""
    lines = [
        p for p in pieces if p.script == "print" and p.chord[0] > 2 * NARROWEST_COLUMN * p.size
    ]
    if len(lines) < FEWEST_LINES:
        return maps
    left, right, y, size = np.vstack([wide_gaps(page, line) for line in lines]).T
    near = abs(y - y[:, None]) < TALLEST * size
    lefts_agree, rights_agree = (abs(x - x[:, None]) < ALIGNED * size for x in (left, right))
    in_channel = (near & lefts_agree & rights_agree).sum(axis=1) >= FEWEST_LINES
    middle, band = (left + right) / 2, maps.band
    for own in np.flatnonzero(in_channel):
        apart = abs(middle[in_channel & near[own]] - middle[own]) / size[own]
        if ((apart > 2 * CUT) & (apart < NARROWEST_COLUMN)).any():
            continue  # one line repeated, or a typewriter's: channels too close to hold a column
        band = band.copy() if band is maps.band else band
        reach = max(CUT * size[own], (right[own] - left[own]) / 2)
        for row in y[near[own] & (left < middle[own]) & (middle[own] < right)]:
            corners = np.array([middle[own], row]) + np.outer((-1, 1), (reach, size[own] / 2))
            (start, top), (end, bottom) = (corners / maps.cell).round().astype(int).clip(0)
            band[top:bottom, start:end] = 0
    return maps if band is maps.band else replace(maps, band=band)
