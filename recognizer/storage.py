"""Writing files safely, opening zips safely, and models as plain arrays with a format version."""

import errno
import io
import math
import os
import sys
import time
import zipfile
from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager, suppress
from functools import cache
from pathlib import Path
from typing import IO, Any

import numpy as np

from recognizer.errors import LimitError, ModelError, RecognizerError, WriteError

MODELS = Path(__file__).parent / "models"
FONTS = Path(__file__).parent / "fonts"
BUNDLED_FONT = FONTS / "Vazirmatn-Regular.ttf"
DRAFTS = f".{'[0-9a-f]' * 12}.part"  # the names of files that are still being written
NEWEST_DRAFT = 1  # seconds; a younger one may be just about to be locked, or renamed
MAX_MODEL_BYTES = 64_000_000  # unpacked; a small zip can hide a huge array
MAX_ZIP_DIRECTORY = 10_000_000  # bytes; Python needs ten times as much to hold the list of members
MAX_EMPTY_ARRAY = 10_000  # bytes, if it had one row
# zipfile unpacks the other kinds in one go, however much comes out.
SAFE_PACKINGS = (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED)


def write_atomically(path: Path, data: bytes | Iterable[bytes]) -> None:
    """Write the whole file or leave the old one, even if the power fails. Data may come in pieces.

    It is written as a draft beside `path`, forced onto the disk, and only then renamed.
    """
    with _draft_for(path) as file:
        for piece in [data] if isinstance(data, bytes) else data:  # their errors are not the file's
            with explain_write_errors(path):
                file.write(piece)
        with explain_write_errors(path):
            file.flush()
            _force_to_disk(file.fileno())
            file.close()  # Windows cannot rename an open file
            Path(file.name).replace(path)
    with suppress(OSError):  # the new name is stored in the folder, which Windows cannot open
        folder = os.open(path.parent, os.O_RDONLY)
        try:
            os.fsync(folder)
        finally:
            os.close(folder)
    _remove_drafts_once(path.parent)


def check_writable(path: Path) -> None:
    """Raise the `WriteError` now that `write_atomically` would raise after all the work."""
    with _draft_for(path), explain_write_errors(path):
        if path.is_dir():
            raise WriteError(f"{path}: cannot be written (it is a folder)")
        if sys.platform == "win32" and path.exists():
            path.open("ab").close()  # which fails while Word has it open


@contextmanager
def explain_write_errors(name: Path | str) -> Iterator[None]:
    try:
        yield
    except OSError as error:
        # Windows refuses to replace a file that another program has open.
        hint = "; is it open in another program?" if isinstance(error, PermissionError) else ""
        raise WriteError(f"{name}: cannot be written ({error.strerror}){hint}") from error


@contextmanager
def _draft_for(path: Path) -> Iterator[IO[bytes]]:
    """A new, locked file beside `path`. It is deleted afterwards, unless it has been renamed."""
    draft = path.with_name(f".{os.urandom(6).hex()}.part")
    with explain_write_errors(path):
        path.parent.mkdir(parents=True, exist_ok=True)
        file = draft.open("wb")
    try:
        with suppress(OSError):  # some file systems have no locks
            _lock(file)
        yield file
    finally:
        with suppress(OSError):  # on a full disk, closing fails as writing did
            file.close()
        with suppress(OSError):
            draft.unlink()


def _force_to_disk(descriptor: int) -> None:
    try:
        os.fsync(descriptor)
    except OSError as error:
        if error.errno not in (errno.EINVAL, errno.ENOTSUP):  # some network drives cannot
            raise


def _lock(file: IO[bytes]) -> None:
    """Lock a file until it is closed, or raise OSError. Windows protects any open file so."""
    if sys.platform != "win32":
        import fcntl

        fcntl.flock(file, fcntl.LOCK_EX | fcntl.LOCK_NB)


def remove_abandoned_drafts(folder: Path) -> None:
    """Delete the drafts that killed runs have left. Those of a living run are locked, and stay."""
    for draft in folder.glob(DRAFTS):
        with suppress(OSError):
            if draft.is_file() and time.time() - draft.stat().st_mtime > NEWEST_DRAFT:
                with draft.open("r+b") as file:
                    _lock(file)
                draft.unlink()


_remove_drafts_once = cache(remove_abandoned_drafts)  # listing a large folder is slow


class _ZipReader(io.BufferedReader):
    """A file that refuses one huge read, which is how zipfile takes in the list of members."""

    is_listing = True

    def read(self, size: int | None = -1) -> bytes:
        if self.is_listing and (size or 0) > MAX_ZIP_DIRECTORY:
            limit = megabytes(MAX_ZIP_DIRECTORY)
            raise LimitError(f"its list of members is too long; the limit is {limit}")
        return super().read(size)


