"""Laying out a page, a frame or a cell: its tables, its columns and their blocks, in order."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import groupby, pairwise

from recognizer.imaging.areas import Area
from recognizer.page.structure import thresholds as limit
from recognizer.page.structure.attachments import (
    READ_BULLET,
    with_blanks,
    with_inline_pictures,
    with_labels,
    with_line_numbers,
)
from recognizer.page.structure.bare_tables import BareTable, column_of, find_bare_tables
from recognizer.page.structure.blocks import column_parts, join_across_columns, with_list_levels
from recognizer.page.structure.columns import (
    find_gutters,
    is_poem,
    keep_no_common_lines,
    parts_columns,
)
from recognizer.page.structure.parts import (
    Item,
    ItemCell,
    ItemTable,
    Paragraph,
    Part,
    Row,
    area_of,
    chars_of,
    into_rows,
    is_handwritten,
    size_of,
)
from recognizer.page.structure.ruled_tables import (
    Grid,
    Span,
    find_grids,
    grid_of,
    is_a_table,
    spans_of,
    split_at_walls,
    turned,
    with_head_walls,
    with_unruled_rows,
)
from recognizer.page.structure.style import Setting


def lay_out_page(items: Sequence[Item], setting: Setting) -> list[Part]:
    """Each ruled table is laid out first, and one item then stands in for it. Inner ones lead."""
    grids = find_grids([*setting.across, *setting.walls], setting.size)
    for grid in sorted(grids, key=lambda grid: grid.area.width * grid.area.height):
        inside = [item for item in items if grid.area.holds(item.area)]
        if parts := grid_parts(grid, inside, setting):
            stand_in = Item(grid.area, setting.size, "", parts=parts)
            items = [stand_in, *(item for item in items if not grid.area.holds(item.area))]
            blanks = [blank for blank in setting.blanks if not grid.area.holds(blank)]
            across = [
                rule
                for rule in setting.across
                if not grid.area.widened(setting.size / 2).holds(rule)
            ]
            setting = replace(setting, blanks=blanks, across=across)
    return lay_out(items, setting)


def lay_out(items: Sequence[Item], setting: Setting) -> list[Part]:
    """Every item once, in paragraphs, tables and pictures, in the order that they are read."""
    items = with_labels(with_line_numbers(with_inline_pictures(items)), setting.walls)
    parts = divide(with_blanks(items, setting.blanks), setting)
    return list(with_list_levels(join_across_columns(list(parts))))


def lay_out_cell(
    items: Sequence[Item], area: Area, setting: Setting, *, is_frame: bool = False
) -> list[Part]:
    """A cell is a small page. So is a frame, which may have headings and footnotes too."""
    if not items:
        return []
    across = [rule for rule in setting.across if area.widened(-setting.size / 2).holds(rule)]
    blanks = [blank for blank in setting.blanks if area.holds(blank)]
    own = replace(setting, area=area, across=across, blanks=blanks, in_cell=not is_frame)
    return lay_out(items, own if is_frame else replace(own, size=size_of(items)))


def is_a_dot(item: Item) -> bool:
    return item.looks_like_a_bullet or bool(READ_BULLET.fullmatch(item.chars))


def grid_parts(grid: Grid, items: Sequence[Item], setting: Setting) -> list[Part]:
    """What a grid holds: a table, or the parts of a frame. Nothing if its rules make neither."""
    if abs(turn := sum(item.turn for item in items)) > len(items) / 2:
        return turned_table(grid, items, 1 if turn > 0 else -1, setting)
    if len(grid.xs) == 2 and grid.walls.all() and into_rows(items)[1:]:
        return lay_out_cell(items, grid.area, setting, is_frame=True)
    is_notebook = len(grid.xs) == 3 and is_handwritten(items)  # with the line of its margin
    if not is_a_table(grid) or is_notebook:
        return []
    grid = with_head_walls(grid, items)
    items = split_at_walls(grid, items)
    grid = with_unruled_rows(grid, items, setting)
    cells = {
        span: [i for i in items if grid.area_of(span).holds(i.area)] for span in spans_of(grid)
    }
    filled = [row for (row, *_), own in cells.items() if not all(map(is_a_dot, own))]
    if len(filled) == len(set(filled)) < 3 < len(into_rows(items)):
        return []  # text in a double frame, or rules that meet by chance
    worded = sum(bool(re.search(r"\w\w", chars_of(own))) for own in cells.values())
    if len(grid.ys) == 2 and (sum(map(bool, cells.values())) < 2 or 3 * worded < len(cells)):
        return []  # a form's boxes, as for single digits

    def is_frame(row: int) -> bool:
        """Rules also frame a page's text or its columns, which are then no cells."""
        own = [span for span in cells if span[0] <= row < span[0] + span[2]]
        lines = [len(into_rows(cells[span])) for span in own]
        return all(span[2] == 1 for span in own) and min(lines) > limit.MOST_CELL_LINES

    parts: list[Part] = []
    for framed, rows in groupby(range(len(grid.ys) - 1), is_frame):
        wanted = set(rows)
        own = {span: held for span, held in cells.items() if span[0] in wanted}
        if framed or len({span[1] for span in own}) == 1:
            for span, held in own.items():
                parts += lay_out_cell(held, grid.area_of(span), setting, is_frame=True)
        else:
            parts.append(ruled_table(grid, own, setting))
    return parts


