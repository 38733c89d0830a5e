"""Reading order is geometry, so these pages are plain rectangles. The type size is 1."""

from dataclasses import replace
from itertools import groupby
from random import Random

import pytest

from recognizer.imaging.areas import Area
from recognizer.page.layout.regions import PictureRegion
from recognizer.page.structure.parts import ItemTable, Paragraph, Space, items_in
from tests.rectangles import column, grid_rules, item, parts_of, row_of


def cell_text(cell):
    return " ".join(each.chars for part in cell.parts for each in items_in(part))


def in_order(items, rules=(), fillers=()):
    """A string for each line, with | between a table's cells."""
    lines = []
    for part in parts_of(items, rules=rules, fillers=fillers):
        if isinstance(part, ItemTable):
            rows = groupby(part.cells, lambda cell: cell.row)
            lines += ["|".join(map(cell_text, row)) for _, row in rows]
        else:
            lines += [" ".join(texts(row)) for row in part.rows]
    return lines


def texts(*groups):
    return [each.chars for group in groups for each in group]


def test_columns_are_read_from_the_right_between_a_title_and_a_footer():
    title, footer = [item("سرخط روزنامه", 30, 0, 18)], [item("پایان", 42, 16, 3)]
    right, middle, left = (
        column(name, x, 2, 12, 6) for name, x in zip("ابپ", (42, 28, 14), strict=True)
    )
    page = [*footer, *left, *title, *middle, *right]
    assert in_order(page) == texts(title, right, middle, left, footer)


def test_a_thin_rule_parts_columns_that_nearly_touch():
    right, left = column("ا", 20, 0, 9.9, 5), column("ب", 9.9, 0, 9.9, 5)
    assert in_order(right + left, [Area(10, -1, 10, 8)]) == texts(right, left)


def test_dotted_blanks_under_each_other_make_no_columns():
    right, left = column("ا", 30, 0, 12, 4), column("ب", 12, 0, 12, 4)
    leaders = [Area(12.2, 1.6 * n, 17.8, 1.6 * n) for n in range(4)]
    assert in_order(right + left, [], leaders) == [
        " ".join(texts(pair)) for pair in zip(right, left, strict=True)
    ]


def test_facing_pages_keep_their_numbers_out_of_the_text():
    right, left = column("ا", 50, 0, 20, 8), column("ب", 22, 0.4, 20, 8)
    numbers = [item("۲۱", 41, 16, 1), item("۳۱", 13, 16, 1)]
    assert in_order(right + left + numbers) == [*texts(right, left), "۲۱ ۳۱"]


CELLS = [
    ["ردیف", "شرح کالای فروخته شده در این روز", "بها"],
    *[[n, "یک دفتر سیمی صد برگ با جلد", "۰"] for n in "۱۲۳"],
]
EDGES = (30, 26, 8, 0)


@pytest.mark.parametrize("ruling", ["full", "across", "down", "bare"])
def test_a_table_is_read_row_by_row_however_it_is_ruled(ruling):
    items = [each for n, row in enumerate(CELLS) for each in row_of(row, EDGES, 2 * n + 1)]
    across, down = grid_rules(EDGES, range(0, 9, 2))
    rules = {"full": across + down, "across": across, "down": down, "bare": []}[ruling]
    assert in_order(items, rules) == ["|".join(row) for row in CELLS]


@pytest.mark.parametrize("ruled", [True, False])
def test_an_empty_cell_keeps_its_place_and_a_long_cell_its_row(ruled):
    items = [
        *row_of(["نام", "نشانی", "سن"], EDGES, 1),
        *row_of(["رضا", "خیابان بهار", "۹"], EDGES, 3.4),
        *row_of(["", "کوچه دوم", ""], EDGES, 4.7),
        *row_of(["مینا", "", "۸"], EDGES, 7.1),
        *row_of(["سارا", "میدان", "۷"], EDGES, 9.5),
    ]
    across, down = grid_rules(EDGES, (0, 2.2, 5.9, 8.3, 10.7))
    assert in_order(items, across + down if ruled else []) == [
        "نام|نشانی|سن",
        "رضا|خیابان بهار کوچه دوم|۹",
        "مینا||۸",
        "سارا|میدان|۷",
    ]


