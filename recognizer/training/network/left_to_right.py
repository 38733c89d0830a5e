"""Printing what runs from the left: English, and formulas with their scripts, roots and fractions.

Lengths are in pixels. x grows to the right, and y downwards from the baseline.
"""

import re
import string
from dataclasses import dataclass, field, replace
from pathlib import Path
from random import Random

import numpy as np
from PIL import Image, ImageDraw

from recognizer.alphabet import DIGITS
from recognizer.lines.order import MIRROR
from recognizer.lines.symbols import ACCENTS
from recognizer.lines.typeset import (
    BASELINE,
    PlacedGlyph,
    draw_glyphs,
    font_size_for,
    has_char,
    shape_run,
)
from recognizer.training.network.formulas import Formula, Fraction, Name, Root, Scripts
from recognizer.training.synthesis.drawn_signs import FINER, Points
from recognizer.training.synthesis.printing import Materials, pick_font, ring_zero, trimmed

_TO_PERSIAN = str.maketrans(string.digits, DIGITS)
_RUNS = re.compile("[A-Za-zα-ωÀ-ÿ]+|.")
AXIS = 0.26  # ems above the baseline, where a fraction's bar and the minus sign lie


@dataclass(frozen=True)
class Style:
    upright: Path
    variables: Path  # mostly an italic face
    signs: Path  # for what the others lack
    digits: Path | None  # a Persian font, if the digits are Persian
    em: float
    digit_size: float  # of Persian digits, as a type size in ems
    ring_zero: bool
    space: float  # in ems, as are the rest
    tracking: float  # added after each letter
    script_size: float
    rise: float
    drop: float
    fraction_size: float
    look_alikes: dict[int, str]  # what is printed in a character's place


@dataclass
class Setting:
    """What has been set so far, and where the next part goes."""

    glyphs: list[PlacedGlyph] = field(default_factory=list)
    strokes: list[Points] = field(default_factory=list)
    width: float = 0.0

    def add(self, other: "Setting", x: float, y: float) -> None:
        self.glyphs += [
            replace(each, left=each.left + x, offset=(each.offset[0], each.offset[1] + y))
            for each in other.glyphs
        ]
        self.strokes += [[(x + dx, y + dy) for dx, dy in points] for points in other.strokes]
        self.width = max(self.width, x + other.width)


def choose_style(
    materials: Materials, font: Path, size: float, rng: Random, *, maths: bool
) -> Style:
    """`font` and `size` are those of the Persian text around it."""
    upright = pick_font(materials.latin_fonts, rng)
    italic = pick_font(materials.italic_fonts or materials.latin_fonts, rng)
    signs = pick_font(materials.maths_fonts or materials.latin_fonts, rng)
    if maths and rng.random() < 0.5:
        upright = signs
    elif not maths and rng.random() < 0.25:
        upright = italic
    digits = font if rng.random() < 0.5 else pick_font(materials.persian_fonts, rng)
    swaps = {"-": "–", '"': rng.choice("“”"), "'": "′" if maths else "’"}
    return Style(
        upright=upright,
        variables=italic if maths and rng.random() < 0.72 else upright,
        signs=signs,
        digits=digits if maths and has_char(digits, "۴") and rng.random() < 0.5 else None,
        em=size * rng.uniform(0.68, 1.08),
        digit_size=rng.uniform(1, 1.55),
        ring_zero=rng.random() < 0.5,
        space=rng.uniform(0.18, 0.36) if maths or rng.random() < 0.85 else rng.uniform(0.4, 0.7),
        tracking=rng.choice([0, 0, rng.uniform(-0.03, 0.1 if maths else 0.05)]),
        script_size=rng.uniform(0.58, 0.78),
        rise=rng.uniform(0.3, 0.48),
        drop=rng.uniform(0.08, 0.25),
        fraction_size=rng.choice([0.7, 1, 1]),
        look_alikes={ord(char): other for char, other in swaps.items() if rng.random() < 0.45},
    )


