"""The tree of a page: passages of text, tables and pictures, in reading order.

    Page.body
      Passage   a heading, paragraph, list item, poem, caption, footnote, running head...
        Line
      Picture   a figure or a formula
        Line      its labels
      Table
        Cell
          Passage, Picture, Table

`structure/` builds it once, and every format and the proofreading desk walk it. As in a word
processor, a list is a run of items that each know their level, and a caption stands next to its
picture. Words are met in the tree in the order of `Page.words`.
"""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from typing import Literal

from recognizer.imaging.areas import Box, enclosing
from recognizer.page.layout.regions import PictureKind
from recognizer.page.text import Line, LineStages, Word, text_of

PassageKind = Literal[
    "heading",
    "paragraph",
    "list_item",
    "verse",
    "caption",
    "footnote",
    "running_head",
    "page_number",
]


@dataclass(frozen=True)
class Passage:
    """Lines that belong together. A list's printed number is among the words; a bullet is not."""

    kind: PassageKind
    lines: tuple[Line, ...]
    level: int = 0  # of a heading or a list item, from 1
    size: float = 0.0  # of its type, in pixels. A heading without one always keeps its level.
    centred: bool = False
    starts_flush: bool = False  # so it may be the rest of a paragraph on the page before
    ends_full: bool = False  # so it may go on on the next page
    code: bool = False  # a line of a program
    indent: float = 0.0  # of such a line, in type sizes
    space_above: float = 0.0  # left empty on purpose, as for an answer; in type sizes

    @property
    def words(self) -> tuple[Word, ...]:
        return tuple(word for line in self.lines for word in line.words)

    @property
    def text(self) -> str:
        return text_of(self.words)

    @property
    def left_to_right(self) -> bool:
        return all(line.left_to_right for line in self.lines)


@dataclass(frozen=True)
class Picture:
    """A part of the page that is kept as it looks."""

    kind: PictureKind
    box: Box
    lines: tuple[Line, ...] = ()  # a figure's labels
    image: bytes = field(default=b"", repr=False)  # its crop, upright, as a PNG or JPEG file
    place: int = field(default=0, compare=False)  # set only in `Page.pictures`

    @property
    def text(self) -> str:
        return text_of(word for line in self.lines for word in line.words)


@dataclass(frozen=True)
class Cell:
    row: int
    column: int  # counted from the side where the table's rows begin
    content: "tuple[Passage | Picture | Table, ...]" = ()
    rows: int = 1  # how many it spans
    columns: int = 1
    box: Box | None = None  # in pixels of the input, if that is known

    @property
    def words(self) -> tuple[Word, ...]:
        """Without the labels of its pictures."""
        passages = (leaf for leaf in leaves_of(self.content) if isinstance(leaf, Passage))
        return tuple(word for passage in passages for word in passage.words)

    @property
    def text(self) -> str:
        return text_of(self.words)


@dataclass(frozen=True)
class Table:
    cells: tuple[Cell, ...]  # row by row; every place of the grid is covered by exactly one
    widths: tuple[float, ...] = ()  # of the columns as printed, in pixels, if that is known
    left_to_right: bool = False
    ruled: bool = True
    heights: tuple[float, ...] = ()  # of the rows, like `widths`
    head_rows: int = 0  # how many rows are repeated at the top of each page

    @property
    def column_count(self) -> int:
        return max(cell.column + cell.columns for cell in self.cells)

    @property
    def rows(self) -> list[list[Cell]]:
        """The cells that begin in each row."""
        rows: list[list[Cell]] = [[] for _ in range(max(c.row + c.rows for c in self.cells))]
        for cell in self.cells:
            rows[cell.row].append(cell)
        return rows


Node = Passage | Picture | Table


def leaves_of(nodes: Iterable[Node]) -> Iterator[Passage | Picture]:
    """All that has lines, also inside tables."""
    for node in nodes:
        if isinstance(node, Table):
            yield from leaves_of(part for cell in node.cells for part in cell.content)
        else:
            yield node


def tables_in(nodes: Iterable[Node]) -> Iterator[Table]:
    """Each table, and after it those in its cells."""
    for node in nodes:
        if isinstance(node, Table):
            yield node
            yield from tables_in(part for cell in node.cells for part in cell.content)


