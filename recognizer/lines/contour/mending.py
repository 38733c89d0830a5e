"""Joining up what a scanner has broken. A tail or a tooth that has come off would pass for a dot.

. . # # # #        . . # # # #
. . . . . .   ->   . # # . . .
# # . . . .        # # . . . .
"""

from dataclasses import replace

import numpy as np

from recognizer.imaging.morphology import dilation
from recognizer.lines.contour.band import STRETCH, Band
from recognizer.lines.contour.scale import ScaledLine
from recognizer.lines.contour.shapes import Shapes

# In text heights.
SHORTEST_TAIL = 0.2
LOWEST_DOT = 0.12  # above the band
BRIDGE_DARKNESS = np.float32(0.6)


def is_no_dot(line: ScaledLine, shapes: Shapes, band: Band) -> np.ndarray:
    """The marks that hang too far for a dot, or stand too near the band."""
    left, top, right, bottom = shapes.boxes.T
    band_top = band.tops[(left + right) // 2 // STRETCH]
    is_tail = (bottom - top > SHORTEST_TAIL * line.height) & (top >= band_top - line.pen)
    is_tooth = (bottom > band_top - LOWEST_DOT * line.height) & (top < band_top)
    return ~shapes.is_body & (is_tail | is_tooth)


def mend_breaks(line: ScaledLine, shapes: Shapes, band: Band) -> ScaledLine | None:
    """Fill each gap of a pixel or two between such a mark and a body. None if there is none."""
    loose = is_no_dot(line, shapes, band)
    if not loose.any():
        return None
    near_body, near_mark = (
        dilation(np.append(False, chosen).take(shapes.numbers), 3)
        for chosen in (shapes.is_body, loose)
    )
    bridges = (near_body & dilation(near_mark, 3) | near_mark & dilation(near_body, 3)) & ~line.ink
    bridges[[0, -1]] = bridges[:, [0, -1]] = False
    if not bridges.any():
        return None
    darkness = np.maximum(line.darkness, bridges * BRIDGE_DARKNESS)
    return replace(line, ink=line.ink | bridges, darkness=darkness)
