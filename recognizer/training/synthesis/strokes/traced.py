"""Letters from fonts: as they are printed, or traced along their middle with a pen."""

from functools import cache
from pathlib import Path

import numpy as np
from PIL import Image, ImageDraw, ImageFont

from recognizer.imaging.ink import find_pieces
from recognizer.letter.mark_finder import INK_KINDS
from recognizer.training.synthesis.pen import Writing
from recognizer.training.synthesis.strokes.paths import Stroke, extent, lean, warp

FONT_SIZE = 150
STEPS = (1, -1, 1j, -1j, 1 + 1j, 1 - 1j, -1 + 1j, -1 - 1j)  # to a pixel's neighbours


@cache
def print_glyph(text: str, font: Path) -> Image.Image:
    """White ink on black."""
    from recognizer.lines.typeset import typeset_line

    if text.isascii():  # the typesetter sizes a font by its ا, which a Latin one lacks
        ink = Image.new("L", (2 * FONT_SIZE, 2 * FONT_SIZE))
        face = ImageFont.truetype(font, FONT_SIZE)
        ImageDraw.Draw(ink).text((FONT_SIZE, FONT_SIZE), text, 255, face, anchor="mm")
    else:
        ink = Image.fromarray(255 - typeset_line(text, font, FONT_SIZE).grey)
    return ink.crop(ink.getbbox())


@cache
def paint_glyph(text: str, font: Path, mark: str) -> Image.Image | None:
    """The glyph as a picture of INK_KINDS, in which its `mark` is told from its body.

    None if that cannot be done, because the font lets the mark touch the body.
    """
    pieces, _, areas = find_pieces(np.asarray(print_glyph(text, font)) > 127)
    kinds = np.full(len(areas), INK_KINDS.index(mark or "body"), np.uint8)
    kinds[areas.argmax()] = INK_KINDS.index("body")
    if mark and (len(areas) == 1 or (mark == "bar" and len(areas) > 2)):
        return None
    return Image.fromarray(np.append(np.uint8(0), kinds)[pieces])


def trace_glyph(
    text: str, font: Path, mark: str, pen_width: float, rng: np.random.Generator, mess: float
) -> Writing:
    """Write along the middle of a glyph that `paint_glyph` can paint."""
    body, marks = _glyph_strokes(text, font, mark)
    scale = rng.uniform(65, 110) / extent(np.concatenate(body + marks))
    strokes = warp([stroke * scale for stroke in body + marks], rng, 1.5 * mess)
    return Writing(lean(strokes, rng, mess), pen_width, (mark,) * len(marks))


@cache
def _glyph_strokes(text: str, font: Path, mark: str) -> tuple[list[Stroke], list[Stroke]]:
    kinds, body = np.asarray(paint_glyph(text, font, mark)), INK_KINDS.index("body")
    return middle_lines(kinds == body), middle_lines(kinds > body)


def middle_lines(ink: np.ndarray, pixels_per_point: int = 5) -> list[Stroke]:
    """Walk along the ink's skeleton, and lift the pen wherever it leads no further."""
    from skimage.morphology import skeletonize

    rows, columns = np.nonzero(skeletonize(np.pad(ink, 1)))
    left = dict.fromkeys((columns + 1j * rows).tolist())  # a set that keeps its order
    strokes = []
    while left:
        path = [left.popitem()[0]]
        while onward := [path[-1] + step for step in STEPS if path[-1] + step in left]:
            path.append(onward[0])
            del left[onward[0]]
        strokes.append(np.array([*path[:-1:pixels_per_point], path[-1]]))
    return strokes
