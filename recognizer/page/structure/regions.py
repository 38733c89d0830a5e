"""Reading order: the page is divided at its tables and gutters, top first and right first."""

from collections.abc import Iterator, Mapping, Sequence
from functools import partial
from itertools import groupby

from recognizer.imaging.areas import Area
from recognizer.imaging.grids import find_grids
from recognizer.page.structure.bare_tables import find_bare_tables
from recognizer.page.structure.gutters import find_gutters, is_justified, is_prose, parts_columns
from recognizer.page.structure.parts import Item, Region, Table, Text, area_of, into_rows, size_of
from recognizer.page.structure.ruled_tables import ruled_parts
from recognizer.page.structure.verse import is_poem

SLACK = 0.6  # type sizes by which rules may miss each other; a double rule is one

# An item without text stands in for a ruled table, which is already in order.
Finished = Mapping[Item, Sequence[Region]]


def down_the_column(
    items: Sequence[Item], rules: Sequence[Area], leaders: Sequence[Area], finished: Finished
) -> Iterator[Region]:
    column = area_of(items)
    ordered = sorted(items, key=lambda item: item.area.y)
    for is_finished, group in groupby(ordered, lambda item: item in finished):
        own = list(group)
        if is_finished:
            yield from (region for item in own for region in finished[item])
            continue
        rows = into_rows(own)
        # Stretched spaces in a narrow column can line up by chance.
        stretched = is_prose(own) and is_justified(rows) and column.width < 14 * size_of(own)
        parts = rows if stretched else find_bare_tables(rows, rules, leaders)
        for is_table, run in groupby(parts, lambda part: isinstance(part, Table)):
            same: list = list(run)
            yield from same if is_table else [Text(same, column, is_prose=stretched)]


def divide(
    items: Sequence[Item], rules: Sequence[Area], leaders: Sequence[Area], finished: Finished
) -> Iterator[Region]:
    within = partial(divide, rules=rules, leaders=leaders, finished=finished)
    gutters = find_gutters(items, rules, leaders) if items else []
    for gutter in gutters:
        beside = [item for item in items if gutter.top <= item.area.y < gutter.bottom]
        right = [item for item in beside if item.area.x > gutter.x]
        left = [item for item in beside if item.area.x <= gutter.x]
        firsts, seconds = into_rows(right), into_rows(left)
        poem = is_poem(firsts, seconds)
        if not poem and not parts_columns(gutter, right, left, gutters):
            continue
        yield from within([item for item in items if item.area.y < gutter.top])
        if poem:
            halves = [half for couplet in zip(firsts, seconds, strict=True) for half in couplet]
            yield Text(halves, area_of(beside), is_prose=True, is_verse=True)
        else:
            yield from within(right)
            yield from within(left)
        yield from within([item for item in items if item.area.y >= gutter.bottom])
        return
    if items:
        yield from down_the_column(items, rules, leaders, finished)


def find_regions(
    items: Sequence[Item], rules: Sequence[Area], fillers: Sequence[Area] = ()
) -> list[Region]:
    """Every item once, in columns of text and in tables, in the order that they are read."""
    if not items:
        return []
    size, finished = size_of(items), dict[Item, Sequence[Region]]()
    leaders = [
        Area(f.left - size / 2, f.y - size / 2, f.right + size / 2, f.y + size / 2)
        for f in fillers
        if f.width > size
    ]
    for grid in find_grids(rules, SLACK * size):
        inside = [item for item in items if grid.area.holds(item.area)]
        # Boxes that only touch each other are no table: nothing in them stands side by side.
        has_rows = len(inside) > 2 and any(len(row) > 1 for row in into_rows(inside))
        if (
            min(len(grid.xs), len(grid.ys)) < 3
            or not has_rows
            or not grid.has_whole_rows
            or any(i in finished for i in inside)
        ):
            continue
        regions: list[Region] = []
        for part in ruled_parts(grid, inside):
            regions += [part] if isinstance(part, Table) else divide(part, rules, leaders, {})
        stand_in = Item(grid.area, size, "")
        finished[stand_in] = regions
        items = [stand_in, *(item for item in items if not grid.area.holds(item.area))]
    return list(divide(items, rules, leaders, finished))
