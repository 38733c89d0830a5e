"""What shows only once a page's tree is whole: running heads, page numbers and headings' levels.

A page is judged by itself when it is read. The formats that join pages judge them together.
"""

import re
from collections.abc import Sequence
from dataclasses import replace
from difflib import SequenceMatcher
from itertools import pairwise
from statistics import median

from recognizer.imaging.areas import Box
from recognizer.page.document import Node, Passage, PassageKind, flat_lines, leaves_of, pictures_in
from recognizer.page.numbering import section_depth
from recognizer.page.placeholders import level_area, level_box
from recognizer.page.results import Page, quarter_turns_of
from recognizer.page.text import Line

PAGE_NUMBER = re.compile(r"\W*(صفح[هۀ] ?|Page )?\d{1,4}( ?(از|of) ?\d{1,4})?\W*")
NUMBERED_HEAD = re.compile(r"^\d{1,4} ?[/|\t]|[/|\t] ?\d{1,4}$")
TOP, BOTTOM = 0, -1
NEARBY = (-2, -1, 1, 2)  # pages; a book's left and right pages have different heads
MARGIN = 0.15  # of the page's height
ABOVE_THE_BODY = 0.08  # likewise; where the top margin of most pages ends
SAME_PLACE = 0.03  # likewise
SAME_TEXT = 0.85  # the share of letters that agree
MOST_LINES = 3  # of a head; if more recur, the pages are copies of one form
# In type sizes.
SET_APART, WELL_APART = 0.3, 1.4  # beyond the usual space between lines, and in all
RULE_REACH = 2.6  # from a rule to the middle of the line that it sets off
SAME_SIZE = 1.13  # times; type sizes are measured no better than this
DEEPEST = 6  # level of a heading


def mark_heads(page: Page, rules: Sequence[Box] = ()) -> Page:
    """The page, with its page number and the running heads that it shows by itself.

    Each is one line that stands apart, above or below all else. `rules` are the page's long ones.
    """
    passages = [leaf for leaf in leaves_of(page.body) if isinstance(leaf, Passage)]
    if not passages:
        return page
    size = median(passage.size for passage in passages for _ in passage.lines)
    areas = [[level_box(line.box, page) for line in passage.lines] for passage in passages]
    space = median([b.y - a.y - size for own in areas for a, b in pairwise(own)] or [size / 2])
    boxes = [picture.box for picture in pictures_in(page.body)]
    spans = [(area.y - size / 2, area.y + size / 2) for own in areas for area in own]
    spans += [level_box(box, page)[1::2] for box in boxes]
    rule_ys = [level_box(box, page).y for box in rules]

    def kind_of(passage: Passage) -> PassageKind:
        (line,), zoom, area = passage.lines, passage.size / size, level_area(passage.words, page)
        y, others = (
            area.y,
            [span for span in spans if not span[0] - size / 4 < area.y < span[1] + size / 4],
        )
        above = min((top - y for top, _ in others), default=0) - size / 2
        gap = max(above, min((y - bottom for _, bottom in others), default=0) - size / 2)
        if line.script == "handwriting" or gap < max(space + SET_APART * size, SET_APART * size):
            return passage.kind
        if PAGE_NUMBER.fullmatch(line.text):
            return "page_number"
        in_margin = not MARGIN < depth_on(page, line.box) < 1 - MARGIN
        if passage.kind not in ("paragraph", "heading") or passage.code or zoom > SAME_SIZE:
            return passage.kind
        if NUMBERED_HEAD.search(line.text):
            return "running_head"
        is_top, is_plain = gap == above, passage.kind == "paragraph"
        is_ruled = any(0 < (at - y if is_top else y - at) < RULE_REACH * size for at in rule_ys)
        is_clear = gap > WELL_APART * size and len(passage.words) < 8 and zoom < 1.05
        is_high = is_top and len(others) > 2 and depth_on(page, line.box) < ABOVE_THE_BODY
        is_small = (
            is_plain and (is_clear or zoom < 1 / SAME_SIZE) and (is_high or (is_top and zoom < 0.8))
        )
        is_head = is_small or (is_ruled and (is_plain or is_high or zoom < 0.95))
        return (
            "running_head"
            if is_head and in_margin and not re.search("[.!؟?]$|:", line.text)
            else passage.kind
        )

    def marked(node: Node) -> Node:
        if (
            isinstance(node, Passage)
            and len(node.lines) == 1
            and (kind := kind_of(node)) != node.kind
        ):
            return replace(node, kind=kind, level=0)
        return node

    return replace(page, body=tuple(map(marked, page.body)))


