"""Heavy work in other processes, for the command's --jobs and for the app's visitors.

    job = Job(partial(train, samples, on_progress=report))
    pool.submit(job)
    job.reports   # the arguments of each call of `report` so far
    job.result()  # what `train` returned or raised

The function must be defined at the top of a module, and what goes in and out must be picklable.
Unlike in the standard library's pool, a job can be stopped, and a worker that dies harms no other.
"""

import math
import multiprocessing
import os
import pickle
import signal
import sys
import threading
import traceback
import weakref
from collections.abc import Callable
from concurrent.futures import Future, wait
from contextlib import suppress
from dataclasses import dataclass, field
from functools import partial
from typing import Any, Generic, TypeVar

from threadpoolctl import threadpool_limits

from recognizer.errors import RecognizerError, RetryableError

Result = TypeVar("Result")

TICK = 0.25  # seconds. Silence is counted in ticks, so that a laptop's sleep does not count.
GRACE = 10  # seconds of silence that a cancelled job gets; a new worker is slow to start


@dataclass(eq=False)
class Job(Generic[Result]):
    """A call to make in a worker. Keep the job: one that nobody holds is cancelled."""

    call: partial[Result]
    name: str = ""  # of the file that it works on, for messages
    is_heavy: bool = False  # on memory; the pool may limit how many such jobs run at once
    # Gets the result and its size in bytes before anyone else, and may refuse it by raising.
    admit: Callable[[Any, int], None] | None = None
    future: Future[Result] = field(default_factory=Future)
    reports: list[tuple[Any, ...]] = field(default_factory=list)
    started: bool = False  # False while it waits for a free worker
    cancelled: bool = False
    pool: "Pool | None" = None

    @property
    def done(self) -> bool:
        return self.future.done()

    @property
    def setback(self) -> RetryableError | None:
        """Why the job failed, if it may well work another time."""
        error = self.future.exception() if self.done else None
        return error if isinstance(error, RetryableError) else None

    def wait(self) -> None:
        """Block until the job has ended, well or badly."""
        # In short waits: on Windows, before Python 3.14, Ctrl-C cannot interrupt a wait for a lock.
        while not self.done:
            wait([self.future], TICK)

    def result(self) -> Result:
        self.wait()
        return self.future.result()

    def cancel(self) -> None:
        """Drop the job if it is waiting, or else stop it."""
        self.cancelled = True

    def retry(self) -> None:
        if self.done:
            self.future, self.reports, self.started = Future(), [], False
            if self.pool:
                self.pool.submit(self)


@dataclass(eq=False)
class Pool:
    """Up to `size` worker processes. Each starts when it is first needed."""

    size: int
    heavy_at_once: float = math.inf
    longest_silence: float = math.inf  # seconds without a report, after which a job is ended
    niceness: int = 0  # added to the workers'. Not on Windows, where a lower priority starves them.
    changed: threading.Condition = field(default_factory=threading.Condition)  # guards the lists
    queue: list[weakref.ref[Job]] = field(default_factory=list)
    workers: list["_Worker"] = field(default_factory=list)

    def submit(self, job: Job[Result]) -> Job[Result]:
        """Queue the job and return at once."""
        job.pool = self
        with self.changed:
            self.workers += [_Worker(self) for _ in range(self.size - len(self.workers))]
            self.queue.append(weakref.ref(job))
            self.changed.notify_all()
        return job

    def stop(self) -> None:
        """End the workers now, whatever they are doing. A later job starts new ones."""
        with self.changed:
            waiting, self.queue, workers, self.workers = self.queue, [], self.workers, []
            self.changed.notify_all()
        for job in filter(None, (held() for held in waiting)):
            job.future.set_exception(RecognizerError("cancelled"))
        for worker in workers:
            worker.end_process()

    def next_job(self, worker: "_Worker") -> weakref.ref[Job] | None:
        """The oldest job that may run now. The first free worker takes it: it is the warmest."""
        if worker is not next(each for each in self.workers if not each.is_busy):
            return None
        has_room = sum(each.is_heavy for each in self.workers) < self.heavy_at_once
        self.queue = [held for held in self.queue if held()]
        for held in self.queue:
            if (job := held()) and (has_room or not job.is_heavy):
                self.queue.remove(held)
                worker.is_busy, worker.is_heavy = True, job.is_heavy
                self.changed.notify_all()
                return held
        return None


