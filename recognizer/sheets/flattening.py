"""Finding the ruled sheet in a photograph, and laying it flat."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import product

import numpy as np
from PIL import Image, ImageOps

from recognizer.imaging.areas import Box
from recognizer.imaging.ink import shrink
from recognizer.imaging.lattice import Lattice, find_lattices
from recognizer.page.layout.maps import Maps, look_at, values_at

# (pixels on the longer side, degrees): the line finder looks again only while it has no clean grid.
SEARCHES = ((700, 0), (1150, 0), (430, 0), (1000, 22), (1000, -22), (1000, 45))
STRAIGHT = 6  # degrees; the finder sees rules best when they are level
BEST_CELL, LARGEST_SEARCH = 36, 1400  # pixels of a closer look
LARGEST_PHOTO = 2100  # pixels
CLEAN, LEAST_RULED = 0.85, 0.6  # shares of the cells' sides
FEWEST_CELLS, MOST_CELLS = 4, 2000
SMALLEST_CELL, LARGEST_CELL = 48, 80  # pixels; other sizes are brought between these
MARGIN = 0.3  # of a cell, kept around the grid


@dataclass(frozen=True)
class FlatSheet:
    """The grid, flat and square."""

    grey: np.ndarray
    xs: np.ndarray  # where the rules are, from the left
    ys: np.ndarray

    @cached_property
    def cell(self) -> float:
        return float(np.sqrt(np.median(np.diff(self.xs)) * np.median(np.diff(self.ys))))

    def box(self, row: int, column: int) -> Box:
        (left, right), (top, bottom) = self.xs[column : column + 2], self.ys[row : row + 2]
        return int(left), int(top), int(right), int(bottom)

    def turned(self, turns: int) -> "FlatSheet":
        """The sheet after so many quarter turns anticlockwise."""
        if not turns:
            return self
        flipped = self.grey.shape[1] - self.xs[::-1]
        return FlatSheet(np.rot90(self.grey), self.ys, flipped).turned(turns - 1)


@dataclass(frozen=True)
class Sighting:
    """A grid as it was found in the photograph."""

    photo: Image.Image  # as the finder saw it, but larger
    degrees: float  # by which it was turned for that
    maps: Maps
    lattice: Lattice

    @property
    def corners(self) -> np.ndarray:
        """In pixels of the photo."""
        return self.lattice.corners * self.maps.cell

    @property
    def tilt(self) -> float:
        """Degrees anticlockwise that would level the rows."""
        run, rise = (self.corners[:, -1] - self.corners[:, 0]).mean(axis=0)
        return float(np.degrees(np.arctan2(rise, run)))

    @property
    def merit(self) -> float:
        """Score a grid: many cells, well ruled, white and written in, unlike a checked cloth."""
        middles = (self.corners[1:, 1:] + self.corners[:-1, :-1]).reshape(-1, 2) / 2
        paper = np.quantile(values_at(np.asarray(self.photo), middles), 0.35)
        written = values_at(self.maps.band, middles / self.maps.cell).mean()
        ruling = self.lattice.cells**0.5 * self.lattice.ruled**6 * (1 - abs(self.tilt) / 90)
        return float(ruling * paper**2 * (0.05 + written))


def look_for_grids(photo: Image.Image, zoom: float, degrees: float) -> list[Sighting]:
    """Find grids at one zoom and angle, in the line finder's maps of rules."""
    if degrees:
        paper = int(np.median(np.asarray(photo)[::8, ::8]))
        photo = photo.rotate(degrees, Image.Resampling.BICUBIC, True, fillcolor=paper)
    maps = look_at(photo, min(zoom, LARGEST_SEARCH / max(photo.size), 3), 0)
    return [
        Sighting(photo, degrees, maps, lattice)
        for lattice in find_lattices(maps.across, maps.down)
        if lattice.ruled > LEAST_RULED and FEWEST_CELLS <= lattice.cells <= MOST_CELLS
    ]


def find_sheet(grey: np.ndarray) -> Sighting | None:
    """Find the best grid in a photograph, trying other sizes and angles until one is whole."""
    photo = ImageOps.autocontrast(Image.fromarray(shrink(grey, LARGEST_PHOTO)[0]))
    best = None
    for side, degrees in SEARCHES:
        found = _best_of(look_for_grids(photo, side / max(photo.size), degrees))
        if found and (abs(found.tilt) > STRAIGHT or not _is_whole(found)):  # look again, squarely
            zoom = BEST_CELL / np.median(np.hypot(*np.diff(found.corners, axis=0).T))
            found = _best_of([found, *look_for_grids(photo, zoom, degrees + found.tilt)])
        best = _best_of([best, found])
        if best and _is_whole(best):
            break
    return best


def _best_of(sightings: Sequence[Sighting | None]) -> Sighting | None:
    return max(filter(None, sightings), key=lambda sighting: sighting.merit, default=None)


def _is_whole(sighting: Sighting) -> bool:
    """Is the grid well ruled and evenly spaced, with no rule going on beyond it?"""
    steps = [np.hypot(*np.diff(sighting.corners, axis=axis).T) for axis in (0, 1)]
    uneven = max(float(np.mean(each > 1.6 * np.median(each))) for each in steps)
    corners, beyond = sighting.lattice.corners, []
    for turns, rules in enumerate([sighting.maps.down, sighting.maps.across] * 2):
        edge, inner = np.rot90(corners, turns)[:2]
        beyond.append(values_at(rules, edge + 0.4 * (edge - inner)).mean())
    return sighting.lattice.ruled > CLEAN and uneven < 0.2 and max(beyond) < 0.25


def lay_flat(sighting: Sighting) -> FlatSheet:
    """Undo the perspective, by warping each cell's quadrilateral to a rectangle."""
    corners = sighting.corners
    heights = np.hypot(*np.diff(corners, axis=0).T).mean(axis=0)
    widths = np.hypot(*np.diff(corners, axis=1).T).mean(axis=1)
    cell = np.sqrt(np.median(heights) * np.median(widths))
    zoom = np.clip(cell, SMALLEST_CELL, LARGEST_CELL) / cell
    ys, xs = (
        np.rint(zoom * np.cumsum([0, MARGIN * cell, *sizes, MARGIN * cell])).astype(int)
        for sizes in (heights, widths)
    )
    for sizes in (heights, widths):  # a ring of corners for the margin, first above and below
        first = corners[0] + (corners[0] - corners[1]) * MARGIN * cell / sizes[0]
        last = corners[-1] + (corners[-1] - corners[-2]) * MARGIN * cell / sizes[-1]
        corners = np.concatenate([[first], corners, [last]]).swapaxes(0, 1)

    factor = max(int(1 / zoom + 0.3), 1)
    mesh = []
    for row, column in product(range(len(ys) - 1), range(len(xs) - 1)):
        quad = corners[[row, row + 1, row + 1, row], [column, column, column + 1, column + 1]]
        box = (int(xs[column]), int(ys[row]), int(xs[column + 1]), int(ys[row + 1]))
        mesh.append((box, (quad / factor).ravel().tolist()))
    photo, size = sighting.photo.reduce(factor), (int(xs[-1]), int(ys[-1]))
    paper = int(np.median(np.asarray(photo)[::8, ::8]))
    flat = photo.transform(
        size, Image.Transform.MESH, mesh, Image.Resampling.BICUBIC, fillcolor=paper
    )
    return FlatSheet(np.asarray(flat), xs[1:-1], ys[1:-1])
