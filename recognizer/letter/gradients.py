"""Histograms of oriented gradients: which way the ink's edges face, place by place.

This is the feature that helps most.
"""

from dataclasses import dataclass

import numpy as np
from scipy import ndimage

from recognizer.imaging.morphology import dilation
from recognizer.letter.marks import Parts
from recognizer.letter.prepare import FRAME, Prepared

WHOLE_CELLS, BODY_CELLS, MARK_CELLS = 7, 6, 4
SPAN = 3.8  # standard deviations of the ink that the cells cover
SMALLEST_SPAN = 14  # pixels; a lone dot must not look like a large ring
PIXELS = np.arange(FRAME, dtype=np.float32)


@dataclass(frozen=True)
class Gradients:
    """Each is (8 directions, rows, columns). Directions go clockwise from east."""

    whole: np.ndarray
    body: np.ndarray
    marks: np.ndarray


def measure_gradients(prepared: Prepared, parts: Parts) -> Gradients:
    # Grey rather than black and white, so that a faint dot or a narrow gap still counts.
    darkness = (255 - prepared.grey.astype(np.float32)) / (255 - prepared.threshold)
    edges = split_by_direction(np.clip((darkness - 0.4) / 1.3, 0, 1))
    near_body = dilation(parts.body, 5) & ~parts.mark_ink
    marks = np.zeros((8, MARK_CELLS, MARK_CELLS), np.float32)
    if parts.marks:
        near_marks = dilation(parts.mark_ink, 5) & ~parts.body
        marks = pool(edges * near_marks, MARK_CELLS)
    return Gradients(pool(edges, WHOLE_CELLS), pool(edges * near_body, BODY_CELLS), marks)


def split_by_direction(ink: np.ndarray) -> np.ndarray:
    """(8, height, width): each pixel's slope, shared between the two nearest compass points."""
    # Sobel's filter: the difference along one axis, smoothed along the other.
    south, east = ndimage.sobel(ink, 0), ndimage.sobel(ink, 1)
    west, north = -east, -south
    across, down = abs(east), abs(south)
    planes = np.stack(
        [
            east - down,
            np.minimum(east, south),
            south - across,
            np.minimum(south, west),
            west - down,
            np.minimum(west, north),
            north - across,
            np.minimum(north, east),
        ]
    )
    planes[1::2] *= 2**0.5
    return np.maximum(planes, 0, out=planes)


def pool(edges: np.ndarray, cells: int) -> np.ndarray:
    """Sum each direction over a grid of overlapping cells that is laid where the ink is."""
    strength = edges.sum(axis=0) + 1e-6
    middle_y, height = _extent(strength.sum(axis=1))
    middle_x, width = _extent(strength.sum(axis=0))
    # A narrow shape is stretched only half way to a square, so that ا stays narrow.
    longer = max(height, width)
    rows = _cell_weights(middle_y, (height * longer) ** 0.5, cells)
    columns = _cell_weights(middle_x, (width * longer) ** 0.5, cells)
    sums = rows @ edges @ columns.T
    return np.sqrt(sums / (sums.sum() + 1e-6)) * (1.2 * cells)


def _extent(profile: np.ndarray) -> tuple[float, float]:
    """The ink's centre of mass along one axis, and SPAN standard deviations about it."""
    weights = profile / profile.sum()
    middle = float(weights @ PIXELS)
    return middle, max(SPAN * float(weights @ (PIXELS - middle) ** 2) ** 0.5, SMALLEST_SPAN)


def _cell_weights(middle: float, span: float, cells: int) -> np.ndarray:
    """(cells, FRAME): a Gaussian weight about each cell."""
    step = span / cells
    centres = middle + step * (np.arange(cells, dtype=np.float32) - (cells - 1) / 2)
    distances = np.minimum(abs(PIXELS - centres[:, None]) / (0.45 * step), 6)
    return np.exp(-0.5 * distances**2)