class _Worker:
    """One process, and the thread on our side that feeds and watches it."""

    def __init__(self, pool: Pool) -> None:
        self.pool = pool
        self.process: Any = None
        self.pipe: Any = None
        self.is_busy = self.is_heavy = False
        threading.Thread(target=self.take_jobs, daemon=True).start()

    def take_jobs(self) -> None:
        while held := self.wait_for_job():
            self.run(held)
        self.end_process()  # it may have been starting just as the pool stopped

    def wait_for_job(self) -> weakref.ref[Job] | None:
        """Block until there is a job for this worker; None once the pool has stopped."""
        with self.pool.changed:
            self.is_busy = self.is_heavy = False
            self.pool.changed.notify_all()
            while self in self.pool.workers:
                if held := self.pool.next_job(self):
                    return held
                self.pool.changed.wait()
        return None

    def run(self, held: weakref.ref[Job]) -> None:
        if (job := held()) is None:
            return
        call, future, name, admit = job.call, job.future, job.name, job.admit
        job.started = True
        del job  # only its owner may keep it alive
        try:
            if not _is_wanted(held):
                raise RecognizerError("cancelled")
            answer = self.ask(call, held, f"{name}: " if name else "")
            result, error = pickle.loads(answer)
            if error is not None:
                raise error
            if admit:
                with self.pool.changed:  # one at a time, or two could be given the same room
                    admit(result, len(answer))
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
            while silence < (self.pool.longest_silence if _is_wanted(held) else GRACE):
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
        # Forking a program that has threads is unsafe, and Windows cannot fork at all.
        context = multiprocessing.get_context("spawn")
        self.pipe, far_end = context.Pipe()
        arguments = (far_end, self.pool.niceness)
        process = context.Process(target=_serve_jobs, args=arguments, daemon=True)
        with far_end:  # once the process alone holds it, the pipe tells us if it dies
            process.start()
        self.process = process

    def end_process(self) -> None:
        if process := self.process:
            with suppress(OSError):
                process.kill()
            process.join()


def _is_wanted(held: weakref.ref[Job]) -> bool:
    """Is the job still held, and not cancelled? Nobody holds that of a visitor who has left."""
    job = held()
    return job is not None and not job.cancelled


def _deliver(values: tuple[Any, ...], held: weakref.ref[Job]) -> bool:
    if job := held():
        job.reports.append(values)
    return _is_wanted(held)


# The rest runs inside a worker process.

_pipe: Any


def report(*values: Any) -> None:
    """Send these values to the parent's `Job.reports`. Pass it as a job's progress callback."""
    _pipe.send(values)
    if not _pipe.recv():
        raise RecognizerError("cancelled")


def _serve_jobs(pipe: Any, niceness: int) -> None:
    global _pipe
    _pipe = pipe
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl-C is for the parent, which then stops us
    threading.Thread(target=_end_with_parent, daemon=True).start()
    os.environ.update(OMP_NUM_THREADS="1", OPENBLAS_NUM_THREADS="1")  # for libraries yet to load
    threadpool_limits(1)
    if sys.platform != "win32":
        os.nice(niceness)
    with suppress(EOFError, OSError):  # the parent has gone
        while True:
            _answer(pipe.recv_bytes())


def _answer(call: bytes) -> None:
    try:
        answer = pickle.dumps((pickle.loads(call)(), None))
    except MemoryError:
        answer = pickle.dumps((None, RetryableError("the work stopped for lack of memory")))
    except Exception as error:
        error.add_note(traceback.format_exc())  # a traceback cannot be pickled; its text can
        answer = pickle.dumps((None, error))
    _pipe.send(None)
    _pipe.send_bytes(answer)


def _end_with_parent() -> None:
    if parent := multiprocessing.parent_process():
        parent.join()
        os._exit(1)
