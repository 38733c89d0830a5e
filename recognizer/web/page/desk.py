"""One visitor's open document: the pages read so far, and the corrections made to them."""

import io
import pickle
import re
from contextlib import suppress
from dataclasses import dataclass, field, replace

from PIL import Image

from recognizer.errors import RecognizerError, RetryableError
from recognizer.export import WRITERS
from recognizer.export.sheet import Picture, Sheet, compress_picture
from recognizer.figures.page import preview_of
from recognizer.imaging.documents import open_document
from recognizer.page.corrections import apply_corrections
from recognizer.page.documents import read_scan
from recognizer.page.reading import Progress
from recognizer.page.results import Page
from recognizer.web import workers
from recognizer.web.budget import DISK, MEMORY, Upload, new_upload

MOST_PAGES_AT_ONCE = 40  # the class shares the workers; the command line takes whole books


@dataclass
class Reading:
    original: Page
    preview: bytes  # JPEG
    picture: Picture  # for the PDF
    text: str  # as the visitor has left it
    page: Page  # with that text in it
    picked: int = 0  # index into page.words

    def edit(self, text: str) -> None:
        self.text, self.page = text, apply_corrections(self.original, text)
        self.picked = max(min(self.picked, len(self.page.words) - 1), 0)

    def replace_picked(self, word: str) -> None:
        start, end = list(re.finditer(r"\S+", self.text))[self.picked].span()
        self.edit(self.text[:start] + word + self.text[end:])

    @property
    def picked_place(self) -> tuple[int, int]:
        """The picked word's line, and its place in that line."""
        lines = enumerate(self.page.lines)
        return [(row, n) for row, line in lines for n in range(len(line.words))][self.picked]


def read_one_page(
    data: Upload | bytes, name: str, number: int, method: str, progress: Progress
) -> Reading:
    """Runs in a worker process."""
    with open_document(data, name=name) as document:
        scan = document.load(number, colour=True)
    file = io.BytesIO()
    preview_of(scan.colour or Image.fromarray(scan.grey)).save(file, "JPEG", quality=88)
    picture = compress_picture(scan)
    scan = replace(scan, colour=None)  # most of a large scan's memory, and reading does not use it
    del document
    page = read_scan(scan, name, number, method, progress)
    reading = Reading(page, file.getvalue(), picture, page.text, page)
    words = page.words
    # Open on something worth seeing: the most doubtful word, or else a long one.
    interest = [(word.doubtful * (1 - word.confidence), min(len(word.text), 6)) for word in words]
    reading.picked = interest.index(max(interest)) if words else 0
    return reading


def put_aside(reading: Reading) -> Upload:
    """With its stages a page takes 5 to 30 MB, so it waits on disk while another is shown."""
    data = pickle.dumps(reading)
    DISK.check(len(data), "page")
    file = new_upload("page")
    file.path.write_bytes(data)
    DISK.charge(file, len(data))
    return file


def take_back(file: Upload) -> Reading:
    data = file.path.read_bytes()
    reading = pickle.loads(data)  # only `put_aside` has written it
    MEMORY.charge(reading, len(data))
    return reading


@dataclass
class Desk:
    name: str
    data: Upload | bytes
    page_count: int
    number: int = 1
    read_all: bool = False
    readings: dict[tuple[int, str], Reading | Upload | RecognizerError] = field(
        default_factory=dict
    )
    job: tuple[tuple[int, str], workers.Job[Reading]] | None = None

    def keep_reading(self, method: str) -> None:
        """Collect a finished page and start on the next. No page is read twice."""
        if self.job and self.job[1].done:
            (key, job), self.job = self.job, None
            try:
                self.readings[key] = job.result()
            except RecognizerError as error:
                self.readings[key] = error
        self._keep_in_memory_only((self.number, method))
        wanted = [self.number, *(range(1, self.page_count + 1) if self.read_all else ())]
        unread = [(number, method) for number in wanted if (number, method) not in self.readings]
        if self.job and self.job[0] not in unread:
            self.job[1].cancel()
            self.job = None
        if unread and not self.job:
            arguments = (self.data, self.name, *unread[0], workers.report)
            self.job = unread[0], workers.start(read_one_page, *arguments)

    def forget_setbacks(self) -> None:
        """Pages that failed through no fault of their own count as unread again."""
        kept = self.readings.items()
        self.readings = {key: each for key, each in kept if not isinstance(each, RetryableError)}

    def _keep_in_memory_only(self, shown: tuple[int, str]) -> None:
        for key, each in list(self.readings.items()):
            if key != shown and isinstance(each, Reading):
                with suppress(RetryableError, OSError):  # without room on disk, it stays here
                    self.readings[key] = put_aside(each)
            elif key == shown and isinstance(each, Upload):
                try:
                    self.readings[key] = take_back(each)
                except OSError:  # the system has cleared its temporary files; read it again
                    del self.readings[key]

    def finished(self, method: str) -> list[Reading | Upload]:
        found = (self.readings.get((number, method)) for number in range(1, self.page_count + 1))
        return [each for each in found if isinstance(each, Reading | Upload)]

    def export(self, method: str, file_format: str) -> bytes:
        """All the pages read so far, with their corrections."""
        readings = (
            take_back(each) if isinstance(each, Upload) else each for each in self.finished(method)
        )
        if file_format == "txt":  # exactly as typed, line breaks and all
            return "\f".join(reading.text.rstrip("\n") + "\n" for reading in readings).encode()
        sheets = (Sheet(reading.page, self.name, reading.picture) for reading in readings)
        return b"".join(WRITERS[file_format](sheets))


def check_upload(upload: Upload) -> Desk:
    """Runs in a worker process. The desk gets its file back in the server, which keeps it."""
    with open_document(upload) as document:
        return Desk(upload.name, b"", document.page_count)
