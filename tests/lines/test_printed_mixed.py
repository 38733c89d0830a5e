"""English, maths and chemistry in a Persian line."""

from dataclasses import replace
from random import Random

import numpy as np
import pytest

from recognizer import read_page
from recognizer.lines import auto
from recognizer.lines.order import to_logical
from recognizer.lines.symbols import PICTURE, SYMBOLS
from recognizer.storage import BUNDLED_FONT
from recognizer.training.network.english import make_english
from recognizer.training.network.formulas import (
    Fraction,
    Name,
    Root,
    Scripts,
    make_formula,
    written,
)
from recognizer.training.network.left_to_right import Style, print_left_to_right
from recognizer.training.network.samples import side_by_side
from recognizer.training.synthesis.fonts import find_fonts
from tests.lines.test_printed import SIZE, ink_of
from tests.training.test_lines import VOCABULARY

FONTS = {f.path.stem: f.path for kind in ("latin", "italic") for f in find_fonts(script=kind)}
needs_fonts = pytest.mark.skipif(
    not {"LiberationSerif-Italic", "DejaVuSerif"} <= set(FONTS),
    reason="needs fonts-liberation and fonts-dejavu-core",
)


def style(upright="LiberationSerif-Regular", variables="LiberationSerif-Italic", digits=None):
    fonts = (FONTS[upright], FONTS[variables], FONTS["DejaVuSerif"], digits)
    return Style(*fonts, 0.9 * SIZE, 1.15, False, 0.27, 0, 0.7, 0.38, 0.17, 1, {})


def in_a_sentence(formula, look):
    ink = print_left_to_right(formula, look, SIZE, Random(1))
    return 255 - side_by_side(side_by_side(ink_of("است."), ink, 0), ink_of("پاسخ درست"), 0)


@needs_fonts
@pytest.mark.parametrize(
    ("formula", "persian_digits", "text"),
    [
        ([Name("H"), Scripts("2"), Name("SO"), Scripts("4")], False, "H₂SO₄"),
        (["3x", Scripts(raised="2"), " + x − 6 = 0"], True, "۳x² + x − ۶ = ۰"),
        (["(A ∪ B) ∩ C"], False, "(A ∪ B) ∩ C"),
        (["x ∈ {1, 2}"], False, "x ∈ {1, 2}"),
        ([Root(["2"]), " ≈ 1/4"], True, "√۲ ≈ ۱/۴"),
        (["a", Scripts("n+1"), " ≠ 1"], False, "aₙ₊₁ ≠ 1"),
        (["6 × 10", Scripts(raised="−3")], False, "6 × 10⁻³"),
    ],
)
def test_a_formula_is_read_from_the_left_in_its_place(formula, persian_digits, text):
    grey = in_a_sentence(formula, style(digits=BUNDLED_FONT if persian_digits else None))
    assert to_logical(auto.read_line(grey).chars) == f"پاسخ درست {text} است."


@needs_fonts
@pytest.mark.parametrize(
    ("face", "text"),
    [
        ("LiberationSerif-Italic", "styles of typography"),
        ("LiberationSans-Bold", "PAMI 28, pp. 1001-1007"),
        ("LiberationMono-Regular", "if (a[i] != b) return;"),
        ("LiberationSerif-Regular", "https://example.org/a_b"),
        ("LiberationSerif-Regular", "Y"),
    ],
)
def test_english_is_read_in_every_style(face, text):
    ink = print_left_to_right([text], style(face, face), SIZE, Random(1))
    grey = 255 - np.pad(ink, ((0, 0), (SIZE // 2, SIZE // 2)))
    assert to_logical(auto.read_line(grey).chars, latin_line=True) == text


@needs_fonts
@pytest.mark.parametrize(
    "formula",
    [
        [Root(["x + 1"])],
        [Root(["x"]), " + 1"],
        [Root(["2x − 1"]), " + 3"],
        ["y = ", Root(["ab + 2c − 4"])],
    ],
    ids=written,
)
def test_brackets_show_how_far_the_bar_of_a_root_reaches(formula):
    page = read_page(np.pad(in_a_sentence(formula, style()), 2 * SIZE, constant_values=255))
    assert page.text.strip() == f"پاسخ درست {written(formula)} است."


@needs_fonts
def test_a_stacked_fraction_is_a_picture_in_its_sentence_and_never_text():
    grey = in_a_sentence([Fraction(["3"], ["14"])], replace(style(), fraction_size=0.7))
    page = read_page(np.pad(grey, 2 * SIZE, constant_values=255))
    words = [word for line in page.body[0].lines for word in line.words]
    assert [word.text for word in words] == ["پاسخ", "درست", PICTURE, "است."]
    left, _, right, _ = words[2].box
    assert words[3].box[2] <= left < right - SIZE / 2 and right <= words[1].box[0]


def test_made_up_formulas_and_english_hold_only_symbols_that_can_be_read():
    rng = Random(0)
    texts = [written(make_formula(rng)) + make_english(VOCABULARY, rng) for _ in range(1500)]
    assert set(f"√∩∪∈⊂≠≈∞∑−{{₂²α{PICTURE}") <= set("".join(texts)) <= set(SYMBOLS)
