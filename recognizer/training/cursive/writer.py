"""A made-up writer: the habits and the pen that hold for a whole page."""

from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from random import Random

from recognizer.training.synthesis.fonts import FontFile

FONT_SHARE = 0.3  # of the writers take their shapes from a font's skeleton
CHILD_SHARE = 0.15


@dataclass(frozen=True)
class Pen:
    width: float  # in type sizes
    pressure: float  # how much the ink swells and fades along a stroke; 0 for a felt pen
    nib: float  # how much thinner the hairlines of a reed pen are; 0 for a round point
    dot: float  # the ink that a dot gets, in pen widths of line


@dataclass(frozen=True)
class Writer:
    """Lengths are on the templates' scale, where ا is about 65 high."""

    pen: Pen
    font: Path | None  # whose skeleton gives the shapes; None for the stroke templates
    mess: float  # 0 follows the shapes exactly, 1 is an everyday hand
    running: float  # the odds of a running hand's shapes against the schoolbook's
    contrast: float  # above 0, small shapes shrink and large ones grow
    haste: float  # how far corners are cut, which flattens teeth and fills loops
    reach: float  # the usual length of the line between two joined letters
    gap: float  # between the pieces of a word
    space: float  # between words
    tuck: float  # 1 starts the next piece right above the tail of a ر, 0 only after it
    climb: float  # radians; each piece starts high and runs downhill, as in Nastaliq
    linking: float  # the chance that the pen stays down from one piece to the next
    slant: float  # above 0, uprights lean to the right
    proportions: tuple[float, float, float]  # of tall letters, of tails, and of width
    dot_size: float
    dot_distance: float
    dot_drift: float  # dots are added afterwards, and mostly land to the left
    bar_gap: float  # between ک and its bar, which is added afterwards too
    forgetful: float  # the share of dots that are left out


def choose_pen(rng: Random) -> Pen:
    """Mostly a ballpoint or a pencil; now and then a felt pen or a reed pen."""
    kind, dot = rng.random(), rng.uniform(1, 2.8)
    if kind < 0.1:
        return Pen(rng.uniform(0.045, 0.072), 0.05, 0, dot)
    if kind < 0.22:
        return Pen(rng.uniform(0.045, 0.08), 0.15, rng.uniform(0.4, 0.8), dot + 0.5)
    return Pen(rng.uniform(0.018, 0.046), 0.45 * rng.random() ** 1.5, 0, dot)


def choose_writer(rng: Random, fonts: Sequence[FontFile] = ()) -> Writer:
    """From a ten-year-old, who draws the schoolbook's shapes, to an adult in a hurry."""
    font = None
    if fonts and rng.random() < FONT_SHARE:
        font = rng.choices(fonts, [each.weight for each in fonts])[0].path
    speed = 0 if rng.random() < CHILD_SHARE else rng.random()
    mess, vary = rng.uniform(0.4, 1.15), rng.lognormvariate
    return Writer(
        pen=choose_pen(rng),
        font=font,
        mess=mess,
        running=3 * speed**1.5,
        contrast=rng.uniform(-0.32, 0.15) + 0.25 * speed * rng.random(),
        haste=rng.uniform(0, 2 + 2 * speed),
        reach=vary(1.1, 0.8),
        gap=rng.uniform(1 - 3 * speed, 20 - 9 * speed),
        space=rng.uniform(-4 * speed, 45 - 15 * speed),
        tuck=rng.uniform(0.7 * speed, 1.1),
        climb=rng.gauss(0.03 + 0.12 * speed, 0.08),
        linking=0.6 * speed * rng.random() ** 2,
        slant=rng.gauss(0.12, 0.19),
        proportions=(vary(-0.08, 0.22), vary(0, 0.22), vary(-0.03, 0.17)),
        dot_size=vary(-0.15, 0.22),
        dot_distance=rng.triangular(8, 38, 15),
        dot_drift=rng.gauss(-2, 4),
        bar_gap=rng.choice((0, rng.uniform(0, 14), rng.uniform(5, 30))),
        forgetful=0.01 + 0.3 * speed * rng.random() ** 3,
    )


def tidy_writer() -> Writer:
    """A careful hand with a ballpoint: for sample pages and tests."""
    return Writer(
        pen=Pen(width=0.036, pressure=0.15, nib=0, dot=2.2),
        font=None,
        mess=0.4,
        running=0.1,
        contrast=0,
        haste=0.8,
        reach=4,
        gap=9,
        space=28,
        tuck=0.5,
        climb=0.04,
        linking=0,
        slant=0.1,
        proportions=(0.95, 1, 1),
        dot_size=0.85,
        dot_distance=17,
        dot_drift=0,
        bar_gap=0,
        forgetful=0,
    )
