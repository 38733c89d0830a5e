"""A person's changes to the structure of a page: splitting, joining and marking its blocks.

An edit names words by their numbers in the page as it was read. No edit loses or repeats a word,
so those numbers, and the corrections that go by them, hold whatever edits came before.
"""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, fields, replace
from itertools import count
from typing import Any, Literal

from recognizer.imaging.areas import Area, Box, enclosing
from recognizer.page.document import (
    Node,
    Passage,
    PassageKind,
    Picture,
    Table,
    flat_lines,
    keep_rows,
    leaves_of,
    map_leaves,
    map_lines,
    pictures_in,
)
from recognizer.page.marked_tables import table_from_places
from recognizer.page.placeholders import level_area
from recognizer.page.results import Page, quarter_turns_of
from recognizer.page.text import Line, Word

DEEPEST_LEVEL = 6
PICTURE_MARGIN = 0.3  # of a word's height, around words that become a picture
# A paragraph is joined to the text before it, across whatever of these stands between.
ASIDES = ("figure", "formula", "caption", "footnote", "running_head", "page_number")

Shares = tuple[float, float, float, float]  # a box, in shares of the upright page's sides


@dataclass(frozen=True)
class Edit:
    """split: a new block begins at `word`.
    join: the block of `word` goes on from the one before it.
    mark: the block of `word`, or else just the words from `word` to `last`, become a `kind`.
    crop: the `box` becomes a picture, and the words in it become its labels.
    """

    action: Literal["split", "join", "mark", "crop"]
    word: int = 0
    last: int | None = None
    kind: PassageKind | Literal["table", "picture"] = "paragraph"
    level: int = 0  # of a heading or a list item
    box: Shares | None = None


@dataclass(frozen=True)
class _NumberedWord(Word):
    number: int = 0
    origin: tuple[int, int] = (0, 0)  # its printed line, and its part between that line's tabs


def apply_edits(page: Page, edits: Sequence[Edit]) -> tuple[Page, list[int]]:
    """The edited page, and the number that each of its words had before.

    An edit that names no word of the page, or makes no sense where it is, changes nothing.
    """
    if not edits:
        return page, list(range(len(page.words)))
    body = _numbered(page.body)
    for edit in edits:
        order = _numbers(body)
        if edit.action == "crop":
            body = _crop(body, box_in_pixels(edit.box, page), page) if edit.box else body
        elif edit.word in order and edit.last in (None, *order):
            {"split": _split, "join": _join, "mark": _mark}[edit.action](body, edit, page)
    return replace(page, body=map_lines(body, _unnumbered)), _numbers(body)


def joined_to_page_before(page: Page, edits: Sequence[Edit]) -> int | None:
    """The index of the edited page's first paragraph, if it was joined to what comes before it."""
    if not any(edit.action == "join" for edit in edits):
        return None
    page, numbers = apply_edits(page, edits)
    index = next((n for n, node in enumerate(page.body) if _kind(node) not in ASIDES), None)
    if index is None or _kind(page.body[index]) != "paragraph":
        return None
    first = numbers[sum(len(line.words) for node in page.body[:index] for line in flat_lines(node))]
    seams = [e.action for e in edits if e.word == first and e.action in ("split", "join")]
    return index if seams[-1:] == ["join"] else None


def run_on(before: Page, after: Page) -> tuple[Page, Page]:
    """Two pages, marked so that the second goes on with the last passage of the first."""

    def marked(page: Page, end: int, **marks: Any) -> Page:
        body = list(page.body)
        text = [n for n, node in enumerate(body) if _kind(node) not in ASIDES]
        if text and isinstance(node := body[text[end]], Passage):
            body[text[end]] = replace(node, **marks)
        return replace(page, body=tuple(body))

    return marked(before, -1, ends_full=True), marked(after, 0, starts_flush=True)


def box_in_pixels(shares: Shares, page: Page) -> Box:
    """Convert a box from shares of the upright page to pixels of the input."""
    left, top, right, bottom = (min(max(share, 0), 1) for share in shares)
    for _ in range(quarter_turns_of(page)):
        left, top, right, bottom = 1 - bottom, left, 1 - top, right
    width, height = page.width, page.height
    return round(left * width), round(top * height), round(right * width), round(bottom * height)


def _numbered(nodes: Iterable[Node]) -> list[Node]:
    """Tag each word with its number, which it then keeps through every edit."""
    numbers, line_numbers = count(), count()

    def numbered(line: Line) -> Line:
        own = next(line_numbers)
        parts = (
            tuple(_NumberedWord(**vars(w), number=next(numbers), origin=(own, n)) for w in part)
            for n, part in enumerate(line.parts)
        )
        return replace(line, parts=tuple(parts))

    return list(map_lines(nodes, numbered))


