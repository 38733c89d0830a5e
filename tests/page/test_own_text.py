"""A PDF's own text as one more reader. Our readings are given, so nothing hangs on a model."""

import io
import re
from dataclasses import replace

import pikepdf
import pytest
from pikepdf import Dictionary, Name

from recognizer import read_document
from recognizer.export.pdf_pages import unicode_map
from recognizer.imaging.documents import open_document
from recognizer.page import documents
from recognizer.page.own_text import with_own_text
from recognizer.page.results import Line, Page, Word
from tests.pdfs import bytes_of, typed_pdf

SCALE = 300 / 72
STEP = 6  # points; Courier at size 10
ENGLISH = "going over many styles in 25 texts"
PERSIAN = "باران بر بام بارید و بند آمد"


def shown(text, before=""):
    return f"{before} BT /F 10 Tf 20 100 Td ({text}) Tj ET "


def pdf_of(content, names=None, rotate=0):
    """A page in Courier. `names` says what the PDF calls some of its glyphs."""
    with pikepdf.open(io.BytesIO(typed_pdf(content))) as pdf:
        page = pdf.pages[0]
        font = page.Resources.Font.F
        font.BaseFont, page.Rotate = Name.Courier, rotate
        page.Resources.ExtGState = Dictionary(Clear=Dictionary(ca=0))
        entries = "".join(
            f"1 beginbfchar <{ord(glyph):02X}> <{name.encode('utf-16-be').hex()}> endbfchar\n"
            for glyph, name in (names or {}).items()
        )
        if names:
            font.ToUnicode = pdf.make_stream(unicode_map(entries, 1))
        return bytes_of(pdf)


def reading(printed, read, doubtful=(), latin=True):
    """The words of `read`, on the places of those of `printed`."""
    spans = [found.span() for found in re.finditer(r"\S+", printed)][:: 1 if latin else -1]
    words = []
    for text, span in zip(read.split(), spans, strict=True):
        left, right = (round(SCALE * (20 + STEP * end)) for end in span)
        words.append(Word(text, (left, 385, right, 425), 0.5 if text in doubtful else 0.99))
    return Page(1250, 834, [Line(words, (80, 385, 1200, 425), latin)])


def together(pdf, page):
    with open_document(pdf) as document:
        glyphs = document.load(1).own_glyphs
        return with_own_text(page, glyphs() if glyphs else [])


def in_persian(text, **misnamed):
    """A PDF that has a glyph for each letter, as Word names them, and its line from the left."""
    glyphs = dict(zip(sorted(set(text) - {" "}), "abcdefghijklmnopqrstuvwxyz", strict=False))
    printed = text[::-1].translate(str.maketrans(glyphs))
    names = {glyph: misnamed.get(letter, letter) for letter, glyph in glyphs.items()}
    return pdf_of(shown(printed), names), printed


def test_a_misread_word_is_taken_from_the_pdf_and_a_doubtful_one_is_confirmed():
    read = reading(ENGLISH, ENGLISH.replace("styles", "stgles"), doubtful=["25"])
    page = together(pdf_of(shown(ENGLISH)), read)
    assert page.text == ENGLISH and not any(word.doubtful for word in page.words)
    assert [word.source for word in page.words] == ["both"] * 3 + ["pdf"] + ["both"] * 3
    taken = page.words[3]
    assert (taken.alternative, taken.box) == ("stgles", read.words[3].box)
    lefts = [letter.box[0] for letter in taken.letters]
    assert lefts == sorted(set(lefts)) and taken.box[0] <= lefts[0] < lefts[-1] < taken.box[2]


@pytest.mark.parametrize(
    "content",
    [
        shown(ENGLISH, "3 Tr"),
        shown(ENGLISH, "1 g"),
        shown(ENGLISH, "/Clear gs"),
        shown(ENGLISH, "0 0 9 9 re W n"),
        shown(ENGLISH) + "0.9 g 0 0 300 200 re f",
    ],
    ids=["invisible", "white", "clear", "clipped", "under the scan"],
)
def test_text_that_cannot_be_seen_is_not_used(content):
    read = reading(ENGLISH, ENGLISH.replace("styles", "stgles"))
    assert together(pdf_of(content), read) == read


@pytest.mark.parametrize(
    "names",
    [{"y": "j"}, {"2": "7"}, {"v": "vv"}, {"x": "\uf0fc"}, {c: chr(ord(c) + 1) for c in ENGLISH}],
    ids=["a letter", "a digit", "two letters", "a private sign", "all"],
)
def test_a_glyph_that_the_pdf_misnames_changes_nothing(names):
    assert together(pdf_of(shown(ENGLISH), names), reading(ENGLISH, ENGLISH)).text == ENGLISH


