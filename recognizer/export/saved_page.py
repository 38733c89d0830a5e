"""A page's tree and its corrections as JSON values, and back.

Each dataclass becomes an object with its fields' names. On the way back every value is checked
against its field's type, because a file or a browser may send anything. What does not fit raises
`ValueError`. A field that is missing gets its default, so files outlive new fields.
"""

import io
from collections.abc import Callable, Sequence
from dataclasses import fields, is_dataclass, replace
from functools import cache, partial
from types import NoneType, UnionType
from typing import Any, Literal, Union, get_args, get_origin, get_type_hints

import numpy as np
from PIL import Image

from recognizer.errors import LimitError
from recognizer.export.source_page import writable
from recognizer.imaging.load import MAX_PIXELS
from recognizer.page.document import Node, Passage, Picture, Table, leaves_of, tables_in
from recognizer.page.proofreading import Corrections
from recognizer.page.results import ADVICE, Page

NODE_NAMES = {Passage: "passage", Picture: "picture", Table: "table"}
NOT_STORED = ("stages", "place")  # what only the figures need, and what `Page.pictures` works out
LARGEST_NUMBER = 1_000_000
LONGEST_TEXT = 5000  # characters in the place of one word
LONGEST_BLANK = 1000  # type sizes
MOST_WORDS = 20_000  # on a page, as are the next three
MOST_CELLS = 20_000
MOST_REGIONS = 50
MOST_EDITS = 300
DEEPEST_NESTING = 20
MOST_LAYERS = 10  # how many times over its pictures may cover a page

Images = Callable[[int], bytes]  # gives the image that has this index
Loader = Callable[[Any, Images], Any]


def to_json(value: Any, images: list[bytes] | None = None) -> Any:
    """An image is added to `images` and stands as its index there. Without that list it is null."""
    if is_dataclass(value):
        names = (each.name for each in fields(value) if each.name not in NOT_STORED)
        tag = {"node": NODE_NAMES[type(value)]} if type(value) in NODE_NAMES else {}
        return tag | {name: to_json(getattr(value, name), images) for name in names}
    if isinstance(value, tuple | list):
        return [to_json(item, images) for item in value]
    if isinstance(value, dict):
        return {str(key): to_json(item, images) for key, item in sorted(value.items())}
    if isinstance(value, bytes):
        if images is None or not value:
            return None
        images.append(value)
        return len(images) - 1
    return value.item() if isinstance(value, np.generic) else value


def _no_images(index: int) -> bytes:
    raise ValueError("no such image")


def from_json(hint: Any, value: Any, images: Images = _no_images) -> Any:
    """The value of the type `hint` that `to_json` was given."""
    try:
        return _loader(hint)(value, images)
    except RecursionError as error:
        raise ValueError("tables within tables without end") from error


def page_from_json(value: Any, images: Images = _no_images) -> Page:
    page = from_json(Page, value, images)
    _require(page.width > 0 and 0 < page.width * page.height <= MAX_PIXELS)
    _require(page.dpi is None or page.dpi >= 1)
    _limit(_nesting(page.body), DEEPEST_NESTING, "tables within each other")
    tables = list(tables_in(page.body))
    places = sum(cell.rows * cell.columns for table in tables for cell in table.cells)
    _limit(places, MOST_CELLS, "cells on a page")
    for table in tables:
        _check_grid(table)
    for leaf in leaves_of(page.body):
        _require(isinstance(leaf, Picture) or (leaf.lines and leaf.level >= 0 and leaf.size >= 0))
        _require(all(line.words for line in leaf.lines))
        if isinstance(leaf, Passage):
            _require(0 <= leaf.indent <= LONGEST_BLANK and 0 <= leaf.space_above <= LONGEST_BLANK)
    _require(words := page.words)  # an empty page has a placeholder
    _limit(len(words), MOST_WORDS, "words on a page")
    _require(all(0 <= blank <= LONGEST_BLANK for word in words for blank in word.blanks))
    boxes = [each.box for each in (*words, *page.lines, *page.pictures, *page.crops)]
    boxes += [cell.box for table in tables for cell in table.cells if cell.box]
    _require(all(left <= right and top <= bottom for left, top, right, bottom in boxes))
    areas = [(r - x) * (b - y) for x, y, r, b in (picture.box for picture in page.pictures)]
    _require(all(areas) and sum(areas) <= MOST_LAYERS * page.width * page.height)
    return replace(page, warnings=tuple(name for name in page.warnings if name in ADVICE))


