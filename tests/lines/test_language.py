import pytest

from recognizer.lines import language
from recognizer.lines.language import log_probability, probability_of_next
from recognizer.lines.symbols import SYMBOLS


@pytest.mark.parametrize("before", ["", " ", " کتاب", "ژژژژژژ", "abc ۱۲", "unknown ☃"])
def test_the_chances_of_the_next_character_add_up_to_one(before):
    assert sum(probability_of_next(before, char) for char in SYMBOLS) == pytest.approx(1, abs=1e-4)


def test_a_word_is_likelier_than_its_look_alike():
    assert log_probability("دانشگاه ") > log_probability("داتشگاه ") + 3


def test_a_model_learns_its_own_text(monkeypatch):
    caches = (language._levels, language._continuations, language._probability)
    monkeypatch.setattr(language, "MODEL_FILE", language.count_ngrams(["ژاژ خا"] * 20))
    try:
        for cache in caches:
            cache.cache_clear()
        assert log_probability("ژاژ خا") > -5 > log_probability("از")
    finally:
        for cache in caches:
            cache.cache_clear()
