"""Heavy work in a few other processes, so that one pupil's job never freezes the rest.

    job = workers.start(train, samples, on_progress=workers.report)
    job.reports   # the arguments of each call of `report` so far
    job.result()  # what `train` returned or raised, once `job.done`

The function must be defined at the top of a module, and what goes in and out must be picklable.
What a function makes of an `Upload` is charged to the memory budget for as long as it is kept.
`recognizer.web.parts.widgets.wait_for` shows a job on a screen.
"""

import multiprocessing
import os
import pickle
import threading
import weakref
from collections.abc import Callable
from concurrent.futures import Future
from contextlib import suppress
from dataclasses import dataclass, field
from functools import partial
from typing import Any, Generic, TypeVar

from recognizer.errors import RecognizerError, RetryableError
from recognizer.web.server.budget import MEMORY, Upload
from recognizer.web.server.worker_process import report, serve_jobs

__all__ = ["Job", "report", "start", "stop"]

Result = TypeVar("Result")

# Two at least, so that a long job cannot hold up every other; four at most, for memory's sake.
WORKER_COUNT = min(max((os.cpu_count() or 1) // 2, 2), 4)
UPLOADS_AT_ONCE = 2  # a large scan takes a worker half a gigabyte
TICK = 0.25  # seconds. Silence is counted in ticks, so that a laptop's sleep does not count.
LONGEST_SILENCE = 300  # seconds without a report, after which a job is taken to hang
GRACE = 10  # seconds of silence that a cancelled job gets; a new worker is slow to start


@dataclass(eq=False)
class Job(Generic[Result]):
    call: partial[Result]
    future: Future[Result] = field(default_factory=Future)
    reports: list[tuple[Any, ...]] = field(default_factory=list)
    started: bool = False  # False while it waits for a free worker
    cancelled: bool = False

    @property
    def done(self) -> bool:
        return self.future.done()

    @property
    def setback(self) -> RetryableError | None:
        """Why the job failed, if it may well work another time."""
        error = self.future.exception() if self.done else None
        return error if isinstance(error, RetryableError) else None

    @property
    def upload(self) -> Upload | None:
        return next((each for each in self.call.args if isinstance(each, Upload)), None)

    def result(self) -> Result:
        return self.future.result()

    def cancel(self) -> None:
        """Drop the job if it is waiting, or else stop it."""
        self.cancelled = True

    def retry(self) -> None:
        if self.done:
            self.future, self.reports, self.started = Future(), [], False
            _enqueue(self)


class _Worker:
    """One process, and the server's thread that feeds and watches it."""

    def __init__(self) -> None:
        self.process: Any = None
        self.pipe: Any = None
        self.is_busy = self.has_upload = False
        threading.Thread(target=self.take_jobs, daemon=True).start()

    def take_jobs(self) -> None:
        while True:
            with _changed:
                self.is_busy = self.has_upload = False
                _changed.notify_all()
                while (job := self.next_job()) is None:
                    _changed.wait()
            self.run(job)

    def next_job(self) -> weakref.ref[Job] | None:
        """The oldest job that may run now. The first free worker takes it: it is the warmest."""
        if self is not next(worker for worker in _workers if not worker.is_busy):
            return None
        may_open_upload = sum(worker.has_upload for worker in _workers) < UPLOADS_AT_ONCE
        _queue[:] = [held for held in _queue if held()]
        for held in _queue:
            if (job := held()) and (may_open_upload or not job.upload):
                _queue.remove(held)
                self.is_busy, self.has_upload = True, job.upload is not None
                _changed.notify_all()
                return held
        return None

    def run(self, held: weakref.ref[Job]) -> None:
        if (job := held()) is None:
            return
        call, future, upload = job.call, job.future, job.upload
        job.started = True
        del job  # only its visitor may keep it alive
        try:
            if not _is_wanted(held):
                raise RecognizerError("cancelled")
            answer = self.ask(call, held, f"{upload}: " if upload else "")
            result, error = pickle.loads(answer)
            if error is not None:
                raise error
            if upload:
                with _changed:
                    MEMORY.check(len(answer), upload.name)
                    MEMORY.charge(result, len(answer))
            future.set_result(result)
        except Exception as failure:
            future.set_exception(failure.with_traceback(None))

    def ask(self, call: partial, held: weakref.ref[Job], about: str) -> bytes:
        """Have the process make the call, and pass its reports on. The answer is still pickled."""
        try:
            if not (self.process and self.process.is_alive()):
                self.start_process()
            self.pipe.send(call)
            silence = 0.0
            while silence < (LONGEST_SILENCE if _is_wanted(held) else GRACE):
                if not self.pipe.poll(TICK):
                    silence += TICK
                elif (values := self.pipe.recv()) is None:  # no more reports; the answer follows
                    return self.pipe.recv_bytes()
                else:
                    silence = 0
                    self.pipe.send(_deliver(values, held))
            cause = "the work took too long and was stopped"
        except (EOFError, OSError):
            cause = "the work stopped halfway, perhaps for lack of memory"
        self.end_process()
        raise RetryableError(about + cause)

    def start_process(self) -> None:
        # Forking a server that has threads is unsafe, and Windows cannot fork at all.
        context = multiprocessing.get_context("spawn")
        self.pipe, far_end = context.Pipe()
        process = context.Process(target=serve_jobs, args=(far_end,), daemon=True)
        with far_end:  # once the process alone holds it, the pipe tells us if it dies
            process.start()
        self.process = process

    def end_process(self) -> None:
        if process := self.process:
            with suppress(OSError):
                process.kill()
            process.join()


def _is_wanted(held: weakref.ref[Job]) -> bool:
    """A job that nobody holds has lost its visitor, or has had another started in its place."""
    job = held()
    return job is not None and not job.cancelled


def _deliver(values: tuple[Any, ...], held: weakref.ref[Job]) -> bool:
    if job := held():
        job.reports.append(values)
    return _is_wanted(held)


_changed = threading.Condition()  # guards the two lists below
_queue: list[weakref.ref[Job]] = []
_workers: list[_Worker] = []


def _enqueue(job: Job) -> None:
    with _changed:
        _workers.extend(_Worker() for _ in range(WORKER_COUNT - len(_workers)))
        _queue.append(weakref.ref(job))
        _changed.notify_all()


def start(function: Callable[..., Result], /, *args: Any, **kwargs: Any) -> Job[Result]:
    """Queue a call and return at once. Keep the job: one that nobody holds is cancelled."""
    job = Job(partial(function, *args, **kwargs))
    _enqueue(job)
    return job


def stop() -> None:
    """End the workers now, whatever they are doing."""
    with _changed:
        for held in _queue:
            if job := held():
                job.cancel()
    for worker in _workers:
        worker.end_process()
