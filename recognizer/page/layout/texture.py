"""Halftones and noise: ink that spreads evenly, where text has paper between its lines."""

import numpy as np
from scipy import ndimage

from recognizer.page.layout.blobs import Blobs

EVEN = 0.4  # the lightest row against the darkest, over the height of two lines
CROWD = 16  # dots within a square nine dots wide; print has about half as many at most


def cells_of(
    blobs: Blobs, x: np.ndarray, y: np.ndarray, cell: tuple[float, float]
) -> tuple[np.ndarray, tuple[int, int]]:
    """For each point, its cell's number in a grid over all the ink; and that grid's shape."""
    left, top = blobs.left.min(), blobs.top.min()
    rows = int((blobs.bottom.max() - top) / cell[0]) + 1
    columns = int((blobs.right.max() - left) / cell[1]) + 1
    row, column = ((y - top) / cell[0]).astype(np.intp), ((x - left) / cell[1]).astype(np.intp)
    return row * columns + column, (rows, columns)


def is_halftone_dot(blobs: Blobs) -> np.ndarray:
    """Small blobs in a crowd of round ones."""
    dots, height = blobs.is_dot, blobs.height
    if dots.sum() < CROWD:
        return np.zeros(len(dots), bool)
    side = 3 * max(float(np.median(height[dots])), 2)
    cells, shape = cells_of(blobs, blobs.left, blobs.top, (side, side))
    count = np.bincount(cells[dots], minlength=shape[0] * shape[1]).astype(np.float32)
    crowded = ndimage.uniform_filter(count.reshape(shape), 3, mode="constant") * 9 > CROWD - 0.5
    return ndimage.maximum_filter(crowded, 5).ravel()[cells] & (dots | (height < side))


def lies_in_even_grey(blobs: Blobs, size: float, counted: np.ndarray) -> np.ndarray:
    """Blobs where the `counted` ones leave no light row for the height of two lines."""
    cell = (size / 4, 2 * size)
    cells, shape = cells_of(blobs, blobs.x, blobs.y, cell)
    ink = np.bincount(cells, counted[blobs.ink.blob], shape[0] * shape[1])
    grey = ndimage.uniform_filter(ink.reshape(shape).astype(np.float32), 3)
    lightest = ndimage.minimum_filter1d(grey, 17, axis=0, mode="constant")
    even = lightest > np.maximum(EVEN * ndimage.maximum_filter1d(grey, 17, axis=0), 0.02 * size**2)
    if not even.any():
        return np.zeros(len(counted), bool)
    texture = ndimage.maximum_filter(ndimage.minimum_filter(even, (5, 2)), (21, 3))
    middle = (blobs.left + blobs.right) / 2, (blobs.top + blobs.bottom) / 2
    return texture.ravel()[cells_of(blobs, *middle, cell)[0]]