def mark_recurring(pages: Sequence[Page]) -> list[Page]:
    """The pages, with the outermost lines that recur on pages nearby made running heads."""
    marked = list(pages)
    for side in (TOP, BOTTOM):
        edges = [_edge_lines(page, side) for page in pages]
        for index, page in enumerate(pages):
            others = [index + step for step in NEARBY if 0 <= index + step < len(pages)]
            counts = (_recurring(edges[index], edges[n], page, pages[n]) for n in others)
            if 0 < (count := max(counts, default=0)) <= MOST_LINES:
                marked[index] = _as_heads(marked[index], edges[index][:count], side)
    return marked


def _edge_lines(page: Page, side: int) -> list[Line]:
    """The first or last lines, from the edge inwards. Page numbers are known already."""
    nodes = (n for n in page.body if not (isinstance(n, Passage) and n.kind == "page_number"))
    lines = [line for node in nodes for line in flat_lines(node)]
    return sorted(lines, key=lambda line: depth_on(page, line.box), reverse=side == BOTTOM)[
        : MOST_LINES + 1
    ]


def depth_on(page: Page, box: Box) -> float:
    """How far down the upright page the middle of the box is, from 0 to 1."""
    left, top, right, bottom = box
    x, y = (left + right) / 2 / page.width, (top + bottom) / 2 / page.height
    return (y, 1 - x, 1 - y, x)[quarter_turns_of(page)]


def _recurring(own: Sequence[Line], others: Sequence[Line], page: Page, other_page: Page) -> int:
    """How many of a page's edge lines in a row the other page has too."""

    def recurs(line: Line, other: Line) -> bool:
        letters, other_letters = (re.sub(r"[\W\d]", "", each.text) for each in (line, other))
        numbers = (map(int, re.findall(r"\d{1,4}", each.text)) for each in (line, other))
        steps = {b - a for a, b in zip(*numbers, strict=False)}
        return (
            abs(depth_on(page, line.box) - depth_on(other_page, other.box)) < SAME_PLACE
            and len(letters) > 2
            and SequenceMatcher(None, letters, other_letters).ratio() > SAME_TEXT
            and steps <= {0, other_page.number - page.number}  # only the page's number changes
        )

    same = [recurs(*pair) for pair in zip(own, others, strict=False)]
    return same.index(False) if False in same else MOST_LINES + 1


def _as_heads(page: Page, lines: Sequence[Line], side: int) -> Page:
    """A heading in the body or a footnote may recur, and stays. A paragraph gives up its line."""
    outer = [line for line in lines if not MARGIN < depth_on(page, line.box) < 1 - MARGIN]

    def is_too_high(node: Passage) -> bool:
        return (
            node.kind == "heading"
            and bool(node.size)
            and depth_on(page, node.lines[-1].box) < ABOVE_THE_BODY
        )

    body: list[Node] = []
    for node in page.body:
        if not isinstance(node, Passage) or not (node.kind == "paragraph" or is_too_high(node)):
            body.append(node)
            continue
        heads = tuple(line for line in node.lines if line in outer)
        rest = tuple(line for line in node.lines if line not in heads)
        parts = [replace(node, kind="running_head", lines=heads), replace(node, lines=rest)]
        if heads and side == TOP:
            parts[1] = replace(parts[1], starts_flush=True)
        body += [part for part in (parts if side == TOP else parts[::-1]) if part.lines]
    return replace(page, body=tuple(body))


def with_heading_levels(nodes: Sequence[Node]) -> list[Node]:
    """Give the headings their levels, from 1. One without a size has its level from a person."""
    headings = {
        index: node
        for index, node in enumerate(nodes)
        if isinstance(node, Passage) and node.kind == "heading" and node.size
    }
    levels = dict(zip(headings, _levels(list(headings.values())), strict=True))
    return [
        replace(headings[index], level=min(levels[index], DEEPEST)) if index in headings else node
        for index, node in enumerate(nodes)
    ]


def _levels(headings: Sequence[Passage]) -> list[int]:
    """Numbers such as ۲-۱ tell the levels, and the other headings go by their size."""
    depths = [section_depth(heading.text) for heading in headings]
    if max(depths, default=0) < 2:
        largest: list[float] = []  # of each level
        for size in sorted((heading.size for heading in headings), reverse=True):
            if not largest or size * SAME_SIZE < largest[-1]:
                largest.append(size)
        return [sum(heading.size <= top for top in largest) for heading in headings]
    sizes = {
        depth: median(h.size for h, own in zip(headings, depths, strict=True) if own == depth)
        for depth in set(depths) - {0}
    }

    def level(heading: Passage, depth: int) -> int:
        if depth > 1 or (depth == 1 and heading.size * SAME_SIZE > max(sizes.values())):
            return depth
        # It is under the deepest numbered heading that is as large as it is.
        return 1 + max(
            (own for own, size in sizes.items() if heading.size <= SAME_SIZE * size), default=0
        )

    return list(map(level, headings, depths))
