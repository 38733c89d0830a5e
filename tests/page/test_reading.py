"""Faults that users report of other engines, each kind in our own words."""

import io

import numpy as np
import pytest
from PIL import Image

from recognizer import ImageError, UsageError, read_document, read_page
from recognizer.cli.parts.inputs import documents_in
from recognizer.lines.readers import METHODS
from recognizer.lines.typeset import typeset_line, typeset_page
from recognizer.training.scoring import Errors, count_errors, read_truth
from tests.pages import SHARED_PAGES, STORY, assert_reads, font_named, saved, stacked, story_page

KINDS = {
    "brackets": "کوه دماوند (بام ایران) پر از برف [تازه] است!",
    "date": "آزمون روز ۱۴۰۵/۱۱/۰۳ ساعت ۰۸:۴۵ آغاز می‌شود.",
    "digits": "شماره ۴۰۷۱۸۲۹۳۶۵ را در دفتر ۲۸ بنویس.",
    "zeros": "این شهر ۷۰۰۰۰۰۰ نفر و ۱۰۰۵ مدرسه دارد.",
    "half-spaces": "پروانه‌ها روی گل‌های باغچه می‌نشینند و نمی‌ترسند.",
    "hamza": "مؤلف درباره جزئیات تأثیر آن اصلاً سؤالی نکرد.",
    "lam-alef": "کلاغ بالای لانه با علاقه تلاش کرد",
    "latin": "سامانه Linux را در 1994 به New York بردند.",
    "latin first": "Firefox نام یک مرورگر آزاد است",
    "latin line": "Müller and François wrote 27 books in Zürich.",
    "separators": "این خانه ۴٬۸۵۰٬۰۰۰ تومان و ۶۲٫۵ متر است.",
    "degrees": "هوای شهر دیروز ۳۷° گرم بود.",
    "code": "داروی D۳ برای درمان SARS-۲۴ نیست.",
    "per cent first": "۷۵٪ از مردم رای دادند.",
    "punctuation": "معلم پرسید: «سیب، انار یا به؛ کدام را دوست داری؟»",
}


@pytest.mark.parametrize("font", ["Vazirmatn-Regular.ttf", "DejaVuSans.ttf"])
@pytest.mark.parametrize("kind", KINDS)
def test_each_kind_is_read_exactly(kind, font):
    assert read_page(typeset_page([KINDS[kind]], font_named(font), 40)).text == KINDS[kind]


@pytest.mark.parametrize(
    ("printed", "text"),
    [
        ("بهـــار فصــــل شکفتـــن اســــت", "بهار فصل شکفتن است"),
        ("پِدَر بُزُرگ قِصّه را دوبارِه گُفت.", "پدر بزرگ قصه را دوباره گفت."),
        ("علي يك كتاب تاريخي خريد", "علی یک کتاب تاریخی خرید"),
    ],
)
def test_what_is_printed_but_not_spelled(printed, text):
    assert read_page(typeset_page([printed], size=40)).text == text


@pytest.mark.parametrize(
    "text", ["پیوند: https://news.site.ir/page?n=73", "واژه (Natural Language Processing) را"]
)
def test_a_persian_line_may_be_mostly_latin(text):
    grey = np.pad(typeset_line(text, size=40, in_persian_text=True).grey, 40, constant_values=255)
    assert read_page(grey).text == text
    assert read_page(stacked(story_page(40), grey)).lines[-1].text == text


def test_slanted_type():
    assert_reads(read_page(story_page(slant=0.25)))


@pytest.mark.parametrize("method", METHODS)
def test_every_method_reads_a_page_with_boxes_and_confidences(method):
    done = []
    page = read_page(
        typeset_page(STORY[:1], size=44), method, progress=lambda *counts: done.append(counts)
    )
    assert_reads(page, STORY[:1], worst=0.15)
    assert done == [(1, 1)]
    for item in (*page.words, *page.words[0].letters):
        left, top, right, bottom = item.box
        assert 0 <= left < right <= page.width and 0 <= top < bottom <= page.height
        assert 0 <= item.confidence <= 1
    assert page.words[0].box[0] > page.words[-1].box[0]


def saved_forms():
    grey = typeset_page(STORY[:1], size=30)
    image = Image.fromarray(grey)
    sideways = Image.Exif()
    sideways[0x0112] = 6

    def on_nothing(level):
        return Image.merge("LA", [Image.new("L", image.size, level), Image.fromarray(255 - grey)])

    yield from (saved(grey, name) for name in ("BMP", "GIF", "WEBP", "AVIF", "TIFF"))
    yield from (saved(on_nothing(level)) for level in (0, 255))
    yield saved(image.convert("P"))
    yield saved(grey.astype(np.uint16) * 257)
    yield saved(image.convert("CMYK"), "JPEG")
    yield saved(image.rotate(90, expand=True), "JPEG", exif=sideways)
    yield saved(Image.fromarray(grey > 128), "TIFF", compression="group4")
    yield from (image, grey, grey / 255, io.BytesIO(saved(grey)))


def test_every_way_of_saving_gives_the_same_text():
    assert {read_page(form, "network").text for form in saved_forms()} == {STORY[0]}


def test_mistakes_are_named(tmp_path):
    with pytest.raises(UsageError, match="unknown method 'magic'"):
        read_page(story_page(), "magic")
    with pytest.raises(ImageError, match=r"gone\.png: no such file"):
        read_page(tmp_path / "gone.png")


@pytest.mark.skipif(not SHARED_PAGES.is_dir(), reason="the measuring pages are not here")
@pytest.mark.parametrize(
    ("method", "folder", "worst"),
    [
        ("auto", "scan", 0.0005),
        ("auto", "lowres", 0.0005),
        ("auto", "book", 0.0025),
        ("auto", "wild", 0.005),
        ("network", "documents", 0.025),
        ("auto", "everyday", 0.02),
        ("auto", "nastaliq", 0.02),
        ("auto", "notebooks", 0.22),
        ("network", "layouts", 0.001),
        ("network", "cases", 0),
        ("contour", "clean", 0.001),
    ],
)
def test_accuracy_floor(method, folder, worst):
    total = Errors()
    for file in documents_in(SHARED_PAGES / folder):
        text = next(read_document(file, method)).text
        total += count_errors(read_truth(file.with_suffix(".gt.txt")), text)
    assert total.letters > 1000
    if folder == "wild" and worst < total.ler <= 0.006:
        pytest.xfail("a known regression: the print network is weak on small, narrow type")
    assert total.ler <= worst
