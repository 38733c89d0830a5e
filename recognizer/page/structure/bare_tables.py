"""Tables without rules between their columns.

One classifier says which channels part columns, and another which lines begin rows.
"""

from bisect import bisect
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import groupby, pairwise
from statistics import fmean, median

from recognizer.imaging.areas import Area, around, joined_spans
from recognizer.lines.order import count_letters
from recognizer.page.numbering import LIST_NUMBER
from recognizer.page.structure import thresholds as limit
from recognizer.page.structure.columns import find_channels
from recognizer.page.structure.parts import (
    BOXES,
    LETTER,
    SENTENCE_END,
    Item,
    Row,
    area_of,
    into_rows,
    is_handwritten,
    split_at,
)
from recognizer.page.structure.style import Setting, boldness


@dataclass(frozen=True)
class BareTable:
    rows: Sequence[Sequence[Item]]
    edges: Sequence[float]  # between its columns, from the left
    taken: Sequence[Item]  # the items that it was made from, before any were split


def column_of(item: Item, edges: Sequence[float]) -> int:
    """Counted from the left. A head that spans columns is in the one where it begins."""
    return bisect(edges, max(item.area.x, item.area.right - item.size))


def scatter(values: Sequence[float]) -> float:
    """The mean distance from the median."""
    middle = median(values)
    return fmean(abs(value - middle) for value in values)


def bank_clues(bank: Sequence[Item], setting: Setting) -> list[float]:
    """What the items along one side of a channel are like."""
    size, areas = setting.size, [item.area for item in bank]
    scatters = [
        3 * scatter(xs) / size for xs in zip(*((a.left, a.x, a.right) for a in areas), strict=True)
    ]
    texts = [item.chars for item in bank]
    return [
        *(*scatters, min(scatters), len(bank) / 2, fmean(area.width for area in areas) / size),
        *(max(area.width for area in areas) / size, fmean(text.count(" ") for text in texts)),
        fmean(not LETTER.search(text) for text in texts),
        fmean(bool(LIST_NUMBER.match(text)) for text in texts),
        fmean(bool(item.bullet) for item in bank),
        fmean(":" in text for text in texts),
        fmean(bool(BOXES.search(text)) for text in texts),
        fmean(bool(item.blanks) for item in bank),
        fmean(bool(SENTENCE_END.search(text)) for text in texts),
        fmean(count_letters(text)[1] > 0 for text in texts),
        3 * (boldness(bank[:1], setting) - boldness(bank[1:] or bank, setting)),
    ]


def table_span(channel: Area, rows: Sequence[Row], setting: Setting) -> tuple[float, float] | None:
    """If the channel parts a table's columns, the top and bottom of the text that faces across it.

    `rows` are those that it runs past.
    """
    size, x = setting.size, channel.x
    right = [[item for item in row if item.area.left > x][-1:] for row in rows]
    left = [[item for item in row if item.area.right < x][:1] for row in rows]
    facing = [
        (n, a, b)
        for n, own in enumerate(right)
        for a in own
        for other in left[max(n - 1, 0) : n + 2]
        for b in other
        if abs(a.area.y - b.area.y) < 0.8 * size
    ]
    if not facing or len(rows) < 2:
        return None
    top, bottom = min(i.area.top for i in facing[0][1:]), max(i.area.bottom for i in facing[-1][1:])
    core = [n for n, row in enumerate(rows) if top < row[0].area.y < bottom] or [facing[0][0]]
    banks = [
        [item for n in core for item in side[n]] or [first]
        for side, first in ((right, facing[0][1]), (left, facing[0][2]))
    ]
    gaps = [(a.area.left - b.area.right) / size for _, a, b in facing]
    whole = area_of(item for n in core for item in rows[n])
    crossed = [any(item.area.left <= x <= item.area.right for item in row) for row in rows]
    rules = [
        rule for rule in setting.across if rule.meets(whole, size) and rule.left < x < rule.right
    ]
    clues = [
        *(*bank_clues(banks[0], setting), *bank_clues(banks[1], setting)),
        *(
            len(facing) / 2,
            len(core) / 2,
            len(facing) / len(core),
            sum(crossed[n] for n in core),
            sum(crossed),
        ),
        *(channel.width / size, min(gaps), median(gaps), scatter(gaps)),
        3 * fmean(abs(a.area.y - b.area.y) for _, a, b in facing) / size,
        fmean(len(rows[n]) for n in core),
        scatter([len(rows[n]) for n in core]),
        *(whole.height / size / len(core), whole.width / size, setting.in_cell),
        3 * scatter([rows[n][0].area.right for n in core]) / size,
        3 * scatter([rows[n][-1].area.left for n in core]) / size,
        *(
            min(len(rules), 4),
            any(wall.height > 2 * size and wall.meets(channel, 0) for wall in setting.walls),
        ),
    ]
    answer = setting.judge("gap", clues, [a for _, a, _ in facing], [b for *_, b in facing])
    return (top, bottom) if answer == "column" else None