def ruled_table(grid: Grid, cells: dict[Span, list[Item]], setting: Setting) -> ItemTable:
    """These cells of the grid, with only the edges at which one of them begins."""
    tops = sorted({at for row, _, rows, _ in cells for at in (row, row + rows)})
    starts = sorted({at for _, column, _, columns in cells for at in (column, column + columns)})

    def cell(span: Span) -> ItemCell:
        area, row, column = grid.area_of(span), tops.index(span[0]), starts.index(span[1])
        rows, columns = (
            tops.index(span[0] + span[2]) - row,
            starts.index(span[1] + span[3]) - column,
        )
        return ItemCell(row, column, area, lay_out_cell(cells[span], area, setting), rows, columns)

    return ItemTable(
        list(map(cell, cells)), [grid.xs[n] for n in starts], [grid.ys[n] for n in tops]
    )


def turned_table(grid: Grid, items: Sequence[Item], turn: int, setting: Setting) -> list[Part]:
    """A table that was printed on its side is laid out as it looks once the page is turned."""
    upright = grid_of([turned(rule, turn) for rule in grid.rules], setting.size)
    items = [replace(item, area=turned(item.area, turn), turn=0) for item in items]
    parts = (
        grid_parts(upright, items, replace(setting, across=(), walls=(), blanks=()))
        if upright
        else []
    )
    return [
        replace(part, cells=[replace(cell, area=turned(cell.area, -turn)) for cell in part.cells])
        if isinstance(part, ItemTable)
        else part
        for part in parts
    ]


def bare_table(table: BareTable, setting: Setting) -> Item:
    """The item that stands in for the table."""
    areas = [area_of(row) for row in table.rows]
    whole = area_of(table.taken).widened(setting.size / 3)
    xs = [whole.right, *table.edges[::-1], whole.left]
    ys = [
        whole.top,
        *((upper.bottom + lower.top) / 2 for upper, lower in pairwise(areas)),
        whole.bottom,
    ]

    def cell(row: int, column: int) -> ItemCell:
        area = Area(xs[column + 1], ys[row], xs[column], ys[row + 1])
        items = [
            item
            for item in table.rows[row]
            if column_of(item, table.edges) == len(table.edges) - column
        ]
        own = replace(setting, area=area, across=(), in_cell=True)
        return ItemCell(
            row, column, area, list(with_list_levels(list(column_parts(into_rows(items), own))))
        )

    cells = [cell(row, column) for row in range(len(areas)) for column in range(len(xs) - 1)]
    is_ruled = any(whole.holds(rule) for rule in (*setting.across, *setting.walls))
    return Item(area_of(table.taken), setting.size, "", parts=[ItemTable(cells, xs, ys, is_ruled)])


def divide(items: Sequence[Item], setting: Setting) -> Iterator[Part]:
    """Cut at the tallest gutter, again and again (an XY cut): top first, and right first."""
    gutters = find_gutters(items, setting) if items[1:] else []
    for is_sure in (True, False):
        for gutter in gutters:
            beside = [item for item in items if gutter.top <= item.area.y < gutter.bottom]
            right = [item for item in beside if item.area.x > gutter.x]
            left = [item for item in beside if item.area.x <= gutter.x]
            firsts, seconds = into_rows(right), into_rows(left)
            middle: list[Part]
            if not right or not left:
                continue
            if is_poem(firsts, seconds):
                halves = [half for couplet in zip(firsts, seconds, strict=True) for half in couplet]
                middle = [Paragraph("verse", halves, area_of(beside))]
            elif (
                parts_columns(gutter, right, left, gutters)
                if is_sure
                else keep_no_common_lines(right, left)
            ):
                paper = setting.area
                middle = [
                    *divide(right, replace(setting, area=paper._replace(left=gutter.x))),
                    *divide(left, replace(setting, area=paper._replace(right=gutter.x))),
                ]
            else:
                continue
            yield from divide([item for item in items if item.area.y < gutter.top], setting)
            yield from middle
            yield from divide([item for item in items if item.area.y >= gutter.bottom], setting)
            return
        if is_sure and (tables := list(find_bare_tables(items, setting))):
            taken = {item for table in tables for item in table.taken}
            rest = [item for item in items if item not in taken]
            yield from divide([*rest, *(bare_table(table, setting) for table in tables)], setting)
            return
    rows: list[Row] = [[item] for item in items if not item.chars]
    rows += into_rows(item for item in items if item.chars)
    yield from column_parts(sorted(rows, key=lambda row: area_of(row).y), setting)