def pictures_in(nodes: Iterable[Node]) -> Iterator[Picture]:
    return (leaf for leaf in leaves_of(nodes) if isinstance(leaf, Picture))


def map_leaves(
    nodes: Iterable[Node], change: Callable[[Passage | Picture], Passage | Picture | None]
) -> tuple[Node, ...]:
    """The tree with `change` applied to each leaf, in reading order. None removes the leaf."""

    def changed(node: Node) -> Node | None:
        if not isinstance(node, Table):
            return change(node)
        cells = (replace(cell, content=map_leaves(cell.content, change)) for cell in node.cells)
        return replace(node, cells=tuple(cells))

    return tuple(filter(None, map(changed, nodes)))


def map_lines(nodes: Iterable[Node], change: Callable[[Line], Line | None]) -> tuple[Node, ...]:
    """Likewise for each printed line. A passage that loses all its lines goes too."""

    def changed(leaf: Passage | Picture) -> Passage | Picture | None:
        lines = tuple(filter(None, map(change, leaf.lines)))
        return replace(leaf, lines=lines) if lines or isinstance(leaf, Picture) else None

    return map_leaves(nodes, changed)


def keep_rows(table: Table, kept: Sequence[int]) -> Table | None:
    """The table with only these rows. A merged cell shrinks to those of its rows that are kept."""
    cells = []
    for cell in table.cells:
        if own := [new for new, row in enumerate(kept) if cell.row <= row < cell.row + cell.rows]:
            cells.append(replace(cell, row=own[0], rows=len(own)))
    cells.sort(key=lambda cell: (cell.row, cell.column))
    heights = tuple(table.heights[row] for row in kept if row < len(table.heights))
    head_rows = sum(row < table.head_rows for row in kept)
    return (
        replace(table, cells=tuple(cells), heights=heights, head_rows=head_rows) if cells else None
    )


def table_of(lines: Sequence[Line]) -> Table:
    """A table with a row for each line, and a cell for each part between its tabs."""
    width = max(len(line.parts) for line in lines)

    def cell(row: int, column: int) -> Cell:
        line = lines[row]
        stack = [
            w.box for other in lines for part in other.parts[column : column + 1] for w in part
        ]
        left, _, right, _ = enclosing(stack or [line.box])
        box = (left, line.box[1], right, line.box[3])
        if column >= len(line.parts) or not (words := line.parts[column]):
            return Cell(row, column, box=box)
        own = replace(line, parts=(words,), box=enclosing(word.box for word in words), wraps=False)
        return Cell(row, column, (Passage("paragraph", (own,)),), box=box)

    cells = tuple(cell(row, column) for row in range(len(lines)) for column in range(width))
    return Table(cells, left_to_right=all(line.left_to_right for line in lines))


def flat_lines(node: Node) -> tuple[Line, ...]:
    """The node's share of `Page.lines`. A table gives one for each row that has words."""
    if not isinstance(node, Table):
        return node.lines
    width = node.column_count
    return tuple(filter(None, (_row_as_line(row, width) for row in node.rows)))


def _row_as_line(row: Sequence[Cell], width: int) -> Line | None:
    leaves = ((cell.column, leaf) for cell in row for leaf in leaves_of(cell.content))
    placed = [(column, line) for column, leaf in leaves for line in leaf.lines]
    if not placed:
        return None
    parts: list[tuple[Word, ...]] = [()] * width
    stages: list[LineStages] = []
    pieces = 0  # a word's `piece` counts through the stages of the whole row
    for column, line in placed:
        shift = pieces if not line.stages else len(stages)
        parts[column] += tuple(
            replace(word, piece=word.piece + shift) if word.piece >= 0 else word
            for word in line.words
        )
        stages += line.stages
        pieces += 1 + max((word.piece for word in line.words), default=0)
    lines = [line for _, line in placed]
    return Line(
        parts=tuple(parts),
        box=enclosing(line.box for line in lines),
        left_to_right=all(line.left_to_right for line in lines),
        stages=tuple(stages),
        script=next((line.script for line in lines if line.script != "print"), "print"),
        wraps=len(placed) > len({column for column, _ in placed}),
    )
