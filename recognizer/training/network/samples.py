"""Training lines for the network: a text, printed in one of countless ways, and worn."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from random import Random

import numpy as np
import torch
from PIL import Image, ImageDraw

from recognizer.alphabet import DIGITS, KASHIDA, SHORT_VOWELS, joins_next, joins_previous
from recognizer.page.methods.network.strip import make_strip
from recognizer.page.order import from_the_right
from recognizer.training import line_text
from recognizer.training.fonts import FontFile
from recognizer.training.network.model import Sample
from recognizer.training.typeset import (
    PlacedGlyph,
    draw_glyphs,
    has_char,
    height_of,
    line_up,
    shape_line,
)
from recognizer.training.wear import smooth_noise, to_grey, wear

ARABIC_KEYBOARD = str.maketrans("یک", "يك")
ARABIC_DIGITS = str.maketrans(DIGITS, "٠١٢٣٤٥٦٧٨٩")
VOWEL_MARKS = SHORT_VOWELS[:3] * 3 + SHORT_VOWELS[3:] + "\u0651\u064c\u064d"
TEETH = "بپتثنیئلسشمف"
LIGATURE_CHOICES = (None, None, {"liga": False, "calt": False}, {"dlig": True})


@dataclass(frozen=True)
class Materials:
    vocabulary: line_text.Vocabulary
    persian_fonts: Sequence[FontFile]
    latin_fonts: Sequence[FontFile]


def pick_font(fonts: Sequence[FontFile], rng: Random) -> Path:
    return rng.choices(fonts, [font.weight for font in fonts])[0].path


def choose_text(vocabulary: line_text.Vocabulary, rng: Random) -> tuple[str, float]:
    """Characters from the right, and the share of letters that get a vowel mark."""
    length = rng.choice([1, 2, 3, 4, 4, 5, 5, 5, 6, 6, 7, 8])
    kind = rng.random()
    if kind < 0.1:
        text = line_text.latin_phrase(vocabulary, rng, min(length, 4))
        return from_the_right(text, latin_line=True), 0
    if kind < 0.13:
        return from_the_right(line_text.number_line(rng, length)), 0
    if kind < 0.19:
        return line_text.arabic_line(vocabulary, rng, length), rng.choice([0, 0.2, 0.8])
    vowels = rng.choice([0] * 20 + [0.05, 0.05, 0.4])
    return from_the_right(line_text.persian_line(vocabulary, rng, length)), vowels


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
        ({ord("،"): "٬"}, 0.01),
    ]
    swaps += [({ord("-"): rng.choice("––—")}, 0.3), ({ord('"'): rng.choice("“”")}, 0.4)]
    for table, chance in swaps:
        if rng.random() < chance and all(has_char(font, c) for c in printed.translate(table)):
            printed = printed.translate(table)
    return printed if has_char(font, "ۀ") else printed.replace("ۀ", "ه\u0654")


def add_footnote_number(chars: str, rng: Random) -> tuple[str, str]:
    """The characters with a number after one word, and that number."""
    ends = [match.end() for match in re.finditer(r"[^\W\d][.،»]?(?= |$)", chars)]
    if not ends or re.search(r"\d", chars):
        return chars, ""
    place = rng.choice(ends)
    latin = re.search("[a-z]", chars) or rng.random() < 0.25
    note = "".join(rng.choices("123456789" if latin else DIGITS[1:], k=rng.choice([1, 1, 2])))
    note = " " * (bool(latin) and rng.random() < 0.4) + note
    return chars[:place] + note + chars[place:], note.strip()


def adjust_glyphs(
    glyphs: list[PlacedGlyph], printed: str, note: str, size: float, rng: Random
) -> list[PlacedGlyph]:
    """Narrow or wide type, tight or loose spaces, raised footnote numbers, uneven metal type."""
    width = rng.uniform(0.85, 1.2)
    space = size * rng.choice([rng.uniform(0.15, 0.3)] * 4 + [rng.uniform(0.07, 0.16), 0.5])
    gap = size * rng.choice([0, 0, rng.uniform(-0.03, 0.05)])
    wobble = size * rng.choice([0, 0, 0, 0, 0.012])
    digit_size, raised = rng.uniform(0.88, 1.15), size * rng.uniform(0.25, 0.45)
    joined_width = rng.choice([1, rng.uniform(0.62, 1)])  # book faces have very short teeth
    quirk = rng.choice([0, 0.1])
    proportions: dict[int, tuple[float, float]] = {}
    adjusted = []
    for glyph in glyphs:
        char = printed[glyph.char_index]
        zoom, lift, advance = 1.0, rng.gauss(0, wobble), glyph.advance
        if char.isdigit():
            zoom, lift = (0.65, raised) if note else (digit_size, lift)
        if char == " " and advance:
            advance = space * (rng.uniform(0.85, 1.15) if rng.random() < 0.98 else 7)
        elif advance and char != KASHIDA and not joins_next(char):
            advance = max(advance + gap, 1)
        wider, taller = proportions.setdefault(
            glyph.glyph, (1 + quirk * rng.uniform(-1.5, 1.5), 1 + quirk * rng.uniform(-1, 1))
        )
        across = zoom * width * wider
        if joins_next(char) and joins_previous(printed[glyph.char_index + 1 :][:1]):
            across *= joined_width if char in TEETH else joined_width**0.5
        zoom *= taller
        adjusted.append(
            replace(
                glyph,
                advance=advance * across,
                offset=(glyph.offset[0] * across, glyph.offset[1] * zoom - lift),
                scale=(glyph.scale[0] * across, glyph.scale[1] * zoom),
            )
        )
    return adjusted


def print_line(
    printed: str, font: Path, note: str, size: float, materials: Materials, rng: Random
) -> np.ndarray:
    latin_font = pick_font(materials.latin_fonts, rng)
    glyphs = shape_line(
        printed,
        font,
        size / 2 / height_of(font, "ا") * 1.15,
        latin_font=latin_font,
        latin_size=size * rng.uniform(0.7, 0.98),
        features=rng.choice(LIGATURE_CHOICES),
    )
    glyphs = line_up(adjust_glyphs(glyphs, printed, note, size, rng), 0.4 * size)
    slant = rng.gauss(0, 0.03) if rng.random() < 0.9 else rng.uniform(-0.33, 0.33)
    bullet = rng.random() < 0.04
    width = sum(glyph.advance for glyph in glyphs) + size * (1.8 if bullet else 0.8)
    grey = draw_glyphs(glyphs, (int(1.7 * size), int(width)), 1.08 * size, slant=slant)
    return add_clutter(grey, size, rng, bullet=bullet)


def add_clutter(grey: np.ndarray, size: float, rng: Random, *, bullet: bool) -> np.ndarray:
    """Ink that is not text: a bullet, an underline, specks, the tips of neighbouring lines."""
    image = Image.fromarray(grey)
    draw = ImageDraw.Draw(image)
    if bullet:
        x, y = image.width - size * rng.uniform(0.4, 0.95), size * rng.uniform(0.8, 0.95)
        radius, hollow = size * rng.uniform(0.1, 0.22), rng.random() < 0.3
        radius = max(radius, 0.18 * size) if hollow else radius
        shape = draw.ellipse if rng.random() < 0.8 else draw.rectangle
        shape((x - radius, y - radius, x + radius, y + radius), 255 * hollow, outline=0)
    if rng.random() < 0.04:
        y = size * (rng.uniform(1.18, 1.45) if rng.random() < 0.8 else rng.uniform(0.15, 0.35))
        ends = [rng.uniform(-0.3, 0.5) * image.width, rng.uniform(0.6, 1.3) * image.width]
        draw.line((ends[0], y, ends[1], y + rng.uniform(-1, 1)), 0, rng.choice([1, 1, 2]))
    grey = np.array(image)
    if rng.random() < 0.12:
        other = np.roll(grey, rng.randrange(grey.shape[1]), axis=1)
        depth, tails, tops = (int(size * share) for share in (rng.uniform(0.1, 0.3), 1.42, 0.42))
        if rng.random() < 0.5:
            grey[:depth] = np.minimum(grey[:depth], other[tails - depth : tails])
        else:
            grey[-depth:] = np.minimum(grey[-depth:], other[tops : tops + depth])
    return grey


def warp(grey: np.ndarray, size: float, rng: np.random.Generator) -> np.ndarray:
    """Bend the letters a little, so that a few dozen fonts stand for thousands."""
    rows, columns = grey.shape

    def field(down: float, across: float, strength: float) -> torch.Tensor:
        shape = (1, 2, int(rows / down) + 2, int(columns / across) + 2)
        coarse = torch.from_numpy(rng.standard_normal(shape, np.float32) * np.float32(strength))
        return torch.nn.functional.interpolate(coarse, (rows, columns), mode="bilinear")

    shift = field(0.4 * size, 0.4 * size, size * rng.uniform(0, 0.028))
    # Taller or shorter ascenders, teeth and tails; and a baseline that wanders.
    shift[0, 1] += torch.tensor(smooth_noise((rows, 1), 0.35 * size, rng)) * (0.04 * size)
    shift[0, 1] += torch.tensor(smooth_noise((1, columns), 5 * size, rng)) * (0.03 * size)
    x = (shift[0, 0] + torch.arange(columns) + 0.5) * (2 / columns) - 1
    y = (shift[0, 1] + torch.arange(rows)[:, None] + 0.5) * (2 / rows) - 1
    ink = torch.from_numpy(1 - grey.astype(np.float32) / 255)[None, None]
    bent = torch.nn.functional.grid_sample(ink, torch.stack((x, y), -1)[None], align_corners=False)
    return to_grey(bent[0, 0].numpy())


def no_text(size: float, rng: np.random.Generator) -> np.ndarray:
    """Blots and grain, so that the network learns to say nothing."""
    shape = (int(1.5 * size), int(size * rng.uniform(1.5, 9)))
    grain = smooth_noise(shape, size * rng.uniform(0.04, 0.5), rng)
    return to_grey((grain - rng.uniform(0, 1.2)) * rng.uniform(1, 6))


def make_sample(materials: Materials, rng: Random) -> Sample:
    pixels = np.random.default_rng(rng.getrandbits(64))
    size = rng.uniform(28, 42)
    if rng.random() < 0.01:
        return Sample(make_strip(wear(no_text(size, pixels), size, pixels)).ink, "")

    chars, vowels = choose_text(materials.vocabulary, rng)
    font = pick_font(materials.persian_fonts, rng)
    if not has_char(font, "گ"):
        chars = " ".join(word for word in chars.split() if not re.search("[پچژگۀ]", word)) or "و"
    chars, note = add_footnote_number(chars, rng) if rng.random() < 0.09 else (chars, "")
    grey = print_line(as_printed(chars, font, vowels, rng), font, note, size, materials, rng)
    if rng.random() < 0.7:
        grey = warp(grey, size, pixels)
    # Upside-down words must read as nothing: that is how a page's right way up is found.
    if rng.random() < 0.012 and sum(map(str.isalpha, chars)) > 6:
        grey, chars = np.ascontiguousarray(grey[::-1, ::-1]), ""
    return Sample(make_strip(wear(grey, size, pixels)).ink, chars)
