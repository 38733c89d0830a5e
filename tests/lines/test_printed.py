"""The print network on the signs and the kinds of print that once changed numbers and letters."""

from random import Random

import numpy as np
import pytest

from recognizer.lines import printed
from recognizer.lines.order import from_the_right, to_logical
from recognizer.storage import BUNDLED_FONT
from recognizer.training.synthesis.printing import print_line
from recognizer.training.synthesis.wear import as_dot_matrix

SIZE = 36


def ink_of(text, seed=1):
    ink = print_line(from_the_right(text), BUNDLED_FONT, BUNDLED_FONT, SIZE, Random(seed))
    return np.pad(ink, ((0, 0), (SIZE // 2, SIZE // 2)))


def read(ink):
    return to_logical(printed.read_line(255 - ink).chars)


@pytest.mark.parametrize(
    "text",
    [
        "در سال ۱۳۵۷² ساخته شد",
        "مردم شیراز¹³ بودند",
        "-۷٫۵",
        "۰",
        "☑ مرد ☐ زن",
        "✓",
        "○ درست ○ نادرست",
        "بهای آن 360$ است",
        "چنین آمده است[²].",
    ],
)
def test_signs_are_read_as_themselves(text):
    assert read(ink_of(text)) == text


@pytest.mark.parametrize(
    ("shown", "text"),
    [("کَتَبَ الْمُعَلِّمُ کَلِمَةَ", "کتب المعلم کلمة"), ("• کتاب نخست", "کتاب نخست")],
)
def test_vowel_marks_and_bullets_are_left_out(shown, text):
    assert read(ink_of(shown)) == text


def test_dot_matrix_type():
    text = "جمع کل ۴۸۲۰۰ تومان"
    assert read(as_dot_matrix(ink_of(text), SIZE, np.random.default_rng(0))) == text


def test_a_blank_is_a_space_in_the_text_and_keeps_its_place():
    reading = printed.read_line(255 - ink_of("پایتخت ایران … نام دارد"))
    ((left, _, right, _),) = reading.blanks
    assert reading.chars == "پایتخت ایران نام دارد"
    assert right - left > SIZE
    assert reading.glyphs[13].box[2] <= left < right <= reading.glyphs[11].box[0]


@pytest.mark.parametrize(
    ("seen", "kept"), [(" آب  و ", "آب و"), ("آب … و", "آب…و"), ("آب…… و", "آب…و"), ("آب …", "آب…")]
)
def test_gaps_and_blanks_are_never_doubled(seen, kept):
    assert printed.single_spaced(seen, tuple(range(len(seen))))[0] == kept
