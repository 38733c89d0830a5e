"""Paragraphs and headings, on a column of plain rectangles from x = 30 to x = 0."""

from recognizer.imaging.areas import Area
from recognizer.page.structure.paragraphs import find_passages
from recognizer.page.structure.regions import find_regions
from tests.rectangles import column, item

PROSE = "این یک سطر از متن است که چند واژه دارد"


def line(y, *, indent=0, short=0, text=PROSE, **look):
    return item(text, 30 - indent, y, 30 - indent - short, **look)


def kinds(items, rules=(), fillers=()):
    passages = find_passages(find_regions(items, rules), rules, fillers)
    return [(passage.kind, len(passage.rows)) for passage in passages]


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
    passages = find_passages(find_regions(page, []), [], [])
    assert [(p.kind, p.level) for p in passages[::2]] == [("heading", 1), ("heading", 3)]
    assert [len(p.rows) for p in passages] == [1, 2, 1, 2]


def test_list_items_begin_with_a_number_or_a_bullet_and_may_hang():
    page = [
        line(0, text="۱- " + PROSE),
        line(1.5, indent=1.5),
        line(3, text="۲- " + PROSE),
        line(4.5, indent=1),
    ]
    assert kinds(page, fillers=[Area(29.5, 4.5, 30, 4.5)]) == [
        ("list_item", 2),
        *[("list_item", 1)] * 2,
    ]


def test_what_is_not_the_body_is_told_from_it():
    head, note = line(0, short=22, size=0.85), line(12, text="۱. " + PROSE, size=0.8)
    page = [head, *(line(3 + 1.5 * n) for n in range(5)), note, item("۴۲", 15.5, 15, 1)]
    assert kinds(page, [Area(20, 11, 30, 11)]) == [
        ("running_head", 1),
        ("paragraph", 5),
        ("footnote", 1),
        ("page_number", 1),
    ]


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
