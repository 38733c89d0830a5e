"""One page at the desk: what one method read there, and what the visitor has done to it."""

import base64
import json
import secrets
import zlib
from dataclasses import dataclass, field, replace
from functools import cached_property, partial
from itertools import islice
from typing import Any

import numpy as np

from recognizer.export.saved_file import LONGEST_JSON
from recognizer.export.saved_page import page_from_json, to_json
from recognizer.page.document import Table, leaves_of
from recognizer.page.edits import Edit, apply_edits
from recognizer.page.merging import Conflict
from recognizer.page.proofreading import (
    Corrections,
    is_checked,
    left_out,
    middles_of,
    written_lines,
)
from recognizer.page.results import Page, without_stages
from recognizer.web.screens.page.packed import Packed, pack


@dataclass(frozen=True)
class Structure:
    """Which words each passage and the tables hold: what searching needs of every page's tree."""

    passages: tuple[tuple[int, ...], ...]  # also those in cells, and the labels of each picture
    in_tables: frozenset[int]

    @classmethod
    def of(cls, read: Page, edits: tuple[Edit, ...] = ()) -> "Structure":
        page, order = apply_edits(read, edits)
        numbers, passages, in_tables = iter(order), [], set[int]()
        for node in page.body:
            for leaf in leaves_of([node]):
                passages.append(tuple(islice(numbers, sum(len(line.words) for line in leaf.lines))))
                in_tables.update(passages[-1] if isinstance(node, Table) else ())
        return cls(tuple(passages), frozenset(in_tables))


@dataclass(frozen=True)
class Reading:
    """The page as it was read, with its placeholders. It never changes."""

    page: Packed[Page]  # without its stages
    texts: tuple[str, ...]
    middles: np.ndarray  # (words, x and y), in shares of the upright page
    doubtful: frozenset[int]  # numbers of words
    written: tuple[range, ...]  # those of each line that a hand would read
    id: str = field(default_factory=partial(secrets.token_hex, 4))

    @cached_property
    def for_browser(self) -> str:
        """The page as the browser stores it beside its corrections: JSON, deflated, in base64.

        It comes back with them, so they fit it whatever a later model would read.
        """
        packed = zlib.compress(json.dumps(to_json(self.page.load())).encode())
        return base64.b64encode(packed).decode()


def page_from_browser(text: str) -> Page:
    """Undo `Reading.for_browser`. Raises `ValueError` if the text is no such page."""
    try:
        data = zlib.decompressobj().decompress(base64.b64decode(text), LONGEST_JSON)
        return page_from_json(json.loads(data))
    except (zlib.error, RecursionError) as error:
        raise ValueError("not a stored page") from error


@dataclass(frozen=True)
class Display:
    """What showing the page takes. For a saved page it is made only once that is turned to."""

    view: Packed[dict[str, Any]]  # for the browser
    overlays: dict[str, str]  # those that can be drawn on it, each with the key of its label
    stages: Packed[Page] | None  # for the figures; a saved page has none
    may_get_stages: bool = False  # reading it again may give the same words, and so their stages


@dataclass(frozen=True)
class StoredEntry:
    """Names one state of an entry in the browser's store (see `assets/desk/keeping.js`)."""

    key: str
    time: int


@dataclass
class Proof:
    reading: Reading
    structure: Structure
    corrections: Corrections = field(default_factory=Corrections)
    display: Display | None = None
    revision: int = 0  # the desk's count of changes, when this page last changed
    merged: tuple[StoredEntry, ...] = ()  # the browser may delete these, once it has this page
    conflicts: tuple[Conflict, ...] = ()
    hand: str = ""  # the id of the hand that was chosen when it was read or opened
    earlier: dict[str, Packed[Page]] = field(default_factory=dict)  # the page under other hands
    is_reread: bool = False  # its last change was a new hand, and not the visitor's

    @classmethod
    def of(cls, read: Page, corrections: Corrections) -> "Proof":
        read, words = without_stages(read), read.words
        reading = Reading(
            pack(read),
            tuple(word.text for word in words),
            middles_of([word.box for word in words], read),
            frozenset(number for number, word in enumerate(words) if word.doubtful),
            tuple(numbers for _, numbers in written_lines(read)),
        )
        typed = {n: text for n, text in corrections.typed.items() if n < len(words)}
        return cls(
            reading, Structure.of(read, corrections.edits), replace(corrections, typed=typed)
        )

    def on_disk(self) -> "Proof":
        display = self.display and replace(
            self.display,
            view=self.display.view.on_disk(),
            stages=self.display.stages and self.display.stages.on_disk(),
        )
        reading = replace(self.reading, page=self.reading.page.on_disk())
        return replace(self, reading=reading, display=display)

    @property
    def size(self) -> int:
        shown = (self.display.view, self.display.stages) if self.display else ()
        return sum(each.size for each in (self.reading.page, *shown) if each)

    @property
    def left_out(self) -> set[int]:
        return left_out(self.reading.middles, self.corrections.regions)

    @property
    def doubts(self) -> int:
        """How many doubtful words nobody has seen to."""
        return len(self.reading.doubtful - self.corrections.typed.keys() - self.left_out)

    @property
    def checked_lines(self) -> int:
        """How many written lines a hand could be learnt from."""
        known = self.reading.doubtful, self.corrections.typed, self.left_out
        return sum(is_checked(words, *known) for words in self.reading.written)

    @property
    def fullest_page(self) -> Packed[Page]:
        """The page as it was read, with its stages if we have them."""
        stages = self.display and self.display.stages
        return stages if stages and stages.is_there() else self.reading.page

    def text_of(self, word: int) -> str:
        return self.corrections.typed.get(word, self.reading.texts[word])


def fingerprint(value: object) -> int:
    """A checksum, which tells whether two sets of corrections are the same."""
    return zlib.crc32(json.dumps(to_json(value)).encode())
