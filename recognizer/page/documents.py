"""Reading a document page by page."""

from collections.abc import Iterable, Iterator
from dataclasses import replace

from recognizer.errors import ImageError
from recognizer.imaging.documents import Document, Scan, open_document
from recognizer.imaging.load import Source
from recognizer.lines.readers import HandSource, open_hand
from recognizer.page.pictures import with_crops
from recognizer.page.reading import Progress, read_page
from recognizer.page.results import Page

WITH_OWN_TEXT = ("auto", "both")  # the other methods are there to show what one reader does alone


def check_page_number(document: Document, number: int) -> None:
    if not 1 <= number <= document.page_count:
        raise ImageError(f"{document.name}: no page {number}; it has {document.page_count}")


def read_scan(
    scan: Scan,
    name: str,
    number: int,
    method: str,
    progress: Progress | None = None,
    hand: HandSource = None,
) -> Page:
    page = read_page(scan.grey, method, progress=progress, name=name, hand=hand)
    if scan.own_glyphs and method in WITH_OWN_TEXT:
        from recognizer.page.own_text import with_own_text

        page = with_own_text(page, scan.own_glyphs())
    return with_crops(replace(page, number=number, dpi=scan.dpi), scan)


def read_document(
    source: Source,
    method: str = "auto",
    *,
    pages: Iterable[int] | None = None,
    password: str | None = None,
    hand: HandSource = None,
) -> Iterator[Page]:
    """Read a PDF, a multi-page TIFF or any picture. `pages` counts from 1.

    Each page is read when it is asked for, so a long book needs no more memory than one page.
    """
    hand = open_hand(hand)
    with open_document(source, password=password) as document:
        for number in range(1, document.page_count + 1) if pages is None else pages:
            check_page_number(document, number)
            yield read_scan(document.load(number), document.name, number, method, hand=hand)
