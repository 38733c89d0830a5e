"""Printing a text in one of countless ways: a face, its quirks, and marks that are not read."""

import re
import string
from collections.abc import Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from random import Random

import numpy as np

from recognizer.alphabet import DIGITS, KASHIDA, SHORT_VOWELS, joins_next, joins_previous
from recognizer.lines.symbols import CHECK_BOXES, CIRCLE, FILL_IN, RAISED_DIGITS, TICK
from recognizer.lines.typeset import (
    BASELINE,
    PlacedGlyph,
    draw_glyphs,
    font_size_for,
    has_char,
    line_up,
    open_font,
    shape_line,
    shape_run,
)
from recognizer.storage import BUNDLED_FONT
from recognizer.training.synthesis.drawn_signs import BULLET, CROSS, draw_signs, room_for
from recognizer.training.synthesis.fonts import FontFile
from recognizer.training.synthesis.line_text import Vocabulary

ARABIC_KEYBOARD = str.maketrans("یک", "يك")
ARABIC_DIGITS = str.maketrans(DIGITS, "٠١٢٣٤٥٦٧٨٩")
VOWEL_MARKS = SHORT_VOWELS[:3] * 3 + SHORT_VOWELS[3:] + "\u0651\u064c\u064d"
DRAWN = (
    CHECK_BOXES + CIRCLE + TICK + CROSS + FILL_IN + BULLET
)  # the font only leaves room for these
DASHES = "-–−"
TEETH = "بپتثنیئلسشمف"
LIGATURE_CHOICES = (None, None, {"liga": False, "calt": False}, {"dlig": True})


@dataclass(frozen=True)
class Materials:
    vocabulary: Vocabulary
    persian_fonts: Sequence[FontFile]
    latin_fonts: Sequence[FontFile]
    italic_fonts: Sequence[FontFile] = ()
    maths_fonts: Sequence[FontFile] = ()


def pick_font(fonts: Sequence[FontFile], rng: Random) -> Path:
    return rng.choices(fonts, [font.weight for font in fonts])[0].path


def as_printed(chars: str, font: Path, vowels: float, rng: Random) -> str:
    """Add what a page shows but the text leaves out, and swap in look-alikes."""
    kashidas = rng.choice([0] * 12 + [0.1, 0.3, 0.8]) if has_char(font, KASHIDA) else 0
    longest = rng.choice([1, 1, 2, 6]) if kashidas < 0.5 else 1
    printed = ""
    for char, following in zip(chars, chars[1:] + " ", strict=True):
        printed += char
        # Only a word's first alef takes a vowel; a mark on a later one is a tanwin or a hamza.
        bare_alef = char in "اآأ" and printed[-2:-1].strip()
        if joins_previous(char) and not bare_alef and rng.random() < vowels:
            mark = rng.choice(VOWEL_MARKS) + rng.choice([""] * 8 + ["\u0651"])
            printed += mark if all(has_char(font, part) for part in mark) else ""
        joined = joins_next(char) and joins_previous(following)
        if joined and rng.random() < kashidas and not (char == "ل" and following in "اآأإ"):
            printed += KASHIDA * rng.randint(1, longest)
    if not has_char(font, "ی"):  # an Arabic font: only a joined yeh takes dots
        printed = re.sub(f"ی(?=[{VOWEL_MARKS}]*[ء-يک-ۀی])", "ي", printed)
        printed = printed.replace("ی", "ى").replace("ک", "ك")
    swaps: list[tuple[dict, float]] = [
        (ARABIC_KEYBOARD, 0.1),
        (ARABIC_DIGITS, 0.15),
        ({ord("٬"): ","}, 0.3),
    ]
    swaps += [({ord("-"): rng.choice("––—−")}, 0.35), ({ord('"'): rng.choice("“”")}, 0.4)]
    for table, chance in swaps:
        swapped_in = set(printed.translate(table)) - set(printed)
        if rng.random() < chance and all(has_char(font, char) for char in swapped_in):
            printed = printed.translate(table)
    return printed if has_char(font, "ۀ") else printed.replace("ۀ", "ه\u0654")


