"""An endless supply of labelled pictures, from the stroke templates and from fonts."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path
from string import ascii_letters

import numpy as np
from PIL import Image

from recognizer.alphabet import KASHIDA, Form
from recognizer.letter.answers import ALL_DIGITS, ALL_FORMS, SHAPE_BY_LABEL, WORD, Repertoire, Shape
from recognizer.training.letters.media import capture, choose_pen
from recognizer.training.letters.scribbles import scribble, write_foreign, write_nonsense_word
from recognizer.training.synthesis.pen import Writing, ink_strokes, lean_picture, unsteady
from recognizer.training.synthesis.strokes.characters import bodies_of, pick, write_letter
from recognizer.training.synthesis.strokes.paths import extent
from recognizer.training.synthesis.strokes.pieces import write_joined
from recognizer.training.synthesis.strokes.traced import print_glyph, trace_glyph
from recognizer.training.synthesis.wear import Medium

MEDIA: tuple[Medium, ...] = (
    *("screen", "screen", "screen", "scan", "scan", "scan", "scan", "scan", "scan"),
    *("ballpoint", "ballpoint", "ballpoint", "photo", "photo", "photo", "pencil", "pencil"),
)
NON_LETTER_SHARE = 0.1
WORD_SHARE = 0.025
JOINED_WEIGHT = 0.2  # a joined form is this common, next to an isolated one
PRINTED_SHARE = 0.08  # of the letters and digits
TRACED_SHARE = 0.12  # likewise; these follow a font's shape with a pen
# Of the isolated letters and the joined forms, these shares are written as they are within words.
WORDLIKE_SHARE, WORDLIKE_JOINED_SHARE = 0.15, 0.3
PRINTED_NON_LETTER_SHARE = 0.3
MESS = (0.6, 1.6)  # from a neat hand to a hasty one
FOREIGN = ascii_letters + "345678#%&@"
# Left out of what is foreign, because a letter or a digit is written just so.
LIKE_LETTERS, LIKE_DIGITS = "IlOoJ", "IlOoDQVvYyqr467"
OTHER_SPELLINGS = {"ک": "کککك", "۴": "۴۴٤", "۶": "۶۶٦"}  # some in their Arabic shapes


@dataclass(frozen=True)
class Fonts:
    persian: Sequence[Path] = ()
    latin: Sequence[Path] = ()


def make_samples(
    count: int, seed: int, fonts: Fonts | None = None, repertoire: Repertoire = ALL_FORMS
) -> Iterator[tuple[str, np.ndarray]]:
    """(label, grey picture) pairs: each of the repertoire's labels as often as it is expected."""
    rng = np.random.default_rng(seed)
    weights = np.array([JOINED_WEIGHT if KASHIDA in s.label else 1 for s in repertoire.shapes])
    refusals = [WORD_SHARE if label == WORD else NON_LETTER_SHARE for label in repertoire.refusals]
    shares = np.append(weights / weights.sum() * (1 - sum(refusals)), refusals)
    # Spread evenly and then shuffled, so that even a few samples leave out no label by chance.
    indices = np.searchsorted(np.cumsum(shares), (np.arange(count) + 0.5) / count)
    lookalikes = LIKE_DIGITS if repertoire.name == ALL_DIGITS.name else LIKE_LETTERS
    for index in rng.permutation(indices):
        label = repertoire.labels[index]
        yield label, make_picture(label, rng, fonts or Fonts(), lookalikes)


def make_picture(
    label: str, rng: np.random.Generator, fonts: Fonts, lookalikes: str = LIKE_LETTERS
) -> np.ndarray:
    medium, shape, chance = pick(MEDIA, rng), SHAPE_BY_LABEL.get(label), rng.random()
    pen_width, mess = choose_pen(medium, rng), rng.uniform(*MESS)
    if label == WORD:
        writing = write_nonsense_word(pen_width, rng, mess)
    elif shape is None and fonts.latin and chance < PRINTED_NON_LETTER_SHARE:
        char = pick([char for char in FOREIGN if char not in lookalikes], rng)
        return capture(lean_picture(print_glyph(char, pick(fonts.latin, rng)), rng), medium, rng)
    elif shape is None and rng.random() < 1 / 3:
        writing = scribble(pen_width, rng, mess)
    elif shape is None:
        writing = write_foreign(pen_width, rng, mess, lookalikes)
    elif fonts.persian and chance < PRINTED_SHARE + TRACED_SHARE:
        text, font = pick(OTHER_SPELLINGS.get(label, [label]), rng), pick(fonts.persian, rng)
        if chance < PRINTED_SHARE or label == "۰":  # a printed zero has no middle line
            return capture(lean_picture(print_glyph(text, font), rng), medium, rng)
        writing = trace_glyph(text, font, pen_width, rng, mess)
    else:
        writing = write_shape(shape, pen_width, rng, mess)
    writing = unsteady(writing, rng, mess * (2 if medium == "pencil" else 1))
    ink = ink_strokes(writing, rng, pressure=0 if medium == "screen" else rng.uniform(0, 0.3))
    return capture(ink, medium, rng)


def write_shape(shape: Shape, pen_width: float, rng: np.random.Generator, mess: float) -> Writing:
    """From the templates of lone characters, or from those that words are made of."""
    wordlike = WORDLIKE_SHARE if shape.form == "isolated" else WORDLIKE_JOINED_SHARE
    if shape.form is None or (bodies_of(shape.label)[1] and rng.random() > wordlike):
        return write_letter(shape.label, pen_width, rng, mess)
    return _write_alone(shape.char, shape.form, pen_width, rng, mess)


def _write_alone(
    char: str, form: Form, pen_width: float, rng: np.random.Generator, mess: float
) -> Writing:
    """A tooth or a knot is written larger on its own than within a word."""
    strokes = write_joined(char, form, 0.8 * pen_width, rng, 0.8 * mess).strokes
    scale = max(rng.uniform(55, 100) / extent(np.concatenate(strokes)), 1)
    return Writing([stroke * scale for stroke in strokes], 0.9 * pen_width)


def draw_neatly(label: str, seed: int = 0, *, side: int = 256) -> np.ndarray:
    """A tidy character on a white square, as if drawn on the canvas: for examples and lessons."""
    rng, shape = np.random.default_rng(seed), SHAPE_BY_LABEL[label]
    if shape.form is None or bodies_of(label)[1]:
        writing = write_letter(label, 5, rng, mess=0.4)
    else:
        writing = _write_alone(shape.char, shape.form, 5, rng, mess=0.4)
    ink = ink_strokes(writing, rng)
    scale = 0.8 * side / max(ink.size)
    ink = ink.resize(
        (round(ink.width * scale), round(ink.height * scale)), Image.Resampling.BICUBIC
    )
    page = Image.new("L", (side, side), 255)
    page.paste(0, ((side - ink.width) // 2, (side - ink.height) // 2), ink)
    return np.asarray(page)
