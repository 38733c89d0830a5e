"""From the rows of a column to paragraphs, headings, list items, captions, footnotes and code."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import groupby
from statistics import fmean
from typing import cast

from recognizer.imaging.areas import Area, around
from recognizer.page.document import PassageKind
from recognizer.page.numbering import DASH, LIST_NUMBER
from recognizer.page.structure import thresholds as limit
from recognizer.page.structure.classifiers import ANSWERS
from recognizer.page.structure.parts import (
    BOXES,
    Item,
    Paragraph,
    Part,
    Row,
    area_of,
    is_handwritten,
    runs_backwards,
    size_of,
    text_of,
)
from recognizer.page.structure.style import Column, Look, Setting, measure_column

Block = list[Look]
FAR = 10  # type sizes; stands for the distance to a neighbour that is not there
ASIDES = ("caption", "footnote")  # they interrupt no paragraph


def rule_between(top: float, bottom: float, column: Column, setting: Setting) -> float:
    """The length of a rule that lies between two heights, as a share of the column; or else 0."""
    area, top = column.area, top + setting.size / 4  # nearer, it is an underline
    rules = (rule for rule in setting.across if top < rule.y < bottom and rule.gap_to(area) < 0)
    longest = max((rule.width for rule in rules), default=0)
    return min(longest / max(area.width, 1), 1) if longest > 3 * setting.size else 0


def insets(area: Area, column: Column, size: float) -> list[float]:
    """Its distances from the right and the left margin, and from the column's middle."""
    right, left = column.area.right - area.right, area.left - column.area.left
    return [right / size, left / size, abs(right - left) / size]


def start_clues(
    block: Block, line: Look, after: Look | None, column: Column, setting: Setting
) -> list[float]:
    """What tells whether `line` goes on with `block` or begins another."""
    first, last, size = block[0], block[-1], setting.size
    above, own = last.area, line.area
    step, indent = (own.y - above.y) / size, (above.right - own.right) / size
    is_flush = line.latin < 0.9 and not column.centres(own, size)  # so its right edge tells
    return [
        # The three signs that a typesetter would name: an indent, a space, and another face.
        abs(indent) * is_flush * (len(block) > 1 or not first.is_listed),
        max(-indent, 0) * is_flush * line.is_listed,
        3 * max(step - column.step, 0) * (column.sure_steps > 1),
        max(abs(8 * (line.zoom - last.zoom)), abs(3 * (line.boldness - last.boldness)), 1) - 1,
        *(*last.clues, *line.clues, first.is_listed, min(len(block), 3), setting.in_cell),
        # The spacing, beside that of the column and of the lines before and after.
        *(
            step,
            2 * (step - column.step),
            2 * (step - column.least_step),
            min(column.sure_steps, 4),
        ),
        2 * (step - (above.y - block[-2].area.y) / size) if block[1:] else 0,
        2 * (step - (after.area.y - own.y) / size) if after else 0,
        rule_between(above.bottom, own.top, column, setting),
        # Would its first word have fitted in the line above?
        (above.left - column.area.left - line.first_word) / size,
        (above.left - column.widest - line.first_word) / size,
        (column.area.width - above.width - line.first_word) / size,
        *(above.width / size, own.width / size, column.area.width / size, column.justified),
        # Its edges, beside the margins and the lines around it.
        *(*insets(above, column, size), *insets(own, column, size)),
        *(
            (above.right - own.right) / size,
            (above.left - own.left) / size,
            abs(above.x - own.x) / size,
        ),
        (first.start - own.right) / size,
        (block[-2].area.left - above.left) / size if block[1:] else 0,
        (own.right - after.area.right) / size if after else 0,
        *(8 * (line.zoom - last.zoom), 3 * (line.boldness - last.boldness)),
    ]


def is_full(look: Look, column: Column) -> bool:
    """Did the line end because the next word would not fit?"""
    room, width = look.area.left - column.area.left, column.area.width
    if is_handwritten(look.row):
        return room < limit.HANDWRITTEN_RAG * width / (2 if look.is_finished else 1)
    room = width - look.area.width if runs_backwards(look.row) else room
    return room < (1 if look.is_finished else 4) * look.size < look.area.width / 2


