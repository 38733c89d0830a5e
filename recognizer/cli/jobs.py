"""Reading many pages in order, on one core or several, holding only a few at a time."""

import gc
import multiprocessing
import signal
from collections import deque
from collections.abc import Generator, Iterable
from concurrent.futures import Future, ProcessPoolExecutor
from concurrent.futures.process import BrokenProcessPool
from contextlib import ExitStack
from dataclasses import dataclass, replace
from functools import lru_cache
from pathlib import Path

from threadpoolctl import threadpool_limits

from recognizer.cli.inputs import Input
from recognizer.errors import ImageError, RecognizerError
from recognizer.export.sheet import Sheet, compress_picture
from recognizer.imaging.documents import Document, open_document
from recognizer.page.documents import read_scan

_open_files = ExitStack()


@dataclass(frozen=True)
class Task:
    source: Input
    number: int
    method: str
    keep_picture: bool
    explain: Path | None  # a folder for the stage pictures


@lru_cache(maxsize=1)
def _document(source: Input) -> Document:
    """Stays open for the next page: finding page 1,000 of a TIFF afresh is slow."""
    _open_files.close()
    _document.cache_clear()
    return _open_files.enter_context(open_document(source.path, name=source.name))


def run_task(task: Task) -> Sheet | ImageError:
    """A page that cannot be read is an answer too: the job goes on."""
    try:
        scan = _document(task.source).load(task.number, colour=task.keep_picture)
        page = read_scan(scan, task.source.name, task.number, task.method)
    except ImageError as error:
        return error
    except MemoryError:
        return ImageError(f"{task.source.name}: not enough memory for page {task.number}")
    if task.explain:
        from recognizer.figures.explain import write_page_stages

        write_page_stages(scan.grey, page, task.explain)
    page = replace(page, lines=tuple(replace(line, stages=None) for line in page.lines))
    return Sheet(page, task.source.name, compress_picture(scan) if task.keep_picture else None)


def _start_worker() -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl-C is for the main process to handle
    threadpool_limits(1)


def run_tasks(tasks: Iterable[Task], jobs: int) -> Generator[Sheet | ImageError]:
    gc.freeze()  # or every collection would walk through all of NumPy and SciPy again
    if jobs == 1:
        try:
            with threadpool_limits(1):  # more threads would only wait for each other
                yield from map(run_task, tasks)
        finally:
            _open_files.close()
            _document.cache_clear()
        return
    pool = ProcessPoolExecutor(jobs, multiprocessing.get_context("spawn"), _start_worker)
    waiting: deque[Future[Sheet | ImageError]] = deque()
    try:
        for task in tasks:
            waiting.append(pool.submit(run_task, task))
            if len(waiting) > 3 * jobs:
                yield waiting.popleft().result()
        while waiting:
            yield waiting.popleft().result()
    except BrokenProcessPool as error:
        raise RecognizerError(
            "a worker was stopped, perhaps for memory; try fewer --jobs"
        ) from error
    finally:
        pool.shutdown(cancel_futures=True)
