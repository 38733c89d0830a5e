"""Reading a page: find the lines, cut them out, read them, and put them in order."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np
from PIL import Image

from recognizer.errors import ImageError
from recognizer.imaging.load import Source, load_grey, name_of
from recognizer.page.glyphs import Box
from recognizer.page.layout import Layout, find_lines
from recognizer.page.layout.strips import cut_strip
from recognizer.page.methods import LineReader, line_reader
from recognizer.page.results import Line, LineStages, Page, PageStages
from recognizer.page.sifting import find_scraps, is_a_loss, is_text
from recognizer.page.structure import put_in_order
from recognizer.page.structure.parts import Item

Progress = Callable[[int, int], None]  # pieces of text done, and in all

MAX_PIECES = 5000  # a newspaper page has about 1,000
SMALL_PRINT = 12  # pixels of type size; 12 pt type at 72 dpi
POOR_PAGE = 0.3  # the share of doubtful words
FEW_CHARS = 60


@dataclass(frozen=True)
class Findings:
    layout: Layout
    read: list[LineStages]  # every piece
    items: list[Item]  # those that are text
    skipped: list[Box]

    @property
    def sure_chars(self) -> float:
        return sum(
            g.confidence**2 for item in self.items for g in self.read[item.number].reading.glyphs
        )


def pen_width(grey: np.ndarray) -> float:
    """In type sizes. A stroke's area over half its outline is its width."""
    rows = grey[::2]
    pairs = (rows[:, 1:], rows[:, :-1]), (grey[1:], grey[:-1])
    across, down = ((np.maximum(*two) - np.minimum(*two)).sum(dtype=np.uint32) for two in pairs)
    area = 255 * rows.size - int(rows.sum(dtype=np.uint32))
    return float(4 * area / max(across + down / 2, 1) / len(grey))


def find_warnings(layout: Layout, lines: Sequence[Line], skipped: Sequence[Box]) -> tuple[str, ...]:
    words = [word for line in lines for word in line.words]
    doubtful = sum(word.doubtful for word in words)
    found = {
        "small_print": 0 < layout.size < SMALL_PRINT,
        "poor_print": doubtful > max(POOR_PAGE * len(words), 2),
        "skipped_lines": bool(skipped),
    }
    return tuple(warning for warning, applies in found.items() if applies)


def read_pieces(
    page: np.ndarray, layout: Layout, read_line: LineReader, name: str, progress: Progress | None
) -> Findings:
    if len(layout.pieces) > MAX_PIECES:
        raise ImageError(f"{name}: too many pieces of text; the limit is {MAX_PIECES:,}")
    read: list[LineStages] = []
    items: list[Item] = []
    for piece, area in zip(layout.pieces, layout.areas, strict=True):
        strip = cut_strip(page, piece, layout.maps.turns)
        reading = read_line(strip.grey)
        if is_text(piece, reading):
            items.append(Item(area, piece.size, reading.chars, len(read), pen_width(strip.grey)))
        read.append(LineStages(strip, reading))
        if progress:
            progress(len(read), len(layout.pieces))
    scraps = find_scraps(items, layout.pieces, [each.reading for each in read])
    kept = {item.number: item for item in items if item not in scraps}
    lost = [
        read[n].image for n, piece in enumerate(layout.pieces) if n not in kept and is_a_loss(piece)
    ]
    height, width = page.shape
    skipped = [strip.placement.boxes_on_page([strip.box], width, height)[0] for strip in lost]
    return Findings(layout, read, list(kept.values()), skipped)


def read_page(
    image: Source, method: str = "auto", *, progress: Progress | None = None, name: str = ""
) -> Page:
    """Read one printed page from a path, bytes, an open file, a Pillow image or an array.

    `progress(done, total)` is called after each line. Errors call the input `name`.
    """
    read_line = line_reader(method)
    grey = load_grey(image, name=name)
    page = Image.fromarray(grey)
    name = name or name_of(image)
    found = read_pieces(grey, find_lines(page), read_line, name, progress)
    if found.layout.maps.turns and found.sure_chars < FEW_CHARS:
        # A few digits look much the same upside down. The page stays as it came, if that reads.
        unturned = read_pieces(grey, find_lines(page, may_turn=False), read_line, name, None)
        found = max(found, unturned, key=lambda findings: findings.sure_chars)

    layout = found.layout
    lines = put_in_order(found.items, layout.rules, layout.fillers, found.read, page.size)
    warnings, stages = find_warnings(layout, lines, found.skipped), PageStages.of(layout.maps)
    skipped = tuple(found.skipped)
    return Page(*page.size, lines, method, layout.degrees, warnings, skipped, stages=stages)
