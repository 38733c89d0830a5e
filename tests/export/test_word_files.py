"""What a Word file keeps of the page: styles, gaps, paper and room; and tables at a page break."""

import io
from dataclasses import replace

import docx
import numpy as np
import pytest

from recognizer import Line, Page, Word
from recognizer.export.body import join_pages
from recognizer.export.source_page import SourcePage
from recognizer.export.workbook import numbers_in
from recognizer.imaging.documents import Scan
from recognizer.lines.symbols import PICTURE
from recognizer.page.document import Cell, Passage, Table
from recognizer.page.pictures import with_crops
from recognizer.page.results import advice_on
from tests.export.trees import line, passage, sheets_of, table, word, written


def word_file(sheets):
    return docx.Document(io.BytesIO(written("docx", sheets)))


def markdown(sheets):
    return written("md", sheets).decode().strip()


def test_bold_and_italic_words_are_kept():
    words = [replace(word(text), bold=True) for text in ("نکته", "مهم:")]
    words += [word("کتاب"), replace(word("styles"), italic=True)]
    sheets = sheets_of([Passage("paragraph", (Line(words),))])
    runs = word_file(sheets).paragraphs[0].runs
    assert [run.text for run in runs if run.font.bold and run.font.cs_bold] == ["نکته مهم:"]
    assert [run.text for run in runs if run.font.italic] == ["styles"]
    assert markdown(sheets) == "**نکته مهم:** کتاب *styles*"


@pytest.mark.parametrize(
    ("text", "raised", "lowered"),
    [
        ("آب H₂O است", "", "2"),
        ("توان xⁿ⁻¹ است", "n−1", ""),
        ("عدد ۱۰³ است", "۳", ""),
        ("گفته است[³,⁵]", "[۳,۵]", ""),
    ],
)
def test_raised_and_lowered_signs_are_word_s_own(text, raised, lowered):
    runs = word_file(sheets_of([passage(text)])).paragraphs[0].runs
    assert "".join(run.text for run in runs if run.font.superscript) == raised
    assert "".join(run.text for run in runs if run.font.subscript) == lowered


def test_a_power_or_a_citation_is_no_footnote_s_mark():
    body = [passage("x¹ و ۱۰⁻¹ و است[¹] و واژه¹ پایان"), passage("۱ یادداشت", kind="footnote")]
    assert "واژه[^1] پایان" in markdown(sheets_of(body))


def test_a_gap_and_a_fraction_stand_in_their_line_as_pictures_and_are_no_text():
    boxes = [(700 - 100 * n, 100, 780 - 100 * n, 130) for n in range(4)]
    words = [Word(text, boxes[n], 1) for text, n in (("یک", 0), (PICTURE, 1), ("دو", 3))]
    body = (Passage("paragraph", (Line(words, (400, 100, 780, 130)),), size=30),)
    page = Page(999, 999, body=body, skipped=(boxes[2],), warnings=("skipped_lines",))
    sheets = [SourcePage(with_crops(page, Scan(np.zeros((999, 999), np.uint8), None, None)), "a")]
    runs = word_file(sheets).paragraphs[0].runs
    assert "".join(run.text or "#" for run in runs) == "یک # # دو"
    assert [each[:3] for each in markdown(sheets).split()] == ["یک", "![]", "![]", "دو"]
    assert written("txt", sheets).decode() == "یک دو\n"
    assert advice_on(page, "skipped_lines").endswith("(at line 1)")


def test_code_keeps_its_lines_and_indents():
    lines = [replace(line(text), left_to_right=True) for text in ("if a:", "print(`a`)")]
    code = [Passage("paragraph", (own,), code=True, indent=2.2 * n) for n, own in enumerate(lines)]
    assert markdown(sheets_of(code)) == "```\nif a:\n    print(`a`)\n```"
    first, second = word_file(sheets_of(code)).paragraphs
    assert first.style.name == "Code" and second.paragraph_format.left_indent.mm > 5


def placed(rows, top=100, height=40, **look):
    """A ruled table on a page that is 999 high."""
    made = table(*rows)
    cells = (
        replace(cell, box=(100, top + height * cell.row, 900, top + height * (cell.row + 1)))
        for cell in made.cells
    )
    return replace(made, cells=tuple(cells), heights=(height,) * len(rows), **look)


