"""One result, many formats. Each writer turns pages into bytes as they arrive."""

from collections.abc import Callable, Iterable, Iterator

from recognizer.export.hocr import write_hocr
from recognizer.export.markdown import write_markdown
from recognizer.export.pdf import write_pdf
from recognizer.export.plain import write_json, write_text
from recognizer.export.sheet import Sheet
from recognizer.export.workbook import write_workbook


def write_docx(sheets: Iterable[Sheet]) -> Iterator[bytes]:
    from recognizer.export import word_processor  # slow to import, and seldom needed

    return word_processor.write_docx(sheets)


WRITERS: dict[str, Callable[[Iterable[Sheet]], Iterator[bytes]]] = {
    "txt": write_text,
    "json": write_json,
    "hocr": write_hocr,
    "pdf": write_pdf,
    "md": write_markdown,
    "docx": write_docx,
    "xlsx": write_workbook,
}
