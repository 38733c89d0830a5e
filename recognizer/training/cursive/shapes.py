"""The stock of shapes that made-up writers draw from: parts of letters, marks, digits and signs.

Each template is written out many times, a little differently, and those copies are used again.
"""

import re
from dataclasses import dataclass
from functools import cache
from random import Random

import numpy as np

from recognizer.alphabet import DIGITS, Form
from recognizer.training.synthesis.strokes.characters import (
    pick,
    read_templates,
    variants,
    write_letter,
)
from recognizer.training.synthesis.strokes.paths import (
    Stroke,
    blend,
    box_of,
    evenly_spaced,
    extent,
    lean,
    trace,
)

TEMPLATES = "joined_strokes.toml"
RUNNING = "running_strokes.toml"
COPIES = 240
CAPITAL_SCALE = 0.55  # other_strokes.toml draws its letters 100 high
DIGIT_SCALE = 0.62  # digit templates are drawn larger than letters in a word
OTHER_DIGITS = 0.35  # the share that come from the running templates
MARK_FILES = ("letter_strokes.toml", TEMPLATES, RUNNING)

_WAY = re.compile(
    r"(?:(?P<weight>[\d.]+) \* )?(?P<parts>[a-z+ -]+?)"
    r"(?: before (?P<before>\S+))?(?: after (?P<after>\S+))?"
    r"(?: @(?:(?P<part>\d):)?(?P<across>[\d.]+))?"
)


@dataclass(frozen=True)
class Way:
    """One way to write a form. The top of the templates' file explains the fields."""

    parts: tuple[str, ...]
    weight: float
    before: str
    after: str
    marked_part: int
    marks_across: float

    def suits(self, previous: str, following: str) -> bool:
        return (not self.before or following in set(self.before)) and (
            not self.after or previous in set(self.after)
        )


@dataclass(frozen=True)
class PartStrokes:
    strokes: list[Stroke]  # the first one joins the neighbours
    extent: float  # of the first stroke: its width or its height, whichever is more


def parse_way(text: str) -> Way:
    """Read a line of the templates, such as "2 * tooth + dish @2:0.5"."""
    found = _WAY.fullmatch(text)
    if found is None:
        raise ValueError(f"{TEMPLATES}: cannot make sense of {text!r}")
    return Way(
        parts=tuple(found["parts"].split(" + ")),
        weight=float(found["weight"] or 1),
        before=found["before"] or "",
        after=found["after"] or "",
        marked_part=int(found["part"] or 1) - 1,
        marks_across=float(found["across"] or 0.5),
    )


@cache
def ways_in(file: str, char: str, form: Form, neighbours: tuple[str, str]) -> list[Way]:
    """The file's ways to write this form between these two letters."""
    return [way for way in all_ways(file, char, form) if way.suits(*neighbours)]


@cache
def all_ways(file: str, char: str, form: Form) -> list[Way]:
    bodies = [body for body in read_templates(file)["body"] if char in body["letters"]]
    return [parse_way(text) for body in bodies for text in body.get(form, [])]


def pick_part(name: str, rng: Random) -> PartStrokes:
    return _part(name, rng.randrange(COPIES))


def pick_mark(name: str, rng: Random) -> list[Stroke]:
    """Dots, a madda or a hamza, centred on (0, 0); or the bar of ک, which starts there."""
    return _mark(name, rng.randrange(COPIES))


def pick_sign(char: str, rng: Random) -> list[Stroke]:
    """A digit, a sign or a Latin letter on the line y = 0. Empty if there is no template."""
    return _sign(char, rng.randrange(COPIES))


def _copy_rng(name: str, copy: int) -> np.random.Generator:
    return np.random.default_rng([copy, *name.encode()])


@cache
def _part(name: str, copy: int) -> PartStrokes:
    rng, choices = _copy_rng(name, copy), variants("parts", name, TEMPLATES, RUNNING)
    path, other = pick(choices, rng), pick(choices, rng)
    shake = rng.uniform(0.3, 1.5)
    strokes = [trace(curves, rng, shake) for curves in path]
    if len(other[0]) == len(path[0]) and rng.random() < 0.5:  # as many corners: a like shape
        strokes[0] = blend(strokes[0], trace(other[0], rng, 0), rng.uniform(0, 0.4))
    return PartStrokes([evenly_spaced(stroke) for stroke in strokes], extent(strokes[0]))


@cache
def _mark(name: str, copy: int) -> list[Stroke]:
    rng = _copy_rng(name, copy)
    files = (RUNNING,) if name in ("one", "two") and rng.random() < 0.4 else MARK_FILES
    strokes = [trace(curves, rng, 0.8) for curves in pick(variants("marks", name, *files), rng)]
    if name == "bar":
        return lean([strokes[0] - strokes[0][0]], rng, 1)
    corner, size = box_of(np.concatenate(strokes))
    return lean([stroke - corner - size / 2 for stroke in strokes], rng, 1.6)


@cache
def _sign(char: str, copy: int) -> list[Stroke]:
    rng = _copy_rng(char, copy)
    if char in DIGITS:
        return _digit(char, rng)
    paths = variants("signs", char, TEMPLATES, RUNNING) or variants("latin", char, RUNNING)
    if paths:
        return [evenly_spaced(trace(curves, rng, 1.1)) for curves in pick(paths, rng)]
    if paths := variants("strokes", char, "other_strokes.toml"):
        strokes = (trace(curves, rng, 2.5) for curves in pick(paths, rng))
        return [evenly_spaced((stroke - 100j) * CAPITAL_SCALE) for stroke in strokes]
    return []


def _digit(digit: str, rng: np.random.Generator) -> list[Stroke]:
    if rng.random() < OTHER_DIGITS:
        path = pick(variants("digits", digit, RUNNING), rng)
        strokes = lean([0.9 * trace(curves, rng, 2.2) for curves in path], rng, 0.8)
    else:
        strokes = write_letter(digit, 4, rng, rng.uniform(0.4, 1)).strokes
    corner, size = box_of(np.concatenate(strokes))
    # Digits hang about one middle line; a zero may sit anywhere from there down.
    middle = -22 + (rng.uniform(-8, 18) if digit == "۰" else 0)
    scale = DIGIT_SCALE * (rng.uniform(0.9, 1.6) if digit == "۰" else 1)
    narrow = rng.uniform(0.7, 1.15)  # side by side, they are narrower than alone in a box
    strokes = [(each - corner - size / 2) * scale for each in strokes]
    return [evenly_spaced(each.real * narrow + 1j * (each.imag + middle)) for each in strokes]
