import io
from contextlib import suppress

import numpy as np
import pillow_heif
import pypdfium2
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from PIL import Image

from recognizer import ImageError, read_document
from recognizer.imaging import documents
from recognizer.imaging.documents import open_document
from recognizer.training.typeset import typeset_page
from tests.pages import STORY, saved, saved_pages

PAGES = [typeset_page([line], size=30) for line in STORY[:3]]
SMALL = [np.full((20, 30), level, np.uint8) for level in (0, 99, 200)]


def texts(source, **options):
    return [(page.number, page.text) for page in read_document(source, "network", **options)]


def resaved(pdf):
    file = io.BytesIO()
    pdf.save(file)
    return file.getvalue()


def load_all(data):
    with open_document(data, name="file") as document:
        return [document.load(n + 1, colour=True) for n in range(document.page_count)]


def typed_pdf(trailer=""):
    content = "BT /F 14 Tf 20 30 Td (Born digital text on page 42) Tj ET"
    return (
        "%PDF-1.4\n1 0 obj<</Type/Catalog/Pages 2 0 R>>endobj\n"
        "2 0 obj<</Type/Pages/Kids[3 0 R]/Count 1>>endobj\n"
        "3 0 obj<</Type/Page/Parent 2 0 R/MediaBox[0 0 240 70]/Contents 4 0 R"
        "/Resources<</Font<</F<</Type/Font/Subtype/Type1/BaseFont/Helvetica>>>>>>>>endobj\n"
        f"4 0 obj<</Length {len(content)}>>stream\n{content}\nendstream endobj\n"
        f"trailer<</Root 1 0 R{trailer}>>"
    ).encode()


@pytest.mark.parametrize("file_format", ["PDF", "TIFF"])
def test_pages_come_in_order_and_can_be_picked(file_format):
    data = saved_pages(PAGES, file_format, resolution=200)
    assert texts(data) == list(enumerate(STORY[:3], start=1))
    assert texts(io.BytesIO(data), pages=[3]) == [(3, STORY[2])]
    with pytest.raises(ImageError, match="no page 4; it has 3"):
        texts(data, pages=[4])


def test_a_born_digital_page():
    assert texts(typed_pdf()) == [(1, "Born digital text on page 42")]


def test_a_scan_is_drawn_at_its_own_size_and_turned_as_the_pdf_says():
    scan = np.pad(PAGES[0], ((0, 1300), (0, 0)), constant_values=255)
    pdf = pypdfium2.PdfDocument(saved(np.rot90(scan), "PDF", resolution=72))
    pdf[0].set_rotation(90)
    [page] = read_document(resaved(pdf), "network")
    assert (page.text, page.rotation, (page.height, page.width)) == (STORY[0], 0, scan.shape)


def test_a_phone_photo_in_heic():
    file = io.BytesIO()
    pillow_heif.from_pillow(Image.fromarray(PAGES[0]).convert("RGB")).save(file)
    assert texts(file.getvalue()) == [(1, STORY[0])]


def test_an_encrypted_pdf_says_so():
    lock = f"/ID[<00><00>]/Encrypt<</Filter/Standard/V 1/R 2/P -4/O<{'11' * 32}>/U<{'22' * 32}>>>"
    with pytest.raises(ImageError, match="file: encrypted"):
        load_all(typed_pdf(lock))


@pytest.mark.parametrize("file_format", ["PDF", "TIFF"])
def test_a_cut_off_file_is_not_taken_for_a_shorter_one(file_format):
    data = saved_pages(SMALL, file_format)
    with pytest.raises(ImageError, match=r"file.*(cut-off|cut short)"):
        load_all(data[: len(data) // 2])


@pytest.mark.parametrize("file_format", ["PDF", "TIFF"])
def test_too_many_pages(file_format, monkeypatch):
    monkeypatch.setattr(documents, "MAX_PAGES", 2)
    with pytest.raises(ImageError, match="file: too many pages"):
        load_all(saved_pages(SMALL, file_format))


def test_a_huge_picture_in_a_pdf_is_refused_before_it_is_decoded():
    data = (
        saved(SMALL[0], "PDF")
        .replace(b"/Width 30", b"/Width 90000")
        .replace(b"/Height 20", b"/Height 90000")
    )
    with pytest.raises(ImageError, match="page 1: too large"):
        load_all(data)


@settings(derandomize=True, max_examples=150, deadline=None)
@given(
    st.sampled_from(["PDF", "TIFF"]),
    st.dictionaries(st.integers(0, 3000), st.integers(0, 255), max_size=4),
)
def test_damage_gives_pages_or_a_clear_error(file_format, damage):
    data = bytearray(saved_pages(SMALL, file_format))
    for place, value in damage.items():
        data[place % len(data)] = value
    with suppress(ImageError):
        assert all(scan.grey.ndim == 2 for scan in load_all(data))
