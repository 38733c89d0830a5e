"""How letters reach the reader: on a screen, through a scanner, or before a camera."""

from dataclasses import dataclass

import numpy as np
from PIL import Image

from recognizer.training.synthesis.pen import DRAWING_SCALE, as_ink
from recognizer.training.synthesis.wear import (
    blur,
    smooth_noise,
    through_jpeg,
    to_grey,
    with_grain,
    with_skips,
    with_specks,
)

MARGIN = 5  # pixels of paper about the letter


@dataclass(frozen=True)
class Medium:
    """Lengths are ranges, for a letter 100 across."""

    share: float  # of the samples
    pen_widths: tuple[float, float]
    pixels: tuple[int, int]
    is_grey: bool = False  # or else black and white
    ruled: float = 0  # the share that are cut from a grid, and not cleanly
    broken: float = 0  # the share in which the pen has left no ink here and there


SCREEN = Medium(0.16, (2, 9), (55, 110))
SCAN = Medium(0.31, (4, 13), (22, 55), ruled=0.03, broken=0.18)
BALLPOINT = Medium(0.19, (2, 7.5), (45, 100), broken=0.5)
PHOTO = Medium(0.11, (4, 10), (24, 50), is_grey=True, ruled=0.25)
PENCIL = Medium(0.16, (3, 10), (11, 28), is_grey=True, ruled=0.02)  # a child's small, faint hand
COARSE = Medium(0.07, (3.5, 9), (14, 30))  # the same in black and white: a chain of single pixels
MEDIA = (SCREEN, SCAN, BALLPOINT, PHOTO, PENCIL, COARSE)


@dataclass(frozen=True)
class Captured:
    """A made-up picture, with the truth about its ink."""

    grey: np.ndarray  # bytes, dark on light
    painted: Image.Image  # what was written, as INK_KINDS, at the size it was drawn
    box: tuple[int, int, int, int]  # where `painted` lies in `grey`


def choose_medium(rng: np.random.Generator) -> Medium:
    return MEDIA[np.cumsum([medium.share for medium in MEDIA[:-1]]).searchsorted(rng.random())]


def choose_pen(medium: Medium, rng: np.random.Generator) -> float:
    return float(np.exp(rng.uniform(*np.log(medium.pen_widths))))


def capture(painted: Image.Image, medium: Medium, rng: np.random.Generator) -> Captured:
    """The picture that the medium makes of what was written."""
    scale = rng.uniform(*medium.pixels) / 100 / DRAWING_SCALE
    width, height = max(round(painted.width * scale), 4), max(round(painted.height * scale), 4)
    skips_pixels = medium is COARSE and rng.random() < 0.5
    resampling = Image.Resampling.NEAREST if skips_pixels else Image.Resampling.BOX
    ink = np.asarray(as_ink(painted).resize((width, height), resampling), np.float32)
    is_ruled = rng.random() < medium.ruled
    margins = MARGIN + (is_ruled * rng.uniform(0, 0.45, (2, 2)) * max(width, height)).astype(int)
    ink = np.pad(ink / max(ink.max(), 1), margins)
    if is_ruled:
        _leave_rules(ink, rng)
    if medium.is_grey:
        grey = _in_grey(ink, medium, rng)
    else:
        grey = to_grey(ink if medium is SCREEN else _in_black(ink, medium, rng))
    top, left = margins[:, 0].tolist()
    return Captured(grey, painted, (left, top, left + width, top + height))


def _in_black(ink: np.ndarray, medium: Medium, rng: np.random.Generator) -> np.ndarray:
    """Threshold the ink: edges turn ragged, thin strokes break, and dust leaves specks."""
    if medium is COARSE:
        return (with_grain(ink, 0.05, rng) > rng.uniform(0.3, 0.58)).astype(np.float32)
    ink = blur(ink, rng.uniform(0.3, 0.8))
    ink *= (1 + rng.uniform(0.04, 0.3) * smooth_noise(ink.shape, 3, rng)) / ink.max()
    black = ink > rng.uniform(0.28, 0.55)
    if rng.random() < medium.broken:
        black = with_skips(black, rng.uniform(2, 6), rng)
    return with_specks(black, rng.integers(1, 5) * (rng.random() < 0.12), rng).astype(np.float32)


def _in_grey(ink: np.ndarray, medium: Medium, rng: np.random.Generator) -> np.ndarray:
    """Soft, and fainter in places. A camera adds dim, uneven light and grain."""
    pressure = smooth_noise(ink.shape, rng.uniform(3, 7), rng)
    ink = ink * (1 + rng.uniform(0.07, 0.33) * pressure).clip(0.35, 1.5)
    ink = blur(ink, rng.uniform(0.3, 0.9) if medium is PHOTO else rng.uniform(0.2, 0.7))
    ink /= ink.max()
    if medium is PENCIL and rng.random() < 0.7:  # scanned, with the paper made white
        grey = to_grey(rng.uniform(0.35, 1.25) * ink - rng.uniform(0, 0.06))
    else:
        contrast, slope = rng.uniform(0.2, 0.85), rng.normal(0, 0.05)
        light = rng.uniform(0.3, 0.95) * (1 + slope * np.linspace(-1, 1, ink.shape[1]))
        ink = 1 - light * (1 - contrast * ink)
        grey = to_grey(with_grain(ink, rng.uniform(0.003, 0.035) * contrast * light.mean(), rng))
    return through_jpeg(grey, rng.integers(60, 95)) if rng.random() < 0.1 else grey


def _leave_rules(cell: np.ndarray, rng: np.random.Generator) -> None:
    """Draw pieces of rules along some sides of the cell."""
    for turns in rng.permutation(4)[: rng.integers(1, 4)]:
        side = np.rot90(cell, turns)  # a view, with this side at the top
        start, end = np.sort(rng.uniform(-0.6, 1.6, 2).clip(0, 1) * side.shape[1]).astype(int)
        columns = np.arange(start, end)
        first_row, last_row = rng.uniform(0, 2.9, 2)
        rows = np.linspace(first_row, last_row, side.shape[1]).astype(int)[columns]
        side[rows, columns] = rng.uniform(0.3, 1)
