"""Paragraphs and headings, on a column of plain rectangles from x = 30 to x = 0."""

from dataclasses import replace

import pytest

from recognizer.imaging.areas import Area
from recognizer.lines.order import from_the_right
from recognizer.lines.symbols import PICTURE
from recognizer.page.layout.regions import Marker, PictureRegion
from recognizer.page.structure.parts import Paragraph
from tests.rectangles import column, item, parts_of

PROSE = "این یک سطر از متن است که چند واژه دارد"


def line(y, *, indent=0, short=0, text=PROSE, **look):
    return item(text, 30 - indent, y, 30 - indent - short, **look)


def prose(top, lines=3):
    return [
        *(line(top + 1.5 * n) for n in range(lines - 1)),
        line(top + 1.5 * lines - 1.5, short=9),
    ]


def kinds(items, rules=(), **seen):
    parts = parts_of(items, rules=rules, **seen)
    return [(p.kind, len(p.rows)) if isinstance(p, Paragraph) else p.picture.kind for p in parts]


def bullets(*places):
    return [Marker("bullet", Area(x - 0.5, y, x, y), (0, 0, 1, 1)) for x, y in places]


def picture(*edges, kind="figure"):
    return [PictureRegion(kind, Area(*edges), edges)]


def test_an_indent_a_gap_or_a_short_line_begins_a_paragraph():
    page = [
        line(0),
        line(1.5),
        line(3, indent=1.5),
        line(4.5),
        line(7),
        line(8.5, short=12),
        line(10),
        line(11.5),
    ]
    assert kinds(page) == [("paragraph", 2)] * 4


def test_a_ragged_edge_ends_no_paragraph():
    assert kinds([line(1.5 * n, short=n % 3) for n in range(6)]) == [("paragraph", 6)]


def test_larger_or_bolder_lines_are_headings():
    page = [
        line(0, short=15, size=1.5),
        line(2.5),
        line(4),
        line(6, short=20, pen=0.12),
        line(7.5),
        line(9),
    ]
    passages = parts_of(page)
    assert [p.kind for p in passages] == ["heading", "paragraph"] * 2
    assert [len(p.rows) for p in passages] == [1, 2, 1, 2]


def test_list_items_begin_with_a_number_or_a_bullet_and_may_hang():
    page = [
        line(0, text="۱- " + PROSE),
        line(1.5, indent=1.5),
        line(3, text="۲- " + PROSE),
        line(4.5, indent=1),
    ]
    assert kinds(page, markers=bullets((30, 4.5))) == [
        ("list_item", 2),
        *[("list_item", 1)] * 2,
    ]


def test_small_print_under_a_short_rule_is_a_footnote():
    page = [*(line(3 + 1.5 * n) for n in range(5)), line(12, text="۱. " + PROSE, size=0.8)]
    assert kinds(page, [Area(20, 11, 30, 11)]) == [("paragraph", 5), ("footnote", 1)]


def test_a_paragraph_goes_on_in_the_next_column_unless_that_is_indented():
    right, left = column("ا", 30, 0, 14, 4), column("ب", 14, 0, 14, 4)
    assert kinds(right + left) == [("paragraph", 8)]
    assert kinds([*right, item(PROSE, 12.5, 0, 12.5), *left[1:]]) == [("paragraph", 4)] * 2


def test_the_fields_of_a_form_do_not_run_together():
    page = [
        item(text, x, y, 8)
        for y in (0, 1.5)
        for text, x in (("نام پدر: رضا", 30), ("کد ملی: ۱", 8))
    ]
    assert kinds(page) == [("paragraph", 1)] * 2


def test_a_column_of_numbers_is_a_list_and_its_indents_are_levels():
    page = [*prose(0)]
    for n, number in enumerate("۱۲۳"):
        y = 5 + 3 * n
        page += [
            item(f"{number}.", 29, y, 1),
            line(y, indent=3, short=9),
            line(y + 1.5, indent=6, short=9),
        ]
    parts = parts_of(page, markers=bullets(*((26, 6.5 + 3 * n) for n in range(3))))
    assert [(part.kind, part.level) for part in parts[1:]] == [
        ("list_item", 1),
        ("list_item", 2),
    ] * 3


def test_a_bold_numbered_line_is_a_heading_at_the_margin_and_an_item_when_set_in():
    bold = {"text": "۱. روش کار ما", "short": 18, "pen": 0.11}
    page = [line(0, **bold), *prose(2), line(7, indent=1.5, **bold), *prose(9)]
    assert [kind for kind, _ in kinds(page)] == ["heading", "paragraph", "list_item", "paragraph"]


def test_the_number_of_a_heading_belongs_to_it_even_a_tab_away():
    page = []
    for top, number in ((0, "۱-۲"), (7, "۱-۱-۲"), (14, "۲-۲")):
        page += [
            item(number, 30, top, 2),
            line(top, indent=4.5, short=16, text="روش کار", pen=0.11),
        ]
        page += prose(top + 2)
    assert [(part.kind, len(part.items)) for part in parts_of(page)[::2]] == [("heading", 1)] * 3


