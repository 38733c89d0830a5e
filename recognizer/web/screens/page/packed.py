"""Large values, packed away until they are wanted. A page with its stages takes 5 to 30 MB."""

import pickle
import zlib
from dataclasses import dataclass
from typing import Generic, TypeVar

from recognizer.errors import RetryableError
from recognizer.web.server.budget import DISK, Upload, new_upload

Value = TypeVar("Value")


@dataclass(frozen=True)
class Packed(Generic[Value]):
    content: bytes | Upload
    size: int

    def on_disk(self) -> "Packed[Value]":
        """The same value in a file, which is deleted once nobody holds the result.

        Without room on disk, it stays in memory.
        """
        if isinstance(self.content, Upload):
            return self
        try:
            DISK.check(self.size, "page")
            file = new_upload("page")
            file.path.write_bytes(self.content)
        except (RetryableError, OSError):
            return self
        DISK.charge(file, self.size)
        return Packed(file, self.size)

    def is_there(self) -> bool:
        """Can it still be loaded? Systems clear out old temporary files."""
        return isinstance(self.content, bytes) or self.content.path.exists()

    def load(self) -> Value:
        data = self.content.path.read_bytes() if isinstance(self.content, Upload) else self.content
        return pickle.loads(zlib.decompress(data))  # only `pack` has written it


def pack(value: Value) -> Packed[Value]:
    data = zlib.compress(pickle.dumps(value), 1)
    return Packed(data, len(data))
