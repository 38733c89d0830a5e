"""What all visitors together may hold: their files on disk, and what came of them in memory."""

import gc
import secrets
import shutil
import threading
import weakref
from collections import deque
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path

from recognizer.errors import RetryableError
from recognizer.web.server.upload_folder import own_folder

FULL = "the app has no room for this just now; nothing else is lost, so try again later"


@dataclass(frozen=True)
class Upload:
    """A visitor's file. Pass it wherever a path goes: messages then use the visitor's name for it.

    The file is deleted once nobody holds this object.
    """

    name: str
    path: Path

    @property
    def unpacked(self) -> Path:
        """Where a worker may make a folder for what the file holds. That goes with the file."""
        return self.path.with_suffix(".unpacked")

    def __fspath__(self) -> str:
        return str(self.path)

    def __str__(self) -> str:
        return self.name


def new_upload(name: str) -> Upload:
    """A place for a file, in a temporary folder that only this user can open."""
    upload = Upload(name, own_folder() / secrets.token_hex(16))
    weakref.finalize(upload, _delete, upload.path, upload.unpacked)
    return upload


def _delete(path: Path, unpacked: Path) -> None:
    with suppress(OSError):  # Windows refuses while a worker has it open; it goes with the folder
        path.unlink()
    shutil.rmtree(unpacked, ignore_errors=True)


class Budget:
    """Bytes are charged to an object, and come back by themselves when that object is freed."""

    def __init__(self, limit: int) -> None:
        self.limit = limit
        self._charged = 0
        # An object may be freed at any moment, even while the lock is held, so refunds queue up.
        self._refunds: deque[int] = deque()
        self._lock = threading.Lock()

    @property
    def used(self) -> int:
        with self._lock:
            while self._refunds:
                self._charged -= self._refunds.popleft()
            return self._charged

    def check(self, size: int, name: str) -> None:
        """Raise if `size` more bytes would pass the limit. Nothing here is ever pushed out."""
        if self.used + size > self.limit:
            gc.collect()  # the sessions of visitors who have left may not be freed yet
            if self.used + size > self.limit:
                raise RetryableError(f"{name}: {FULL}")

    def charge(self, owner: object, size: int) -> None:
        weakref.finalize(owner, self._refunds.append, size)
        with self._lock:
            self._charged += size


DISK = Budget(4_000_000_000)  # the uploads that are still in use, and pages that are put aside
MEMORY = Budget(600_000_000)  # the pages, pictures, samples and models that were read from them
