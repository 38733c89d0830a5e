"""What the networks see of each run of pieces, and of each gap. Training and reading share it."""

from dataclasses import dataclass
from typing import get_args

import numpy as np

from recognizer.imaging.quantiles import quantiles
from recognizer.lines.contour.band import STRETCH
from recognizer.lines.contour.candidates import Kind
from recognizer.lines.contour.lattice import LONGEST_RUN, CutLattice
from recognizer.lines.contour.segmenter import Segmentation
from recognizer.lines.contour.views import (
    Edges,
    edge_directions,
    find_edges,
    running_sums,
    surroundings,
    widened,
)

RUN_GRID, MARK_GRID = (6, 5), (2, 2)
NEAREST_MARKS = 2  # above, and as many below
CUT_KINDS = (None, *get_args(Kind))
# In text heights.
SMALLEST_FRAME = 0.3  # so that ا stays narrow, and a full stop small
MARK_REACH = 0.35
ZONE_EDGES = np.array([-0.4, -0.12, 0.1])  # tall letters, teeth, the band, tails
WIDEST_GAP = 0.8


@dataclass(frozen=True)
class LatticeFeatures:
    """Every number lies between 0 and 1."""

    runs: np.ndarray  # one row for each run of the lattice
    gaps: np.ndarray  # one row for each of `gap_places`
    gap_places: np.ndarray  # the pieces that open a sub-word, but for the line's first


def _signed(values: np.ndarray, reach: float) -> np.ndarray:
    """Two numbers for each value, one for either sign, which grow fastest near zero."""
    values = values.reshape(len(values), values[:1].size) / reach
    return np.sqrt(np.hstack([values, -values]).clip(0, 1))


def _base_rows(segmentation: Segmentation, columns: np.ndarray) -> np.ndarray:
    band = segmentation.band
    middles = (np.arange(len(band.tops)) + 0.5) * STRETCH
    return np.interp(columns, middles, (band.tops + band.bottoms + 1) / 2)


def _mark_features(
    segmentation: Segmentation, edges: Edges, left: np.ndarray, right: np.ndarray
) -> list[np.ndarray]:
    """The size, shape and place of the marks nearest to each run, above and below."""
    shapes, height = segmentation.shapes, segmentation.line.height
    boxes, areas = shapes.boxes[~shapes.is_body], shapes.areas[~shapes.is_body]
    groups = np.arange(len(boxes)) + len(edges.firsts) - 1 - len(boxes)
    columns = (boxes[:, 0] + boxes[:, 2]) / 2
    rows = (boxes[:, 1] + boxes[:, 3]) / 2 - _base_rows(segmentation, columns)
    wide, high = boxes[:, 2] - boxes[:, 0], boxes[:, 3] - boxes[:, 1]
    is_speck = areas < 0.003 * height**2
    usual_area = quantiles(areas[~is_speck], 0.25)[0] if (~is_speck).any() else 1
    sizes = [np.ones(len(boxes)), np.abs(rows) / height, 2 * wide / height, 3 * high / height]
    sizes += [areas / (wide * high), high / (wide + high), areas / usual_area / 4]
    sizes += [np.sqrt(areas) / segmentation.line.pen / 4]
    described = np.hstack(
        [
            np.stack(sizes, axis=1),
            0.7 * edge_directions(edges, groups, groups + 1, boxes, MARK_GRID),
        ]
    ).astype(np.float32)
    # Far-off empty marks at both ends give every run enough neighbours.
    described = np.vstack([described, np.zeros((1, described.shape[1]), np.float32)])
    middle, found = (left + right)[:, None] / 2, []
    for side in (rows < 0, rows >= 0):
        marks = np.flatnonzero(side & ~is_speck)
        marks = np.pad(marks[columns[marks].argsort()], NEAREST_MARKS, constant_values=-1)
        places = np.append(columns, 1e6)[marks]
        places[:NEAREST_MARKS] *= -1
        near = places.searchsorted(middle) + np.arange(-NEAREST_MARKS, NEAREST_MARKS)
        order = np.abs(places[near] - middle).argsort(axis=1)[:, :NEAREST_MARKS]
        near = np.take_along_axis(near, order, axis=1)
        outside = np.maximum(left[:, None] - places[near], places[near] - right[:, None])
        pull = (1 - outside / (MARK_REACH * height)).clip(0, 1).astype(np.float32)
        found.append((described[marks[near]] * pull[:, :, None]).reshape(len(left), -1))
        found.append(_signed((places[near] - middle) * (pull > 0), height))
    return found


