"""A proofread document, from the desk or from a saved file, made ready for any format's writer."""

import os
from bisect import bisect_left
from collections.abc import Callable, Generator, Iterable, Iterator, Sequence
from contextlib import ExitStack
from dataclasses import dataclass, field, replace
from functools import lru_cache
from itertools import accumulate
from pathlib import Path

import numpy as np
from PIL import Image

from recognizer.export.source_page import SourcePage, compress_picture
from recognizer.imaging.documents import Document, Scan, open_document
from recognizer.page.edits import joined_to_page_before, run_on
from recognizer.page.pictures import with_crops
from recognizer.page.proofreading import Corrections, corrected_page
from recognizer.page.results import Page

WITH_PICTURES = ("docx", "md")  # the formats that hold the crops of figures and formulas
WITH_SOURCES = ("pdf", "harfkhan")  # and those that hold the pages themselves


@dataclass(frozen=True)
class SourceFile:
    """One of the files whose pages, one after another, make a document."""

    name: str
    content: os.PathLike[str] | bytes = field(repr=False)
    page_count: int = 1
    password: str = field(default="", repr=False)  # never saved


@dataclass(frozen=True)
class ProofreadPage:
    number: int  # in the whole document, from 1
    read: Page  # as it was read, with its placeholders
    corrections: Corrections = field(default_factory=Corrections)


def locate_page(files: Sequence[SourceFile], number: int) -> tuple[int, int]:
    """The index of the file that a page of the document is in, and the page's number there."""
    starts = list(accumulate((file.page_count for file in files), initial=0))
    index = bisect_left(starts, number) - 1
    return index, number - starts[index]


def proofread_sheets(
    files: Sequence[SourceFile], pages: Iterable[ProofreadPage], file_format: str
) -> Generator[SourcePage]:
    """The corrected pages. A source is opened only if the format needs something of its look."""
    with ExitStack() as open_files:

        @lru_cache(maxsize=1)
        def document(index: int) -> Document:
            open_files.close()
            file = files[index]
            opening = open_document(file.content, name=file.name, password=file.password)
            return open_files.enter_context(opening)

        original = lru_cache(maxsize=1)(lambda index: _original(files[index], file_format))
        for page in _corrected(pages):
            yield _sheet(page, files, file_format, document, original)


def _corrected(pages: Iterable[ProofreadPage]) -> Iterator[Page]:
    """Apply the corrections. Each page waits for the next, which may be joined to it."""
    last = None
    for each in pages:
        page = replace(corrected_page(each.read, each.corrections), number=each.number)
        if last and joined_to_page_before(each.read, each.corrections.edits) is not None:
            last, page = run_on(last, page)
        yield from [last] if last else []
        last = page
    yield from [last] if last else []


def _sheet(
    page: Page,
    files: Sequence[SourceFile],
    file_format: str,
    document: Callable[[int], Document],
    original: Callable[[int], Path | bytes | None],
) -> SourcePage:
    index, number = locate_page(files, page.number)
    if file_format not in WITH_SOURCES:
        if file_format in WITH_PICTURES and not all(picture.image for picture in page.pictures):
            page = with_crops(page, scan_as_read(page, document(index), number))
        # One name and running numbers, so that a paragraph goes on from one photograph to the next.
        return SourcePage(page, files[0].name)
    source = document(index)  # which asks for the password, if it is locked
    kept = original(index)
    picture = compress_picture(scan_as_read(page, source, number)) if kept is None else None
    page, file = replace(page, number=number), files[index]
    return SourcePage(page, file.name, picture, kept, password=file.password)


def scan_as_read(page: Page, document: Document, number: int) -> Scan:
    """The page's picture, at the size at which it was read: releases may differ in a PDF's dpi."""
    scan, size = document.load(number, colour=True), (page.width, page.height)
    if scan.grey.shape[::-1] == size:
        return scan
    grey = np.asarray(Image.fromarray(scan.grey).resize(size))
    return Scan(grey, scan.colour and scan.colour.resize(size), page.dpi)


def _original(file: SourceFile, file_format: str) -> Path | bytes | None:
    """The file itself, if the format can take it as it is."""
    from recognizer.export.pdf import can_be_kept

    content = file.content if isinstance(file.content, bytes) else Path(file.content)
    is_kept = file_format != "pdf" or can_be_kept(content, file.page_count, file.password)
    return content if is_kept else None
