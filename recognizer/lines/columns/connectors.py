"""Setting the marks aside and removing the connectors, which leaves a line's pieces.

Nothing here is measured along a connector, so its length (kashida) changes nothing.
"""

from dataclasses import dataclass

import numpy as np
from PIL import Image
from scipy import ndimage

from recognizer.imaging.areas import Box, enclosing
from recognizer.imaging.blobs import EIGHT_WAYS, boxes_of
from recognizer.lines.columns.codes import ABOVE, BELOW, encode
from recognizer.lines.contour.band import STRETCH, Band
from recognizer.lines.contour.scale import (
    FAINTEST_INK,
    INK_LEVEL,
    STRAY_INK,
    pen_width,
    vertical_runs,
)
from recognizer.lines.contour.shapes import find_shapes

SMALLEST_HEIGHT = 36  # pixels; smaller print is enlarged by a whole factor
MOST_ZOOM = 4
CODED_HEIGHT = 27  # rows of a code to the height of the text
BAND_SLACK = 0.4  # pen widths that a connector may stray from the band
FILLED = 0.4  # the share of ink that makes a pixel of a code black
DOTS_APART = 0.6  # pen widths between the dots of one letter
SPECK = 0.25  # of a square pen width


@dataclass(frozen=True)
class Fragment:
    """What stands between two connectors: a letter, part of one, or letters that merge."""

    box: Box
    codes: np.ndarray  # from the left
    joint: tuple[int, int] | None  # the columns of the connector at its right
    gap: int  # columns of paper at its right, near the band; 0 if it is joined


@dataclass(frozen=True)
class CodedMark:
    """A dot, a group of dots or a stroke that stands apart from its letter."""

    box: Box
    codes: np.ndarray  # centred on the baseline row, wherever the mark stands
    above: bool
    piece: int


@dataclass(frozen=True)
class Cutting:
    """A line after its connectors were removed."""

    zoom: int  # pixels here to one pixel of the line image
    ink: np.ndarray
    connectors: np.ndarray
    pen: int
    height: float
    pieces: tuple[Fragment, ...]  # from the right
    marks: tuple[CodedMark, ...]


def find_ink(grey: np.ndarray, zoom: int) -> np.ndarray:
    black = int(grey.min())
    if zoom > 1:
        size = (grey.shape[1] * zoom, grey.shape[0] * zoom)
        grey = np.asarray(Image.fromarray(grey).resize(size, Image.Resampling.BICUBIC))
    ink = grey < black + INK_LEVEL * (255 - black)
    ink[[0, -1]] = ink[:, [0, -1]] = False
    return ink


def runs_in_band(ink: np.ndarray, top: int, pen: int) -> np.ndarray:
    """The vertical runs of ink that stay within the base band."""
    _, rows, lengths = vertical_runs(ink)
    slack = round(BAND_SLACK * pen)
    inside = (rows >= top - slack) & (rows + lengths <= top + pen + slack)
    found = np.zeros(ink.shape, bool)
    found.T[ink.T] = np.repeat(inside, lengths)
    return found


