"""Which words of a printed line are bold or italic, by the width and slant of their strokes."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from recognizer.page.structure.parts import LETTER
from recognizer.page.structure.thresholds import BOLD, ITALIC, LATIN_IS_BOLDER
from recognizer.page.text import Word

NEIGHBOURS_SAY = 0.35  # how much the words on either side count, as a short word shows little


def with_emphasis(words: Sequence[Word], strip: np.ndarray, usual_pen: float) -> list[Word]:
    """`strip` is their line image, and `usual_pen` the width of the body's strokes in it."""
    if not any(len(LETTER.findall(word.text)) > 1 or len(word.text) > 3 for word in words):
        return list(words)
    starts, ends = np.array([word.columns for word in words]).clip(0, strip.shape[1] - 1).T
    # Pairs of neighbouring rows, about a dozen of them, are sample enough.
    first, last, step = len(strip) // 5, 4 * len(strip) // 5, max(len(strip) // 24, 1)
    upper, lower = (255 - strip[first + n : last + n : step].astype(np.int16) for n in (0, 1))
    across, down = upper[:, 1:] - upper[:, :-1], (lower - upper)[:, 1:]

    def per_word(values: np.ndarray, say: float = NEIGHBOURS_SAY) -> np.ndarray:
        totals = np.concatenate(([0], values.sum(axis=0, dtype=np.int32).cumsum()))
        return np.convolve(totals[ends] - totals[starts], [say, 1, say])[1:-1]

    # A stroke's width is its area over half its outline.
    is_italic = is_latin = np.array([word.text.isascii() for word in words])
    outline = abs(across) + abs(down)
    near, own = (2 * per_word(upper, n) / (per_word(outline, n) + 1) for n in (NEIGHBOURS_SAY, 0))
    pens = np.minimum(near, 1.08 * own)  # but a thin word is not bold for its neighbour's sake
    is_bold = pens > BOLD * usual_pen * (1 + LATIN_IS_BOLDER * is_latin)
    if is_latin.any():
        # Where strokes lean, the greys change across and down together (the structure tensor).
        across, down = (across + np.diff(lower)) // 4, (down + (lower - upper)[:, :-1]) // 4
        is_italic = is_latin & (per_word(across * down) > ITALIC * per_word(across * across))
    return [
        replace(word, bold=bold, italic=italic) if bold or italic else word
        for word, bold, italic in zip(words, is_bold.tolist(), is_italic.tolist(), strict=True)
    ]
