"""From what was found on a page to its tree, on made-up findings that no model has a say in."""

from dataclasses import replace
from itertools import product
from random import Random
from types import SimpleNamespace

import numpy as np
import pytest

from recognizer import Page
from recognizer.export import WRITERS
from recognizer.export.source_page import SourcePage
from recognizer.imaging.areas import Area
from recognizer.lines.glyphs import Glyph, LineReading
from recognizer.lines.order import from_the_right
from recognizer.page.corrections import apply_corrections
from recognizer.page.document import tables_in
from recognizer.page.layout import Layout, Leaf
from recognizer.page.layout.levelling import Fan, Levelling
from recognizer.page.layout.regions import Marker, PictureRegion
from recognizer.page.layout.strips import LineImage, Placement
from recognizer.page.line_reading import Findings
from recognizer.page.placeholders import with_placeholders
from recognizer.page.reading import make_page
from recognizer.page.structure.parts import Item
from recognizer.page.text import LineStages
from tests.rectangles import grid_rules

SIZE, LETTER, SIDE = 20, 10, 1400  # pixels


def page_of(pieces, *, unread=(), **seen):
    """A piece is its text, right edge, height and perhaps script. `seen` is for the layout."""
    items, read, traced = [], [], []
    for number, (text, right, y, *script) in enumerate(pieces):
        chars, script = from_the_right(text), next(iter(script), "print")
        width = LETTER * len(chars)
        edges = (width - LETTER * n for n in range(len(chars)))
        glyphs = (
            Glyph(c, (x - LETTER, 0, x, SIZE), 0.5) for c, x in zip(chars, edges, strict=True)
        )
        area = Area(right - width, y - SIZE / 2, right, y + SIZE / 2)
        tops, bottoms = (np.array([[area.left, at], [right, at]]) for at in area[1::2])
        placement = Placement(np.array([0, width]), tops, bottoms, SIZE)
        image = LineImage(np.zeros((SIZE, width), np.uint8), placement)
        read.append(LineStages(image, LineReading(tuple(glyphs)), script))
        items.append(Item(area, SIZE, chars, number, 0.05))
        traced.append(SimpleNamespace(chord=(width, 0), script=script))
    leaf = Leaf(Area(0, 0, SIDE, SIDE), Levelling(np.zeros(2), Fan(), Fan()))
    layout = Layout(NoMaps(), traced, (), (), (), 0, SIZE, (SIDE, SIDE), (leaf,))
    skipped = [(0, 0, 50, 20)] * len(unread)
    return make_page(
        Findings(replace(layout, **seen), read, items, skipped, frozenset(unread)), "auto"
    )


def marker(kind, *edges):
    return Marker(kind, Area(*edges), edges)


class NoMaps:
    turns = 0

    def __getattr__(self, name):
        return np.zeros((1, 1))


TEXT = "این یک سطر از متن است که چند واژه دارد"


@pytest.mark.parametrize(
    ("script", "unread", "warnings"),
    [
        ("print", (), ("poor_print",)),
        ("handwriting", (), ("handwriting",)),
        ("nastaliq", (), ()),
        ("nastaliq", ("handwriting",), ("skipped_script",)),
    ],
)
def test_only_doubtful_print_is_blamed_on_the_scan(script, unread, warnings):
    page = page_of([(TEXT, 900, 100, script)], unread=unread)
    assert (page.warnings, page.lines[0].script) == (warnings, script)


def test_a_blank_follows_the_word_that_it_is_printed_after():
    dots = Area(700, 104, 820, 104), Area(500, 104, 640, 104)
    page = page_of([("نام پدر", 900, 100), ("کلاس", 690, 100)], fillers=dots)
    assert [word.blanks for word in page.words] == [(0, 0), (0, 6), (0, 7)]


def test_a_check_box_is_a_sign_and_a_bullet_that_was_read_is_none():
    markers = (
        marker("checked_box", 905, 92, 921, 108),
        marker("check_box", 805, 92, 821, 108),
        marker("bullet", 912, 196, 920, 204),
    )
    pieces = [("بله", 900, 100), ("خیر", 800, 100), ("۰", 920, 200), ("USB:", 890, 200)]
    page = page_of(pieces, markers=markers)
    assert [(b.kind, b.text) for b in page.blocks] == [
        ("paragraph", "☑ بله ☐ خیر"),
        ("list_item", "USB:"),
    ]


