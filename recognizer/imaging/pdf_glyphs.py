"""The glyphs that a PDF page visibly draws: where each is, and which characters the PDF calls it.

The order in which a PDF stores Persian cannot be relied on, so only the places are kept.
"""

import ctypes
import math
from collections.abc import Iterator
from itertools import groupby
from typing import Any, NamedTuple

import numpy as np
import pypdfium2.raw as pdfium
from pypdfium2 import PdfiumError

from recognizer.imaging.areas import Area
from recognizer.imaging.pdf import DEEPEST_FORM, PdfFile, open_pdfium

UNKNOWN = "\ufffd"  # the text of a glyph that the PDF has no character for
CHECK_SIDE = 1400  # pixels; the page is drawn this long to see which glyphs show
FAINTEST = 16  # grey levels by which a glyph must change the page
MOST_GLYPHS = 50_000
SUBPIXELS = 64  # PDFium converts places to whole numbers only


class PdfGlyph(NamedTuple):
    """Places are in pixels of the page as it was drawn."""

    text: str  # a ligature has several characters, in either order
    ink: Area
    room: Area  # its ink, and the blank sides that belong to it
    origin: tuple[float, float]  # on the baseline, at its left end
    em: tuple[float, float]  # a step of one type size along the baseline
    font: str
    # The same wherever this glyph of this font is drawn: its text, and its ink's size and place.
    shape: tuple[Any, ...]


def visible_glyphs(file: PdfFile, number: int, where: str, size: tuple[int, int]) -> list[PdfGlyph]:
    """The glyphs and spaces of a page that was drawn at this `size`, without the hidden glyphs."""
    with open_pdfium(file, where) as pdf:
        try:
            page = pdf[number - 1]
            glyphs = list(_glyphs(page.get_textpage(), _matrix_to_pixels(page, size)))
            drawn_by_text = _pixels_of_text(page)
        except PdfiumError:  # the page has been drawn, and can be read without its text
            return []
    scale = max(drawn_by_text.shape) / max(size)

    def shows(glyph: PdfGlyph) -> bool:
        left, top, right, bottom = (max(int(side * scale), 0) for side in glyph.ink)
        return glyph.text.isspace() or True in drawn_by_text[top : bottom + 1, left : right + 1]

    return list(filter(shows, glyphs))


def _pixels_of_text(page: Any) -> np.ndarray:
    """True where the page changes when its text is switched off.

    Text that is white, clipped, in a hidden layer or covered by a scan changes nothing.
    """

    def drawn() -> np.ndarray:
        bitmap = page.render(scale=CHECK_SIDE / max(page.get_size()), grayscale=True)
        return np.asarray(bitmap.to_pil().convert("L"), np.int16)

    with_text = drawn()
    for item in page.get_objects([pdfium.FPDF_PAGEOBJ_TEXT], max_depth=DEEPEST_FORM):
        pdfium.FPDFTextObj_SetTextRenderMode(item.raw, pdfium.FPDF_TEXTRENDERMODE_INVISIBLE)
    return np.abs(with_text - drawn()) > FAINTEST


def _matrix_to_pixels(page: Any, size: tuple[int, int]) -> list[float]:
    """a to f, such that (x, y) in the PDF's units is the pixel (ax + cy + e, bx + dy + f)."""
    x, y, side = ctypes.c_int(), ctypes.c_int(), max(page.get_size())
    places = []
    for point in ((0, 0), (side, 0), (0, side)):
        pdfium.FPDF_PageToDevice(page, 0, 0, *(SUBPIXELS * n for n in size), 0, *point, x, y)
        places.append(np.array([x.value, y.value]) / SUBPIXELS)
    zero, across, up = places
    return np.concatenate([(across - zero) / side, (up - zero) / side, zero]).tolist()


def _glyphs(text: Any, to_pixels: list[float]) -> Iterator[PdfGlyph]:
    a, b, c, d, e, f = to_pixels
    x, y, matrix = ctypes.c_double(), ctypes.c_double(), pdfium.FS_MATRIX()
    name = ctypes.create_string_buffer(128)

    def area(left: float, bottom: float, right: float, top: float) -> Area:
        xs = sorted((a * left + c * bottom + e, a * right + c * top + e))
        ys = sorted((b * left + d * bottom + f, b * right + d * top + f))
        return Area(xs[0], ys[0], xs[1], ys[1])

    count = text.count_chars() if text.count_chars() < MOST_GLYPHS else 0
    real = (n for n in range(count) if not pdfium.FPDFText_IsGenerated(text, n))
    for ink, group in groupby(real, text.get_charbox):  # a ligature's characters share its box
        first, *others = group
        mode = pdfium.FPDFTextObj_GetTextRenderMode(pdfium.FPDFText_GetTextObject(text, first))
        pdfium.FPDFText_GetMatrix(text, first, matrix)
        width = math.hypot(matrix.a, matrix.b) or math.inf  # type may be stretched, or slanted
        height = abs(matrix.a * matrix.d - matrix.b * matrix.c) / width
        size = pdfium.FPDFText_GetFontSize(text, first) * height
        if mode == pdfium.FPDF_TEXTRENDERMODE_INVISIBLE or not abs(size) > 0:
            continue
        along = (size * matrix.a / width, size * matrix.b / width)
        pdfium.FPDFText_GetCharOrigin(text, first, x, y)
        pdfium.FPDFText_GetFontInfo(text, first, name, len(name), None)
        chars, font = _characters(text, [first, *others]), name.value.decode("latin-1")
        outline = [
            (side - start) / size for side, start in zip(ink, (x.value, y.value) * 2, strict=True)
        ]
        if not all(map(math.isfinite, outline)):
            continue
        yield PdfGlyph(
            chars,
            area(*ink),
            area(*text.get_charbox(first, loose=True)),
            (a * x.value + c * y.value + e, b * x.value + d * y.value + f),
            (a * along[0] + c * along[1], b * along[0] + d * along[1]),
            font,
            (font, chars, *(round(side * 97) for side in outline)),  # a prime, so none rounds at .5
        )


def _characters(text: Any, indices: list[int]) -> str:
    if pdfium.FPDFText_HasUnicodeMapError(text, indices[0]):
        return UNKNOWN
    if pdfium.FPDFText_IsHyphen(text, indices[0]):  # PDFium has a code of its own for a line's last
        return "-"
    chars = "".join(chr(min(pdfium.FPDFText_GetUnicode(text, n), 0x10FFFF)) for n in indices)
    return chars.encode("utf-16", "surrogatepass").decode("utf-16", "replace")  # pairs become one
