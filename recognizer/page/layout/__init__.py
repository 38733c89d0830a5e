"""What is where on a page: lines, rules, markers and pictures. Every method starts from this."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise

import numpy as np
from PIL import Image

from recognizer.imaging.areas import Area, Box, joined_spans
from recognizer.imaging.quantiles import median
from recognizer.page.layout.channels import without_narrow_gutters
from recognizer.page.layout.curves import KNOTS
from recognizer.page.layout.levelling import Levelling, find_levelling
from recognizer.page.layout.maps import LIKELY, STRIDE, USUAL_SIZE, Maps
from recognizer.page.layout.pictures import find_pictures, without_pictures
from recognizer.page.layout.regions import Marker, PictureRegion
from recognizer.page.layout.rows import sized_by_their_rows, with_the_pages_slope
from recognizer.page.layout.rules import (
    trace_fillers,
    trace_rules,
    without_boxes_in_lines,
    without_false_rules,
)
from recognizer.page.layout.scale import map_page
from recognizer.page.layout.sideways import sideways_turn, with_sideways_text
from recognizer.page.layout.strips import turned_back
from recognizer.page.layout.tracing import TracedLine, trace_pieces

# In type sizes.
LONG_RULE = 3
SPREAD_GUTTER, BOOK_LINE = 2, 14  # the least between two facing pages, and of a line of theirs
FEWEST_BOOK_LINES = 4  # on each of them


@dataclass(frozen=True)
class Leaf:
    """The page, or one of two facing pages. Each lies at its own slant."""

    area: Area  # in pixels of the input after its quarter turns
    levelling: Levelling


@dataclass(frozen=True)
class Layout:
    """Areas are those of the page made upright and level."""

    maps: Maps
    pieces: tuple[TracedLine, ...]  # a figure's labels are among them
    areas: tuple[Area, ...]  # of the pieces, each one type size high
    rules: tuple[Area, ...]  # without thickness
    fillers: tuple[Area, ...]  # dot leaders and dotted blanks
    degrees: float  # the anticlockwise turn that makes the page upright
    size: float  # the usual type size, in pixels of the input
    sides: tuple[int, int]  # the input's width and height
    leaves: tuple[Leaf, ...]  # from the right
    pictures: tuple[PictureRegion, ...] = ()
    markers: tuple[Marker, ...] = ()

    def box_of(self, area: Area) -> Box:
        """The box in the input around an area of the level page."""
        corners = levelling_at(self.leaves, area.x).unlevel(
            np.array(area)[[[0, 1], [2, 1], [0, 3], [2, 3]]]
        )
        return input_box(corners, self.maps.turns, self.sides)

    def upright(self, box: Box) -> Box:
        """A box of the input, after the page's quarter turns."""
        turns = self.maps.turns
        return input_box(np.reshape(box, (2, 2)), -turns % 4, self.sides[:: -1 if turns % 2 else 1])

    def place(self, box: Box) -> tuple[Area, Box]:
        """A box of the input after its quarter turns: its level area, and its box in the input."""
        return placed(box, self.leaves, self.maps.turns, self.sides)


def leaf_at(leaves: Sequence[Leaf], x: float) -> Leaf:
    return leaves[0] if x > leaves[0].area.left else leaves[-1]


def levelling_at(leaves: Sequence[Leaf], x: float) -> Levelling:
    return leaf_at(leaves, x).levelling


def input_box(points: np.ndarray, turns: int, sides: Sequence[int]) -> Box:
    """The box within the input around points of the page after its quarter turns."""
    points = turned_back(points, turns, sides).round().astype(int)
    left, top = points.min(axis=0).clip(0, np.subtract(sides, 1)).tolist()
    right, bottom = points.max(axis=0).clip((left + 1, top + 1), sides).tolist()
    return left, top, right, bottom


def placed(
    box: Sequence[float], leaves: Sequence[Leaf], turns: int, sides: Sequence[int]
) -> tuple[Area, Box]:
    corners = np.reshape(box, (2, 2))
    (left, top), (right, bottom), (x, y) = *corners, corners.mean(axis=0)
    middles = levelling_at(leaves, x).level(
        np.array([(left, y), (x, top), (right, y), (x, bottom)])
    )
    return Area(*middles[range(4), [0, 1, 0, 1]].tolist()), input_box(corners, turns, sides)


def usual_size(maps: Maps) -> float:
    """The type size of most of the text, in pixels of the input."""
    sizes = maps.size[::2, ::2][maps.band[::2, ::2] > LIKELY]
    return maps.cell * (median(sizes) if sizes.size else USUAL_SIZE / STRIDE)


