"""How busy the server is. In a rush, answers come first and the stages wait to be asked for."""

import threading
import time
from collections import deque

RUSH = 12  # readings for other visitors, in the last `LATELY` seconds
LATELY = 2.0
# Python runs one thread at a time. Answers that take turns come sooner than answers that
# interrupt each other.
one_at_a_time = threading.Lock()
_readings: deque[tuple[float, int]] = deque(maxlen=10 * RUSH)  # when, and for whom


def note_reading(visitor: int) -> None:
    _readings.append((time.monotonic(), visitor))


def is_a_rush(visitor: int) -> bool:
    """A visitor's own strokes do not count, however fast they come."""
    since = time.monotonic() - LATELY
    return sum(when > since and who != visitor for when, who in _readings.copy()) >= RUSH
