"""What belongs to something else: a picture's labels, and a line's bullet, number and blanks.

They are attached before the page is divided, so that a column of them is no column or table.
"""

import re
from collections.abc import Sequence
from dataclasses import replace
from functools import partial

from recognizer.imaging.areas import Area, around
from recognizer.lines.symbols import PICTURE
from recognizer.page.layout.regions import Marker, PictureRegion
from recognizer.page.numbering import CAPTION, DASH, LIST_NUMBER, SECTION_NUMBER
from recognizer.page.structure import thresholds as limit
from recognizer.page.structure.parts import (
    BOXES,
    LETTER,
    Item,
    area_of,
    into_rows,
    mirrored,
    runs_backwards,
    split_at,
)

SIGNS = {"bullet": "•", "check_box": "☐", "checked_box": "☑", "circle": "○"}
READ_BULLET = re.compile(r"[۰0oO•·]")  # what a reader makes of one
EQUATION_NUMBER = re.compile(r"(رابط[هۀ] ?|معادل[هۀ] ?)?\( ?\d+( ?[-.] ?\d+)* ?\)|\(?\d+-\d+\)?")
NUMBERS = re.compile(r"[-\d.,،/٫٬%٪ ]+")
RELATION = re.compile(r"[=<>+×÷±≤≥≈]")


def is_level(area: Area, item: Item) -> bool:
    return abs(area.y - item.area.y) < 0.7 * item.size


def with_pictures(
    items: Sequence[Item], pictures: Sequence[PictureRegion], rules: Sequence[Area], size: float
) -> list[Item]:
    """The items that are no part of a picture, and one item for each picture."""
    text, standing = list(items), []
    for picture in sorted(pictures, key=lambda picture: picture.area.width * picture.area.height):
        area = picture.area
        labels = [item for item in text if area.holds(item.area) and not _is_prose(item, area)]
        others = [item for item in text if item not in labels]
        level = [item for item in others if area.top < item.area.y < area.bottom]
        if picture.kind == "figure":
            labels += _outer_labels(others, area, rules, size)
        elif _reads_as_text(labels, area):
            continue
        elif len(level) == 1 and EQUATION_NUMBER.fullmatch(level[0].chars):
            labels += level
        text = [item for item in text if item not in labels]
        area = around([area, *(item.area for item in labels)])
        area = area.widened(-min(limit.PICTURE_BORDER * size, area.width / 4, area.height / 4))
        standing.append(Item(area, size, "", picture=picture, labels=tuple(labels)))
    return text + standing


def _is_prose(item: Item, picture: Area) -> bool:
    """Is it a caption, or a line of words that runs out of the picture or along its edge?"""
    own, inner = item.area, picture.widened(-item.size)
    runs_out = min(own.left - picture.left, picture.right - own.right) < -item.size
    is_sentence = len(re.findall("[آ-ی]{2,}", item.chars)) >= limit.FEWEST_PROSE_WORDS
    return (
        bool(CAPTION.match(item.chars))
        or runs_out
        or (is_sentence and not inner.top < own.y < inner.bottom)
    )


def _outer_labels(
    items: Sequence[Item], figure: Area, rules: Sequence[Area], size: float
) -> list[Item]:
    """The short pieces that nearly touch a figure, and the numbers along a chart's axes."""

    def is_on_its_side(item: Item) -> bool:
        x, y = item.area.x, item.area.y
        inner = figure.widened(-size / 2)
        nearest = min(max(x, inner.left), inner.right), min(max(y, inner.top), inner.bottom)
        way = around([Area(x, y, x, y), Area(*nearest, *nearest)])
        return not any(rule.meets(way, 0) for rule in rules)

    reach = figure.widened(limit.AXIS_REACH * size)
    near = [item for item in items if reach.holds(item.area) and is_on_its_side(item)]
    ticks = [item for item in near if NUMBERS.fullmatch(item.chars) and item.area.x < figure.right]
    ticks *= sum(len(item.chars.split()) for item in ticks) > 2
    short = (
        i
        for i in near
        if i.area.width < limit.LONGEST_LABEL * size and not LIST_NUMBER.match(i.chars)
    )
    return ticks + [i for i in short if i not in ticks and i.area.meets(figure, 0.2 * size)]