def corrections_from_json(value: Any) -> Corrections:
    corrections = from_json(Corrections, value)
    _limit(len(corrections.regions), MOST_REGIONS, "regions on a page")
    _limit(len(corrections.edits), MOST_EDITS, "changes to the structure of a page")
    _require(all(0 <= word < MOST_WORDS for word in corrections.typed))
    edges = [edge for r in corrections.regions for edge in (r.left, r.top, r.right, r.bottom)]
    _require(all(0 <= edge <= 1 for edge in edges))
    return corrections


def _require(condition: object) -> None:
    if not condition:
        raise ValueError("not a value that a page can have")


def _limit(count: int, most: int, what: str) -> None:
    if count > most:
        raise LimitError(f"the limit is {most:,} {what}")


def _nesting(nodes: Sequence[Node]) -> int:
    cells = (cell for node in nodes if isinstance(node, Table) for cell in node.cells)
    return max((1 + _nesting(cell.content) for cell in cells), default=0)


def _check_grid(table: Table) -> None:
    """The cells stand row by row, and cover each place of the grid once."""
    _require(table.cells and all(min(cell.rows, cell.columns) > 0 for cell in table.cells))
    corners = [(cell.row, cell.column) for cell in table.cells]
    places = [
        (cell.row + down, cell.column + along)
        for cell in table.cells
        for down in range(cell.rows)
        for along in range(cell.columns)
    ]
    _require(corners == sorted(corners) and min(map(min, places)) >= 0)
    _require(len(set(places)) == len(places) == (max(places)[0] + 1) * table.column_count)
    _require(len(table.widths) in (0, table.column_count) and min(table.widths, default=1) > 0)
    _require(min(table.heights, default=0) >= 0 and table.head_rows >= 0)


@cache
def _loader(hint: Any) -> Loader:
    """Made once for each type: a page has thousands of letters."""
    origin, parts = get_origin(hint), get_args(hint)
    if is_dataclass(hint):
        return partial(_load_object, hint)
    if origin in (Union, UnionType):
        return partial(_load_one_of, [_loader(part) for part in parts])
    if origin is tuple:
        loaders = [_loader(part) for part in parts if part is not ...]
        return partial(_load_tuple, loaders, ... in parts)
    if origin is dict:
        return partial(_load_numbered, _loader(parts[1]))
    if origin is Literal:
        return partial(_load_choice, parts)
    if hint not in (int, float, bool, str, bytes, NoneType):
        raise TypeError(f"a {hint} cannot be stored")
    return _load_image if hint is bytes else partial(_load_plain, hint)


@cache
def _field_loaders(kind: Any) -> dict[str, Loader]:
    """Made on first use, because a table's cell may hold a table."""
    hints = get_type_hints(kind)
    return {
        each.name: _loader(hints[each.name]) for each in fields(kind) if each.name not in NOT_STORED
    }


def _load_object(kind: Any, value: Any, images: Images) -> Any:
    loaders = _field_loaders(kind)
    _require(isinstance(value, dict) and value.get("node") == NODE_NAMES.get(kind))
    names = value.keys() - {"node"}
    _require(names <= loaders.keys())
    try:
        return kind(**{name: loaders[name](value[name], images) for name in names})
    except TypeError as error:
        raise ValueError("a field that has no default is missing") from error


def _load_one_of(loaders: Sequence[Loader], value: Any, images: Images) -> Any:
    for loader in loaders[:-1]:
        try:
            return loader(value, images)
        except LimitError:
            raise
        except ValueError:
            continue
    return loaders[-1](value, images)


def _load_tuple(loaders: list[Loader], any_length: bool, value: Any, images: Images) -> tuple:
    _require(isinstance(value, list))
    each = loaders * len(value) if any_length else loaders
    return tuple(loader(item, images) for loader, item in zip(each, value, strict=True))


def _load_numbered(loader: Loader, value: Any, images: Images) -> dict[int, Any]:
    _require(isinstance(value, dict))
    return {int(key): loader(item, images) for key, item in value.items()}


def _load_choice(choices: Sequence[str], value: Any, images: Images) -> str:
    _require(value in choices)
    return value


def _load_plain(kind: type, value: Any, images: Images) -> Any:
    _require(type(value) is kind or (kind is float and type(value) is int))
    if kind is str:
        _limit(len(value), LONGEST_TEXT, "characters in the place of one word")
        return writable(value)
    _require(value is None or abs(value) <= LARGEST_NUMBER)  # which NaN is not
    return value


def _load_image(value: Any, images: Images) -> bytes:
    if value is None:
        return b""
    _require(type(value) is int)
    image = images(value)
    try:
        Image.open(io.BytesIO(image), formats=("PNG", "JPEG")).verify()
    except Exception as error:  # Pillow's errors share no base class
        raise ValueError("not a picture") from error
    return image
