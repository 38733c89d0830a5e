"""Finding the writing in a picture: what is ink, and which of it belongs to the line."""

from dataclasses import dataclass

import numpy as np
from scipy import ndimage

from recognizer.imaging.areas import Box
from recognizer.imaging.ink import (
    INK_SHARE,
    SPECK_AREA,
    find_pieces,
    has_light_ink,
    look_closely,
    measure_ink,
    measure_pen,
)
from recognizer.imaging.ruling import erase_rules

SEARCH_SIZE = 900  # the writing is looked for in a copy no larger than this
BARE_MARGIN = 12  # pixels
SMALLEST_WRITING = 8  # pixels of the input
STEEPEST_RULE = 0.12  # rows for a column
FAINTEST_RULE = 0.15  # of the strongest ink
RULE_COVER = 0.95  # of its way across the picture
LARGE_PIECE = 0.12  # of the largest piece's ink; what is smaller may be a dot or dirt
STRAY_DISTANCE = (2.0, 0.9)  # heights of the line, beside it and above or below


@dataclass(frozen=True)
class FoundInk:
    ink: np.ndarray  # True where the pen went, cropped to the writing
    box: Box  # where that is in the input


def find_ink(grey: np.ndarray) -> FoundInk | None:
    """Binarise a picture and crop it to the writing, dark or light. None if nothing is written."""
    marked = grey != grey[0, 0]  # a canvas is mostly one shade, which needs no searching
    if not marked.any():
        return None
    left, top, right, bottom = _box_of(marked)
    x, y = max(left - BARE_MARGIN, 0), max(top - BARE_MARGIN, 0)
    part = grey[y : bottom + BARE_MARGIN, x : right + BARE_MARGIN]
    found = look_closely(part, _locate_line, SEARCH_SIZE, is_line=True)
    if found is None:
        return None
    line, (left, top, right, bottom) = found
    if max(right - left, bottom - top) < SMALLEST_WRITING:
        return None
    return FoundInk(line.ink, (x + left, y + top, x + right, y + bottom))


def _locate_line(grey: np.ndarray) -> FoundInk | None:
    darkness = measure_ink(255 - grey if has_light_ink(grey) else grey)
    if darkness is None or not (ink := keep_the_line(without_rules(darkness))).any():
        return None
    left, top, right, bottom = box = _box_of(ink)
    return FoundInk(ink[top:bottom, left:right], box)


def _box_of(ink: np.ndarray) -> Box:
    rows, columns = np.flatnonzero(ink.any(axis=1)), np.flatnonzero(ink.any(axis=0))
    return int(columns[0]), int(rows[0]), int(columns[-1]) + 1, int(rows[-1]) + 1


def without_rules(darkness: np.ndarray) -> np.ndarray:
    """Threshold the ink, and erase straight lines across the picture where no stroke crosses."""
    ink, marked = darkness > INK_SHARE, darkness > FAINTEST_RULE
    height, width = ink.shape
    if not (marked[:, :2].any() and marked[:, -2:].any()):
        return ink
    rows, columns = np.nonzero(marked)
    steepest, every = int(STEEPEST_RULE * width), 1 + len(rows) // 5000

    def shifts(rise: int) -> np.ndarray:
        return steepest + 4 - rise * np.arange(width) // width

    def piling(rise: int) -> int:
        """Score a slope by its projection profile: at the rules' own, a few rows hold them all."""
        return (np.bincount(rows[::every] + shifts(rise)[columns[::every]]) ** 2).sum()

    shift = shifts(max(range(-steepest, steepest + 1), key=piling))
    sheared = np.zeros((height + 2 * steepest + 10, width), bool)  # with the rules made level
    sheared[rows + shift[columns], columns] = True
    # A sloping rule may leave the picture at the top or the bottom, and is then shorter.
    source_rows = np.arange(len(sheared))[:, None] - shift
    lengths = ((source_rows >= 0) & (source_rows < height)).sum(axis=1).clip(width // 8 + 1)
    is_ruled = ndimage.maximum_filter1d(sheared, 3, axis=0).sum(axis=1) > RULE_COVER * lengths
    if not is_ruled[lengths > width / 2].any():
        return ink
    on_rule = ndimage.binary_dilation(is_ruled)[np.arange(height)[:, None] + shift]
    return erase_rules(darkness, on_rule, keep_touching=True) > INK_SHARE


def keep_the_line(ink: np.ndarray) -> np.ndarray:
    """Remove specks, and the connected components that lie far from the writing."""
    pieces, boxes, areas = find_pieces(ink)
    if not areas.size:
        return ink
    large = boxes[areas > LARGE_PIECE * areas.max()]
    start, end = large[:, :2].min(axis=0), large[:, 2:].max(axis=0)
    gaps = np.maximum(boxes[:, :2] - end, start - boxes[:, 2:])
    pen_width = measure_pen(ink)
    # A line as flat as ب still has its dots some pen widths away.
    height = max(end[1] - start[1], 8 * pen_width)
    keep = (gaps < height * np.array(STRAY_DISTANCE)).all(axis=1)
    keep &= areas >= SPECK_AREA * pen_width**2
    return np.append(False, keep)[pieces]
