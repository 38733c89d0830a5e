"""Reading many pages in order, on one core or several, holding only a few at a time."""

import gc
import multiprocessing
import signal
import sys
from collections import deque
from collections.abc import Generator, Iterable
from concurrent.futures import Future, ProcessPoolExecutor
from concurrent.futures.process import BrokenProcessPool
from contextlib import ExitStack
from dataclasses import dataclass, replace
from functools import lru_cache
from pathlib import Path

from threadpoolctl import threadpool_limits

from recognizer.cli.parts.inputs import Input
from recognizer.errors import ImageError, RecognizerError, WriteError, blamed_on
from recognizer.export.sheet import Sheet, compress_picture
from recognizer.imaging.documents import Document, open_document
from recognizer.page.documents import read_scan

MOST_JOBS_ON_WINDOWS = 61  # it cannot wait for more processes at once

_open_files = ExitStack()


@dataclass(frozen=True)
class Task:
    source: Input
    number: int
    method: str
    keep_picture: bool
    explain: Path | None  # a folder for the stage pictures
    original: Path | None = None  # a PDF whose own page is to get the text
    highlight: bool = False

    @property
    def where(self) -> str:
        return f"{self.source.name}, page {self.number}"


@dataclass(frozen=True)
class Outcome:
    sheet: Sheet | None  # None if the page could not be read
    error: RecognizerError | None  # beside a sheet: its stage pictures are missing


@lru_cache(maxsize=1)
def _document(source: Input) -> Document:
    """Stays open for the next page: finding page 1,000 of a TIFF afresh is slow."""
    close_document()
    return _open_files.enter_context(open_document(source.path, name=source.name))


def close_document() -> None:
    _open_files.close()
    _document.cache_clear()


def run_task(task: Task) -> Outcome:
    """A page that cannot be read is an answer too: the job goes on."""
    sheet = None
    try:
        with blamed_on(task.where):
            scan = _document(task.source).load(task.number, colour=task.keep_picture)
            page = read_scan(scan, task.source.name, task.number, task.method)
            lines = tuple(replace(line, stages=()) for line in page.lines)
            picture = compress_picture(scan) if task.keep_picture else None
            bare = replace(page, lines=lines, stages=None)
            sheet = Sheet(bare, task.source.name, picture, task.original, task.highlight)
            if task.explain:
                from recognizer.figures.explain import write_page_stages

                write_page_stages(scan.grey, page, task.explain)
    except (ImageError, WriteError) as error:
        return Outcome(sheet, error)
    return Outcome(sheet, None)


def _start_worker() -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl-C is for the main process to handle
    threadpool_limits(1)


def run_tasks(tasks: Iterable[Task], jobs: int) -> Generator[Outcome]:
    gc.freeze()  # or every collection would walk through all of NumPy and SciPy again
    if jobs == 1:
        try:
            with threadpool_limits(1):  # more threads would only wait for each other
                yield from map(run_task, tasks)
        finally:
            close_document()
        return
    left = deque(tasks)
    while left:
        try:
            yield from _run_in_pool(left, jobs)
        except BrokenProcessPool:
            # Any of the pages in progress may have killed a worker. The next one goes alone.
            suspect = left.popleft()
            try:
                yield from _run_in_pool(deque([suspect]), 1)
            except BrokenProcessPool:
                cause = "the reader was stopped, perhaps for lack of memory"
                yield Outcome(None, ImageError(f"{suspect.where}: {cause}"))


def _run_in_pool(left: deque[Task], jobs: int) -> Generator[Outcome]:
    """A task leaves `left` only with its outcome."""
    jobs = min(jobs, MOST_JOBS_ON_WINDOWS) if sys.platform == "win32" else jobs
    pool = ProcessPoolExecutor(jobs, multiprocessing.get_context("spawn"), _start_worker)
    waiting: deque[Future[Outcome]] = deque()
    try:
        while left:
            while len(waiting) < min(len(left), 3 * jobs + 1):
                waiting.append(pool.submit(run_task, left[len(waiting)]))
            outcome = waiting.popleft().result()
            left.popleft()
            yield outcome
    finally:
        pool.shutdown(cancel_futures=True)
