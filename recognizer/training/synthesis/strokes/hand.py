"""A made-up writer's habits, which hold for a whole line."""

from dataclasses import dataclass

import numpy as np


@dataclass(frozen=True)
class Hand:
    """Lengths are on the templates' scale, where ا is about 65 high."""

    pen_width: float
    mess: float  # 0 follows the templates, 1 is an everyday hand
    haste: float  # how far corners are cut, which shrinks teeth and loops
    reach: float  # the usual length of the line between two joined letters
    gap: float  # between the pieces of a word
    space: float  # between words
    tuck: float  # 1 starts the next piece right above the tail of a ر, 0 only after it
    climb: float  # radians; each piece starts high and runs downhill, as in Nastaliq
    dot_size: float
    dot_distance: float
    dot_drift: float  # dots are added afterwards, and mostly land to the left


def choose_hand(pen_width: float, rng: np.random.Generator, mess: float) -> Hand:
    return Hand(
        pen_width=pen_width,
        mess=mess,
        haste=mess * rng.uniform(0, 3.5),
        reach=float(np.exp(rng.uniform(-0.5, 2.9))),
        gap=rng.uniform(0, 20),
        space=rng.uniform(2, 42),
        tuck=rng.uniform(0, 1),
        climb=mess * rng.normal(0.06, 0.08),
        dot_size=float(np.exp(rng.normal(-0.25, 0.22))) * (0.75 + pen_width / 16),
        dot_distance=rng.uniform(5, 20),
        dot_drift=mess * rng.normal(-2, 3.5),
    )
