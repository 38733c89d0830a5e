"""Whole pages of our own, read and written in each format, against the files in `expected/`.

Boxes and confidences move a little whenever a model is trained, so they are left out. After a
change that is meant, run with UPDATE_EXPECTED=1 and read the difference.
"""

import io
import os
import re
import zipfile
from functools import cache
from pathlib import Path

import pytest

from recognizer import read_page
from recognizer.export import WRITERS
from recognizer.export.source_page import SourcePage
from recognizer.lines.typeset import typeset_page
from tests.pages import PRICES, STORY, stacked, story_page, table_page

EXPECTED = Path(__file__).parent / "expected"
STEPS = ("۱- زمین را شخم بزنید.", "۲- دانه را بکارید.", "۳- نام آن را در Excel بنویسید.")
PAGES = {
    "story": lambda: stacked(typeset_page(["روز کشاورز"], size=46), story_page()),
    "list": lambda: typeset_page([STORY[0], *STEPS], size=30),
    "table": lambda: stacked(typeset_page(STORY[:2], size=30), table_page(PRICES)),
}
MEASURES = (
    r'(?:"box": \[|bbox |x_wconf |"confidence": |"rotation": |w:w="|trHeight w:val=")[-\d., ]*\d'
)


@cache
def page_named(name):
    return read_page(PAGES[name]())


def written(name, file_format):
    data = b"".join(WRITERS[file_format]([SourcePage(page_named(name), f"{name}.png")]))
    if file_format == "docx":
        data = zipfile.ZipFile(io.BytesIO(data)).read("word/document.xml")
        data = data[data.index(b"<w:body>") :].replace(b"</w:p>", b"</w:p>\n")
    text = re.sub(MEASURES, lambda found: re.sub(r"-?[\d.]+", "0", found[0]), data.decode())
    return text.replace('"words": [', '\n"words": [') if file_format == "json" else text


@pytest.mark.parametrize("file_format", ["txt", "json", "hocr", "md", "docx"])
@pytest.mark.parametrize("name", PAGES)
def test_a_page_is_written_as_expected(name, file_format):
    file = EXPECTED / f"{name}.{file_format.replace('docx', 'docx.xml')}"
    if os.environ.get("UPDATE_EXPECTED"):
        file.write_text(written(name, file_format), encoding="utf-8", newline="\n")
    assert written(name, file_format) == file.read_text(encoding="utf-8")
