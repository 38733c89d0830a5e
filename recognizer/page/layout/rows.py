"""What a short piece of text cannot show by itself, and takes from its page or its row."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from recognizer.imaging.areas import Area
from recognizer.page.layout.curves import SHORT
from recognizer.page.layout.levelling import Levelling
from recognizer.page.layout.tracing import TracedLine

LIKE_SIZE = 0.55  # a difference between the logs of two type sizes
# In type sizes.
OWN_SLOPE = 0.35  # a piece that rises this much more than the page does really slopes
ONE_WORD = 2
SAME_ROW = 0.4


def with_the_pages_slope(piece: TracedLine, levelling: Levelling) -> TracedLine:
    """Give a short piece the slope of the page; a word or two cannot show their own."""
    length, rise = piece.chord
    longest = SHORT if piece.script == "handwriting" else 2 * SHORT  # a hand keeps to no slope
    if length > longest * piece.size or abs(rise) > length:
        return piece
    middle = piece.centre.mean(axis=0)
    slope = float(levelling.across.slope_at(*(middle - levelling.middle)))
    if rise and abs(rise - slope * length) > OWN_SLOPE * piece.size:
        return piece
    x = piece.centre[:, 0]
    return replace(piece, centre=np.c_[x, middle[1] + round(slope, 2) * (x - middle[0])])


def sized_by_their_rows(pieces: list[TracedLine], areas: list[Area]) -> Iterator[TracedLine]:
    """Give short pieces the type size of the nearest word in their row; a digit cannot show it."""
    x, y = np.reshape([(area.x, area.y) for area in areas], (-1, 2)).T
    sizes = np.array([piece.size for piece in pieces])
    is_wide = np.array([piece.chord[0] > ONE_WORD * piece.size for piece in pieces])
    for number, piece in enumerate(pieces):
        if not is_wide[number] and piece.chord[0] > abs(piece.chord[1]):
            alike = np.abs(np.log(sizes / piece.size)) < LIKE_SIZE
            beside = np.flatnonzero(is_wide & alike & (np.abs(y - y[number]) < SAME_ROW * sizes))
            if beside.size:
                nearest = beside[np.abs(x[beside] - x[number]).argmin()]
                piece = replace(piece, sizes=np.full_like(piece.sizes, sizes[nearest]))
        yield piece