def test_cells_merge_where_a_rule_is_missing():
    items = [
        item("جمع کل همه ردیف‌ها", 29, 1, 12),
        item("۹", 7, 2, 1),
        *row_of(["۱", "آب", ""], EDGES, 3),
    ]
    rules = [Area(0, 0, 30, 0), Area(8, 2, 30, 2), Area(0, 4, 30, 4), Area(26, 2, 26, 4)]
    [table] = parts_of(items, rules=rules + [Area(x, 0, x, 4) for x in (30, 8, 0)])
    shapes = [(cell.row, cell.column, cell.rows, cell.columns) for cell in table.cells]
    assert shapes == [(0, 0, 1, 2), (0, 2, 2, 1), (1, 0, 1, 1), (1, 1, 1, 1)]


def test_a_double_frame_makes_no_table_of_a_page():
    page = [*column("ا", 28, 3, 26, 4), item("نام", 28, 11, 2), item("امضا", 6, 11, 2)]
    across, down = grid_rules((30, 29, 1, 0), (0, 1, 13, 14))
    assert in_order(page, across + down) == [*texts(page[:4]), "نام امضا"]


def test_input_boxes_that_touch_are_no_table():
    labels = [item("نام", 30, y, 2) for y in (1, 3, 5, 7)]
    notes = [item("ماه", 10, 5, 2), item("روز", 22, 5, 2), item("سال", 10, 7, 2)]
    wide, narrow = grid_rules((24, 18, 12, 6), (0, 2)), grid_rules((24, 18), (2, 4, 6, 8))
    rules = [rule for group in (*wide, *narrow) for rule in group]
    assert in_order(labels + notes, rules) == ["نام", "نام", "نام روز ماه", "نام سال"]


def test_answers_set_two_to_a_line_are_read_across():
    answer = "یک پاسخ بلند که چند واژه دارد"
    rows = [
        ["۱- کدام یک درست است؟"],
        [f"الف) {answer}", f"ب) {answer}"],
        [f"ج) {answer}", f"د) {answer}"],
    ] * 3
    items = [
        item(text, 30 - 16 * n, 1.6 * y, 13)
        for y, row in enumerate(rows)
        for n, text in enumerate(row)
    ]
    assert in_order(items) == [" ".join(row) for row in rows]


@pytest.mark.parametrize(
    ("right", "left", "across"),
    [
        (["یکدیگرند", "روزگار", "غمی"], ["گوهرند", "قرار", "آدمی"], True),
        (["حافظ", "گذر", "خوشم"], ["می‌رود", "آمد", "کرد"], False),
        (["حافظ", "گذر", "خوشم"], ["آید", "نپاید", "شاید"], True),
        (["است.", "شد.", "کرد."], ["است.", "شد.", "کرد."], False),
    ],
)
def test_only_rhyme_makes_two_columns_a_poem(right, left, across):
    sides = [
        [item(f"چند واژه در آغاز {end}", x, 1.6 * y, 12) for y, end in enumerate(ends)]
        for x, ends in ((27, right), (12, left))
    ]
    wanted = texts(*zip(*sides, strict=True)) if across else texts(*sides)
    assert in_order(sides[0] + sides[1]) == wanted


@pytest.mark.parametrize("seed", range(80))
def test_no_piece_is_ever_lost_or_doubled(seed):
    rng = Random(seed)
    places = [
        (rng.randrange(0, 60, 6), rng.randrange(0, 20) + rng.choice([0, 0, 0.4]))
        for _ in range(rng.randint(1, 50))
    ]
    items = [
        item(f"واژه {n}", x, y, rng.choice([1, 4, 5.5, 11])) for n, (x, y) in enumerate(places)
    ]
    across, down = grid_rules(sorted(rng.sample(range(60), 4)), sorted(rng.sample(range(20), 4)))
    parts = parts_of(items, rules=rng.sample(across + down, rng.randint(0, 8)))
    assert sorted(texts(*map(items_in, parts))) == sorted(texts(items))