def test_a_persian_letter_is_mended_by_its_record_and_keeps_our_spelling():
    pdf, printed = in_persian(PERSIAN, ی="ي", م="ت")
    read = reading(printed, PERSIAN.replace("بارید", "پارید").replace("بند", "بنذ"), latin=False)
    assert together(pdf, read).text == PERSIAN


def test_a_number_keeps_its_order_its_script_and_its_brackets():
    pdf, printed = in_persian("بر )21-3( بام 321 بار")
    read = reading(printed, text := "بر (۱۲-۳) بام ۱۲۳ بار", latin=False)
    assert together(pdf, read).text == text
    assert together(pdf, reading(printed, text.replace("۱۲۳", "۱۳۳"), ["۱۳۳"], False)).text == text


@pytest.mark.parametrize("label", ["۲-", "-۲"])
def test_a_lists_label_and_a_negative_number_look_alike_and_stay_as_they_were_read(label):
    pdf, printed = in_persian("2- بر بام 2- بار 2 - 2")
    read = reading(printed, text := f"{label} بر بام {label} بار ۲ - ۲", latin=False)
    assert together(pdf, read).text == text


def test_a_ligature_keeps_its_order():
    printed = "an identi#er of going"
    read = reading(printed, text := printed.replace("#", "fi"), doubtful=["identifier"])
    assert together(pdf_of(shown(printed), {"#": "fi"}), read).text == text


def test_a_font_may_have_digits_of_both_scripts():
    pdf = pdf_of(shown("25 ab ba abc"), {"a": "۱", "b": "۳", "c": "۴"})
    assert together(pdf, reading("25 ab ba abc", text := "25 ۱۳ ۳۱ ۱۳۴")).text == text


def test_words_that_we_ran_together_are_parted():
    printed = ENGLISH.replace("many styles", "many_styles")
    read = reading(printed, printed.replace("_", ""))
    page = together(pdf_of(shown(ENGLISH)), read)
    assert page.text == ENGLISH and page.words[2].box[2] < page.words[3].box[0]


@pytest.mark.parametrize(
    ("two", "ours"),
    [("(2) Tj", "H₂O"), *(("/F 7 Tf -2 Ts 143 Tz (2) Tj", ours) for ours in ("H₂O", "H,O", "H2O"))],
)
def test_a_lowered_digit_stays_lowered_or_becomes_so(two, ours):
    content = f"BT /F 10 Tf 20 100 Td ({ENGLISH} H) Tj {two} /F 10 Tf 0 Ts 100 Tz (O) Tj ET"
    read = reading(f"{ENGLISH} H2O", f"{ENGLISH} {ours}")
    assert together(pdf_of(content), read).words[-1].text == "H₂O"


@pytest.mark.parametrize("ours", ["25", "²⁵", "²⁶"])
def test_small_type_that_stands_alone_above_the_line_keeps_our_level(ours):
    content = f"BT /F 10 Tf 20 100 Td ({ENGLISH} ) Tj /F 7 Tf 2 Ts 143 Tz (25) Tj ET"
    read = reading(f"{ENGLISH} 25", f"{ENGLISH} {ours}", doubtful=[ours])
    assert together(pdf_of(content), read).words[-1].text == ours


def test_ink_that_is_no_text_keeps_what_we_read_in_it():
    read = reading(ENGLISH, ENGLISH)
    assert together(pdf_of(shown(ENGLISH.replace("texts", "tex"))), read).text == ENGLISH
    assert together(pdf_of(shown(ENGLISH.replace("texts", "te ts"))), read).text == ENGLISH


def test_a_page_that_lies_on_its_side_is_matched_too():
    upright = reading(ENGLISH, ENGLISH.replace("styles", "stgles"))
    words = [replace(w, box=(834 - 425, w.box[0], 834 - 385, w.box[2])) for w in upright.words]
    read = Page(834, 1250, [Line(words, (409, 80, 449, 1200), True)], rotation=90)
    assert together(pdf_of(shown(ENGLISH), rotate=90), read).text == ENGLISH


@pytest.mark.parametrize(("method", "word"), [("auto", "styles"), ("contour", "stgles")])
def test_a_method_that_is_on_show_gets_no_help(monkeypatch, method, word):
    read = reading(ENGLISH, ENGLISH.replace("styles", "stgles"))
    monkeypatch.setattr(documents, "read_page", lambda *_, **__: read)
    assert next(read_document(pdf_of(shown(ENGLISH)), method)).words[3].text == word
