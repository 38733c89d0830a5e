"""Large values that wait on disk until they are wanted. A page with its stages takes 5 to 30 MB."""

import pickle
import zlib
from dataclasses import dataclass
from typing import Generic, TypeVar

from recognizer.web.server.budget import DISK, Upload, new_upload

Value = TypeVar("Value")


@dataclass(frozen=True)
class Shelved(Generic[Value]):
    packed: bytes | Upload
    size: int

    def on_disk(self) -> "Shelved[Value]":
        """The same value in a file, which is deleted once nobody holds the result."""
        if isinstance(self.packed, Upload):
            return self
        DISK.check(self.size, "page")
        file = new_upload("page")
        file.path.write_bytes(self.packed)
        DISK.charge(file, self.size)
        return Shelved(file, self.size)

    def load(self) -> Value:
        packed = self.packed.path.read_bytes() if isinstance(self.packed, Upload) else self.packed
        return pickle.loads(zlib.decompress(packed))  # only `shelve` has written it


def shelve(value: Value) -> Shelved[Value]:
    packed = zlib.compress(pickle.dumps(value), 1)
    return Shelved(packed, len(packed))
