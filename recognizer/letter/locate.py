"""Finding the letter in a picture: even out the light, then set aside what is not the letter.

`boxes` has a row (left, top, right, bottom) for each piece of ink.
"""

from dataclasses import dataclass

import numpy as np

from recognizer.imaging.areas import Box
from recognizer.imaging.ink import (
    INK_SHARE,
    SPECK_AREA,
    find_pieces,
    has_light_ink,
    measure_ink,
    measure_pen,
)
from recognizer.imaging.morphology import dilation

RIM = 0.09  # of the picture: where the remains of a form's box lie
STRAY_DISTANCE = 1.1  # body sizes from the body
LONG_EDGE = 0.6  # of the picture
SMALLEST_BOXED_LETTER = 0.15  # of the picture
OBLONG = 1.6  # a picture with a longer shape than this is a crop, not a form's cell
DASHES = 4  # this many pieces along one side are a dashed line
FAINTEST_PIECE = 0.13  # of the strongest ink, on spotless paper
FAINT_OVER_GRAIN = 9  # times the mean shade of the paper
FAINT_REACH = 0.5  # letter sizes from the letter
FAINTEST_DOT = 0.06  # the ink in it, as square pen widths of full black


@dataclass(frozen=True)
class Located:
    ink: np.ndarray  # the picture's size; 0 is paper, 1 is the strongest ink
    box: Box
    pen_width: float  # pixels
    light_ink: bool


def locate_letter(grey: np.ndarray, *, with_faint: bool) -> Located | None:
    """Where the letter is, or None if the picture is blank. `with_faint` looks for faint dots."""
    light_ink = has_light_ink(grey)
    grey = 255 - grey if light_ink else grey
    ink = measure_ink(grey)
    if ink is None:
        return None
    pieces, boxes, areas = find_pieces(ink > INK_SHARE)

    is_edge = is_box_edge(pieces, boxes, areas)
    body = int(np.argmax(areas * ~is_edge))
    pen_width = measure_pen(pieces == body + 1)
    keep = ~is_edge & ~is_stray(boxes, boxes[body])
    keep &= (areas >= SPECK_AREA * pen_width**2) & ~is_scrap(boxes, boxes[body], pen_width, grey)
    keep[body] = True
    kept, box = np.append(False, keep)[pieces], _around(boxes[keep])
    if with_faint:
        faint, faint_boxes = _find_faint(
            ink, np.append(False, is_edge)[pieces], box, pen_width, grey
        )
        kept, box = kept | faint, _around(np.vstack([box, faint_boxes]))
    if not kept[pieces > 0].all():
        ink = np.where(dilation(kept, 5) & (kept | (pieces == 0)), ink, 0)
        ink /= ink.max()
    return Located(ink, tuple(box.tolist()), pen_width, light_ink)


def _find_faint(
    ink: np.ndarray, edges: np.ndarray, box: np.ndarray, pen_width: float, grey: np.ndarray
) -> tuple[np.ndarray, np.ndarray]:
    """Threshold again, just above the paper's grain: the pixels and boxes of what is near `box`."""
    paper = ink[~dilation(ink > INK_SHARE, 5)]
    grain = paper.sum() / max(paper.size, 1)
    is_ink = ink > min(max(FAINT_OVER_GRAIN * grain, FAINTEST_PIECE), INK_SHARE)
    pieces, boxes, _ = find_pieces(is_ink)
    reach = FAINT_REACH * (box[2:] - box[:2]).max()
    keep = (boxes[:, :2] >= box[:2] - reach).all(axis=1) & (boxes[:, 2:] <= box[2:] + reach).all(
        axis=1
    )
    keep &= np.bincount(pieces[is_ink], ink[is_ink])[1:] >= FAINTEST_DOT * pen_width**2
    keep[pieces[edges] - 1] = False
    is_long = (boxes[:, 2:] - boxes[:, :2]).max(axis=1) > 2.5 * pen_width
    keep &= ~is_scrap(boxes, box, is_long * 1.5 * pen_width, grey)  # a short one may be a fine dot
    # The rim of strong ink is faint too, and must not widen the box.
    is_new = keep & ((boxes[:, :2] < box[:2] - 1) | (boxes[:, 2:] > box[2:] + 1)).any(axis=1)
    return np.append(False, keep)[pieces], boxes[is_new]


def _around(boxes: np.ndarray) -> np.ndarray:
    return np.append(boxes[:, :2].min(axis=0), boxes[:, 2:].max(axis=0))


def is_box_edge(pieces: np.ndarray, boxes: np.ndarray, areas: np.ndarray) -> np.ndarray:
    """Long lines that keep to the picture's rim or cross all of it, and a box around the letter."""
    height, width = pieces.shape
    spans = (boxes[:, 2:] - boxes[:, :2]) / (width, height)
    is_edge = (spans.max(axis=1) > 0.97) & (spans.min(axis=1) < 2 * RIM)
    if max(height, width) < OBLONG * min(height, width):
        rim = round(RIM * min(height, width)) + 1
        inside = np.bincount(pieces[rim:-rim, rim:-rim].ravel(), minlength=len(areas) + 1)[1:]
        is_edge |= (inside < 0.05 * areas) & (spans.max(axis=1) > LONG_EDGE)
    largest = int(np.argmax(spans.prod(axis=1)))
    left, top, right, bottom = boxes[largest]
    is_edge[largest] |= _is_rectangle(pieces[top:bottom, left:right] == largest + 1)
    # A letter cropped tightly keeps to the rim too, but then little else is in the picture.
    return is_edge & (spans[~is_edge].max(axis=1, initial=0) > SMALLEST_BOXED_LETTER).any()


def is_stray(boxes: np.ndarray, body: np.ndarray) -> np.ndarray:
    """Pieces too far from the body to be its dots."""
    gaps = np.maximum(boxes[:, :2] - body[2:], body[:2] - boxes[:, 2:]).max(axis=1)
    return gaps > STRAY_DISTANCE * (body[2:] - body[:2]).max()


def is_scrap(
    boxes: np.ndarray, body: np.ndarray, pen_width: float | np.ndarray, grey: np.ndarray
) -> np.ndarray:
    """Pieces that lie wholly in the rim: a dashed line, or bits of the neighbouring cell."""
    corner, rim = np.array(grey.shape[::-1]), RIM * min(grey.shape) + 1
    # A column for each side: left, top, right, bottom.
    in_rim = np.hstack([boxes[:, 2:], corner - boxes[:, :2]]) <= rim
    if not in_rim.any():
        return in_rim.any(axis=1)
    # In a tight crop the dots are in the rim, but then the body reaches the opposite side.
    is_tight = np.hstack([corner - body[2:], body[:2]]) <= rim
    is_dashed = in_rim.sum(axis=0) >= DASHES
    # On spotless paper, such as a canvas, whatever the pen could have made was meant.
    is_intruder = ~is_tight & (np.median(grey) < 255)
    is_thin = (boxes[:, 2:] - boxes[:, :2]).min(axis=1) < 0.6 * pen_width
    return (in_rim & (is_dashed | is_intruder | is_thin[:, None])).any(axis=1)


def _is_rectangle(ink: np.ndarray) -> bool:
    rim = round(RIM * min(ink.shape)) + 1
    if ink[rim:-rim, rim:-rim].any():
        return False
    sides = ink[:rim], ink[-rim:], ink.T[:rim], ink.T[-rim:]
    return all(side.any(axis=0).mean() > 0.9 for side in sides)
