"""Dots, bars and other marks, as a writer adds them once the letters stand."""

from cmath import rect
from random import Random

import numpy as np

from recognizer.alphabet import BY_CHAR, Form
from recognizer.training.cursive.shapes import pick_mark
from recognizer.training.cursive.writer import Writer
from recognizer.training.synthesis.strokes.paths import Stroke

DOTS = ("one", "two", "three")
SIGNS = {"آ": "madda", "أ": "hamza", "إ": "hamza", "ؤ": "hamza", "ئ": "hamza", "ۀ": "hamza"}
SIGNS |= {"ة": "two", "\u064b": "tanwin"}
HALF_HEIGHTS = {"one": 1, "two": 2, "three": 8, "madda": 5, "hamza": 8, "tanwin": 8}
NEARBY = 8  # ink this far to either side of a mark is in its way


def mark_of(char: str, form: Form) -> tuple[str, str]:
    """The mark's name in the templates, or "", and where it stands."""
    joins_on = form in ("initial", "medial")
    if char in SIGNS:
        return SIGNS[char], "below" if char == "إ" else "above"
    if char == "ی" and joins_on:
        return "two", "below"
    letter = BY_CHAR.get(char)
    if letter is None or not letter.dots:
        return "", "none"
    place = "below" if letter.place == "within" and joins_on else letter.place
    return DOTS[letter.dots - 1], place


def mark_at(name: str, spot: complex, writer: Writer, rng: Random, *, below: bool) -> list[Stroke]:
    """The mark centred on `spot`, or nothing if the writer forgets it."""
    if rng.random() < writer.forgetful:
        return []
    strokes = pick_mark(name, rng)
    if name == "three" and below and rng.random() < 0.75:
        strokes = [stroke.conj() for stroke in strokes]
    size = writer.dot_size * rng.lognormvariate(0 if name in DOTS else 0.15, 0.18)
    return [stroke * size + spot for stroke in strokes]


def spot_beside(
    name: str, part: Stroke, across: float, writer: Writer, rng: Random, *, below: bool
) -> complex:
    """Where a mark lands: above or below the part, about `across` of the way from its left end."""
    xs, side = part.real, 1 if below else -1
    left, right = xs.min(), xs.max()
    x = left + across * (right - left) + writer.dot_drift
    x += writer.mess * rng.gauss(0, 3.5 + 0.08 * (right - left))
    # Between the ink right at the spot, as inside the bowl of ن, and the part's farthest ink.
    heights = side * part.imag
    farthest = heights.max()
    nearest = heights[abs(xs - x) < NEARBY].max(initial=farthest - 8)
    edge = nearest + rng.random() * (farthest - nearest)
    distance = writer.dot_distance * rng.lognormvariate(0, 0.3) + HALF_HEIGHTS[name]
    return complex(x, side * (edge + distance))


def moved_clear(spot: complex, ink: np.ndarray, writer: Writer, *, below: bool) -> complex:
    """The spot, moved on past any neighbouring letter that it would fall on."""
    side, room = 1 if below else -1, 0.7 * writer.dot_distance + 3
    heights = side * ink.imag[abs(ink.real - spot.real) < NEARBY]
    in_the_way = heights[heights < side * spot.imag + room / 2]
    if len(in_the_way):
        return complex(spot.real, side * max(side * spot.imag, in_the_way.max() + room))
    return spot


def bars(part: Stroke, writer: Writer, rng: Random, *, second: bool) -> list[Stroke]:
    """The bar of ک from the top of `part`, and the second bar of گ. Written last, they stray."""
    if rng.random() < 0.01 + 0.5 * writer.forgetful:
        return []
    bar = pick_mark("bar", rng)[0] * rng.lognormvariate(-0.05, 0.22) + part[part.imag.argmin()]
    bar = bar + writer.bar_gap * complex(rng.gauss(0.1, 0.55), -rng.uniform(0.3, 1.3))
    if not second or rng.random() < 0.03 + 1.5 * writer.forgetful:
        return [bar]
    middle, along = bar[len(bar) // 2], np.sign(bar[-1] - bar[0])
    shorter = (bar - middle) * rect(rng.uniform(0.2, 0.9), rng.gauss(0, 0.1))
    upper = shorter + middle + along * complex(rng.gauss(-3, 8), -rng.uniform(7, 15))
    if rng.random() < 0.06 * writer.running:  # both bars in one loop
        return [np.append(bar, upper[::-1])]
    return [bar, upper]
