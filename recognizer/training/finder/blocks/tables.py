"""Tables, forms, exams and grids of letters."""

from dataclasses import replace
from itertools import pairwise
from random import Random

from recognizer.training.finder.blocks.figures import drawing, geometry, logos, photographs
from recognizer.training.finder.blocks.markers import BOXES, draw_marker
from recognizer.training.finder.blocks.prose import choices, formulas, items, prose
from recognizer.training.finder.labelled_page import Edges, LabelledPage, rule_style, steps
from recognizer.training.finder.typecases import Typesetting, pick_words, side_by_side, width_of

# In type sizes, for each kind of text.
COLUMN_WIDTHS = {
    "word": (2, 10),
    "latin": (3, 9),
    "number": (2.5, 6),
    "digit": (0.6, 3),
    "letter": (0.6, 3),
}


def fill_cell(
    sheet: LabelledPage, area: Edges, kind: str, place: float, style: Typesetting
) -> None:
    """`place` runs from 0, at the right of the cell, to 1 at its left."""
    if not sheet.shows((area[0], area[1] - style.size, area[2], area[3] + style.size)):
        return
    (left, top, right, bottom), size, rng = area, style.size, sheet.rng
    middle = (top + bottom) / 2 + size * rng.uniform(-0.1, 0.1)
    if kind == "upright" or (bottom - top > 2.4 * size and rng.random() < 0.05):
        room = (bottom - top - 0.4 * size) * rng.uniform(0.5, 1)
        if words := pick_words(style, rng.choice(["word", "word", "word", "number"]), room, rng):
            ink = side_by_side(words, size, 0.25 * size)
            sheet.press(ink, round((left + right) / 2 - size), middle, style, rng.choice([1, 1, 3]))
        return
    two_lines = kind == "word" and bottom - top > 2.3 * size and rng.random() < 0.5
    for y in (middle - 0.58 * size, middle + 0.58 * size) if two_lines else (middle,):
        words = pick_words(style, kind, (right - left) * rng.choice([1, rng.uniform(0.5, 1)]), rng)
        spare = right - left - width_of(words, size, 0.25 * size)
        sheet.write(words, right - place * spare, y, 0.25 * size, style)


def by_hand(sheet: LabelledPage, style: Typesetting, chance: float) -> Typesetting:
    """With this chance, the style of someone who fills in a printed page."""
    if sheet.rng.random() >= chance:
        return style
    return replace(style, typecase=sheet.rng.choice(sheet.stock.hands))


def table_columns(
    area: Edges, size: float, padding: float, rng: Random
) -> tuple[list[float], list[str]]:
    """The edges of the columns from the right, and the kind of text in each."""
    left, xs, kinds = area[0], [area[2]], []
    while xs[-1] - 2 * size > left:
        kinds.append(rng.choice([*COLUMN_WIDTHS, "word", "word", "word", "number", "digit"]))
        least, most = COLUMN_WIDTHS[kinds[-1]]
        xs.append(max(xs[-1] - size * rng.uniform(least, most) - 2 * padding, left))
    return xs, kinds


