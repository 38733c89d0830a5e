"""An endless supply of labelled pictures, from the stroke templates and from fonts."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from random import Random
from string import ascii_letters

import numpy as np
from PIL import Image

from recognizer.alphabet import KASHIDA, Form
from recognizer.letter.answers import ALL_DIGITS, ALL_FORMS, SHAPE_BY_LABEL, WORD, Repertoire, Shape
from recognizer.training.cursive.marks import mark_of
from recognizer.training.cursive.pieces import write_form
from recognizer.training.cursive.scribbles import letter_sized, scribble
from recognizer.training.cursive.writer import choose_writer, tidy_writer
from recognizer.training.cursive.writing import write_line
from recognizer.training.letters.media import (
    COARSE,
    PENCIL,
    SCREEN,
    Captured,
    Medium,
    capture,
    choose_medium,
    choose_pen,
)
from recognizer.training.synthesis.pen import (
    Writing,
    ink_strokes,
    lean_picture,
    paint_strokes,
    unsteady,
)
from recognizer.training.synthesis.strokes.characters import (
    bodies_of,
    name_of,
    pick,
    read_templates,
    variants,
    write_letter,
)
from recognizer.training.synthesis.strokes.paths import Stroke, extent, lean, trace, warp
from recognizer.training.synthesis.strokes.traced import paint_glyph, trace_glyph

NON_LETTER_SHARE = 0.09
WORD_SHARE = 0.02
JOINED_WEIGHT = 0.2  # a joined form is this common, next to an isolated one
WEIGHTS = {"هـ": 1.2}  # but many write this one for the letter itself
PRINTED_SHARE = 0.07  # of the letters and digits
TRACED_SHARE = 0.1  # likewise; these follow a font's shape with a pen
# Of the isolated letters and the joined forms, these shares are written as they are within words.
WORDLIKE_SHARE, WORDLIKE_JOINED_SHARE = 0.15, 0.3
CHILDLIKE_SHARE = 0.6  # of the rest
PRINTED_NON_LETTER_SHARE = 0.3
MESS = (0.6, 1.6)  # from a neat hand to a hasty one
OTHER_STROKES = "other_strokes.toml"
WORD_LETTERS = "ااااااببپتتجچحخدددرررزسسشصطعغفقکککگللمممنننوووههیییی"  # about as common as in text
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
    lookalikes = LIKE_DIGITS if repertoire.name == ALL_DIGITS.name else LIKE_LETTERS
    for label in choose_labels(count, repertoire, rng):
        yield label, make_picture(label, rng, fonts or Fonts(), lookalikes)


def choose_labels(count: int, repertoire: Repertoire, rng: np.random.Generator) -> list[str]:
    """Spread evenly and then shuffled, so that even a few samples leave out no label by chance."""
    labels = (shape.label for shape in repertoire.shapes)
    weights = np.array(
        [WEIGHTS.get(each, JOINED_WEIGHT if KASHIDA in each else 1) for each in labels]
    )
    refusals = [WORD_SHARE if label == WORD else NON_LETTER_SHARE for label in repertoire.refusals]
    priors = np.append(weights / weights.sum() * (1 - sum(refusals)), refusals)
    indices = np.searchsorted(np.cumsum(priors), (np.arange(count) + 0.5) / count)
    return [repertoire.labels[index] for index in rng.permutation(indices)]


def make_picture(
    label: str, rng: np.random.Generator, fonts: Fonts, lookalikes: str = LIKE_LETTERS
) -> np.ndarray:
    """One grey picture of this label, in a new hand and a random medium."""
    medium = choose_medium(rng)
    if label not in SHAPE_BY_LABEL and medium in (PENCIL, COARSE) and rng.random() < 0.7:
        medium = SCREEN  # with so few pixels, many a letter would be taken for a scribble
    return put_on(medium, write(label, medium, rng, fonts, lookalikes), rng).grey


def write(
    label: str,
    medium: Medium,
    rng: np.random.Generator,
    fonts: Fonts,
    lookalikes: str = LIKE_LETTERS,
) -> Writing | Image.Image:
    """The strokes of a pen, or a printed glyph as a picture of INK_KINDS."""
    shape, chance = SHAPE_BY_LABEL.get(label), rng.random()
    pen_width, mess = choose_pen(medium, rng), rng.uniform(*MESS)
    if label == WORD:
        return Writing(_nonsense_word(rng, mess), 0.65 * pen_width)
    if shape is None:
        if fonts.latin and chance < PRINTED_NON_LETTER_SHARE:
            char = pick([char for char in FOREIGN if char not in lookalikes], rng)
            if painted := paint_glyph(char, pick(fonts.latin, rng), ""):
                return painted
        is_scribble = rng.random() < 1 / 3
        return Writing(
            scribble(rng, mess) if is_scribble else _foreign(rng, mess, lookalikes), pen_width
        )
    if fonts.persian and chance < PRINTED_SHARE + TRACED_SHARE:
        text, font = pick(OTHER_SPELLINGS.get(label, [label]), rng), pick(fonts.persian, rng)
        if painted := paint_glyph(text, font, name_of(shape.pattern)):
            if chance < PRINTED_SHARE or label == "۰":  # a printed zero has no middle line
                return painted
            return trace_glyph(text, font, name_of(shape.pattern), pen_width, rng, mess)
    return write_shape(shape, pen_width, rng, mess)


def put_on(medium: Medium, written: Writing | Image.Image, rng: np.random.Generator) -> Captured:
    """Ink what `write` gave, and capture it."""
    if isinstance(written, Image.Image):
        return capture(lean_picture(written, rng), medium, rng)
    tremor = rng.uniform(*MESS) * (2 if medium in (PENCIL, COARSE) else 1)
    pressure = 0 if medium is SCREEN else rng.uniform(0, 0.3)
    return capture(
        paint_strokes(unsteady(written, rng, tremor), rng, pressure=pressure), medium, rng
    )


def write_shape(shape: Shape, pen_width: float, rng: np.random.Generator, mess: float) -> Writing:
    """Write from the templates of lone characters, or from those that words are made of."""
    wordlike = WORDLIKE_SHARE if shape.form == "isolated" else WORDLIKE_JOINED_SHARE
    childlike = rng.random() < CHILDLIKE_SHARE
    if shape.form is None or (bodies_of(shape.label, childlike) and rng.random() > wordlike):
        return write_letter(shape.label, pen_width, rng, mess, childlike=childlike)
    return _write_alone(shape.char, shape.form, pen_width, rng, mess)


def _write_alone(
    char: str, form: Form, pen_width: float, rng: np.random.Generator, mess: float
) -> Writing:
    """Write a form as it is within words, but larger, as a tooth or a knot is on its own."""
    hand_rng, mess = Random(rng.random()), 0.8 * mess
    writer = replace(
        tidy_writer(),
        mess=mess,
        running=0.3 * mess**2,
        haste=mess * rng.uniform(0, 3),
        dot_size=rng.lognormal(-0.25, 0.2) * (0.75 + pen_width / 20),
        dot_distance=pen_width + rng.uniform(4, 16),
        bar_gap=mess * rng.uniform(0, 14) * (rng.random() < 0.5),
    )
    piece = write_form(char, form, writer, hand_rng)
    bars = {"ک": 1, "گ": 2}.get(char, 0)
    while len(piece.marks) < bars:  # without its bars, it would be another letter
        piece = write_form(char, form, writer, hand_rng)
    # The first bar belongs to the body. A mark on a ی that needs none is two dots.
    kind = "bar" if bars else mark_of(char, form)[0] or "two"
    strokes = lean(warp(piece.bodies + piece.marks, rng, mess), rng, mess)
    scale = max(rng.uniform(55, 100) / extent(np.concatenate(strokes)), 1)
    kinds = (kind,) * (len(piece.marks) - min(bars, 1))
    return Writing([stroke * scale for stroke in strokes], 0.9 * pen_width, kinds)


def _foreign(rng: np.random.Generator, mess: float, but: str) -> list[Stroke]:
    """A handwritten Latin letter, digit or sign: any but these."""
    name = pick(
        [name for name in read_templates(OTHER_STROKES)["strokes"] if name not in set(but)], rng
    )
    template = pick(variants("strokes", name, OTHER_STROKES), rng)
    return letter_sized([trace(curves, rng, 2 * mess) for curves in template], rng, mess)


def _nonsense_word(rng: np.random.Generator, mess: float) -> list[Stroke]:
    """Three to six letters. Two would often be just like one: سر and بن are nearly س."""
    word = "".join(pick(WORD_LETTERS, rng) for _ in range(rng.integers(3, 7)))
    hand_rng = Random(rng.random())
    writer = choose_writer(hand_rng)
    path = write_line(word, replace(writer, running=writer.running / 3), hand_rng)
    return letter_sized(path.strokes, rng, 0.3 * mess)


def draw_neatly(label: str, seed: int = 0, *, side: int = 256) -> np.ndarray:
    """A tidy character on a white square, as if drawn on the canvas: for examples and lessons."""
    rng, shape = np.random.default_rng(seed), SHAPE_BY_LABEL[label]
    if shape.form is None or bodies_of(label):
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
