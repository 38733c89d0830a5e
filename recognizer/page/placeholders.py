"""Places to type in where nothing was read: empty cells, and ink that was skipped.

Each becomes a word without text, at its place in the reading order.
"""

import math
from collections.abc import Iterable, Sequence
from dataclasses import replace

from recognizer.imaging.areas import Area, Box, around
from recognizer.page.document import Cell, Node, Passage, Table, flat_lines
from recognizer.page.results import Page, quarter_turns_of
from recognizer.page.text import NO_PIECE, Line, Word

SIDEWAYS_COST = 3  # a line above or below is a likelier neighbour than one in the next column
NEXT_LINE = 1.5  # word heights; a line that is further away belongs to another paragraph


def with_placeholders(page: Page) -> Page:
    """The page as a form to fill in. Skipped ink is doubtful; an empty cell is not."""
    gaps = [Word("", box, 0.0, piece=NO_PIECE) for box in page.skipped]
    body = list(map(_with_open_cells, with_words(page, gaps).body))
    if not any(map(flat_lines, body)):
        top = (0, 0, page.width, max(page.height // 20, 1))
        body.append(_alone(Word("", top, 1.0, piece=NO_PIECE)))
    return replace(page, body=tuple(body))


def with_words(page: Page, words: Iterable[Word]) -> Page:
    """The page with more words, each in the cell, line or paragraph where its box lies."""
    body = list(page.body)
    for word in words:
        _place(word, body, page)
    return replace(page, body=tuple(body))


def _alone(word: Word, left_to_right: bool = False) -> Passage:
    return Passage("paragraph", (Line((word,), word.box, left_to_right),))


def _with_open_cells(node: Node) -> Node:
    if not isinstance(node, Table):
        return node

    def opened(cell: Cell) -> Cell:
        if cell.content or not cell.box:
            return replace(cell, content=tuple(map(_with_open_cells, cell.content)))
        area = Area(*cell.box)
        left, top, right, bottom = map(round, area.widened(-min(area.width, area.height) / 6))
        blank = Word("", (left, top, right, bottom), 1.0, piece=NO_PIECE)
        return replace(cell, content=(_alone(blank, node.left_to_right),))

    return replace(node, cells=tuple(map(opened, node.cells)))


def level_box(box: Box, page: Page) -> Area:
    """Where the box is once the page is upright and level."""
    cos, sin = math.cos(math.radians(page.rotation)), math.sin(math.radians(page.rotation))
    area = Area(*box)
    x, y = area.x * cos + area.y * sin, area.y * cos - area.x * sin
    width, height = (area.width, area.height)[:: -1 if quarter_turns_of(page) % 2 else 1]
    return Area(x - width / 2, y - height / 2, x + width / 2, y + height / 2)


def level_area(words: Iterable[Word], page: Page) -> Area:
    """Likewise, around some words."""
    return around(level_box(word.box, page) for word in words)


def _gap(start: float, end: float, point: float) -> float:
    return max(start - point, point - end, 0)


def _in_line(line: Line, blank: Word, page: Page) -> Line:
    """The placeholder joins the part of the line that its nearest word is in."""
    x = level_area([blank], page).x
    nearest = min(line.words, key=lambda word: abs(level_area([word], page).x - x))

    def joined(part: tuple[Word, ...]) -> tuple[Word, ...]:
        at = sum((level_area([word], page).x < x) == line.left_to_right for word in part)
        return (*part[:at], blank, *part[at:])

    return replace(line, parts=tuple(joined(p) if nearest in p else p for p in line.parts))


def _in_passage(passage: Passage, row: int, blank: Word, page: Page) -> Passage:
    """The placeholder goes in the line `row` if it is level with it, or else next to that line."""
    lines, y = list(passage.lines), level_area([blank], page).y
    area = level_area(lines[row].words, page)
    if area.top <= y <= area.bottom:
        lines[row] = _in_line(lines[row], blank, page)
    else:
        lines.insert(row + (y > area.y), Line((blank,), blank.box, lines[row].left_to_right))
    return replace(passage, lines=tuple(lines))


def _distance(words: Sequence[Word], place: Area, page: Page) -> float:
    area = level_area(words, page)
    along, down = _gap(area.left, area.right, place.x), _gap(area.top, area.bottom, place.y)
    touches = not down and along < place.width / 2 + place.height
    return 0 if touches else SIDEWAYS_COST * along + down


def _in_table(table: Table, blank: Word, page: Page) -> Table | None:
    """The table with the word in the cell that holds it. None if it lies outside the table."""
    place = level_area([blank], page)
    areas = {level_box(cell.box, page): cell for cell in table.cells if cell.box}
    if not areas or not around(areas).holds(place):
        return None
    area = min(areas, key=lambda a: _gap(a.left, a.right, place.x) + _gap(a.top, a.bottom, place.y))
    row, column = areas[area].row, areas[area].column
    if not (table.ruled and area.holds(place)):  # without rules, only text shows where rows are
        texts = ((cell.row, level_area(cell.words, page)) for cell in table.cells if cell.words)
        level = [at for at, text in texts if text.top <= place.y <= text.bottom]
        row = level[0] if level else row + (place.y > area.y)
        table = table if level else _with_new_row(table, row)

    def filled(cell: Cell) -> Cell:
        content = list(cell.content)
        if 0 <= row - cell.row < cell.rows and 0 <= column - cell.column < cell.columns:
            _place(blank, content, page)
        return replace(cell, content=tuple(content))

    return replace(table, cells=tuple(map(filled, table.cells)))


def _with_new_row(table: Table, at: int) -> Table:
    """An empty row before the row `at`. A merged cell that it runs through grows."""
    cells, free = [], set(range(table.column_count))
    for cell in table.cells:
        crosses = cell.row < at < cell.row + cell.rows
        cells.append(replace(cell, row=cell.row + (cell.row >= at), rows=cell.rows + crosses))
        free -= set(range(cell.column, cell.column + cell.columns)) if crosses else set()
    cells += [Cell(at, column) for column in free]
    cells.sort(key=lambda cell: (cell.row, cell.column))
    return replace(table, cells=tuple(cells), heights=())


def _place(blank: Word, body: list[Node], page: Page) -> None:
    """Put the word into these nodes, which are those of the page or of a cell."""
    place = level_area([blank], page)
    for number, node in enumerate(body):
        if isinstance(node, Table) and (table := _in_table(node, blank, page)):
            body[number] = table
            return
    distances = [
        (_distance(line.words, place, page), number, row)
        for number, node in enumerate(body)
        for row, line in enumerate(flat_lines(node))
    ]
    if not distances:
        body.append(_alone(blank))
        return
    distance, number, row = min(distances)
    node = body[number]
    lines = flat_lines(node)
    area = level_area(lines[row].words, page)
    is_below = place.y > area.y
    if isinstance(node, Passage) and (
        area.top <= place.y <= area.bottom
        or 0 < row + is_below < len(lines)
        or (node.kind in ("paragraph", "verse") and distance < NEXT_LINE * place.height)
    ):
        body[number] = _in_passage(node, row, blank, page)
    else:
        body.insert(number + is_below, _alone(blank, lines[row].left_to_right))