def is_indented(block: Block, line: Look, after: Look | None) -> bool:
    """Is the line set in from an edge that those above and below keep, or from the other side?"""
    edge, size = block[-1].area.right, line.size
    if line.latin > 0.5:
        is_at_the_left = line.area.left < block[-1].area.left + limit.FLUSH * size
        return (
            block[-1].latin < 0.5
            and is_at_the_left
            and edge - line.area.right > limit.DEEPEST_INDENT * size
        )
    if len(block) < 2 or not after:
        return False
    is_kept = abs(after.area.right - edge) < limit.FLUSH * size
    return is_kept and 1.5 * limit.INDENT < (edge - line.area.right) / size < limit.DEEPEST_INDENT


def split_blocks(looks: Sequence[Look], column: Column, setting: Setting) -> list[Block]:
    blocks = [[looks[0]]]
    for line, after in zip(looks[1:], [*looks[2:], None], strict=False):
        last = blocks[-1][-1]
        if is_handwritten([*last.row, *line.row]):  # a hand keeps to no edge, size or weight
            spacing = (line.area.y - last.area.y) / setting.size - column.step
            goes_on = is_full(last, column) and spacing < limit.HANDWRITTEN_SPACING
            goes_on &= not line.tabs and not (
                line.is_listed and (last.is_finished or line.has_label)
            )
        elif (
            line.bullet or last.is_an_entry or is_indented(blocks[-1], line, after)
        ):  # that was seen, so nothing need be guessed
            goes_on = False
        else:
            clues = start_clues(blocks[-1], line, after, column, setting)
            goes_on = setting.judge("start", clues, last.row, line.row) == "same"
        if goes_on:
            blocks[-1].append(line)
        else:
            blocks.append([line])
    return blocks


def area_taken(part: Block | Item) -> Area:
    return part.area if isinstance(part, Item) else around(look.area for look in part)


def kind_clues(
    parts: Sequence[Block | Item], index: int, before: str, column: Column, setting: Setting
) -> list[float]:
    """What tells the kind of the block `parts[index]`. `before` is the kind of the one above."""
    block, size = cast(Block, parts[index]), setting.size
    first, area = block[0], area_taken(block)

    def neighbour(at: int) -> list[float]:
        other = parts[at] if 0 <= at < len(parts) else None
        gap = (
            max(area_taken(other).top - area.bottom, area.top - area_taken(other).bottom) / size
            if other
            else FAR
        )
        if not isinstance(other, list):
            is_figure = bool(other and other.picture and other.picture.kind == "figure")
            return [gap, is_figure, bool(other and other.parts), *[0] * (len(first.clues) + 2)]
        return [
            gap,
            0,
            0,
            *other[0].clues,
            min(len(other), 3),
            (other[0].area.right - first.area.right) / size,
        ]

    rest = [part for part in parts[index:] if isinstance(part, list)]
    above = area_taken(parts[index - 1]).bottom if index else area.top - 3 * size
    stands_out = max(5 * first.zoom, 0) + max(3 * first.boldness, 0)
    is_set_in = column.area.right - first.area.right > limit.INDENT * size
    return [
        *(stands_out * is_set_in, stands_out * (not is_set_in) * (len(block) == 1)),
        *(*first.clues, *block[-1].clues[-5:], min(len(block), 5), area.width / size),
        5 * fmean(look.zoom for look in block),
        3 * fmean(look.boldness for look in block),
        *(*insets(first.area, column, size), (first.area.right - block[-1].area.right) / size),
        *(*neighbour(index - 1), *neighbour(index + 1), column.step, setting.in_cell),
        *(before == kind for kind in ANSWERS["kind"]),
        # Footnotes are the last thing in a column, in small type, often under a short rule.
        rule_between(above, area.top, column, setting),
        5 * (size_of(item for part in rest for look in part for item in look.row) / size - 1),
        *(sum(map(len, rest)) / 3, len(parts) - index - len(rest)),
        3 * (area.top - setting.area.top) / setting.area.height,
    ]