def table(sheet: LabelledPage, area: Edges, style: Typesetting) -> None:
    """A table with all its rules, with those across only, or with none."""
    (_, top, right, bottom), size, rng = area, style.size, sheet.rng
    across, down = rng.choice([(True, True)] * 5 + [(True, False), (False, False), (False, False)])
    padding = size * (rng.uniform(0.08, 0.5) if down else rng.uniform(0.45, 1.5))
    xs, kinds = table_columns(area, size, padding, rng)
    height = size * rng.choice([rng.uniform(1, 1.5), rng.uniform(1.4, 2.2), rng.uniform(2, 3.4)])
    upright = down and bottom - top > 8 * size and rng.random() < 0.25
    ys = [top, *steps(top + (size * rng.uniform(3, 6) if upright else height), bottom, height)]
    places = [rng.choice([0, 0.5, 0.5, 1]) for _ in kinds]
    pen, striped, filled = rule_style(style, rng), rng.random() < 0.15, by_hand(sheet, style, 0.07)
    for row, (upper, lower) in enumerate(pairwise(ys) if kinds else ()):
        own = filled if row else style
        if rng.random() < (0.4 if row == 0 else 0.4 * striped):
            own = sheet.panel((xs[-1], upper, right, lower), own)
            for y in (upper, lower):
                sheet.mark_rule((xs[-1], y, right, y))
        edges = xs if rng.random() < 0.88 else [right, *xs[rng.randint(1, len(kinds)) :]]
        for (start, end), kind, place in zip(pairwise(edges), kinds, places, strict=False):
            if rng.random() < 0.88:
                cell = (end + padding, upper, start - padding, lower)
                fill_cell(
                    sheet, cell, kind if row else "upright" if upright else "word", place, own
                )
        for x in edges if down else ():
            sheet.rule((x, upper), (x, lower), pen)
    for y in ys if across and kinds and len(ys) > 1 else ():
        sheet.rule((xs[-1], y), (right, y), pen)


def turned_table(sheet: LabelledPage, area: Edges, style: Typesetting) -> None:
    """A wide table that stands on its side, on an upright page."""
    (left, top, right, bottom), size, rng = area, style.size, sheet.rng
    xs, pen = steps(left, right, size * rng.uniform(1.3, 2.6)), rule_style(style, rng)
    for upper, lower in pairwise(steps(top, bottom, size * rng.uniform(3.5, 7))):
        for start, end in pairwise(xs):
            fill_cell(sheet, (start, upper, end, lower), "upright", 0.5, style)
            sheet.frame((start, upper, end, lower), pen)


def wrapped_cell(
    sheet: LabelledPage, area: Edges, kind: str, place: float, pitch: float, style: Typesetting
) -> None:
    """Some of the lines that fit in the cell, from its top or around its middle."""
    (left, top, right, bottom), rng = area, sheet.rng
    most = max(round((bottom - top) / pitch), 1)
    count = rng.choice([most, rng.randint(1, most)]) if kind in ("word", "latin") else 1
    top += (bottom - top - count * pitch) * (0.5 if place == 0.5 else 0) + pitch / 2
    for y in steps(top, top + (count - 0.5) * pitch, pitch):
        fill_cell(sheet, (left, y, right, y), kind, place, style)


def styled_table(sheet: LabelledPage, area: Edges, style: Typesetting) -> None:
    """A word processor's table styles: plain or shaded heads, banded rows, and pale or no lines.

    Where the body has lines, they count in the head too, even if its shade hides them.
    """
    (_, top, right, bottom), size, rng = area, style.size, sheet.rng
    paper, pitch = round(style.ground), size * rng.uniform(1.0, 1.6)
    head = rng.choice([paper, paper, rng.uniform(20, 150), rng.uniform(90, 230)])
    bands = rng.choice(
        [[paper] * 2] * 2 + [[paper - rng.uniform(10, 50) * n for n in (1, rng.random() < 0.3)]]
    )
    line = rng.choice([0, 0, 0, None, None, head * (head < paper), paper - rng.uniform(25, 110)])
    line = 255 if bands[0] < paper and rng.random() < 0.3 else line
    padding = size * (rng.uniform(0.1, 0.35) if line is None else rng.uniform(0.15, 0.5))
    (xs, kinds), ys = table_columns(area, size, padding, rng), [top]
    while (y := ys[-1] + pitch * rng.choice([1, 1, 1, 2, 3]) + 0.1 * size) < bottom:
        ys.append(y)
    head_column, place, head_lines = rng.random() < 0.25, rng.choice([0, 0.5]), rng.random() < 0.5
    fullness = [rng.choice([1, 1, 1, 0.8, 0]) for _ in kinds]
    last_filled = rng.choice([len(ys), len(ys), rng.randint(0, 3)])
    for row, (upper, lower) in enumerate(pairwise(ys)):
        for column, (start, end) in enumerate(pairwise(xs)):
            is_head = row == 0 or (head_column and column == 0)
            ground, cell = (
                max(round(head if is_head else bands[row % 2]), 0),
                (end, upper, start, lower),
            )
            is_hidden = line is None or (row == 0 and head < paper and not head_lines)
            outline = None if line is None or is_hidden else max(round(line), 0)
            sheet.draw.rectangle([round(edge) for edge in cell], ground, outline)
            own = replace(style, ground=ground, tone=255 if is_head and head < 165 else style.tone)
            if is_head or (row <= last_filled and rng.random() < fullness[column]):
                inside = (end + padding, upper, start - padding, lower)
                wrapped_cell(sheet, inside, "word" if is_head else kinds[column], place, pitch, own)
    if kinds and len(ys) > 1:
        is_banded = line is not None or bands[0] < paper
        for y in ys if is_banded else ys[: 2 * (head < paper)]:
            sheet.mark_rule((xs[-1], y, right, y + 1))
        for x in xs if line is not None else ():
            sheet.mark_rule((x, top, x + 1, ys[-1]))