def test_two_cells_that_were_found_as_one_piece_are_parted_at_their_wall():
    edges = (24, 16, 8, 0)
    fused = replace(item("تعداد بها", 15, 1, 11), spaces=(Space(5, 7.9, 8.2),))
    items = [item("نام", 23, 1, 2), fused, *row_of(["آب", "۲", "۹"], edges, 3)]
    across, down = grid_rules(edges, (0, 2, 4))
    assert in_order(items, across + down) == ["نام|تعداد|بها", "آب|۲|۹"]


def test_two_frames_are_two_tables_however_close():
    above, below = (30, 20, 10, 0), (30, 27, 3, 0)
    question = "این پرسش از جای ستون‌های بالا می‌گذرد"
    items = [*row_of(["نام", "درس", "نمره"], above, 1), *row_of(["۱", question, "۲"], below, 3.4)]
    rules = [*grid_rules(above, (0, 2)), *grid_rules(below, (2.3, 4.5))]
    tables = parts_of(items, rules=[rule for group in rules for rule in group])
    assert [table.xs for table in tables] == [list(above), list(below)]
    assert cell_text(tables[1].cells[1]) == question


def test_a_cell_is_a_small_page_with_paragraphs_lists_pictures_and_tables():
    outer, inner = grid_rules((40, 37, 0), (0, 24)), grid_rules((30, 22, 14), (10, 12, 14))
    items = [
        item("۱۲", 39, 1, 1),
        item("درستی هر جمله را با دلیل بنویسید.", 36.5, 1, 13),
        *(item(f"{n} زمین به دور خورشید می‌گردد.", 35, y, 12) for n, y in (("الف)", 3), ("ب)", 5))),
        *row_of(["نام", "سن"], (30, 22, 14), 11),
        *row_of(["رضا", "۹"], (30, 22, 14), 13),
        item("بارم", 5, 25, 2),
    ]
    figure = PictureRegion("figure", Area(10, 16, 30, 23), (10, 16, 30, 23))
    across, down = grid_rules((40, 37, 0), (24, 26))
    rules = [rule for group in (*outer, *inner, across, down) for rule in group]
    [table] = parts_of(items, rules=rules, pictures=[figure])
    kinds = [p.kind if isinstance(p, Paragraph) else type(p).__name__ for p in table.cells[1].parts]
    assert kinds == ["paragraph", "list_item", "list_item", "ItemTable", "Item"]


def test_a_bare_table_keeps_its_rows_where_short_cells_stand_beside_the_middle_of_long_ones():
    items, wanted = row_of(["ابزار", "ویژگی", "بها"], (28, 20, 6, 0), 0), ["ابزار|ویژگی|بها"]
    for row, name in enumerate(["مداد", "دفتر", "پاک‌کن"]):
        y = 2 + 2.8 * row
        items += [item(name, 27.5, y, 2), item("۲۵۰", 5.5, y, 1.4)]
        items += [
            item("برای نوشتن و کشیدن در همه جای", 19.5, y - 0.6, 12.5),
            item("مدرسه", 19.5, y + 0.6, 2.4),
        ]
        wanted.append(f"{name}|برای نوشتن و کشیدن در همه جای مدرسه|۲۵۰")
    assert in_order(items) == wanted


def test_an_exam_keeps_each_question_with_its_number_and_its_marks():
    edges = (30, 27, 3, 0)
    items = [
        *row_of(["ردیف", "پرسش", "بارم"], edges, 1),
        *row_of(["۱", "کدام درست است؟", ""], edges, 3),
        *row_of(["", "پاسخ را بنویسید.", "۲"], edges, 4.6),
        *row_of(["", "", "۳"], edges, 10),
        *row_of(["۲", "چرا؟", ""], edges, 11),
    ]
    across, down = grid_rules(edges, (0, 2, 20))
    assert in_order(items, across + down)[1:] == ["۱|کدام درست است؟ پاسخ را بنویسید.|۲", "۲|چرا؟|۳"]


