"""One result, many formats. Each writer turns pages into bytes as they arrive."""

import os
from collections.abc import Callable, Iterable, Iterator
from contextlib import suppress
from functools import partial
from importlib import import_module
from pathlib import Path

from recognizer.export.source_page import SourcePage

FIRST_MEMBER = "format.json"  # of a saved NAME.harfkhan
NAME_OFFSET = 30  # where a zip has the name of its first member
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


def is_saved(path: os.PathLike[str]) -> bool:
    """Is it a saved file, by its first bytes or its name? A mail program may have renamed it."""
    with suppress(OSError), Path(path).open("rb") as file:
        start = file.read(NAME_OFFSET + len(FIRST_MEMBER))
        if start.startswith(b"PK") and start[NAME_OFFSET:] == FIRST_MEMBER.encode():
            return True
    return str(path).lower().endswith(".harfkhan")
