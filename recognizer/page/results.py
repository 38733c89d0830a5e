"""What reading a page returns: its tree (see `document.py`), and flat views of that tree."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from itertools import groupby
from typing import Literal

import numpy as np

from recognizer.imaging.areas import Area, Box, enclosing
from recognizer.page.document import (
    Node,
    Passage,
    Picture,
    Table,
    flat_lines,
    map_lines,
    pictures_in,
    table_of,
)
from recognizer.page.layout.maps import Maps
from recognizer.page.text import DOUBTFUL, Character, Line, LineStages, Word, find_again, text_of

__all__ = ["DOUBTFUL", "Block", "Character", "Line", "LineStages", "Page", "Word"]

ADVICE = {
    "small_print": "the print is very small; scan at 300 dpi, or photograph it from closer",
    "poor_print": "many words are doubtful; a sharper, evenly lit scan at 300 dpi would help",
    "handwriting": "this page has handwriting, so its text is a draft: check it against the page",
    "skipped_script": "lines in handwriting or Nastaliq were left out, as this method reads only "
    "print; use the method auto",
    "skipped_lines": "some ink could not be read; docx and md show it as a picture",
}
MOST_NAMED = 8  # lines, in a warning

Kind = Literal[
    "heading", "paragraph", "list_item", "verse", "table", "running_head", "page_number", "footnote"
]


@dataclass(frozen=True)
class PageStages:
    """What the line finder saw, upright. For the figures; may change between releases."""

    band: np.ndarray  # uint8, 255 where it was sure
    rules: np.ndarray
    filler: np.ndarray
    turns: int  # the quarter turns anticlockwise that made it upright

    @classmethod
    def of(cls, maps: Maps) -> "PageStages":
        chances = (maps.band, np.maximum(maps.across, maps.down), maps.filler)
        band, rules, filler = ((255 * chance).astype(np.uint8) for chance in chances)
        return cls(band, rules, filler, maps.turns)


@dataclass(frozen=True)
class Block:
    """A passage or a table of the tree, as lines."""

    kind: Kind
    lines: tuple[Line, ...]

    @property
    def box(self) -> Box:
        return enclosing(line.box for line in self.lines)

    @property
    def text(self) -> str:
        """A paragraph runs on; a poem and a table keep their lines."""
        if self.kind in ("verse", "table"):
            return "\n".join(line.text for line in self.lines)
        return text_of(word for line in self.lines for word in line.words)

    @property
    def rows(self) -> tuple[tuple[str, ...], ...]:
        """A table's cells, each row from its start. A merged cell's text is in its first place."""
        if self.kind != "table":
            return ()
        rows = [line.text.split("\t") for line in self.lines]
        width = max([*map(len, rows), *(len(line.parts) for line in self.lines)], default=0)
        return tuple((*row, *[""] * (width - len(row))) for row in rows)


def block_of(node: Node) -> Block | None:
    """The node as a block. A picture is none, and nor is a table without text."""
    if isinstance(node, Picture) or not (lines := flat_lines(node)):
        return None
    if isinstance(node, Table):
        return Block("table", lines)
    return Block("paragraph" if node.kind == "caption" else node.kind, lines)


@dataclass(frozen=True, init=False)
class Page:
    """One page. It is made from its tree, `body`, or from plain `lines`. `replace` takes either."""

    width: int
    height: int
    body: tuple[Node, ...]  # in reading order
    method: str
    rotation: float  # degrees anticlockwise that make the input upright
    warnings: tuple[str, ...]  # keys of ADVICE
    skipped: tuple[Box, ...]  # ink that looks like text but could not be read
    number: int  # within its document
    dpi: float | None  # if the file states it
    stages: PageStages | None = field(repr=False, compare=False)
    # How the skipped ink looks, and each word that is a small picture. They are known by their box.
    crops: tuple[Picture, ...] = field(repr=False)

    def __init__(
        self,
        width: int,
        height: int,
        lines: Iterable[Line] | None = None,
        method: str = "auto",
        rotation: float = 0.0,
        warnings: tuple[str, ...] = (),
        skipped: tuple[Box, ...] = (),
        number: int = 1,
        stages: PageStages | None = None,
        *,
        body: tuple[Node, ...] = (),
        dpi: float | None = None,
        crops: tuple[Picture, ...] = (),
    ) -> None:
        if lines is not None:
            body = tuple(_refilled(body, tuple(lines)))
        vars(self).update(width=width, height=height, body=body, method=method, rotation=rotation)
        vars(self).update(warnings=warnings, skipped=skipped, number=number, dpi=dpi, stages=stages)
        vars(self).update(crops=crops)

    @cached_property
    def lines(self) -> tuple[Line, ...]:
        """In reading order. A figure's labels are among them, though they are in no block."""
        return tuple(line for node in self.body for line in flat_lines(node))

    @property
    def blocks(self) -> tuple[Block, ...]:
        return tuple(filter(None, map(block_of, self.body)))

    @property
    def pictures(self) -> tuple[Picture, ...]:
        """Each with its `place`: the number of blocks that come before it or before its table."""
        found, place = list[Picture](), 0
        for node in self.body:
            found += [replace(picture, place=place) for picture in pictures_in([node])]
            place += block_of(node) is not None
        return tuple(found)

    @property
    def text(self) -> str:
        return "\n".join(line.text for line in self.lines)

    @property
    def words(self) -> tuple[Word, ...]:
        return tuple(word for line in self.lines for word in line.words)


def _refilled(body: Sequence[Node], lines: Sequence[Line]) -> Iterator[Node]:
    """The tree for a caller's own lines. Each joins the node of the line that it replaces."""
    old = [(number, line.box) for number, node in enumerate(body) for line in flat_lines(node)]
    unworded = [(number, node) for number, node in enumerate(body) if not flat_lines(node)]
    if not old:
        yield from [Passage("paragraph", tuple(lines))] if lines else []
        lines = []
    places = find_again([line.box for line in lines], [box for _, box in old])
    for number, pairs in groupby(zip(places, lines, strict=True), lambda pair: old[pair[0]][0]):
        while unworded and unworded[0][0] < number:
            yield unworded.pop(0)[1]
        node, own = body[number], tuple(line for _, line in pairs)
        if not isinstance(node, Table):
            yield replace(node, lines=own)
        else:
            yield node if own == flat_lines(node) else table_of(own)
    yield from (node for _, node in unworded)


def without_stages(page: Page) -> Page:
    """The page without what only the figures need, which is nearly all of its memory."""
    body = map_lines(page.body, lambda line: replace(line, stages=()))
    return replace(page, body=body, stages=None)


def quarter_turns_of(page: Page) -> int:
    """The quarter turns anticlockwise, 0 to 3, that show the input upright."""
    return round(page.rotation / 90) % 4


def advice_on(page: Page, warning: str) -> str:
    """The words for one of the page's warnings. For skipped ink, they say where it is."""
    if warning != "skipped_lines" or not page.lines:
        return ADVICE[warning]

    def nearest_line(box: Box) -> int:
        gap = Area(*box)
        distances = [
            max(gap.gap_to(area), 0) + max(gap.y - area.bottom, area.top - gap.y, 0)
            for area in (Area(*line.box) for line in page.lines)
        ]
        return 1 + distances.index(min(distances))

    lines = [str(number) for number in sorted(set(map(nearest_line, page.skipped)))]
    named = ", ".join(lines[:MOST_NAMED] + ["…"] * (len(lines) > MOST_NAMED))
    return f"{ADVICE[warning]} (at line{'s' * (len(lines) > 1)} {named})"
