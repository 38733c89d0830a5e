"""Choosing the scale and the quarter turn at which the finder sees a page best."""

import numpy as np
from PIL import Image

from recognizer.page.layout.maps import BAND, LIKELY, USUAL_SIZE, Maps, look_at, softmax

FIRST_PIXELS, MOST_PIXELS = 220_000, 5_000_000  # of one look
LONGEST_SIDE = 12_000  # pixels
MOST_ZOOM = 3
FURTHER_LOOKS = 3
CLOSER, FARTHER = 2.5, 1 / 3  # zooms to try, for print too small or too large to be seen at first
NEAR_ENOUGH = (0.8, 1.3)  # times the best zoom
SMALLER_TYPE = 0.35  # the share of a page's lines that may be smaller than the size aimed at
# In type sizes of line.
SIZE_EVIDENCE = 0.3
TURN_EVIDENCE = 0.8  # a lone ۷ is a fine ۸ upside down, and turns nothing


def size_and_turn(maps: Maps) -> tuple[float, int]:
    """The smaller type's size in pixels of the page (0 if no text), and the quarter turns due."""
    on_line = maps.band[::2, ::2] > LIKELY
    sizes = maps.size[::2, ::2][on_line]
    lengths = 4 / (2 * BAND * sizes**2)  # of line, in type sizes, that each place stands for
    if lengths.sum() < SIZE_EVIDENCE:
        return 0, 0
    votes = softmax(np.array([scores[on_line] for scores in maps.turn])) @ lengths
    turn = int(votes.argmax()) if votes.max() > votes[0] + TURN_EVIDENCE else 0
    size = np.quantile(sizes, SMALLER_TYPE, weights=lengths, method="inverted_cdf")
    return float(size) * maps.cell, -turn % 4


def map_page(page: Image.Image, *, may_turn: bool = True) -> tuple[Maps, Maps]:
    """The first look, which tells the type size and which way is up, and that at the best scale."""
    pixels = page.width * page.height
    largest = min((MOST_PIXELS / pixels) ** 0.5, LONGEST_SIDE / max(page.size), MOST_ZOOM)
    zoom = min((FIRST_PIXELS / pixels) ** 0.5, largest, 1)
    untried = [min(CLOSER * zoom, largest), FARTHER * zoom]
    first = maps = look_at(page, zoom, 0)
    for _ in range(FURTHER_LOOKS):
        size, turn = size_and_turn(maps)
        turn *= may_turn
        if size:
            best = min(USUAL_SIZE / size, largest)
            if not turn and NEAR_ENOUGH[0] < zoom / best < NEAR_ENOUGH[1]:
                break
            zoom = best
        elif untried:
            zoom = untried.pop(0)
        else:
            break
        maps = look_at(page, zoom, (maps.turns + turn) % 4)
    return first, maps