@pytest.mark.parametrize("turn", [1, -1])
def test_a_table_on_its_side_is_read_by_its_own_rows(turn):
    def turned(area):
        xs, ys = (
            sorted((turn * area.top, turn * area.bottom)),
            sorted((-turn * area.left, -turn * area.right)),
        )
        return Area(xs[0], ys[0], xs[1], ys[1])

    items = [each for n, row in enumerate(CELLS) for each in row_of(row, EDGES, 2 * n + 1)]
    items = [replace(each, area=turned(each.area), turn=turn) for each in items]
    rules = [turned(rule) for rules in grid_rules(EDGES, range(0, 9, 2)) for rule in rules]
    assert in_order(items, rules) == ["|".join(row) for row in CELLS]


def test_couplets_in_nastaliq_are_read_across_though_their_rhyme_is_misread():
    right, left = (
        [replace(each, script="nastaliq") for each in column(name, x, top, 12, 4)]
        for name, x, top in (("ا", 27, 0), ("ب", 12, 0.6))
    )
    assert in_order(right + left) == texts(*zip(right, left, strict=True))


def test_the_pieces_of_a_sloping_handwritten_line_stay_in_one_line():
    lines = [
        [
            replace(
                item(f"{name} {n}", 30 - 10 * n, top + 0.7 * n, 9), script="handwriting", fall=0.6
            )
            for n in range(3)
        ]
        for name, top in (("یک", 0), ("دو", 2.4), ("سه", 4.8))
    ]
    assert in_order([each for line in lines for each in line]) == [
        " ".join(texts(ln)) for ln in lines
    ]


def test_a_headline_that_nearly_touches_the_next_column_does_not_end_the_gutter():
    left, headline = column("ب", 12, 0, 12, 8), [item("سرخط درشت ستون راست", 25, 4, 12.8, size=2)]
    above, below = column("ا", 25, 0, 12, 2), column("پ", 25, 6.4, 12, 4)
    assert in_order(left + below + headline + above) == texts(above, headline, below, left)


def test_a_heading_under_a_letterhead_belongs_to_the_text_below():
    right, left = column("ا", 26, 0, 12, 4), column("ب", 12, 0, 12, 4)
    heading, body = [item("بخش نخست", 26, 7.2, 4)], column("پ", 26, 8.6, 26, 2)
    assert in_order(right + left + heading + body) == texts(right, left, heading, body)


@pytest.mark.parametrize("width", [3, 9])
def test_short_lines_beside_two_rows_are_one_cell_as_no_rule_parts_them(width):
    labels = [item("نام", 19.5, 1.3, width), item("نشانی", 19.5, 2.7, width)]
    values = [item("بهار", 9, 1, 3), item("رشت", 9, 3, 3)]
    rules = [Area(0, 0, 20, 0), Area(0, 2, 10, 2), Area(0, 4, 20, 4)]
    [table] = parts_of(labels + values, rules=rules + [Area(x, 0, x, 4) for x in (20, 10, 0)])
    assert [(cell.rows, cell_text(cell)) for cell in table.cells] == [
        (2, "نام نشانی"),
        (1, "بهار"),
        (1, "رشت"),
    ]


def test_wide_spaces_in_prose_make_no_table_with_a_number_in_the_margin():
    rows = [[item("۷", 36, 0, 1), item("سرخط", 30, 0, 4)]]
    rows += [
        [item("واژه", 30, y, 30 - x), item("دیگر", x - 2, y, x - 2)] for y, x in ((2, 9), (4, 22))
    ]
    assert "|" not in "".join(in_order([each for row in rows for each in row]))
