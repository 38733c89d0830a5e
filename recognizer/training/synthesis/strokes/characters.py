"""Writing letters from the stroke templates, a little differently every time."""

import tomllib
from collections.abc import Sequence
from functools import cache
from typing import Any, TypeVar

import numpy as np

from recognizer.alphabet import DIGITS
from recognizer.letter.answers import SHAPE_BY_LABEL, Pattern
from recognizer.training.synthesis.fonts import TRAINING_DATA
from recognizer.training.synthesis.pen import Writing
from recognizer.training.synthesis.strokes.paths import (
    Curves,
    Stroke,
    blend,
    box_of,
    chain,
    extent,
    lean,
    parse_path,
    random_points,
    trace,
    warp,
)

T = TypeVar("T")

AWAY = {"above": -1j, "below": 1j, "within": 1}  # which way a mark moves to clear the body
DOT_NAMES = {1: "one", 2: "two", 3: "three", 4: "four"}
LETTER_FILE, DIGIT_FILE, CHILD_FILE = (
    "letter_strokes.toml",
    "digit_strokes.toml",
    "child_strokes.toml",
)
TOUCHING, CHILD_TOUCHING = 0.07, 0.14  # of the marks touch the body
CHILD_PART = 0.4  # of an unschooled hand's parts and marks come from CHILD_FILE, if it has any
STRAY = 0.15  # of the dots land beside their place, or lower down beside the body


@cache
def read_templates(name: str) -> dict[str, Any]:
    return tomllib.loads((TRAINING_DATA / name).read_text(encoding="utf-8"))


@cache
def variants(section: str, name: str, *files: str) -> list[list[Curves]]:
    """Every path that these files have for a part, a mark or a sign."""
    listed = (read_templates(file).get(section, {}).get(name, []) for file in files)
    return [parse_path(path) for paths in listed for path in paths]


def pick(choices: Sequence[T], rng: np.random.Generator) -> T:
    return choices[int(rng.integers(len(choices)))]


@cache
def bodies_of(label: str, childlike: bool = False) -> list[dict[str, Any]]:
    """The templates' ways to write this character or joined form, if they have any."""
    files = [LETTER_FILE, DIGIT_FILE] + [CHILD_FILE] * childlike
    bodies = (body for file in files for body in read_templates(file)["body"])
    return [body for body in bodies if label in list(body["letters"])]


def write_letter(
    char: str, pen_width: float, rng: np.random.Generator, mess: float, *, childlike: bool = False
) -> Writing:
    """A letter or a digit. `mess` is 0 for the bare templates, and 1 for an everyday hand.

    `childlike` adds the shapes of CHILD_FILE, and parts and marks that are out of proportion.
    """
    file, bodies = DIGIT_FILE if char in DIGITS else LETTER_FILE, bodies_of(char, childlike)
    weights = np.array([body.get("weight", 1) for body in bodies])
    body = bodies[rng.choice(len(bodies), p=weights / weights.sum())]

    strokes, parts = _write_body(body["strokes"], file, rng, mess, childlike)
    scale = 100 * body["size"] * np.exp(0.12 * rng.normal()) / extent(np.concatenate(strokes))
    strokes, parts = [each * scale for each in strokes], [each * scale for each in parts]

    pattern = Pattern(**body["marks"]) if "marks" in body else SHAPE_BY_LABEL[char].pattern
    marks = []
    if pattern.sign == "bar":
        marks = [_second_bar(parts[0], pen_width, rng, childlike)]
    elif pattern != Pattern():
        marks = write_marks(pattern, pen_width, rng, mess, childlike)
        part, left, right, top, bottom = body[pattern.place]
        corner, size = box_of(parts[part])
        start = complex(rng.uniform(left, right) * size.real, rng.uniform(top, bottom) * size.imag)
        if pattern.dots and pattern.place != "within" and rng.random() < STRAY * mess:
            start += 20 * rng.normal() - AWAY[pattern.place] * 14 * abs(rng.normal())
        elif childlike and pattern.place == "within":  # towards the bowl's mouth, or out of it
            start += rng.exponential(8) + 6j * rng.normal()
        marks = [mark + corner + start for mark in marks]
        marks = move_clear(marks, strokes, pattern.place, pen_width, rng, childlike)
    written = lean(warp(strokes + marks, rng, mess), rng, mess)
    return Writing(written, pen_width, (name_of(pattern),) * len(marks))


def name_of(pattern: Pattern) -> str:
    """What the templates call these marks; "" if there are none."""
    return pattern.sign or DOT_NAMES.get(pattern.dots, "")


def _choices(
    section: str, name: str, file: str, rng: np.random.Generator, childlike: bool
) -> list[list[Curves]]:
    """The paths to pick a part or a mark from."""
    usual, own = variants(section, name, file), variants(section, name, CHILD_FILE)
    return own if not usual or (childlike and own and rng.random() < CHILD_PART) else usual


