"""The segmenter of Azmi and Kabir (1999), from a line's ink to its cuts, by rules alone."""

from dataclasses import dataclass

import numpy as np

from recognizer.imaging.areas import Box
from recognizer.lines.contour.band import Band, first_band, refine_band
from recognizer.lines.contour.corrections import Correction, correct_cuts
from recognizer.lines.contour.cuts import Cut, Outline, first_cuts
from recognizer.lines.contour.dots import Dots, group_dots
from recognizer.lines.contour.freeman import Contour, trace_contours
from recognizer.lines.contour.labels import find_paths, label_points, upper_contour
from recognizer.lines.contour.mending import mend_breaks
from recognizer.lines.contour.naming import NamedLetter, name_letters
from recognizer.lines.contour.scale import ScaledLine
from recognizer.lines.contour.segments import SubwordOutline
from recognizer.lines.contour.shapes import Shapes, find_shapes

# In units: see `ScaledLine.unit`.
LOWEST_RISE, LOWEST_FALL = 0.3, 0.5
SHORTEST_PATH = 0.5


@dataclass(frozen=True)
class Subword:
    """One body and what each step made of it, in working pixels."""

    box: Box
    outline: Outline
    dots: tuple[Dots, ...]
    first_cuts: tuple[Cut, ...]
    corrections: tuple[Correction, ...]
    cuts: tuple[Cut, ...]  # after the corrections
    named: tuple[NamedLetter, ...]


@dataclass(frozen=True)
class Segmentation:
    line: ScaledLine
    shapes: Shapes
    first_band: Band
    band: Band
    subwords: tuple[Subword, ...]  # from the right


def outline_of(
    contour: Contour, thickness: np.ndarray, band: tuple[int, int], line: ScaledLine
) -> Outline:
    """Steps 5 to 7 for one body: its upper contour, each point's label, and the paths."""
    points = upper_contour(contour, band, line.pen)
    labels = label_points(points[:, 1], band, LOWEST_RISE * line.unit, LOWEST_FALL * line.unit)
    under = thickness[points[:, 1], points[:, 0]]
    under[1:][points[1:, 0] > points[:-1, 0]] = 0  # walking right: the underside of a thin stroke
    paths = find_paths(labels, SHORTEST_PATH * line.unit)
    return Outline(points, under, band, line.pen, line.unit, labels, paths)


def _owners(boxes: np.ndarray, bodies: np.ndarray) -> np.ndarray:
    """For each box, the body that it lies furthest inside, going by columns."""
    middles = (boxes[:, :1] + boxes[:, 2:3]) / 2
    return np.minimum(middles - bodies[:, 0], bodies[:, 2] - middles).argmax(axis=1)


def cut_subword(box: Box, body: SubwordOutline) -> Subword:
    """Steps 8 to 10 for one body: the first cuts, the corrections, and the letters named."""
    first = first_cuts(body.outline)
    cuts, corrections, segments = correct_cuts(body, first)
    named = name_letters(segments, corrections, body)
    return Subword(box, body.outline, body.dots, first, corrections, cuts, named)


def segment_line(line: ScaledLine) -> Segmentation:
    """Run the whole paper on one line: find the base band and the bodies, and cut each body."""
    pen = line.pen
    rough_band = first_band(line.ink, pen)
    shapes = find_shapes(line.ink, rough_band, pen, line.height)
    if mended := mend_breaks(line, shapes, rough_band):
        line, shapes = mended, find_shapes(mended.ink, rough_band, pen, line.height)
    starts = map(shapes.start_of, np.flatnonzero(shapes.is_body).tolist())
    contours = trace_contours(line.ink, starts)
    band = refine_band(rough_band, contours, pen)

    bodies, marks = shapes.boxes[shapes.is_body], shapes.boxes[~shapes.is_body]
    mark_owners, hole_owners = _owners(marks, bodies), _owners(shapes.holes, bodies)
    hole_columns = (shapes.holes[:, 0] + shapes.holes[:, 2]) / 2
    subwords = []
    for number, (left, top, right, bottom) in enumerate(bodies.tolist()):
        rows = band.at((left + right) // 2)
        own_marks = marks[mark_owners == number].tolist()
        body = SubwordOutline(
            outline_of(contours[number], shapes.thickness, rows, line),
            group_dots(((tuple(mark), mark[1] < rows[0]) for mark in own_marks), pen),
            tuple(hole_columns[hole_owners == number].tolist()),
            bottom,
            rows[0] - int(bodies[:, 1].min()),
        )
        subwords.append(cut_subword((left, top, right, bottom), body))
    subwords.sort(key=lambda subword: -subword.outline.points[0, 0])
    return Segmentation(line, shapes, rough_band, band, tuple(subwords))
