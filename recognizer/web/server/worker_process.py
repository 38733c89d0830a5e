"""What runs inside a worker process. `workers.py` is the server's end of the pipe."""

import multiprocessing
import os
import pickle
import signal
import sys
import threading
import traceback
from contextlib import suppress
from typing import Any

from threadpoolctl import threadpool_limits

from recognizer.errors import RecognizerError, RetryableError

# A worker gets half the share of the server, or of any other busy program. Much less would starve
# it, as would any lower priority on Windows, which runs those only when nothing else wants to.
NICENESS = 3

_pipe: Any


def report(*values: Any) -> None:
    """Pass this as a job's progress callback. Its arguments turn up in `Job.reports`."""
    _pipe.send(values)
    if not _pipe.recv():
        raise RecognizerError("cancelled")


def serve_jobs(pipe: Any) -> None:
    global _pipe
    _pipe = pipe
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl-C is for the server, which then stops us
    threading.Thread(target=_end_with_server, daemon=True).start()
    os.environ.update(OMP_NUM_THREADS="1", OPENBLAS_NUM_THREADS="1")  # for libraries yet to load
    threadpool_limits(1)
    if sys.platform != "win32":
        os.nice(NICENESS)
    with suppress(EOFError, OSError):  # the server has gone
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


def _end_with_server() -> None:
    if server := multiprocessing.parent_process():
        server.join()
        os._exit(1)
