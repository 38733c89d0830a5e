"""What a worker process makes of one page."""

import os
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, replace

from PIL import Image

from recognizer.errors import blamed_on
from recognizer.figures.page import preview_of
from recognizer.imaging.documents import Scan, open_document
from recognizer.page.documents import read_scan
from recognizer.page.merging import Conflict, with_fresh_lines
from recognizer.page.placeholders import with_placeholders
from recognizer.page.proofreading import Corrections, numbered_lines
from recognizer.page.reading import Progress
from recognizer.page.results import Page
from recognizer.web.screens.page.packed import Packed, pack
from recognizer.web.screens.page.proof import Display, Proof
from recognizer.web.screens.page.view import overlays_of, view_of


@dataclass(frozen=True)
class PageToRead:
    content: os.PathLike[str] | bytes  # of its file
    name: str
    password: str
    number: int  # in that file
    method: str
    hand: bytes | None

    def load(self) -> tuple[Scan, Image.Image]:
        """Its picture, and a preview of that."""
        with open_document(self.content, name=self.name, password=self.password) as document:
            scan = document.load(self.number, colour=True)
        return scan, preview_of(scan.colour or Image.fromarray(scan.grey))

    def read(self, scan: Scan, progress: Progress) -> Page:
        page = read_scan(scan, self.name, self.number, self.method, progress, self.hand)
        return with_placeholders(page)


def prepare_page(
    file: object,
    task: PageToRead,
    progress: Progress,
    saved: Packed[Page] | None = None,
    with_stages: bool = False,
) -> Proof:
    """Read a page, or only draw it if it is `saved`. By the `file` the workers budget the job.

    A saved page has no stages. `with_stages` reads it again, and takes the stages only if that
    gives the very same words: a figure must show how these words came about, and not others.
    """
    scan, preview = task.load()
    old = _unpacked(saved)
    if old and not with_stages:
        return proof_of(old, preview, is_saved=True, may_get_stages=True)
    new = task.read(scan, progress)
    if old and _words_of(old) != _words_of(new):
        return proof_of(old, preview, is_saved=True)
    return proof_of(new, preview)


def reread_page(
    file: object,
    task: PageToRead,
    progress: Progress,
    old: Packed[Page],
    corrections: Corrections,
    conflicts: Sequence[Conflict],
    earlier: Packed[Page] | None,
) -> Proof:
    """Read the uncorrected lines with another hand. `earlier` is what that hand has read before."""
    scan, preview = task.load()
    fresh = _unpacked(earlier) or task.read(scan, progress)
    with blamed_on(task.name):
        page, corrections, moved = with_fresh_lines(old.load(), corrections, fresh)
    lines = (line for line, _ in numbered_lines(page))
    has_stages = all(line.stages or all(word.piece < 0 for word in line.words) for line in lines)
    proof = proof_of(page, preview, corrections, is_saved=not (has_stages and page.stages))
    kept = (each for each in conflicts if moved.keys() >= set(each.words))
    proof.conflicts = tuple(replace(c, words=tuple(moved[n] for n in c.words)) for c in kept)
    return proof


def _unpacked(page: Packed[Page] | None) -> Page | None:
    with suppress(OSError):  # the system has cleared its temporary files
        return page.load() if page else None
    return None


def _words_of(page: Page) -> list[tuple]:
    return [(word.text, word.box) for word in page.words]


def proof_of(
    page: Page,
    preview: Image.Image,
    corrections: Corrections | None = None,
    *,
    is_saved: bool = False,
    may_get_stages: bool = False,
) -> Proof:
    """Make a page, which already has its placeholders, ready to be shown and corrected."""
    overlays = overlays_of(page) if may_get_stages or not is_saved else {}
    stages = None if is_saved else pack(page)
    display = Display(pack(view_of(page, preview)), overlays, stages, may_get_stages)
    return replace(Proof.of(page, corrections or Corrections()), display=display)
