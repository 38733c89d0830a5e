"""What makes a Word or Markdown file fit to edit: lists, footnotes, pictures, and joined pages."""

import io
import json
import re
import zipfile
from dataclasses import replace
from xml.dom import minidom

import docx
import numpy as np
import pytest
from PIL import Image

from recognizer.imaging.documents import Scan
from recognizer.page.document import Cell, Passage, Picture, Table
from recognizer.page.pictures import with_crops
from tests.export.trees import line, passage, sheets_of, table, written


def markdown(*bodies, **options):
    return written("md", sheets_of(*bodies), **options).decode().strip().split("\n\n")


def word_parts(sheets):
    with zipfile.ZipFile(io.BytesIO(written("docx", sheets))) as file:
        return {name: file.read(name) for name in file.namelist()}


def items(*texts):
    """Each level of a list is indented by one space."""
    levels = (1 + len(text) - len(text.lstrip()) for text in texts)
    return [passage(t, kind="list_item", level=n) for t, n in zip(texts, levels, strict=True)]


def shown_numbers(sheets):
    """What Word puts before each paragraph, with its level and its text."""
    document, counts = docx.Document(io.BytesIO(written("docx", sheets))), {}
    definitions = document.part.numbering_part.element
    for paragraph in document.paragraphs:
        number, level = paragraph._p.pPr.numPr.numId.val, paragraph._p.pPr.numPr.ilvl.val
        [own] = definitions.xpath(f"w:num[@w:numId={number}]/w:abstractNumId/@w:val")
        look = f"w:abstractNum[@w:abstractNumId={own}]/w:lvl[@w:ilvl={level}]"
        start, pattern = definitions.xpath(f"{look}/w:start/@w:val | {look}/w:lvlText/@w:val")
        counts[number] = counts.get(number, int(start) - 1) + 1
        yield level, re.sub(r"%\d", str(counts[number]), pattern), paragraph.text


LIST = items("۳- آب", " نان", " الف) پنیر", "۴- چای", " (۱) قند", "۷- شیر")


def test_word_numbers_each_item_as_it_was_printed():
    assert list(shown_numbers(sheets_of(LIST))) == [
        (0, "3-", "آب"),
        (1, "◦", "نان"),
        (1, "الف)", "پنیر"),
        (0, "4-", "چای"),
        (1, "(1)", "قند"),
        (0, "7-", "شیر"),
    ]


def test_markdown_keeps_a_list_s_numbers_and_levels():
    assert markdown(LIST) == [
        "3. آب",
        "   - نان",
        "   - الف) پنیر",
        "4. چای",
        "   1. قند",
        "7) شیر",
    ]


def test_heading_levels_go_by_numbers_and_sizes_across_pages():
    def heading(text, size):
        return passage(text, kind="heading", level=1, size=size)

    def levels(*pages):
        return [block.count("#") for block in markdown(*pages)]

    assert levels([heading("آب", 30)], [heading("نان", 20), heading("چای", 29)]) == [1, 2, 1]
    numbered = [heading("۱-۲ آب", 22), heading("۱-۲-۱ نان", 21)]
    assert levels([heading("فصل دوم", 30)], numbered, [heading("نکته", 20)]) == [1, 2, 3, 4]


def notes(*texts):
    return [passage(text, kind="footnote") for text in texts]


def test_footnotes_are_word_s_own_and_stand_at_their_marks():
    parts = word_parts(sheets_of([passage("در ۱۳۲۴¹ و کاشان²، بود"), *notes("۱. سال", "² شهر")]))
    body = re.sub(
        r'<w:footnoteReference w:id="(\d)"/>', r"[\1]", parts["word/document.xml"].decode()
    )
    assert "در ۱۳۲۴[1] و کاشان[2]، بود" in re.sub("<[^>]*>", "", body)
    found = minidom.parseString(parts["word/footnotes.xml"]).getElementsByTagName("w:footnote")
    texts = {n.getAttribute("w:id"): re.sub("<[^>]*>", "", n.toxml()).strip() for n in found}
    assert (texts["1"], texts["2"]) == ("سال", "شهر")
    assert b"footnotes" in parts["[Content_Types].xml"]


@pytest.mark.parametrize(
    ("text", "wanted", "is_placed"),
    [
        ("۵ m² زمین² است", "۵ m² زمین[^1] است", True),
        ("زمین۲ است", "زمین[^1] است", True),
        ("زمین³ است", "زمین[^1] است", True),
        ("۲ تا ۱۲ است", "۲ تا ۱۲ است[^1]", False),
    ],
)
def test_a_mark_is_found_without_changing_a_number(text, wanted, is_placed):
    notices = []
    assert markdown([passage(text), *notes("۲ خاک")], notify=notices.append)[0] == wanted
    assert [notice.key for notice in notices] == ([] if is_placed else ["unplaced_footnotes"])


def test_a_footnote_goes_on_on_the_next_page():
    pages = [passage("آب¹"), *notes("۱ آغاز")], [passage("نان¹"), *notes("و پایان", "۱ دیگر")]
    assert markdown(*pages)[2:] == ["[^1]: آغاز و پایان", "[^2]: دیگر"]


def page_with_head(head, text):
    lines = line(head, (0, 40, 500, 60)), line(text, (0, 100, 900, 120))
    return [Passage("paragraph", lines, starts_flush=True, ends_full=True)]


