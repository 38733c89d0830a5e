"""Which of the pieces that were found and read are text."""

import re
from collections.abc import Sequence
from statistics import mean

from recognizer.page.glyphs import LineReading
from recognizer.page.layout.tracing import Piece
from recognizer.page.structure.parts import Item, side_by_side

GIBBERISH, CONVINCING = 0.5, 0.9  # a reading's mean confidence
TELLING = re.compile(r"[^\W۰_]")  # any dot looks like a zero, and any scratch like a dash


def is_convincing(reading: LineReading) -> bool:
    letters = [glyph.confidence for glyph in reading.glyphs if TELLING.match(glyph.char)]
    return len(letters) > 2 and mean(letters) > CONVINCING


def is_text(piece: Piece, reading: LineReading) -> bool:
    """Where the finder was unsure, the reader must be sure of a few letters."""
    confidences = [glyph.confidence for glyph in reading.glyphs if glyph.char.strip()]
    if not piece.sure or not confidences:
        return is_convincing(reading)
    return mean(confidences) > GIBBERISH or len(confidences) > 8


def is_a_loss(piece: Piece) -> bool:
    """Should the reader hear that this was left out?"""
    return piece.sure or piece.is_long


def find_scraps(items: Sequence[Item], readings: Sequence[LineReading]) -> set[Item]:
    """What is text only in the company of other text."""
    # Among the many patches of a picture, one or two will look like letters by chance.
    if len(readings) > 2 * len(items) and not any(is_convincing(readings[i.number]) for i in items):
        return set(items)
    telling = [item for item in items if TELLING.search(item.chars)]
    others = (item for item in items if not TELLING.search(item.chars))
    return {item for item in others if not any(side_by_side(item, other) for other in telling)}
