"""The picture that the network sees of a line on a page. Training and reading both make it here.

It stays grey, with the ruling and the neighbours' tails in it: thresholding and erasing rules
would lose dots and faint strokes.
"""

import numpy as np
from PIL import Image
from scipy import ndimage

from recognizer.lines.cursive.strip import HEIGHT
from recognizer.lines.printed.strip import STEP

TYPE_SIZE = 34  # rows of the strip
# The finder's type size gets fewer rows, as it leaves out far dots and bars.
FOUND_SIZE = 30
COLUMNS_PER_CHAR = 13  # the room that the network is used to, spaces included
WIDENINGS = (0.7, 1.7)  # the least and the most
PAPER_RANK = 0.8  # of a column's pixels are no lighter than its paper
PAPER_REACH = 15  # columns; paper that seems dark for fewer than this is an upright stroke
FAINTEST_INK = 0.1  # of the paper's light; anything fainter is not made to look like ink


def make_line_strip(grey: np.ndarray, *, widen: float = 1) -> np.ndarray:
    """Scale a line, cut two type sizes high, to the network's 48 rows. `widen` stretches it."""
    height, width = grey.shape
    scale = FOUND_SIZE / (height / 2)
    columns = STEP * max(round(width * scale * widen / STEP), 2)
    reach = HEIGHT / scale / 2
    box = 0, height / 2 - reach, width, height / 2 + reach
    small = Image.fromarray(grey).resize((columns, HEIGHT), Image.Resampling.BICUBIC, box)
    return even_out(np.asarray(small))


def widening_for(columns_per_char: float) -> float:
    """The stretch that takes characters with this much room most of the way to their usual."""
    return float(np.clip((COLUMNS_PER_CHAR / max(columns_per_char, 1)) ** 0.8, *WIDENINGS))


def even_out(grey: np.ndarray) -> np.ndarray:
    """Normalise the light: paper becomes 0, the strongest ink 255, and column 0 the right end."""
    rank = int(PAPER_RANK * len(grey))
    paper = np.sort(grey, axis=0, kind="stable")[rank].astype(np.float32)
    paper = ndimage.uniform_filter1d(ndimage.maximum_filter1d(paper, PAPER_REACH), PAPER_REACH)
    darkness = ((paper - grey) / np.maximum(paper, 1)).clip(0)
    strongest = np.sort(darkness.max(axis=0))[int(0.93 * grey.shape[1])]
    ink = darkness * (255 / max(strongest, FAINTEST_INK))
    return ink.clip(0, 255).astype(np.uint8)[:, ::-1]
