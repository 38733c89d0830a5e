"""Putting a person's edits back into a page, so that every format carries them."""

from collections.abc import Sequence
from dataclasses import replace
from difflib import SequenceMatcher
from itertools import accumulate, groupby

from recognizer.page.glyphs import enclosing
from recognizer.page.results import Line, Page, Word

Placed = tuple[int, Word]  # a word, and the index of its line


def _retyped(old: Word, text: str) -> Word:
    """What a person typed is sure. The old word stays at hand as the alternative."""
    if text == old.text:
        return old
    return replace(old, text=text, confidence=1.0, letters=(), alternative=old.text)


def _share_room(page: Page, old: Sequence[Placed], texts: Sequence[str]) -> list[Placed]:
    """New words for old ones. Where their number differs, they divide the old words' room."""
    if len(old) == len(texts):
        return [(row, _retyped(word, text)) for (row, word), text in zip(old, texts, strict=True)]
    placed = []
    done = 0
    for (row, cell, piece), group in groupby(old, lambda at: (at[0], at[1].cell, at[1].piece)):
        words = [word for _, word in group]
        first, done = round(done * len(texts) / len(old)), done + len(words)
        mine = texts[first : round(done * len(texts) / len(old))]
        left, top, right, bottom = enclosing(word.box for word in words)
        columns = min(word.columns[0] for word in words), max(word.columns[1] for word in words)
        ends = list(accumulate(map(len, mine), initial=0))
        for text, start, end in zip(mine, ends, ends[1:], strict=False):
            low, high = start / ends[-1], end / ends[-1]
            if not page.lines[row].left_to_right:
                low, high = 1 - high, 1 - low
            box = (
                int(left + low * (right - left)),
                top,
                round(left + high * (right - left)),
                bottom,
            )
            if abs(page.rotation) > 45:  # the line does not run along x
                box = (left, top, right, bottom)
            placed.append((row, Word(text, box, 1.0, columns=columns, piece=piece, cell=cell)))
    return placed


def apply_corrections(page: Page, text: str) -> Page:
    """The page with the words of `text`, in the same order, each in the box that suits it."""
    typed = text.split()
    if typed and not page.words:
        whole = (0, 0, page.width, max(page.height // 20, 1))
        page = replace(page, lines=(Line((Word(typed[0], whole, 1.0),), whole),))
    old = [(row, word) for row, line in enumerate(page.lines) for word in line.words]
    matcher = SequenceMatcher(None, [word.text for _, word in old], typed, autojunk=False)
    placed: list[Placed] = []
    unplaced: list[str] = []
    for _, start, end, first, last in matcher.get_opcodes():
        room, texts = old[start:end], typed[first:last]
        if not room and placed:  # an inserted word squeezes in with the one before it
            room = [placed.pop()]
            texts = [room[0][1].text, *texts]
        elif not room:  # or, at the very start, with the one after it
            unplaced = texts
            continue
        if unplaced:
            placed += _share_room(page, room[:1], [*unplaced, texts[0]])
            room, texts, unplaced = room[1:], texts[1:], []
        placed += _share_room(page, room, texts)
    lines = [
        replace(page.lines[row], words=tuple(word for _, word in group))
        for row, group in groupby(placed, lambda item: item[0])
    ]
    return replace(page, lines=tuple(lines))