def ring_zero(zero: PlacedGlyph, size: float, rng: Random) -> PlacedGlyph:
    """The hollow zero of maths books, in the place of a font's dot."""
    (ring,) = shape_run("°", BUNDLED_FONT, 1, latin=True)
    box = open_font(BUNDLED_FONT).get_glyph_extents(ring.glyph)
    across, middle = size * rng.uniform(0.2, 0.28), size * rng.uniform(0.2, 0.3)
    scale, advance = across / box.width, 1.6 * across
    offset = (
        0.3 * across - box.x_bearing * scale,
        (box.y_bearing + box.height / 2) * scale - middle,
    )
    return replace(
        ring, char_index=zero.char_index, advance=advance, offset=offset, scale=(scale, scale)
    )


def adjust_glyphs(
    glyphs: list[PlacedGlyph], printed: str, size: float, rng: Random
) -> list[PlacedGlyph]:
    """Narrow or wide type, tight or loose spaces, raised footnote numbers, uneven metal type."""
    width = rng.uniform(0.85, 1.2)
    space = size * rng.choice([rng.uniform(0.15, 0.3)] * 4 + [rng.uniform(0.07, 0.16), 0.5])
    gap = size * rng.choice([0, 0, rng.uniform(-0.03, 0.05)])
    wobble = size * rng.choice([0, 0, 0, 0, 0.012])
    digit_size = rng.uniform(0.88, 1.15) if rng.random() < 0.88 else rng.uniform(1.15, 1.45)
    raised, has_ring_zero = size * rng.uniform(0.22, 0.48), rng.random() < 0.12
    slash_size = rng.choice([1, 1, rng.uniform(0.6, 1)])  # as a decimal point it is often short
    raised_places = {
        place
        for found in re.finditer(f"\\[?[{RAISED_DIGITS}][-,{RAISED_DIGITS}]*(?<![-,])]?", printed)
        for place in range(*found.span())
    }
    raised_size, mark_drift = rng.uniform(0.52, 0.78), size * rng.choice([0, 0.02, 0.035])
    joined_width = rng.choice([1, rng.uniform(0.62, 1)])  # book faces have very short teeth
    quirk = rng.choice([0, 0.1])
    digit_gap = size * rng.choice([0, 0, 0, rng.uniform(0, 0.1)])
    dash_length, dash_weight = rng.uniform(0.8, 1.5), rng.choice([1, rng.uniform(0.35, 1.2)])
    proportions: dict[int, tuple[float, float]] = {}
    adjusted = []
    for glyph in glyphs:
        char = printed[glyph.char_index]
        if char == "۰" and has_ring_zero:
            glyph = ring_zero(glyph, size, rng)
        zoom, lift, advance = 1.0, rng.gauss(0, wobble), glyph.advance
        if glyph.char_index in raised_places:
            zoom, lift = raised_size, raised
        elif char.isdigit():
            zoom = digit_size
        elif char == "/":
            zoom, lift = slash_size, -0.35 * size * (1 - slash_size)
        if not advance and printed[glyph.char_index + 1 :][:1] in set(VOWEL_MARKS):
            lift += rng.gauss(0, mark_drift)  # each face has its own height for vowel marks
        if char in DRAWN and advance:
            advance = room_for(char, size, rng)
        elif char == " " and advance:
            advance = space * (rng.uniform(0.85, 1.15) if rng.random() < 0.98 else 7)
        elif advance and char != KASHIDA and not joins_next(char):
            advance = max(advance + gap, 1)
        advance += digit_gap * char.isdigit()
        wider, taller = proportions.setdefault(
            glyph.glyph, (1 + quirk * rng.uniform(-1.5, 1.5), 1 + quirk * rng.uniform(-1, 1))
        )
        across = zoom * width * wider
        if joins_next(char) and joins_previous(printed[glyph.char_index + 1 :][:1]):
            across *= joined_width if char in TEETH else joined_width**0.5
        zoom *= taller
        if char in DASHES:  # from a long hairline to a short bar, high or on the baseline
            across, zoom = across * dash_length, zoom * dash_weight
        adjusted.append(
            replace(
                glyph,
                advance=advance * across,
                offset=(glyph.offset[0] * across, glyph.offset[1] * zoom - lift),
                scale=(glyph.scale[0] * across, glyph.scale[1] * zoom),
            )
        )
    return adjusted


