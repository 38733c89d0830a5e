"""Labelled strips of made-up handwriting, from the stroke templates and from fonts' skeletons."""

from dataclasses import replace
from pathlib import Path
from random import Random

import numpy as np
from PIL import Image

from recognizer.lines.cursive.word import as_text
from recognizer.lines.printed.strip import STEP
from recognizer.lines.typeset import draw_glyphs, has_char, line_up, shape_line
from recognizer.training.cursive.writer import Writer, choose_writer, tidy_writer
from recognizer.training.cursive.writing import SPREADS, USUAL_SPREAD, write_line
from recognizer.training.synthesis.pen import Writing, ink_strokes
from recognizer.training.synthesis.strokes.characters import pick
from recognizer.training.synthesis.strokes.paths import Stroke, lean, random_points
from recognizer.training.synthesis.strokes.traced import middle_lines
from recognizer.training.synthesis.wear import with_skips, with_specks

FONT_SHARE = 0.15
SPOILT_SHARE = 0.08
MESS = (0.5, 1.45)  # from a neat hand to a hasty one
FONT_SIZE = 56  # pixels to the em
FONT_SCALE = 0.6  # pixels of a font's skeleton for a unit of the templates
PENS = (1, 1, 3, 3, 3, 3, 3, 3, 5, 5, 7)  # pixels
NEAT_PEN = 4


def draw_text(chars: str, font: Path, rng: np.random.Generator) -> np.ndarray:
    """The line in a new hand; True is ink. `chars` are in the order met from the right."""
    mess, pen = rng.uniform(*MESS), pick(PENS, rng)
    if rng.random() < FONT_SHARE and all(has_char(font, char) for char in chars):
        pen, scale, strokes = 3, FONT_SCALE, _distort(_traced(chars, font), rng, mess)
    else:
        scale = rng.uniform(0.55, 1) + 0.05 * pen  # pixels for a unit of the templates
        hand_rng = Random(rng.random())
        strokes = _written(chars, choose_writer(hand_rng), hand_rng)
    writing = Writing(strokes, pen / scale)
    ink = np.asarray(ink_strokes(writing, rng, scale=scale)) > 0
    if rng.random() < SPOILT_SHARE:  # as on paper
        return with_specks(with_skips(ink, 1.5 * pen + 1, rng) if pen > 1 else ink, 1, rng)
    return ink


def reshape(strip: np.ndarray, rng: Random) -> np.ndarray:
    """The strip stretched, slanted and shifted a little: far cheaper than writing another."""
    height, width = strip.shape
    columns = STEP * round(width * rng.uniform(0.87, 1.15) / STEP)
    slant, shrink = rng.uniform(-0.2, 0.2), rng.uniform(0.95, 1.12)
    across = (width / columns, slant, -slant * height / 2)
    down = (0, shrink, (1 - shrink) * height * rng.random())
    picture = Image.fromarray(strip).transform(
        (columns, height), Image.Transform.AFFINE, across + down, Image.Resampling.BICUBIC
    )
    return np.asarray(picture)


def _written(chars: str, writer: Writer, rng: Random) -> list[Stroke]:
    """The line's strokes, on the templates' scale."""
    return [SPREADS * USUAL_SPREAD * stroke for stroke in write_line(chars, writer, rng).strokes]


def _traced(chars: str, font: Path) -> list[Stroke]:
    glyphs = line_up(shape_line(chars, font, FONT_SIZE), FONT_SIZE)
    width = sum(glyph.advance for glyph in glyphs) + 2 * FONT_SIZE
    baseline = 2.5 * FONT_SIZE  # Nastaliq climbs high
    grey = draw_glyphs(glyphs, (int(baseline) + FONT_SIZE, int(width)), baseline)
    return [(stroke - 1j * baseline) / FONT_SCALE for stroke in middle_lines(grey < 170, 3)]


def _distort(strokes: list[Stroke], rng: np.random.Generator, mess: float) -> list[Stroke]:
    """Change the proportions, bend the line at the scale of words, letters and teeth, and lean."""
    # Some write tall letters hardly taller than teeth, and some make much of their tails.
    tall, deep, wide = np.exp(rng.normal((-0.03, 0.05, -0.05), (0.27, 0.22, 0.17)))
    points = np.concatenate(strokes)
    y = points.imag
    y = y + (tall - 1) * np.minimum(y + 20, 0) + (deep - 1) * np.maximum(y - 4, 0)
    points = points.real * wide + 1j * y

    lengths = np.repeat([70, 22, 8], 3)
    waves, pulls = random_points(rng, 9) / lengths, random_points(rng, 9) * 0.042 * lengths * mess
    points = points + np.sin((points[:, None] * waves).real + rng.uniform(0, 7, 9)) @ pulls
    (points,) = lean([points - 0.12 * points.imag], rng, mess)  # most hands lean to the right
    return np.split(points, np.cumsum([len(stroke) for stroke in strokes[:-1]], dtype=int))


def draw_neatly(text: str, seed: int = 0) -> np.ndarray:
    """Tidy writing, black on white, as if drawn on the canvas: for tests and benchmarks."""
    ink = ink_strokes(Writing(write_neatly(text, seed), NEAT_PEN), np.random.default_rng(seed))
    return np.pad(255 - np.asarray(ink), 20, constant_values=255)


def write_neatly(text: str, seed: int = 0) -> list[Stroke]:
    """The strokes of a careful hand."""
    writer = replace(tidy_writer(), gap=12, space=40, running=0)
    return _written(as_text(text), writer, Random(seed))  # turning the order twice undoes the turn
