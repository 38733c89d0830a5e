"""Connected pieces of ink, measured all at once: a noisy page can have a million."""

from dataclasses import dataclass

import numpy as np
from scipy import ndimage

SMALLEST_PRINT = 4  # pixels; below this no letter can be told from a dot


@dataclass(frozen=True)
class Ink:
    """Every ink pixel of the page, and the number of the blob that it belongs to."""

    rows: np.ndarray
    columns: np.ndarray
    blob: np.ndarray
    area: np.ndarray  # of each blob


@dataclass(frozen=True)
class Blobs:
    """The ink seen with the page turned level: pixel positions, then one box for each blob."""

    ink: Ink
    x: np.ndarray
    y: np.ndarray
    left: np.ndarray
    top: np.ndarray
    right: np.ndarray
    bottom: np.ndarray

    @property
    def width(self) -> np.ndarray:
        return self.right - self.left

    @property
    def height(self) -> np.ndarray:
        return self.bottom - self.top

    @property
    def fill(self) -> np.ndarray:
        """The share of each box that is ink."""
        return self.ink.area / (self.width * self.height)

    @property
    def is_dot(self) -> np.ndarray:
        """Solid and about as wide as it is high, whatever its size."""
        width, height = self.width, self.height
        return (self.fill > 0.5) & (width < 1.7 * height) & (height < 1.7 * width)


def find_ink(mask: np.ndarray) -> Ink:
    labels, count = ndimage.label(mask, np.ones((3, 3)))
    places = np.flatnonzero(mask)
    blob = labels.ravel()[places] - 1
    rows, columns = np.divmod(places.astype(np.int32), mask.shape[1])
    return Ink(rows, columns, blob, np.bincount(blob, minlength=count))


def turn(x: np.ndarray, y: np.ndarray, degrees: float) -> tuple[np.ndarray, np.ndarray]:
    """Where points land when the page is turned anticlockwise about its top left corner."""
    cos, sin = np.float32(np.cos(np.radians(degrees))), np.float32(np.sin(np.radians(degrees)))
    return x * cos + y * sin, y * cos - x * sin


def measure_blobs(ink: Ink, degrees: float) -> Blobs:
    x, y = turn(ink.columns.astype(np.float32) + 0.5, ink.rows.astype(np.float32) + 0.5, degrees)

    def lowest(values: np.ndarray) -> np.ndarray:
        found = np.full(len(ink.area), np.inf, np.float32)
        np.minimum.at(found, ink.blob, values)
        return found - 0.5

    return Blobs(ink, x, y, lowest(x), lowest(y), -lowest(-x), -lowest(-y))


def weighted_median(values: np.ndarray, weights: np.ndarray) -> float:
    order = np.argsort(values)
    running = np.cumsum(weights[order])
    return float(values[order][np.searchsorted(running, running[-1] / 2)])


def print_size(blobs: Blobs, chosen: np.ndarray) -> float:
    """The usual height of a sub-word among the chosen blobs (indices): layout's unit of length."""
    height, area = blobs.height[chosen], blobs.ink.area[chosen].astype(float)
    fill = blobs.fill[chosen]  # a frame is nearly empty, and a bar nearly full
    strokes = (height >= SMALLEST_PRINT) & (fill > 0.06) & (fill < 0.72) & ~blobs.is_dot[chosen]
    if strokes.sum() > min(len(strokes) / 30, 2):
        height, area = height[strokes], area[strokes]
    if len(area) >= 8:  # a frame or a picture must not outvote the words
        area = np.minimum(area, np.sort(area)[-min(len(area) // 4, 30)])
    return weighted_median(height, area) if len(area) else 0.0