def _unnumbered(line: Line) -> Line:
    def plain(word: Word) -> Word:
        return Word(**{each.name: getattr(word, each.name) for each in fields(Word)})

    return replace(line, parts=tuple(tuple(map(plain, part)) for part in line.parts))


def _number(word: Word) -> int:
    return vars(word)["number"]


def _numbers(nodes: Iterable[Node]) -> list[int]:
    return [_number(w) for leaf in leaves_of(nodes) for line in leaf.lines for w in line.words]


def _index_of(body: Sequence[Node], word: int) -> int:
    return next(index for index, node in enumerate(body) if word in _numbers([node]))


def _only(line: Line, is_kept: Callable[[Word], bool]) -> Line | None:
    """The line with only some of its words, if any."""
    if all(map(is_kept, line.words)):
        return line
    parts = tuple(filter(None, (tuple(filter(is_kept, part)) for part in line.parts)))
    boxes = [word.box for part in parts for word in part]
    return replace(line, parts=parts, box=enclosing(boxes)) if parts else None


def _cut(body: list[Node], word: int, *, after: bool = False) -> int:
    """Cut a block in two before this word, or after it. Gives the index that follows the cut.

    A table is cut between rows, and a picture is not cut at all.
    """
    index = _index_of(body, word)
    node = body[index]
    if isinstance(node, Picture):
        return index + after
    head, tail = (
        _table_halves(node, word, after) if isinstance(node, Table) else _halves(node, word, after)
    )
    if head and tail:
        body[index : index + 1] = [head, tail]
    return index + bool(head)


def _halves(passage: Passage, word: int, after: bool) -> tuple[Node | None, Node | None]:
    numbers = _numbers([passage])
    early = set(numbers[: numbers.index(word) + after])
    head = map_lines([passage], lambda line: _only(line, lambda w: _number(w) in early))
    tail = map_lines([passage], lambda line: _only(line, lambda w: _number(w) not in early))
    return (
        replace(passage, lines=flat_lines(head[0]), ends_full=False) if head else None,
        replace(passage, lines=flat_lines(tail[0]), starts_flush=False) if tail else None,
    )


def _table_halves(table: Table, word: int, after: bool) -> tuple[Node | None, Node | None]:
    row = next(cell.row for cell in table.cells if word in _numbers(cell.content)) + after
    while any(cell.row < row < cell.row + cell.rows for cell in table.cells):  # a merged cell
        row += 1 if after else -1
    return keep_rows(table, range(row)), keep_rows(table, range(row, len(table.rows)))


def _split(body: list[Node], edit: Edit, page: Page) -> None:
    index = _cut(body, edit.word)
    if isinstance(node := body[index], Passage):  # nor does it go on from the page before
        body[index] = replace(node, starts_flush=False)


def _kind(node: Node) -> str:
    return "table" if isinstance(node, Table) else node.kind


def _join(body: list[Node], edit: Edit, page: Page) -> None:
    index = _index_of(body, edit.word)
    node = body[index]
    is_aside = _kind(node) in ASIDES
    earlier = [n for n in range(index) if is_aside or _kind(body[n]) not in ASIDES]
    if not earlier:
        return
    before = body[earlier[-1]]
    joined: list[Node]
    if isinstance(before, Passage) and isinstance(node, Passage):
        lines = (*before.lines[:-1], *_mended(before.lines[-1], node.lines[0]), *node.lines[1:])
        joined = [replace(before, lines=lines, ends_full=node.ends_full)]
    elif isinstance(before, Picture) or isinstance(node, Picture):
        joined = _as_picture([before, node], page)
    else:
        joined = _as_table([before, node], page)
    body[earlier[-1] : index + 1] = [*joined, *body[earlier[-1] + 1 : index]]


def _mended(first: Line, second: Line) -> list[Line]:
    """Join two lines into one, if they are the halves of a printed line."""
    end, start = vars(first.words[-1])["origin"], vars(second.words[0])["origin"]
    if end[0] != start[0]:
        return [first, second]
    parts = first.parts + second.parts
    if end == start:  # it was not cut at a tab
        parts = (*first.parts[:-1], first.parts[-1] + second.parts[0], *second.parts[1:])
    return [replace(first, parts=parts, box=enclosing([first.box, second.box]))]


