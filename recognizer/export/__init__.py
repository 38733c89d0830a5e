"""One result, many formats. Each writer turns pages into bytes as they arrive."""

from collections.abc import Callable, Iterable, Iterator

from recognizer.export.hocr import write_hocr
from recognizer.export.pdf import write_pdf
from recognizer.export.plain import write_json, write_text
from recognizer.export.sheet import Sheet

WRITERS: dict[str, Callable[[Iterable[Sheet]], Iterator[bytes]]] = {
    "txt": write_text,
    "json": write_json,
    "hocr": write_hocr,
    "pdf": write_pdf,
}
