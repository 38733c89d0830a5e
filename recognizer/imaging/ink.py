"""Telling ink from paper, in any light and in either polarity."""

from collections.abc import Callable
from typing import Protocol, TypeVar

import numpy as np
from PIL import Image
from scipy import ndimage
from skimage.measure import label

from recognizer.imaging.areas import Box
from recognizer.imaging.ruling import subtract_ruling

BLUR = 0.5  # pixels
GRAINY_BLUR = 1.0  # pixels; for pictures whose noise comes near their ink
WIDEST_STROKE = 0.45  # of the picture's longer side; anything wider is a shadow
FAINTEST_INK = 0.05  # of the paper's brightness
INK_OVER_NOISE = 6.5  # standard deviations
INK_SHARE = 0.36  # of the strongest ink; what is fainter is paper
SPECK_AREA = 0.14  # square pen widths; a dot has about 0.8
ENOUGH_PIXELS = 56  # writing that is smaller than this in a shrunken copy is looked at again


class HasBox(Protocol):
    @property
    def box(self) -> Box: ...


Writing = TypeVar("Writing", bound=HasBox)


def shrink(grey: np.ndarray, longest_side: int) -> tuple[np.ndarray, int]:
    """Average whole blocks of pixels until the picture is small enough; also the block's side."""
    factor = -(-max(grey.shape) // longest_side)
    return (grey if factor == 1 else np.asarray(Image.fromarray(grey).reduce(factor))), factor


def look_closely(
    grey: np.ndarray,
    locate: Callable[[np.ndarray], Writing | None],
    search_size: int,
    *,
    is_line: bool = False,
) -> tuple[Writing, Box] | None:
    """What `locate` finds in a small copy of the picture, and its box in the picture itself.

    If the writing came out tiny in the copy, the search is repeated in a crop around it. The size
    of a letter is its longer side, and that of a line is its height.
    """
    small, factor = shrink(grey, search_size)
    found = locate(small)
    if found is None:
        return None
    height, width = grey.shape
    left, top, right, bottom = (factor * side for side in found.box)
    length = max(right - left, bottom - top)
    size = bottom - top if is_line else length
    if factor > 1 and size < ENOUGH_PIXELS * factor and length + 3 * size < max(height, width):
        x, y = max(left - size, 0), max(top - size, 0)
        crop = grey[y : bottom + size, x : right + size]
        if closer := look_closely(crop, locate, search_size, is_line=is_line):
            found, (left, top, right, bottom) = closer
            left, top, right, bottom = left + x, top + y, right + x, bottom + y
    return found, (left, top, min(right, width), min(bottom, height))


def blurred(grey: np.ndarray, spread: float) -> np.ndarray:
    """A Gaussian blur with this standard deviation, in pixels."""
    return ndimage.gaussian_filter(grey, spread, output=np.float32, truncate=2.5)


def without_strokes(grey: np.ndarray, width: float) -> np.ndarray:
    """The bare paper: every dark stroke up to this many pixels wide is filled in (a closing)."""
    return ndimage.grey_closing(grey, 2 * max(int(width / 2), 1) + 1)


def has_light_ink(grey: np.ndarray) -> bool:
    """Is this chalk on a board? Near a stroke, most pixels are background, whatever its shade."""
    small = shrink(grey, 48)[0]
    reach = max(small.shape) // 6 + 1
    rows, columns = (np.arange(-reach, side + reach) for side in small.shape)
    small = small.take(rows, 0, mode="clip").take(columns, 1, mode="clip").astype(np.int32)
    lightest = ndimage.maximum_filter(small, 2 * reach + 1)
    darkest = ndimage.minimum_filter(small, 2 * reach + 1)
    votes = (2 * small - lightest - darkest) * (lightest - darkest)
    return bool(votes.sum(dtype=np.int64) < 0)


def measure_ink(grey: np.ndarray) -> np.ndarray | None:
    """How much darker than the paper around it each pixel is, from 0 to 1. None if blank."""
    ink = None
    for blur in (BLUR, GRAINY_BLUR):
        smooth = blurred(grey, blur)
        paper = estimate_paper(smooth)
        # Both ways, because dividing by the paper's brightness magnifies the grain in a shadow.
        _, grain, depth = _measure_contrast(paper - smooth)
        darkness = subtract_ruling((paper - smooth) / np.maximum(paper, 32))
        floor, noise, strongest = _measure_contrast(darkness)
        if depth > INK_OVER_NOISE * grain and strongest > max(FAINTEST_INK, INK_OVER_NOISE * noise):
            ink = np.maximum(darkness - floor, 0) / strongest
            if INK_SHARE * strongest > INK_OVER_NOISE * noise:
                break
    return ink


def _measure_contrast(darkness: np.ndarray) -> tuple[float, float, float]:
    """The paper's level, its grain (a standard deviation), and how far the ink rises above it."""
    levels = np.sort(darkness.ravel()[:: 1 + darkness.size // 1500])
    # The lightest third is paper even in a tight crop.
    low, floor = levels[[levels.size // 20, levels.size // 3]].tolist()
    return floor, (floor - low) / 1.2, float(darkness.max()) - floor


def estimate_paper(grey: np.ndarray) -> np.ndarray:
    """The picture with its strokes filled in: how bright the bare paper would be everywhere."""
    reach = int(WIDEST_STROKE * max(grey.shape) / 2) + 1
    paper = without_strokes(grey, 2 * reach)
    is_paper = grey >= (1 - FAINTEST_INK) * paper
    is_paper[1:-1, 1:-1] = True
    if is_paper.all():
        return paper
    # Something dark reaches the rim. If it fades in gently it is a shadow, which goes on outside.
    extended = np.pad(grey, reach, mode="edge")
    shaded = without_strokes(extended, 2 * reach)[reach:-reach, reach:-reach]
    steepest = max(abs(np.diff(paper - shaded, axis=axis)).max(initial=0) for axis in (0, 1))
    return shaded if steepest < FAINTEST_INK * paper.max() else paper


def find_pieces(ink: np.ndarray) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """The connected pieces of ink: each pixel's piece from 1, then their boxes and their areas."""
    pieces = label(ink, connectivity=2)  # pixels that touch at a corner belong together
    boxes = [(x.start, y.start, x.stop, y.stop) for y, x in ndimage.find_objects(pieces)]
    return pieces, np.array(boxes, int).reshape(-1, 4), np.bincount(pieces[ink])[1:]


def measure_pen(stroke: np.ndarray) -> float:
    """A stroke's width in pixels: its area over half its outline."""
    steps = np.count_nonzero(stroke[1:] != stroke[:-1]) + np.count_nonzero(
        stroke[:, 1:] != stroke[:, :-1]
    )
    outline = steps * np.pi / 4  # counting steps overstates a slanted outline
    return float(np.clip(2 * np.count_nonzero(stroke) / max(outline, 1), 1, min(stroke.shape)))
