"""Training lines: a few words in some font, with its proportions changed, bent and worn."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from random import Random

import numpy as np
from PIL import Image, ImageDraw
from scipy import ndimage

from recognizer.alphabet import DIGITS, KASHIDA, SHORT_VOWELS, form_at, joins_previous
from recognizer.page.methods.contour.shapes import EIGHT_WAYS
from recognizer.page.order import from_the_right
from recognizer.training import line_text
from recognizer.training.contour.truth import (
    ALEFS,
    HAMZA_ABOVE,
    TrueLine,
    baseline_row,
    draw_letters,
    group_letters,
)
from recognizer.training.document_text import number
from recognizer.training.fonts import FontFile
from recognizer.training.typeset import PlacedGlyph, has_char, height_of, line_up, shape_line
from recognizer.training.wear import (
    save_small,
    scan_in_black_and_white,
    smooth_noise,
    spread_ink,
    to_grey,
)

LONGEST_LINE = 120  # characters


@dataclass(frozen=True)
class Press:
    """What lines are printed from."""

    vocabulary: line_text.Vocabulary
    persian_fonts: Sequence[FontFile]
    latin_fonts: Sequence[FontFile]


def _some_text(vocabulary: line_text.Vocabulary, rng: Random) -> str:
    length = rng.choice([1, 2, 4, 6, 7, 8, 8, 9, 10])
    match rng.choices(["persian", "arabic", "numbers", "latin"], [84, 5, 7, 4])[0]:
        case "arabic":
            text = line_text.arabic_line(vocabulary, rng, length)
        case "numbers":
            persian = rng.random() < 0.8
            text = " ".join(number(rng, persian=persian) for _ in range(min(length, 2)))
            if rng.random() < 0.7:
                text += " " + line_text.persian_line(vocabulary, rng, 3)
        case "latin":
            text = line_text.latin_phrase(vocabulary, rng, min(length, 5))
        case _:
            text = line_text.persian_line(vocabulary, rng, length)
    return from_the_right(text)[:LONGEST_LINE]


def _embellish(chars: str, font: Path, rng: Random) -> str:
    """Kashidas, vowel marks and Arabic look-alikes: on the page, but not in the text."""
    stretched = rng.choice([0] * 10 + [0.15, 0.5]) * has_char(font, KASHIDA)
    vowelled = rng.choice([0] * 24 + [0.1, 0.5]) * has_char(font, SHORT_VOWELS[0])
    parts = []
    for index, char in enumerate(chars):
        parts.append(char)
        if joins_previous(char) and rng.random() < vowelled:
            parts.append(rng.choice(SHORT_VOWELS[:5]))
        if rng.random() < stretched and form_at(chars, index) in ("initial", "medial"):
            is_lam_alef = char == "ل" and chars[index + 1] in ALEFS
            parts.append(KASHIDA * rng.choice([1, 1, 1, 2, 4]) * (not is_lam_alef))
    printed = "".join(parts)
    for persian, arabic, chance in (("یک", "يك", 0.04), (DIGITS, "٠١٢٣٤٥٦٧٨٩", 0.15)):
        if rng.random() < chance and has_char(font, arabic[0]):
            printed = printed.translate(str.maketrans(persian, arabic))
    return printed if has_char(font, "ۀ") else printed.replace("ۀ", "ه" + HAMZA_ABOVE)


def _reshape(
    printed: str, glyphs: list[PlacedGlyph], size: float, rng: Random
) -> list[PlacedGlyph]:
    """Give each letter a width of its own, as another face would, and respace the line."""
    usual_width, unevenness = rng.uniform(0.8, 1.15), rng.uniform(0, 0.13)
    widths = {char: usual_width * rng.lognormvariate(0, unevenness) for char in sorted({*printed})}
    space = size * rng.triangular(0.08, 0.42, 0.2)
    tracking = size * rng.choice([0, rng.uniform(-0.04, 0.05)])
    sign_size, sign_drop = rng.uniform(0.8, 1.2), size * rng.gauss(0, 0.03)
    reshaped = []
    for glyph in glyphs:
        char = printed[glyph.char_index]
        across, down, drop, advance = widths[char], 1.0, 0.0, glyph.advance
        if char == " " and advance:
            advance = space * rng.uniform(0.9, 1.1) / across
        elif not char.isalpha() and char not in SHORT_VOWELS:
            across, down, drop = across * sign_size, sign_size, sign_drop
        elif advance and form_at(printed, glyph.char_index) in ("final", "isolated"):
            is_stretched = KASHIDA in printed[glyph.char_index : glyph.char_index + 3]
            if not is_stretched and printed[glyph.char_index + 1 :][:1] not in [*SHORT_VOWELS]:
                glyph = replace(glyph, offset=(glyph.offset[0] + tracking, glyph.offset[1]))
                advance += tracking
        offset = (glyph.offset[0] * across, glyph.offset[1] * down + drop)
        scale = (glyph.scale[0] * across, glyph.scale[1] * down)
        reshaped.append(replace(glyph, advance=advance * across, offset=offset, scale=scale))
    return reshaped


def _restyle_dots(line: TrueLine, size: float, rng: Random) -> TrueLine:
    """Move the dots a little, and perhaps fatten them until they run together."""
    numbers, _ = ndimage.label(line.owners, EIGHT_WAYS)
    is_mark = np.bincount(numbers.ravel()) < 0.05 * size**2
    baseline = baseline_row(size)
    is_mark[numbers[baseline - round(0.12 * size) : baseline]] = False
    marks = is_mark[numbers]
    grey, owners = np.where(marks, 255, line.grey), line.owners * ~marks
    for half in (np.s_[:baseline], np.s_[baseline:]):
        dots, dot_owners = np.where(marks, line.grey, 255)[half], (line.owners * marks)[half]
        shift = round(rng.gauss(0, 0.03 * size)), round(rng.gauss(0, 0.03 * size))
        dots, dot_owners = np.roll(dots, shift, (0, 1)), np.roll(dot_owners, shift, (0, 1))
        if rng.random() < 0.35:
            dots = ndimage.minimum_filter(dots, (rng.choice([1, 2]), 2))
        grey[half] = np.minimum(grey[half], dots)
        owners[half] = np.where(owners[half] > 0, owners[half], dot_owners)
    return replace(line, grey=grey, owners=owners)


def _bend(line: TrueLine, size: float, rng: np.random.Generator) -> TrueLine:
    """Distort the letters, change the heights of teeth and tails, and let the baseline wander."""
    rows, columns = shape = line.grey.shape
    strength = size * rng.uniform(0, 0.03)
    y = np.arange(rows)[:, None] + smooth_noise((rows, 1), 0.3 * size, rng) * (0.045 * size)
    y = y + smooth_noise((1, columns), 8 * size, rng) * (size * rng.uniform(0, 0.03))
    y = y + smooth_noise(shape, 0.4 * size, rng) * (0.6 * strength)
    x = np.arange(columns) + smooth_noise(shape, 0.35 * size, rng) * strength
    grey = ndimage.map_coordinates(line.grey, (y, x), order=1, cval=255)
    nearest = (y + 0.5).astype(int) * columns + (x + 0.5).astype(int)
    return replace(line, grey=grey, owners=line.owners.take(nearest, mode="clip"))


def _with_bullet(line: TrueLine, size: float, rng: Random) -> TrueLine:
    """A bullet at the right. No letter owns it."""
    grey, owners = (
        np.pad(image, ((0, 0), (0, round(size / 2))), constant_values=paper)
        for image, paper in ((line.grey, 255), (line.owners, 0))
    )
    picture = Image.fromarray(grey)
    centre = (picture.width - 0.5 * size, baseline_row(size) - size * rng.uniform(0.05, 0.3))
    ImageDraw.Draw(picture).circle(centre, size * rng.uniform(0.13, 0.25), 0)
    return replace(line, grey=np.asarray(picture), owners=owners)


def _wear(grey: np.ndarray, size: float, rng: np.random.Generator) -> np.ndarray:
    """Mostly clean print and one-bit scans: what is too small to cut is left to the network."""
    ink = 1 - grey / np.float32(255)
    fate = rng.random()
    if fate < 0.17:  # a light scan, in which the hairlines break
        ink = ndimage.gaussian_filter(ink, size * rng.uniform(0.012, 0.025), truncate=2.5)
        ink = (ink / ink.max()) ** rng.uniform(1.0, 1.6)
    elif rng.random() < 0.6:
        ink += (spread_ink(ink, size, rng) - ink) * rng.uniform(0.25, 0.9)
    if fate < 0.52:
        return scan_in_black_and_white(ink, size, rng)
    return save_small(ink, size, rng) if fate < 0.68 else to_grey(ink)


def print_random_line(press: Press, rng: Random) -> TrueLine:
    pixels = np.random.default_rng(rng.getrandbits(64))
    font, latin_font = (
        rng.choices(fonts, [each.weight for each in fonts])[0].path
        for fonts in (press.persian_fonts, press.latin_fonts)
    )
    size = rng.uniform(34, 46)
    printed = _embellish(_some_text(press.vocabulary, rng), font, rng)
    glyphs = shape_line(
        printed,
        font,
        0.58 * size / height_of(font, "ا"),
        latin_font=latin_font,
        latin_size=size * rng.uniform(0.7, 0.95),
        features={"liga": False, "calt": False} if rng.random() < 0.5 else None,
    )
    glyphs = line_up(_reshape(printed, glyphs, size, rng), 0.5 * size)
    width = int(sum(glyph.advance for glyph in glyphs) + size)
    slant = rng.gauss(0, 0.035) if rng.random() < 0.85 else rng.uniform(-0.3, 0.3)
    line = draw_letters(group_letters(printed, glyphs), size, width, slant=slant)
    if rng.random() < 0.5:
        line = _restyle_dots(line, size, rng)
    if rng.random() < 0.04:
        line = _with_bullet(line, size, rng)
    if rng.random() < 0.75:
        line = _bend(line, size, pixels)
    return replace(line, grey=_wear(line.grey, size, pixels))
