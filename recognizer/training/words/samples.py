"""Labelled strips of made-up handwriting, from the stroke templates and from fonts' skeletons."""

from dataclasses import replace
from pathlib import Path
from random import Random

import numpy as np
from PIL import Image, ImageDraw
from skimage.morphology import skeletonize

from recognizer.handwriting.strip import thicken
from recognizer.handwriting.word import as_text
from recognizer.page.methods.network.strip import STEP
from recognizer.training.letters.handwriting import Writing, pick
from recognizer.training.letters.inking import ink_strokes
from recognizer.training.letters.paths import Stroke, box_of, lean, random_points
from recognizer.training.typeset import draw_glyphs, has_char, line_up, shape_line
from recognizer.training.words.hand import choose_hand
from recognizer.training.words.lines import write_line

FONT_SHARE = 0.15
SPOILT_SHARE = 0.08
MESS = (0.5, 1.45)  # from a neat hand to a hasty one
FONT_SIZE = 56  # pixels to the em
FONT_SCALE = 0.6  # pixels of a font's skeleton for a unit of the templates
PENS = (0, 0, 1, 1, 1, 1, 1, 1, 2, 2, 3)  # pixels on each side of the pen's path
NEAT_PEN = 4


def draw_text(chars: str, font: Path, rng: np.random.Generator) -> np.ndarray:
    """The line in a new hand; True is ink. `chars` are in the order met from the right."""
    mess, pen = rng.uniform(*MESS), pick(PENS, rng)
    if rng.random() < FONT_SHARE and all(has_char(font, char) for char in chars):
        points = _distort(_skeleton_in_font(chars, font) / FONT_SCALE, rng, mess)
        return _ink(points * FONT_SCALE, [], 1)
    scale = rng.uniform(0.6, 1.05) + 0.1 * pen  # pixels for a unit of the templates
    strokes = write_line(chars, choose_hand((2 * pen + 1) / scale, rng, mess), rng)
    ends = np.cumsum([len(stroke) for stroke in strokes]).tolist()
    ink = _ink(_distort(np.concatenate(strokes), rng, mess) * scale, ends, pen)
    return _spoil(ink, pen, rng) if rng.random() < SPOILT_SHARE else ink


def reshape(strip: np.ndarray, rng: Random) -> np.ndarray:
    """The strip stretched, slanted and shifted a little: far cheaper than writing another."""
    height, width = strip.shape
    columns = STEP * round(width * rng.uniform(0.85, 1.2) / STEP)
    slant, shrink = rng.uniform(-0.2, 0.2), rng.uniform(1, 1.15)
    across = (width / columns, slant, -slant * height / 2)
    down = (0, shrink, (1 - shrink) * height * rng.random())
    picture = Image.fromarray(strip).transform(
        (columns, height), Image.Transform.AFFINE, across + down, Image.Resampling.BILINEAR
    )
    return np.asarray(picture)


def _spoil(ink: np.ndarray, pen: int, rng: np.random.Generator) -> np.ndarray:
    """As on paper: the pen skips here and there, and there is a speck or two of dirt."""
    skips = thicken(rng.random(ink.shape, np.float32) < rng.uniform(0, 0.012), max(pen, 1))
    dirt = thicken(rng.random(ink.shape, np.float32) < 1 / ink.size, min(pen, 1))
    spoilt = ink & ~skips | dirt
    return spoilt if spoilt.any() else ink


def _skeleton_in_font(chars: str, font: Path) -> np.ndarray:
    glyphs = line_up(shape_line(chars, font, FONT_SIZE), FONT_SIZE)
    width = sum(glyph.advance for glyph in glyphs) + 2 * FONT_SIZE
    baseline = 2.5 * FONT_SIZE  # Nastaliq climbs high
    grey = draw_glyphs(glyphs, (int(baseline) + FONT_SIZE, int(width)), baseline)
    rows, columns = np.nonzero(skeletonize(grey < 170))
    return columns + 1j * (rows - baseline)


def _distort(points: np.ndarray, rng: np.random.Generator, mess: float) -> np.ndarray:
    """Change the proportions, bend the line at the scale of words, letters and teeth, and lean."""
    # Some write tall letters hardly taller than teeth, and some make much of their tails.
    tall, deep, wide = np.exp(rng.normal((-0.03, 0.05, -0.05), (0.27, 0.22, 0.17)))
    y = points.imag
    y = y + (tall - 1) * np.minimum(y + 20, 0) + (deep - 1) * np.maximum(y - 4, 0)
    points = points.real * wide + 1j * y

    lengths = np.repeat([70, 22, 8], 3)
    waves, pulls = random_points(rng, 9) / lengths, random_points(rng, 9) * 0.042 * lengths * mess
    points = points + np.sin((points[:, None] * waves).real + rng.uniform(0, 7, 9)) @ pulls
    return lean([points - 0.12 * points.imag], rng, mess)[0]  # most hands lean to the right


def _ink(points: np.ndarray, stroke_ends: list[int], pen: int) -> np.ndarray:
    """Points before each of `stroke_ends` are joined by lines."""
    corner, size = box_of(points)
    margin = (pen + 1) * (1 + 1j)
    size += 2 * margin
    picture = Image.new("L", (int(size.real) + 1, int(size.imag) + 1))
    draw, xy = ImageDraw.Draw(picture), (points - corner + margin).view(float).tolist()
    draw.point(xy, 1)
    for start, end in zip([0, *stroke_ends], stroke_ends, strict=False):
        draw.line(xy[2 * start : 2 * end], 1)
    return thicken(np.asarray(picture) > 0, pen)


def draw_neatly(text: str, seed: int = 0) -> np.ndarray:
    """Tidy writing, black on white, as if drawn on the canvas: for tests and benchmarks."""
    ink = ink_strokes(Writing(write_neatly(text, seed), NEAT_PEN), np.random.default_rng(seed))
    return np.pad(255 - np.asarray(ink), 20, constant_values=255)


def write_neatly(text: str, seed: int = 0) -> list[Stroke]:
    rng = np.random.default_rng(seed)
    hand = replace(choose_hand(NEAT_PEN, rng, mess=0.3), gap=12, space=40)
    return write_line(as_text(text), hand, rng)  # turning the order twice undoes the turn