def kind_of(
    parts: Sequence[Block | Item], index: int, before: str, column: Column, setting: Setting
) -> str:
    block = cast(Block, parts[index])
    first, items = block[0], [item for look in block for item in look.row]
    # A row of answers to choose from stays a line with tabs, and a check box stays a sign.
    if BOXES.match(first.text) or (
        first.tabs and any(LIST_NUMBER.match(i.chars) for i in first.row[1:])
    ):
        return "paragraph"
    if is_handwritten(items) or block[-1].is_an_entry:
        return "list_item" if first.is_listed else "paragraph"
    kind = setting.judge("kind", kind_clues(parts, index, before, column, setting), (), items)
    if kind == "footnote" and before != kind and first.zoom > limit.SMALL_PRINT - 1:
        above = area_taken(parts[index - 1]).bottom if index else first.area.top
        is_a_note = 0 < rule_between(above, first.area.top, column, setting) < limit.SHORT_RULE
        kind = kind if is_a_note else "paragraph"  # type as large as the body's needs that rule
    if (
        first.is_numbered
        and len(block) == 1
        and first.boldness > limit.BOLD - 1
        and not setting.in_cell
    ):
        # Such a line looks the same as a heading and as an item, but for where it begins.
        others = (part for part in parts[max(index - 1, 0) : index + 2] if part is not block)
        is_alone = not any(isinstance(part, list) and part[0].is_numbered for part in others)
        inset = insets(first.area, column, setting.size)[0]
        if (
            is_alone
            and inset < limit.INDENT
            and not first.text.endswith(".")
            and len(first.text) < limit.LONGEST_TITLE
        ):
            return "heading"
        if (
            limit.INDENT < inset < limit.DEEPEST_INDENT
            and first.zoom < 0.12
            and first.text[0] != "-"
        ):
            return "list_item"
    # A bullet or a number that was seen outranks the guess.
    is_marked = first.bullet or (first.is_numbered and kind != "footnote")
    return "list_item" if is_marked and kind != "heading" else kind


def column_parts(rows: Sequence[Row], setting: Setting) -> Iterator[Part]:
    """The parts of one column. A picture, a table or a frame is a row of its own."""
    runs = [list(run) for _, run in groupby(rows, lambda row: bool(row[0].chars))]
    looks = [[Look(row, setting) for row in run if row[0].chars] for run in runs]
    parts: list[Block | Item] = []
    if any(looks):
        whole = area_of(item for row in rows for item in row)
        column = measure_column([look for run in looks for look in run], whole, setting)
    for run, own in zip(runs, looks, strict=True):
        parts += split_blocks(own, column, setting) if own else [row[0] for row in run]
    kind, code_margin = "", 0.0
    for index, part in enumerate(parts):
        if isinstance(part, Item):
            yield from part.parts or [part] * bool(part.picture)
            kind = ""
            continue
        before, kind = kind, kind_of(parts, index, kind, column, setting)
        room = (
            (part[0].area.top - area_taken(parts[index - 1]).bottom) / setting.size if index else 0
        )
        room = room if room > limit.ROOM and kind != "footnote" else 0
        if kind != "code":
            yield replace(as_paragraph(part, cast(PassageKind, kind), column), space_above=room)
            continue
        code_margin = min(code_margin, part[0].area.left) if before == "code" else part[0].area.left
        is_from_left = insets(part[0].area, column, setting.size)[0] > limit.INDENT
        indent = max(part[0].area.left - min(code_margin, column.area.left), 0) / setting.size
        own_rows = [look.row for look in part]
        yield Paragraph("paragraph", own_rows, column.area, code=True, indent=indent * is_from_left)


