"""From glyphs in a line image to words on the page, in logical order."""

import math
import re
from collections.abc import Sequence
from dataclasses import replace

from recognizer.alphabet import HALF_SPACE
from recognizer.imaging.areas import Box, enclosing
from recognizer.lines.glyphs import Glyph, LineReading
from recognizer.lines.order import is_list_label, logical_order, to_logical
from recognizer.lines.printed.maths import with_root_brackets
from recognizer.lines.symbols import PICTURE
from recognizer.page.results import Character, LineStages, Word

_EDGE = f"[^ {HALF_SPACE}{PICTURE}]"
WORD = re.compile(f"{PICTURE}|{_EDGE}(?:[^ {PICTURE}]*{_EDGE})?")  # a picture is a word of its own
# In heights of the line image, from its top.
FRACTION_BAR, SMALL_FRACTION, FULL_FRACTION = 0.48, 0.3, 0.54


def judge_word(
    reading: LineReading, indices: list[int], *, latin: bool
) -> tuple[float, tuple[str, ...]]:
    """The confidence and the alternatives for the word made of these glyphs."""
    middle = indices[len(indices) // 2]
    for score in reading.word_scores:
        if score.start <= middle < score.end:
            whole = sorted(indices) == list(range(score.start, score.end))
            others = score.alternatives if whole else ()
            return score.confidence, tuple(to_logical(other, latin_line=latin) for other in others)
    return math.prod(reading.glyphs[index].confidence for index in indices), ()


def whole_box(glyph: Glyph, height: int) -> Box:
    """The glyph's box. That of a tall fraction goes on beyond the line image, which cut it off."""
    if glyph.char != PICTURE:
        return glyph.box
    left, top, right, bottom = glyph.box
    bar = FRACTION_BAR * height
    reach = max(bar - top, bottom - bar)
    reach = reach if reach < SMALL_FRACTION * height else FULL_FRACTION * height
    return left, round(bar - reach), right, round(bar + reach)


def read_words(
    stages: LineStages, size: tuple[int, int], *, latin: bool, piece: int, opens_row: bool = False
) -> list[Word]:
    """The words of one piece, with their boxes on a page of `size` (width, height).

    `opens_row` says that the piece is the first of several in its line, or in a table's row.
    There, ۱- is a list's label; anywhere else it is minus one.
    """
    image, reading = stages.image, stages.reading
    ordered = logical_order(reading.chars, latin_line=latin)
    if opens_row and not latin and is_list_label(reading.chars):
        dash = len(reading.chars) - 1
        ordered = [*logical_order(reading.chars[:dash]), (dash, "-")]
    glyphs = reading.glyphs
    if "√" in reading.chars:
        ordered = with_root_brackets(ordered, glyphs, image.grey)
    boxes = image.placement.boxes_on_page([whole_box(g, len(image.grey)) for g in glyphs], *size)
    words = []
    for match in WORD.finditer("".join(char for _, char in ordered)):
        members = ordered[match.start() : match.end()]
        letters = tuple(
            Character(char, boxes[index], glyphs[index].confidence)
            for index, char in members
            if char != HALF_SPACE
        )
        # In "(Kant 1781)" on a Persian line, each bracket is printed beside the other word.
        indices = [index for index, _ in members]
        middle = indices[len(indices) // 2]
        together = [index for index in indices if abs(index - middle) < len(indices)]
        left, right = glyphs[max(together)].box[0], glyphs[min(together)].box[2]
        confidence, others = judge_word(reading, indices, latin=latin)
        box = enclosing([boxes[index] for index in together])
        alternative, place = next(iter(others), None), ((left, right), piece)
        words.append(Word(match.group(), box, confidence, letters, alternative, *place, others))
    return words


def join_words(words: Sequence[Word]) -> Word:
    """One word of several. The figures show the last one's part of it."""
    return replace(
        words[-1],
        text="".join(word.text for word in words),
        box=enclosing(word.box for word in words),
        confidence=min(word.confidence for word in words),
        letters=tuple(letter for word in words for letter in word.letters),
        alternative=None,
        alternatives=(),
    )
