"""Printed paragraphs, lists, columns and formulas."""

from dataclasses import replace
from random import Random

import numpy as np

from recognizer.training.finder.blocks.logos import draw_logo
from recognizer.training.finder.blocks.markers import BOXES, BULLETS, draw_marker
from recognizer.training.finder.labelled_page import Edges, LabelledPage, rule_style, steps
from recognizer.training.finder.typecases import CAST_SIZE, Typesetting, pick_words, width_of

FLAT = 1.15  # type sizes; a lower formula can be read as part of a line


def line_spacing(rng: Random) -> float:
    """In type sizes."""
    return rng.choice([rng.uniform(0.82, 1.3), rng.uniform(1.1, 1.7), rng.uniform(1.4, 2.6)])


def prose(
    sheet: LabelledPage, area: Edges, style: Typesetting, setting: str = "", spacing: float = 0
) -> None:
    (left, top, right, bottom), size, rng = area, style.size, sheet.rng
    kind = "latin" if rng.random() < 0.15 else "word"
    setting = setting or rng.choice(["justified", "justified", "right", "centred"])
    underlined, has_maths = rng.choice([0.03] * 20 + [1]), rng.random() < 0.2
    for y in steps(top + 0.7 * size, bottom - 0.6 * size, (spacing or line_spacing(rng)) * size):
        if not sheet.shows((left, y - size, right, y + size)):
            continue
        start, gap = right, size * rng.uniform(0.14, 0.4)
        if setting == "right" and rng.random() < 0.2 + 0.3 * has_maths:
            start = start_with_a_gap(sheet, left, right, y, style)
        last = rng.random() < (0.15 if setting == "justified" else 0.5)
        words = pick_words(style, kind, (start - left) * (rng.random() if last else 1), rng)
        if has_maths and len(words) > 2:
            words = with_maths(sheet, words)
        spare = start - left - width_of(words, size, gap)
        if setting == "justified" and not last and len(words) > 1:
            gap = max(gap + spare / (len(words) - 1), 0.1 * size)
        elif setting == "centred":
            start -= spare / 2
        elif kind == "latin":
            start -= spare
        if len(words) > 2 and gap < 0.6 * size and rng.random() < 0.05:
            write_selected(sheet, words, start, y, gap, style)
        elif words:
            end = sheet.write(words, start, y, gap, style)
            if rng.random() < underlined:
                under = y + size * rng.uniform(0.25, 0.55)
                sheet.rule((end, under), (start, under), replace(style, size=size / 20))


def with_maths(sheet: LabelledPage, words: list[np.ndarray]) -> list[np.ndarray]:
    """The words, with a formula of one line in the place of some. It is part of their line."""
    first = sheet.rng.randrange(1, len(words) - 1)
    widths = np.cumsum([word.shape[1] for word in words[first:]])
    tried = sheet.rng.choices(sheet.stock.formulas, k=20)
    for ink in (ink for ink in tried if len(ink) < FLAT * CAST_SIZE and ink.shape[1] < widths[-1]):
        above = (2 * CAST_SIZE - len(ink)) // 2
        word = np.pad(ink, ((above, 2 * CAST_SIZE - len(ink) - above), (0, 0)))
        return [*words[:first], word, *words[first + 1 + widths.searchsorted(ink.shape[1]) :]]
    return words