def measure_text(ink: np.ndarray) -> tuple[int, int, float]:
    """The pen width, the base band's first row, and the text's height without its connectors."""
    pen = pen_width(ink)
    top = int(np.convolve(ink.sum(axis=1), np.ones(pen), "valid").argmax())
    connectors, boxes = find_connectors(ink, top, pen)
    if len(boxes):  # measure again with one vote for each connector, however long it is
        middles = connectors[:, (boxes[:, 0] + boxes[:, 2] - 1) // 2]
        top, pen = (int(np.median(each)) for each in (middles.argmax(axis=0), middles.sum(axis=0)))
    letters = ink & ~runs_in_band(ink, top, pen)
    above = np.r_[0, (letters if letters.any() else ink).sum(axis=1).cumsum()]
    shares = np.array([STRAY_INK, 1 - STRAY_INK]) * above[-1]
    return pen, top, max(float(np.ptp(np.interp(shares, above, np.arange(len(above))))), 2.0)


def find_connectors(bodies: np.ndarray, top: int, pen: int) -> tuple[np.ndarray, np.ndarray]:
    """The strokes in the band that alone join two shapes, and each one's box.

    The paper asks that the whole column be empty but for the band. Asking it only of the stroke
    finds the connectors under the bar of ک and over the bowl of ح too.
    """
    level = runs_in_band(bodies, top, pen)
    strokes, count = ndimage.label(level, EIGHT_WAYS)
    rest, _ = ndimage.label(bodies & ~level, EIGHT_WAYS)
    boxes, joins = boxes_of(strokes), np.zeros(count + 1, bool)
    for number, (left, first, right, last) in enumerate(boxes.tolist(), start=1):
        rows = slice(first - 1, last + 1)
        on_left, on_right = rest[rows, left - 1].max(), rest[rows, right].max()
        joins[number] = on_left and on_right and on_left != on_right
    return joins[strokes], boxes[joins[1:]]


def code_shape(shape: np.ndarray, baseline: float, unit: float) -> np.ndarray:
    """The codes of a cropped shape whose baseline is at this height; `unit` pixels make a row."""
    top = round(baseline - (ABOVE + 0.5) * unit)
    rows = ABOVE + 1 + BELOW
    picture = Image.fromarray(shape.astype(np.uint8) * 255)
    picture = picture.crop((0, top, shape.shape[1], top + max(round(rows * unit), 1)))
    size = (max(round(shape.shape[1] / unit), 1), rows)
    small = np.asarray(picture.resize(size, Image.Resampling.BOX))
    return encode(small >= max(FILLED * small.max(), 1))


def _find_pieces(
    bodies: np.ndarray, removed: np.ndarray, joints: np.ndarray, baseline: float, height: float
) -> list[Fragment]:
    """The pieces that are left without the connectors, each with the sides on which it had one."""
    numbers, _ = ndimage.label(bodies & ~removed, EIGHT_WAYS)
    joint_of = {
        int(numbers[top - 1 : bottom + 1, left - 1].max()): (left, right)
        for left, top, right, bottom in joints.tolist()
    }
    body_numbers, _ = ndimage.label(bodies, EIGHT_WAYS)
    middle = slice(max(int(baseline - 0.3 * height), 0), int(baseline + 0.4 * height))
    reach = {n: found[1] for n, found in enumerate(ndimage.find_objects(body_numbers), start=1)}
    near_band = enumerate(ndimage.find_objects(body_numbers[middle]), start=1)
    reach |= {number: found[1] for number, found in near_band if found}

    found = []
    for number, (left, top, right, bottom) in enumerate(boxes_of(numbers).tolist(), start=1):
        own = numbers[top:bottom, left:right] == number
        body = int(body_numbers[top, left + own[0].argmax()])
        joint = joint_of.get(number)
        order = (-reach[body].stop, body, -joint[0] if joint else -np.inf)
        codes = code_shape(own, baseline - top, height / CODED_HEIGHT)
        found.append((order, body, (left, top, right, bottom), codes, joint))
    found.sort(key=lambda each: each[0])

    pieces, previous, edge = [], 0, bodies.shape[1]
    for _, body, box, codes, joint in found:
        if body == previous:
            pieces.append(Fragment(box, codes, joint, 0))
        else:
            pieces.append(Fragment(box, codes, None, edge - reach[body].stop))
        previous, edge = body, min(edge, reach[body].start)
    return pieces


def _group_boxes(boxes: np.ndarray, pen: int) -> list[Box]:
    """For each mark, the box round it and those that all but touch it: a letter's dots."""
    starts, ends = boxes[:, :2], boxes[:, 2:]
    apart = np.maximum(starts[:, None] - ends, starts - ends[:, None]).max(axis=2)
    return [enclosing(boxes[near].tolist()) for near in apart <= DOTS_APART * pen]


def _owner(box: Box, piece_boxes: np.ndarray) -> int:
    """The piece that a mark stands over or under; of several, the most central and nearest."""
    left, top, right, bottom = piece_boxes.T
    x = (box[0] + box[2]) / 2
    beside = np.maximum(left - x, x - right).clip(0)
    apart = np.maximum(top - box[3], box[1] - bottom).clip(0)
    return int((beside + 0.25 * np.abs((left + right) / 2 - x) + 0.1 * apart).argmin())


def cut_line(grey: np.ndarray) -> Cutting | None:
    """The line's pieces and marks, or None if it is blank."""
    if min(grey.shape) < 3 or grey.min() > FAINTEST_INK or not (ink := find_ink(grey, 1)).any():
        return None
    pen, top, height = measure_text(ink)
    zoom = min(int(np.ceil(SMALLEST_HEIGHT / height)), MOST_ZOOM)
    if zoom > 1:
        ink = find_ink(grey, zoom)
        pen, top, height = measure_text(ink)
    tops = np.full(ink.shape[1] // STRETCH + 1, top)
    shapes = find_shapes(ink, Band(tops, tops + pen - 1), pen, height)
    bodies = np.r_[False, shapes.is_body][shapes.numbers]
    connectors, joints = find_connectors(bodies, top, pen)
    baseline = top + pen / 2
    pieces = _find_pieces(bodies, connectors, joints, baseline, height)

    indices = np.flatnonzero(~shapes.is_body & (shapes.areas > SPECK * pen**2))
    piece_boxes, marks = np.array([piece.box for piece in pieces]), []
    for index, group in zip(indices, _group_boxes(shapes.boxes[indices], pen), strict=True):
        left, first, right, last = box = tuple(shapes.boxes[index].tolist())
        own = shapes.numbers[first:last, left:right] == index + 1
        codes = code_shape(own, (last - first) / 2, height / CODED_HEIGHT)
        marks.append(
            CodedMark(box, codes, (first + last) / 2 < baseline, _owner(group, piece_boxes))
        )
    return Cutting(zoom, ink, connectors, pen, height, tuple(pieces), tuple(marks))