def test_a_form_can_be_filled_in_and_keeps_its_room_and_its_paper():
    wide = placed(["نام\t", "پرسش\tپاسخ"], height=200, widths=(500, 500))
    landscape = SourcePage(Page(1170, 827, body=(wide,), dpi=100, number=2), "a.pdf")
    document = word_file([*sheets_of([passage("سلام")]), landscape])
    assert [each.page_width > each.page_height for each in document.sections] == [False, True]
    assert document.tables[0].rows[1].height.inches == pytest.approx(2, abs=0.01)
    empty = document.tables[0].cell(0, 1).paragraphs[0]._p
    assert empty.xpath("w:pPr/w:bidi") and document.styles["Normal"].element.xpath("w:pPr/w:bidi")
    mode = "w:compat/w:compatSetting[@w:name='compatibilityMode']/@w:val"
    assert document.settings.element.xpath(mode) == ["15"]


def test_a_table_stays_within_word_s_63_columns():
    tables = word_file(sheets_of([table("\t".join(map(str, range(64))))])).tables
    assert [cell.text for each in tables for cell in each.rows[0].cells] == list(
        map(str, range(64))
    )
    assert [len(each.columns) for each in tables] == [32, 32]


def test_a_cell_may_hold_a_table():
    outer = Table((Cell(0, 0, (passage("۱"),)), Cell(0, 1, (table("نام\tسن", "رضا\t۹"),))))
    assert word_file(sheets_of([outer])).tables[0].cell(0, 1).tables[0].cell(1, 0).text == "رضا"


HEAD, ROWS = ["کالا\tفروش", "نام\tتعداد"], ["دفتر\t۲", "مداد\t۵"]


@pytest.mark.parametrize(
    ("top", "rest", "wanted"),
    [
        (750, [*HEAD, "تراش\t۷"], [[*HEAD, *ROWS, "تراش\t۷"]]),
        (750, ["تراش\t۷"], [[*HEAD, *ROWS, "تراش\t۷"]]),
        (750, ["رنگی\t", "تراش\t۷"], [[*HEAD, ROWS[0], "مداد رنگی\t۵", "تراش\t۷"]]),
        (750, ["شهر\tباران", "رشت\t۹"], [[*HEAD, *ROWS], ["شهر\tباران", "رشت\t۹"]]),
        (100, ["تراش\t۷"], [[*HEAD, *ROWS], ["تراش\t۷"]]),
    ],
)
def test_tables_at_a_page_break_are_joined_only_if_they_are_one(top, rest, wanted):
    tables = join_pages(sheets_of([placed([*HEAD, *ROWS], top)], [placed(rest)])).nodes
    assert [["\t".join(c.text for c in row) for row in each.rows] for each in tables] == wanted


def test_a_repeated_head_is_word_s_header_rows():
    [joined] = word_file(
        sheets_of([placed([*HEAD, *ROWS], 750)], [placed([*HEAD, "تراش\t۷"])])
    ).tables
    assert [bool(row._tr.xpath("w:trPr/w:tblHeader")) for row in joined.rows[:3]] == [1, 1, 0]


@pytest.mark.parametrize(
    ("column", "values"),
    [
        (["۱-", "۲-", "۳-"], ["۱-", "۲-", "۳-"]),
        (["۱۲-", "۷", "۳-"], [-12, 7, -3]),
        (["۱۲۰،۱۲۱،۱۲۵", "۹"], ["۱۲۰،۱۲۱،۱۲۵", 9]),
        (["۱۲۰،۱۲۱،۱۲۵", "۹،۵۰۰"], [120121125, 9500]),
        (["192.168.100.200", "10.120.130.140"], ["192.168.100.200", "10.120.130.140"]),
    ],
)
def test_labels_lists_and_addresses_are_no_numbers_in_a_workbook(column, values):
    numbers = numbers_in(table(*column))
    assert [numbers.get((row, 0), [text])[0] for row, text in enumerate(column)] == values


def test_a_section_s_number_in_a_running_head_is_no_page_number():
    body = [passage("۱-۴-۲ اهداف فرعی", kind="running_head"), passage("متن")]
    assert word_file(sheets_of(body)).sections[0].header.paragraphs[0].text == "۱-۴-۲ اهداف فرعی"


def test_markdown_puts_no_brackets_round_what_is_no_link():
    assert markdown(sheets_of([passage("a@b_c.ir a@b.ir")])) == r"a@b\_c.ir <a@b.ir>"
