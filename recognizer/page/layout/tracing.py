"""From the bands to curves: the centre of each piece of text, and the room around it.

A piece is a line, or the part of one between wide gaps or rules. Points are (x, y) in pixels of
the page after its quarter turns.
"""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from recognizer.imaging.quantiles import median, quantiles
from recognizer.lines.glyphs import Script
from recognizer.page.layout.bands import SURE, PieceCells, find_bands
from recognizer.page.layout.curves import KNOTS, SHORT, axes_of, fit_curve, fit_sizes
from recognizer.page.layout.maps import BAND, LIKELY, Maps, mean_softmax, values_at
from recognizer.page.layout.rules import ON_A_STROKE

STEPS = np.linspace(0, 1, 8)
SURER_CELLS = 0.8  # a piece is as sure as this quantile of its cells
STRONGEST_LIGHT = 3  # a score; no one place outweighs all those around it
# In type sizes.
MARGIN = 0.42  # read beyond the band's end, for a last full stop or the bar of a ک
FAR = 2.0
NEIGHBOUR_STEPS = np.arange(0.6, FAR, 0.05)  # where the lines above and below are looked for


@dataclass(frozen=True)
class TracedLine:
    centre: np.ndarray  # (KNOTS, 2), from the left of the text to its right
    sizes: np.ndarray  # the type size at each knot; it changes in perspective
    light: np.ndarray  # at even steps along the piece: is the text lighter than its ground?
    margins: tuple[float, float]  # free room at the left and the right, in type sizes
    neighbours: tuple[float, float]  # how far the lines above and below are, in type sizes
    dotted: tuple[bool, bool]  # does a leader come up to its left, and to its right?
    sure: bool  # if not, it only looks somewhat like text
    script: Script = "print"

    @cached_property
    def size(self) -> float:
        return float(self.sizes.mean())

    @cached_property
    def chord(self) -> np.ndarray:
        """The run and the rise from its left end to its right."""
        return self.centre[-1] - self.centre[0]

    @property
    def is_long(self) -> bool:
        return bool(self.chord[0] > SHORT * self.size)


def free_room(
    maps: Maps, taken: np.ndarray, centre: np.ndarray, size: float
) -> tuple[tuple[float, float], tuple[float, float]]:
    """How far it is to the next thing at each end, and to the next line above and below."""
    along, down = axes_of(centre)
    margins, neighbours = [], []
    for side, end in ((-1, centre[0]), (1, centre[-1])):
        steps = 1 / size + MARGIN * STEPS
        blocked = values_at(taken, end + side * size * steps[:, None] * along)
        margins.append(float(steps[blocked.argmax()] - 1 / size) if blocked.any() else MARGIN)
        places = centre[:, None] + side * size * NEIGHBOUR_STEPS[:, None] * down
        met = values_at(maps.band, places) > LIKELY
        apart = NEIGHBOUR_STEPS[met.argmax(axis=1)][met.any(axis=1)] + BAND
        neighbours.append(median(apart) if apart.size else FAR)
    return (margins[0], margins[1]), (neighbours[0], neighbours[1])


def lightness_along(maps: Maps, centre: np.ndarray, size: float) -> np.ndarray:
    """For each cell along a piece, whether its text is light, judged over one type size."""
    places = np.linspace(0, KNOTS - 1, int(np.hypot(*(centre[-1] - centre[0]))) + 2)
    path = np.array([np.interp(places, range(KNOTS), axis) for axis in centre.T]).T
    light = values_at(maps.light, path).clip(-STRONGEST_LIGHT, STRONGEST_LIGHT)
    if light.max() > 0:
        reach = int(size) // 2
        light = np.convolve(np.pad(light, reach, "symmetric"), np.ones(2 * reach + 1), "valid")
    return light > 0


def trace_piece(maps: Maps, taken: np.ndarray, band: PieceCells, sideways: int) -> TracedLine:
    """`taken` is true where a strip's margin must stop: on other text, rules and fillers."""
    chances = maps.band[band.cells]
    core = chances >= chances.max() / 2
    rows, columns, weights = band.cells[0][core], band.cells[1][core], chances[core]
    sizes = maps.size[rows, columns]
    size, turn = median(sizes), int(mean_softmax(maps.turn, (rows, columns)).argmax())
    is_tall = np.ptp(rows) > max(2 * np.ptp(columns), size)
    if turn % 2 and (is_tall or turn == sideways):  # it runs up or down the page
        centre = fit_curve(rows, columns, weights, size)[:: -1 if turn == 1 else 1, ::-1]
        knot_sizes = np.full(KNOTS, size)
    else:
        centre = fit_curve(columns, rows, weights, size)
        knot_sizes = fit_sizes(columns, sizes, size)
    margins, neighbours = free_room(maps, taken, centre, size)
    beyond = size * STEPS[:, None] * axes_of(centre)[0]
    left, right = (
        bool(values_at(maps.filler, at).mean() > ON_A_STROKE)
        for at in (centre[0] - beyond, centre[-1] + beyond)
    )
    return TracedLine(
        centre=centre * maps.cell,
        sizes=knot_sizes * maps.cell,
        light=lightness_along(maps, centre, size),
        margins=margins,
        neighbours=neighbours,
        dotted=(left, right),
        sure=quantiles(weights, SURER_CELLS)[0] > SURE,
        script=band.script,
    )


def trace_pieces(maps: Maps, sideways: int = 0) -> list[TracedLine]:
    """A short piece counts as turned only if the page has other text with that turn, `sideways`."""
    # The map shows a rule wider than it is. Only its ridge stops a strip, as a digit may touch it.
    on_rule = maps.down > ON_A_STROKE
    on_rule[:, 1:] &= maps.down[:, 1:] >= maps.down[:, :-1]
    on_rule[:, :-1] &= maps.down[:, :-1] >= maps.down[:, 1:]
    taken = (maps.band > SURE) | on_rule | (maps.filler > ON_A_STROKE)
    return [trace_piece(maps, taken, band, sideways) for band in find_bands(maps)]
