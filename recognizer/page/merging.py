"""Putting together two versions of a page, which may come from different readings of it."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

from recognizer.page.document import map_lines
from recognizer.page.edits import Edit
from recognizer.page.proofreading import Corrections, numbered_lines, same_place
from recognizer.page.results import Line, Page


@dataclass(frozen=True)
class Conflict:
    """A place that was corrected in two ways. One is in the text, and this is the other."""

    words: tuple[int, ...]  # their numbers; none, if this reading has no such line
    texts: tuple[str, ...]  # for each of them


def merge_corrections(
    read: Page, own: Corrections, other_read: Page, other: Corrections
) -> tuple[Corrections, list[Conflict]]:
    """Add to a page's own corrections those of another copy. Where they disagree, its own stay."""
    typed, conflicts, moved, words = dict(own.typed), [], dict[int, int](), read.words
    for (line, numbers), match in _paired_lines(other_read, read):
        own_numbers = tuple(match[1]) if match else ()
        if match:
            moved |= {n: own_numbers[min(at, len(own_numbers) - 1)] for at, n in enumerate(numbers)}
        texts = [other.typed.get(n, word.text) for n, word in zip(numbers, line.words, strict=True)]
        changed = [number for number in numbers if number in other.typed]
        if match and _texts_of(match[0]) == _texts_of(line):
            changes = [Conflict((moved[n],), (other.typed[n],)) for n in changed]
        else:  # it was read otherwise, so only the whole line can be carried over
            changes = [Conflict(own_numbers, _spread(texts, len(own_numbers)))] * bool(changed)
        for change in changes:
            kept = [typed.get(number, words[number].text) for number in change.words]
            if change.words and typed.keys().isdisjoint(change.words):
                typed.update(zip(change.words, change.texts, strict=True))
            elif " ".join(kept).split() != " ".join(change.texts).split():
                conflicts.append(change)
    regions = (region for region in other.regions if region not in own.regions)
    edits = (edit for edit in _renumbered(other.edits, moved) if edit not in own.edits)
    return Corrections(typed, (*own.regions, *regions), (*own.edits, *edits)), conflicts


def with_fresh_lines(
    read: Page, corrections: Corrections, fresh: Page
) -> tuple[Page, Corrections, dict[int, int]]:
    """Take from a fresh reading each line that nobody has corrected. The others stay as they are.

    Also gives the corrections by the words' new numbers, and those numbers by the old ones.
    """
    touched = {*corrections.typed, *(e.word for e in corrections.edits if e.action != "crop")}
    touched |= {edit.last for edit in corrections.edits if edit.last is not None}
    if not touched:
        return fresh, corrections, {}
    lines, moved, count = [], dict[int, int](), 0
    for (line, numbers), match in _paired_lines(read, fresh):
        if match and touched.isdisjoint(numbers):
            line = match[0]
        else:
            moved |= {number: count + at for at, number in enumerate(numbers)}
        lines.append(line)
        count += len(line.words)
    in_turn = iter(lines)
    page = replace(read, body=map_lines(read.body, lambda _: next(in_turn)))
    unread = {word.box for word in page.words if not word.text}
    page = replace(page, skipped=tuple(sorted({*read.skipped, *fresh.skipped} & unread)))
    typed = {moved[number]: text for number, text in corrections.typed.items()}
    edits = tuple(_renumbered(corrections.edits, moved))
    return page, replace(corrections, typed=typed, edits=edits), moved


def _paired_lines(
    page: Page, other: Page
) -> Iterator[tuple[tuple[Line, range], tuple[Line, range] | None]]:
    """Each numbered line of a page, with the one at the same place in the other, if any."""
    lines, others = list(numbered_lines(page)), list(numbered_lines(other))
    boxes = [line.box for line, _ in others]
    for at, (line, numbers) in enumerate(lines):
        index = at if boxes[at : at + 1] == [line.box] else same_place(line.box, boxes)
        yield (line, numbers), None if index is None else others[index]


def _texts_of(line: Line) -> list[str]:
    return [word.text for word in line.words]


def _spread(texts: Sequence[str], count: int) -> tuple[str, ...]:
    """A line's words dealt to so many places. The last place takes all that are left."""
    words, last = " ".join(texts).split(), max(count - 1, 0)
    return *(words + [""] * last)[:last], " ".join(words[last:])


def _renumbered(edits: Sequence[Edit], moved: dict[int, int]) -> Iterator[Edit]:
    """The edits whose words have a new number. A crop names no word."""
    for edit in edits:
        if edit.action == "crop":
            yield edit
        elif edit.word in moved and (edit.last is None or edit.last in moved):
            last = None if edit.last is None else moved[edit.last]
            yield replace(edit, word=moved[edit.word], last=last)