def test_a_label_keeps_its_dash_and_a_negative_number_its_minus():
    pieces = [("-۱", 900, 100), ("دمای هوا", 860, 100), ("-۱۲", 500, 100)]
    assert page_of(pieces).text == "۱- دمای هوا\t-۱۲"


def test_a_cell_holds_its_picture_and_columns_keep_their_widths():
    across, down = grid_rules((900, 800, 500), (80, 120, 260))
    photo = PictureRegion("figure", Area(550, 130, 750, 250), (550, 130, 750, 250))
    pieces = [("نام", 880, 100), ("چهره", 700, 100), ("رضا", 880, 190)]
    [table] = page_of(pieces, rules=across + down, pictures=(photo,)).body
    assert table.widths == (100, 300) and table.cells[3].content[0].box == photo.box


def test_a_box_after_its_word_and_an_answer_circle_are_kept():
    markers = marker("check_box", 835, 92, 851, 108), marker("circle", 765, 92, 781, 108)
    assert page_of([("درست", 900, 100), ("الف", 820, 100)], markers=markers).text == "درست ☐ الف ○"


def test_an_english_phrase_in_two_pieces_stays_in_order_in_its_persian_item():
    pieces = [("وضعیت Overdue", 900, 100), ("Active Due", 760, 100)]
    page = page_of(pieces, markers=[marker("bullet", 912, 96, 920, 104)])
    assert page.text == "وضعیت Active Due Overdue"


@pytest.mark.parametrize("head", ["پیشگفتار / ۱۷", "۱۸ / توسعه و تضاد"])
def test_a_head_with_its_page_number_and_a_bare_number_are_known_on_one_page(head):
    body = [(TEXT, 900, 150 + 30 * n) for n in range(5)]
    kinds = [block.kind for block in page_of([(head, 700, 100), *body, ("۴۲", 720, 340)]).blocks]
    assert kinds == ["running_head", "paragraph", "page_number"]


def test_cells_know_their_boxes():
    across, down = grid_rules((900, 800, 500), (80, 120, 160))
    [table] = page_of([("نام", 880, 100), ("چهره", 700, 100)], rules=across + down).body
    assert [cell.box for cell in table.cells[2:]] == [(800, 120, 900, 160), (500, 120, 800, 160)]
    assert table.heights == (40, 40)


TEXTS = (TEXT, "۱.", "۲-۱", "۱۲", "الف) آب", "Deep nets", "1 Note", "شکل ۱: آب", "نان¹", "-", "(۱)")


@pytest.mark.parametrize("seed", range(60))
def test_whatever_is_found_no_letter_is_lost_and_every_format_can_be_written(seed):
    rng = Random(seed)
    places = rng.sample(
        list(product(range(400, 1300, 130), range(100, 700, 32))), rng.randint(1, 40)
    )
    scripts = rng.choice([["print"], ["print", "handwriting", "nastaliq"]])
    texts = rng.choice([TEXTS, TEXTS, TEXTS[5:7]])
    pieces = [(rng.choice(texts), x, y, rng.choice(scripts)) for x, y in places]

    def areas(most, width, height):
        corners = [(rng.randrange(1000), rng.randrange(700)) for _ in range(rng.randint(0, most))]
        return [Area(x, y, x + width, y + height) for x, y in corners]

    across, down = grid_rules(rng.sample(range(0, 1350, 45), 4), rng.sample(range(50, 750, 25), 5))
    page = page_of(
        pieces,
        rules=rng.sample(across + down, rng.choice([0, 4, 8, 9])),
        fillers=areas(4, 90, 0),
        markers=[marker("bullet", *area) for area in areas(9, 8, 8)],
        pictures=[
            PictureRegion("figure", a, tuple(a)) for a in areas(3, 150, rng.choice([30, 150]))
        ],
    )
    letters = filter(str.isalnum, "".join(text for text, *_ in pieces))
    assert sorted(filter(str.isalnum, page.text)) == sorted(letters)
    for table in tables_in(page.body):
        covered = [
            (cell.row + down, cell.column + along)
            for cell in table.cells
            for down, along in product(range(cell.rows), range(cell.columns))
        ]
        assert sorted(covered) == list(product(range(len(table.rows)), range(table.column_count)))
    assert apply_corrections(with_placeholders(page), {}).text == page.text
    assert Page(SIDE, SIDE, page.lines).text == page.text
    sheets = [SourcePage(replace(page, number=number), "") for number in (1, 2)]
    for name in ("json", "hocr", "md", *["docx"] * (seed % 6 == 0)):
        assert b"".join(WRITERS[name](sheets))
