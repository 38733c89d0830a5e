"""The text of a passage as stretches that a format can style: words, blanks and footnotes."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

from recognizer.export.footnotes import NotedWord
from recognizer.export.source_page import writable
from recognizer.lines.order import numbers_to_isolate
from recognizer.lines.symbols import PICTURE
from recognizer.page.document import Passage, Picture
from recognizer.page.numbering import DASH, LIST_NUMBER, NOTE_NUMBER
from recognizer.page.text import Line, Word

LEFT_TO_RIGHT_MARK, RIGHT_TO_LEFT_MARK = "\u200e", "\u200f"
DOTS_PER_TYPE_SIZE = 3
LONGEST_DOTS = 90  # a longer blank is broken, so that it can wrap


@dataclass(frozen=True)
class Stretch:
    text: str
    doubtful: bool = False
    note: Passage | None = None  # a footnote, whose mark stands here
    isolated: bool = False  # a number that runs from the left as a whole, such as -۱۲
    bold: bool = False
    italic: bool = False
    picture: Picture | None = None  # a gap or a small formula; the text is PICTURE


def stretches_of(passage: Passage, *, latin: bool) -> list[Stretch]:
    """Its lines run on, but for a poem's. Marks of direction keep numbers as they were printed."""
    stretches: list[Stretch] = []
    for line in passage.lines:
        if stretches:
            stretches.append(Stretch("\n" if passage.kind == "verse" else " "))
        own = list(_line_stretches(line))
        stretches += own if latin else _with_isolated_numbers(own, opens=not stretches)
    if passage.kind == "heading":  # its style is bold already
        return [replace(stretch, bold=False) for stretch in stretches]
    # The space between two words of one look has that look too.
    for index, (before, space, after) in enumerate(
        zip(stretches, stretches[1:], stretches[2:], strict=False), 1
    ):
        if space.text == " " and (before.bold or before.italic):
            stretches[index] = replace(
                space, bold=before.bold and after.bold, italic=before.italic and after.italic
            )
    return stretches


def _with_isolated_numbers(line: list[Stretch], *, opens: bool) -> list[Stretch]:
    """In a joined paragraph, the halves of ۰۲۱-۸۸۷۷۶۶۵۵ would change sides without the marks.

    They hold at the very start of one, so a heading's number needs none.
    """
    text = "".join(stretch.text for stretch in line)
    for start, end in reversed(numbers_to_isolate(text)):
        before, rest = _cut(line, start)
        number, after = _cut(rest, end - start)
        is_first = opens and not any(map(str.isalpha, text[:start]))
        if not (is_first and re.fullmatch(r"\d\S*", text[start:end])):
            number = [Stretch(LEFT_TO_RIGHT_MARK), *number]
            after = [Stretch(RIGHT_TO_LEFT_MARK), *after]
        line = [*before, *(replace(each, isolated=True) for each in number), *after]
    return line


def _cut(stretches: Sequence[Stretch], at: int) -> tuple[list[Stretch], list[Stretch]]:
    """The stretches before the character `at`, and those from it on."""
    before, after = [], []
    for stretch in stretches:
        if at > 0:
            before.append(replace(stretch, text=stretch.text[:at]))
        if at < len(stretch.text) or at <= 0:
            after.append(replace(stretch, text=stretch.text[max(at, 0) :]))
        at -= len(stretch.text)
    return before, after


def _line_stretches(line: Line) -> Iterator[Stretch]:
    before: Word | None = None
    for part in line.parts:
        for index, word in enumerate(part):
            if before:  # a blank fills the gap that would be a tab
                is_tab = index == 0 and not before.blanks[1] and not word.blanks[0]
                yield Stretch("\t" if is_tab else " ")
            if word.blanks[0]:
                yield Stretch(_dots(word.blanks[0]) + " ")
            yield from _word_stretches(word)
            if word.blanks[1]:
                yield Stretch(" " + _dots(word.blanks[1]))
            before = word


def _word_stretches(word: Word) -> Iterator[Stretch]:
    notes, picture = (word.notes, word.picture) if isinstance(word, NotedWord) else ((), None)

    def written(text: str) -> Iterator[Stretch]:
        if text != PICTURE:
            yield Stretch(writable(text), word.doubtful, bold=word.bold, italic=word.italic)
        elif picture:
            yield Stretch(PICTURE, picture=picture)

    done = 0
    for start, end, note in notes:
        yield from written(word.text[done:start])
        yield Stretch("", note=note)
        done = end
    yield from written(word.text[done:])


def _dots(length: float) -> str:
    dots = "." * max(round(length * DOTS_PER_TYPE_SIZE), 4)
    return " ".join(dots[n : n + LONGEST_DOTS] for n in range(0, len(dots), LONGEST_DOTS))


def plain_text(stretches: Sequence[Stretch]) -> str:
    return "".join(stretch.text for stretch in stretches).replace("\t", " ")


def split_item(item: Passage) -> tuple[re.Match[str] | None, list[Stretch]]:
    """A list item's printed number, if it has one, and its text without that number or a dash."""
    stretches = stretches_of(item, latin=item.left_to_right)
    number = LIST_NUMBER.match(plain_text(stretches))
    sign = number or DASH.match(plain_text(stretches))
    return number, _cut(stretches, sign.end() if sign else 0)[1]


def note_text(note: Passage) -> list[Stretch]:
    """A footnote without its number, which the format supplies."""
    stretches = stretches_of(note, latin=note.left_to_right)
    number = NOTE_NUMBER.match(plain_text(stretches))
    return _cut(stretches, number.end() if number else 0)[1]