class GuardedZip(zipfile.ZipFile):
    """A zip from which no more can be unpacked than it declares. See `open_zip`."""

    def open(self, name: Any, *arguments: Any, **options: Any) -> IO[bytes]:
        member = name if isinstance(name, zipfile.ZipInfo) else self.getinfo(name)
        if member.compress_type not in SAFE_PACKINGS:
            raise NotImplementedError("packed in an unusual way")
        return super().open(member, *arguments, **options)

    def read(self, name: Any, pwd: bytes | None = None, *, max_bytes: float = math.inf) -> bytes:
        """One member. Raises `LimitError` if it has more than `max_bytes`."""
        member = name if isinstance(name, zipfile.ZipInfo) else self.getinfo(name)
        if member.file_size > max_bytes:
            raise LimitError(f"the limit is {megabytes(max_bytes)} for {member.filename}")
        with self.open(member, pwd=pwd) as file:
            return file.read(member.file_size + 1)  # without a size, zlib unpacks all there is


def open_zip(source: bytes | IO[bytes], max_bytes: float = math.inf) -> GuardedZip:
    """Open a zip that may be a zip bomb: a small file that unpacks to fill the memory.

    Raises `LimitError` if its members have over `max_bytes` together, or are too many to list.
    """
    stream: Any = io.BytesIO(source) if isinstance(source, bytes) else source
    file = _ZipReader(stream)
    archive = GuardedZip(file)
    file.is_listing = False
    if sum(member.file_size for member in archive.infolist()) > max_bytes:
        raise LimitError(f"the limit is {megabytes(max_bytes)} unpacked")
    return archive


def megabytes(size: float) -> str:
    return f"{size / 10**6:,.0f} MB"


@contextmanager
def explain_zip_errors(name: str, what: str, kind: type[RecognizerError]) -> Iterator[None]:
    """Turn any failure to load the file `name` into an error of this `kind`.

    `what` says what the file should be, such as "a Harfkhan model".
    """
    try:
        yield
    except (RecognizerError, MemoryError):
        raise
    except LimitError as error:
        raise kind(f"{name}: too large to be {what}; {error}") from error
    except FileNotFoundError as error:
        raise kind(f"{name}: no such file") from error
    except PermissionError as error:
        raise kind(f"{name}: no permission to read it") from error
    except Exception as error:  # zip, zlib, JSON and NumPy each fail in their own ways
        raise kind(f"{name}: damaged, or not {what}") from error


def pack_arrays(kind: str, version: int, arrays: Mapping[str, np.ndarray]) -> bytes:
    """An .npz file that says what kind of model it is, and in which format version."""
    buffer = io.BytesIO()
    stamped = {"kind": np.array(kind), "version": np.array(version), **arrays}
    np.savez_compressed(buffer, allow_pickle=False, **stamped)
    return buffer.getvalue()


def unpack_arrays(
    source: str | os.PathLike[str] | bytes,
    kind: str,
    newest_version: int,
    *,
    name: str = "model",
    max_bytes: int = MAX_MODEL_BYTES,
    only: Iterable[str] | None = None,
) -> dict[str, np.ndarray]:
    """Open what `pack_arrays` wrote, or `only` some of its arrays.

    Pickles are refused, so a model can never run code.
    """
    name = name if isinstance(source, bytes) else str(source)
    with explain_zip_errors(name, "a Harfkhan model", ModelError):
        with io.BytesIO(source) if isinstance(source, bytes) else Path(source).open("rb") as file:
            data = file.read(max_bytes + 1)
        if len(data) > max_bytes:
            raise LimitError(f"the limit is {megabytes(max_bytes)} unpacked")
        with open_zip(data, max_bytes) as archive:
            members = {each.filename.removesuffix(".npy"): each for each in archive.infolist()}
            wanted = members if only is None else ("kind", "version", *only)
            arrays = {key: _read_array(archive, members[key]) for key in wanted if key in members}
        found_kind, version = str(arrays["kind"])[:40], int(arrays["version"])
    if found_kind != kind:
        raise ModelError(f"{name}: this is a {found_kind} model, not a {kind} model")
    if version > newest_version:
        raise ModelError(f"{name}: made by a newer Harfkhan (format {version}); please upgrade")
    return arrays


def _read_array(archive: GuardedZip, member: zipfile.ZipInfo) -> np.ndarray:
    """The array in an .npy member, unless it claims more memory than the member has bytes."""
    with archive.open(member) as file:
        if np.lib.format.read_magic(file) != (1, 0):  # later versions are for arrays of records
            raise ValueError("not a plain array")
        shape, _, dtype = np.lib.format.read_array_header_1_0(file)
    # Items of no size, or rows of no items, are free to store but not to use.
    size = math.prod(max(side, 1) for side in shape) * max(dtype.itemsize, 1)
    if dtype.kind not in "biufSU" or size > max(member.file_size, MAX_EMPTY_ARRAY):
        raise ValueError("not the size that it claims")
    with archive.open(member) as file:  # NumPy unpacks it bit by bit, straight into the array
        return np.lib.format.read_array(file)
