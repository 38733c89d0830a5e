"""A queue in front of one thread, with one place for each visitor.

Python runs one thread at a time, so answers that take turns come sooner than answers that
interrupt each other. The queue also measures the load, by how long visitors have had to wait.
"""

import threading
import time
from collections.abc import Callable, Hashable
from concurrent.futures import Future
from dataclasses import dataclass, field
from typing import Any

LONG_WAIT = 0.15  # seconds from asking to the answer
BUSY_FOR = 3.0  # seconds after a long wait


@dataclass
class Turn:
    work: Callable[[], Any]
    asked_at: float
    future: Future[Any] = field(default_factory=Future)


class WaitingLine:
    def __init__(self) -> None:
        self._urgent: dict[Hashable, Turn] = {}  # by visitor, in the order of arrival
        self._patient: dict[Hashable, Turn] = {}  # served only while nothing is urgent
        self._long_waits: dict[Hashable, float] = {}  # when each visitor's last one ended
        self._changed = threading.Condition()
        self._thread: threading.Thread | None = None

    def join(
        self, visitor: Hashable, work: Callable[[], Any], *, urgent: bool = True
    ) -> Future[Any]:
        """Queue `work`. It takes the place of this visitor's older work, whose result is None."""
        turn = Turn(work, time.monotonic())
        with self._changed:
            line = self._urgent if urgent else self._patient
            if (older := line.get(visitor)) and older.future.set_running_or_notify_cancel():
                older.future.set_result(None)
            line[visitor] = turn
            self._changed.notify()
            if self._thread is None:
                self._thread = threading.Thread(target=self._serve, daemon=True)
                self._thread.start()
        return turn.future

    def is_busy_for(self, visitor: Hashable) -> bool:
        """Has anyone else had a long wait just now? Alone, even a slow computer is never busy."""
        since = time.monotonic() - BUSY_FOR
        with self._changed:
            self._long_waits = {who: at for who, at in self._long_waits.items() if at > since}
            return any(who != visitor for who in self._long_waits)

    def _serve(self) -> None:
        while True:
            self._serve_next()

    def _serve_next(self) -> None:
        with self._changed:
            line = self._changed.wait_for(lambda: self._urgent or self._patient)
            visitor = next(iter(line))
            turn = line.pop(visitor)
        if not turn.future.set_running_or_notify_cancel():  # nobody waits for it any more
            return
        try:
            result = turn.work()
        except Exception as error:
            return turn.future.set_exception(error)
        if line is self._urgent and (now := time.monotonic()) - turn.asked_at > LONG_WAIT:
            with self._changed:
                self._long_waits[visitor] = now
        turn.future.set_result(result)
