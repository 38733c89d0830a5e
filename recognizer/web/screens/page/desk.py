"""One visitor's open document: its files, the pages read so far, and the work that is under way."""

import secrets
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from functools import partial
from itertools import accumulate
from typing import Any

from recognizer.errors import ImageError, RecognizerError, RetryableError
from recognizer.export.notices import Notice
from recognizer.export.proofread import locate_page
from recognizer.export.saved_page import MOST_EDITS, MOST_REGIONS
from recognizer.imaging.documents import MAX_PAGES
from recognizer.page.merging import Conflict, merge_corrections
from recognizer.web.screens.page.downloads import Download, PageToWrite, write_download
from recognizer.web.screens.page.opening import HandFile, Key, Opened, OpenFile
from recognizer.web.screens.page.proof import Proof, Structure
from recognizer.web.screens.page.reading import PageToRead, prepare_page, reread_page
from recognizer.web.server import workers
from recognizer.web.server.budget import Upload

DEFAULT_METHOD = "both"  # here, seeing the cuts and finding mistakes matter more than a second
FAIR_SHARE = 1_000_000_000  # bytes of read pages, after which no more are read unasked
TOO_LONG = "too long to read all at once; go on page by page, or use the command harfkhan page"
TOO_MANY = "the two sets of corrections are too large to merge; this browser keeps its own"
CONFLICTS_AT_ONCE = 50

_new_id = partial(secrets.token_hex, 8)


