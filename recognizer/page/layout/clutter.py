"""Ink that is not text: borders, frames, rules, pictures and specks. Lengths are print sizes."""

import numpy as np
from scipy import ndimage

from recognizer.page.layout.blobs import SMALLEST_PRINT, Blobs, print_size
from recognizer.page.layout.texture import is_halftone_dot, lies_in_even_grey

TALLEST_LETTER = 8  # in a large heading
TALLEST_BLOT = 3.5  # anything taller must be made of pen strokes to be a letter
SHORTEST_RULE = 2.5
SPECK = 0.004  # of a square print size; a dot is about 0.03
SHORTEST_LEADER = 16  # dots; no number has so many zeros
MOST_LARGE_BLOBS = 40


def is_rule(blobs: Blobs, size: float) -> np.ndarray:
    width, height = blobs.width, blobs.height
    # A rule is no taller than it is thick, but for a slight tilt. Even a low word has teeth.
    thickness = np.minimum(blobs.ink.area / width, 0.3 * size + 0.01 * width)
    rough = min(size / 16, 1)
    flat = (width > SHORTEST_RULE * size) & (height < 1.2 * thickness + rough + 0.015 * width)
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


def lies_in_texture(blobs: Blobs, size: float) -> np.ndarray:
    frames = is_rule(blobs, size) | is_too_large(blobs, size) & (blobs.fill < 0.25)
    return is_halftone_dot(blobs) | lies_in_even_grey(blobs, size, ~frames)


def text_size(blobs: Blobs) -> float:
    """The page's print size, which the dots of a picture must not decide."""
    size = print_size(blobs, np.arange(len(blobs.left)))
    if size == 0 or len(blobs.left) < 200:
        return size
    texture = lies_in_texture(blobs, max(size, 2 * SMALLEST_PRINT))
    return print_size(blobs, np.flatnonzero(~texture)) if texture.any() else size


def find_text_blobs(blobs: Blobs, size: float) -> np.ndarray:
    """The indices of the blobs that may be letters or their marks."""
    clutter = is_rule(blobs, size) | is_too_large(blobs, size) | lies_in_picture(blobs, size)
    speck = blobs.ink.area < SPECK * size**2
    # A heading's letters are taller than the gaps between the lines below it.
    texture = lies_in_texture(blobs, size) & (blobs.height < 2 * size)
    return np.flatnonzero(~(clutter | speck | texture))


def ruled_pixels(blobs: Blobs, size: float) -> np.ndarray:
    """The straight thin lines of tables and frames: erasing them frees the letters they touch."""
    sparse = (blobs.fill < 0.3) & (blobs.height > TALLEST_BLOT * size) & (blobs.width > 8 * size)
    ruled = np.zeros(len(blobs.x), bool)
    for index in largest(blobs, sparse):
        own = np.flatnonzero(blobs.ink.blob == index)
        across = (blobs.y[own] - blobs.top[index], blobs.width[index])
        down = (blobs.x[own] - blobs.left[index], blobs.height[index])
        for offsets, length in (across, down):
            places = offsets.astype(np.intp)
            full = np.bincount(places) > 0.7 * length
            thick = ndimage.binary_opening(full, np.ones(max(round(0.35 * size), 4)))
            ruled[own[ndimage.binary_dilation(full & ~thick)[places]]] = True
    return ruled


def is_ornament(blobs: Blobs, line: np.ndarray, size: float) -> np.ndarray:
    """Among one line's blobs: those that tower over its letters, such as a logo."""
    height = blobs.height[line]
    bodies = np.sort(height[height >= size / 2])
    if len(bodies) < 8:
        return np.zeros(len(line), bool)
    return height > 2.6 * bodies[len(bodies) * 3 // 4]


def leader_dots(blobs: Blobs, line: np.ndarray, size: float) -> np.ndarray:
    """Among one line's blobs: the row of dots that leads to a page number. It looks like zeros."""
    line = line[np.argsort(blobs.left[line])]
    small = np.maximum(blobs.width[line], blobs.height[line]) < 0.45 * size
    letters_end = np.maximum.accumulate(np.where(small, -np.inf, blobs.right[line]))
    free = small & (blobs.left[line] >= letters_end)
    return line[ndimage.binary_opening(free, np.ones(SHORTEST_LEADER))]


def is_bullet(blobs: Blobs, index: int, size: float) -> bool:
    """Solid, round or square, and larger than any dot or zero."""
    width, height = blobs.right[index] - blobs.left[index], blobs.bottom[index] - blobs.top[index]
    solid = blobs.ink.area[index] > 0.68 * width * height
    if not (solid and height > max(0.42 * size, 5) and 0.8 < width / height < 1.25):
        return False
    own = blobs.ink.blob == index
    x, y = blobs.x[own] - blobs.x[own].mean(), blobs.y[own] - blobs.y[own].mean()
    core = 0.3 * height  # a bold zero or ه is as round, but has a hole here
    return bool((np.hypot(x, y) < core).sum() > 0.93 * np.pi * core**2 - 2)
