import json
import os
import re
import shutil
import subprocess
from xml.dom import minidom

import numpy as np
import pypdfium2
import pytest
from PIL import Image

from recognizer import Line, Page, Word, read_page
from recognizer.export import WRITERS
from recognizer.export.source_page import SourcePage, compress_picture
from recognizer.imaging.documents import Scan
from recognizer.lines.symbols import PICTURE
from recognizer.lines.typeset import typeset_page
from tests.pages import retyped, turned

LINES = (
    "سلام بر کلاس بالا، که می‌خواند.",
    "روز ۱۴۰۵/۰۲/۰۹ ساعت ۱۲:۴۵ همه آمدند",
    "شهر New York City در سال 1898 بزرگ شد",
    "در ۱۴۰۳، ۲۵ نفر با Linux، خوب کار کردند",
    "Hello big world, 12 times.",
)
NASTY = '<b onclick="x">&amp;); \\'


@pytest.fixture(scope="module")
def grey():
    return typeset_page(LINES, size=36)


def sheet_of(grey, text=None, source="page.png"):
    page = retyped(read_page(grey, "network"), text or "\n".join(LINES))
    return SourcePage(page, source, compress_picture(Scan(grey, None, 200)))


def written(name, *sheets):
    return b"".join(WRITERS[name](sheets))


def by_pdfium(data):
    return pypdfium2.PdfDocument(data)[0].get_textpage().get_text_range()


def by_poppler(data):
    if not shutil.which("pdftotext"):
        (pytest.fail if os.environ.get("CI") else pytest.skip)("needs pdftotext (poppler-utils)")
    done = subprocess.run(["pdftotext", "-", "-"], input=data, capture_output=True, check=True)
    assert done.stderr == b""
    return re.sub("[\u200f\u202a-\u202c]", "", done.stdout.decode())


def test_text_has_a_form_feed_between_pages():
    one, blank = (
        SourcePage(Page(9, 9, (Line((Word("آب", (0, 0, 1, 1), 1),), (0, 0, 1, 1)),)), ""),
        SourcePage(Page(9, 9, ()), ""),
    )
    assert written("txt", one, blank, one).decode() == "آب\n\f\fآب\n"


def test_json_has_the_documented_shape(grey):
    sheet = sheet_of(grey, source="\udcff.png")
    [page, _] = json.loads(written("json", sheet, sheet))["pages"]
    assert (page["height"], page["width"]) == grey.shape
    assert [line["text"] for line in page["lines"]] == list(LINES)
    first = page["lines"][0]["words"][0]
    assert (first["text"], tuple(first["box"])) == ("سلام", sheet.page.words[0].box)
    assert [letter["text"] for letter in first["letters"]] == list("سلام")


def test_hocr_parses_and_keeps_text_as_text(grey):
    sheet = sheet_of(grey, "\n".join(LINES) + " " + NASTY + "\x00", source=NASTY)
    document = minidom.parseString(written("hocr", sheet, SourcePage(Page(9, 9, ()), "blank")))
    spans = [
        s for s in document.getElementsByTagName("span") if s.getAttribute("class") == "ocrx_word"
    ]
    assert [span.firstChild.data for span in spans] == (" ".join(LINES) + f" {NASTY}\ufffd").split()
    assert (
        spans[0]
        .getAttribute("title")
        .startswith("bbox {} {} {} {}; x_wconf".format(*sheet.page.words[0].box))
    )
    assert not document.getElementsByTagName("b")
    assert document.getElementsByTagName("div")[0].getAttribute("title").count(";") == 2


@pytest.mark.parametrize(
    ("separator", "image"), [("\\", "scans/new.png"), ("/", "scans%5Cnew.png")]
)
def test_hocr_holds_no_backslash(separator, image, monkeypatch):
    with monkeypatch.context() as patch:
        patch.setattr(os, "sep", separator)
        hocr = written("hocr", SourcePage(Page(9, 9, ()), "scans\\new.png"))
    assert f"image &quot;{image}&quot;;" in hocr.decode()


@pytest.mark.parametrize("extract", [by_pdfium, by_poppler])
@pytest.mark.parametrize("degrees", [0, 3, 90, 180])
def test_pdf_viewers_find_every_word_in_order(grey, extract, degrees):
    found = extract(written("pdf", sheet_of(turned(grey, degrees))))
    assert [line.split() for line in found.splitlines() if line.strip()] == [
        line.split() for line in LINES
    ]


def test_pdf_text_lies_on_its_word_and_the_picture_is_whole_and_upright(grey):
    [page] = pypdfium2.PdfDocument(written("pdf", sheet_of(turned(grey, 90))))
    drawn = np.asarray(page.render(scale=200 / 72 * (1 - 1e-5), grayscale=True).to_pil(), int)
    assert np.abs(drawn - grey).mean() < 1
    text = page.get_textpage()
    left, _, right, _ = text.get_charbox(text.search("بالا").get_next()[0], loose=True)
    box = read_page(grey, "network").words[3].box
    assert box[0] <= (left + right) / 2 * 200 / 72 <= box[2]


def test_pdf_keeps_colour_and_survives_any_text(grey):
    colour = Image.merge("RGB", [Image.fromarray(band) for band in (grey, grey, grey // 2)])
    page = sheet_of(grey, f"{NASTY} 😀 ۱۲ " + " ".join(LINES)).page
    data = written("pdf", SourcePage(page, NASTY, compress_picture(Scan(grey, colour, None))))
    assert 'onclick="x">&amp' in by_pdfium(data)
    corner = pypdfium2.PdfDocument(data)[0].render().to_pil().getpixel((3, 3))
    assert corner[:3] == pytest.approx((255, 255, 127), abs=3)


def test_hocr_numbers_pages_through_all_files_and_names_each_words_language():
    def page(number, text, latin):
        line = Line([Word(word, (0, 0, 9, 9), 1) for word in text.split()], (0, 0, 9, 9), latin)
        return Page(9, 9, [line], number=number)

    sheets = [
        SourcePage(page(3, "آب pH ۷", False), "a.pdf"),
        SourcePage(page(1, "Water is آب", True), "b.png"),
        SourcePage(page(1, "12", True), "c.png"),
    ]
    hocr = b"".join(WRITERS["hocr"](sheets)).decode().partition("<body>")[2]
    assert re.findall(r"ppageno (\d+)", hocr) == ["2", "3", "4"]
    languages = re.findall(r'lang="(..)">(\w*)', hocr)
    assert languages == [("fa", ""), ("en", "pH"), ("en", ""), ("fa", "آب"), ("fa", "")]


def test_a_small_picture_in_a_line_is_no_word_of_hocr_or_of_a_pdf():
    words = [Word(text, (x, 0, x + 30, 20), 1) for text, x in (("آب", 50), (PICTURE, 10))]
    sheets = [SourcePage(Page(99, 30, [Line(words, (10, 0, 80, 20))]), "a.png")]
    assert b"".join(WRITERS["hocr"](sheets)).count(b'class="ocrx_word"') == 1
    (page,) = pypdfium2.PdfDocument(b"".join(WRITERS["pdf"](sheets)))
    assert page.get_textpage().get_text_range() == "آب"
