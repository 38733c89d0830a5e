"""Writing files safely, and models as plain arrays with a format version."""

import io
import os
import secrets
import zipfile
from collections.abc import Iterable, Mapping
from pathlib import Path

import numpy as np

from recognizer.errors import ModelError, RecognizerError

MODELS = Path(__file__).parent / "models"
FONTS = Path(__file__).parent / "fonts"
MAX_MODEL_BYTES = 200_000_000  # unpacked; a small zip can hide a huge array


def write_atomically(path: Path, data: bytes | Iterable[bytes]) -> None:
    """Write the whole file or leave the old one: never half of it. Data may come in pieces."""
    draft = path.with_name(f".{secrets.token_hex(6)}.part")
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        try:
            with draft.open("wb") as file:
                file.writelines([data] if isinstance(data, bytes) else data)
            draft.replace(path)
        finally:
            draft.unlink(missing_ok=True)
    except OSError as error:
        raise RecognizerError(f"{path}: cannot be written ({error.strerror})") from error


def pack_arrays(kind: str, version: int, arrays: Mapping[str, np.ndarray]) -> bytes:
    """An .npz file that says what kind of model it is, and in which format version."""
    buffer = io.BytesIO()
    stamped = {"kind": np.array(kind), "version": np.array(version), **arrays}
    np.savez_compressed(buffer, allow_pickle=False, **stamped)
    return buffer.getvalue()


def unpack_arrays(
    source: str | os.PathLike[str] | bytes, kind: str, newest_version: int, *, name: str = "model"
) -> dict[str, np.ndarray]:
    """Open what `pack_arrays` wrote. Pickles are refused, so a model can never run code."""
    file = io.BytesIO(source) if isinstance(source, bytes) else Path(source)
    name = name if isinstance(source, bytes) else str(source)
    try:
        with zipfile.ZipFile(file) as archive:
            if sum(member.file_size for member in archive.infolist()) > MAX_MODEL_BYTES:
                raise ModelError(f"{name}: too large to be a Harfkhan model")
            arrays = {
                member.removesuffix(".npy"): np.lib.format.read_array(archive.open(member))
                for member in archive.namelist()
            }
        found_kind, version = str(arrays["kind"]), int(arrays["version"])
    except ModelError:
        raise
    except FileNotFoundError as error:
        raise ModelError(f"{name}: no such file") from error
    except Exception as error:  # zip, zlib and NumPy each fail in their own ways
        raise ModelError(f"{name}: damaged, or not a Harfkhan model") from error
    if found_kind != kind:
        raise ModelError(f"{name}: this is a {found_kind} model, not a {kind} model")
    if version > newest_version:
        raise ModelError(f"{name}: made by a newer Harfkhan (format {version}); please upgrade")
    return arrays
