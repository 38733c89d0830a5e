"""From any paper, screen or photo to dark ink on even white."""

import numpy as np
from PIL import Image
from scipy import ndimage

from recognizer.imaging.otsu import separation_by_level

FAINTEST_INK = 28  # grey levels below the paper; anything fainter is a stain
BANNER = 0.7  # of the paper's light
SMALLEST_BANNER = 20  # pixels high
FEWEST_PIECES = 4  # of lettering; a big bold letter is a dark box with a hole or two
SURELY_INK = 100  # pale print beside black print must still count


def reduced(grey: np.ndarray, factor: int) -> np.ndarray:
    return np.asarray(Image.fromarray(grey).reduce(factor)) if factor > 1 else grey


def is_light_on_dark(grey: np.ndarray) -> bool:
    """Ink is the minority: a few pixels far from their surroundings, all on one side of them."""
    step = max(1, int(np.sqrt(grey.size) / 400))
    small = grey[::step, ::step].astype(np.float32)
    difference = small - ndimage.uniform_filter(small, max(15, min(small.shape) // 12))
    return bool((difference * difference * difference).sum() > 0)


def invert_banners(grey: np.ndarray) -> np.ndarray:
    """Turn boxes of light text on flat dark colour into ordinary print."""
    step = max(1, int(np.sqrt(grey.size) / 400))
    small = grey[::step, ::step]
    paper = int(np.percentile(small[::4, ::4], 80))
    labels, _ = ndimage.label(small < BANNER * paper)
    areas = np.bincount(labels.ravel())
    for number in np.flatnonzero(areas[1:] * step**2 > SMALLEST_BANNER**2 * 2) + 1:
        if areas[number] < small.size / 1000:
            continue
        own = labels == number
        rows, columns = np.flatnonzero(own.any(axis=1)), np.flatnonzero(own.any(axis=0))
        if areas[number] < 0.65 * len(rows) * len(columns) or len(rows) * step < SMALLEST_BANNER:
            continue
        darker, level, lighter = np.percentile(small[own], (1, 50, 75))
        box = np.s_[
            max(rows[0] - 1, 0) * step : (rows[-1] + 1) * step + 1,
            max(columns[0] - 1, 0) * step : (columns[-1] + 1) * step + 1,
        ]
        lettering = ndimage.binary_fill_holes(own) & ~own
        if (
            lighter - darker < 16
            and ndimage.label(lettering)[1] >= FEWEST_PIECES
            and is_light_on_dark(small[np.ix_(rows, columns)])
        ):
            whole = Image.fromarray(ndimage.binary_erosion(own | lettering)).resize(
                grey.shape[::-1]
            )
            lightness = (grey[box] - level).clip(0) * np.asarray(whole)[box] / (255 - level)
            grey = grey.copy()
            grey[box] = paper * (1 - lightness)
    return grey


def estimate_paper(grey: np.ndarray) -> np.ndarray:
    """A small picture of the page without its ink: strokes are closed over, shadows stay."""
    window = max(np.sqrt(grey.size) / 14, min(min(grey.shape) / 3, 48), 9)
    factor = int(np.clip(window / 16, 1, 8))
    return ndimage.grey_closing(reduced(grey, factor), size=int(window / factor) | 1)


def dark_on_light(grey: np.ndarray) -> np.ndarray:
    return invert_banners(255 - grey if is_light_on_dark(grey) else grey)


def even_out_light(grey: np.ndarray) -> np.ndarray:
    """The darkness of each pixel against the paper around it, from 0 to 255."""
    paper = estimate_paper(grey)
    if paper.min() >= 250:  # a clean scan
        return 255 - grey
    full = np.asarray(Image.fromarray(paper).resize(grey.shape[::-1], Image.Resampling.BILINEAR))
    # Ink in a shadow is boosted, but only so far: the grain of a dark desk must stay faint.
    gain = 255 / np.maximum(np.arange(256, dtype=np.float32), max(paper.max() * 0.5, 1))
    darkness = gain[full]
    darkness *= full - np.minimum(grey, full)
    return np.minimum(darkness, 255, out=darkness).astype(np.uint8)


def otsu_level(counts: np.ndarray) -> int:
    """The level that best splits a histogram in two; the middle one if several do."""
    separation = separation_by_level(counts)
    return int(np.flatnonzero(separation >= separation.max() * 0.999).mean())


def separate_ink(darkness: np.ndarray, sheet: np.ndarray | None) -> tuple[np.ndarray, np.ndarray]:
    """Which pixels are ink, and the darkness with the paper's grain wiped off."""
    image = Image.fromarray(darkness)
    within = None if sheet is None else Image.fromarray(sheet).resize(image.size)
    counts = np.array(image.histogram(within))
    if within:
        darkness = darkness * np.asarray(within)
    usual, rough = np.searchsorted(np.cumsum(counts), np.array([0.4, 0.65]) * counts.sum())
    grain = min(rough + (rough - usual), FAINTEST_INK * 2)
    level = max(min(otsu_level(counts), SURELY_INK + grain), FAINTEST_INK + grain)
    wiped = image.point([max(value - grain, 0) for value in range(256)]) if grain else image
    return darkness > level, np.asarray(wiped)
