"""NAME.harfkhan: a document's source files, what was read from them, and the corrections.

    format.json         {"format": "harfkhan", "version": 2}
    contents.json       the files, and each page that was read, with its corrections
    files/0             a source file, byte for byte; a locked PDF stays locked
    pages/0.json        a page's tree, as `saved_page.py` writes it
    pages/0-0.image     the crop of one of its pictures, as PNG or JPEG

It is a zip. Nothing in it is run, and none of its names becomes a path.
"""

import io
import json
import os
import shutil
import zipfile
import zlib
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import AbstractContextManager, ExitStack, contextmanager, suppress
from dataclasses import dataclass, replace
from pathlib import Path
from tempfile import TemporaryDirectory, TemporaryFile
from typing import IO, Any

from recognizer.errors import ImageError, LimitError, UsageError, WriteError
from recognizer.export import FIRST_MEMBER
from recognizer.export import is_saved as is_saved
from recognizer.export.notices import Notice, ignore
from recognizer.export.proofread import ProofreadPage, SourceFile, proofread_sheets
from recognizer.export.rescue import blank_pdf, still_opens, with_new_directory, without_checksum
from recognizer.export.saved_page import corrections_from_json, from_json, page_from_json, to_json
from recognizer.export.source_page import SourcePage
from recognizer.imaging.documents import MAX_PAGES, open_document
from recognizer.imaging.pdf import PDF_DPI, POINTS_PER_INCH
from recognizer.lines.readers import METHODS
from recognizer.page.placeholders import with_placeholders
from recognizer.page.proofreading import Corrections
from recognizer.page.results import Page
from recognizer.storage import explain_zip_errors, megabytes, open_zip

VERSION = 2
LONGEST_JSON = 16_000_000  # bytes; a dense page takes 300,000
MOST_SWELLING = 40  # all the JSON unpacked, against the file; real pages swell about 5 times
CHUNK = 1_000_000
A4 = (595.0, 842.0)  # points
ELSEWHERE = "move it away, or choose another -o"


@dataclass(frozen=True)
class ListedFile:
    name: str
    page_count: int


@dataclass(frozen=True)
class ListedPage:
    number: int  # in the whole document, from 1
    method: str
    corrections: Corrections


@dataclass(frozen=True)
class Contents:
    method: str  # whose pages are the document's text; other methods' pages are only kept
    files: tuple[ListedFile, ...]
    pages: tuple[ListedPage, ...]


def write_saved(
    files: Sequence[SourceFile], pages: Iterable[ProofreadPage], method: str | None = None
) -> Iterator[bytes]:
    """The bytes of a saved file, in pieces. `method` is by default that of the first page.

    `files` is looked at after the last page. They are stored last, so that a copy which is cut
    short still has the text and the corrections.
    """
    with TemporaryFile() as draft:
        with zipfile.ZipFile(draft, "w") as archive:
            _add_json(archive, FIRST_MEMBER, {"format": "harfkhan", "version": VERSION})
            listed = [_add_page(archive, index, page) for index, page in enumerate(pages)]
            sources = tuple(ListedFile(file.name, file.page_count) for file in files)
            contents = Contents(method or listed[0].method, sources, tuple(listed))
            _add_json(archive, "contents.json", to_json(contents))
            for index, file in enumerate(files):
                _add_file(archive, f"files/{index}", file.content)
        draft.seek(0)
        while chunk := draft.read(CHUNK):
            yield chunk


def write_harfkhan(sheets: Iterable[SourcePage]) -> Iterator[bytes]:
    """Save pages that have no corrections yet. Each one's `original` is its source file."""
    files: list[SourceFile] = []

    def pages() -> Iterator[ProofreadPage]:
        last, before = None, 0
        for sheet in sheets:
            if sheet.original is None:
                raise UsageError(f"{sheet.source}: a saved file needs the file that was read")
            if (sheet.source, sheet.original) != last:
                last, before = (sheet.source, sheet.original), sum(f.page_count for f in files)
                name, password = sheet.source, sheet.password
                with open_document(sheet.original, name=name, password=password) as document:
                    # Without its folders: the file may be passed on to other people.
                    files.append(SourceFile(Path(name).name, sheet.original, document.page_count))
                if before + document.page_count > MAX_PAGES:
                    raise WriteError(f"{name}: too many pages; the limit is {MAX_PAGES:,}")
            yield ProofreadPage(before + sheet.page.number, with_placeholders(sheet.page))

    return write_saved(files, pages())


def _add_json(archive: zipfile.ZipFile, name: str, value: object) -> None:
    data = json.dumps(value, ensure_ascii=False, separators=(",", ":")).encode(errors="replace")
    if len(data) > LONGEST_JSON:  # it could never be opened again
        limit = f"the limit is {megabytes(LONGEST_JSON)} for {name}"
        raise WriteError(f"too large for one saved file; {limit}. Save the document in parts")
    archive.writestr(zipfile.ZipInfo(name), data, zipfile.ZIP_DEFLATED)


