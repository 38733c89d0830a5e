"""Stage 2: peel the strokes until they are one pixel wide (Zhang and Suen, 1984).

. # # # # # .        . . . . . . .
. # # # # # .   ->   . . # # . . .
. # # # # # .        . . . . . . .
"""

from collections.abc import Iterator
from dataclasses import dataclass
from enum import IntEnum

import numpy as np

from recognizer.imaging.morphology import dilation

# (row, column) of the eight neighbours, clockwise from north.
AROUND = ((-1, 0), (-1, 1), (0, 1), (1, 1), (1, 0), (1, -1), (0, -1), (-1, -1))


class PixelFate(IntEnum):
    """What a pass decides about a pixel: it goes, or the first condition that keeps it."""

    PAPER = 0
    GOES = 1
    INSIDE = 2  # more than six neighbours are ink, so it is not on the edge
    END = 3  # fewer than two are: the tip of a stroke
    BRIDGE = 4  # without it, the stroke would fall apart
    OTHER_SIDE = 5  # it is on the side that the next pass peels


@dataclass(frozen=True)
class ThinningPass:
    number: int  # from 1; odd passes peel the south and east, even ones the north and west
    fates: np.ndarray  # a PixelFate for each pixel

    @property
    def before(self) -> np.ndarray:
        return self.fates != PixelFate.PAPER

    @property
    def removed(self) -> np.ndarray:
        return self.fates == PixelFate.GOES

    @property
    def after(self) -> np.ndarray:
        return self.fates > PixelFate.GOES


@dataclass(frozen=True)
class Thinned:
    skeleton: np.ndarray  # True is ink
    passes: tuple[ThinningPass, ...]  # the last two remove nothing, which is how it stops


def count_runs(neighbours: list[bool]) -> int:
    """How many separate stretches of ink one meets on a walk around a pixel."""
    return sum(neighbours[i] and not neighbours[i - 1] for i in range(8))


def judge_pixel(neighbours: list[bool], *, odd_pass: bool) -> PixelFate:
    """Zhang and Suen's conditions, for an ink pixel with these neighbours (see AROUND)."""
    north, _, east, _, south, _, west, _ = neighbours
    if sum(neighbours) > 6:
        return PixelFate.INSIDE
    if sum(neighbours) < 2:
        return PixelFate.END
    if count_runs(neighbours) != 1:
        return PixelFate.BRIDGE
    if odd_pass and east and south and (north or west):
        return PixelFate.OTHER_SIDE
    if not odd_pass and north and west and (east or south):
        return PixelFate.OTHER_SIDE
    return PixelFate.GOES


# There are only 256 neighbourhoods, so each is judged once and looked up afterwards.
NEIGHBOURHOODS = [[bool(code >> bit & 1) for bit in range(8)] for code in range(256)]
FATES = np.array(
    [[judge_pixel(each, odd_pass=odd) for each in NEIGHBOURHOODS] for odd in (False, True)],
    np.uint8,
)
# Lü and Wang's correction (1986): a pixel with two neighbours is a tip too.
HAS_TWO = np.sum(NEIGHBOURHOODS, axis=1) == 2
CAREFUL_FATES = np.where(HAS_TWO & (FATES == PixelFate.GOES), np.uint8(PixelFate.END), FATES)


def neighbourhood_codes(ink: np.ndarray) -> np.ndarray:
    """For each pixel, its eight neighbours as the bits of a byte."""
    height, width = ink.shape
    framed = np.zeros((height + 3, width + 2), np.uint8)
    framed[1 : height + 1, 1:-1] = ink
    # With the rows laid end to end, each neighbour is a fixed distance away.
    pixels, codes = framed.ravel(), np.zeros(height * (width + 2), np.uint8)
    for row, column in reversed(AROUND):
        start = (1 + row) * (width + 2) + 1 + column
        codes += codes
        codes += pixels[start : start + len(codes)]
    return codes.reshape(height, width + 2)[:, :width]


def thinning_passes(ink: np.ndarray, table: np.ndarray = FATES) -> Iterator[ThinningPass]:
    """Peel one side after the other, until neither has a pixel to lose."""
    number = idle_passes = 0
    while idle_passes < 2:
        number += 1
        fates = table[number % 2].take(neighbourhood_codes(ink)) * ink
        yield ThinningPass(number, fates)
        remaining = fates > PixelFate.GOES.value
        idle_passes = idle_passes + 1 if np.array_equal(remaining, ink) else 0
        ink = remaining


def thin(binary: np.ndarray, table: np.ndarray = FATES) -> Thinned:
    """The skeleton of a picture in which True is ink, and every pass on the way to it."""
    passes = tuple(thinning_passes(binary, table))
    return Thinned(passes[-1].after, passes)


def thin_every_stroke(binary: np.ndarray, pen_width: float) -> Thinned:
    """Thin as published. If that eats a stroke, as it can one at 45°, thin again with more care."""
    thinned = thin(binary)
    lost = binary & ~dilation(thinned.skeleton, 2 * pen_width + 3)
    return thin(binary, CAREFUL_FATES) if lost.sum() > 2 * pen_width**2 else thinned