def as_paragraph(block: Block, kind: PassageKind, column: Column) -> Paragraph:
    first, last, size = block[0].area, block[-1].area, block[0].size
    # What goes on from a list's item keeps to that item's margin, and not to the column's.
    edge = block[1].area.right if block[1:] else column.area.right
    may_hang = len(block) == 1 and not is_full(block[0], column)
    return Paragraph(
        kind,
        [look.row for look in block],
        column.area._replace(left=column.widest if column.sure_steps < 2 else column.area.left),
        centred=kind != "list_item" and column.centres(last, size) and abs(first.x - last.x) < size,
        starts_flush=edge - first.right
        < size * (limit.DEEPEST_INDENT if may_hang else limit.INDENT)
        and not block[0].tabs
        and not block[0].is_listed,
        ends_full=is_full(block[-1], column) and not block[-1].tabs,
    )


def with_list_levels(parts: Sequence[Part]) -> Iterator[Part]:
    """Give list items their levels, by their indents. At one indent, letters go under digits."""
    opened: list[tuple[float, str]] = []  # the indent and the kind of sign of each level
    for part in parts:
        if isinstance(part, Paragraph):
            row, size = part.rows[0], size_of(part.rows[0])
            sign = around([area_of(row), *(item.bullet for item in row if item.bullet)])
            indent = (
                min(
                    part.column.right - sign.right,
                    sign.left - part.column.left if runs_backwards(row) else FAR * size,
                )
                / size
            )
            if part.kind == "list_item":
                count = LIST_NUMBER.match(text_of(row))
                style = "bullet" if not count else "digit" if count["count"].isdigit() else "letter"
                is_unmarked = sign == area_of(row) and not count and not DASH.match(text_of(row))
                indent -= limit.BULLET_GAP * is_unmarked  # its bullet was missed
                opened = [level for level in opened if level[0] < indent + limit.LEVEL_STEP]
                beside = [
                    n for n, level in enumerate(opened) if level[0] > indent - limit.LEVEL_STEP
                ]
                if same := [n for n in beside if opened[n][1] == style or style == "digit"]:
                    del opened[same[0] :]
                opened.append((indent, style))
                part = replace(part, level=len(opened))
            elif part.kind == "heading" or indent < limit.INDENT:
                opened = []
        yield part


def join_across_columns(parts: Sequence[Part]) -> list[Part]:
    """Join a paragraph that goes on in another column, or round a figure."""
    prose = [p for p in parts if isinstance(p, Paragraph) and p.kind == "paragraph" and p.rows[1:]]
    has_indents = sum(not p.starts_flush for p in prose) > min(len(prose) / 2, 1 + len(prose) / 5)

    def is_aside(part: Part) -> bool:
        is_figure = isinstance(part, Item) and part.picture and part.picture.kind == "figure"
        return bool(is_figure) or (isinstance(part, Paragraph) and part.kind in ASIDES)

    joined: list[Part] = []
    for part in parts:
        if isinstance(part, Paragraph):
            # A full line that ends a sentence ends its paragraph, unless indents show new ones.
            stops = ":" if has_indents and part.kind == "paragraph" else ".!؟?:"
            if text_of(part.rows[-1]).rstrip('»)"').endswith(tuple(stops)):
                part = replace(part, ends_full=False)
        at = next((n for n in reversed(range(len(joined))) if not is_aside(joined[n])), 0)
        last = joined[at] if joined else None
        if isinstance(last, Paragraph) and isinstance(part, Paragraph) and _goes_on(last, part):
            rows = [*last.rows, *part.rows]
            joined[at] = replace(last, rows=rows, column=part.column, ends_full=part.ends_full)
        else:
            joined.append(part)
    return joined


def _goes_on(last: Paragraph, part: Paragraph) -> bool:
    """Is `part` the rest of `last`: in the next column, or where the column's width changes?"""
    if last.kind not in ("paragraph", "list_item") or part.kind != "paragraph":
        return False
    if not last.ends_full or not part.starts_flush or last.column == part.column:
        return False
    if part.column.right < last.column.x:
        return len(last.rows) + len(part.rows) > 2
    return 0 < area_of(part.rows[0]).y - area_of(last.rows[-1]).y < 2 * size_of(last.rows[-1])