def _add_page(archive: zipfile.ZipFile, index: int, page: ProofreadPage) -> ListedPage:
    images: list[bytes] = []
    tree = to_json(page.read, images)
    try:  # now, and not when the work is wanted back
        page_from_json(tree, images.__getitem__)
    except LimitError as error:
        raise WriteError(f"page {page.number}: too large to be saved; {error}") from error
    except ValueError as error:
        raise WriteError(f"page {page.number}: too large or too odd to be saved") from error
    _add_json(archive, f"pages/{index}.json", tree)
    for number, image in enumerate(images):
        _add_file(archive, f"pages/{index}-{number}.image", image)
    return ListedPage(page.number, page.read.method, page.corrections)


def _add_file(archive: zipfile.ZipFile, name: str, content: os.PathLike[str] | bytes) -> None:
    """Store a file without compression, as pictures and PDFs have their own."""
    source = io.BytesIO(content) if isinstance(content, bytes) else Path(content).open("rb")  # noqa: SIM115
    with source, archive.open(zipfile.ZipInfo(name), "w", force_zip64=True) as member:
        shutil.copyfileobj(source, member, CHUNK)


def _explained(name: str) -> AbstractContextManager[None]:
    return explain_zip_errors(name, "a saved Harfkhan document", ImageError)


class SavedFile:
    """An open NAME.harfkhan. What is not whole is noted in `damage`, and the rest is given.

    Only a file whose `contents` cannot be had is refused, with an `ImageError`.
    """

    def __init__(self, file: IO[bytes], name: str) -> None:
        self.name = name
        self.damage: list[Notice] = []  # its keys are those of DAMAGE; it grows as parts are taken
        self._size = os.fstat(file.fileno()).st_size
        self._longest_file = 2 * self._size + CHUNK  # we do not pack them, but another tool may
        self._archive = open_zip(file)
        stamp = self._json(FIRST_MEMBER)
        if stamp["format"] != "harfkhan" or from_json(int, stamp["version"]) < 1:
            raise ValueError("another format")
        if (version := stamp["version"]) > VERSION:
            raise ImageError(f"{name}: made by a newer Harfkhan (format {version}); please upgrade")
        self._check_sizes()
        self.contents = self._contents()

    def _check_sizes(self) -> None:
        members = self._archive.infolist()
        texts = sum(each.file_size for each in members if each.filename.endswith(".json"))
        others = sum(each.file_size for each in members) - texts
        if texts > (limit := LONGEST_JSON + MOST_SWELLING * self._size):
            raise LimitError(f"for a file of its size, the limit is {megabytes(limit)} of text")
        if others > self._longest_file:
            raise LimitError("the limit for its pictures, unpacked, is twice the file's size")

    def _json(self, name: str, **options: Any) -> Any:
        return json.loads(self._archive.read(name, max_bytes=LONGEST_JSON), **options)

    def _contents(self) -> Contents:
        contents: Contents = from_json(Contents, listed := self._json("contents.json"))
        for page in listed["pages"]:
            corrections_from_json(page["corrections"])
        counts = [file.page_count for file in contents.files]
        keys = [(page.number, page.method) for page in contents.pages]
        if (total := sum(counts)) > MAX_PAGES:
            raise LimitError(f"the limit is {MAX_PAGES:,} pages")
        if min(counts) < 1 or len(set(keys)) < len(keys):
            raise ValueError("not a list of pages")
        if not all(1 <= number <= total for number, _ in keys):
            raise ValueError("no such page")
        if not {contents.method, *(method for _, method in keys)} <= METHODS.keys():
            raise ValueError("no such method")
        return contents

    def unpack_files(self, folder: Path) -> list[SourceFile]:
        """Copy the source files into a folder. Blank pages stand in for one that is lost."""
        files: list[SourceFile] = []
        for index, listed in enumerate(self.contents.files):
            file = SourceFile(listed.name, path := folder / str(index), listed.page_count)
            if not self._unpack(f"files/{index}", path):
                key = "source_damaged" if still_opens(file) else "source_lost"
                self.damage.append(Notice(key, self.name, details=(listed.name,)))
                if key == "source_lost":
                    first = 1 + sum(each.page_count for each in files)
                    path.write_bytes(self._blank_pages(range(first, first + file.page_count)))
            files.append(file)
        return files

    def _unpack(self, name: str, path: Path) -> bool:
        """Copy as much of a member as there is, and say whether it was whole."""
        checksum = 0
        with path.open("wb") as copy, suppress(ImageError):
            for chunk in self._chunks(name):
                copy.write(chunk)
                checksum = zlib.crc32(chunk, checksum)
            return checksum == self._archive.getinfo(name).CRC
        return False

    def _chunks(self, name: str) -> Iterator[bytes]:
        archive = self._archive
        with _explained(self.name), archive.open(without_checksum(archive.getinfo(name))) as member:
            while chunk := member.read(CHUNK):
                yield chunk

    def _blank_pages(self, numbers: range) -> bytes:
        """A PDF whose pages, when drawn, are as large as these were when they were read."""
        sizes, points = dict.fromkeys(numbers, A4), POINTS_PER_INCH / PDF_DPI
        for index, listed in enumerate(self.contents.pages):
            if listed.number in numbers:
                with suppress(ImageError):
                    page = self._tree(index, with_crops=False)
                    sizes[listed.number] = page.width * points, page.height * points
        return blank_pdf(list(sizes.values()))

    def _tree(self, index: int, *, with_crops: bool) -> Page:
        taken = set()

        def image(number: int) -> bytes:
            if number in taken:  # or one large image could fill the memory
                raise ValueError("one image for two pictures")
            taken.add(number)
            return self._archive.read(f"pages/{index}-{number}.image")

        def without_crop(node: dict[str, Any]) -> dict[str, Any]:
            return node | {"image": None} if "image" in node else node

        with _explained(self.name):
            hook = None if with_crops else without_crop
            return page_from_json(self._json(f"pages/{index}.json", object_hook=hook), image)

    def page(self, index: int) -> ProofreadPage:
        """The page that has this index in `contents.pages`, or an `ImageError`."""
        listed = self.contents.pages[index]
        try:
            read = self._tree(index, with_crops=True)
        except ImageError:
            read = self._tree(index, with_crops=False)
            self.damage.append(Notice("crops_lost", self.name, (listed.number,)))
        return ProofreadPage(listed.number, replace(read, method=listed.method), listed.corrections)

    def whole_pages(self, indices: Iterable[int] | None = None) -> Iterator[ProofreadPage]:
        """These pages, or all, without the damaged ones. Raises only if every one is damaged."""
        failure, any_whole = None, False
        for index in range(len(self.contents.pages)) if indices is None else indices:
            try:
                page = self.page(index)
            except ImageError as error:
                failure, number = error, self.contents.pages[index].number
                limit = (str(error.__cause__),) if isinstance(error.__cause__, LimitError) else ()
                key = "page_too_large" if limit else "page_lost"
                self.damage.append(Notice(key, self.name, (number,), limit))
            else:
                any_whole = True
                yield page
        if failure and not any_whole:
            raise failure


