import numpy as np
import pytest
from scipy import ndimage

from benchmarks.letter_deduction import rub_out_marks
from recognizer import read_letter
from recognizer.alphabet import BY_CHAR, GROUPS, LETTERS
from recognizer.letter.answers import SHAPE_BY_LABEL, Pattern
from recognizer.letter.deduction import Deduction, compare, look_up
from recognizer.letter.dots import place_dots
from recognizer.letter.pipeline import analyse
from recognizer.training.letters.samples import draw_neatly
from tests.letters import grey_of

BODIES = "ابحدرسصطعفکلموهی"  # one of each group
DOT_RADIUS = 6
# Each dot's place in its cluster: pixels to the right, and away from the body.
CLUSTERS = {
    1: [(0, 0)],
    2: [(-15, 0), (15, 0)],
    3: [(-15, 0), (15, 0), (0, 26)],
    4: [(-15, 0), (15, 0), (-15, 28), (15, 28)],
}


def bare_body(char):
    grey = draw_neatly(char)
    body = rub_out_marks(read_letter(grey)) if BY_CHAR[char].dots else grey
    return np.pad(body, 70, constant_values=255)


def with_dots(body, count, place):
    ink_rows, ink_columns = np.nonzero(body < 128)
    row, away = (ink_rows.min() - 30, -1) if place == "above" else (ink_rows.max() + 30, 1)
    column = (ink_columns.min() + ink_columns.max()) // 2
    if place == "within":  # where the lower half has the most room
        start = (ink_rows.min() + ink_rows.max()) // 2
        room = ndimage.distance_transform_edt(body >= 128)[start : ink_rows.max(), column]
        row = start + room.argmax() - 10
    rows, columns = np.indices(body.shape)
    dotted = body.copy()
    for right, out in CLUSTERS[count]:
        dotted[np.hypot(rows - row - away * out, columns - column - right) < DOT_RADIUS] = 0
    return dotted


@pytest.mark.parametrize("char", BODIES)
def test_each_body_with_each_arrangement_of_dots(char):
    body, group = bare_body(char), BY_CHAR[char].group
    assert read_letter(body).deduction == Deduction(group, 0, "none", None)
    arrangements = [(count, place) for count in CLUSTERS for place in ("above", "below")]
    arrangements += [(count, "within") for count in (1, 2, 3) if char == "ح"]  # it has the room
    for count, place in arrangements:
        result = read_letter(with_dots(body, count, place))
        assert result.deduction.pattern == Pattern(count, place)
        for letter in LETTERS:
            if (letter.group, letter.dots, letter.place) == (group, count, place):
                assert result.deduced == letter.char


def test_every_letter_is_deduced_from_its_own_marks():
    for char in "".join(GROUPS) + "آ":
        assert read_letter(draw_neatly(char)).deduced == char


def test_a_body_without_its_dots_gets_an_answer_but_no_deduced_letter():
    result = read_letter(bare_body("ق"))
    assert result.letter in "فق"
    assert (result.deduction.dots, result.deduced, result.mark_kinds) == (0, None, ())


@pytest.mark.parametrize(
    ("art", "place"),
    [
        ("#.......# #...#...# #.......# #.......# #########", "above"),
        ("######### #........ #...#.... #........ #########", "within"),
        ("######### #........ #........ #...#.... #........", "below"),
        ("#....# #..... #..... #..... #..... #..... #.....", "above"),
    ],
)
def test_dots_are_placed_by_the_ink_over_and_under_them(art, place):
    parts = analyse(grey_of(art)).parts
    assert place_dots(parts.marks, parts.body) == place


def test_dots_within_count_as_above_only_where_no_letter_has_them_within():
    assert look_up(BY_CHAR["ن"].group, Pattern(1, "within")) == "ن"
    assert look_up(BY_CHAR["ج"].group, Pattern(1, "within")) == "ج"


@pytest.mark.parametrize(
    ("seen", "difference"),
    [
        ((1, 2, "above", None), None),
        ((2, 2, "above", None), "group"),
        ((1, 1, "above", None), "missing_dot"),
        ((1, 4, "above", None), "extra_dot"),
        ((1, 2, "below", None), "place"),
        ((1, 0, "above", "bar"), "sign"),
    ],
)
def test_how_a_deduction_differs_from_te(seen, difference):
    assert compare(Deduction(*seen), SHAPE_BY_LABEL["ت"]) == difference
