"""Reading a page: find the lines, cut them out, read them, and put them in order."""

import math
from collections.abc import Callable, Sequence

import numpy as np
from PIL import Image

from recognizer.errors import ImageError
from recognizer.imaging.load import Source, load_grey, name_of
from recognizer.page.glyphs import Box, LineReading
from recognizer.page.layout import Layout, find_lines
from recognizer.page.layout.strips import cut_strip
from recognizer.page.layout.tracing import Piece
from recognizer.page.methods import line_reader
from recognizer.page.results import Line, LineStages, Page, PageStages
from recognizer.page.structure import put_in_order
from recognizer.page.structure.parts import Item

Progress = Callable[[int, int], None]  # pieces of text done, and in all

MAX_PIECES = 5000  # a newspaper page has about 1,000
SMALL_PRINT = 12  # pixels of type size; 12 pt type at 72 dpi
POOR_PAGE = 0.3  # the share of doubtful words
GIBBERISH, CONVINCING = 0.35, 0.9  # a reading's confidence for each character


def is_text(piece: Piece, reading: LineReading) -> bool:
    """Where the finder was unsure, the reader must be sure of a few letters."""
    glyphs = [glyph for glyph in reading.glyphs if glyph.char.strip()]
    if not glyphs:
        return False
    confidence = math.prod(glyph.confidence ** (1 / len(glyphs)) for glyph in glyphs)
    if piece.sure:
        return confidence > GIBBERISH or len(glyphs) > 8
    return confidence > CONVINCING and sum(glyph.char.isalnum() for glyph in glyphs) > 2


def is_a_loss(piece: Piece) -> bool:
    """Should the reader hear that this was left out?"""
    return piece.sure or piece.is_long


def pen_width(grey: np.ndarray) -> float:
    """In type sizes. A stroke's area over half its outline is its width."""
    ink = 255 - grey[::2].astype(np.int16), 255 - grey[:, ::2].astype(np.int16)
    outline = np.abs(np.diff(ink[0], axis=1)).sum() + np.abs(np.diff(ink[1], axis=0)).sum()
    return float(4 * ink[0].sum() / max(outline, 1) / len(grey))


def find_warnings(layout: Layout, lines: Sequence[Line], skipped: Sequence[Box]) -> tuple[str, ...]:
    words = [word for line in lines for word in line.words]
    doubtful = sum(word.doubtful for word in words)
    found = {
        "small_print": 0 < layout.size < SMALL_PRINT,
        "poor_print": doubtful > max(POOR_PAGE * len(words), 2),
        "skipped_lines": bool(skipped),
    }
    return tuple(warning for warning, applies in found.items() if applies)


def read_page(
    image: Source, method: str = "auto", *, progress: Progress | None = None, name: str = ""
) -> Page:
    """Read one printed page from a path, bytes, an open file, a Pillow image or an array.

    `progress(done, total)` is called after each line. Errors call the input `name`.
    """
    read_line = line_reader(method)
    page = Image.fromarray(load_grey(image, name=name))
    layout = find_lines(page)
    if len(layout.pieces) > MAX_PIECES:
        raise ImageError(
            f"{name or name_of(image)}: too many pieces of text; the limit is {MAX_PIECES:,}"
        )

    read: list[LineStages] = []
    items, skipped = [], []
    for done, (piece, area) in enumerate(zip(layout.pieces, layout.areas, strict=True), start=1):
        strip = cut_strip(page, piece, layout.maps.turns)
        reading = read_line(strip.grey)
        if is_text(piece, reading):
            items.append(Item(area, piece.size, reading.chars, len(read), pen_width(strip.grey)))
            read.append(LineStages(strip, reading))
        elif is_a_loss(piece):
            skipped += strip.placement.boxes_on_page([strip.box], *page.size)
        if progress:
            progress(done, len(layout.pieces))

    lines = put_in_order(items, layout.rules, layout.fillers, read, page.size)
    warnings = find_warnings(layout, lines, skipped)
    stages = PageStages.of(layout.maps)
    return Page(*page.size, lines, method, layout.degrees, warnings, tuple(skipped), stages=stages)
