"""A page made by hand, so that its doubts and gaps do not depend on any model."""

import math
from dataclasses import replace

from recognizer import Line, Page, Word
from recognizer.imaging.areas import enclosing
from recognizer.page.document import Passage, Table, map_lines, table_of

SIDE = 1000


def box_at(column, row):
    """Columns count from the right."""
    return (780 - 130 * column, 100 + 60 * row, 890 - 130 * column, 140 + 60 * row)


def line_at(row, *texts, tabs=False):
    """None leaves a place empty, and "read|other" is doubtful."""
    parts = []
    for column, text in enumerate(texts):
        read, _, other = (text or "").partition("|")
        word = Word(read, box_at(column, row), 0.4 if other else 0.95, (), other or None)
        parts.append((word,) if text else ())
    words = sum(parts, ())
    return Line(box=enclosing(w.box for w in words), parts=tuple(parts) if tabs else (words,))


def paragraph(*lines):
    return Passage("paragraph", lines)


def table(rows):
    """`rows` has the texts of each row by its place on the page."""
    return table_of([line_at(row, *texts, tabs=True) for row, texts in rows.items()])


FORM = Page(
    SIDE,
    SIDE,
    body=(
        Passage("heading", (line_at(0, "OCR", "در", "مدرسه"),), level=1),
        paragraph(
            line_at(1, "آب", "سرو|سرد", "است", "و", "نان"), line_at(2, "گر", "م", None, "بوذ|بود")
        ),
        table({4: ("کالا", "تعداد", "بها"), 5: ("دفتر", None, "۵۰۰"), 6: ("مداد", "۲", None)}),
    ),
    warnings=("skipped_lines",),
    skipped=(box_at(2, 2), box_at(2, 6)),
)


def as_scanned(page, degrees):
    """The same page, had it come in needing this anticlockwise turn."""
    cos, sin = math.cos(math.radians(degrees)), math.sin(math.radians(degrees))

    def moved(box):
        left, top, right, bottom = (edge - SIDE / 2 for edge in box)
        corners = [(x, y) for x in (left, right) for y in (top, bottom)]
        points = [(x * cos - y * sin, x * sin + y * cos) for x, y in corners]
        return enclosing([round(edge + SIDE / 2) for edge in (x, y, x, y)] for x, y in points)

    def moved_line(line):
        words = tuple(replace(word, box=moved(word.box)) for word in line.words)
        return replace(line, words=words, box=moved(line.box))

    body, skipped = map_lines(page.body, moved_line), tuple(map(moved, page.skipped))
    body = tuple(
        replace(node, cells=tuple(replace(cell, box=moved(cell.box)) for cell in node.cells))
        if isinstance(node, Table)
        else node
        for node in body
    )
    return replace(page, body=body, skipped=skipped, rotation=degrees)
