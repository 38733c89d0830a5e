"""The ink of one made-up line, written with a pen or set in Nastaliq.

A line's centre is the mean row of its ink, and its type size is five standard deviations of those
rows. Unlike the height of an ا, that means the same in every hand.
"""

from dataclasses import dataclass, replace
from pathlib import Path
from random import Random

import numpy as np
from PIL import Image
from scipy import ndimage

from recognizer.lines.typeset import draw_glyphs, line_up, shape_line
from recognizer.training.cursive.writer import Pen, Writer
from recognizer.training.cursive.writing import SPREADS, WIDE_SPACE, PenPath, write_line
from recognizer.training.synthesis.scenery import pixel_rng
from recognizer.training.synthesis.wear import blur, smooth_noise, to_ink

DROP_SPACING = 0.6  # pixels between the drops of ink that make up a stroke
DOT_LENGTH = 0.07  # type sizes; a shorter stroke is a dot
NIB_ANGLE = -1.1  # radians; strokes in this direction are a reed pen's hairlines
STRETCHED = 0.25  # of the Nastaliq lines have letters that are drawn out


@dataclass(frozen=True)
class InkedLine:
    ink: np.ndarray  # float32 from 0 (paper) to 1; level, and cropped to the writing
    centre: float  # a row
    size: float  # the type size in pixels


def handwritten_line(chars: str, writer: Writer, size: float, rng: Random) -> InkedLine:
    """`chars` are in the order met from the right. Those that have no template are left out."""
    return ink_path(write_line(chars, writer, rng), writer.pen, size, rng)


def ink_path(path: PenPath, pen: Pen, size: float, rng: Random, *, widen: float = 1) -> InkedLine:
    """Drop ink along the path, and let it spread to the pen's width."""
    width = pen.width * size
    points = (path.points.real * widen + 1j * path.points.imag) * size
    places, amounts = _drops(points, path.starts, pen, size, rng)
    margin = width + 2
    corner = complex(places.real.min() - margin, places.imag.min() - margin)
    ink = _splat(places - corner, amounts, int(margin) + 2)
    # Blurred, a line of drops peaks at 1 / (sigma * 2.5). More ink than that gives a solid core.
    sigma = max(0.36 * width, 0.3)
    ink = blur(ink, sigma) * (2.5 * np.hypot(sigma, 0.4) * min(0.45 + 0.4 * width, 1.5))
    ink = ink - 0.3 * min(width / 4, 1) * (1 - ink).clip(0)  # a wide pen keeps a sharp edge
    return InkedLine(ink.clip(0, 1).astype(np.float32), -corner.imag + 0.5, size)


def _drops(
    points: np.ndarray, starts: np.ndarray, pen: Pen, size: float, rng: Random
) -> tuple[np.ndarray, np.ndarray]:
    """Places along the strokes, and the ink at each, in pixels of line."""
    moves = np.diff(points, prepend=points[0])
    moves[starts] = 0
    along = np.cumsum(abs(moves) + 1e-6)
    stops = np.arange(1e-3, along[-1], DROP_SPACING)
    places = np.interp(stops, along, points)
    knots = np.arange(0, along[-1] + size, 0.22 * size)
    swell = np.interp(stops, knots, pixel_rng(rng).standard_normal(len(knots)))
    amounts = DROP_SPACING * np.exp(pen.pressure * (swell - 0.3))
    if pen.nib:
        headings = np.angle(moves[along.searchsorted(stops)])
        amounts *= 1.15 - pen.nib * np.cos(headings - NIB_ANGLE) ** 2
    # The pen rests where it lands, and longer on a dot.
    is_dot = np.add.reduceat(abs(moves), starts) < DOT_LENGTH * size
    rests = np.where(is_dot, pen.dot, 0.15 * pen.dot) * max(pen.width, 0.038) * size
    return np.append(places, points[starts]), np.append(amounts, rests)


def _splat(places: np.ndarray, amounts: np.ndarray, margin: int) -> np.ndarray:
    """A picture in which each drop is shared among its four nearest pixels."""
    columns, rows = places.real.astype(int), places.imag.astype(int)
    right, down = places.real - columns, places.imag - rows
    height, width = rows.max() + margin, columns.max() + margin
    pixels = (rows * width + columns) + np.array([[0], [1], [width], [width + 1]])
    weights = np.array([1 - right, right] * 2) * np.repeat([1 - down, down], 2, axis=0) * amounts
    ink = np.bincount(pixels.ravel(), weights.ravel(), height * width)
    return ink.reshape(height, width).astype(np.float32)