def _reads_as_text(inside: Sequence[Item], area: Area) -> bool:
    """Does what was taken for a formula read, from end to end, as words or as one number?"""
    chars = " ".join(item.chars for item in inside)
    if not inside or area_of(inside).width < 0.7 * area.width:
        return False
    in_words = sum(map(len, re.findall(r"[آ-ی]{2,}|[A-Za-z]{4,}|\d{3,}", chars)))
    is_number = area.height < 1.5 * inside[0].size and NUMBERS.fullmatch(chars)
    share = 0.75 if RELATION.search(chars) else 0.5
    return bool(is_number) or in_words > share * len(chars.replace(" ", ""))


def with_inline_pictures(items: Sequence[Item]) -> list[Item]:
    """A formula or an icon that stands in a line of text becomes a sign of that line."""

    def inline(item: Item) -> Item:
        if not item.picture:
            return item
        area, is_formula = item.area, item.picture.kind == "formula"
        tallest = limit.TALLEST_INLINE_FORMULA if is_formula else limit.TALLEST_ICON
        level = [other for other in items if other.chars and is_level(area, other)]
        text = min(level, key=lambda other: area.gap_to(other.area), default=None)
        if not text or area.height > tallest * item.size or (item.labels and not is_formula):
            return item
        if area.gap_to(text.area) > limit.FURTHEST_LABEL * item.size:
            return item
        area = area._replace(top=text.area.top, bottom=text.area.bottom)
        return Item(area, text.size, PICTURE, item.number, box=item.picture.box)

    return list(map(inline, items))


def with_markers(items: Sequence[Item], markers: Sequence[Marker], size: float) -> list[Item]:
    """Each check box, answer circle and bullet becomes an item, unless it was read as one."""
    items = list(items)
    for marker in markers:
        area, is_bullet = marker.area, marker.kind == "bullet"
        sign = Item(Area(area.left, area.y - size / 2, area.right, area.y + size / 2), size, "")
        sign = replace(
            sign, chars=SIGNS[marker.kind], box=marker.box, looks_like_a_bullet=is_bullet
        )
        level = (item for item in items if item.chars and not item.box and is_level(area, item))
        over = next((item for item in level if item.area.left < area.x < item.area.right), None)
        if over is None:
            items.append(sign)
            continue
        first, *rest = split_at(over, area.left - size / 2, area.x)
        if len(first.chars) == 1 and not re.match(r"[۱-۴۶-۹1-9]|-", first.chars):
            at = items.index(over)
            own = replace(first, looks_like_a_bullet=True) if is_bullet else sign
            items[at : at + 1] = [first if BOXES.match(first.chars) else own, *rest]
    return items


def _attached(sign: Item, text: Item, *, is_first: bool, is_pair: bool) -> Item | None:
    """The text with the bullet or the number that stands before it, if `sign` is one."""
    gap = (sign.area.left - text.area.right) / text.size
    is_worded = len(LETTER.findall(text.chars)) > 1
    if not text.chars or text.label or text.bullet or sign.bullet or gap > limit.FURTHEST_LABEL:
        return None
    if sign.looks_like_a_bullet or (is_first and READ_BULLET.fullmatch(sign.chars)):
        is_zero = sign.chars in "۰0" and not is_worded
        return None if is_zero else replace(text, bullet=sign.area)
    is_label = (
        LIST_NUMBER.fullmatch(sign.chars)
        or DASH.fullmatch(sign.chars)
        or (SECTION_NUMBER.fullmatch(sign.chars) and (is_pair or sign.chars.count(".") != 1))
        or (
            is_pair
            and gap < limit.FURTHEST_DIGITS
            and re.fullmatch(r"[\d⁰¹²³⁴-⁹]{1,2}", sign.chars)
        )
    )
    if not is_label or not is_worded:
        return None
    area, chars = text.area._replace(right=sign.area.right), f"{sign.chars} {text.chars}"
    return replace(text, area=area, chars=chars, label=sign, spaces=())