def _write_body(
    recipes: list[str], file: str, rng: np.random.Generator, mess: float, childlike: bool
) -> tuple[list[Stroke], list[Stroke]]:
    """The body's strokes, and each of their parts where it came to lie."""
    strokes: list[Stroke] = []
    parts: list[Stroke] = []
    for recipe in recipes:
        pieces = [
            _write_part(_choices("parts", name.strip(), file, rng, childlike), rng, mess)
            for name in recipe.split("+")
        ]
        if childlike and len(recipes) == 1:  # one part comes out large, and the next small
            pieces = [piece * np.exp(0.14 * rng.normal()) for piece in pieces]
        stroke = chain(pieces) + 2 * mess * random_points(rng, 1)
        start = 0
        for piece in pieces:
            parts.append(stroke[start : start + len(piece)])
            start += len(piece) - 1
        # Pens land late and lift early.
        first, last = (rng.exponential(0.02 * mess, 2).clip(0, 0.1) * len(stroke)).astype(int)
        strokes.append(stroke[first : len(stroke) - last])
    return strokes, parts


def _write_part(choices: list[list[Curves]], rng: np.random.Generator, mess: float) -> Stroke:
    stroke = trace(pick(choices, rng)[0], rng, 1.4 * mess)
    if rng.random() < 0.5:
        stroke = blend(stroke, trace(pick(choices, rng)[0], rng, 0), rng.uniform(0, 0.4))
    middle = stroke.mean()
    size = np.exp(0.13 * mess * rng.normal())
    return lean([stroke - middle], rng, 0.6 * mess)[0] * size + middle


def write_marks(
    pattern: Pattern, pen_width: float, rng: np.random.Generator, mess: float, childlike: bool
) -> list[Stroke]:
    """The dots or the madda, centred on (0, 0)."""
    template = pick(_choices("marks", name_of(pattern), LETTER_FILE, rng, childlike), rng)
    marks = [trace(curves, rng, 1.1 * mess) for curves in template]
    corner, size = box_of(np.concatenate(marks))
    marks = [mark - corner - size / 2 for mark in marks]
    if pattern.dots == 3 and rng.random() < (0.08 if pattern.place == "above" else 0.75):
        marks = [np.conj(mark) for mark in marks]
    scale = np.exp(0.22 * rng.normal()) * (0.62 + pen_width / 18)
    if pattern.dots == 3 and len(marks) == 1:
        scale *= rng.uniform(1, 1.8 if childlike else 1.3)  # in one sweep, they come out larger
    if pattern.place == "within":
        scale *= 0.9
    return [mark * scale for mark in lean(marks, rng, 1.6 * mess)]


def _second_bar(bar: Stroke, pen_width: float, rng: np.random.Generator, childlike: bool) -> Stroke:
    """The bar of گ: a shorter copy of the bar of ک, just above it."""
    along = (bar[0] - bar[-1]) / abs(bar[0] - bar[-1])
    gap = pen_width * rng.uniform(0.8, 1.6) + rng.uniform(0, 7)
    middle = bar.mean()
    shorter = (bar - middle) * rng.uniform(0.15, 1) * np.exp(0.12j * rng.normal())
    second = shorter + middle + along * (rng.normal(-6, 8) - 1j * gap)
    if childlike and rng.random() < 0.4:  # nearly as long as the first, and beside all of it
        second = (
            (bar - middle) * rng.uniform(0.7, 1.1) + middle + along * (rng.normal(0, 4) - 1j * gap)
        )
    if rng.random() < 0.25:  # the pen is not lifted between the two bars
        return np.append(second, bar[np.argmin(abs(bar - second[-1]))])
    return second


def move_clear(
    marks: list[Stroke],
    body: list[Stroke],
    place: str,
    pen_width: float,
    rng: np.random.Generator,
    childlike: bool,
) -> list[Stroke]:
    """Slide marks until there is paper between them and the body. Now and then they touch."""
    away, touches = AWAY[place], rng.random() < (CHILD_TOUCHING if childlike else TOUCHING)
    wanted = (
        pen_width * (0.95 if childlike else 0.8)
        if touches
        else pen_width * 1.3 + rng.exponential(6)
    )
    if away == AWAY["within"]:
        wanted = min(wanted, 2 * pen_width)  # or they would leave the bowl
    offsets = (np.concatenate(marks)[:, None] - np.concatenate(body)).ravel()
    shifts = away * np.arange(0, 45, 3)
    gaps = abs(offsets + shifts[:, None]).min(axis=1)
    nearest = np.argmax(np.minimum(gaps, wanted))
    shift = shifts[nearest]
    if wanted < pen_width and away != AWAY["within"]:
        shift -= away * (gaps[nearest] - wanted)
    return [mark + shift for mark in marks]
