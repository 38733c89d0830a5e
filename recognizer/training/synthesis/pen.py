"""The pen: from strokes to ink, for letters and for words."""

from dataclasses import dataclass, replace

import numpy as np
from PIL import Image, ImageDraw

from recognizer.letter.mark_finder import INK_KINDS
from recognizer.training.synthesis.strokes.paths import Stroke, box_of, extent, lean, random_points

DOT_SIZE = 8  # a stroke this short is a dot, which people press or circle to make it show
DRAWING_SCALE = 1.5  # letters are drawn this large and then shrunk, for smooth edges
SHORT_STROKE = 30
TREMOR_LENGTH = 11  # along the stroke, from one swerve to the next
HOOKED = 0.06  # of the ends of strokes


@dataclass(frozen=True)
class Writing:
    """Strokes, and the pen to ink them with, on a scale where س is about 100 across."""

    strokes: list[Stroke]
    pen_width: float
    mark_kinds: tuple[str, ...] = ()  # the last strokes are marks; for each, its mark's name

    @property
    def body(self) -> list[Stroke]:
        return self.strokes[: len(self.strokes) - len(self.mark_kinds)]


def unsteady(writing: Writing, rng: np.random.Generator, amount: float) -> Writing:
    """With a hand's tremor, and the small hooks that a pen leaves as it lands and lifts."""
    tremor = amount * rng.exponential(0.35)
    strokes = []
    for stroke in writing.strokes:
        if extent(stroke) > SHORT_STROKE:
            along = np.append(0, np.cumsum(abs(np.diff(stroke))))
            knots = np.arange(0, along[-1] + TREMOR_LENGTH, TREMOR_LENGTH)
            stroke = stroke + min(tremor, 2) * np.interp(
                along, knots, random_points(rng, len(knots))
            )
            before, after = stroke[[0, -1]] + 4 * random_points(rng, 2)
            lands, lifts = rng.random(2) < HOOKED * amount
            stroke = np.concatenate([[before] * int(lands), stroke, [after] * int(lifts)])
        strokes.append(stroke)
    return replace(writing, strokes=strokes)


def ink_strokes(
    writing: Writing, rng: np.random.Generator, *, pressure: float = 0, scale: float = DRAWING_SCALE
) -> Image.Image:
    """White ink on black. `pressure` is how much the pen's width varies along a stroke."""
    return as_ink(paint_strokes(writing, rng, pressure=pressure, scale=scale))


def as_ink(painted: Image.Image) -> Image.Image:
    """White wherever anything was painted."""
    return Image.fromarray((np.asarray(painted) > 0) * np.uint8(255))


def paint_strokes(
    writing: Writing, rng: np.random.Generator, *, pressure: float = 0, scale: float = DRAWING_SCALE
) -> Image.Image:
    """A picture whose pixels say which of INK_KINDS was written there."""
    corner, size = box_of(np.concatenate(writing.strokes))
    margin = (1.5 * writing.pen_width + 4) * (1 + 1j)
    size = (size + 2 * margin) * scale
    picture = Image.new("L", (int(size.real), int(size.imag)))
    pen = ImageDraw.Draw(picture)
    dot_swell = rng.uniform(0.85, 1.3 + 3.5 * pressure)
    kinds = ["body"] * len(writing.body) + list(writing.mark_kinds)
    for stroke, kind in zip(writing.strokes, map(INK_KINDS.index, kinds), strict=True):
        stroke = (stroke - corner + margin) * scale
        swell = np.sin(rng.uniform(0, 7) + np.linspace(0, rng.uniform(2, 9), len(stroke)))
        widths = writing.pen_width * scale * (1 + pressure * swell)
        if extent(stroke) < DOT_SIZE * scale:
            widths *= dot_swell * rng.uniform(0.9, 1.1)
        points = list(zip(stroke.real.tolist(), stroke.imag.tolist(), strict=True))
        for index, ((x, y), width) in enumerate(zip(points, widths.tolist(), strict=True)):
            radius = max(width / 2 - 0.5, 0.5)
            pen.ellipse((x - radius, y - radius, x + radius, y + radius), kind)
            if index:
                pen.line((points[index - 1], (x, y)), kind, round(width))
    return picture


def lean_picture(ink: Image.Image, rng: np.random.Generator) -> Image.Image:
    """Stretch, slant and turn white ink on black a little."""
    across, down = lean([np.array([1, 1j])], rng, 0.7)[0]
    right, bottom = ink.width * across, ink.height * down
    corner, size = box_of(np.array([0, right, bottom, right + bottom]))
    back = np.linalg.inv([[across.real, down.real], [across.imag, down.imag]])
    matrix = np.column_stack([back, back @ (corner.real, corner.imag)]).ravel().tolist()
    return ink.transform((int(size.real) + 1, int(size.imag) + 1), Image.Transform.AFFINE, matrix)
