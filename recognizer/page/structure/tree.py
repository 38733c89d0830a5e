"""From paragraphs, tables and pictures to the nodes of the tree, with words in logical order."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import groupby, pairwise, takewhile

from recognizer.imaging.areas import enclosing
from recognizer.lines.glyphs import LineReading
from recognizer.lines.order import count_letters
from recognizer.page.document import Cell, Node, Passage, Picture, Table
from recognizer.page.layout import Layout
from recognizer.page.structure import thresholds as limit
from recognizer.page.structure.emphasis import with_emphasis
from recognizer.page.structure.parts import (
    LETTER,
    Item,
    ItemCell,
    ItemTable,
    Paragraph,
    Part,
    Row,
    area_of,
    chars_of,
    into_rows,
    mirrored,
    size_of,
    split_at_tabs,
)
from recognizer.page.text import NO_PIECE, Character, Line, LineStages, Word
from recognizer.page.words import join_words, read_words

PERSIAN_LABEL = re.compile(r"[۰-۹]{1,2} ?[-.)]( |$)")  # its line begins at the right, letters aside


def starts_at_the_left(paragraph: Paragraph) -> bool:
    """Is this a Latin paragraph? Its bullet or number tells best, then its margin and letters."""
    rows, column, first = paragraph.rows, paragraph.column, paragraph.rows[0][0]
    persian, latin = count_letters(chars_of(paragraph.items))
    has_persian_number = first.label and not first.backwards  # it stands on the right
    if PERSIAN_LABEL.match(first.chars) or has_persian_number:
        return False
    if first.bullet and first.bullet.x > first.area.x:
        return False
    if not persian or not latin:
        return latin > 0 or paragraph.code
    last = area_of(rows[-1])
    leans_left = (column.right - last.right) - (last.left - column.left)
    if column.holds(last) and abs(leans_left) > 2 * rows[-1][0].size:
        return leans_left > 0 and count_letters(chars_of(rows[0]).split()[-1] + " ")[0] == 0
    letters = LETTER.findall(chars_of(rows[0]))
    return latin > 2 * persian and "".join(letters[:1] + letters[-1:]).isascii()


def in_boxes(row: Row) -> set[Item]:
    """The items that go on with a number which is written one digit to a box."""

    def is_next_box(pair: tuple[Item, Item]) -> bool:
        before, item = pair
        near = before.area.left - item.area.right < limit.WIDEST_DIGIT_BOX * item.size
        # The first box may have been read with its label.
        return near and bool(
            re.search(r"(^| )\d$", before.chars) and re.fullmatch(r"\d( \d)*", item.chars)
        )

    runs = [list(run) for boxed, run in groupby(pairwise(row), is_next_box) if boxed]
    return {item for run in runs if len(run) >= limit.FEWEST_DIGIT_BOXES - 1 for _, item in run}


def followed_by(words: Sequence[Word], more: Sequence[Word], *, latin: bool) -> list[Word]:
    """The words of two pieces of a line. A phrase that runs the other way may lie in both."""

    def is_foreign(word: Word) -> bool:
        own, other = count_letters(word.text)[:: -1 if latin else 1]
        return other > 0 == own

    end, start = (len(list(takewhile(is_foreign, each))) for each in (words[::-1], more))
    end = len(words) - end
    return [*words[:end], *more[:start], *words[end:], *more[start:]]


def part_of(reading: LineReading, start: int, end: int) -> LineReading:
    """The reading of these glyphs alone."""
    scores = tuple(
        replace(score, start=score.start - start, end=score.end - start)
        for score in reading.word_scores
        if start <= score.start < end
    )
    return replace(reading, glyphs=reading.glyphs[start:end], word_scores=scores, blanks=())


def with_blanks(
    words: Sequence[Word], item: Item, stages: LineStages, *, latin: bool
) -> list[Word]:
    """Give each blank to the word before it. `item` begins at its right, even if it is `latin`."""
    glyphs, words = stages.reading.glyphs, list(words)
    left, _, right, _ = enclosing(glyph.box for glyph in glyphs)
    per_column = item.area.width / max(right - left, 1)

    def along(column: float) -> float:
        """How far into the item a column of its line image is."""
        return (column - left if latin else right - column) * per_column

    found = [
        (
            item.area.right - blank.x if blank.y < item.area.y + item.size else float("inf"),
            blank.width,
        )
        for blank in item.blanks
    ]
    for start, _, end, _ in stages.reading.blanks:  # those that the reader saw, if they are others
        at, width = along((start + end) / 2), (end - start) * per_column
        if not any(abs(at - other) < (width + own) / 2 for other, own in found):
            found.append((at, width))
    for at, width in found:
        count = sum(along(sum(word.columns) / 2) < at for word in words)
        word, length = words[max(count - 1, 0)], round(float(width / item.size), 1)
        before, after = word.blanks
        blanks = (before, after + length) if count else (before + length, after)
        words[max(count - 1, 0)] = replace(word, blanks=blanks)
    return words


@dataclass(frozen=True)
class TreeBuilder:
    read: Sequence[LineStages]  # by an item's number
    layout: Layout
    mirror: bool  # the page is Latin, and its items were mirrored to be put in order
    stroke: float  # the width of the body's strokes, in pixels

    def node(self, part: Part, *, opens_row: bool = False) -> Node:
        if isinstance(part, ItemTable):
            widths, heights = (
                tuple(round(float(abs(a - b)), 1) for a, b in pairwise(edges))
                for edges in (part.xs, part.ys)
            )
            return Table(
                tuple(map(self.cell, part.cells)), widths, self.mirror, part.ruled, heights
            )
        if isinstance(part, Paragraph):
            flags = map(bool, (part.centred, part.starts_flush, part.ends_full, part.code))
            size, indent, space = (
                round(float(n), 1) for n in (size_of(part.items), part.indent, part.space_above)
            )
            lines = tuple(self.lines(part, opens_row=opens_row))
            centred, starts_flush, ends_full, code = flags
            return Passage(
                part.kind,
                lines,
                part.level,
                size,
                centred,
                starts_flush,
                ends_full,
                code,
                indent,
                space,
            )
        assert part.picture  # the items that stood for tables have been replaced by them
        rows = (Paragraph("paragraph", [row], part.area) for row in into_rows(part.labels))
        lines = tuple(line for row in rows for line in self.lines(row))
        kind, box = part.picture.kind, enclosing([part.picture.box, *(line.box for line in lines)])
        return Picture(kind, box, lines if kind == "figure" else ())

    def cell(self, cell: ItemCell) -> Cell:
        # ۱- in the first column is a row's number; elsewhere it is minus one.
        content = tuple(self.node(part, opens_row=cell.column == 0) for part in cell.parts)
        box = self.layout.box_of(cell.area.mirrored() if self.mirror else cell.area)
        return Cell(cell.row, cell.column, content, cell.rows, cell.columns, box)

    def lines(self, paragraph: Paragraph, *, opens_row: bool = False) -> Iterator[Line]:
        persian, latin_letters = count_letters(chars_of(paragraph.items))
        latin = latin_letters >= persian if self.mirror else starts_at_the_left(paragraph)
        for row in paragraph.rows:
            items = mirrored(row) if latin != self.mirror else row
            # In a paragraph of several lines, even the widest gaps are only spaces.
            parts = [items] if paragraph.rows[1:] else split_at_tabs(items, at_blanks=True)
            yield self.line(parts, latin=latin, opens_row=opens_row or len(row) > 1)

    def line(self, parts: Sequence[Row], *, latin: bool, opens_row: bool) -> Line:
        """A line from the items between its tabs."""
        worded: list[tuple[Word, ...]] = []
        stages: list[LineStages] = []
        for items in parts:
            boxed, words = in_boxes(items), list[Word]()
            for item in items:
                own = self.words(item, stages, latin=latin, opens_row=opens_row and not stages)
                if item in boxed:  # numbers run from the left
                    own = [join_words([*own[::-1], words.pop()])]
                words = followed_by(words, own, latin=latin) if words else own
            worded.append(tuple(words))
        box = enclosing(letter.box for part in worded for word in part for letter in word.letters)
        longest = max(stages, key=lambda each: len(each.reading.glyphs), default=None)
        script = longest.script if longest else "print"
        return Line(None, box, latin, tuple(stages), script=script, parts=tuple(worded))

    def words(
        self, item: Item, stages: list[LineStages], *, latin: bool, opens_row: bool
    ) -> list[Word]:
        """The item's words, after its numbers. What they were read from joins `stages`."""
        if item.box:
            blanks = (0.0, round(float(sum(blank.width for blank in item.blanks) / item.size), 1))
            sign = Character(item.chars, item.box, 1.0)
            return [Word(sign.text, sign.box, 1.0, (sign,), piece=NO_PIECE, blanks=blanks)]
        before = [
            word
            for each in filter(None, (item.line_number, item.label))
            for word in self.words(each, stages, latin=latin, opens_row=True)
        ]
        own = self.read[item.number]
        if item.glyphs:
            own = replace(own, reading=part_of(own.reading, *item.glyphs))
        words = read_words(
            own, self.layout.sides, latin=latin, piece=len(stages), opens_row=opens_row
        )
        stages.append(own)
        if words and own.script == "print" and self.stroke:
            words = with_emphasis(
                words, own.image.grey, self.stroke / item.size * len(own.image.grey) / 2
            )
        if words and (item.blanks or own.reading.blanks):
            words = with_blanks(words, item, own, latin=latin)
        return before + words
