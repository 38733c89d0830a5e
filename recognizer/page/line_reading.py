"""Finding the lines of a page, and handing each to a reader."""

from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np
from PIL import Image

from recognizer.errors import ImageError
from recognizer.imaging.areas import Box
from recognizer.lines.glyphs import LineReading, Script
from recognizer.lines.readers import HandSource, Method, Reader, method_named, open_hand
from recognizer.page.layout import Layout, find_lines
from recognizer.page.layout.strips import cut_strip
from recognizer.page.layout.tracing import TracedLine
from recognizer.page.results import LineStages
from recognizer.page.structure.parts import Item
from recognizer.page.text_filter import (
    find_ghosts,
    find_scraps,
    find_show_through,
    is_a_loss,
    is_convincing,
    is_text,
    is_unclear,
)

Progress = Callable[[int, int], None]  # pieces of text done, and in all

MAX_PIECES = 5000  # a newspaper page has about 1,000
FEW_CHARS = 60  # too few to be sure which way up a page is
NEARLY_AS_WELL = 0.85
FEWEST_BY_HAND = 8  # clear characters; fewer do not show that the finder mistook the script
USUAL_PEN = 0.08  # type sizes; stands in where a strip is not cleaned, and cannot be measured


@dataclass(frozen=True)
class Findings:
    layout: Layout
    read: list[LineStages]  # every piece
    items: list[Item]  # those that are text
    skipped: list[Box]
    unread_scripts: frozenset[Script]  # lines in these were skipped, as the method cannot read them

    @property
    def sure_chars(self) -> float:
        return sum(
            g.confidence**2 for item in self.items for g in self.read[item.number].reading.glyphs
        )


def pen_width(grey: np.ndarray) -> float:
    """The width of a line's strokes, in type sizes: their area over half their outline."""
    rows = grey[::2]
    pairs = (rows[:, 1:], rows[:, :-1]), (grey[1:], grey[:-1])
    across, down = ((np.maximum(*two) - np.minimum(*two)).sum(dtype=np.uint32) for two in pairs)
    area = 255 * rows.size - int(rows.sum(dtype=np.uint32))
    return float(4 * area / max(across + down / 2, 1) / len(grey))


def read_piece(
    page: np.ndarray, piece: TracedLine, turns: int, reader: Reader | None
) -> LineStages:
    """Cut the piece out as its reader wants it. Without a reader it reads as nothing."""
    if reader is None:
        return LineStages(
            cut_strip(page, piece, turns, cleaned=False), LineReading(()), piece.script
        )
    strip = cut_strip(page, piece, turns, height=reader.height, cleaned=reader.cleaned)
    return LineStages(strip, reader.read_line(strip.grey), piece.script)


def read_pieces(
    page: np.ndarray, layout: Layout, method: Method, name: str, progress: Progress | None
) -> Findings:
    """Read every piece of a layout, and sort them into text and what is skipped."""
    if len(layout.pieces) > MAX_PIECES:
        raise ImageError(f"{name}: too many pieces of text; the limit is {MAX_PIECES:,}")
    read: list[LineStages] = []
    items: list[Item] = []
    for number, (piece, area) in enumerate(zip(layout.pieces, layout.areas, strict=True)):
        reader = method.reader_for(piece.script)
        read.append(stages := read_piece(page, piece, layout.maps.turns, reader))
        if reader and is_text(piece, stages.reading):
            pen = pen_width(stages.image.grey) if reader.cleaned else USUAL_PEN
            items.append(Item(area, piece.size, stages.reading.chars, number, pen))
        if progress:
            progress(len(read), len(layout.pieces))
    behind = find_show_through(read)
    items = [item for item in items if item.number not in behind]
    scraps = find_scraps(items, layout.pieces, [each.reading for each in read])
    scraps |= find_ghosts(page, read, items)
    kept = {item.number: item for item in items if item not in scraps}
    lost = [
        read[number]
        for number, (piece, area) in enumerate(zip(layout.pieces, layout.areas, strict=True))
        if number not in kept
        and number not in behind
        and is_a_loss(piece)
        and not any(picture.area.holds(area) for picture in layout.pictures)
    ]
    height, width = page.shape
    strips = [stages.image for stages in lost]
    skipped = [strip.placement.boxes_on_page([strip.box], width, height)[0] for strip in strips]
    unread = frozenset(stages.script for stages in lost if not method.reader_for(stages.script))
    return Findings(layout, read, list(kept.values()), skipped, unread)


def as_handwriting(found: Findings) -> Layout | None:
    """If most of the "print" reads badly, the layout with those pieces taken for handwriting."""
    pieces = list(found.layout.pieces)
    in_print = [n for n, piece in enumerate(pieces) if piece.sure and piece.script == "print"]
    unclear = [n for n in in_print if is_unclear(found.read[n].reading)]
    if 2 * len(unclear) <= len(in_print):
        return None
    for number in (n for n in in_print if not is_convincing(found.read[n].reading)):
        pieces[number] = replace(pieces[number], script="handwriting")
    return replace(found.layout, pieces=tuple(pieces))


def read_lines(
    grey: np.ndarray, method: str, name: str, progress: Progress | None, hand: HandSource = None
) -> Findings:
    """Find the lines and read them. If they read badly, try them as handwriting, or unturned."""
    chosen, page = method_named(method).with_hand(open_hand(hand)), Image.fromarray(grey)
    found = read_pieces(grey, find_lines(page), chosen, name, progress)
    has_own_reader = chosen.reader_for("handwriting") not in (None, chosen.reader_for("print"))
    if has_own_reader and (layout := as_handwriting(found)):
        by_hand = read_pieces(grey, layout, chosen, name, None)
        if by_hand.sure_chars > max(found.sure_chars / NEARLY_AS_WELL, FEWEST_BY_HAND):
            found = by_hand
    if found.layout.maps.turns and found.sure_chars < FEW_CHARS:
        # A few digits look much the same upside down. The page stays as it came, if that reads.
        unturned = read_pieces(grey, find_lines(page, may_turn=False), chosen, name, None)
        if unturned.sure_chars > NEARLY_AS_WELL * found.sure_chars:
            return unturned
    return found
