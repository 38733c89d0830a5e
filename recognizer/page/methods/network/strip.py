"""The picture that the network sees. Training and reading both make it here."""

from dataclasses import dataclass

import numpy as np
from PIL import Image

HEIGHT = 32
STEP = 4  # the network gives one set of scores for this many columns
SPREAD = 5.0  # rows of the strip to one standard deviation of the ink's height
WIDEN = 1.3  # so that a thin letter still gets a step to itself
FARTHEST_MARK = 4.4  # standard deviations from the centre
MARGIN = 8
MAX_WIDTH = 20_000


@dataclass(frozen=True)
class Strip:
    ink: np.ndarray  # uint8 (HEIGHT, width), 255 is ink; mirrored, so column 0 is the right end
    right: float  # the line image's x at column 0
    pixels_per_column: float

    def line_x(self, step: float) -> float:
        """Where a step of the network lies in the line image."""
        return self.right - step * STEP * self.pixels_per_column


def make_strip(grey: np.ndarray) -> Strip:
    """Centre a line on its ink and scale it by the ink's spread, whatever the type size."""
    darkness = 255 - grey
    strong = darkness > max(int(darkness.max()) * 0.4, 16)
    columns = np.flatnonzero(strong.any(axis=0))
    if not columns.size:
        return Strip(np.zeros((HEIGHT, 2 * MARGIN), np.uint8), grey.shape[1], 1.0)

    # Cap the fullest rows: long connectors and underlines should not shrink the spread.
    profile = strong.sum(axis=1).astype(float)
    profile = np.minimum(profile, profile.max() / 2)
    rows = np.arange(len(profile)) + 0.5
    centre = np.average(rows, weights=profile)
    spread = max(np.sqrt(np.average((rows - centre) ** 2, weights=profile)), 1.5)

    per_row = spread / SPREAD
    per_column = per_row / WIDEN
    top, bottom = round(centre - per_row * HEIGHT / 2), round(centre + per_row * HEIGHT / 2)
    # Make room for a madda or a tanwin that stands higher than that.
    near = rows[(profile > 0) & (np.abs(rows - centre) < FARTHEST_MARK * spread)]
    top, bottom = min(top, int(near[0])), max(bottom, int(near[-1]) + 1)
    left, right = int(columns[0] - MARGIN * per_column), int(columns[-1] + MARGIN * per_column) + 1
    width = min(STEP * round((right - left) / per_column / STEP), MAX_WIDTH)
    window = Image.fromarray(darkness).crop((left, top, right, bottom))
    smoothing = Image.Resampling.HAMMING if per_row > 1.3 else Image.Resampling.BICUBIC
    ink = np.asarray(window.resize((width, HEIGHT), smoothing))[:, ::-1]
    stretched = ink * np.float32(255 / max(int(ink.max()), 64))
    return Strip(stretched.astype(np.uint8), right, (right - left) / width)
