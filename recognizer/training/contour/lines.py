"""Training lines for the contour method: printed and worn, and each pixel knows its letter."""

from dataclasses import replace
from random import Random

import numpy as np
from PIL import Image, ImageDraw
from scipy import ndimage

from recognizer.imaging.blobs import find_blobs
from recognizer.lines.order import from_the_right
from recognizer.training.contour.truth import (
    TrueLine,
    baseline_row,
    draw_letters,
    group_letters,
)
from recognizer.training.synthesis import line_text
from recognizer.training.synthesis.document_text import number
from recognizer.training.synthesis.printing import Materials, as_printed, pick_font, set_type
from recognizer.training.synthesis.scenery import pixel_rng
from recognizer.training.synthesis.wear import bend, wear_line

LONGEST_LINE = 120  # characters
SMALL_SHARE = 0.16  # few, because print that is too small to cut is left to the network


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


def _restyle_dots(line: TrueLine, size: float, rng: Random) -> TrueLine:
    """Move the dots a little, and perhaps fatten them until they run together."""
    numbers = find_blobs(line.owners > 0, corners=True).numbers()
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


def print_random_line(materials: Materials, rng: Random) -> TrueLine:
    """A random text in a random face, worn, with the letter that owns each pixel."""
    pixels, size = pixel_rng(rng), rng.uniform(34, 46)
    font, latin_font = (pick_font(f, rng) for f in (materials.persian_fonts, materials.latin_fonts))
    vowels = rng.choice([0] * 24 + [0.1, 0.5])
    printed = as_printed(_some_text(materials.vocabulary, rng), font, vowels, rng)
    glyphs, width, slant = set_type(printed, font, latin_font, size, rng)
    line = draw_letters(group_letters(printed, glyphs), size, width, slant=slant)
    if rng.random() < 0.5:
        line = _restyle_dots(line, size, rng)
    if rng.random() < 0.04:
        line = _with_bullet(line, size, rng)
    grey, owners = line.grey, line.owners
    if rng.random() < 0.75:
        grey, owners = bend(size, pixels, grey, owners)
    return replace(line, grey=wear_line(grey, size, pixels, small=SMALL_SHARE), owners=owners)
