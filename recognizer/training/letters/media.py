"""How letters reach the reader: on a screen, through a scanner, or before a camera."""

import numpy as np
from PIL import Image

from recognizer.training.synthesis.pen import DRAWING_SCALE
from recognizer.training.synthesis.wear import Medium, wear_writing

# For each medium: the range of pen widths, and of pixels, for a letter 100 across.
PEN_WIDTHS = {
    "screen": (2, 9),
    "scan": (4, 13),
    "ballpoint": (2, 6.5),
    "photo": (4, 10),
    "pencil": (3, 8),
}
PIXELS = {
    "screen": (55, 80),
    "scan": (24, 55),
    "ballpoint": (55, 90),
    "photo": (24, 50),
    "pencil": (17, 34),
}
RULED_SHARE = {"scan": 0.03, "photo": 0.25, "pencil": 0.08}  # cut from a grid, and not cleanly


def choose_pen(medium: Medium, rng: np.random.Generator) -> float:
    return float(np.exp(rng.uniform(*np.log(PEN_WIDTHS[medium]))))


def capture(ink: Image.Image, medium: Medium, rng: np.random.Generator) -> np.ndarray:
    """The picture that the medium makes of the ink: grey bytes, dark on light."""
    scale = rng.uniform(*PIXELS[medium]) / 100 / DRAWING_SCALE
    size = max(round(ink.width * scale), 4), max(round(ink.height * scale), 4)
    cover = np.pad(np.asarray(ink.resize(size, Image.Resampling.BOX), np.float32) / 255, 3)
    if rng.random() < RULED_SHARE.get(medium, 0):
        cover = _leave_rules(cover, rng)
    return wear_writing(cover, medium, rng)


def _leave_rules(cover: np.ndarray, rng: np.random.Generator) -> np.ndarray:
    """Put the letter in a cell, along whose sides pieces of the rules are left."""
    margins = rng.uniform(0, 0.45, (2, 2)) * max(cover.shape)
    cell = np.pad(cover, margins.astype(int))
    for turns in rng.permutation(4)[: rng.integers(1, 4)]:
        side = np.rot90(cell, turns)  # a view, with this side at the top
        start, end = np.sort(rng.uniform(-0.6, 1.6, 2).clip(0, 1) * side.shape[1]).astype(int)
        columns = np.arange(start, end)
        first_row, last_row = rng.uniform(0, 2.9, 2)
        rows = np.linspace(first_row, last_row, side.shape[1]).astype(int)[columns]
        side[rows, columns] = rng.uniform(0.3, 1) * cover.max()
    return cell