def _mark(body: list[Node], edit: Edit, page: Page) -> None:
    if edit.last is None:
        start = _index_of(body, edit.word)
        end = start + 1
    else:
        first, last = sorted((edit.word, edit.last), key=_numbers(body).index)
        start = _cut(body, first)
        end = _cut(body, last, after=True)
    if edit.kind == "table":
        body[start:end] = _as_table(body[start:end], page)
    elif edit.kind == "picture":
        body[start:end] = _as_picture(body[start:end], page)
    else:
        has_level = edit.kind in ("heading", "list_item")
        level = min(max(edit.level, 1), DEEPEST_LEVEL) if has_level else 0
        # Without a size, a heading keeps the level that it is given here.
        body[start:end] = [
            replace(part, kind=edit.kind, level=level, size=0.0)
            if isinstance(part, Passage)
            else part
            for node in body[start:end]
            for part in _as_text(node)
        ]


def _as_text(node: Node) -> list[Passage | Picture]:
    """Turn a node into passages: a picture's labels, or a table's rows and then its pictures."""
    if isinstance(node, Passage) or (isinstance(node, Picture) and not node.lines):
        return [node]
    if isinstance(node, Picture):
        return [Passage("paragraph", node.lines)]
    (bare,) = map_leaves([node], lambda leaf: leaf if isinstance(leaf, Passage) else None)
    rows = (replace(row, parts=(row.words,), wraps=False) for row in flat_lines(bare))
    return [*(Passage("paragraph", (row,)) for row in rows), *pictures_in([node])]


def _as_table(nodes: Sequence[Node], page: Page) -> list[Node]:
    """Turn nodes into a table. Tables of one width are stacked; the rest goes by words' places."""
    tables = [node for node in nodes if isinstance(node, Table)]
    if len(tables) == len(nodes) and len({table.column_count for table in tables}) == 1:
        whole, *rest = tables
        for table in rest:
            cells = (replace(cell, row=cell.row + len(whole.rows)) for cell in table.cells)
            whole = replace(whole, cells=(*whole.cells, *cells))
        return [whole]
    lines = [line for leaf in leaves_of(nodes) for line in leaf.lines]
    wordless = [picture for picture in pictures_in(nodes) if not picture.lines]
    return [table_from_places(lines, page), *wordless]


def _as_picture(nodes: Sequence[Node], page: Page) -> list[Node]:
    """Turn nodes into one picture, with their words as its labels."""
    if len(nodes) == 1 and isinstance(nodes[0], Picture):
        return list(nodes)
    lines = tuple(line for leaf in leaves_of(nodes) for line in leaf.lines)
    boxes = [word.box for line in lines for word in line.words]
    margin = round(PICTURE_MARGIN * max(min(r - x, b - y) for x, y, r, b in boxes))
    left, top, right, bottom = enclosing([*boxes, *(each.box for each in pictures_in(nodes))])
    right, bottom = min(right + margin, page.width), min(bottom + margin, page.height)
    return [Picture("figure", (max(left - margin, 0), max(top - margin, 0), right, bottom), lines)]


def _crop(body: list[Node], box: Box, page: Page) -> list[Node]:
    """Make a box a picture. It stands where its first label stood, or before the text below it."""
    area = Area(*box)
    if area.width < 1 or area.height < 1:
        return body

    def is_in(item: Word | Picture) -> bool:
        return area.holds(Area(*item.box))

    def rest_of(node: Node) -> list[Node]:
        rest = map_lines([node], lambda line: _only(line, lambda word: not is_in(word)))
        rest = map_leaves(rest, lambda leaf: None if is_swallowed(leaf) else leaf)
        return [each for each in rest if list(leaves_of([each]))]

    def is_swallowed(leaf: Passage | Picture) -> bool:
        return isinstance(leaf, Picture) and is_in(leaf) and not leaf.lines

    def is_below(node: Node) -> bool:
        """Is the node below the picture and in its column, once the page is upright?"""
        corners = [Word("", line.box, 1.0) for line in flat_lines(node)]
        if not corners:
            return False
        own, picture = level_area(corners, page), level_area([Word("", box, 1.0)], page)
        return own.top >= picture.y and own.left < picture.right and picture.left < own.right

    inside = (_only(line, is_in) for leaf in leaves_of(body) for line in leaf.lines)
    picture = Picture("figure", box, tuple(filter(None, inside)))
    rests = [rest_of(node) for node in body]
    touched = [n for n, node in enumerate(body) if rests[n] != [node]]
    place = next(iter(touched or [n for n, node in enumerate(body) if is_below(node)]), len(body))
    rests.insert(place, [picture])
    return [node for rest in rests for node in rest]
