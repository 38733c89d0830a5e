"""The grid of a Word table: its columns' widths and its merged cells."""

import math
from collections.abc import Callable, Iterable, Iterator
from dataclasses import replace
from typing import Any

from docx.shared import Mm

from recognizer.export.word_processor.styles import TEXT_HEIGHT, direction, element
from recognizer.page.document import Cell, Table

LETTER_WIDTH, PADDING = 1.9, 4.2  # millimetres, in the style "Table Text"
MOST_COLUMNS = 63
LONGEST_WORD, LONGEST_CELL = 14, 36  # letters; longer ones may wrap


def column_widths(table: Table, room: float) -> list[float]:
    """In millimetres: as printed, but wide enough for each word, and within `room`."""
    least, natural = [PADDING] * table.column_count, [2 * PADDING] * table.column_count
    for cell in (cell for cell in table.cells if cell.columns == 1 and cell.words):
        word = min(max(len(word.text) for word in cell.words), LONGEST_WORD)
        whole = min(len(cell.text), LONGEST_CELL)
        least[cell.column] = max(least[cell.column], PADDING + LETTER_WIDTH * word)
        natural[cell.column] = max(natural[cell.column], PADDING + LETTER_WIDTH * whole)
    widths = [max(pair) for pair in zip(table.widths or natural, least, strict=True)]
    spare = [width - own for width, own in zip(widths, least, strict=True)]
    if (excess := sum(widths) - room) <= 0:
        return widths
    if excess < sum(spare):
        return [w - excess * own / sum(spare) for w, own in zip(widths, spare, strict=True)]
    return [own * room / sum(least) for own in least]


def narrow_enough(table: Table) -> list[Table]:
    """The table, or its parts from side to side if it has more columns than Word can open."""
    parts = []
    step = math.ceil(table.column_count / math.ceil(table.column_count / MOST_COLUMNS))
    for first in range(0, table.column_count, step):
        cells = []
        for cell in table.cells:
            start, end = max(cell.column, first), min(cell.column + cell.columns, first + step)
            if start < end:
                content = cell.content if start == cell.column else ()
                cells.append(
                    replace(cell, column=start - first, columns=end - start, content=content)
                )
        parts.append(replace(table, cells=tuple(cells), widths=table.widths[first : first + step]))
    return parts


def row_settings(table: Table, row: int) -> Iterator[Any]:
    """A row is at least as high as it was printed, which keeps an exam's room for answers."""
    if table.ruled and row < len(table.heights):
        yield element(
            "trHeight", val=Mm(min(table.heights[row], TEXT_HEIGHT)).twips, hRule="atLeast"
        )
    if row < table.head_rows:
        yield element("tblHeader")


def make_table(
    table: Table, room: float, content_of: Callable[[Cell, float], Iterable[Any]]
) -> Any:
    """`content_of(cell, width)` gives a cell's paragraphs."""
    widths = column_widths(table, room)
    rows: list[dict[int, Any]] = [{} for _ in table.rows]
    for cell in table.cells:
        width = sum(widths[cell.column : cell.column + cell.columns])
        for row in range(cell.row, cell.row + cell.rows):
            look = element("tcPr", element("tcW", w=Mm(width).twips, type="dxa"))
            if cell.columns > 1:
                look.append(element("gridSpan", val=cell.columns))
            if cell.rows > 1:
                look.append(element("vMerge", val="restart" if row == cell.row else "continue"))
            content = list(content_of(cell, max(width - PADDING, 1))) if row == cell.row else []
            empty = element(
                "pPr", element("pStyle", val="TableText"), direction(latin=table.left_to_right)
            )
            rows[row][cell.column] = element("tc", look, *(content or [element("p", empty)]))
    settings = element(
        "tblPr",
        element("tblStyle", val="TableGrid" if table.ruled else "TableNormal"),
        *([] if table.left_to_right else [element("bidiVisual")]),
        element("tblW", w=Mm(sum(widths)).twips, type="dxa"),
        element("jc", val="center"),
        element("tblLayout", type="fixed"),
    )
    grid = element("tblGrid", *(element("gridCol", w=Mm(width).twips) for width in widths))
    filled = (
        element(
            "tr",
            element("trPr", *row_settings(table, number)),
            *(row[column] for column in sorted(row)),
        )
        for number, row in enumerate(rows)
    )
    return element("tbl", settings, grid, *filled)
