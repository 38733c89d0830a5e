"""Tying each footnote to its mark in the text of its page."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import count
from typing import NamedTuple

from recognizer.lines.symbols import RAISED, RAISED_DIGITS
from recognizer.page.document import Node, Passage, Picture, leaves_of, map_leaves
from recognizer.page.numbering import note_number
from recognizer.page.results import Page
from recognizer.page.text import Word

_ANY_RAISED = "".join(RAISED)
# A raised number, unless it is a power (x², cm², 10⁻³) or a citation ([²]).
RAISED_MARK = re.compile(
    rf"(?<!\b[a-zA-Zα-ω])(?<!\d[a-zA-Z])(?<!\b[ckm]m)(?<![{_ANY_RAISED}\[])(?<![{RAISED_DIGITS}][,،-])"
    rf"\(?[{RAISED_DIGITS}]+(?![{_ANY_RAISED}\]])\)?"
)
# A mark that was not seen to be raised: stars, or a small number against the end of a word.
PLAIN_MARK = re.compile(r"(?<=[^\W\d_]{2})(?:\d{1,2}|\(\d{1,2}\))(?!\w)|(?<=\w)\*+")


class NoteMark(NamedTuple):
    word: int  # counted through the passages of the page
    start: int  # in that word's text
    end: int
    number: int | None


@dataclass(frozen=True)
class NotedWord(Word):
    """A word in whose text footnotes take the place of `text[start:end]`, or that has a picture."""

    notes: tuple[tuple[int, int, Passage], ...] = ()  # start, end and the note
    picture: Picture | None = None  # for a word whose text is PICTURE


def tie_footnotes(pages: Sequence[Page]) -> tuple[list[Page], tuple[int, ...]]:
    """The pages with their footnotes moved into `NotedWord`s, and where a mark was not found.

    A note without a number is the rest of the note before it, which may be on the page before.
    """
    notes: list[list[Passage]] = []
    bodies: list[list[Node]] = []
    for page in pages:
        before, own, body = notes[-1] if notes else [], list[Passage](), list[Node]()
        for node in page.body:
            if not isinstance(node, Passage) or node.kind != "footnote":
                body.append(node)
            elif note_number(node.text) is None and (earlier := own or before):
                earlier[-1] = replace(earlier[-1], lines=earlier[-1].lines + node.lines)
            else:
                own.append(node)
        notes.append(own)
        bodies.append(body)
    tied = [_tied(body, own) for body, own in zip(bodies, notes, strict=True)]
    unplaced = tuple(page.number for page, (_, found) in zip(pages, tied, strict=True) if not found)
    return [replace(p, body=body) for p, (body, _) in zip(pages, tied, strict=True)], unplaced


def _may_have_marks(leaf: Passage | Picture) -> bool:
    return isinstance(leaf, Passage) and leaf.kind not in ("running_head", "page_number")


def _tied(body: Sequence[Node], notes: Sequence[Passage]) -> tuple[tuple[Node, ...], bool]:
    """A page's body with its notes in it, and whether every mark was found."""
    passages = [leaf for leaf in leaves_of(body) if _may_have_marks(leaf)]
    lengths = [sum(len(line.words) for line in passage.lines) for passage in passages]
    words = [word for passage in passages for line in passage.lines for word in line.words]
    if not notes or not words:
        return (*body, *notes), True
    marks = _find_marks(words, [note_number(note.text) for note in notes])
    placed: dict[int, list[tuple[int, int, Passage]]] = {}
    for index, (note, mark) in enumerate(zip(notes, marks, strict=True)):
        if not mark:  # it goes at the end of the last passage before the next mark
            limit = next((later.word for later in marks[index:] if later), len(words))
            earliest = max((earlier.word for earlier in marks[:index] if earlier), default=0)
            ends = (sum(lengths[: n + 1]) - 1 for n in range(len(lengths)))
            at = max((end for end in ends if earliest <= end < limit), default=earliest)
            mark = NoteMark(at, len(words[at].text), len(words[at].text), None)
        placed.setdefault(mark.word, []).append((mark.start, mark.end, note))
    numbers = count()

    def noted(word: Word) -> Word:
        own = sorted(placed.get(next(numbers), []), key=lambda place: place[0])
        return replace(NotedWord(**vars(word)), notes=tuple(own)) if own else word

    def with_notes(leaf: Passage | Picture) -> Passage | Picture:
        if not _may_have_marks(leaf):
            return leaf
        lines = (
            replace(line, parts=tuple(tuple(map(noted, part)) for part in line.parts))
            for line in leaf.lines
        )
        return replace(leaf, lines=tuple(lines))

    return map_leaves(body, with_notes), all(marks)


def _find_marks(words: Sequence[Word], numbers: Sequence[int | None]) -> list[NoteMark | None]:
    """The mark for each note. Marks come in the order of their notes."""
    raised, plain = (
        [
            NoteMark(index, *_balanced(match), note_number(match.group()))
            for index, word in enumerate(words)
            for match in pattern.finditer(word.text)
        ]
        for pattern in (RAISED_MARK, PLAIN_MARK)
    )
    marks: list[NoteMark | None] = [None] * len(numbers)
    # Last, a raised mark whose small digit was misread is known by its place alone.
    # After a number or a bracket it is more likely a power.
    after_words = [m for m in raised if not re.search(r"[\d)]$", words[m.word].text[: m.start])]
    for candidates, must_agree in (
        (after_words, True),
        (raised, True),
        (plain, True),
        (after_words, False),
    ):
        for index, number in enumerate(numbers):
            before = max(filter(None, marks[:index]), default=None)
            after = min(filter(None, marks[index + 1 :]), default=None)
            fitting = (
                mark
                for mark in candidates
                if (mark.number == number or not must_agree)
                and (not before or before[:2] < mark[:2])
                and (not after or mark[:2] < after[:2])
            )
            marks[index] = marks[index] or next(fitting, None)
    return marks


def _balanced(match: re.Match[str]) -> tuple[int, int]:
    """A mark's brackets are its own only if it has both."""
    opens, closes = match.group().startswith("("), match.group().endswith(")")
    return match.start() + (opens and not closes), match.end() - (closes and not opens)
