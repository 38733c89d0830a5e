"""The server's private temporary folder, and the folders that servers before it have left.

A server keeps a file in its folder locked for as long as it runs. The system lets go of that lock
however the server ends, so a folder whose lock can be taken has no server any more.
"""

import os
import shutil
import sys
import threading
import time
from contextlib import suppress
from pathlib import Path
from tempfile import gettempdir, mkdtemp
from typing import BinaryIO

PREFIX = "harfkhan-uploads-"
LOCK = "lock"
# Release 0.1 took no lock, so only its age can tell that such a folder was left behind.
UNLOCKED_SECONDS = 7 * 24 * 3600

_own: tuple[Path, BinaryIO] | None = None  # the folder, and its locked file
_making = threading.Lock()


def own_folder() -> Path:
    global _own
    with _making:
        if _own is None or not _own[0].is_dir():  # systems clear out old temporary folders
            folder = Path(mkdtemp(prefix=PREFIX))
            lock = (folder / LOCK).open("wb", buffering=0)
            with suppress(OSError):  # a file system without locks; the file then stays empty
                _take_lock(lock)
                lock.write(b"!")
            _own = folder, lock
        return _own[0]


def delete_uploads() -> None:
    """Delete all of this server's uploads, as it stops."""
    global _own
    if own := _own:
        _own = None
        own[1].close()
        shutil.rmtree(own[0], ignore_errors=True)


def delete_abandoned_folders() -> None:
    """Delete the folders of this user's servers that were killed, or lost their power."""
    for folder in Path(gettempdir()).glob(f"{PREFIX}*"):
        with suppress(OSError):  # its server holds the lock, or it is not ours to open
            if _is_abandoned(folder):
                shutil.rmtree(folder, ignore_errors=True)


def _is_abandoned(folder: Path) -> bool:
    status = folder.lstat()
    if folder.is_symlink() or (sys.platform != "win32" and status.st_uid != os.getuid()):
        return False
    lock = folder / LOCK
    if not lock.is_file() or not lock.stat().st_size:  # it is written to once it is locked
        return time.time() - status.st_mtime > UNLOCKED_SECONDS
    with lock.open("r+b") as file:
        _take_lock(file)
    return True


def _take_lock(file: BinaryIO) -> None:
    """Lock a file, or raise OSError if another process has locked it."""
    if sys.platform == "win32":
        import msvcrt

        msvcrt.locking(file.fileno(), msvcrt.LK_NBLCK, 1)
    else:
        import fcntl

        fcntl.flock(file, fcntl.LOCK_EX | fcntl.LOCK_NB)
