"""The dotless bodies of a line, each with its contour and the base band."""

from dataclasses import dataclass

import numpy as np

from recognizer.imaging.areas import Box
from recognizer.lines.contour.band import first_band, refine_band
from recognizer.lines.contour.freeman import Contour, trace_contours
from recognizer.lines.contour.scale import scale_line
from recognizer.lines.contour.shapes import find_shapes


@dataclass(frozen=True)
class DotlessBody:
    box: Box  # in the line image
    ink: np.ndarray  # cropped, at the contour method's working size
    contour: Contour  # in the pixels of `ink`, like the band
    band: tuple[int, int]
    pen: int


def find_bodies(grey: np.ndarray) -> list[DotlessBody]:
    """The line's sub-words without their marks, by the contour method's first steps."""
    line = scale_line(grey)
    if line is None:
        return []
    rough_band = first_band(line.ink, line.pen)
    shapes = find_shapes(line.ink, rough_band, line.pen, line.height)
    indices = np.flatnonzero(shapes.is_body).tolist()
    contours = trace_contours(line.ink, map(shapes.start_of, indices))
    band = refine_band(rough_band, contours, line.pen)
    bodies = []
    for index, contour in zip(indices, contours, strict=True):
        left, top, right, bottom = shapes.boxes[index].tolist()
        first, last = band.at((left + right) // 2)
        body = DotlessBody(
            box=line.frame.box((left, top, right, bottom)),
            ink=shapes.numbers[top:bottom, left:right] == index + 1,
            contour=Contour(contour.points - (left, top), contour.codes),
            band=(first - top, last - top),
            pen=line.pen,
        )
        bodies.append(body)
    return bodies


def largest_between(bodies: list[DotlessBody], left: float, right: float) -> DotlessBody | None:
    inside = [body for body in bodies if left <= (body.box[0] + body.box[2]) / 2 < right]
    return max(inside, key=lambda body: np.count_nonzero(body.ink), default=None)
