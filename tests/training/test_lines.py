"""What training lines are made from: text, type and wear."""

from dataclasses import replace
from functools import partial
from importlib import import_module
from random import Random

import numpy as np
import pytest

from recognizer import RecognizerError
from recognizer.lines.symbols import SYMBOLS
from recognizer.lines.typeset import typeset_line
from recognizer.storage import BUNDLED_FONT
from recognizer.training.network.texts import answer_for, choose_text
from recognizer.training.synthesis import line_text
from recognizer.training.synthesis.corpus import read_sentences, tidy_sentence, vowelled_words
from recognizer.training.synthesis.fonts import FontFile, find_fonts
from recognizer.training.synthesis.printing import Materials
from recognizer.training.synthesis.wear import wear_line
from tests.pages import STORY

WORDS = " ".join(STORY).split()
VOCABULARY = line_text.Vocabulary(WORDS, WORDS, [WORDS], ["علیکم"], ["crème", "straße", "paris"])


def test_prose_is_tidied():
    assert tidy_sentence("!علي  كِتاب ( خانهٔ ما ) را‌ ، دید") == "علی کتاب (خانۀ ما) را، دید!"


def test_missing_text_and_font_folders_are_named(tmp_path):
    with pytest.raises(RecognizerError, match=r"gone\.txt"):
        read_sentences([tmp_path / "gone.txt"])
    with pytest.raises(RecognizerError, match="gone: no such folder"):
        find_fonts([tmp_path / "gone"])


def test_made_up_lines_use_only_symbols_that_can_be_read():
    rng = Random(0)
    for _ in range(2000):
        text = line_text.persian_line(VOCABULARY, rng, 5) + line_text.latin_phrase(
            VOCABULARY, rng, 3
        )
        text += line_text.document_line(VOCABULARY, rng)
        assert set(text) <= set(SYMBOLS)


def test_the_networks_answers_hold_only_symbols_that_can_be_read():
    rng = Random(0)
    vocabulary = replace(VOCABULARY, vowelled=[vowelled_words("ٱلۡكِتَٰبُ هُدٗى عَدُوًّا")])
    answers = "".join(answer_for(choose_text(vocabulary, rng)[0]) for _ in range(2000))
    assert set("¹☐☑○✓…﴿ﷺ") <= set(answers) <= set(SYMBOLS)


def test_the_qurans_marks_become_those_of_a_schoolbook():
    assert vowelled_words("ٱلۡعِلۡمُ ، رَحِيمٗا") == ["الْعِلْمُ", "رَحِیماً"]


def test_letters_join_and_run_from_the_right():
    line = typeset_line("ببب 12")
    lefts = [glyph.left for glyph in line.glyphs]
    assert line.chars == "ببب 21"
    assert lefts == sorted(lefts, reverse=True)
    assert len({glyph.glyph for glyph in line.glyphs[:3]}) == 3


def test_wear_is_seeded_and_keeps_the_shape():
    grey = typeset_line(STORY[0], size=32).grey
    for seed in range(12):
        first, second = (wear_line(grey, 32, np.random.default_rng(seed)) for _ in range(2))
        assert first.shape == grey.shape and np.array_equal(first, second)
        assert first[grey < 100].mean() < first[grey > 200].mean() - 40


@pytest.mark.filterwarnings("ignore")
@pytest.mark.parametrize("model", ["network", "finder"])
def test_training_goes_on_from_its_checkpoint_to_the_same_model(model, tmp_path, monkeypatch):
    pytest.importorskip("torch", reason="needs the train extra")
    train, fonts = import_module(f"recognizer.training.{model}.train"), [FontFile(BUNDLED_FONT, 1)]
    monkeypatch.setattr(train, "PER_ROUND", 8, raising=False)
    monkeypatch.setattr(train, "Schedule", partial(train.Schedule, per_round=8))

    def run(count, name):
        materials = Materials(VOCABULARY, fonts, fonts)
        if model == "network":
            return train.train_network(materials, train.Schedule(count, 3, tmp_path / name))
        return train.train_finder(materials, pictures=count, seed=3, checkpoint=tmp_path / name)

    halfway = run(8, "stopped.pt")
    assert run(16, "stopped.pt") == run(16, "straight.pt") != halfway
