"""A typeset line in which every pixel of ink knows its letter, from HarfBuzz's glyph positions."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np
from scipy import ndimage

from recognizer.alphabet import (
    HALF_SPACE,
    KASHIDA,
    TO_PERSIAN,
    joins_next,
    joins_previous,
)
from recognizer.lines.contour.scale import ScaledLine
from recognizer.lines.contour.scorer import LetterForm
from recognizer.lines.symbols import TANWIN
from recognizer.lines.typeset import PlacedGlyph, draw_glyphs
from recognizer.training.synthesis.printing import VOWEL_MARKS

HAMZA_ABOVE = "\u0654"
PLAIN_SIGNS = str.maketrans("–—“”", '--""')
ALEFS = "اآأإ"


@dataclass(frozen=True)
class TrueLetter:
    """A letter, or a ligature that cannot be cut."""

    shape: LetterForm
    glyphs: tuple[PlacedGlyph, ...]
    after_space: bool

    @property
    def left(self) -> float:
        """The column at which HarfBuzz starts the next letter."""
        return min(glyph.left for glyph in self.glyphs)


@dataclass(frozen=True)
class TrueLine:
    grey: np.ndarray
    owners: np.ndarray  # for each pixel, its letter's index plus one; 0 for paper
    letters: tuple[TrueLetter, ...]  # from the right


def group_letters(printed: str, glyphs: Sequence[PlacedGlyph]) -> tuple[TrueLetter, ...]:
    """Sort the glyphs of `printed`, which is given from the right, by the letter they show."""
    glyphs_at = defaultdict(list)
    for glyph in glyphs:
        glyphs_at[glyph.char_index].append(glyph)
    letters: list[TrueLetter] = []
    before = " "  # the last character that was not a mark
    for index, char in enumerate(printed.translate(TO_PERSIAN).translate(PLAIN_SIGNS)):
        own, is_mark = tuple(glyphs_at[index]), char in VOWEL_MARKS + TANWIN + HAMZA_ABOVE
        if char in " " + HALF_SPACE:
            before = char
            continue
        if letters and (is_mark or char == KASHIDA or not own or (before == "ل" and char in ALEFS)):
            last = letters[-1]
            text = last.shape.text + char.strip(VOWEL_MARKS + KASHIDA)
            shape = replace(last.shape, text=text.replace("ه" + HAMZA_ABOVE, "ۀ"))
            letters[-1] = replace(last, shape=shape, glyphs=last.glyphs + own)
        elif own:
            joined = joins_next(before) and joins_previous(char)
            if joined:
                last = letters[-1]
                letters[-1] = replace(last, shape=replace(last.shape, joins_left=True))
            letters.append(TrueLetter(LetterForm(char, joined), own, before == " "))
        if not is_mark and char != KASHIDA:
            before = char
    return tuple(letters)


def draw_letters(
    letters: tuple[TrueLetter, ...], size: float, width: int, *, slant: float = 0.0
) -> TrueLine:
    """Draw the letters in a line two `size`s high, with the baseline at `baseline_row(size)`."""
    rows, baseline = round(2 * size), baseline_row(size)
    everything = [glyph for letter in letters for glyph in letter.glyphs]
    grey = draw_glyphs(everything, (rows, width), baseline, slant=slant)
    owners = np.zeros((rows, width), np.uint16)
    for number, letter in enumerate(letters, 1):
        start = max(int(letter.left - 0.6 * size), 0)
        end = min(int(max(g.left + g.advance for g in letter.glyphs) + 0.7 * size), width)
        moved = [replace(glyph, left=glyph.left - start) for glyph in letter.glyphs]
        alone = draw_glyphs(moved, (rows, end - start), baseline, slant=slant)
        owners[:, start:end][alone < 200] = number
    return TrueLine(grey, owners, letters)


def baseline_row(size: float) -> int:
    return round(1.25 * size)


def owners_at_working_size(owners: np.ndarray, line: ScaledLine) -> np.ndarray:
    """The owner of each pixel of a scaled line's ink. Ink that has spread goes to a neighbour."""
    spread = np.where(owners > 0, owners, ndimage.maximum_filter(owners, 5))
    rows, columns = (np.arange(side) + 0.5 for side in line.ink.shape)
    y = (line.frame.top + rows / line.frame.scale).astype(int)
    x = (line.frame.left + columns / line.frame.scale).astype(int)
    return spread.take(y, axis=0, mode="clip").take(x, axis=1, mode="clip") * line.ink
