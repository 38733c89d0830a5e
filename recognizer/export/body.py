"""The pages' trees joined into one document, as the formats for editing need it.

Running heads are set aside, footnotes are tied to their marks, what a page break cut is joined,
and headings get their levels. Widths are in millimetres from here on.
"""

import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import count, groupby
from statistics import median

from recognizer.export.footnotes import NotedWord, tie_footnotes
from recognizer.export.notices import Notice
from recognizer.export.source_page import SourcePage
from recognizer.lines.order import count_letters
from recognizer.lines.symbols import PICTURE
from recognizer.page.document import Cell, Node, Passage, Picture, Table, flat_lines, leaves_of
from recognizer.page.joining import joined
from recognizer.page.outline import depth_on, mark_recurring, with_heading_levels
from recognizer.page.placeholders import level_box, with_words
from recognizer.page.results import Page, quarter_turns_of
from recognizer.page.text import Word

NOT_THE_BODY = ("running_head", "page_number")
INCH, A4_WIDTH = 25.4, 210  # millimetres
USUAL_TYPE, SMALLEST_TYPE, LARGEST_TYPE = 4.6, 2.0, 12.0  # millimetres; the usual is 13 points
UPRIGHT_TEXT = 190  # millimetres; the widest text on an upright sheet
LONGEST_SHEET = 1.9  # times its breadth
FULL_PAGE = 0.8  # of its height; margins and footnotes take the rest


@dataclass(frozen=True)
class SizedPicture(Picture):
    width: float = 0.0  # upright, in millimetres
    height: float = 0.0
    name: str = ""  # for a file; no other picture of the document has it


@dataclass(frozen=True)
class DocumentBody:
    nodes: list[Node]
    header: Passage | None  # the first running head
    footer: Passage | None
    has_page_numbers: bool
    first: SourcePage  # which has the caller's options
    turns: dict[int, bool]  # from which node on the paper is landscape, or upright again


def join_pages(sheets: Iterable[SourcePage], *, for_tables: bool = False) -> DocumentBody:
    """`for_tables` says that only the tables will be used, so footnotes deserve no notice."""
    numbers, kept, shapes = count(1), list[SourcePage](), list[tuple[bool, bool]]()
    for sheet in sheets:
        shapes.append((_is_landscape(sheet.page), _is_full(sheet.page)))
        kept.append(replace(sheet, page=_measured(sheet.page, numbers), picture=None))
    nodes: list[Node] = []
    turns: dict[int, bool] = {}
    margins: dict[str, Passage] = {}
    shape_of = iter(shapes)
    for run in _runs_of_pages(kept):
        pages, unplaced = tie_footnotes(mark_recurring([sheet.page for sheet in run]))
        if unplaced and not for_tables:
            run[0].notify(Notice("unplaced_footnotes", run[0].source, unplaced))
        was_full = False
        for page, (is_landscape, is_full) in zip(pages, shape_of, strict=False):
            own = [node for node in page.body if not _is_margin(node)]
            if own and is_landscape != next(reversed(turns.values()), None):
                turns[len(nodes)] = is_landscape
                nodes += own
            else:
                cut = len(nodes) - (page is not pages[0] and bool(nodes))
                nodes[cut:] = joined(nodes[cut:], own, tables=was_full)
            margins, was_full = dict(_margins_of(page)) | margins, is_full
    header, footer = margins.get("header"), margins.get("footer")
    return DocumentBody(
        with_heading_levels(nodes), header, footer, "number" in margins, kept[0], turns
    )


def _runs_of_pages(sheets: Sequence[SourcePage]) -> Iterator[list[SourcePage]]:
    """Pages that follow each other in one file."""
    runs = groupby(enumerate(sheets), lambda pair: (pair[1].source, pair[1].page.number - pair[0]))
    return ([sheet for _, sheet in run] for _, run in runs)


