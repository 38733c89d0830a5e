"""Which way the lines run: seen from that direction, ink falls into sharp rows."""

import numpy as np
from scipy import ndimage

from recognizer.page.layout.blobs import turn

MAX_SKEW = 20  # degrees
POINTS = 12_000
SHORTEST_LINE = 7  # print sizes; a word or two shows its letters' slopes, not the page's


def sharpness(y: np.ndarray, size: float) -> float:
    """How much the ink per row rises and falls within the height of a line."""
    rows = np.bincount(((y - y.min()) * (8 / size) + 16).astype(np.intp)).astype(np.float32)
    rows = ndimage.uniform_filter1d(np.append(rows, np.zeros(16, np.float32)), 2)
    detail = rows - ndimage.uniform_filter1d(rows, 16)
    return float(detail @ detail)


def find_skew(x: np.ndarray, y: np.ndarray, size: float, around: float) -> tuple[float, float]:
    """The turn near `around` degrees that makes the lines level, and how sharp they then are."""
    rng = np.random.default_rng(0)
    picked = rng.integers(len(x), size=POINTS)
    # Scatter each point within its pixel, or the pixel grid itself would look like lines.
    x, y = (values[picked] + rng.random(POINTS, np.float32) for values in (x, y))

    def score(degrees: float) -> float:
        return sharpness(turn(x, y, degrees)[1], size)

    length = float(np.ptp(turn(x, y, around)[0])) / size
    if length < SHORTEST_LINE:
        return around, score(around)
    best = max(around + np.arange(-MAX_SKEW, MAX_SKEW + 0.1, 0.8), key=score)
    best = max(best + np.arange(-0.6, 0.61, 0.1), key=score)
    needed_gain = 1.02 if length > 3 * SHORTEST_LINE else 1.15
    if score(best) < needed_gain * score(around):
        return around, score(around)
    return round(float(best), 1), score(best)
