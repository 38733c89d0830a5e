"""Putting a person's edits back into a page, so that every format carries them.

A correction is the text for one place in `page.words`, so it stays in that line and that cell.
"""

from collections.abc import Collection, Iterator, Mapping
from dataclasses import replace
from itertools import accumulate, count

from recognizer.imaging.areas import Box, enclosing
from recognizer.page.document import Cell, Node, Picture, Table, keep_rows, map_lines
from recognizer.page.results import Page, quarter_turns_of
from recognizer.page.text import Line, Word


def apply_corrections(page: Page, typed: Mapping[int, str], left_out: Collection[int] = ()) -> Page:
    """The page with `typed[n]` for its word number n: no word, one word or several.

    Placeholders that nobody has typed in go, and so do the words `left_out`.
    """
    numbers, settled = count(), set()

    def corrected_word(word: Word, line: Line) -> list[Word]:
        number = next(numbers)
        if number not in typed and number not in left_out:
            return [word] if word.text else []
        settled.add(word.box)
        return list(_retyped(word, [] if number in left_out else typed[number].split(), line, page))

    def corrected_line(line: Line) -> Line | None:
        parts = (tuple(new for w in part for new in corrected_word(w, line)) for part in line.parts)
        new = replace(line, parts=tuple(filter(None, parts)))
        if not new.words:
            return None
        if new.words == tuple(word for word in line.words if word.text):
            return new
        return replace(new, box=enclosing(word.box for word in new.words))

    corrected = (
        _without_emptied_rows(old, new)
        for old in page.body
        for new in map_lines([old], corrected_line)
    )
    body = tuple(filter(None, corrected))
    skipped = tuple(box for box in page.skipped if box not in settled)
    warnings = tuple(name for name in page.warnings if skipped or not name.startswith("skipped_"))
    return replace(page, body=body, skipped=skipped, warnings=warnings)


def _without_emptied_rows(old: Node, new: Node) -> Node | None:
    """Drop a table's rows whose text has all been taken out. One that was printed empty stays."""
    if not isinstance(old, Table) or not isinstance(new, Table):
        return new

    def has_ink(row: list[Cell]) -> bool:
        has_picture = any(isinstance(part, Picture) for cell in row for part in cell.content)
        return has_picture or any(w.text or w.doubtful for cell in row for w in cell.words)

    if not any(map(has_ink, new.rows)):
        return None
    pairs = enumerate(zip(old.rows, new.rows, strict=True))
    return keep_rows(new, [n for n, (was, now) in pairs if has_ink(now) or not has_ink(was)])


def _retyped(old: Word, texts: list[str], line: Line, page: Page) -> Iterator[Word]:
    """Make the words typed in place of one. They are sure, and the old one is the alternative."""
    if texts == [old.text]:
        yield replace(old, confidence=1.0)
        return
    alternative = old.text if len(texts) == 1 and old.text else None
    ends = list(accumulate(map(len, texts), initial=0))
    turns = (quarter_turns_of(page) + 2 * line.left_to_right) % 4
    for text, start, end in zip(texts, ends, ends[1:], strict=False):
        box = _part_of(old.box, start / ends[-1], end / ends[-1], turns)
        blanks = (old.blanks[0] * (start == 0), old.blanks[1] * (end == ends[-1]))
        typed = replace(old, text=text, box=box, confidence=1.0, letters=(), source="picture")
        yield replace(typed, alternative=alternative, blanks=blanks)


def _part_of(box: Box, start: float, end: float, turns: int) -> Box:
    """A share of the box, counted from the side that is on the right after the quarter turns."""
    left, top, right, bottom = box
    low, high = (top, bottom) if turns % 2 else (left, right)
    if turns < 2:
        start, end = 1 - end, 1 - start
    first = min(int(low + start * (high - low)), high - 1)
    last = max(round(low + end * (high - low)), first + 1)
    return (left, first, right, last) if turns % 2 else (first, top, last, bottom)
