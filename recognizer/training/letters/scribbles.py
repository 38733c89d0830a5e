"""Things that people draw which are not Persian letters."""

import numpy as np

from recognizer.alphabet import split_subwords
from recognizer.training.synthesis.pen import Writing
from recognizer.training.synthesis.strokes.characters import pick, read_templates, variants
from recognizer.training.synthesis.strokes.hand import choose_hand
from recognizer.training.synthesis.strokes.paths import (
    Stroke,
    extent,
    lean,
    random_points,
    smooth,
    trace,
    warp,
)
from recognizer.training.synthesis.strokes.pieces import write_piece

OTHER_STROKES = "other_strokes.toml"
WORD_LETTERS = "ااااااببپتتجچحخدددرررزسسشصطعغفقککگللمممنننوووههیییی"  # roughly as common as in text


def write_foreign(pen_width: float, rng: np.random.Generator, mess: float, but: str) -> Writing:
    """A handwritten Latin letter, digit or sign: any but these."""
    names = read_templates(OTHER_STROKES)["strokes"]
    name = pick([name for name in names if name not in set(but)], rng)
    template = pick(variants("strokes", name, OTHER_STROKES), rng)
    return _finish([trace(curves, rng, 2 * mess) for curves in template], pen_width, rng, mess)


def write_nonsense_word(pen_width: float, rng: np.random.Generator, mess: float) -> Writing:
    """Three to six letters. Two would often be just like one: سر and بن are nearly س."""
    word = "".join(pick(WORD_LETTERS, rng) for _ in range(rng.integers(3, 7)))
    hand = choose_hand(pen_width, rng, mess)
    strokes: list[Stroke] = []
    left_edge = 0.0
    for letters in split_subwords(word):
        piece = write_piece(letters, hand, rng)
        across = np.concatenate(piece.bodies).real
        shift = left_edge - hand.gap - across.max()
        strokes += [stroke + shift for stroke in piece.bodies + piece.marks]
        left_edge = across.min() + shift
    return _finish(strokes, 0.65 * pen_width, rng, 0.5 * mess)


def scribble(pen_width: float, rng: np.random.Generator, mess: float) -> Writing:
    strokes = pick([_tangle, _tangle, _zigzag, _coil, _sticks, _polygon, _doodle], rng)(rng)
    turn = np.exp(2j * np.pi * rng.random())
    return _finish([stroke * turn for stroke in strokes], pen_width, rng, mess)


def _finish(
    strokes: list[Stroke], pen_width: float, rng: np.random.Generator, mess: float
) -> Writing:
    scale = rng.uniform(70, 120) / extent(np.concatenate(strokes))
    strokes = [stroke * scale for stroke in strokes]
    return Writing(lean(warp(strokes, rng, mess), rng, mess), pen_width)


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