def millimetres_per_pixel(page: Page) -> float:
    """By the file's resolution. Cameras state a false one, which the type size gives away."""
    passages = (leaf for leaf in leaves_of(page.body) if isinstance(leaf, Passage) and leaf.size)
    sizes = [
        passage.size for passage in passages if passage.kind != "heading" for _ in passage.lines
    ]
    if page.dpi and (not sizes or SMALLEST_TYPE < median(sizes) * INCH / page.dpi < LARGEST_TYPE):
        return INCH / page.dpi
    return USUAL_TYPE / median(sizes) if sizes else A4_WIDTH / min(page.width, page.height)


def _measured(page: Page, numbers: Iterator[int]) -> Page:
    """The page with its sizes in millimetres, and its gaps as small pictures among its words.

    Its letters go: a long book has no room for them.
    """
    scale, crops = (
        millimetres_per_pixel(page),
        {each.box: each for each in page.crops if each.image},
    )
    page = with_words(page, (Word(PICTURE, box, 1.0) for box in page.skipped if box in crops))

    def sized(picture: Picture) -> SizedPicture:
        area = level_box(picture.box, page)
        name = f"{picture.kind}-{next(numbers)}.{'png' if picture.image[1:4] == b'PNG' else 'jpg'}"
        return SizedPicture(
            picture.kind,
            picture.box,
            picture.lines,
            picture.image,
            0,
            area.width * scale,
            area.height * scale,
            name,
        )

    def light(word: Word) -> Word:
        word, has_crop = replace(word, letters=()), word.text == PICTURE and word.box in crops
        return NotedWord(**vars(word), picture=sized(crops[word.box])) if has_crop else word

    def measured(node: Node) -> Node:
        if isinstance(node, Table):
            cells = tuple(replace(c, content=tuple(map(measured, c.content))) for c in node.cells)
            widths, heights = (tuple(n * scale for n in own) for own in (node.widths, node.heights))
            return replace(node, cells=cells, widths=widths, heights=heights)
        lines = (
            replace(line, parts=tuple(tuple(map(light, part)) for part in line.parts), stages=())
            for line in node.lines
        )
        node = replace(node, lines=tuple(lines))
        return replace(node, size=node.size * scale) if isinstance(node, Passage) else sized(node)

    return replace(page, body=tuple(map(measured, page.body)), stages=None, crops=())


def _is_margin(node: Node) -> bool:
    return isinstance(node, Passage) and node.kind in NOT_THE_BODY


def _margins_of(page: Page) -> Iterator[tuple[str, Passage]]:
    for node in page.body:
        if isinstance(node, Passage) and node.kind == "page_number":
            yield "number", node
        elif isinstance(node, Passage) and node.kind == "running_head":
            yield "header" if depth_on(page, node.lines[0].box) < 0.5 else "footer", node


def _is_landscape(page: Page) -> bool:
    """A sheet of paper on its side, with a table or lines too wide for an upright one.

    Two facing pages are not, and nor is a cutting from a page.
    """
    width, height = (page.width, page.height)[:: -1 if quarter_turns_of(page) % 2 else 1]
    widest = max((level_box(line.box, page).width for line in page.lines), default=0)
    tables = (sum(table.widths) for table in page.body if isinstance(table, Table))
    is_wide = max([widest, *tables]) > max(0.55 * width, UPRIGHT_TEXT / millimetres_per_pixel(page))
    return height < width < LONGEST_SHEET * height and is_wide


def _is_full(page: Page) -> bool:
    """Does the body end so low that a table's next row would not have fitted?"""
    nodes = [node for node in page.body if not _is_margin(node) and flat_lines(node)]
    if (
        not nodes
        or not isinstance(table := nodes[-1], Table)
        or not table.heights
        or not table.cells[-1].box
    ):
        return True
    height = page.width if quarter_turns_of(page) % 2 else page.height
    lowest = max(depth_on(page, cell.box) for cell in table.cells if cell.box)
    return lowest + 1.5 * max(table.heights) / height > FULL_PAGE


def is_latin_cell(cell: Cell, table: Table) -> bool:
    """A cell without letters takes its table's direction, but a minus must stand on the left."""
    persian, latin = count_letters(cell.text)
    return not persian and (latin > 0 or table.left_to_right or bool(re.match(r"-\d", cell.text)))
