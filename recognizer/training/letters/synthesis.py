"""An endless supply of labelled pictures, from the stroke templates and from fonts."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from string import ascii_letters

import numpy as np
from PIL import Image

from recognizer.letter.answers import ANSWER_BY_CHAR, NOT_SURE
from recognizer.training.letters.handwriting import pick, write_letter
from recognizer.training.letters.inking import (
    Medium,
    capture,
    choose_pen,
    ink_strokes,
    lean_picture,
)
from recognizer.training.letters.scribbles import scribble, write_foreign

MEDIA: tuple[Medium, ...] = ("screen", "screen", "scan", "scan", "scan", "photo")
NON_LETTER_SHARE = 0.14
PRINTED_SHARE = 0.12  # of the letters
PRINTED_NON_LETTER_SHARE = 0.25
MESS = (0.6, 1.5)  # from a neat hand to a hasty one
FOREIGN = [char for char in ascii_letters + "345678#%&@" if char not in "IlOoJ"]
OTHER_SPELLINGS = {"ه": ["ه", "ه", "هـ"], "ک": ["ک", "ک", "ک", "ك"]}
FONT_SIZE = 150


@dataclass(frozen=True)
class Fonts:
    persian: Sequence[Path] = ()
    latin: Sequence[Path] = ()


def make_samples(
    count: int, seed: int, fonts: Fonts | None = None
) -> Iterator[tuple[str, np.ndarray]]:
    """(label, grey picture) pairs: every letter equally often, and some non-letters."""
    rng = np.random.default_rng(seed)
    letters = list(ANSWER_BY_CHAR)
    for index in range(count):
        label = NOT_SURE if rng.random() < NON_LETTER_SHARE else letters[index % len(letters)]
        yield label, make_picture(label, rng, fonts or Fonts())


def make_picture(label: str, rng: np.random.Generator, fonts: Fonts) -> np.ndarray:
    medium = pick(MEDIA, rng)
    if label == NOT_SURE and fonts.latin and rng.random() < PRINTED_NON_LETTER_SHARE:
        ink = lean_picture(_glyph(pick(FOREIGN, rng), pick(fonts.latin, rng)), rng)
    elif label != NOT_SURE and fonts.persian and rng.random() < PRINTED_SHARE:
        text = pick(OTHER_SPELLINGS.get(label, [label]), rng)
        ink = lean_picture(_glyph(text, pick(fonts.persian, rng)), rng)
    else:
        pen_width, mess = choose_pen(medium, rng), rng.uniform(*MESS)
        if label == NOT_SURE:
            writing = pick([scribble, write_foreign, write_foreign], rng)(pen_width, rng, mess)
        else:
            writing = write_letter(label, pen_width, rng, mess)
        ink = ink_strokes(writing, rng, pressure=0 if medium == "screen" else rng.uniform(0, 0.3))
    return capture(ink, medium, rng)


def draw_neatly(char: str, seed: int = 0, *, side: int = 256) -> np.ndarray:
    """A tidy letter on a white square, as if drawn on the canvas: for examples and lessons."""
    rng = np.random.default_rng(seed)
    ink = ink_strokes(write_letter(char, 5, rng, mess=0.4), rng)
    scale = 0.8 * side / max(ink.size)
    ink = ink.resize(
        (round(ink.width * scale), round(ink.height * scale)), Image.Resampling.BICUBIC
    )
    page = Image.new("L", (side, side), 255)
    page.paste(0, ((side - ink.width) // 2, (side - ink.height) // 2), ink)
    return np.asarray(page)


@cache
def _glyph(text: str, font: Path) -> Image.Image:
    from recognizer.training.typeset import typeset_line

    ink = Image.fromarray(255 - typeset_line(text, font, FONT_SIZE).grey)
    return ink.crop(ink.getbbox())