def exam(sheet: LabelledPage, area: Edges, style: Typesetting) -> None:
    """Questions in a frame, between numbers and marks, with figures and room for the answers."""
    (left, top, right, bottom), size, rng = area, style.size, sheet.rng
    pen, narrow = rule_style(style, rng), size * rng.uniform(1.0, 3)
    if right - left < 2 * narrow + 5 * size:
        return
    is_ruled, inset = rng.random() < 0.8, narrow + size * rng.uniform(0.1, 0.5)
    sheet.frame(area, pen)
    for x in (left + narrow, right - narrow):
        sheet.rule((x, top), (x, bottom), pen)
    while top < bottom - 2 * size:
        first, place = top + size * rng.uniform(-0.15, 0.3), rng.choice([0, 0, 0.5])
        y = min(first + size * rng.choice([1.4, 1.4, 3, rng.uniform(3, 7)]), bottom)
        lower = min(y + size * rng.choice([0, 0, rng.uniform(1, 6), rng.uniform(4, 14)]), bottom)
        block = rng.choice([prose] * 5 + [choices, formulas, items, form])
        if block is prose:
            prose(sheet, (left + inset, first, right - inset, y), style, "right")
        else:
            block(sheet, (left + inset, first, right - inset, y), style)
        width = min((lower - y) * rng.uniform(0.9, 1.8), right - left - 2 * inset)
        if min(width, lower - y) > 3 * size and rng.random() < 0.45:
            x = rng.choice([left + inset, right - inset - width])
            with sheet.figure():
                draw = rng.choice([geometry, geometry, geometry, drawing, photographs, logos])
                draw(sheet, (x, y, x + width, lower - 0.2 * size), replace(style, size=0.8 * size))
        level = first + 0.7 * size + place * (lower - top - 1.4 * size)
        for x, kind in ((left, rng.choice(["digit", "number"])), (right - narrow, "digit")):
            fill_cell(
                sheet, (x + 0.1 * size, level, x + narrow - 0.1 * size, level), kind, 0.5, style
            )
        if is_ruled:
            sheet.rule((left, lower), (right, lower), pen)
        top = lower


def scores(sheet: LabelledPage, area: Edges, style: Typesetting) -> None:
    """A table of lone digits without rules, as in a league table. Many are zeros."""
    (left, top, right, bottom), size, rng = area, style.size, sheet.rng
    xs = steps(left, right, size * rng.uniform(3, 6))
    for row, y in enumerate(steps(top + size, bottom - size, size * rng.uniform(1.2, 2.4))):
        for start, end in pairwise(xs):
            kind = "word" if row == 0 or end == xs[-1] else "digit"
            fill_cell(sheet, (start + 0.6 * size, y, end - 0.6 * size, y), kind, 0.5, style)


