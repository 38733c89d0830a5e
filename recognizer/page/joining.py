"""Joining what a page break cut: a paragraph, a table, or a table's row."""

import re
from collections.abc import Sequence
from dataclasses import replace
from difflib import SequenceMatcher

from recognizer.page.document import Cell, Node, Passage, Table, keep_rows

ASIDES = ("running_head", "page_number", "footnote")  # they interrupt nothing
SAME_WIDTH = 0.05  # of a table's width, for a column on two pages
SAME_TEXT = 0.85  # the share of letters that agree, in a head that is read twice
MOST_HEAD_ROWS = 3


def joined(before: Sequence[Node], after: Sequence[Node], *, tables: bool = False) -> list[Node]:
    """The nodes of two pages, with the first of `after` made part of the last of `before` if it is.

    `tables` says that the page before is full, so that a table may go on.
    """
    nodes = [*before, *after]
    body = [
        n for n, node in enumerate(nodes) if not (isinstance(node, Passage) and node.kind in ASIDES)
    ]
    end = max((n for n in body if n < len(before)), default=None)
    start = min((n for n in body if n >= len(before)), default=None)
    if end is None or start is None:
        return nodes
    last, first = nodes[end], nodes[start]
    whole: Node | None = None
    if isinstance(last, Table) and isinstance(first, Table) and _has_like_columns(last, first):
        whole = _joined_tables(last, first, is_cut=tables)
    elif isinstance(last, Passage) and isinstance(first, Passage):
        runs_on = last.kind in ("paragraph", "list_item") and first.kind == "paragraph"
        if runs_on and last.ends_full and first.starts_flush:
            whole = replace(last, lines=last.lines + first.lines, ends_full=first.ends_full)
    return [*nodes[:end], whole, *nodes[end + 1 : start], *nodes[start + 1 :]] if whole else nodes


def _has_like_columns(one: Table, other: Table) -> bool:
    if one.column_count != other.column_count:
        return False
    if not (one.ruled and other.ruled and one.widths and other.widths):
        return True
    pairs = zip(one.widths, other.widths, strict=True)
    return all(abs(a / sum(one.widths) - b / sum(other.widths)) < SAME_WIDTH for a, b in pairs)


def _repeated_rows(table: Table, rest: Table) -> int:
    """How many rows at the top the two have in common."""
    count = 0
    for rows in zip(table.rows[:MOST_HEAD_ROWS], rest.rows, strict=False):
        texts = ["|".join(cell.text for cell in row) for row in rows]
        numbers = [re.findall(r"\d+", text) for text in texts]
        if (
            numbers[0] != numbers[1]
            or SequenceMatcher(None, texts[0], texts[1]).ratio() < SAME_TEXT
            or not texts[0].strip("|")
        ):
            break
        count += 1
    return count


def _has_its_own_head(table: Table, rest: Table) -> bool:
    """Is its first row bold where the rows before were not, or worded where they had numbers?"""
    first, above = rest.rows[0], table.rows[-1]

    def is_bold(row: Sequence[Cell]) -> bool:
        return sum(1 if word.bold else -1 for cell in row for word in cell.words) > 0

    def numeric(row: Sequence[Cell]) -> set[int]:
        return {cell.column for cell in row if re.fullmatch(r"[\W\d]*\d[\W\d]*", cell.text)}

    is_worded = all(cell.words for cell in first) and not numeric(first)
    return is_worded and (bool(numeric(above)) or (is_bold(first) and not is_bold(above)))


def _joined_tables(table: Table, rest: Table, *, is_cut: bool) -> Table | None:
    """One table, if `rest` goes on with it. A head that is printed again is dropped."""
    head, above = _repeated_rows(table, rest), len(table.rows)
    if not is_cut or (not head and _has_its_own_head(table, rest)):
        return None
    table = replace(table, head_rows=max(table.head_rows, head))
    if not (body := keep_rows(rest, range(head, len(rest.rows)))):
        return table
    if _is_cut_row(table, body):
        ends = {cell.column: cell.content for cell in body.rows[0]}
        whole = (
            replace(cell, content=tuple(_run_on(cell.content, ends[cell.column])))
            if cell.row == above - 1
            else cell
            for cell in table.cells
        )
        table = replace(table, cells=tuple(whole))
        if not (body := keep_rows(body, range(1, len(body.rows)))):
            return table
    cells = tuple(replace(cell, row=cell.row + above) for cell in body.cells)
    return replace(table, cells=table.cells + cells, heights=table.heights + body.heights)


def _is_cut_row(table: Table, rest: Table) -> bool:
    """Is the first row of `rest` the end of the table's last? It lacks what every row has."""
    last, first = table.rows[-1], rest.rows[0]
    if [(c.column, c.rows) for c in last] != [(c.column, c.rows) for c in first] or not any(
        c.content for c in first
    ):
        return False
    cells = (*table.cells, *(cell for cell in rest.cells if cell.row))
    always = {cell.column for cell in last} - {cell.column for cell in cells if not cell.content}
    goes_on = all(above.content for above, cell in zip(last, first, strict=True) if cell.content)
    return goes_on and any(not cell.content and cell.column in always for cell in first)


def _run_on(start: Sequence[Node], end: Sequence[Node]) -> list[Node]:
    last, first = start[-1:], end[:1]
    if last and first and isinstance(last[0], Passage) and isinstance(first[0], Passage):
        is_finished = last[0].text.endswith(tuple(".:؟!")) or first[0].kind != "paragraph"
        start = [*start[:-1], replace(last[0], ends_full=not is_finished)]
        end = [replace(first[0], starts_flush=True), *end[1:]]
    return joined(start, end)
