"""Reading pages on several cores, in order, and going on when a worker dies."""

import multiprocessing
import signal
import sys
from collections import deque
from collections.abc import Generator, Iterable
from concurrent.futures import Future, ProcessPoolExecutor
from concurrent.futures.process import BrokenProcessPool

from threadpoolctl import threadpool_limits

from recognizer.cli.parts.jobs import Outcome, Task, run_task
from recognizer.errors import ImageError

MOST_JOBS_ON_WINDOWS = 61  # it cannot wait for more processes at once


def _start_worker() -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl-C is for the main process to handle
    threadpool_limits(1)


def run_side_by_side(tasks: Iterable[Task], jobs: int) -> Generator[Outcome]:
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
