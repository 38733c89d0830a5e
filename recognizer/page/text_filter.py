"""Which of the pieces that were found and read are text."""

import re
from collections.abc import Sequence
from statistics import fmean, median

import numpy as np

from recognizer.lines import printed
from recognizer.lines.glyphs import LineReading
from recognizer.page.layout.maps import values_at
from recognizer.page.layout.tracing import TracedLine
from recognizer.page.results import LineStages
from recognizer.page.structure.parts import Item, side_by_side

GIBBERISH, UNCLEAR, CONVINCING = 0.5, 0.8, 0.9  # a reading's mean confidence
FEW_LETTERS, MANY_GLYPHS = 2, 8  # so few convince nobody; more than so many are kept however unsure
NEAR = 8  # type sizes; also the widest cell that a lone digit may stand under
SHORTEST_MIRRORED = 2  # times a strip's height; a few letters may look the same from behind
PALE, SAMPLED_LINES = 0.4, 5  # of the contrast of so many lines of the page
TELLING = re.compile(r"[^\W۰_]")  # any dot looks like a zero, and any scratch like a dash


def is_convincing(reading: LineReading) -> bool:
    """Were several letters read, with a high mean confidence?"""
    letters = [glyph.confidence for glyph in reading.glyphs if TELLING.match(glyph.char)]
    return len(letters) > FEW_LETTERS and fmean(letters) > CONVINCING


def is_unclear(reading: LineReading) -> bool:
    """Was nothing read, or only with a low mean confidence?"""
    return not reading.glyphs or fmean(glyph.confidence for glyph in reading.glyphs) < UNCLEAR


def is_a_clear_number(reading: LineReading) -> bool:
    return reading.chars.isdigit() and min(g.confidence for g in reading.glyphs) > CONVINCING


def is_text(piece: TracedLine, reading: LineReading) -> bool:
    """Is the piece text? If the finder was unsure, the reader must be sure of letters or digits."""
    confidences = [glyph.confidence for glyph in reading.glyphs if glyph.char.strip()]
    if not piece.sure or not confidences:
        return is_convincing(reading) or is_a_clear_number(reading)
    if len(confidences) == 1 and reading.chars.isalnum():  # a lone و shares its chance with 9
        return confidences[0] > GIBBERISH / 2
    return fmean(confidences) > GIBBERISH or len(confidences) > MANY_GLYPHS


def contrast_of(page: np.ndarray, line: LineStages) -> int:
    """How far the line's ink is from its paper, in greys of the page, judged by a few rows."""
    rows, columns = line.image.grey.shape
    places = np.meshgrid(np.arange(columns), rows * np.linspace(0.35, 0.65, 5))
    x, y = line.image.placement.to_page(*places)
    return int(np.ptp(values_at(page, np.stack((x, y), axis=-1))))


def find_ghosts(page: np.ndarray, read: Sequence[LineStages], items: Sequence[Item]) -> set[Item]:
    """The items that read badly and are far paler than the page's print, as stains are."""
    in_print = {item: read[item.number] for item in items if read[item.number].script == "print"}
    doubtful = [
        item
        for item, line in in_print.items()
        if not is_convincing(line.reading) and not is_a_clear_number(line.reading)
    ]
    convincing = [line for line in in_print.values() if is_convincing(line.reading)]
    if not doubtful or not convincing:
        return set()
    usual = median(contrast_of(page, line) for line in convincing[:SAMPLED_LINES])

    def is_pale(item: Item) -> bool:
        return contrast_of(page, in_print[item]) < PALE * usual

    def is_in_pale_text(item: Item) -> bool:
        row = (other for other in in_print if side_by_side(item, other))
        return any(other not in doubtful and is_pale(other) for other in row)

    return {item for item in doubtful if is_pale(item) and not is_in_pale_text(item)}


def find_show_through(read: Sequence[LineStages]) -> set[int]:
    """The numbers of the pieces that are print on the back of the leaf: they read in a mirror."""
    if not any(line.script == "print" and is_convincing(line.reading) for line in read):
        return set()

    def reads_in_a_mirror(grey: np.ndarray) -> bool:
        is_long = grey.shape[1] > SHORTEST_MIRRORED * len(grey)
        return is_long and is_convincing(printed.read_line(np.ascontiguousarray(grey[:, ::-1])))

    doubtful = (number for number, line in enumerate(read) if not is_convincing(line.reading))
    return {number for number in doubtful if reads_in_a_mirror(read[number].image.grey)}


def is_a_loss(piece: TracedLine) -> bool:
    """Should the user be told if this piece is left out?"""
    return piece.sure or piece.is_long


def find_scraps(
    items: Sequence[Item], pieces: Sequence[TracedLine], readings: Sequence[LineReading]
) -> set[Item]:
    """The items to drop: dots, dashes and unsure pieces that have no real text beside them."""
    convincing = [item for item in items if is_convincing(readings[item.number])]
    # Among the many patches of a picture, one or two will look like letters by chance.
    if len(pieces) > 2 * len(items) and not convincing:
        return set(items)
    telling = {i for i in items if pieces[i.number].sure and TELLING.search(i.chars)} | {
        *convincing
    }

    def has_company(item: Item) -> bool:
        """Is there text in its row and, if the finder was unsure of it, in its column too?"""
        in_column = pieces[item.number].sure or any(in_one_column(item, other) for other in telling)
        return in_column and any(side_by_side(item, other) for other in telling)

    return {item for item in items if item not in telling and not has_company(item)}


def in_one_column(item: Item, other: Item) -> bool:
    """Does the item stand near and squarely above or below a narrow other?"""
    over = other.area.left < item.area.x < other.area.right
    return over and max(other.area.width, abs(other.area.y - item.area.y)) < NEAR * other.size
