"""From strokes to pictures: on a screen, through a scanner, or before a camera."""

from typing import Literal

import numpy as np
from PIL import Image, ImageDraw
from scipy import ndimage

from recognizer.training.letters.handwriting import Writing
from recognizer.training.letters.paths import box_of, extent, lean

# A scan is black and white; "ballpoint" is a finer one, and "pencil" a child's small, faint hand.
Medium = Literal["screen", "scan", "ballpoint", "photo", "pencil"]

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
DOT_SIZE = 8  # a stroke this short is a dot, which people press or circle to make it show
DRAWING_SCALE = 1.5  # strokes are drawn this large and then shrunk, for smooth edges


def choose_pen(medium: Medium, rng: np.random.Generator) -> float:
    return float(np.exp(rng.uniform(*np.log(PEN_WIDTHS[medium]))))


def ink_strokes(writing: Writing, rng: np.random.Generator, *, pressure: float = 0) -> Image.Image:
    """White ink on black. `pressure` is how much the pen's width varies along a stroke."""
    corner, size = box_of(np.concatenate(writing.strokes))
    margin = (1.5 * writing.pen_width + 4) * (1 + 1j)
    size = (size + 2 * margin) * DRAWING_SCALE
    picture = Image.new("L", (int(size.real), int(size.imag)))
    pen = ImageDraw.Draw(picture)
    dot_swell = rng.uniform(0.85, 1.3 + 3.5 * pressure)
    for stroke in writing.strokes:
        stroke = (stroke - corner + margin) * DRAWING_SCALE
        swell = np.sin(rng.uniform(0, 7) + np.linspace(0, rng.uniform(2, 9), len(stroke)))
        widths = writing.pen_width * DRAWING_SCALE * (1 + pressure * swell)
        if extent(stroke) < DOT_SIZE * DRAWING_SCALE:
            widths *= dot_swell * rng.uniform(0.9, 1.1)
        points = list(zip(stroke.real.tolist(), stroke.imag.tolist(), strict=True))
        for index, ((x, y), width) in enumerate(zip(points, widths.tolist(), strict=True)):
            radius = width / 2 - 0.5
            pen.ellipse((x - radius, y - radius, x + radius, y + radius), 255)
            if index:
                pen.line((points[index - 1], (x, y)), 255, round(width))
    return picture


def lean_picture(ink: Image.Image, rng: np.random.Generator) -> Image.Image:
    """Stretch, slant and turn white ink on black a little."""
    across, down = lean([np.array([1, 1j])], rng, 0.7)[0]
    right, bottom = ink.width * across, ink.height * down
    corner, size = box_of(np.array([0, right, bottom, right + bottom]))
    back = np.linalg.inv([[across.real, down.real], [across.imag, down.imag]])
    matrix = np.column_stack([back, back @ (corner.real, corner.imag)]).ravel().tolist()
    return ink.transform((int(size.real) + 1, int(size.imag) + 1), Image.Transform.AFFINE, matrix)


def capture(ink: Image.Image, medium: Medium, rng: np.random.Generator) -> np.ndarray:
    """The picture that the medium makes of the ink: grey bytes, dark on light."""
    scale = rng.uniform(*PIXELS[medium]) / 100 / DRAWING_SCALE
    size = max(round(ink.width * scale), 4), max(round(ink.height * scale), 4)
    cover = np.pad(np.asarray(ink.resize(size, Image.Resampling.BOX), np.float32) / 255, 3)
    if rng.random() < RULED_SHARE.get(medium, 0):
        cover = _leave_rules(cover, rng)
    if medium in ("scan", "ballpoint"):
        cover = _scan(cover, rng, skipping=0.45 if medium == "ballpoint" else 0.15)
    elif medium in ("photo", "pencil"):
        cover = _photograph(cover, rng, blur=0.9 if medium == "photo" else 0.5)
    return (255 - 255 * cover.clip(0, 1)).astype(np.uint8)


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


def _scan(cover: np.ndarray, rng: np.random.Generator, *, skipping: float) -> np.ndarray:
    """Black and white only, with ragged edges. Thin strokes break, and dust leaves specks."""
    cover = ndimage.gaussian_filter(cover, rng.uniform(0.3, 0.8))
    cover *= (1 + rng.uniform(0.03, 0.2) * _mottle(cover.shape, 1.2, rng)) / cover.max()
    ink = cover > rng.uniform(0.28, 0.55)
    if rng.random() < skipping:
        ink &= _mottle(cover.shape, rng.uniform(0.8, 1.8), rng) < rng.uniform(0.8, 2)
    if rng.random() < 0.12:
        for _ in range(rng.integers(1, 5)):
            row, column = rng.integers(ink.shape)
            ink[row : row + 1, column : column + rng.integers(1, 3)] = True
    return ink.astype(np.float32)


def _photograph(cover: np.ndarray, rng: np.random.Generator, *, blur: float) -> np.ndarray:
    """Soft, grainy, dim or unevenly lit, with ink that is fainter in places."""
    cover = np.pad(cover, 4)
    cover *= (1 + rng.uniform(0.05, 0.22) * _mottle(cover.shape, 2.5, rng)).clip(0.4, 1.5)
    cover = ndimage.gaussian_filter(cover, rng.uniform(0.3, blur))
    contrast = rng.uniform(0.2, 0.85)
    light = rng.uniform(0.3, 0.95) * (1 + rng.normal(0, 0.05) * np.linspace(-1, 1, cover.shape[1]))
    grain = rng.normal(0, rng.uniform(0.003, 0.035) * contrast * light.mean(), cover.shape)
    return 1 - light * (1 - contrast * cover / cover.max()) + grain


def _mottle(shape: tuple[int, ...], size: float, rng: np.random.Generator) -> np.ndarray:
    """Random patches about `size` pixels wide, with a standard deviation of 1."""
    patches = ndimage.gaussian_filter(rng.standard_normal(shape, np.float32), size, truncate=2)
    return patches / patches.std()
