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

GLANCE = 8  # print sizes: two or three words
LUCK = 1.0  # sure letters that a line which is not text may be expected to show
LINES_ASKED = 6
PLAINLY_TEXT = 20  # sure letters; a wrong way up never shows so many
# Any dot looks like a Persian zero, so zeros prove nothing.
_IS_LETTER = np.array([False] + [symbol.isalnum() and symbol != "۰" for symbol in SYMBOLS])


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


def page_evidence(layout: Layout) -> float:
    """Sure letters in a few of the fuller lines. It stops counting at PLAINLY_TEXT."""
    lines = sorted(layout.lines, key=lambda line: -line.pieces)
    # Not just the very fullest: those may be the grain of a picture.
    every = max(1, len(lines) // (2 * LINES_ASKED))
    evidence = 0.0
    for line in lines[::every][:LINES_ASKED]:
        seen = glimpse(middle_of(line, 3 * GLANCE))
        evidence += seen.evidence if seen.is_text else 0
        if evidence >= PLAINLY_TEXT:
            break
    return evidence


def line_evidence(line: LineImage) -> float:
    middle = middle_of(line, GLANCE)
    seen = glimpse(middle)
    if not seen.is_text and middle.size < line.grey.size:
        seen = glimpse(line.grey)
    return seen.evidence if seen.is_text else 0


def continues(above: LineImage, line: LineImage) -> bool:
    """Is this one more line of the same paragraph? Then there is no need to ask again."""
    first, second = above.placement.ridge, line.placement.ridge
    flush = abs(above.right - line.right) < 3 * first.size and first.size == second.size
    near = 0 < second.y[-1] - first.y[-1] < 4 * first.size
    (rows, columns), (rows_above, columns_above) = line.grey.shape, above.grey.shape
    ratios = (rows / rows_above, line.pieces / columns / (above.pieces / columns_above))
    alike = line.pieces >= 10 and all(0.65 < ratio < 1.5 for ratio in ratios)
    return bool(flush and near and alike)


def sort_out_text(layout: Layout) -> tuple[list[LineImage], list[LineImage]]:
    """The lines that are text, and the others."""
    evidence: list[float] = []
    for above, line in zip((None, *layout.lines), layout.lines, strict=False):
        known = above and evidence[-1] > GLANCE / 3 and continues(above, line)
        evidence.append(evidence[-1] if known else line_evidence(line))
    # Among many scraps of a picture, one or two will look like letters by chance.
    if sum(evidence) < LUCK * evidence.count(0):
        return [], list(layout.lines)
    sure = [line for line, letters in zip(layout.lines, evidence, strict=True) if letters]
    text: list[LineImage] = []
    others: list[LineImage] = []
    for line, letters in zip(layout.lines, evidence, strict=True):
        (text if letters or is_last_word(line, sure) else others).append(line)
    return text, others


def is_last_word(line: LineImage, sure: list[LineImage]) -> bool:
    """A word or a letter alone is never very sure, but one that keeps to the margin is text."""
    size = line.placement.ridge.size
    alike = (other for other in sure if size < 1.5 * other.placement.ridge.size)
    flush = any(abs(other.right - line.right) < size / 2 for other in alike)
    inked = np.count_nonzero(line.grey.min(axis=0) < 128)
    wordlike = line.pieces <= 4 and inked > 0.4 * size  # any upright scratch looks like an alef
    return bool(flush and wordlike and glimpse(line.grey).letters.max(initial=0) > 0.4)