def fraction(style: Typesetting, rng: Random) -> np.ndarray:
    """The ink of a stacked fraction in the page's own digits."""
    kinds = ("digit", "digit", "number", "letter")
    parts = [rng.choice(style.typecase.words[rng.choice(kinds)]) for _ in range(2)]
    width, spare = (
        max(part.shape[1] for part in parts) + 6,
        round(CAST_SIZE * rng.uniform(0.55, 0.65)),
    )
    above, below = (
        np.pad(part[spare:-spare], ((0, 0), (room // 2, room - room // 2)))
        for part in parts
        for room in [width - part.shape[1]]
    )
    return np.vstack((above, np.full((rng.choice([1, 2]), width), 255, np.uint8), below))


def start_with_a_gap(
    sheet: LabelledPage, left: float, right: float, y: float, style: Typesetting
) -> float:
    """A few words, and then a blank to fill in or a tall formula. Returns where to go on."""
    size, rng = style.size, sheet.rng
    words = pick_words(style, "word", (right - left) * rng.uniform(0.1, 0.5), rng)
    start = sheet.write(words, right, y, 0.25 * size, style) - size * rng.uniform(0.05, 0.35)
    end, kind = max(start - size * rng.uniform(2, 7), left), rng.random()
    if kind < 0.4:
        sheet.dots(end, start, y, style)
    elif kind < 0.55 and end < start - size:
        sheet.rule((end, y + 0.27 * size), (start, y + 0.27 * size), rule_style(style, rng))
    else:
        ink = pick_formula(sheet, (min(start - left, 9 * size), 2.2 * size), style)
        if ink is None or len(ink) < FLAT * CAST_SIZE:
            ink = fraction(style, rng)
        end = sheet.formula(ink, start - 0.1 * size, y, style)
    return end - size * rng.uniform(0.1, 0.4)


def write_selected(
    sheet: LabelledPage, words: list, right: float, y: float, gap: float, style: Typesetting
) -> None:
    """A line in which a few words stand on a colour of their own."""
    first = sheet.rng.randrange(len(words) - 1)
    last, size = sheet.rng.randint(first + 1, len(words)), style.size
    start = right - width_of(words[:first], size, gap) - gap
    end = start - width_of(words[first:last], size, gap)
    spare, reach = gap * sheet.rng.uniform(0.1, 0.6), size * sheet.rng.uniform(0.5, 0.7)
    selected = sheet.panel((end - spare, y - reach, start + spare, y + reach), style)
    sheet.write(words[:first], right, y, gap, style)
    sheet.write(words[last:], end - gap, y, gap, style)
    sheet.write(words[first:last], start, y, gap, selected)
    sheet.bridge(end - gap * (last < len(words)), start + gap * (first > 0), y, style)


def columns(sheet: LabelledPage, area: Edges, style: Typesetting) -> None:
    """Two columns. Only justified ones can show a gutter that is as narrow as a wide space."""
    (left, top, right, bottom), size, rng = area, style.size, sheet.rng
    middle, parting = left + (right - left) * rng.uniform(0.3, 0.7), rng.random()
    ruled, narrow = parting < 0.3, parting > 0.55 and bottom - top > 7 * size
    least, most = (0.15, 0.7) if ruled else (0.22, 0.5) if narrow else (0.45, 1.1)
    reach = size * rng.uniform(least, most)
    setting, spacing = ("justified", rng.uniform(1, 1.8)) if narrow else ("", 0)
    lower = top + size * rng.choice([0, 0, 0, rng.random()])
    halves = [(left, top, middle - reach, bottom), (middle + reach, lower, right, bottom)]
    rng.shuffle(halves)
    other = style
    if rng.random() < 0.25:  # a headline that stands close beside a column
        other = replace(style, size=size * rng.uniform(1.5, 3.2))
    prose(sheet, halves[0], style, setting, spacing)
    prose(sheet, halves[1], other, setting, spacing)
    if ruled:
        sheet.rule((middle, top), (middle, bottom), rule_style(style, rng))


def items(sheet: LabelledPage, area: Edges, style: Typesetting) -> None:
    """A list of two levels, with bullets, check boxes or numbers."""
    (left, top, right, bottom), size, rng = area, style.size, sheet.rng
    shapes = [rng.choice([*BULLETS, *["box"] * 2, *["label"] * 5]) for _ in range(2)]
    hang, level = size * rng.choice([rng.uniform(0.12, 0.5), rng.uniform(0.5, 1.6)]), 0
    start = right
    for y in steps(top + 0.7 * size, bottom - 0.6 * size, max(line_spacing(rng), 1.05) * size):
        if rng.random() < 0.75:
            level = level if rng.random() < 0.7 else 1 - level
            start, shape = right - 2 * size * level, shapes[level]
            if shape == "label":
                label = pick_words(style, "label", 9 * size, rng)
                start = sheet.write(label, start, y, 0, style)
                if hang < 0.8 * size:
                    sheet.bridge(start - hang, start, y, style)
            else:
                shape = rng.choice(BOXES) if shape == "box" else shape
                start = draw_marker(sheet, shape, start, y, style)
            start -= hang
        kind = "latin" if rng.random() < 0.2 else "word"
        words = pick_words(style, kind, (start - left) * rng.uniform(0.3, 1), rng)
        sheet.write(words, start, y, 0.25 * size, style)


def choices(sheet: LabelledPage, area: Edges, style: Typesetting) -> None:
    """Answers side by side, each with a check box or a number. Some are formulas."""
    (left, top, right, bottom), size, rng = area, style.size, sheet.rng
    for y in steps(top + size, bottom - size, size * rng.uniform(1.7, 2.8)):
        x, kind = right, rng.choice(["box first", "box last", "words", "formulas", "formulas"])
        apart = size * (rng.uniform(0.4, 2) if "box" in kind else rng.uniform(1.5, 5))
        box = rng.choice(["", "circle", "circle", "box"])
        while x - left > 5 * size:
            near = size * rng.uniform(0.15, 0.5)
            words = pick_words(style, "word", size * rng.uniform(2, 5), rng)
            label = pick_words(style, "label", 3 * size, rng)
            if kind == "box first":
                x = draw_marker(sheet, rng.choice(BOXES), x, y, style) - near
            if kind == "formulas":
                x = sheet.write(label, x, y, 0, style) - near
                x = draw_marker(sheet, box, x, y, style) - near if box else x
                ink = pick_formula(sheet, (min(x - left, 7 * size), 2.2 * size), style)
                if ink is not None and len(ink) > FLAT * CAST_SIZE:
                    x = sheet.formula(ink, x, y, style)
                elif rng.random() < 0.4:
                    x = sheet.formula(fraction(style, rng), x, y, style)
                else:
                    number = pick_words(style, rng.choice(["digit", "number"]), 4 * size, rng)
                    x = sheet.write(number, x, y, 0, style)
            else:
                x = sheet.write(label * (kind == "words") + words, x, y, 0.25 * size, style)
            if kind == "box last":
                x = draw_marker(sheet, rng.choice(BOXES), x - near, y, style)
            x -= apart


def pick_formula(
    sheet: LabelledPage, room: tuple[float, float], style: Typesetting
) -> np.ndarray | None:
    """A formula that fits in `room`, a width and a height, if one is soon found."""
    width, height = (length * CAST_SIZE / style.size for length in room)
    tried = sheet.rng.choices(sheet.stock.formulas, k=20)
    return next((ink for ink in tried if ink.shape[1] < width and len(ink) < height), None)


def formulas(sheet: LabelledPage, area: Edges, style: Typesetting) -> None:
    """Formulas on lines of their own, some with a number, between lines of prose."""
    (left, y, right, bottom), size, rng = area, style.size, sheet.rng
    place, numbered = rng.choice([0, 0.5, 0.5]), rng.random() < 0.4
    room = right - left - 4 * size * numbered
    while (ink := pick_formula(sheet, (room, bottom - y), style)) is not None:
        height, width = (length * size / CAST_SIZE for length in ink.shape)
        sheet.formula(ink, left + width + place * (room - width), y + height / 2, style)
        if numbered:
            sheet.write(pick_words(style, "label", 3 * size, rng), right, y + height / 2, 0, style)
        y += height + size * rng.uniform(0.4, 1.2)
        if rng.random() < 0.55:
            end = min(y + size * rng.uniform(1.4, 4), bottom)
            prose(sheet, (left, y, right, end), style, rng.choice(["justified", "right"]))
            y = end + size * rng.uniform(0.1, 0.8)


def listing(sheet: LabelledPage, area: Edges, style: Typesetting) -> None:
    """Lines of a program or of a glossary: Latin, from the left, with braces on their own."""
    (left, top, right, bottom), size, rng = area, style.size, sheet.rng
    kind, gap, depth = rng.choice(["code", "code", "latin"]), size * rng.uniform(0.22, 0.55), 0
    for y in steps(top + 0.7 * size, bottom - 0.6 * size, line_spacing(rng) * size):
        depth = max(depth + rng.choice([-1, 0, 0, 1]), 0) % 4 * (kind == "code")
        start = left + 2 * size * depth
        own = "letter" if kind == "code" and rng.random() < 0.25 else kind
        words = pick_words(style, own, (right - start) * rng.uniform(0.15, 0.9), rng)
        sheet.write(words, start + width_of(words, size, gap), y, gap, style)


def divider(sheet: LabelledPage, area: Edges, style: Typesetting) -> None:
    """A rule between two passages: double, thick, or a word processor's narrow box."""
    (left, top, right, bottom), rng = area, sheet.rng
    y, reach = (top + bottom) / 2, style.size * rng.uniform(0.03, 0.16)
    tone, box = rng.randint(0, 180), (left, y - reach, right, y + reach)
    sheet.draw.rectangle(box, rng.choice([None, tone, 200]), tone)
    if rng.random() < 0.4:
        x, high = rng.choice([left, right]), style.size * rng.uniform(0.15, 0.4)
        sheet.draw.line((x, y - high, x, y + high), tone)
    sheet.mark_rule((left, y, right, y + 1))


def scattered(sheet: LabelledPage, area: Edges, style: Typesetting) -> None:
    """A page number, a heading or a caption on its own, perhaps beside an emblem."""
    (left, top, right, bottom), size, rng = area, style.size, sheet.rng
    for y in steps(top + size, bottom - 0.7 * size, size * rng.uniform(2, 7)):
        end = rng.uniform((left + right) / 2, right)
        if rng.random() < 0.45:
            width = size * rng.uniform(0.8, 4)
            box = (end - width, y - width / 2, end, y + width / 2)
            draw_logo(sheet, box, style)
            if width > 1.3 * size:
                sheet.mark_region("figure", box)
            end -= width + size * rng.uniform(0.2, 1)
        kind = rng.choice(["word", "word", "word", "latin", "number", "number", "digit"])
        words = pick_words(style, kind, (end - left) * rng.uniform(0.3, 1), rng)
        # A dot all alone on a page is dust, not a zero.
        if kind != "digit" or any(
            (word.max(axis=1) > 99).sum() > 0.4 * CAST_SIZE for word in words
        ):
            sheet.write(words, end, y, 0.25 * size, style)