def test_a_figure_takes_its_labels_and_has_a_caption():
    labels = [item(text, 12, y, 1) for text, y in (("۰۲", 6), ("۰۱", 9))]
    page = [*prose(0), *labels, item("روند فروش", 18, 13, 6), *prose(16)]
    figure = picture(8, 5, 22, 12)
    assert kinds(page, pictures=figure) == [
        ("paragraph", 3),
        "figure",
        ("caption", 1),
        ("paragraph", 3),
    ]
    assert [label.chars for label in parts_of(page, pictures=figure)[1].labels] == ["۰۲", "۰۱"]


def test_a_figure_does_not_take_a_line_that_runs_out_of_it():
    assert kinds(prose(0), pictures=picture(8, 2, 22, 12))[0] == ("paragraph", 3)


def test_a_formula_takes_its_number():
    page = [*prose(0), item("(۱-۲)", 30, 6, 2), *prose(9)]
    before, formula, after = parts_of(page, pictures=picture(0, 5, 10, 7, kind="formula"))
    assert [label.chars for label in formula.labels] == ["(۱-۲)"]
    assert len(before.rows) == len(after.rows) == 3


def test_a_fraction_stays_in_its_sentence():
    page = [line(0), item("حاصل", 30, 1.7, 3), line(1.7, indent=5.6), line(3.4, short=9)]
    [paragraph] = parts_of(page, pictures=picture(24.7, 0.7, 26.7, 2.7, kind="formula"))
    assert [each.chars for each in paragraph.rows[1]] == ["حاصل", PICTURE, PROSE]


@pytest.mark.parametrize(
    ("chars", "is_text"), [("نوع دام", True), ("۰۷۱", True), ("0< drawer", False), ("(e) r", False)]
)
def test_what_reads_as_words_or_a_number_is_no_formula(chars, is_text):
    [part] = parts_of([item(chars, 10, 6, 4)], pictures=picture(6, 5.4, 10, 6.6, kind="formula"))
    assert isinstance(part, Paragraph) == is_text


def test_an_item_whose_bullet_was_missed_is_known_by_its_indent():
    items = [line(5 + 1.5 * n, indent=indent, short=9) for n, indent in enumerate((3, 5, 5, 3))]
    parts = parts_of([*prose(0), *items, *prose(11)], markers=bullets((28.5, 5)))
    assert [part.level for part in parts] == [0, 1, 2, 2, 1, 0]


def test_a_paragraph_runs_round_a_figure():
    beside = [line(3 + 1.5 * n, short=14) for n in range(5)]
    page = [line(0), line(1.5), *beside, *prose(10.5)]
    assert kinds(page, pictures=picture(0, 2.6, 12, 9.6)) == [("paragraph", 10), "figure"]


def test_latin_footnotes_begin_at_their_numbers_on_the_left():
    notes = [
        replace(item(f"{n} Machine learning"[::-1], 8, 9 + n, 8, size=0.8), backwards=True)
        for n in (1, 2)
    ]
    assert kinds([*prose(0, 5), *notes], [Area(22, 9, 30, 9)])[1:] == [("footnote", 1)] * 2


def test_a_numbered_list_under_a_wide_rule_is_no_footnote():
    page = [*prose(0, 5), *(line(9 + 1.5 * n, text=f"{n}- {PROSE}", short=5) for n in (1, 2))]
    assert kinds(page, [Area(0, 9, 30, 9)])[1:] == [("list_item", 1)] * 2


@pytest.mark.parametrize("x", [32.5, -1.5])
def test_a_number_in_the_margin_does_not_cut_a_paragraph(x):
    assert kinds([*prose(0, 7), item("۵", x, 4.5, 0.6)]) == [("paragraph", 7)]


def test_each_line_of_a_program_stands_alone_and_keeps_its_indent():
    program = [
        (0, "def read_page(file_name):"),
        (2, "grey = load_grey(file_name)"),
        (2, "return find_lines(grey)"),
    ]
    lines = [
        item(
            from_the_right(text, latin_line=True),
            inset + len(text) / 2,
            5.5 + 1.2 * n,
            len(text) / 2,
        )
        for n, (inset, text) in enumerate(program)
    ]
    parts = parts_of([*prose(0), *lines])[1:]
    assert [(part.code, part.indent) for part in parts] == [(True, 0), (True, 2), (True, 2)]


def test_room_for_an_answer_is_kept():
    assert [part.space_above for part in parts_of([*prose(0), *prose(5), *prose(16)])] == [0, 0, 7]


def test_blanks_fill_a_line_out_so_its_sentence_goes_on():
    page = [line(0), line(1.5, short=12), line(3, short=9)]
    assert kinds(page, fillers=[Area(0, 1.7, 11.5, 1.7)]) == [("paragraph", 3)]
    assert kinds(page) == [("paragraph", 2), ("paragraph", 1)]


@pytest.mark.parametrize(("chars", "is_kept"), [("۲", True), ("۴.", True), ("ه", False)])
def test_a_number_is_not_given_up_for_a_bullet(chars, is_kept):
    [part] = parts_of([item(chars, 30, 0, 0.6), item(PROSE, 28.5, 0, 20)], markers=bullets((30, 0)))
    assert part.items[0].chars.startswith(chars) == is_kept


def test_a_persian_number_opens_a_heading_whose_words_are_latin():
    words = replace(line(0, indent=4.5, short=20, text="SNOITPO", pen=0.12), backwards=True)
    heading, _ = parts_of([item("۱-۲", 30, 0, 2), words, *prose(2)])
    assert heading.kind == "heading" and heading.items[0].chars.startswith("۱-۲")
