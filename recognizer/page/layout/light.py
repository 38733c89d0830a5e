"""From any paper, screen or photo to dark ink on even white."""

import numpy as np
from PIL import Image
from scipy import ndimage

FAINTEST_INK = 28  # grey levels below the paper; anything fainter is a stain
SURELY_INK = 100  # pale print beside black print must still count


def reduced(grey: np.ndarray, factor: int) -> np.ndarray:
    return np.asarray(Image.fromarray(grey).reduce(factor)) if factor > 1 else grey


def is_light_on_dark(grey: np.ndarray) -> bool:
    """Ink is the minority: a few pixels far from their surroundings, all on one side of them."""
    step = max(1, int(np.sqrt(grey.size) / 400))
    small = grey[::step, ::step].astype(np.float32)
    difference = small - ndimage.uniform_filter(small, max(15, min(small.shape) // 12))
    return bool((difference * difference * difference).sum() > 0)


def estimate_paper(grey: np.ndarray) -> np.ndarray:
    """A small picture of the page without its ink: strokes are closed over, shadows stay."""
    window = max(np.sqrt(grey.size) / 14, min(min(grey.shape) / 3, 48), 9)
    factor = int(np.clip(window / 16, 1, 8))
    return ndimage.grey_closing(reduced(grey, factor), size=int(window / factor) | 1)


def even_out_light(grey: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """The darkness of each pixel against the paper around it (0 to 255), and that paper, small."""
    if is_light_on_dark(grey):
        grey = 255 - grey
    paper = estimate_paper(grey)
    if paper.min() >= 250:  # a clean scan
        return 255 - grey, paper
    full = np.asarray(Image.fromarray(paper).resize(grey.shape[::-1], Image.Resampling.BILINEAR))
    # Ink in a shadow is boosted, but only so far: the grain of a dark desk must stay faint.
    gain = 255 / np.maximum(np.arange(256, dtype=np.float32), max(paper.max() * 0.5, 1))
    darkness = gain[full]
    darkness *= full - np.minimum(grey, full)
    return np.minimum(darkness, 255, out=darkness).astype(np.uint8), paper


def otsu_level(counts: np.ndarray) -> int:
    """The level that best splits a histogram in two; the middle one if several do."""
    levels = np.arange(len(counts))
    below, sums = np.cumsum(counts, dtype=float), np.cumsum(counts * levels, dtype=float)
    spread = (sums[-1] * below - sums * below[-1]) ** 2 / np.maximum(below * (below[-1] - below), 1)
    return int(levels[spread >= spread.max() * 0.999].mean())


def separate_ink(darkness: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Which pixels are ink, and the darkness with the paper's grain wiped off."""
    image = Image.fromarray(darkness)
    counts = np.array(image.histogram())
    usual, rough = np.searchsorted(np.cumsum(counts), np.array([0.4, 0.65]) * darkness.size)
    grain = min(rough + (rough - usual), FAINTEST_INK * 2)
    level = max(min(otsu_level(counts), SURELY_INK + grain), FAINTEST_INK + grain)
    wiped = image.point([max(value - grain, 0) for value in range(256)]) if grain else image
    return darkness > level, np.asarray(wiped)
