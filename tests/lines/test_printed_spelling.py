"""What the lexicon does for print: mending dots, on made-up scores, and doubting words."""

import numpy as np
import pytest

from recognizer.lines import ctc
from recognizer.lines.confidence import Clues, word_confidence
from recognizer.lines.printed.spelling import spelling_clues, with_likelier_dots
from recognizer.lines.symbols import SYMBOLS
from recognizer.page.text import DOUBTFUL
from recognizer.training.words.lexicon import without_slips


def reconsidered(chars, place, twin, lead):
    """`twin` scores `lead` less than the letter at `place`; all else is beyond doubt."""
    steps = range(0, 3 * len(chars), 3)
    scores = np.full((3 * len(chars), 1 + len(SYMBOLS)), -30.0)
    scores[:, ctc.BLANK] = 0
    scores[steps, ctc.BLANK], scores[steps, ctc.columns_of(chars)] = -30, 0
    scores[steps[place], ctc.columns_of(twin)] = -lead
    return with_likelier_dots(scores, chars, steps)


def test_a_lost_dot_is_restored_where_the_network_hesitated():
    assert reconsidered("در خیایان بود", 6, "ب", 2) == "در خیابان بود"


def test_a_misprint_that_is_clear_stays():
    assert reconsidered("در خیایان بود", 6, "ب", 4) == "در خیایان بود"


@pytest.mark.parametrize(
    ("chars", "place", "twin"),
    [("زیان", 1, "ب"), ("قلپسم", 2, "ب"), ("خیامان", 3, "ب")],
    ids=["a known word", "no known word results", "another body"],
)
def test_other_words_stay_however_close_the_scores(chars, place, twin):
    assert reconsidered(chars, place, twin, 0.1) == chars


@pytest.mark.parametrize(
    ("word", "unknown_latin", "unknown", "odd_compound"),
    [
        ("نرم‌افزارها،", False, False, False),
        ("(نمی‌خوانده‌اند)", False, False, False),
        ("ترم‌افزار", False, False, True),
        ("خیایان", False, True, False),
        ("Styles"[::-1], False, False, False),
        ("stgles"[::-1], True, False, False),
    ],
)
def test_the_lexicon_knows_words_compounds_and_english(word, unknown_latin, unknown, odd_compound):
    assert spelling_clues(word)[1:4] == (unknown_latin, unknown, odd_compound)


def test_a_non_word_is_doubted_where_a_word_that_was_seen_as_clearly_is_not():
    def confidence(word):
        return word_confidence(Clues("alone", (3.0, 3.0, len(word), *spelling_clues(word))))

    assert confidence("خیایان") < DOUBTFUL < confidence("خیابان")


def test_a_corpus_does_not_make_a_word_of_its_slips():
    counts = {"خیابان": 9000, "خیایان": 12, "زبان": 9000, "زیان": 40}
    assert set(without_slips(counts, {"زیان"})) == {"خیابان", "زبان", "زیان"}
