"""The connected shapes of a line: sub-word bodies, their holes, and the marks around them."""

from dataclasses import dataclass

import numpy as np

from recognizer.imaging.blobs import find_blobs
from recognizer.lines.contour.band import STRETCH, Band
from recognizer.lines.contour.scale import vertical_runs

SPECK_AREA = 3  # working pixels; a shape this small never stands for a character
TALL_SHAPE = 0.42  # of the text's height: no mark is so tall
MARK_REACH = 0.5  # pen widths that a mark may stand beside its body


@dataclass(frozen=True)
class Shapes:
    """All connected shapes of a line, sorted into bodies and marks."""

    numbers: np.ndarray  # for each pixel, its shape's index plus one; 0 for paper
    boxes: np.ndarray  # (shapes, 4)
    areas: np.ndarray
    is_body: np.ndarray
    solid: np.ndarray  # the bodies, with their holes filled
    holes: np.ndarray  # (holes, 4): boxes
    thickness: np.ndarray  # at each top edge of `solid`, how far down it goes; elsewhere 0

    def start_of(self, index: int) -> tuple[int, int]:
        """The first pixel of a shape's top row."""
        left, top, right, _ = self.boxes[index].tolist()
        return left + int((self.numbers[top, left:right] == index + 1).argmax()), top


def _find_bodies(
    boxes: np.ndarray, areas: np.ndarray, band: Band, pen: int, height: float
) -> np.ndarray:
    """Which shapes are bodies: those that reach the band, are tall, or stand clear like a dash."""
    left, top, right, bottom = boxes.T
    stretch = (left + right) // 2 // STRETCH
    in_band = (top <= band.bottoms[stretch] - pen // 2) & (bottom > band.tops[stretch])
    tall = (bottom - top > TALL_SHAPE * height) & (bottom > band.tops[stretch] - 2 * pen)
    is_body = (in_band | tall) & (areas > SPECK_AREA)
    covered = np.zeros(right.max() + 1, bool)
    for start, end in zip(left[is_body], right[is_body], strict=True):
        covered[start:end] = True
    before = np.concatenate([[0], np.cumsum(covered)])
    away = np.maximum(band.tops[stretch] - bottom, top - band.bottoms[stretch]) > pen
    reach = away * round(MARK_REACH * pen)
    clear = before[np.minimum(right + reach, len(covered))] == before[np.maximum(left - reach, 0)]
    is_body |= clear & (areas > SPECK_AREA)
    is_body[areas.argmax()] = True
    return is_body


def find_shapes(ink: np.ndarray, band: Band, pen: int, height: float) -> Shapes:
    """Label the connected components of the ink, and sort them into bodies and marks."""
    blobs = find_blobs(ink, corners=True)
    boxes, areas = blobs.boxes(), blobs.areas()
    is_body = _find_bodies(boxes, areas, band, pen, height)
    paper = find_blobs(~blobs.paint(is_body))  # the border is clear, so the first is the outside
    solid = ~paper.paint(np.arange(paper.count) == 0)
    thickness = np.zeros(ink.shape, np.int16)
    columns, rows, lengths = vertical_runs(solid)
    thickness[rows, columns] = lengths
    return Shapes(blobs.numbers(), boxes, areas, is_body, solid, paper.boxes()[1:], thickness)