def find_spine(
    pieces: Sequence[TracedLine], across: np.ndarray, whole: Area, size: float
) -> float | None:
    """Where two facing pages meet: a wide channel down the middle, with prose on both sides."""
    ends = [(float(p.centre[0, 0]), float(p.centre[-1, 0])) for p in pieces if p.sure and p.is_long]
    long = [left for left, right in ends if right - left > BOOK_LINE * size]
    inner = across[abs(across[:, 0, 1] - whole.y) < 0.4 * whole.height]  # not the paper's edges
    spans = joined_spans([*ends, *map(tuple, inner[..., 0].tolist())], SPREAD_GUTTER * size)
    for (_, left), (right, _) in pairwise(spans if whole.width > whole.height else ()):
        before = sum(start < left for start in long)
        is_central = left - whole.width / 20 < whole.x < right + whole.width / 20
        if is_central and min(before, len(long) - before) >= FEWEST_BOOK_LINES:
            return (left + right) / 2
    return None


def leaf_of(
    area: Area, pieces: Sequence[TracedLine], across: np.ndarray, down: np.ndarray, size: float
) -> Leaf:
    """The part of the page, with the levelling that its long lines and rules call for."""

    def long(strokes: np.ndarray) -> np.ndarray:
        is_own = abs(strokes[:, 0, 0] - area.x) <= area.width / 2
        return strokes[is_own & (np.hypot(*(strokes[:, 1] - strokes[:, 0]).T) > LONG_RULE * size)]

    own = [p for p in pieces if p.sure and area.left <= p.centre[0, 0] <= area.right]
    chords = [piece.centre[[0, -1]] for piece in own if piece.is_long]
    middles = np.reshape([piece.centre for piece in own], (len(own), KNOTS, 2)).mean(axis=1)
    level_lines = np.r_[np.reshape(chords, (-1, 2, 2)), long(across)]
    return Leaf(area, find_levelling(level_lines, long(down), middles, size))


def area_of(piece: TracedLine, levelling: Levelling) -> Area:
    x, y = levelling.level(piece.centre).T.tolist()
    half = piece.size / 2
    if abs(piece.chord[1]) > piece.chord[0]:
        return Area(sum(x) / KNOTS - half, min(y), sum(x) / KNOTS + half, max(y))
    return Area(min(x), sum(y) / KNOTS - half, max(x), sum(y) / KNOTS + half)


def levelled(strokes: np.ndarray, leaves: Sequence[Leaf], *, down: bool = False) -> list[Area]:
    """Strokes across or `down` the page, as areas without thickness."""
    areas = []
    for stroke in strokes:
        (left, top), (right, bottom) = levelling_at(leaves, stroke[0, 0]).level(stroke).tolist()
        x, y = (left + right) / 2, (top + bottom) / 2
        areas.append(Area(x, top, x, bottom) if down else Area(left, y, right, y))
    return areas


def find_lines(page: Image.Image, *, may_turn: bool = True) -> Layout:
    """The layout of a grey page. Without `may_turn`, it is taken to be the right way up."""
    first, maps = map_page(page, may_turn=may_turn)
    size, upright = usual_size(maps), np.rot90(np.asarray(page), maps.turns)
    maps = without_false_rules(maps)
    pictures = find_pictures(upright, first, maps, size)
    maps = without_boxes_in_lines(without_pictures(maps, pictures, size), size)
    pieces = trace_pieces(maps)
    if turn := sideways_turn(pieces):
        maps = without_pictures(with_sideways_text(page, maps, turn), pictures, size)
        pieces = trace_pieces(maps, turn)
    if (parted := without_narrow_gutters(upright, maps, pieces)) is not maps:
        maps, pieces = parted, trace_pieces(parted, turn)
    sizes = [piece.size for piece in pieces if piece.sure]
    size = median(np.array(sizes)) if sizes else size
    (across, down), (leaders, markers) = trace_rules(maps, size), trace_fillers(maps, size)
    halves = [whole := Area(0, 0, *upright.shape[::-1])]
    if spine := find_spine(pieces, across, whole, size):
        halves = [whole._replace(left=spine), whole._replace(right=spine)]
    leaves = tuple(leaf_of(half, pieces, across, down, size) for half in halves)
    levellings = [levelling_at(leaves, piece.centre[0, 0]) for piece in pieces]
    pieces = list(map(with_the_pages_slope, pieces, levellings))
    areas = list(map(area_of, pieces, levellings))
    sized = list(sized_by_their_rows(pieces, areas))
    areas = [
        area if new is old else area_of(new, levelling)
        for area, old, new, levelling in zip(areas, pieces, sized, levellings, strict=True)
    ]
    slope = sum(leaf.levelling.across.slope for leaf in leaves) / len(leaves)
    degrees = 90 * maps.turns + math.degrees(math.atan(slope))
    return Layout(
        maps=maps,
        pieces=tuple(sized),
        areas=tuple(areas),
        rules=(*levelled(across, leaves), *levelled(down, leaves, down=True)),
        fillers=tuple(levelled(leaders, leaves)),
        degrees=round((degrees + 180) % 360 - 180, 1) + 0.0,
        size=size if sizes else 0,
        sides=page.size,
        leaves=leaves,
        pictures=tuple(
            PictureRegion(kind, *placed(box, leaves, maps.turns, page.size))
            for kind, box in pictures
        ),
        markers=tuple(
            Marker(kind, *placed(box, leaves, maps.turns, page.size)) for kind, box in markers
        ),
    )
