"""Sub-words set side by side, far enough apart that each can be cut out again."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from functools import cache
from pathlib import Path

import numpy as np

from recognizer.alphabet import DIGITS
from recognizer.lines.typeset import (
    PlacedGlyph,
    TypesetLine,
    draw_glyphs,
    height_of,
    shape_line,
    typeset_line,
)
from recognizer.training.synthesis.fonts import find_fonts
from recognizer.training.synthesis.trial_lines import SAMPLE_LINES

# Ordinary prose, from which a font's baseline and size are measured as a reader would.
PROSE = "این کتاب را برای دانشجویان و پژوهشگران نوشته‌اند که در مورد تاریخ علم تحقیق می‌کنند"
SIGNS = DIGITS + ".،؛:؟!()[]«»-/٪"
GAP = 1.3  # heights of an alef
# The papers' own fonts are not open. These are the nearest; Nazli is close to Nazanin.
BOOK_FONTS = (
    "nazli.ttf",
    "XBNiloofar.ttf",
    "FreeFarsi.ttf",
    "NotoNaskhArabic_400Regular.ttf",
    "Parastoo.ttf",
)


@dataclass(frozen=True)
class Specimens:
    grey: np.ndarray
    spans: tuple[tuple[int, int], ...]  # the columns of each text, with paper on both sides
    glyphs: tuple[tuple[PlacedGlyph, ...], ...]  # of each text


@cache
def usual_size(font: Path) -> float:
    """The type size at which an alef is one pixel high."""
    return 1 / height_of(font, "ا")


def set_specimens(texts: Sequence[str], font: Path, alef: float) -> Specimens:
    """Typeset the sub-words in a row, with an alef that is `alef` pixels high.

    Any two calls with one `alef` put the baseline on the same row.
    """
    spans, placed = [], []
    edge = 0.0
    for text in texts:
        start, edge = edge, edge + GAP * alef / 2
        glyphs = []
        for glyph in reversed(shape_line(text, font, alef * usual_size(font), latin_font=font)):
            glyphs.append(replace(glyph, left=edge))
            edge += glyph.advance
        edge += GAP * alef / 2
        spans.append((int(start), int(edge)))
        placed.append(tuple(glyphs[::-1]))
    everything = [glyph for glyphs in placed for glyph in glyphs]
    grey = draw_glyphs(everything, (round(3 * alef), int(edge) + 1), 1.9 * alef)
    return Specimens(grey, tuple(spans), tuple(placed))


def book_fonts(folders: Iterable[Path] = ()) -> list[Path]:
    """The five fonts of the experiments. Other listed fonts stand in for any that are missing."""
    found = [font.path for font in find_fonts(folders)]
    preferred = [path for name in BOOK_FONTS for path in found if path.name == name]
    return list(dict.fromkeys(preferred + found))[: len(BOOK_FONTS)]


def sample_lines(fonts: Sequence[Path], texts: Sequence[str] = SAMPLE_LINES) -> list[TypesetLine]:
    """Each text in each font, 14 pt at 300 dpi."""
    return [typeset_line(text, font, 58) for font in fonts for text in texts]