def letter_grid(sheet: LabelledPage, area: Edges, style: Typesetting) -> None:
    """A sheet of square cells with a handwritten character in each."""
    (left, top, right, bottom), rng = area, sheet.rng
    side, hand = style.size * rng.uniform(1.3, 3), by_hand(sheet, style, 1)
    xs, ys = steps(left, right, side), steps(top, bottom, side * rng.uniform(0.85, 1.2))
    pen, filled = rule_style(style, rng), rng.choice([1, 1, rng.random()])
    for upper, lower in pairwise(ys):
        for start, end in pairwise(xs):
            if rng.random() < filled:
                cell = (
                    start + 0.1 * side,
                    (upper + lower) / 2,
                    end - 0.1 * side,
                    (upper + lower) / 2,
                )
                fill_cell(sheet, cell, "digit", rng.uniform(0.3, 0.7), hand)
            sheet.frame((start, upper, end, lower), pen)


def digit_boxes(sheet: LabelledPage, right: float, y: float, style: Typesetting) -> float:
    size, rng, pen = style.size, sheet.rng, rule_style(style, sheet.rng)
    width, reach = size * rng.uniform(0.62, 1.6), size * rng.uniform(0.4, 0.8)
    gap, filled = rng.choice([0, 0, 0.2 * size]), rng.random() < 0.8
    for _ in range(rng.randint(3, 10)):
        sheet.frame((right - width, y - reach, right, y + reach), pen)
        if filled:
            fill_cell(sheet, (right - width, y, right, y), "digit", 0.5, style)
        right -= width + gap
    return right


def form(sheet: LabelledPage, area: Edges, style: Typesetting) -> None:
    """Labels, each followed by dots, a line to write on, a box, or a value."""
    (left, top, right, bottom), size, rng = area, style.size, sheet.rng
    pen, contents = rule_style(style, rng), rng.random() < 0.3
    filled = by_hand(sheet, style, 0.3)
    for y in steps(top + 0.8 * size, bottom - 0.8 * size, size * rng.uniform(1.4, 2.6)):
        x = right - size * rng.choice([0, 0, 1, 2])
        while x - left > 3 * size:
            words = pick_words(style, "word", min(x - left, size * rng.uniform(3, 9)), rng)
            x = sheet.write(words, x, y, 0.25 * size, style) - size * rng.uniform(0.08, 0.5)
            end = left + 2 * size if contents else max(x - size * rng.uniform(2, 8), left)
            kind = 0 if contents else rng.random()
            if end > x - 1.5 * size:
                break
            if kind < 0.46 and filled is not style and not contents:
                write_on_blank(sheet, end, x, y, filled)
            elif kind < 0.36:
                sheet.dots(end, x, y, style)
            elif kind < 0.46:
                sheet.rule((end, y + 0.25 * size), (x, y + 0.25 * size), pen)
            elif kind < 0.64:
                sheet.frame((end, y - 0.7 * size, x, y + 0.7 * size), pen)
                inside = (end + 0.2 * size, y, x - 0.2 * size, y)
                fill_cell(sheet, inside, rng.choice(["word", "number", "latin"]), 0.5, filled)
            elif kind < 0.8 and x - left > 8 * size:
                digit_boxes(sheet, x, y, filled)
                break
            elif kind < 0.9:
                end = draw_marker(sheet, rng.choice(BOXES), x, y, style) - size
            x = end - size * rng.uniform(0.1, 0.5)
            if contents:
                fill_cell(sheet, (left, y, x, y), rng.choice(["digit", "number"]), 0, style)


def write_on_blank(
    sheet: LabelledPage, left: float, right: float, y: float, hand: Typesetting
) -> None:
    """A dotted blank that someone has filled in. Under the writing, the dots are no leader."""
    size, rng = hand.size, sheet.rng
    sheet.dots(left, right, y, hand)
    start = right - size * rng.uniform(0.5, 1)
    words = pick_words(hand, rng.choice(["word", "word", "number"]), start - left, rng)
    end = sheet.write(words, start, y - size * rng.uniform(0, 0.3), 0.3 * size, hand)
    if words:
        sheet.mark("filler", (end, y - 0.3 * size, start, y + 0.3 * size), 0)
