"""Strokes that say nothing: a word crossed out, a scribble, and a doodle."""

from random import Random

import numpy as np

from recognizer.training.synthesis.scenery import pixel_rng
from recognizer.training.synthesis.strokes.characters import pick
from recognizer.training.synthesis.strokes.paths import (
    Stroke,
    evenly_spaced,
    extent,
    lean,
    random_points,
    smooth,
    warp,
)


def scribble(rng: np.random.Generator, mess: float) -> list[Stroke]:
    """A tangle, a zigzag, a coil or the like, at about a letter's size."""
    strokes = pick([_tangle, _tangle, _zigzag, _coil, _sticks, _polygon, _doodle], rng)(rng)
    turn = np.exp(2j * np.pi * rng.random())
    return letter_sized([stroke * turn for stroke in strokes], rng, mess)


def letter_sized(strokes: list[Stroke], rng: np.random.Generator, mess: float) -> list[Stroke]:
    """Scale the strokes to about 100 across, then bend and lean them."""
    scale = rng.uniform(70, 120) / extent(np.concatenate(strokes))
    return lean(warp([stroke * scale for stroke in strokes], rng, mess), rng, mess)


def cross_out(left: float, right: float, rng: Random) -> list[Stroke]:
    """Straight lines, a zigzag or loops over the word that stands between these two x."""
    if rng.random() < 0.5:
        heights = [(rng.gauss(-12, 9), rng.gauss(-12, 9)) for _ in range(rng.randint(2, 4))]
        return [np.linspace(right + 6 + 1j * y0, left - 6 + 1j * y1, 12) for y0, y1 in heights]
    return [_to_and_fro(left, right, rng)]


def doodle(rng: Random) -> list[Stroke]:
    """What the letter reader learns to refuse, or a zigzag, at about a word's size."""
    if rng.random() < 0.2:
        return [_to_and_fro(-rng.uniform(60, 220), 0, rng)]
    strokes = scribble(pixel_rng(rng), 1)
    middle, wide = np.concatenate(strokes).mean(), 0.8 + 1.5 * rng.random() ** 2
    strokes = [stroke - middle for stroke in strokes]
    return [evenly_spaced(each.real * wide + 1j * (0.8 * each.imag - 12)) for each in strokes]


def _to_and_fro(left: float, right: float, rng: Random) -> Stroke:
    """Up and down along the line, in sharp turns or in loops."""
    count = max(int((right - left) / rng.uniform(5, 16)), 7)
    height, loop, slant = (
        rng.uniform(16, 38),
        rng.choice((0, rng.uniform(8, 25))),
        rng.gauss(0.3, 0.4),
    )
    phases = np.arange(2 * count) * np.pi / 2
    rises = np.sin(phases) * [height * rng.uniform(0.7, 1.2) for _ in phases]
    return smooth(
        np.linspace(right, left, 2 * count) + loop * np.cos(phases) + rises * (slant - 1j) - 12j
    )


def _tangle(rng: np.random.Generator) -> list[Stroke]:
    count = rng.integers(1, 4)
    return [smooth(random_points(rng, rng.integers(6, 18) // count + 1)) for _ in range(count)]


def _zigzag(rng: np.random.Generator) -> list[Stroke]:
    steps = np.arange(rng.integers(5, 14))
    points = steps / len(steps) + 1j * (steps % 2) * rng.uniform(0.25, 1.3)
    points = points + 0.06 * random_points(rng, len(steps))
    return [smooth(points) if rng.random() < 0.5 else points]


def _coil(rng: np.random.Generator) -> list[Stroke]:
    """A spiral, or a row of loops."""
    progress = np.linspace(0, 1, 70)
    circling = np.exp(2j * np.pi * rng.uniform(2, 5) * progress * rng.choice([-1, 1]))
    if rng.random() < 0.5:
        return [circling * (0.1 + progress)]
    return [circling + progress * rng.uniform(2, 7)]


def _sticks(rng: np.random.Generator) -> list[Stroke]:
    return [smooth(random_points(rng, rng.integers(2, 4))) for _ in range(rng.integers(3, 8))]


def _polygon(rng: np.random.Generator) -> list[Stroke]:
    return [random_points(rng, rng.integers(5, 12))]


def _doodle(rng: np.random.Generator) -> list[Stroke]:
    """A closed outline with a few strokes in it."""
    corners = np.exp(2j * np.pi * np.linspace(0, 1, rng.integers(5, 10)))
    filling = [
        0.35 * random_points(rng, 1) + smooth(0.22 * random_points(rng, rng.integers(1, 4)))
        for _ in range(rng.integers(2, 5))
    ]
    return [smooth(corners) if rng.random() < 0.7 else corners, *filling]
