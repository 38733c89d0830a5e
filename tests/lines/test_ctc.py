from itertools import groupby, product

import numpy as np
import pytest

from recognizer.lines import ctc
from recognizer.lines.printed import single_spaced
from recognizer.lines.symbols import SYMBOLS


def scores(*steps):
    """Each step is a symbol ("·" is the blank), or a dictionary of symbols' chances."""
    chances = np.full((len(steps), 1 + len(SYMBOLS)), 1e-9)
    for row, step in zip(chances, steps, strict=True):
        for symbol, chance in ({step: 1} if isinstance(step, str) else step).items():
            row[ctc.BLANK if symbol == "·" else 1 + SYMBOLS.index(symbol)] = chance
    return np.log(chances)


def test_repeats_collapse_but_a_blank_keeps_a_double_letter():
    assert ctc.decode(scores(*"مم·مککن··")) == ("ممکن", [0, 3, 4, 6])


def test_the_language_model_settles_a_close_call_but_not_a_clear_one():
    assert ctc.decode(scores(*"دا", {"ت": 0.6, "ن": 0.4}, *"شگاه"))[0] == "دانشگاه"
    assert ctc.decode(scores(*"دا", {"ت": 0.999, "ن": 0.001}, *"شگاه"))[0] == "داتشگاه"


def test_the_language_model_does_not_erase_a_lone_zero_nor_make_one_up():
    assert ctc.decode(scores("·", {"۰": 0.6, "·": 0.4}, "·"))[0] == "۰"
    assert ctc.decode(scores("·", {"۰": 0.4, "·": 0.6}, "·"))[0] == ""


@pytest.mark.parametrize("text", ["", "ا", "اب", "اا", "باب"])
def test_the_likelihood_is_the_sum_over_every_path(text):
    rows = np.random.default_rng(0).dirichlet(np.ones(3), size=5)
    total = sum(
        np.prod(rows[range(5), path])
        for path in product(range(3), repeat=5)
        if "".join("·اب"[symbol] for symbol, _ in groupby(path) if symbol) == text
    )
    log_chances = scores(*(dict(zip("·اب", row, strict=True)) for row in rows))
    assert ctc.log_likelihood(log_chances, text) == pytest.approx(np.log(total))


def test_a_rival_or_a_letter_nearly_seen_lowers_confidence():
    log_chances = scores("ا", {"ب": 0.7, "پ": 0.3}, "د", {"·": 0.8, "ن": 0.2}, "ر")
    assert ctc.char_confidences(log_chances, "ابدر", [0, 1, 2, 4]) == pytest.approx(
        [1, 0.7, 0.8, 1], abs=1e-4
    )


def test_spaces_are_single_and_inside():
    assert single_spaced(" ا \u200c ب ", tuple(range(7))) == ("ا ب", [1, 2, 5])


@pytest.mark.parametrize("text", ["مردم شهر", "می\u200cروند"])
def test_spelling_decides_between_a_space_and_a_half_space_that_look_alike(text):
    seen = text.replace(" ", "\u200c")
    log_chances = scores(*({char: 0.8, " ": 0.2} if char == "\u200c" else char for char in seen))
    assert ctc.widen_half_spaces(log_chances, seen, range(len(seen))) == text


def test_a_faint_lone_digit_is_not_erased():
    faint = {"۱": 0.35, "·": 0.65}
    assert ctc.decode(scores("·", faint, faint, "·"))[0] == "۱"