def is_a_cut_sentence(line: Row) -> bool:
    """Is it a long line that was found whole, and that we cut at ordinary spaces?"""
    widest = max((a.area.left - b.area.right for a, b in pairwise(line)), default=0)
    words = sum(len(item.chars.split()) for item in line)
    is_cut = all(item.glyphs and item.number == line[0].number for item in line)
    return is_cut and words >= limit.SENTENCE and widest < limit.WORD_SPACE * line[0].size


class RowFinder:
    """Goes down the lines of a table whose columns are known, and groups them into rows."""

    def __init__(self, lines: Sequence[Row], edges: Sequence[float], setting: Setting) -> None:
        self.lines, self.edges, self.setting = lines, edges, setting
        self.ys = [area_of(line).y / setting.size for line in lines]
        # Lines that were found in pieces show the columns; those that we cut may be prose.
        whole = [[item for item in line if item.glyphs is None] for line in lines]
        divided = [line for line in whole if len(self.cells(line)) > 1] or lines
        self.columns = {
            n: area_of(own) for n, own in self.cells([i for line in divided for i in line]).items()
        }
        whole_area = area_of(item for line in divided for item in line)
        stacks = self.cells(
            [i for line in lines for i in line if whole_area.holds(i.area)]
        ).values()
        steps = [(b.area.y - a.area.y) / setting.size for own in stacks for a, b in pairwise(own)]
        self.steps = sorted(step for step in steps if step > limit.LEVEL) or [limit.USUAL_STEP]

    def cells(self, items: Sequence[Item]) -> dict[int, list[Item]]:
        cells: dict[int, list[Item]] = {}
        for item in items:
            cells.setdefault(column_of(item, self.edges), []).append(item)
        return cells

    def line_clues(self, index: int) -> list[float]:
        """Which columns the line fills, and how well it keeps to them."""
        if not 0 <= index < len(self.lines):
            return [0] * 10
        line, size = self.lines[index], self.setting.size
        cells, count = self.cells(line), len(self.edges) + 1
        pairs = [(area_of(own), self.columns.get(n, Area(0, 0, 0, 0))) for n, own in cells.items()]
        return [
            *(len(cells) / count, min(len(cells), 3), 0 in cells, count - 1 in cells),
            max(max(column.left - own.left, own.right - column.right) for own, column in pairs)
            / size,
            max(min(abs(a.left - b.left), abs(a.x - b.x), abs(a.right - b.right)) for a, b in pairs)
            / size,
            sum(item.glyphs is not None for item in line),
            3 * min((a.area.left - b.area.right for a, b in pairwise(line)), default=0) / size,
            3 * boldness(line, self.setting),
            any(item.bullet or item.label for item in line),
        ]

    def clues(self, row: Sequence[Item], index: int) -> list[float]:
        """What tells whether the line `index` goes on with `row` (empty outside a table)."""
        size, ys, line = self.setting.size, self.ys, self.lines[index]
        above, own = self.cells(row), self.cells(line)
        pairs = [(n, above[n][-1], own[n][0]) for n in own if n in above]
        steps = [(b.area.y - a.area.y) / size for _, a, b in pairs] or [0]
        # Would the first word of each cell have fitted in the line above it?
        rooms = [
            (
                self.columns.get(n, a.area).width
                - a.area.width
                - b.area.width * len(b.chars.split()[0]) / len(b.chars)
            )
            / size
            for n, a, b in pairs
        ] or [0]
        # In a whole row, the cells have a common top or a common middle.
        cells = [area_of(cell) for cell in above.values()] or [area_of(line)]
        tops, middles = ([getattr(area, name) / size for area in cells] for name in ("top", "y"))
        rules = [rule.y / size for rule in self.setting.across if rule.gap_to(area_of(line)) < 0]
        before, after = (
            ys[index - 1] if index else ys[0] - 2,
            ys[index + 1] if ys[index + 1 :] else ys[index] + 2,
        )
        return [
            *(*self.line_clues(index - 1), *self.line_clues(index), *self.line_clues(index + 1)),
            *(
                len(self.edges),
                bool(row),
                len(above) / (len(self.edges) + 1),
                len(pairs) / len(own),
            ),
            *(
                ys[index] - before,
                after - ys[index],
                min(steps),
                max(steps),
                index > 0,
                bool(ys[index + 1 :]),
            ),
            *(
                3 * (min(steps) - usual)
                for usual in (self.steps[0], self.steps[len(self.steps) // 4], median(self.steps))
            ),
            *(
                min(rooms),
                max(rooms),
                3 * (max(tops) - min(tops)),
                3 * (max(middles) - min(middles)),
            ),
            max(area.height for area in cells) / size,
            3 * (min(steps) - self.setting.step) if pairs and self.setting.step else 0,
            *(2 * (step - median(self.steps)) for step in (ys[index] - before, after - ys[index])),
            sum(a.chars[0].isdigit() and b.chars[0].isdigit() for _, a, b in pairs),
            sum(not LETTER.search(a.chars) and not LETTER.search(b.chars) for _, a, b in pairs),
            sum(bool(SENTENCE_END.search(a.chars)) for _, a, _ in pairs),
            any(before < y < ys[index] for y in rules),
            any(ys[index] < y < after for y in rules),
            sum(ys[0] < y < ys[-1] for y in rules) / len(ys),
        ]

    def answers(self) -> Iterator[str]:
        """For each line: "outside", "new" if it begins a row, or "same"."""
        row: list[Item] = []
        for index, line in enumerate(self.lines):
            answer = self.setting.judge("row", self.clues(row, index), row, line)
            answer = "outside" if is_a_cut_sentence(line) else answer
            numbers = self.cells([item for item in line if not LETTER.search(item.chars)])
            has_numbers = len(numbers.keys() & self.cells(row).keys()) > 1  # which do not wrap
            answer = "new" if answer == "same" and (has_numbers or not row) else answer
            row = [] if answer == "outside" else [*row, *line] if answer == "same" else list(line)
            yield answer


def distinct(channels: Sequence[Area], rows: Sequence[Row]) -> list[Area]:
    """One channel for each gap, from the left. Two are one if hardly any text lies between them."""
    kept: list[Area] = []
    for channel in sorted(channels, key=lambda channel: -channel.height):
        if all(
            any(
                min(other.x, channel.x) < item.area.left
                and item.area.right < max(other.x, channel.x)
                for row in rows
                for item in row
                if max(other.top, channel.top) < item.area.y < min(other.bottom, channel.bottom)
            )
            for other in kept
        ):
            kept.append(channel)
    return sorted(kept)


def find_bare_tables(items: Sequence[Item], setting: Setting) -> Iterator[BareTable]:
    """The tables among the items of one column."""
    runs: list[list[Row]] = [[]]  # of lines, which pictures and wide spaces part
    for row in into_rows(items, limit.LEVEL_IN_TABLES):
        is_text = all(item.chars for item in row) and not is_handwritten(row)
        if runs[-1] and (
            not is_text or row[0].area.y - runs[-1][-1][0].area.y > limit.WIDEST_STEP * setting.size
        ):
            runs.append([])
        runs[-1] += [row] * is_text
    for rows in filter(lambda rows: rows[1:], runs):
        channels = find_channels([item for row in rows for item in row], setting, in_tables=True)
        judged = ((c, table_span(c, rows_beside([c], rows), setting)) for c in channels)
        spans = {channel: span for channel, span in judged if span}
        for top, bottom in joined_spans(spans.values(), 0):
            own = [channel for channel, span in spans.items() if top <= span[0] <= bottom]
            for table in tables_along(own, rows_beside(own, rows), setting):
                yield table
                rows = [row for row in rows if row[0] not in table.taken]


def rows_beside(channels: Sequence[Area], rows: Sequence[Row]) -> list[Row]:
    whole = around(channels)
    return [row for row in rows if whole.top <= area_of(row).y <= whole.bottom]


def tables_along(
    channels: Sequence[Area], rows: Sequence[Row], setting: Setting
) -> Iterator[BareTable]:
    """The tables in some rows. Their channels may run on past headings and short lines."""
    channels, lines = distinct(channels, rows), list(rows)
    if len(rows) < 2:
        return
    for channel in channels:
        lines = [
            [
                part
                for item in line
                for part in (
                    split_at(item, channel.left, channel.right)
                    if item.area.left < channel.x < item.area.right
                    else [item]
                )
            ]
            for line in lines
        ]
    edges = [channel.x for channel in channels]
    judged = zip(RowFinder(lines, edges, setting).answers(), lines, rows, strict=True)
    for is_outside, group in groupby(judged, lambda each: each[0] == "outside"):
        table: list[list[Item]] = []
        taken: list[Item] = []
        for answer, line, row in () if is_outside else group:
            table += [[]] * (answer == "new")
            table[-1] = [*table[-1], *line]
            taken += row
        filled = [{column_of(item, edges) for item in row} for row in table]
        if sum(len(columns) > 1 for columns in filled) > 1:
            used = sorted(set().union(*filled))
            yield BareTable(table, [edges[n] for n in used[:-1]], taken)
