"""Added to stage 3: a dot that just touches the body, found in the input by its neck.

In the frame, such a dot is a bump of two or three pixels. In a large drawing, an erosion parts it
from the body, because the neck between them is narrower than the pen.

    . . # # # . .
    . . # # # . .        . . . # . . .
    . . . # . . .   ->   . . . . . . .
    # # # # # # #        . . . . . . .
    # # # # # # #        . # # # # # .
    # # # # # # #
"""

import numpy as np
from scipy import ndimage

from recognizer.imaging.ink import find_pieces, measure_pen, shrink
from recognizer.imaging.morphology import dilation
from recognizer.letter.prepare import FRAME, GAP_SEARCH_SIZE, LETTER_SIZE, Prepared

FINEST_PEN = 10  # pixels of the input; a finer pen's necks cannot be told from its ragged edge
NECK = 0.7  # pen widths; the erosion cuts whatever is narrower
LARGEST_DOT = 1.9  # pen widths
COMPASS = np.exp(2j * np.pi * np.arange(16) / 16)


def find_necked_dot(grey: np.ndarray, prepared: Prepared) -> np.ndarray | None:
    """The frame's pixels of a dot that hangs on the body by a neck, if there is just one."""
    left, top, right, bottom = prepared.box
    size = max(right - left, bottom - top)
    if prepared.pen_width * size < 0.9 * FINEST_PEN * LETTER_SIZE:
        return None
    margin = size // 40 + 1  # the box was found in a small copy, and may cut the dot
    x, y = max(left - margin, 0), max(top - margin, 0)
    crop, factor = shrink(grey[y : bottom + margin, x : right + margin], GAP_SEARCH_SIZE)
    ink = (crop > (int(crop.max()) + int(crop.min())) // 2) == prepared.light_ink
    pen_width = measure_pen(ink)
    if pen_width < FINEST_PEN:
        return None
    cores = _erode(ink, NECK * pen_width / 2)
    _, boxes, areas = find_pieces(cores)
    if len(areas) > 2:  # a lone pixel may be left in the neck
        boxes, areas = boxes[areas > 1], areas[areas > 1]
    if len(areas) != 2:
        return None
    x0, y0, x1, y1 = boxes[areas.argmin()].tolist()
    diameter = max(x1 - x0, y1 - y0) + NECK * pen_width
    # A brush or a printed letter has thin parts of its own, which the erosion takes away as well.
    is_steady_pen = (ink & ~dilation(cores, 1.3 * pen_width)).sum() < 0.015 * ink.sum()
    if diameter > LARGEST_DOT * pen_width or not is_steady_pen:
        return None
    # A dot has paper on most sides. A knot or a fork of the body has not.
    ring = complex(x0 + x1, y0 + y1) / 2 + (diameter / 2 + 0.3 * pen_width) * COMPASS
    if ndimage.map_coordinates(ink.view(np.uint8), [ring.imag, ring.real], order=0).mean() > 0.4:
        return None
    scale = LETTER_SIZE / size
    rows, columns = (np.indices((FRAME, FRAME)) + 0.5 - FRAME / 2) / scale  # from the box's middle
    down, across = (
        y + (factor * (y0 + y1) - top - bottom) / 2,
        x + (factor * (x0 + x1) - left - right) / 2,
    )
    away = np.hypot(rows - down, columns - across)
    dot = prepared.binary & (away < factor * diameter / 2 + 0.3 / scale)
    dot_areas = find_pieces(dot)[2]
    return dot if len(dot_areas) == 1 and dot_areas[0] < prepared.binary.sum() / 4 else None


def _erode(ink: np.ndarray, radius: float) -> np.ndarray:
    """Keep the pixels that have ink all round them, out to this distance."""
    reach, (height, width) = int(radius) + 1, ink.shape
    padded, kept = np.pad(ink, reach), ink.copy()
    for step in radius * np.append(COMPASS, 0.7 * COMPASS[::2] * np.exp(0.2j)):
        row, column = reach + round(step.imag), reach + round(step.real)
        kept &= padded[row : row + height, column : column + width]
    return kept
