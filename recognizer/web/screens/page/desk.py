"""One visitor's open document: the pages read so far, and the corrections made to them."""

import secrets
from contextlib import suppress
from dataclasses import dataclass, field
from functools import partial

from recognizer.errors import RecognizerError, RetryableError
from recognizer.web.screens.page.files import File, Proof, write_file
from recognizer.web.screens.page.reading import Opened, Reading, Region, read_one_page
from recognizer.web.server import workers
from recognizer.web.server.budget import Upload

FAIR_SHARE = 1_000_000_000  # bytes of read pages, after which no more are read unasked
TOO_LONG = "too long to read all at once; go on page by page, or use the command harfkhan page"

Key = tuple[int, str]  # a page's number, and the method


@dataclass
class Desk:
    name: str
    data: Upload | bytes
    opened: Opened = field(default_factory=Opened)
    method: str = "auto"
    number: int = 1  # the page on show
    read_all: bool = False
    readings: dict[Key, Reading | RecognizerError] = field(default_factory=dict)
    typed: dict[Key, dict[int, str]] = field(default_factory=dict)  # by the word's number
    regions: dict[int, list[Region]] = field(default_factory=dict)  # by page, for every method
    is_downloaded: bool = True  # nothing has changed since the last file
    job: tuple[Key, workers.Job[Reading]] | None = None
    writing: workers.Job[File] | None = None
    file: File | None = None  # until the browser has fetched it
    problem: RecognizerError | None = None  # why the last file, or reading all, came to nothing
    id: str = field(default_factory=partial(secrets.token_hex, 8))

    @property
    def shown(self) -> Key:
        return self.number, self.method

    def finished(self) -> dict[int, Reading]:
        """The pages that the chosen method has read, in order."""
        readings = sorted(self.readings.items(), key=lambda item: item[0])
        return {
            number: reading
            for (number, method), reading in readings
            if method == self.method and isinstance(reading, Reading)
        }

    def left_out(self, number: int, reading: Reading) -> set[int]:
        return reading.left_out(self.regions.get(number, []))

    def doubts(self, number: int, reading: Reading) -> int:
        """How many doubtful words of this page nobody has seen to."""
        typed = self.typed.get((number, self.method), {})
        return len(reading.doubtful - typed.keys() - self.left_out(number, reading))

    def keep_working(self) -> None:
        """Collect what the workers have finished, and start on the next page."""
        self._collect_page()
        self._collect_file()
        numbers = range(1, self.opened.page_count + 1) if self.read_all else ()
        wanted = [self.shown, *((number, self.method) for number in numbers)]
        unread = [key for key in wanted if key not in self.readings]
        # Pages after the one on show come first: the visitor is on the way there.
        unread.sort(key=lambda key: key[0] < self.number)
        self.read_all &= bool(unread)
        if self.job and self.job[0] not in unread:
            self.job[1].cancel()
            self.job = None
        if unread and not self.job:
            arguments = (self.data, self.name, self.opened, *unread[0], workers.report)
            self.job = unread[0], workers.start(read_one_page, *arguments)

    def _collect_page(self) -> None:
        if self.job and self.job[1].done:
            (key, job), self.job = self.job, None
            try:
                self.readings[key] = reading = job.result()
                with suppress(RetryableError, OSError):  # without room on disk, it stays in memory
                    self.readings[key] = reading.on_disk()
            except RecognizerError as error:
                self.readings[key] = error.with_traceback(None)  # which would keep the desk alive
                if isinstance(error, RetryableError) and key != self.shown:
                    self.problem = error
                self.read_all &= not isinstance(error, RetryableError)
        size = sum(each.size for each in self.readings.values() if isinstance(each, Reading))
        if self.read_all and size > FAIR_SHARE:
            self.read_all, self.problem = False, RecognizerError(f"{self.name}: {TOO_LONG}")

    def _collect_file(self) -> None:
        if self.writing and self.writing.done:
            job, self.writing = self.writing, None
            try:
                self.file = job.result()
            except RecognizerError as error:
                self.problem, self.is_downloaded = error.with_traceback(None), False

    def forget_setbacks(self) -> None:
        """Pages that failed through no fault of their own count as unread again."""
        kept = self.readings.items()
        self.readings = {key: each for key, each in kept if not isinstance(each, RetryableError)}
        self.problem = None

    def proofs(self) -> list[Proof]:
        return [
            Proof(each.sheet, dict(self.typed.get((n, self.method), {})), self.left_out(n, each))
            for n, each in self.finished().items()
        ]

    def start_writing(self, file_format: str, highlight: bool) -> None:
        """A file of all the pages read so far, with their corrections."""
        if proofs := self.proofs():
            arguments = (self.data, self.name, proofs, file_format, highlight, workers.report)
            self.writing = workers.start(write_file, *arguments)
            self.file, self.problem, self.is_downloaded = None, None, True
