"""From glyphs in a line image to words on the page, in logical order."""

import math
import re
from collections.abc import Iterable, Sequence

from recognizer.alphabet import HALF_SPACE
from recognizer.page.glyphs import Box, LineReading
from recognizer.page.layout.line_image import LineImage
from recognizer.page.order import is_mostly_latin, logical_order, to_logical
from recognizer.page.results import Character, Line, LineStages, Word

WORD = re.compile(f"[^ {HALF_SPACE}](?:[^ ]*[^ {HALF_SPACE}])?")


def enclosing(boxes: Iterable[Box]) -> Box:
    lefts, tops, rights, bottoms = zip(*boxes, strict=True)
    return min(lefts), min(tops), max(rights), max(bottoms)


def starts_at_the_left(chars: str, line: LineImage, block: Sequence[LineImage]) -> bool:
    """Is this a Latin line? The margin that it keeps to tells best, and then its letters."""
    if not re.search("[A-Za-z]", chars):
        return False
    free_left = line.placement.left - min(other.placement.left for other in block)
    free_right = max(other.right for other in block) - line.right
    indent = 4 * line.placement.ridge.size
    if free_right > free_left + indent and chars[-1].isascii() and chars[-1].isalnum():
        return True
    if free_left > free_right + indent and chars[-1] in ".،؛:؟!)":
        return False  # the Latin tail of a Persian paragraph, with its full stop on the left
    return is_mostly_latin(chars) and not re.match("[ء-ی]{2}.*[.،؛؟]$", chars)


def judge_word(
    reading: LineReading, indices: list[int], *, latin: bool
) -> tuple[float, str | None]:
    """The confidence and the alternative for the word made of these glyphs."""
    middle = indices[len(indices) // 2]
    for verdict in reading.verdicts:
        if verdict.start <= middle < verdict.end:
            whole = sorted(indices) == list(range(verdict.start, verdict.end))
            other = verdict.alternative if whole else None
            return verdict.confidence, to_logical(other, latin_line=latin) if other else None
    return math.prod(reading.glyphs[index].confidence for index in indices), None


def assemble_line(
    reading: LineReading, image: LineImage, block: Sequence[LineImage], size: tuple[int, int]
) -> Line | None:
    """The finished line on a page of `size` (width, height), or None if nothing was read."""
    latin = starts_at_the_left(reading.chars, image, block)
    ordered = logical_order(reading.chars, latin_line=latin)
    boxes = image.placement.boxes_on_page([glyph.box for glyph in reading.glyphs], *size)
    words = []
    for match in WORD.finditer("".join(char for _, char in ordered)):
        members = ordered[match.start() : match.end()]
        letters = tuple(
            Character(char, boxes[index], reading.glyphs[index].confidence)
            for index, char in members
            if char != HALF_SPACE
        )
        # In "(Kant 1781)" on a Persian line, each bracket is printed beside the other word.
        indices = [index for index, _ in members]
        middle = indices[len(indices) // 2]
        together = [index for index in indices if abs(index - middle) < len(indices)]
        left, _, right, _ = enclosing(reading.glyphs[index].box for index in together)
        confidence, alternative = judge_word(reading, indices, latin=latin)
        box = enclosing(boxes[index] for index in together)
        words.append(Word(match.group(), box, confidence, letters, alternative, (left, right)))
    if not words:
        return None
    box = enclosing(letter.box for word in words for letter in word.letters)
    return Line(tuple(words), box, latin, LineStages(image, reading))
