"""Splitting a page into blocks, in reading order. Lengths are in print sizes."""

from itertools import pairwise

import numpy as np

from recognizer.page.layout.blobs import Blobs, print_size

NARROWEST_GUTTER = 1.7
NARROWEST_COLUMN = 6  # less is a list's numbers or a table's cells, which belong to their rows
SHORTEST_COLUMN = 5.5  # three lines; a couplet in the middle of prose is not two columns
SHORTEST_LAST_COLUMN = 2.5
BODY = 0.5  # a blob at least this tall is a letter's body; smaller ones may be marks


def runs(starts: np.ndarray, ends: np.ndarray, gap: float) -> list[tuple[float, float]]:
    """The stretches that some intervals cover, broken wherever `gap` or more stays free."""
    order = np.argsort(starts)
    starts, reach = starts[order], np.maximum.accumulate(ends[order])
    breaks = np.flatnonzero(starts[1:] - reach[:-1] >= gap)
    return list(zip(starts[np.r_[0, breaks + 1]], reach[np.r_[breaks, -1]], strict=True))


def split_into_bands(blobs: Blobs, chosen: np.ndarray) -> list[np.ndarray]:
    """Groups of blobs with clear paper between them, from the top."""
    top = blobs.top[chosen]
    bands = runs(top, blobs.bottom[chosen], 0.5)
    return [chosen[(top >= start) & (top < end)] for start, end in bands]


def gutters(blobs: Blobs, bodies: np.ndarray, size: float) -> list[float]:
    """The middles of the white channels that run right through, from the right."""
    spans = runs(blobs.left[bodies], blobs.right[bodies], NARROWEST_GUTTER * size)
    wide = [number for number, (a, b) in enumerate(spans) if b - a >= NARROWEST_COLUMN * size]
    found = []
    for first, second in pairwise(wide):
        widest = max(range(first, second), key=lambda n: spans[n + 1][0] - spans[n][1])
        found.append((spans[widest][1] + spans[widest + 1][0]) / 2)
    return found[::-1]


def is_clear(blobs: Blobs, gutter: float, top: float, bottom: float, size: float) -> bool:
    """Is the channel bare but for a speck or a rule? Faded words leave crumbs in theirs."""
    within = (blobs.top > top) & (blobs.bottom < bottom) & (blobs.height < size)
    crumbs = within & (blobs.right > gutter - size / 2) & (blobs.left < gutter + size / 2)
    return bool(blobs.ink.area[crumbs].sum() < 0.012 * size * (bottom - top))


def column_gutter(blobs: Blobs, bodies: np.ndarray, size: float) -> float | None:
    """The rightmost gutter that has a column of text on each side."""
    size = max(size, print_size(blobs, bodies))  # a title's word spaces are no gutters
    for gutter in gutters(blobs, bodies, size):
        right, left = bodies[blobs.left[bodies] > gutter], bodies[blobs.left[bodies] <= gutter]
        tops = [blobs.top[side].min() for side in (right, left)]
        bottoms = [blobs.bottom[side].max() for side in (right, left)]
        tallest = max(bottom - top for top, bottom in zip(tops, bottoms, strict=True))
        beside = min(bottoms) - max(tops)
        tall = tallest >= SHORTEST_COLUMN * size and beside >= SHORTEST_LAST_COLUMN * size
        if tall and is_clear(blobs, gutter, min(tops), max(bottoms), size):
            return gutter
    return None


def first_columns(blobs: Blobs, bodies: np.ndarray, size: float) -> tuple[float, ...] | None:
    """The top, bottom and gutter of the highest part of the page that is set in columns."""
    bands = split_into_bands(blobs, bodies)
    for first in range(len(bands)):
        last = first
        while last < len(bands) and gutters(blobs, np.concatenate(bands[first : last + 1]), size):
            last += 1
        if last > first:
            part = np.concatenate(bands[first:last])
            gutter = column_gutter(blobs, part, size)
            if gutter is not None:
                above = blobs.bottom[bands[first - 1]].max() if first else -np.inf
                below = blobs.top[bands[last]].min() if last < len(bands) else np.inf
                top, bottom = blobs.top[part].min(), blobs.bottom[part].max()
                return (above + top) / 2, (bottom + below) / 2, gutter
    return None


def split_into_blocks(blobs: Blobs, chosen: np.ndarray, size: float) -> list[np.ndarray]:
    """What stands above the columns, the right column, the rest of them, and what stands below."""
    height, width = blobs.height[chosen], blobs.width[chosen]
    bodies = chosen[(height >= BODY * size) | (height >= 0.3 * size) & (width >= 0.8 * size)]
    columns = first_columns(blobs, bodies, size) if len(bodies) else None
    if columns is None:
        return [chosen] if len(chosen) else []
    top, bottom, gutter = columns
    middle = (blobs.top[chosen] + blobs.bottom[chosen]) / 2
    between, on_right = (middle >= top) & (middle <= bottom), blobs.left[chosen] > gutter
    parts = (middle < top, between & on_right, between & ~on_right, middle > bottom)
    return [block for part in parts for block in split_into_blocks(blobs, chosen[part], size)]