def _clearances(segmentation: Segmentation, edges: Edges, pieces: int) -> np.ndarray:
    """Before each piece and after the last: the white between the two sides, zone by zone."""
    height, end = segmentation.line.height, edges.firsts[pieces]
    x, y = edges.x[:end], edges.y[:end]
    zones = len(ZONE_EDGES) + 1
    cells = np.repeat(np.arange(pieces) * zones, np.diff(edges.firsts[: pieces + 1]))
    cells += (ZONE_EDGES * height).searchsorted(y - _base_rows(segmentation, x))
    lefts = np.full((pieces + 1) * zones, 1e6, np.float32)
    rights = -lefts
    np.minimum.at(lefts, cells + zones, x)
    np.maximum.at(rights, cells, x)
    before = np.minimum.accumulate(lefts.reshape(-1, zones))
    after = np.maximum.accumulate(rights.reshape(-1, zones)[::-1])[::-1]
    whole = before.min(axis=1) - after.max(axis=1)
    above_tails = before[:, :-1].min(axis=1) - after[:, :-1].max(axis=1)
    gaps = np.column_stack([whole, above_tails, before - after]) - 1
    return (gaps / height).clip(-WIDEST_GAP, WIDEST_GAP)


def _cut_features(lattice: CutLattice, clearances: np.ndarray, pen: int) -> list[np.ndarray]:
    """What the segmenter thought of each run's two ends, and of the cuts inside it."""
    kinds = np.eye(len(CUT_KINDS))[[0] + [CUT_KINDS.index(c and c.kind) for c in lattice.cuts]]
    depths = [0] + [(c.cut.bottom - c.cut.top) / (3 * pen) if c else 0 for c in lattice.cuts]
    sides = np.column_stack([kinds, depths, _signed(clearances[:, :2], WIDEST_GAP)])
    counted = np.cumsum(np.column_stack([kinds, clearances[:, 0].clip(0) * 20]), axis=0)
    inside = (counted[lattice.ends - 1] - counted[lattice.starts]) / 2
    return [sides[lattice.starts], sides[lattice.ends], inside]


def measure_lattice(segmentation: Segmentation, lattice: CutLattice) -> LatticeFeatures:
    """The feature vectors of every run of pieces, and of every gap between sub-words."""
    line, shapes, pieces = segmentation.line, segmentation.shapes, len(lattice.boxes)
    height, is_mark = line.height, ~shapes.is_body
    mark_numbers = np.concatenate([[0], (np.cumsum(is_mark) + pieces) * is_mark]).astype(np.int32)
    marks = mark_numbers.take(shapes.numbers)
    edges = find_edges(line.darkness, line.ink, lattice.numbers + marks, pieces + is_mark.sum())
    sums = running_sums([line.darkness, marks > 0])
    clearances = _clearances(segmentation, edges, pieces)

    left, top, right, bottom = lattice.run_boxes.T
    surplus = lattice.surplus[lattice.ends - 1]
    left = np.minimum(left + surplus, right - 1)  # step 9: a kashida is cut back to the pen width
    base = _base_rows(segmentation, (left + right) / 2)
    across = widened(left, right, SMALLEST_FRAME * height)
    down = widened(top, bottom, SMALLEST_FRAME * height)
    frames = np.column_stack([across[0], down[0], across[1], down[1]])
    wide, high = (right - left) / height, (bottom - top) / height
    sizes = [wide / 2, 2 * wide, high, 2 * high, wide / (wide + high), surplus / height]
    sizes += [(lattice.ends - lattice.starts) / LONGEST_RUN, 0 * wide + 4 * line.pen / height]
    runs = [
        edge_directions(edges, lattice.starts, lattice.ends, frames, RUN_GRID),
        surroundings(sums, left, right, base, height),
        *_mark_features(segmentation, edges, left, right),
        *_cut_features(lattice, clearances, line.pen),
        _signed(np.column_stack([top - base, bottom - base]), height),
        np.column_stack(sizes),
    ]

    places = np.array([n + 1 for n, cut in enumerate(lattice.cuts[:-1]) if cut is None], int)
    gaps = np.zeros((0, 0), np.float32)
    if len(places):
        gaps = _gap_features(segmentation, lattice, places, clearances[places], sums)
    return LatticeFeatures(np.hstack(runs, dtype=np.float32).clip(0, 1), gaps, places)


def _gap_features(
    segmentation: Segmentation,
    lattice: CutLattice,
    places: np.ndarray,
    clearances: np.ndarray,
    sums: np.ndarray,
) -> np.ndarray:
    """Describe each gap, also in relation to the line's other gaps."""
    height = segmentation.line.height
    usual = np.transpose([quantiles(gaps, 0.2, 0.5, 0.7, 0.9) for gaps in clearances.T[:2]])
    compared = (clearances[:, None, :2] - usual).reshape(len(places), -1)
    after, before = lattice.boxes[places, 2], lattice.boxes[places - 1, 0]
    base = _base_rows(segmentation, after)
    return np.hstack(
        [
            _signed(np.hstack([clearances, compared]), WIDEST_GAP),
            np.full((len(places), 1), len(places) / 20),
            surroundings(sums[:1], after - 0.3 * height, after, base, height),
            surroundings(sums[:1], before, before + 0.3 * height, base, height),
        ],
        dtype=np.float32,
    ).clip(0, 1)