@contextmanager
def open_saved(path: os.PathLike[str], name: str) -> Iterator[SavedFile]:
    with ExitStack() as files:
        with _explained(name):
            file = files.enter_context(Path(path).open("rb"))
            try:
                saved = SavedFile(file, name)
            except ImageError:
                raise
            except Exception:  # the list of members, at the zip's end, may be all that is wrong
                with Path(path).open("rb") as again:
                    saved = SavedFile(files.enter_context(with_new_directory(again)), name)
                saved.damage.append(Notice("saved_cut_short", name))
        yield saved


@contextmanager
def saved_sheets(
    path: Path,
    name: str,
    file_format: str,
    *,
    pages: Sequence[range] | None = None,
    password: str = "",
    on_damage: Callable[[Notice], None] = ignore,
) -> Iterator[Iterator[SourcePage]]:
    """A saved file's corrected pages, for the writer of `file_format`. Nothing is read again.

    The writer must finish inside the `with`, as the source files are unpacked only for so long.
    `on_damage` is then told of each part that was not whole.
    """
    with open_saved(path, name) as saved, TemporaryDirectory(ignore_cleanup_errors=True) as folder:
        wanted = sorted(
            (page.number, index)
            for index, page in enumerate(saved.contents.pages)
            if page.method == saved.contents.method
            and (pages is None or any(page.number in span for span in pages))
        )
        if not wanted:
            raise ImageError(f"{name}: it holds no text of these pages")
        files = [replace(file, password=password) for file in saved.unpack_files(Path(folder))]
        sheets = proofread_sheets(files, saved.whole_pages(i for _, i in wanted), file_format)
        try:
            yield sheets
        finally:
            sheets.close()  # Windows cannot delete a file that is still open
        for notice in saved.damage:
            on_damage(notice)


def check_replaceable(path: Path) -> None:
    """Raise `WriteError` unless the file is known to hold nobody's proofreading."""
    if not path.exists() or not path.stat().st_size:
        return
    try:
        with open_saved(path, str(path)) as saved:
            if any(page.corrections for page in saved.contents.pages):
                raise WriteError(f"{path}: it holds corrections and is not replaced; {ELSEWHERE}")
            if saved.damage:
                raise ImageError(f"{path}: cut short")
    except ImageError as error:
        cause = "It may hold corrections and is not replaced"
        raise WriteError(f"{error}. {cause}; {ELSEWHERE}") from error