@dataclass
class Desk:
    name: str
    files: list[OpenFile] = field(default_factory=list)
    method: str = DEFAULT_METHOD
    hand: HandFile | None = None
    number: int = 1  # the page on show
    read_all: bool = False
    wants_stages: bool = False  # of the page on show
    proofs: dict[Key, Proof] = field(default_factory=dict)
    failures: dict[Key, RecognizerError] = field(default_factory=dict)
    revision: int = 0  # how many changes the visitor has made
    is_downloaded: bool = True  # nothing has changed since the last file
    job: tuple[Key, workers.Job[Proof]] | None = None
    writing: workers.Job[Download] | None = None
    file: Download | None = None  # until the browser has fetched it
    notices: tuple[Notice, ...] = ()  # what the last file's writer or reader had to say
    problem: RecognizerError | None = None  # why the last file, or reading all, came to nothing
    id: str = field(default_factory=_new_id)  # changes whenever pages or words get other numbers
    document: str = field(default_factory=_new_id)  # never changes

    @property
    def shown(self) -> Key:
        return self.number, self.method

    @property
    def page_count(self) -> int:
        return sum(file.page_count for file in self.files)

    def first_pages(self) -> dict[str, int]:
        """The number of each file's first page, by the file's id."""
        firsts = accumulate((file.page_count for file in self.files), initial=1)
        return {file.id: first for file, first in zip(self.files, firsts, strict=False)}

    def finished(self) -> dict[int, Proof]:
        """The pages that the chosen method has read, in order."""
        keys = sorted(key for key in self.proofs if key[1] == self.method)
        return {key[0]: self.proofs[key] for key in keys if not self._is_stale(key)}

    @property
    def hand_id(self) -> str:
        return self.hand.id if self.hand else ""

    def _is_stale(self, key: Key) -> bool:
        """Has the page handwriting that waits for the chosen hand? Then it cannot be corrected."""
        proof = self.proofs.get(key)
        return bool(proof and proof.reading.written and proof.hand != self.hand_id)

    def change_hand(self, hand: HandFile | None) -> None:
        """Have the uncorrected handwriting of every page read again."""
        if hand is not self.hand:
            self.hand, self.job, self.id = hand, None, _new_id()

    def add(self, opened: Opened) -> None:
        """Add an upload's pages at the end."""
        before = self.page_count
        if before + sum(file.page_count for file in opened.files) > MAX_PAGES:
            raise ImageError(f"{opened.files[0].name}: too many pages; the limit is {MAX_PAGES:,}")
        if opened.method and not self.proofs:
            self.method = opened.method
        self.files += opened.files
        for (number, method), proof in opened.proofs.items():
            self.proofs[before + number, method] = replace(proof.on_disk(), hand=self.hand_id)
        for notice in opened.damage:
            self.notices += (replace(notice, pages=tuple(before + n for n in notice.pages)),)

    def arrange(self, files: Sequence[OpenFile]) -> None:
        """Put the files in this order, and drop any others. Corrections stay with their pages."""
        old, self.files = self.first_pages(), list(files)
        moved = {
            old[file.id] + offset: first + offset
            for file, first in zip(files, self.first_pages().values(), strict=True)
            for offset in range(file.page_count)
        }

        def renumbered(by_page: dict[Key, Any]) -> dict[Key, Any]:
            return {(moved[n], how): each for (n, how), each in by_page.items() if n in moved}

        self.proofs, self.failures = renumbered(self.proofs), renumbered(self.failures)
        self.job = next(iter(renumbered(dict([self.job] if self.job else [])).items()), None)
        self.number = moved.get(self.number, min(self.number, self.page_count))
        self.id, self.is_downloaded = _new_id(), False

    def correct(self, key: Key, **changes: Any) -> None:
        """Replace some fields of a page's `Corrections`."""
        proof = self.proofs[key]
        if "edits" in changes:
            proof.structure = Structure.of(proof.reading.page.load(), changes["edits"])
        if "regions" in changes:  # a box is on the picture, whichever method has read that
            for other in self._proofs_of(key[0]):
                other.corrections = replace(other.corrections, regions=changes["regions"])
        old, proof.corrections = proof.corrections.typed, replace(proof.corrections, **changes)
        retyped = {word for word, _ in old.items() ^ proof.corrections.typed.items()}
        proof.conflicts = tuple(each for each in proof.conflicts if retyped.isdisjoint(each.words))
        proof.revision = self.revision = self.revision + 1
        self.is_downloaded = proof.is_reread = False

    def restore(self, key: Key, proof: Proof) -> None:
        """Take a page back from the browser, and show it.

        It takes the place of a page that has only been read. A corrected one is merged with it.
        """
        if self.job and self.job[0] == key:
            self.job = None  # which cancels it
        own = self.proofs.get(key)
        if own and own.corrections:
            pages = own.reading.page.load(), proof.reading.page.load()
            both, conflicts = merge_corrections(
                pages[0], own.corrections, pages[1], proof.corrections
            )
            if len(both.regions) > MOST_REGIONS or len(both.edits) > MOST_EDITS:
                raise RecognizerError(f"{self.name}, page {key[0]}: {TOO_MANY}")
            self.correct(key, typed=both.typed, regions=both.regions, edits=both.edits)
            own.merged += proof.merged
            own.conflicts = tuple(dict.fromkeys((*own.conflicts, *conflicts)))
        else:
            self.proofs[key] = replace(proof.on_disk(), hand=self.hand_id)
            self.failures.pop(key, None)
            self.correct(key)
        self.number, self.method = key

    def conflicts(self) -> list[tuple[int, Proof, Conflict]]:
        """The first few places that were corrected in two ways, each with its page's number."""
        pages = self.finished().items()
        found = [(number, proof, each) for number, proof in pages for each in proof.conflicts]
        return found[:CONFLICTS_AT_ONCE]

    def drop_conflicts(self) -> None:
        for _, proof, _ in self.conflicts():
            proof.conflicts = proof.conflicts[1:]

    def _proofs_of(self, number: int) -> list[Proof]:
        return [proof for (each, _), proof in self.proofs.items() if each == number]

    def keep_working(self) -> None:
        """Collect what the workers have finished, and start on the next page."""
        self._collect_page()
        self._collect_file()
        numbers = range(1, self.page_count + 1) if self.read_all else ()
        unread = [(n, self.method) for n in numbers if (n, self.method) not in self.proofs]
        # Pages after the one on show come first: the visitor is on the way there.
        unread.sort(key=lambda key: key[0] < self.number)
        stale = sorted(key for key in self.proofs if key[1] == self.method and self._is_stale(key))
        self.read_all &= any(key not in self.failures for key in stale + unread)
        wanted = [self.shown] * self._is_shown_unready() + stale + unread
        wanted = [key for key in wanted if key not in self.failures]
        if self.job and self.job[0] not in wanted:
            self.job[1].cancel()
            self.job = None
        if wanted and not self.job:
            self.job = wanted[0], self._start_page(*wanted[0])

    def _is_shown_unready(self) -> bool:
        proof = None if self._is_stale(self.shown) else self.proofs.get(self.shown)
        return not (proof and proof.display) or (self.wants_stages and proof.display.may_get_stages)

    def _start_page(self, number: int, method: str) -> workers.Job[Proof]:
        index, own_number = locate_page(self.files, number)
        file, proof = self.files[index], self.proofs.get((number, method))
        hand = self.hand.data if self.hand else None
        task = PageToRead(file.content, file.name, file.password, own_number, method, hand)
        place = (file.content, task)
        if proof and self._is_stale((number, method)):
            old = (proof.fullest_page, proof.corrections, proof.conflicts)
            earlier = proof.earlier.get(self.hand_id)
            return workers.start(reread_page, *place, workers.report, *old, earlier)
        saved, with_stages = proof and proof.reading.page, bool(proof and proof.display)
        return workers.start(prepare_page, *place, workers.report, saved, with_stages)

    def _collect_page(self) -> None:
        if self.job and self.job[1].done:
            (key, job), self.job = self.job, None
            try:
                self._take_page(key, job.result().on_disk())
            except RecognizerError as error:
                error = error.with_traceback(None)  # which would keep the desk alive
                if self._is_stale(key):  # it keeps the text that it has
                    self.proofs[key].hand, self.problem = self.hand_id, error
                else:
                    self.failures[key] = error
                if isinstance(error, RetryableError) and key != self.shown:
                    self.problem = error
                self.read_all &= not isinstance(error, RetryableError)
        if self.read_all and sum(proof.size for proof in self.proofs.values()) > FAIR_SHARE:
            self.read_all, self.problem = False, RecognizerError(f"{self.name}: {TOO_LONG}")

    def _take_page(self, key: Key, new: Proof) -> None:
        old, new.hand = self.proofs.get(key), self.hand_id
        if old and self._is_stale(key):
            new.earlier = old.earlier | {old.hand: old.fullest_page}
            new.merged, new.is_reread = old.merged, True
            self.revision += 1
            new.revision = self.revision if new.corrections else old.revision
        elif old and old.reading.texts == new.reading.texts:
            old.display = new.display
            if not old.reading.page.is_there():
                old.reading = new.reading
            return
        for other in self._proofs_of(key[0]):
            new.corrections = replace(new.corrections, regions=other.corrections.regions)
        self.proofs[key] = new

    def _collect_file(self) -> None:
        if self.writing and self.writing.done:
            job, self.writing = self.writing, None
            try:
                self.file = job.result()
                self.notices = self.file.notices
            except RecognizerError as error:
                self.problem, self.is_downloaded = error.with_traceback(None), False

    def forget_setbacks(self) -> None:
        """Pages that failed through no fault of their own count as unread again."""
        failed = self.failures.items()
        self.failures = {key: each for key, each in failed if not isinstance(each, RetryableError)}
        self.problem = None

    def pages_to_write(self, file_format: str) -> list[PageToWrite]:
        """The pages that go into a file. Saved work also keeps other methods' corrected pages."""
        return [
            PageToWrite(number, proof.reading.page, proof.corrections)
            for (number, method), proof in sorted(self.proofs.items(), key=lambda item: item[0])
            if method == self.method or (file_format == "harfkhan" and proof.corrections)
        ]

    def start_writing(self, file_format: str, highlight: bool) -> None:
        """Have a worker write a file of all the pages read so far, with their corrections."""
        if pages := self.pages_to_write(file_format):
            upload = self.files[0].upload  # the workers limit and budget the jobs on uploads
            name = Upload(self.name, upload.path) if upload else self.name
            choices = (self.method, file_format, highlight, workers.report)
            self.writing = workers.start(write_download, name, tuple(self.files), pages, *choices)
            self.file, self.notices, self.problem, self.is_downloaded = None, (), None, True
