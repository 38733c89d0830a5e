"""Asking the network a quick question: is this text, and is it the right way up?

It was taught to say nothing for blots and for upside-down words.
"""

from dataclasses import dataclass

import numpy as np

from recognizer.page.layout import Layout
from recognizer.page.layout.line_image import LineImage
from recognizer.page.methods.network import score_strip
from recognizer.page.methods.network.ctc import BLANK
from recognizer.page.methods.network.strip import make_strip
from recognizer.page.symbols import SYMBOLS

GLANCE = 12  # print sizes: two or three words
LINES_ASKED = 4
_IS_LETTER = np.array([False] + [symbol.isalnum() for symbol in SYMBOLS])


@dataclass(frozen=True)
class Glimpse:
    letters: np.ndarray  # the chance of each letter or digit that was seen
    room: float  # about how many letters the ink has room for

    @property
    def evidence(self) -> float:
        """Sure letters count for, and doubtful ones against."""
        return float((2 * self.letters**2 - 1).sum())

    @property
    def is_text(self) -> bool:
        return self.evidence > max(0.15 * self.room, 0.6)

    @property
    def is_plainly_text(self) -> bool:
        return self.evidence > max(0.5 * self.room, 8)


def glimpse(grey: np.ndarray) -> Glimpse:
    strip = make_strip(grey)
    chances = np.exp(score_strip(strip))
    best = chances.argmax(axis=1)
    starts = np.flatnonzero(np.diff(best, prepend=BLANK - 1))
    peaks = np.maximum.reduceat(chances.max(axis=1), starts)
    columns_per_letter = 13
    room = np.count_nonzero(strip.ink.max(axis=0) > 100) / columns_per_letter
    return Glimpse(peaks[_IS_LETTER[best[starts]]], room)


def middle_of(line: LineImage, sizes: float) -> np.ndarray:
    spare = max(line.grey.shape[1] - round(sizes * line.placement.ridge.size), 0) // 2
    return line.grey[:, spare : line.grey.shape[1] - spare]


def glimpse_page(layout: Layout) -> Glimpse:
    """A look at the middles of the lines with the most pieces of ink."""
    fullest = sorted(layout.lines, key=lambda line: -line.pieces)[:LINES_ASKED]
    glimpses = [glimpse(middle_of(line, 2 * GLANCE)) for line in fullest]
    letters = np.concatenate([np.empty(0), *(one.letters for one in glimpses)])
    return Glimpse(letters, sum(one.room for one in glimpses))


def holds_text(line: LineImage) -> bool:
    middle = middle_of(line, GLANCE)
    return glimpse(middle).is_text or (middle.size < line.grey.size and glimpse(line.grey).is_text)
