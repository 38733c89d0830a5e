"""Training lines for the network: printed, worn, and cut out as the line finder would cut them."""

import re
from dataclasses import dataclass
from pathlib import Path
from random import Random

import numpy as np
from PIL import Image

from recognizer.lines.order import MIRROR
from recognizer.lines.printed.strip import STEP, make_strip
from recognizer.lines.symbols import ORNAMENTS
from recognizer.lines.typeset import has_char
from recognizer.page.layout.cleaning import clean_strip
from recognizer.training.network.english import make_english
from recognizer.training.network.formulas import Formula, make_formula, written
from recognizer.training.network.left_to_right import choose_style, print_left_to_right
from recognizer.training.network.surroundings import (
    add_clutter,
    add_neighbours,
    add_pale_text,
    add_touching_rule,
    colour,
)
from recognizer.training.network.texts import answer_for, choose_text, few_words
from recognizer.training.synthesis.document_text import TO_PERSIAN_DIGITS
from recognizer.training.synthesis.printing import (
    VOWEL_MARKS,
    Materials,
    as_printed,
    pick_font,
    print_line,
)
from recognizer.training.synthesis.scenery import pixel_rng
from recognizer.training.synthesis.wear import (
    as_dot_matrix,
    bend,
    dithered,
    smooth_noise,
    to_grey,
    wear_line,
)

MATHS_SHARE, ENGLISH_SHARE = 0.14, 0.14  # of all lines


@dataclass(frozen=True)
class LabelledStrip:
    strip: np.ndarray  # uint8, 255 is ink; column 0 is the right end
    chars: str  # from the right


def no_text(size: float, rng: np.random.Generator) -> np.ndarray:
    """Blots and grain, so that the network learns to say nothing."""
    shape = (int(2 * size), int(size * rng.uniform(1, 7)))
    grain = smooth_noise(shape, size * rng.uniform(0.04, 0.5), rng)
    return to_grey((grain - rng.uniform(0, 1.2)) * rng.uniform(1, 6))


def cut_out(grey: np.ndarray, size: float, doubt: float, rng: Random) -> np.ndarray:
    """Cut two type sizes round the centre, both misjudged a little, as the finder does."""
    size *= 2 ** min(max(rng.gauss(0, 0.11 * doubt), -0.3), 0.4)
    centre = len(grey) / 2 + size * min(max(rng.gauss(0, 0.03 * doubt), -0.12), 0.12)
    rows = np.arange(round(2 * size)) + round(centre - size)
    return np.take(grey, rows, axis=0, mode="clip")


def as_scanned(ink: np.ndarray, size: float, rng: Random, *, ruled: bool = False) -> np.ndarray:
    """From clean ink to the line image that a page would yield."""
    pixels = pixel_rng(rng)
    doubt = 1.5 if ink.shape[1] < 2 * size else 1  # little ink says little about its size
    ink = np.pad(ink, ((round(0.15 * size),) * 2, (round(0.45 * size),) * 2))
    ink = add_touching_rule(ink, size, rng) if ruled else ink
    ink, above, below = add_neighbours(ink, size, rng)
    grey = add_clutter(Image.fromarray(255 - ink), size, rng)
    if rng.random() < 0.5:
        (grey,) = bend(size, pixels, grey)
    if (fate := rng.random()) < 0.03:
        grey = dithered(grey, size, pixels)
    elif fate < 0.06:
        grey = 255 - as_dot_matrix(255 - grey, size, pixels)
    else:
        grey = wear_line(grey, size, pixels)
    grey, light = colour(add_pale_text(grey, rng), size, rng)
    return clean_strip(cut_out(grey, size, doubt, rng), light, above, below)


def print_persian(
    materials: Materials, chars: str, vowels: float, font: Path, size: float, rng: Random
) -> tuple[np.ndarray, str]:
    """The ink of characters given from the right, and what it should be read as."""
    if not has_char(font, "گ"):
        chars = " ".join(word for word in chars.split() if not re.search("[پچژگۀ]", word)) or "و"
    chars = "".join(char for char in chars if char not in VOWEL_MARKS or has_char(font, char))
    italic = materials.italic_fonts and rng.random() < 0.15
    latin_font = pick_font(materials.italic_fonts if italic else materials.latin_fonts, rng)
    if re.search("[←→]", chars) and materials.maths_fonts:
        latin_font = pick_font(materials.maths_fonts, rng)
    ink = print_line(as_printed(chars, font, vowels, rng), font, latin_font, size, rng)
    return ink, answer_for(chars)


