"""Ink that is not text: borders, frames, rules, pictures and specks. Lengths are print sizes."""

import numpy as np
from scipy import ndimage

from recognizer.page.layout.blobs import Blobs

TALLEST_LETTER = 8  # in a large heading
TALLEST_BLOT = 3.5  # anything taller must be made of pen strokes to be a letter
SHORTEST_RULE = 2.5
SPECK = 0.004  # of a square print size; a dot is about 0.03
MOST_LARGE_BLOBS = 40


def is_rule(blobs: Blobs, size: float) -> np.ndarray:
    width, height = blobs.width, blobs.height
    flat = (width > SHORTEST_RULE * size) & (height < 0.3 * size + 0.015 * width)
    upright = (height > TALLEST_BLOT * size) & (width < 0.06 * height)
    return flat | upright


def is_too_large(blobs: Blobs, size: float) -> np.ndarray:
    hairline = blobs.ink.area < 0.12 * blobs.height * (blobs.width + blobs.height) / 3
    not_strokes = (blobs.fill > 0.6) & (blobs.width > 0.4 * blobs.height) | hairline
    tall = blobs.height > TALLEST_BLOT * size
    return (blobs.height > TALLEST_LETTER * size) | (tall & not_strokes)


def largest(blobs: Blobs, among: np.ndarray) -> np.ndarray:
    indices = np.flatnonzero(among)
    return indices[np.argsort(-blobs.ink.area[indices])[:MOST_LARGE_BLOBS]]


def lies_in_picture(blobs: Blobs, size: float) -> np.ndarray:
    """A large blob with ink in its middle is a picture; a frame or a border is hollow."""
    inside = np.zeros(len(blobs.left), bool)
    for index in largest(blobs, is_too_large(blobs, size)):
        left, right = blobs.left[index], blobs.right[index]
        top, bottom = blobs.top[index], blobs.bottom[index]
        own = blobs.ink.blob == index
        central = (np.abs(blobs.x[own] - (left + right) / 2) < (right - left) / 4) & (
            np.abs(blobs.y[own] - (top + bottom) / 2) < (bottom - top) / 4
        )
        if central.sum() > 0.25 * (right - left) * (bottom - top) / 4:
            across = (blobs.left >= left) & (blobs.right <= right)
            inside |= across & (blobs.top >= top) & (blobs.bottom <= bottom)
    return inside


def find_text_blobs(blobs: Blobs, size: float) -> np.ndarray:
    """The indices of the blobs that may be letters or their marks."""
    speck = blobs.ink.area < SPECK * size**2
    clutter = is_rule(blobs, size) | is_too_large(blobs, size) | lies_in_picture(blobs, size)
    return np.flatnonzero(~(speck | clutter))


def ruled_pixels(blobs: Blobs, size: float) -> np.ndarray:
    """The straight lines of tables, frames and long underlines: erasing them frees the letters."""
    sparse = (blobs.fill < 0.3) & (blobs.height > TALLEST_BLOT * size) & (blobs.width > 5 * size)
    ruled = np.zeros(len(blobs.x), bool)
    for index in largest(blobs, sparse | (blobs.width > 14 * size) & ~is_rule(blobs, size)):
        own = np.flatnonzero(blobs.ink.blob == index)
        across = (blobs.y[own] - blobs.top[index], blobs.width[index])
        down = (blobs.x[own] - blobs.left[index], blobs.height[index])
        for offsets, length in (across, down) if sparse[index] else (across,):
            places = offsets.astype(np.intp)
            full = ndimage.binary_dilation(np.bincount(places) > 0.7 * length)
            ruled[own[full[places]]] = True
    return ruled


def is_bullet(blobs: Blobs, index: int, size: float) -> bool:
    """Solid, round or square, and larger than any dot or zero."""
    width, height = blobs.right[index] - blobs.left[index], blobs.bottom[index] - blobs.top[index]
    solid = blobs.ink.area[index] > 0.68 * width * height
    return bool(solid and height > max(0.42 * size, 5) and 0.8 < width / height < 1.25)
