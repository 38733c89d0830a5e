"""Stage 3: part the body from its marks, and count dots by the published rule."""

from dataclasses import dataclass

import numpy as np

from recognizer.alphabet import Place
from recognizer.imaging.areas import Box
from recognizer.imaging.ink import find_pieces
from recognizer.letter.answers import Pattern
from recognizer.letter.mark_finder import sort_ink
from recognizer.letter.prepare import Prepared

SMALLEST_MARK = 3  # pixels of the frame; the mark finder judges smaller ones too
DASH_LENGTH = 2.3  # pen widths; a longer mark is two dots in one stroke
CARET_DEPTH = 1.3  # pen widths between a mark and the line that joins its ends
BAR_LENGTH = 0.33  # of the body's width


@dataclass(frozen=True)
class Mark:
    ink: np.ndarray  # (FRAME, FRAME), True is this mark
    box: Box
    area: int
    length: float  # between its two far ends, in pixels
    dots: int  # what the published rule takes it for: a dot 1, a dash 2, a caret 3


@dataclass(frozen=True)
class Parts:
    body: np.ndarray  # (FRAME, FRAME), True is ink
    body_box: Box
    mark_ink: np.ndarray  # the same, for all the marks together
    marks: tuple[Mark, ...]  # largest first


def separate_marks(prepared: Prepared, chances: np.ndarray | None = None) -> Parts:
    """Split the ink into a body and its marks.

    As published, the largest connected piece is the body. Given the mark finder's `chances`, the
    body is what that takes for it, in however many pieces.
    """
    if chances is None:
        pieces, _, areas = find_pieces(prepared.binary)
        body = pieces == np.argmax(areas) + 1
        mark_ink = prepared.binary & ~body
    else:
        body, mark_ink = sort_ink(prepared, chances)
    return measure_parts(
        body, mark_ink, prepared.pen_width, SMALLEST_MARK if chances is None else 1
    )


def measure_parts(
    body: np.ndarray, mark_ink: np.ndarray, pen_width: float, smallest: int = 1
) -> Parts:
    """Box the body, and make a mark of each piece of `mark_ink` that has `smallest` pixels."""
    pieces, boxes, areas = find_pieces(mark_ink)
    marks = tuple(
        _measure_mark(pieces == index + 1, tuple(boxes[index].tolist()), pen_width)
        for index in np.argsort(-areas, kind="stable")
        if areas[index] >= smallest
    )
    rows, columns = (np.flatnonzero(body.any(axis=axis)).tolist() for axis in (1, 0))
    return Parts(body, (columns[0], rows[0], columns[-1] + 1, rows[-1] + 1), mark_ink, marks)


def count_dots_by_rule(parts: Parts, *, may_have_bar: bool = False) -> Pattern:
    """The published rule: add up the marks' dots, and compare their height with the body's."""
    if not parts.marks:
        return Pattern()
    left, top, right, bottom = parts.body_box
    if may_have_bar and parts.marks[0].length > BAR_LENGTH * (right - left):
        return Pattern(0, "above", "bar")
    middle = np.mean([(mark.box[1] + mark.box[3]) / 2 for mark in parts.marks])
    place: Place = "above" if middle < top else "below" if middle > bottom else "within"
    return Pattern(sum(mark.dots for mark in parts.marks), place)


def _measure_mark(ink: np.ndarray, box: Box, pen_width: float) -> Mark:
    rows, columns = np.nonzero(ink)
    points = columns + 1j * rows  # as complex numbers, so that abs() is a distance
    one_end = points[np.argmax(abs(points - points.mean()))]
    other_end = points[np.argmax(abs(points - one_end))]
    length = float(abs(other_end - one_end)) + 1
    # Joining a caret's ends encloses an area, because its middle lies far from that line.
    depth = abs(((points - one_end) * np.conj(other_end - one_end)).imag).max() / length
    is_long = length > DASH_LENGTH * pen_width
    dots = 1 if not is_long else 3 if depth > CARET_DEPTH * pen_width else 2
    return Mark(ink, box, len(points), length, dots)