def set_run(text: str, style: Style, letters: Path, rng: Random) -> Setting:
    """Plain characters side by side, each in the font that the style has for it."""
    setting = Setting()
    for run in _RUNS.findall(text):
        if run == " ":
            # A monospaced face has spaces as wide as its letters.
            (own,) = shape_run(" ", style.upright, style.em, latin=True)
            setting.width += own.advance if own.advance > style.em / 2 else style.space * style.em
            continue
        if run in ACCENTS:
            right, y = setting.width, -style.em * (0.8 if text[0].isupper() else 0.6)
            left, peak = right - 0.42 * style.em, 0.16 * style.em * (run == ACCENTS[0])
            setting.strokes.append([(left, y), ((left + right) / 2, y - peak), (right, y)])
            continue
        font, em = letters if run.isalpha() else style.upright, style.em
        if style.digits and run in string.digits:
            run, font = run.translate(_TO_PERSIAN), style.digits
            em = font_size_for(font, style.digit_size * style.em)
        if has_char(font, other := run.translate(style.look_alikes)[0]):
            run = other + run[1:]
        font = font if all(has_char(font, char) for char in run) else style.signs
        for glyph in shape_run(run[::-1].translate(MIRROR), font, em, latin=True)[::-1]:
            if run == "۰" and style.ring_zero:
                glyph = ring_zero(glyph, style.digit_size * style.em, rng)
            setting.glyphs.append(replace(glyph, left=setting.width))
            setting.width += glyph.advance + style.tracking * style.em
    return setting


def set_formula(formula: Formula, style: Style, rng: Random) -> Setting:
    setting, em = Setting(), style.em
    for part in formula:
        x = setting.width
        match part:
            case Name(name):
                setting.add(set_run(name, replace(style, digits=None), style.upright, rng), x, 0)
            case Scripts(lowered, raised):
                small = replace(style, em=em * style.script_size)
                setting.add(set_run(lowered, small, style.variables, rng), x, style.drop * em)
                setting.add(set_run(raised, small, style.variables, rng), x, -style.rise * em)
            case Root(under):
                hook, top = em * rng.uniform(0.5, 0.8), -em * rng.uniform(0.76, 0.98)
                foot, knee = em * rng.uniform(0, 0.2), -em * rng.uniform(0.25, 0.45)
                setting.add(set_formula(under, style, rng), x + hook, 0)
                sign = [(0.08, knee + 0.07 * em), (0.22, knee), (0.5, foot), (1, top)]
                end = setting.width if rng.random() < 0.9 or len(under) > 1 else x + hook
                setting.strokes.append([*((x + at * hook, y) for at, y in sign), (end, top)])
            case Fraction(above, below):
                small = replace(style, em=em * style.fraction_size)
                upper, lower = set_formula(above, small, rng), set_formula(below, small, rng)
                width, bar = max(upper.width, lower.width) + 0.3 * em, -AXIS * em
                clear = small.em * rng.uniform(0.15, 0.42)
                setting.add(upper, x + (width - upper.width) / 2, bar - clear)
                setting.add(lower, x + (width - lower.width) / 2, bar + clear + 0.62 * small.em)
                setting.strokes.append([(x + 0.1 * em, bar), (x + width - 0.1 * em, bar)])
                setting.width = x + width
            case _:
                setting.add(set_run(part, style, style.variables, rng), x, 0)
    return setting


def print_left_to_right(formula: Formula, style: Style, size: float, rng: Random) -> np.ndarray:
    """Ink from 0 to 255, laid out as `print_line` lays it out."""
    setting, rows = Setting(), round(2 * size)
    setting.add(set_formula(formula, style, rng), size / 2, 0)
    shape = (rows, int(setting.width + size))
    baseline = rows / 2 + size * (BASELINE + rng.choice([0, rng.uniform(-0.04, 0.1)]))
    slant = rng.uniform(0.15, 0.3) if rng.random() < 0.04 else 0  # a word processor's own italics
    ink = 255 - draw_glyphs(setting.glyphs, shape, baseline, slant=slant)
    if setting.strokes:
        fine = Image.new("L", (FINER * shape[1], FINER * rows))
        pen = max(round(FINER * style.em * rng.uniform(0.035, 0.07)), 2)
        for points in setting.strokes:
            ImageDraw.Draw(fine).line(
                [(FINER * x, FINER * (baseline + y)) for x, y in points], 255, pen
            )
        ink = np.maximum(ink, np.asarray(fine.reduce(FINER)))
    ink = trimmed(ink)
    width = max(round(ink.shape[1] * rng.uniform(0.85, 1.12)), 1)
    return np.asarray(Image.fromarray(ink).resize((width, rows), Image.Resampling.BILINEAR))
