"""A second look at text that stands on its side, as in a turned table on an upright page.

The finder knows upright text best. So the page is turned, and what is then upright is copied back.
"""

from dataclasses import replace

import numpy as np
from PIL import Image

from recognizer.imaging.quantiles import median
from recognizer.page.layout.bands import FAINT, SURE
from recognizer.page.layout.maps import STRIDE, Maps, look_at, mean_softmax, patches
from recognizer.page.layout.tracing import TracedLine

FEWEST_PIECES = 3  # one axis label or column head is not worth the time
UPRIGHT = 0.7  # a chance
REACH = 0.5  # type sizes around a line's band


def sideways_turn(pieces: list[TracedLine]) -> int:
    """The quarter turns anticlockwise, 1 or 3, of the text that is on its side; or else 0."""
    drops = [p.chord[1] for p in pieces if p.sure and abs(p.chord[1]) > abs(p.chord[0])]
    if len(drops) < FEWEST_PIECES:
        return 0
    return 1 if sum(drops) < 0 else 3


def with_sideways_text(page: Image.Image, maps: Maps, turn: int) -> Maps:
    other = look_at(page, STRIDE / maps.cell, (maps.turns - turn) % 4)
    fine, coarse = ("band", "size", "light"), ("turn", "script")
    seen = {name: np.rot90(getattr(other, name), turn, (-2, -1)) for name in fine + coarse}
    seen["turn"] = np.roll(seen["turn"], turn, axis=0)
    merged = {name: getattr(maps, name).copy() for name in seen}
    height, width = np.minimum(maps.band.shape, seen["band"].shape)  # rounding may part them
    for cells in patches(seen["band"][:height, :width] > FAINT):
        was_upright = maps.band[cells].mean() > SURE and mean_softmax(maps.turn, cells)[0] > UPRIGHT
        if was_upright or mean_softmax(seen["turn"], cells)[turn] < UPRIGHT:
            continue
        reach = round(REACH * median(seen["size"][cells]))
        top, left = (np.min(cells, axis=1) - reach).clip(0)
        bottom, right = np.minimum(np.max(cells, axis=1) + 1 + reach, (height, width))
        for name in seen:
            step = 1 if name in fine else 2
            around = np.s_[..., top // step : bottom // step, left // step : right // step]
            merged[name][around] = seen[name][around]
    return replace(maps, **merged)