def with_labels(items: Sequence[Item], walls: Sequence[Area]) -> list[Item]:
    """A bullet or a number that opens a line joins the text after it, unless a rule parts them."""

    def joined(row: Sequence[Item]) -> list[Item]:
        row = list(row)
        for index in reversed(range(len(row) - 1)):
            sign, text = row[index : index + 2]
            opens = index == 0 or row[index - 1].area.left - sign.area.right > sign.size
            low, high = sorted(abs(item.area.x) for item in (sign, text))
            parted = any(w.top < text.area.y < w.bottom and low < abs(w.x) < high for w in walls)
            if (opens or sign.box) and not parted:
                both = _attached(sign, text, is_first=index == 0, is_pair=len(row) == 2)
                row[index : index + 2] = [both] if both else [sign, text]
        return row

    attached: list[Item] = []
    for row in into_rows(items):
        # The page's own side comes first: a Latin item of a Persian list has its sign on the right.
        ends_in_a_number = runs_backwards(row) and re.fullmatch("[0-9]+", row[0].chars)
        own = list(row) if ends_in_a_number and row[0].chars != "0" else joined(row)
        if own[0].label:
            own[0] = replace(own[0], backwards=False)
        elif len(own) > 1 and runs_backwards(own):
            own = list(mirrored(joined(mirrored(own))))
        attached += own
    return [item for item in attached if not (item.box and item.looks_like_a_bullet)]  # dust


def with_line_numbers(items: Sequence[Item]) -> list[Item]:
    """A number in the margin joins its line, if that keeps the edge of the lines around it."""
    rows = [list(row) for row in into_rows(items)]
    for index, row in enumerate(rows):
        near = [area_of(other) for other in rows[max(index - 2, 0) : index + 3] if other is not row]
        for end, side in ((0, 2), (-1, 0)):  # the right margin, and the left
            number, rest = row[end], row[1:] if end == 0 else row[:-1]
            if rest and number.chars.isdecimal() and len(near) > 1:
                text = area_of(rest)
                flush = sum(abs(a[side] - text[side]) < limit.FLUSH * number.size for a in near)
                is_clear = all(number.area.gap_to(area) > 0 for area in near)
                if flush > 1 and is_clear and text.width > 10 * number.size and rest[end].chars:
                    rest[end] = replace(rest[end], line_number=number)
                    row[:] = rest
    return [item for row in rows for item in row]


def ruled_blanks(
    items: Sequence[Item], across: Sequence[Area], walls: Sequence[Area]
) -> list[Area]:
    """The rules that go on from some text along its baseline, and belong to no box or table."""

    def is_blank(rule: Area) -> bool:
        level = [item for item in items if -0.1 < (rule.y - item.area.y) / item.size < 0.55]
        gap = min((rule.gap_to(item.area) / item.size for item in level), default=1)
        if not -1 < gap < 1 or rule.width < limit.SHORTEST_RULED_BLANK * level[0].size:
            return False
        return not any(wall.meets(rule, level[0].size / 2) for wall in walls)

    return list(filter(is_blank, across))


def _distance(blank: Area, item: Item) -> tuple[bool, bool, float]:
    """For sorting: text in the blank's line comes first, and of that, what stands before it."""
    gap = blank.gap_to(around([item.area, *item.blanks]))
    if is_level(blank, item) and gap < limit.FURTHEST_BLANK * item.size:
        return False, item.area.right < blank.x, abs(item.area.x - blank.x)
    return True, False, blank.y - item.area.y + item.area.left / 100  # the end of the last line


def with_blanks(items: Sequence[Item], blanks: Sequence[Area]) -> list[Item]:
    """A blank goes to the text before it in its line, or else after it, or else above it."""
    items = list(items)
    for blank in sorted(blanks, key=lambda blank: blank.y):
        above = [item for item in items if item.chars and item.area.y < blank.y + item.size / 3]
        if not above:
            continue
        text = min(above, key=partial(_distance, blank))
        spans_it = (
            blank.left - text.size < text.area.left and text.area.right < blank.right + text.size
        )
        is_underline = spans_it and blank.y < text.area.y + text.size
        drop = blank.y - around([text.area, *text.blanks]).bottom
        is_near = drop < limit.FURTHEST_BLANK * text.size
        if blank.width > limit.SHORTEST_BLANK * text.size and is_near and not is_underline:
            items[items.index(text)] = replace(text, blanks=(*text.blanks, blank))
    return items
