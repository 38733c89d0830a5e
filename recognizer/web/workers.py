"""Heavy work in a few low-priority processes, so that one pupil's job never freezes the rest.

    job = workers.start(train, samples, on_progress=workers.report)
    job.reports   # the arguments of each call of `report` so far
    job.result()  # what `train` returned or raised, once `job.done`

The function must be defined at the top of a module, and what goes in and out must be picklable.
`recognizer.web.parts.wait_for` shows a job on a screen.
"""

import itertools
import multiprocessing
import os
import signal
import sys
import threading
import weakref
from collections.abc import Callable
from concurrent.futures import Future, ProcessPoolExecutor
from concurrent.futures.process import BrokenProcessPool
from dataclasses import dataclass, field
from typing import Any, Generic, TypeVar

from threadpoolctl import threadpool_limits

from recognizer.errors import RecognizerError

Result = TypeVar("Result")

# Two at least, so that a long job cannot hold up every other; four at most, for memory's sake.
WORKER_COUNT = min(max((os.cpu_count() or 1) // 2, 2), 4)
NICENESS = 15
BELOW_NORMAL_PRIORITY = 0x4000  # the same on Windows
CANCELLED_SLOTS = 1024  # far more than the jobs that can be waiting at one time


@dataclass(eq=False)
class Job(Generic[Result]):
    number: int
    future: Future[Result]
    cancelled: Any  # the pool's shared array
    reports: list[tuple[Any, ...]] = field(default_factory=list)
    started: bool = False  # False while it waits for a free worker

    @property
    def done(self) -> bool:
        return self.future.done()

    def result(self) -> Result:
        try:
            return self.future.result()
        except BrokenProcessPool as error:
            raise RecognizerError("the work stopped halfway, perhaps for lack of memory") from error

    def cancel(self) -> None:
        """Drop the job if it is waiting, or stop it at its next report."""
        self.cancelled[self.number % CANCELLED_SLOTS] = self.number


class _Pool:
    def __init__(self) -> None:
        # Forking a server that has threads is unsafe, and Windows cannot fork at all.
        context = multiprocessing.get_context("spawn")
        self.messages = context.SimpleQueue()
        self.cancelled = context.RawArray("q", CANCELLED_SLOTS)
        self.jobs: weakref.WeakValueDictionary[int, Job] = weakref.WeakValueDictionary()
        self.executor = ProcessPoolExecutor(
            WORKER_COUNT, context, _prepare_worker, (self.messages, self.cancelled)
        )
        threading.Thread(target=self.deliver_reports, daemon=True).start()

    def submit(self, *call: Any) -> Job:
        number = next(_numbers)
        job: Job = Job(number, self.executor.submit(_run, number, *call), self.cancelled)
        self.jobs[number] = job
        return job

    def deliver_reports(self) -> None:
        for number, values in iter(self.messages.get, None):
            with _lock:
                job = self.jobs.get(number)
            if job is None:  # its visitor has left, or has started another in its place
                self.cancelled[number % CANCELLED_SLOTS] = number
            elif values is None:
                job.started = True
            else:
                job.reports.append(values)


_numbers = itertools.count(1)
_lock = threading.Lock()
_pool: _Pool | None = None


def start(function: Callable[..., Result], /, *args: Any, **kwargs: Any) -> Job[Result]:
    """Queue a call and return at once. Keep the job: one that nobody holds is cancelled."""
    global _pool
    with _lock:
        try:
            _pool = _pool or _Pool()
            return _pool.submit(function, args, kwargs)
        except BrokenProcessPool:  # the system killed a worker, which spoils its whole pool
            _pool = _Pool()
            return _pool.submit(function, args, kwargs)


def stop() -> None:
    """End the workers now, whatever they are doing."""
    global _pool
    with _lock:
        pool, _pool = _pool, None
    if pool is not None:
        for process in multiprocessing.active_children():
            if process.pid in pool.executor._processes:
                process.terminate()
        pool.executor.shutdown(cancel_futures=True)


# The rest runs in the workers.


@dataclass
class _Worker:
    messages: Any
    cancelled: Any
    job_number: int = 0

    def tell(self, values: tuple[Any, ...] | None) -> None:
        if self.cancelled[self.job_number % CANCELLED_SLOTS] == self.job_number:
            raise RecognizerError("cancelled")
        self.messages.put((self.job_number, values))


_worker: _Worker


def report(*values: Any) -> None:
    """Pass this as a job's progress callback. Its arguments turn up in `Job.reports`."""
    _worker.tell(values)


def _prepare_worker(messages: Any, cancelled: Any) -> None:
    global _worker
    _worker = _Worker(messages, cancelled)
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl-C is for the server, which then stops us
    threading.Thread(target=_end_with_server, daemon=True).start()
    os.environ.update(OMP_NUM_THREADS="1", OPENBLAS_NUM_THREADS="1")  # for libraries yet to load
    threadpool_limits(1)
    if sys.platform == "win32":
        import ctypes

        this_process = ctypes.c_void_p(-1)
        ctypes.windll.kernel32.SetPriorityClass(this_process, BELOW_NORMAL_PRIORITY)
    else:
        os.nice(NICENESS)


def _end_with_server() -> None:
    if server := multiprocessing.parent_process():
        server.join()
        os._exit(1)


def _run(number: int, function: Callable[..., Result], args: tuple, kwargs: dict) -> Result:
    _worker.job_number = number
    _worker.tell(None)
    return function(*args, **kwargs)