def test_a_line_that_recurs_at_the_top_is_a_running_head_even_if_misread():
    heads = ("توسعه و تضاد ۱۸", "پیشگفتار ۱۹", "توسعه و نضاد ۲۰", "پیشگفتار ۲۱")
    pages = map(page_with_head, heads, ("یک", "دو", "سه", "چهار"))
    assert markdown(*pages) == ["یک دو سه چهار"]


def test_a_line_that_recurs_with_other_numbers_stays():
    pages = page_with_head("جمع کل ۱۸۰", "آب"), page_with_head("جمع کل ۹۵", "نان")
    assert markdown(*pages) == ["جمع کل ۱۸۰ آب جمع کل ۹۵ نان"]


def illustrated(rotation=0):
    """A red chart of 2 by 1 inches, and a formula in a table."""
    chart = Picture("figure", (100, 100, 300, 200), (line("فروش"),))
    formula = Cell(0, 1, (Picture("formula", (0, 0, 50, 20)),))
    grid = Table((Cell(0, 0, (passage("پاسخ"),)), formula), widths=(100, 300))
    [sheet] = sheets_of([passage("آب"), chart, passage("شکل ۱", kind="caption"), grid], dpi=100)
    scan = Scan(np.zeros((999, 999), np.uint8), Image.new("RGB", (999, 999), "red"), 100)
    return [replace(sheet, page=with_crops(replace(sheet.page, rotation=rotation), scan))]


@pytest.mark.parametrize(("rotation", "inches"), [(0, [2, 1]), (90, [1, 2])])
def test_word_has_each_picture_in_colour_at_its_size_with_its_labels_as_alt_text(rotation, inches):
    document = docx.Document(io.BytesIO(written("docx", illustrated(rotation))))
    chart, _ = document.inline_shapes
    assert [chart.width.inches, chart.height.inches] == pytest.approx(inches, rel=0.01)
    assert chart._inline.docPr.get("descr") == "فروش"
    link = chart._inline.graphic.graphicData.pic.blipFill.blip.embed
    crop = Image.open(io.BytesIO(document.part.related_parts[link].blob))
    assert (list(crop.size), crop.getpixel((0, 0))) == ([100 * n for n in inches], (255, 0, 0))
    assert [p.text for p in document.paragraphs if p.text] == ["آب", "شکل ۱"]
    assert document.paragraphs[1].paragraph_format.keep_with_next
    assert document.tables[0].cell(0, 1)._tc.xpath(".//w:drawing")
    assert [round(column.width.inches) for column in document.tables[0].columns] == [1, 3]


def test_markdown_has_its_pictures_beside_it_or_in_it():
    saved = {}

    def save(name, data):
        saved[name] = data
        return f"my files/{name}"

    assert (
        "![فروش](my%20files/figure-1.png)"
        in written("md", illustrated(), save_picture=save).decode()
    )
    assert list(saved) == ["figure-1.png", "formula-2.png"]
    assert written("md", illustrated()).count(b"(data:image/png;base64,") == 2


def test_json_and_hocr_place_the_pictures_and_txt_keeps_the_labels():
    [page] = json.loads(written("json", illustrated()))["pages"]
    assert [(p["kind"], p["place"]) for p in page["pictures"]] == [("figure", 1), ("formula", 2)]
    assert [block["lines"] for block in page["blocks"]] == [[0], [2], [3]]
    assert page["lines"][1]["script"] == "print"
    hocr = written("hocr", illustrated()).decode()
    assert re.search(r'class="ocr_photo"[^>]*bbox 100 100 300 200"><p.*?فروش', hocr)
    assert written("txt", illustrated()).decode().split("\n")[1] == "فروش"


def test_a_phone_number_keeps_its_halves_in_place_when_lines_are_joined():
    text = passage("با شماره", "۰۲۱-۸۸۷۷۶۶۵۵ تماس بگیرید")
    assert markdown([text]) == ["با شماره \u200e۰۲۱-۸۸۷۷۶۶۵۵\u200f تماس بگیرید"]
    runs = docx.Document(io.BytesIO(written("docx", sheets_of([text])))).paragraphs[0].runs
    assert [run.text for run in runs if not run.font.rtl] == ["\u200e۰۲۱-۸۸۷۷۶۶۵۵"]


def test_a_negative_number_alone_in_its_cell_has_its_minus_on_the_left():
    [grid] = docx.Document(io.BytesIO(written("docx", sheets_of([table("دما\t-۱۲")])))).tables
    assert grid.cell(0, 1).text == "-۱۲" and grid.cell(0, 1)._tc.xpath(".//w:bidi/@w:val") == ["0"]


def test_a_blank_stays_a_blank():
    name, _, rest = (words := line("نام\tپدر است")).words
    parts = ((replace(name, blanks=(0, 4)),), words.parts[1])
    assert markdown([Passage("paragraph", (replace(words, parts=parts),))]) == [
        f"نام {'.' * 12} پدر {rest.text}"
    ]


@pytest.mark.parametrize(
    ("text", "wanted"),
    [
        ("در https://a.ir/x_y_z?q=1&r=2.", "در <https://a.ir/x_y_z?q=1&r=2>."),
        ("به front_desk@a.ir a_b", r"به <front_desk@a.ir> a\_b"),
        ("در !www.a.ir/x_y", r"در \![www.a.ir/x\_y](http://www.a.ir/x_y)"),
        ("در http://a.ir/<b>", r"در <http://a.ir/>\<b\>"),
    ],
)
def test_an_address_stays_a_working_link_in_markdown(text, wanted):
    assert markdown([passage(text)]) == [wanted]
