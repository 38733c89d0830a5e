"""How long visitors' files are kept: while they are here, and for a set time after they leave.

A file is deleted once no session holds it (see `budget.Upload`), so it is sessions that are timed.
Streamlit's own store of absent sessions drops the oldest when it has 128, and lets the others
expire only when it happens to be used. Ours takes its place.
"""

import asyncio
import gc
import signal
import sys
import threading
import time
from collections.abc import AsyncIterator
from contextlib import asynccontextmanager, suppress

import streamlit as st
from streamlit import runtime
from streamlit.runtime.session_manager import SessionInfo, SessionStorage

from recognizer.web.server import spool
from recognizer.web.server.upload_folder import delete_abandoned_folders, delete_uploads

SWEEP_SECONDS = 10
OPEN_FILES = 10_240  # each session keeps three open; macOS allows a process no more than this


class AbsentSessions(SessionStorage):
    """The sessions whose browser has gone. By the wall clock, so that a laptop's sleep counts."""

    def __init__(self) -> None:
        self._absent: dict[str, tuple[SessionInfo, float]] = {}  # each with the time when it left

    def overdue(self, seconds: float) -> list[SessionInfo]:
        return [info for info, left in [*self._absent.values()] if time.time() - left >= seconds]

    def get(self, session_id: str) -> SessionInfo | None:
        return self._absent.get(session_id, (None, 0))[0]

    def save(self, session_info: SessionInfo) -> None:
        self._absent[session_info.session.id] = session_info, time.time()

    def delete(self, session_id: str) -> None:
        self._absent.pop(session_id, None)

    def list(self) -> list[SessionInfo]:
        return [info for info, _ in [*self._absent.values()]]


@asynccontextmanager
async def limit_lifetimes() -> AsyncIterator[None]:
    """Close overdue sessions and delete old uploads. Streamlit must have started."""
    delete_abandoned_folders()
    if sys.platform != "win32":
        _allow_many_sessions()
        _stop_on_hangup()
    absent = AbsentSessions()
    # There is no public way in. Streamlit's version is pinned, and a test covers this.
    vars(runtime.get_instance()._session_mgr)["_session_storage"] = absent
    sweeping = asyncio.create_task(_sweep(absent, st.get_option("server.disconnectedSessionTTL")))
    try:
        yield
    finally:
        sweeping.cancel()
        delete_uploads()


async def _sweep(absent: AbsentSessions, seconds: float) -> None:
    while True:
        await asyncio.sleep(min(SWEEP_SECONDS, max(seconds / 4, 0.1)))
        spool.drop_unclaimed()
        if _close(absent.overdue(seconds)):
            gc.collect()  # what a session held may refer to itself, and would wait for this


def _close(sessions: list[SessionInfo]) -> int:
    for info in sessions:
        info.session.session_state.clear()  # even if something still refers to the session
        runtime.get_instance().close_session(info.session.id)
    return len(sessions)


if sys.platform != "win32":

    def _allow_many_sessions() -> None:
        import resource

        allowed, most = resource.getrlimit(resource.RLIMIT_NOFILE)
        wanted = OPEN_FILES if most == resource.RLIM_INFINITY else min(OPEN_FILES, most)
        if 0 <= allowed < wanted:
            with suppress(ValueError, OSError):
                resource.setrlimit(resource.RLIMIT_NOFILE, (wanted, most))

    def _stop_on_hangup() -> None:
        """Stop in good order when the terminal is closed (SIGHUP), unless under `nohup`."""
        is_main = threading.current_thread() is threading.main_thread()
        if is_main and signal.getsignal(signal.SIGHUP) == signal.SIG_DFL:
            signal.signal(signal.SIGHUP, lambda *_: signal.raise_signal(signal.SIGTERM))
