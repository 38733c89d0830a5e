"""A page as the browser gets it. Places are in pixels of the upright preview."""

import base64
import io
import math
from collections.abc import Callable, Iterator, Sequence
from typing import Any

import numpy as np
from PIL import Image

from recognizer.alphabet import BY_CHAR, split_subwords
from recognizer.export.body import is_latin_cell
from recognizer.export.saved_page import to_json
from recognizer.figures.page import SEGMENTER_OVERLAYS, corners_of, has_cuts, word_outline
from recognizer.page.document import Cell, Node, Passage, Picture, Table, leaves_of, pictures_in
from recognizer.page.edits import apply_edits, joined_to_page_before
from recognizer.page.placeholders import level_area
from recognizer.page.proofreading import Corrections, is_left_out
from recognizer.page.results import Line, Page, Word, quarter_turns_of

OVERLAYS = ("finder", "lines", "words")
MOST_ALTERNATIVES = 5
WELL_JOINED = 3  # letters in one stroke: enough to show two cuts


def jpeg_address(picture: Image.Image) -> str:
    """A picture as a data URL, so that it has no address that another visitor could guess."""
    file = io.BytesIO()
    picture.save(file, "JPEG", quality=85)
    return "data:image/jpeg;base64," + base64.b64encode(file.getvalue()).decode()


def first_joined_word(page: Page) -> int:
    """A word that shows the segmenter at work: Persian, joined, and if possible read right."""

    def merit(word: Word) -> tuple[bool, bool, bool, bool]:
        is_persian = all(char in BY_CHAR for char in word.text)
        joined = max(map(len, split_subwords(word.text)), default=0) if is_persian else 0
        return joined > 1, joined >= WELL_JOINED, not word.doubtful, bool(word.text)

    merits = list(map(merit, page.words))
    return merits.index(max(merits))


def overlays_of(page: Page) -> dict[str, str]:
    """What can be drawn on this page, each with the key of its label."""
    names = OVERLAYS + (SEGMENTER_OVERLAYS if has_cuts(page) else ())
    has_more = {
        "pictures": bool(page.pictures),
        "scripts": any(line.script != "print" for line in page.lines),
    }
    more = {name: f"how.overlay.{name}" for name, applies in has_more.items() if applies}
    return {name: f"page.overlay.{name}" for name in names} | more


def _upright(points: Sequence[tuple[float, float]], page: Page) -> np.ndarray:
    """From pixels of the input to those of the page after its quarter turns."""
    turned, width, height = np.array(points, float), page.width, page.height
    for _ in range(quarter_turns_of(page)):
        turned, width, height = np.c_[turned[:, 1], width - turned[:, 0]], height, width
    return turned


def _tilted_box(line: Line, word: Word, page: Page) -> list[tuple[float, float]]:
    """A word's outline without its line's stages: as tall as its line, and tilted with the page."""
    area = level_area([word], page)
    others = [other for other in line.words if other.text] if word.text else [word]
    half = max(level_area([other], page).height for other in others) / 2
    top, bottom = area.y - half, area.y + half
    cos, sin = math.cos(math.radians(page.rotation)), math.sin(math.radians(page.rotation))
    corners = [(area.left, top), (area.right, top), (area.right, bottom), (area.left, bottom)]
    return [(x * cos - y * sin, x * sin + y * cos) for x, y in corners]


def _word(line: Line, word: Word, page: Page, zoom: float) -> dict[str, Any]:
    is_traced = word.text and line.stages
    outline = word_outline(line, word) if is_traced else _tilted_box(line, word, page)
    others = dict.fromkeys(filter(None, (word.alternative, *word.alternatives)))
    return {
        "text": word.text,
        "others": [other for other in others if other != word.text][:MOST_ALTERNATIVES],
        "confidence": round(float(word.confidence), 2),
        "doubtful": bool(word.doubtful),
        "outline": (_upright(outline, page) * zoom).round(1).tolist(),  # clockwise from top left
    }


def view_of(page: Page, preview: Image.Image) -> dict[str, Any]:
    """Describe the page's picture and its words, which no correction changes."""
    zoom = preview.width / page.width
    upright = preview.rotate(90 * quarter_turns_of(page), expand=True)
    lines = [line for leaf in leaves_of(page.body) for line in leaf.lines]
    is_empty = not page.pictures and not any(word.text for word in page.words)
    return {
        "picture": jpeg_address(upright),
        "width": upright.width,
        "height": upright.height,
        "start": first_joined_word(page),
        "warnings": ["no_text"] * is_empty + list(page.warnings),
        "words": [_word(line, word, page, zoom) for line in lines for word in line.words],
    }


def blocks_of(read: Page, corrections: Corrections) -> list[dict[str, Any]]:
    """The tree after the visitor's edits. Pictures are boxes, in shares of the upright page."""
    page, order = apply_edits(read, corrections.edits)
    numbers = iter(order)
    sides = (page.height, page.width) if quarter_turns_of(page) % 2 else (page.width, page.height)
    joined = joined_to_page_before(read, corrections.edits)

    def boxes(nodes: Sequence[Node]) -> list[list[float]]:
        kept = (p for p in pictures_in(nodes) if not is_left_out(p, page, corrections.regions))
        shares = [_upright(corners_of(picture.box), page) / sides for picture in kept]
        return [[*each.min(axis=0).tolist(), *each.max(axis=0).tolist()] for each in shares]

    blocks = [_block(node, numbers, boxes) for node in page.body]
    # The tree may hold NumPy's own numbers and truth values, which are no JSON.
    return to_json([block | {"isJoined": index == joined} for index, block in enumerate(blocks)])


def _block(
    node: Node, numbers: Iterator[int], boxes: Callable[[Sequence[Node]], list[list[float]]]
) -> dict[str, Any]:
    """Describe a node as rows of cells. Outside a table, cells are the parts between tabs."""

    def shown(words: Sequence[Word], latin: bool, column: int) -> dict[str, Any]:
        return {"words": [next(numbers) for _ in words], "latin": latin, "column": column}

    def table_cell(cell: Cell, table: Table) -> dict[str, Any]:
        """Describe a cell: `content` has each passage or picture apart, and `words` all words."""
        latin = is_latin_cell(cell, table)
        content = [
            shown([word for line in part.lines for word in line.words], latin, cell.column)
            | {"pictures": boxes([part])}
            for part in leaves_of(cell.content)
        ]
        words = [number for part in content for number in part["words"]]
        place = {"column": cell.column, "rows": cell.rows, "columns": cell.columns}
        return {"words": words, "content": content, **place}

    if isinstance(node, Table):
        rows = [[table_cell(cell, node) for cell in row] for row in node.rows]
        return {"kind": "table", "level": 0, "latin": node.left_to_right, "rows": rows}
    rows = [
        [shown(words, line.left_to_right, n) for n, words in enumerate(line.parts) if words]
        for line in node.lines
    ]
    level = node.level if isinstance(node, Passage) else 0
    latin = bool(node.lines) and all(line.left_to_right for line in node.lines)
    block = {"kind": node.kind, "level": level, "latin": latin, "rows": rows}
    return block | {"pictures": boxes([node])} if isinstance(node, Picture) else block
