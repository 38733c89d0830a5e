"""One piece of a word, traced with a pen along the middle of a font's letters.

Everyday Iranian hands derive from Nastaliq, so a Nastaliq font knows how they stack and join.
The font's dots are taken off, and the writer adds dots of their own.
"""

from dataclasses import dataclass, replace
from functools import cache, lru_cache
from pathlib import Path
from random import Random

import numpy as np
from scipy import ndimage

from recognizer.alphabet import form_at
from recognizer.lines.typeset import PlacedGlyph, draw_glyphs, line_up, shape_run
from recognizer.training.cursive.marks import DOTS, mark_at, mark_of
from recognizer.training.cursive.pieces import WrittenPiece
from recognizer.training.cursive.writer import Writer
from recognizer.training.synthesis.strokes.paths import Stroke
from recognizer.training.synthesis.strokes.traced import middle_lines

ALEF_PIXELS = 36  # fonts are drawn with an ا this high
UNITS = 58 / ALEF_PIXELS  # of the templates' scale, to a pixel
CANVAS = 7 * ALEF_PIXELS  # a glyph is drawn from the middle of a square this large
LARGEST_DOTS = 0.75 * ALEF_PIXELS
SHORTEST_STROKE = 3  # points; a shorter one is a spur at the corner of a broad stroke


@dataclass(frozen=True)
class GlyphInk:
    body: np.ndarray  # the pixels of ink, as x + yj from the glyph's origin
    dots: complex | None  # the middle of the dots that were taken off


def trace_piece(letters: str, font: Path, writer: Writer, rng: Random) -> WrittenPiece:
    """Letters that all join, with their marks."""
    bodies, dots = _skeleton(letters, font)
    marks: list[Stroke] = []
    for name, spot, below in dots:
        stray = writer.mess * complex(rng.gauss(writer.dot_drift, 4), rng.gauss(0, 3))
        away = (writer.dot_distance - 12) * (0.6j if below else -0.6j)
        marks += mark_at(name, spot + stray + away, writer, rng, below=below)
    return WrittenPiece(bodies, marks)


@cache
def _em(font: Path) -> float:
    """The pixels to the em at which the font's ا is ALEF_PIXELS high."""
    alef = line_up(shape_run("ا", font, 100, latin=False), 50)
    return 100 * ALEF_PIXELS / int((draw_glyphs(alef, (300, 200), 200) < 128).any(axis=1).sum())


@lru_cache(maxsize=60_000)
def _skeleton(letters: str, font: Path) -> tuple[list[Stroke], list[tuple[str, complex, bool]]]:
    """The bodies' strokes, and each letter's dots: their name, their spot, and whether below."""
    glyphs = line_up(shape_run(letters, font, _em(font), latin=False), 0)
    starts = {glyph.char_index for glyph in glyphs} | {len(letters)}
    pixels, dots = [], []
    for glyph in glyphs:
        index = glyph.char_index
        name, place = mark_of(letters[index], form_at(letters, index))
        has_own_dots = name in DOTS and index + 1 in starts  # a ligature keeps the font's dots
        ink = _glyph_ink(replace(glyph, char_index=0, left=0, offset=(0, 0)), has_own_dots)
        origin = complex(round(glyph.left + glyph.offset[0]), round(glyph.offset[1]))
        pixels.append(ink.body + origin)
        if ink.dots is not None:
            dots.append((name, (ink.dots + origin) * UNITS, place != "above"))
    points = np.concatenate(pixels)
    corner = complex(points.real.min(), points.imag.min())
    columns, rows = (points - corner).real.astype(int), (points - corner).imag.astype(int)
    picture = np.zeros((rows.max() + 1, columns.max() + 1), bool)
    picture[rows, columns] = True
    strokes = middle_lines(picture, 2)
    strokes = [stroke for stroke in strokes if len(stroke) >= SHORTEST_STROKE] or strokes
    for stroke in strokes:  # smooth away the pixels' steps
        stroke[1:-1] = (stroke[:-2] + 2 * stroke[1:-1] + stroke[2:]) / 4
    return [((stroke + corner) * UNITS).astype(np.complex64) for stroke in strokes], dots


@cache
def _glyph_ink(glyph: PlacedGlyph, take_dots_off: bool) -> GlyphInk:
    middle = CANVAS // 2
    ink = draw_glyphs([replace(glyph, left=middle)], (CANVAS, CANVAS), middle) < 190
    rows, columns = np.nonzero(ink)
    points = columns - middle + 1j * (rows - middle)
    is_dot = np.zeros(len(points), bool)
    if take_dots_off and len(points):
        blobs = ndimage.label(ink, np.ones((3, 3)))[0]
        body = np.bincount(blobs[ink]).argmax() if glyph.advance else 0
        for number, box in enumerate(ndimage.find_objects(blobs), 1):
            if number != body and max(blobs[box].shape) < LARGEST_DOTS:
                is_dot |= blobs[ink] == number
    return GlyphInk(points[~is_dot], points[is_dot].mean() if is_dot.any() else None)