def with_marked_kafs(
    glyphs: list[PlacedGlyph], printed: str, font: Path, size: float, rng: Random
) -> list[PlacedGlyph]:
    """Some faces set a small hamza in the bowl of a last ک or گ, as well as its bar."""
    (hamza,) = shape_run("ء", font, font_size_for(font, size), latin=False)
    zoom, along, lift = rng.uniform(0.42, 0.75), rng.uniform(0.28, 0.45), rng.uniform(0.17, 0.3)
    marks = [
        replace(
            hamza,
            char_index=glyph.char_index,
            left=glyph.left + along * glyph.advance - zoom * hamza.advance / 2,
            offset=(0, -lift * size),
            scale=(hamza.scale[0] * zoom, hamza.scale[1] * zoom * 0.85),
        )
        for glyph in glyphs
        if printed[glyph.char_index] in "کگ"
        and glyph.advance
        and not joins_previous(printed[glyph.char_index + 1 :][:1])
    ]
    return glyphs + marks


def set_type(
    printed: str, font: Path, latin_font: Path, size: float, rng: Random
) -> tuple[list[PlacedGlyph], int, float]:
    """The line's glyphs in their places, its width with margins, and its slant."""
    is_latin = re.search(f"[A-z][ .]*[{RAISED_DIGITS}]", printed) or rng.random() < 0.3
    stand_ins = (string.digits if is_latin else DIGITS) + " " * len(DRAWN)
    glyphs = shape_line(
        printed.translate(str.maketrans(RAISED_DIGITS + DRAWN, stand_ins)),
        font,
        font_size_for(font, size),
        latin_font=latin_font,
        latin_size=size * rng.uniform(0.72, 0.98),
        features=rng.choice(LIGATURE_CHOICES),
    )
    glyphs = line_up(adjust_glyphs(glyphs, printed, size, rng), size / 2)
    width = int(sum(glyph.advance for glyph in glyphs) + size)
    if rng.random() < 0.12 and has_char(font, "ء"):
        glyphs = with_marked_kafs(glyphs, printed, font, size, rng)
    return glyphs, width, rng.gauss(0, 0.03) if rng.random() < 0.88 else rng.uniform(-0.4, 0.4)


def print_line(printed: str, font: Path, latin_font: Path, size: float, rng: Random) -> np.ndarray:
    """Typeset characters as ink from 0 to 255, two type sizes high and centred."""
    glyphs, width, slant = set_type(printed, font, latin_font, size, rng)
    rows = round(2 * size)
    ink = 255 - draw_glyphs(glyphs, (rows, width), rows / 2 + BASELINE * size, slant=slant)
    slots = [(printed[glyph.char_index], glyph.left, glyph.advance) for glyph in glyphs]
    if slots := [slot for slot in slots if slot[0] in DRAWN and slot[2]]:
        ink = np.maximum(ink, draw_signs(slots, ink.shape, size, rng))
    return trimmed(ink)


def trimmed(ink: np.ndarray) -> np.ndarray:
    """Without the empty columns at its ends."""
    inked = np.flatnonzero(ink.max(axis=0) > 30)
    return ink[:, inked[0] : inked[-1] + 1] if inked.size else ink
