"""Stage 1: blur, stretch the contrast, crop, and turn every pixel black or white.

The refined stages also keep faint dots, undo the blur of a small letter, keep ink apart that is
apart on the paper, and fill pinholes. Models of formats 1 and 2 learnt without all that.
"""

from dataclasses import dataclass
from functools import partial

import numpy as np
from PIL import Image
from scipy import ndimage
from skimage.filters import threshold_otsu
from skimage.measure import label

from recognizer.imaging.areas import Box
from recognizer.imaging.ink import BLUR, blurred, look_closely, measure_pen, shrink
from recognizer.imaging.morphology import dilation
from recognizer.letter.locate import Located, locate_letter

FRAME = 64  # every later stage works on a square of this many pixels
LETTER_SIZE = 58  # the letter's longer side within it
SEARCH_SIZE = 192  # the letter is looked for in a copy no larger than this
THINNEST_PEN = 2.0  # pixels of the frame; thinner strokes would break up
SMALLEST_LETTER = 6  # pixels of the input
REFINED_PEN = 2.4  # the refined stages' thinnest pen; thinning eats a slanted stroke of two pixels
SHARPENING = 1.6  # how strong an unsharp mask about undoes BLUR
GAP_SEARCH_SIZE = 640  # gaps are looked for in a copy of the letter no larger than this
GAP_SHADE = 0.3  # of the darkest ink; a gap is lighter
PINHOLE = 0.25  # square pen widths


@dataclass(frozen=True)
class Prepared:
    grey: np.ndarray  # (FRAME, FRAME) bytes: the cropped letter, dark on white, in even light
    threshold: int  # Otsu's choice: this level and darker is ink
    binary: np.ndarray  # (FRAME, FRAME), True is ink
    pen_width: float  # pixels of the frame
    box: Box  # where the letter is in the input
    light_ink: bool  # the input was light on dark
    refined: bool


def prepare(grey: np.ndarray, *, refined: bool = True) -> Prepared | None:
    """Bring any grey picture of a letter to one size and contrast. None if there is no ink."""
    found = look_closely(grey, partial(locate_letter, with_faint=refined), SEARCH_SIZE)
    if found is None:
        return None
    located, box = found
    if max(box[2] - box[0], box[3] - box[1]) < SMALLEST_LETTER:
        return None
    framed = _fit_to_frame(located, refined)
    threshold = otsu_threshold(framed)
    if refined:
        left, top, right, bottom = box
        crop = grey[top:bottom, left:right]
        framed = keep_apart(framed, threshold, 255 - crop if located.light_ink else crop)
    binary = framed <= threshold
    pen_width = measure_pen(binary)
    if refined:
        binary = fill_pinholes(binary, pen_width)
    return Prepared(framed, threshold, binary, pen_width, box, located.light_ink, refined)


def keep_apart(framed: np.ndarray, threshold: int, crop: np.ndarray) -> np.ndarray:
    """Reopen the gaps that blurring and shrinking closed. `crop` is the letter in the input.

    Each pixel of the frame goes to the nearest piece of the input's ink. Where two pieces then
    touch, the larger gives way by a pixel.
    """
    crop = shrink(crop, GAP_SEARCH_SIZE)[0]
    paper, darkest = int(crop.max()), int(crop.min())
    is_ink = crop < paper - GAP_SHADE * (paper - darkest)
    pieces, count = ndimage.label(is_ink, np.ones((3, 3)))
    binary = framed <= threshold
    if count < 2:
        return framed
    rows, columns = np.nonzero(is_ink)
    owners = pieces[rows, columns]
    areas, scale = np.bincount(owners), LETTER_SIZE / max(crop.shape)
    ranks = 1 + np.argsort(np.argsort(-areas))  # the largest piece has rank 1
    seeds = np.zeros((FRAME, FRAME), np.int32)
    ys, xs = (
        (FRAME / 2 + (places + 0.5 - side / 2) * scale).astype(int)
        for places, side in zip((rows, columns), crop.shape, strict=True)
    )
    seeds[ys, xs] = (ranks * (areas * scale**2 >= 2))[owners]  # dust owns nothing
    nearest = ndimage.distance_transform_edt(
        seeds == 0, return_distances=False, return_indices=True
    )
    owner = seeds[tuple(nearest)] * binary
    return np.where(binary & (dilation(owner, 3) > owner), np.uint8(255), framed)


def fill_pinholes(binary: np.ndarray, pen_width: float) -> np.ndarray:
    """Fill the holes that no one would call a loop: tiny ones, and slits one pixel wide."""
    patches = label(np.pad(~binary, 1, constant_values=True), connectivity=1)[1:-1, 1:-1]
    if patches.max() < 2:
        return binary
    paper = ~binary
    squares = paper[1:, 1:] & paper[1:, :-1] & paper[:-1, 1:] & paper[:-1, :-1]  # of 2 x 2 pixels
    is_open = np.zeros(patches.max() + 1, bool)
    is_open[patches[1:, 1:][squares]] = True
    is_open &= np.bincount(patches.ravel()) >= PINHOLE * pen_width**2
    return ~is_open[patches]


def otsu_threshold(grey: np.ndarray) -> int:
    """The level that best splits the histogram into a dark and a light class (Otsu, 1979)."""
    return int(threshold_otsu(grey))


def _fit_to_frame(located: Located, refined: bool) -> np.ndarray:
    """Scale the letter into the middle of the frame, keeping its proportions."""
    left, top, right, bottom = located.box
    scale = LETTER_SIZE / max(right - left, bottom - top)
    ink = located.ink
    if refined and scale > 1:
        ink = np.clip(ink + SHARPENING * (ink - blurred(ink, BLUR)), 0, None)
    missing_width = round((REFINED_PEN if refined else THINNEST_PEN) / scale - located.pen_width)
    if missing_width > 0:
        ink = ndimage.maximum_filter(ink, missing_width + 1)
    reach = FRAME / scale / 2
    x, y = (left + right) / 2 - reach, (top + bottom) / 2 - reach
    whole_x, whole_y, side = int(np.floor(x)), int(np.floor(y)), int(2 * reach) + 2
    square = Image.fromarray(ink).crop((whole_x, whole_y, whole_x + side, whole_y + side))
    x, y = x - whole_x, y - whole_y
    exact = (x, y, x + 2 * reach, y + 2 * reach)
    ink = np.asarray(square.resize((FRAME, FRAME), Image.Resampling.BICUBIC, exact))
    return (255.5 - 255 * np.clip(ink / ink.max(), 0, 1)).astype(np.uint8)