def nastaliq_line(
    chars: str, font: Path, size: float, rng: Random, *, by_hand: bool = False, widen: float = 1
) -> InkedLine:
    """As printed, or `by_hand`: with a scribe's uneven words. `chars` are met from the right."""
    em = 1.25 * size
    glyphs = shape_line(chars, font, em, features={"cswh": rng.random() < 0.15})
    spacing = rng.choice((0, rng.uniform(-0.03, 0.18))) * em
    glyphs = [
        replace(glyph, advance=glyph.advance + spacing + (rng.random() < WIDE_SPACE) * em)
        if chars[glyph.char_index] == " "
        else glyph
        for glyph in glyphs
    ]
    width = int(sum(glyph.advance for glyph in glyphs) + 1.6 * em)
    slant = rng.gauss(0, 0.1) * by_hand
    ink = to_ink(draw_glyphs(line_up(glyphs, 0.6 * em), (int(3 * em), width), 2 * em, slant=slant))
    ink = _cropped(ink)
    if rng.random() < STRETCHED:
        ink = _draw_out(ink, em, rng)
    if by_hand:
        ink = _cropped(_unsteady(ink, em, rng))
    profile, rows = ink.sum(axis=1) + 1e-6, np.arange(len(ink)) + 0.5
    centre = np.average(rows, weights=profile)
    spread = np.sqrt(np.average((rows - centre) ** 2, weights=profile))
    trust = ink.shape[1] / (ink.shape[1] + 0.5 * em)
    scale = size / (SPREADS * (trust * spread + (1 - trust) * 0.2 * em))
    shape = max(round(ink.shape[1] * scale * widen), 1), max(round(len(ink) * scale), 1)
    resized = np.asarray(Image.fromarray(ink).resize(shape, Image.Resampling.HAMMING))
    return InkedLine(resized, float(centre * shape[1] / len(ink)), size)


def _cropped(ink: np.ndarray) -> np.ndarray:
    rows, columns = np.flatnonzero(ink.any(axis=1)), np.flatnonzero(ink.any(axis=0))
    return (
        np.pad(ink[rows[0] : rows[-1] + 1, columns[0] : columns[-1] + 1], 2) if len(rows) else ink
    )


def _draw_out(ink: np.ndarray, em: float, rng: Random) -> np.ndarray:
    """Lengthen a level stroke or two, where nothing stands above or below it."""
    inked = ink > 0.5
    is_alone = np.count_nonzero(inked[1:] > inked[:-1], axis=0) == 1
    is_level = abs(np.diff(ink, axis=1, append=0)).sum(axis=0) < 0.9
    runs = ndimage.find_objects(ndimage.label(is_alone & is_level)[0])
    runs = [run for (run,) in runs if run.stop - run.start >= 0.07 * em]
    widths = np.ones(ink.shape[1])
    for run in rng.sample(runs, min(len(runs), rng.randint(1, 2))):
        widths[run] += rng.uniform(0.3, 1.1) * em / (run.stop - run.start)
    return ink[:, np.cumsum(widths).searchsorted(np.arange(widths.sum() - 1), "right")]


def _unsteady(ink: np.ndarray, em: float, rng: Random) -> np.ndarray:
    """Warp at the scale of words and of letters, and vary the weight of the strokes."""
    ink, noise = np.pad(ink, int(0.15 * em)), pixel_rng(rng)
    places = np.indices(ink.shape, np.float32)
    for grain, pull in ((0.8, 0.045), (0.22, 0.015)):
        for axis in places:
            axis += smooth_noise(ink.shape, grain * em, noise) * (pull * em)
    ink = blur(ndimage.map_coordinates(ink, places, order=1), 0.016 * em)
    level = rng.uniform(0.25, 0.6) + 0.07 * smooth_noise(ink.shape, 0.3 * em, noise)
    return ((ink - level.clip(0.21, 0.7)) * 2.5 + 0.5).clip(0, 1)
