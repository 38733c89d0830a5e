"""The jobs are functions of the standard library, which a fresh process can always import."""

import os
import sys
import time

import pytest

from recognizer.errors import ImageError, RecognizerError
from recognizer.imaging.load import load_grey
from recognizer.web import workers

REPORT_FOREVER = "import time\nwhile True: report(); time.sleep(0.01)"


@pytest.fixture(scope="module", autouse=True)
def stop_workers():
    yield
    workers.stop()


def wait_until(condition):
    deadline = time.monotonic() + 60
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.01)


def start_endless_job():
    return workers.start(exec, REPORT_FOREVER, {"report": workers.report})


def test_a_job_runs_in_another_process_and_reports_in_order():
    assert workers.start(os.getpid).result() != os.getpid()
    job = workers.start(exec, "for n in range(3): report(n, 3)", {"report": workers.report})
    wait_until(lambda: len(job.reports) == 3)
    assert job.reports == [(0, 3), (1, 3), (2, 3)]


@pytest.mark.skipif(sys.platform == "win32", reason="Windows has priority classes instead")
def test_workers_give_way_to_the_server():
    assert workers.start(os.nice, 0).result() >= min(os.nice(0) + workers.NICENESS, 19)


def test_a_jobs_error_comes_back_as_it_was_raised():
    with pytest.raises(ImageError, match="scan: the file is empty"):
        workers.start(load_grey, b"", name="scan").result()


def test_a_long_job_does_not_hold_up_another():
    endless = start_endless_job()
    wait_until(lambda: endless.started)
    assert workers.start(pow, 2, 5).result() == 32
    assert not endless.done
    endless.cancel()
    with pytest.raises(RecognizerError, match="cancelled"):
        endless.result()


def test_jobs_beyond_the_bound_wait_and_forgotten_jobs_make_room():
    running = [start_endless_job() for _ in range(workers.WORKER_COUNT)]
    wait_until(lambda: all(len(job.reports) for job in running))
    waiting = workers.start(pow, 2, 5)
    reports_so_far = len(running[0].reports)
    wait_until(lambda: len(running[0].reports) > reports_so_far + 20)
    assert not waiting.started
    running.clear()
    assert waiting.result() == 32


def test_a_worker_that_dies_is_a_clear_error_and_the_next_job_runs():
    with pytest.raises(RecognizerError, match="stopped halfway"):
        workers.start(os._exit, 1).result()
    assert workers.start(pow, 2, 5).result() == 32
