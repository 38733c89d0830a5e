"""One result, many formats. Each writer turns pages into bytes as they arrive."""

from collections.abc import Callable, Iterable, Iterator
from functools import partial
from importlib import import_module

from recognizer.export.source_page import SourcePage

HOMES = {
    "txt": "plain.write_text",
    "json": "plain.write_json",
    "hocr": "hocr.write_hocr",
    "pdf": "pdf.write_pdf",
    "md": "markdown.write_markdown",
    "docx": "word_processor.write_docx",
    "xlsx": "workbook.write_workbook",
    "harfkhan": "saved_file.write_harfkhan",
}


def _write(home: str, sheets: Iterable[SourcePage]) -> Iterator[bytes]:
    """Import a writer and call it. Not before, as some bring libraries that are slow to load."""
    module, function = home.split(".")
    return getattr(import_module(f"{__name__}.{module}"), function)(sheets)


WRITERS: dict[str, Callable[[Iterable[SourcePage]], Iterator[bytes]]] = {
    name: partial(_write, home) for name, home in HOMES.items()
}