def print_mixed(
    materials: Materials, font: Path, size: float, rng: Random, *, maths: bool
) -> tuple[np.ndarray, str]:
    """A formula or some English, alone or among Persian words, and what it should be read as."""
    vocabulary = materials.vocabulary
    formula: Formula = make_formula(rng) if maths else [make_english(vocabulary, rng)]
    if maths and rng.random() < 0.35:  # typed, not set: without spaces, and perhaps with hyphens
        typed = str.maketrans({" ": "", "−": rng.choice("-−")})
        formula = [part.translate(typed) if isinstance(part, str) else part for part in formula]
    style = choose_style(materials, font, size, rng, maths=maths)
    text = written(formula)
    if style.digits:
        text = text.translate(TO_PERSIAN_DIGITS)
    ink, chars = print_left_to_right(formula, style, size, rng), text[::-1].translate(MIRROR)
    if rng.random() < (0.25 if maths else 0.8):
        return ink, chars
    before, after = (few_words(vocabulary, rng, 2) for _ in range(2))
    after = rng.choice([f" {after}"] * 6 + [f"، {after}", f" و {after}", ".", "،", "؟"])
    if rng.random() < 0.8:
        words, read = print_persian(materials, before, 0, font, size, rng)
        ink, chars = side_by_side(ink, words, size * rng.uniform(0.14, 0.45)), f"{read} {chars}"
    if rng.random() < 0.8:
        words, read = print_persian(materials, after.strip(), 0, font, size, rng)
        spaced = after.startswith(" ")
        gap = size * (rng.uniform(0.14, 0.45) if spaced else rng.uniform(0.04, 0.16))
        ink, chars = side_by_side(words, ink, gap), chars + " " * spaced + read
    return ink, chars


def side_by_side(left: np.ndarray, right: np.ndarray, gap: float) -> np.ndarray:
    return np.hstack((left, np.zeros((len(left), round(gap)), np.uint8), right))


def make_line(materials: Materials, rng: Random) -> tuple[np.ndarray, str]:
    """A line image, and the characters that it shows, from the right."""
    size, font, kind = rng.uniform(28, 40), pick_font(materials.persian_fonts, rng), rng.random()
    if kind < MATHS_SHARE + ENGLISH_SHARE:
        ink, chars = print_mixed(materials, font, size, rng, maths=kind < MATHS_SHARE)
    else:
        chars, vowels = choose_text(materials.vocabulary, rng)
        # Few faces have the ornaments.
        if ornament := re.search(f"[{ORNAMENTS}]", chars):
            able = [each for each in materials.persian_fonts if has_char(each.path, ornament[0])]
            font = pick_font(able, rng) if able else font
        ink, chars = print_persian(materials, chars, vowels, font, size, rng)
    ruled = rng.random() < (0.2 if "آ" in chars else 0.02)
    return as_scanned(ink, size, rng, ruled=ruled), chars


def make_sample(materials: Materials, rng: Random) -> LabelledStrip:
    """One labelled strip. A few hold no text, or text that must read as nothing."""
    if rng.random() < 0.01:
        return LabelledStrip(
            make_strip(as_scanned(255 - no_text(32, pixel_rng(rng)), 32, rng)).ink, ""
        )
    grey, chars = make_line(materials, rng)
    # Words that are upside down, or show through from behind, must read as nothing.
    if rng.random() < 0.025 and sum(map(str.isalpha, chars)) > 6:
        grey, chars = np.ascontiguousarray(grey[:: rng.choice([1, -1]), ::-1]), ""
    return LabelledStrip(make_strip(grey).ink, chars)


def stretched(sample: LabelledStrip, rng: Random) -> LabelledStrip:
    """The same line a little wider or narrower, so that it is not learnt by heart."""
    height, width = sample.strip.shape
    size = (STEP * max(round(width * rng.uniform(0.9, 1.12) / STEP), 2), height)
    strip = Image.fromarray(sample.strip).resize(size, Image.Resampling.BICUBIC)
    return LabelledStrip(np.asarray(strip), sample.chars)
