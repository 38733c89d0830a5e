"""Reading one page of a batch, and many of them: in turn, or side by side on several cores."""

from collections import deque
from collections.abc import Generator, Iterable
from contextlib import ExitStack
from dataclasses import dataclass, field
from functools import lru_cache, partial
from itertools import islice
from pathlib import Path

from recognizer.cli.parts.inputs import Input
from recognizer.errors import ImageError, RecognizerError, WriteError, blamed_on
from recognizer.export.source_page import SourcePage, compress_picture
from recognizer.imaging.documents import Document, open_document
from recognizer.lines.readers import HandSource
from recognizer.page.documents import read_scan
from recognizer.page.results import without_stages

PAGES_AHEAD = 3  # for each core: enough to keep it busy, and few enough to hold in memory

_open_files = ExitStack()


@dataclass(frozen=True)
class Task:
    source: Input
    number: int
    method: str
    in_colour: bool  # for the page's picture, or for the crops of the pictures on it
    keep_picture: bool
    explain: Path | None  # a folder for the stage pictures
    original: Path | None = None  # the file itself, if the format is to keep it
    password: str = field(default="", repr=False)
    hand: HandSource = None

    @property
    def where(self) -> str:
        return f"{self.source.name}, page {self.number}"


@dataclass(frozen=True)
class Outcome:
    sheet: SourcePage | None  # None if the page could not be read
    error: RecognizerError | None  # beside a sheet: its stage pictures are missing


@lru_cache(maxsize=1)
def _document(source: Input, password: str) -> Document:
    """Open the file, and keep it open: finding page 1,000 of a TIFF afresh is slow."""
    close_document()
    return _open_files.enter_context(
        open_document(source.path, name=source.name, password=password)
    )


def close_document() -> None:
    _open_files.close()
    _document.cache_clear()


def run_task(task: Task) -> Outcome:
    """Read one page. A failure is returned, not raised, so that the batch goes on."""
    sheet = None
    try:
        with blamed_on(task.where):
            scan = _document(task.source, task.password).load(task.number, colour=task.in_colour)
            page = read_scan(scan, task.source.name, task.number, task.method, hand=task.hand)
            picture = compress_picture(scan) if task.keep_picture else None
            bare = without_stages(page)
            sheet = SourcePage(
                bare, task.source.name, picture, task.original, password=task.password
            )
            if task.explain:
                from recognizer.figures.explain import write_page_stages

                write_page_stages(scan.grey, page, task.explain)
    except (ImageError, WriteError) as error:
        return Outcome(sheet, error)
    return Outcome(sheet, None)


def run_in_turn(tasks: Iterable[Task]) -> Generator[Outcome]:
    try:
        yield from map(run_task, tasks)
    finally:
        close_document()


def run_side_by_side(tasks: Iterable[Task], cores: int) -> Generator[Outcome]:
    """Read pages in a pool of processes, in order. One that kills its worker harms no other."""
    from recognizer.pool import Job, Pool  # multiprocessing is slow to import

    pool = Pool(cores)
    jobs = (pool.submit(Job(partial(run_task, task), task.where)) for task in tasks)
    try:
        ahead = deque(islice(jobs, PAGES_AHEAD * cores + 1))
        while ahead:
            job = ahead.popleft()
            job.wait()
            if job.setback:
                # The pages together may have been too much for the memory. It gets a turn alone.
                for other in ahead:
                    other.wait()
                job.retry()
                job.wait()
            ahead.extend(islice(jobs, 1))
            yield Outcome(None, job.setback) if job.setback else job.result()
    finally:
        pool.stop()
