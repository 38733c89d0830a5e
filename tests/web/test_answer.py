from dataclasses import replace
from types import SimpleNamespace
from typing import get_args

import numpy as np
import pytest
import streamlit as st

from recognizer.letter.deduction import Difference
from recognizer.letter.model_file import shipped_model
from recognizer.letter.pipeline import read_letter
from recognizer.lines.typeset import typeset_line
from recognizer.training.letters.samples import draw_neatly
from recognizer.web.parts import answer, reasoning, strokes
from recognizer.web.parts.language import LANGUAGES, all_strings
from recognizer.web.parts.workbench import Workbench
from recognizer.web.screens.letter import tabs
from tests.web.harness import example


@pytest.fixture
def result(monkeypatch):
    monkeypatch.setattr(st, "session_state", {"language": "en"})
    return read_letter(strokes.render(example("khe")))


def plain(words):
    return words.replace("\u2068", "").replace("\u2069", "")


def with_second_opinion_insisting_on(label, result):
    model = shipped_model()
    insisting = 50.0 * (np.array(model.repertoire.labels) == label)
    second = replace(model.second_network, output_biases=insisting)
    model = replace(model, second_network=second, vote_weights=(0.1, 1))
    return read_letter(result.grey, model=model)


def test_the_deduction_is_given_in_words(result):
    assert plain(reasoning.deduction_in_words(result)) == "Group ج چ ح خ, one dot above: خ."
    assert reasoning.remark_on(result) == ""


def test_an_overruled_deduction_is_shown_then_the_second_opinion_and_then_why(result):
    result = with_second_opinion_insisting_on("غ", result)
    card = plain(reasoning.deduction_card(result))
    assert "<span>one dot above</span><div>= <b>خ</b>" in card and "answer: <em>غ</em>" in card
    first, second, both = map(plain, reasoning.vote_cards(result))
    assert "<b>خ</b>" in first and "<b>غ</b>" in second
    assert "The first opinion says خ. The second says غ. Their scores are multiplied" in both
    assert "<th>خ</th><td>99%</td><td>0%</td>" in both


def test_the_published_steps_lead_and_the_opinions_unfold_only_if_they_changed_the_answer(result):
    html = answer.stages_html(result)
    leading = html[: html.index("<details")]
    assert leading.count("<figure") == 7 and " open>" not in html
    assert leading.index("Skeleton") < leading.index("Network 2") < leading.index("= <b>خ</b>")
    overruled = answer.stages_html(with_second_opinion_insisting_on("غ", result))
    assert '<details class="opinions" open>' in overruled
    assert answer.stages_html(read_letter(strokes.render(()))) == ""


def test_an_opinion_that_is_not_sure_is_not_quoted_as_a_letter(result):
    result = with_second_opinion_insisting_on("?", result)
    words = plain(reasoning.votes_in_words(result))
    assert "The second is not sure." in words and "Not sure" not in words
    assert "= <b>خ</b>" in reasoning.deduction_card(result)


def test_dots_that_make_no_letter_are_owned_up_to(result):
    result = read_letter(strokes.render(example("qaf")[:1]))
    card = plain(reasoning.deduction_card(result))
    assert "<span>no dots</span><div>= no letter" in card
    assert f"Nearest guess: <em>{result.letter}</em>" in card
    assert "run into the body" in reasoning.remark_on(result)


@pytest.mark.parametrize("language", LANGUAGES)
def test_every_way_of_differing_has_its_words(language):
    for difference in get_args(Difference):
        assert "{letter}" in all_strings()[f"letter.cause.{difference}"][language]


def test_the_surer_reader_is_offered():
    three, seen = (read_letter(draw_neatly(char)) for char in "۳س")
    assert tabs.surer_character(three, digits=False) == "۳"
    assert tabs.surer_character(seen, digits=False) is None
    word = SimpleNamespace(text="سلام", confidence=0.5, sure=True)
    assert tabs.lone_letter(draw_neatly("ش"), word) == "ش"
    sure_word = SimpleNamespace(text="هم", confidence=0.9, sure=True)
    assert tabs.lone_letter(draw_neatly("م"), sure_word) is None
    assert tabs.lone_letter(typeset_line("سلام").grey, word) is None


def test_a_picture_is_read_anew_only_if_it_or_its_reader_has_changed():
    bench, picture = Workbench(), strokes.render(example("khe"))
    first = bench.read(picture, digits=False)
    assert bench.read(picture.copy(), digits=False) is first
    assert bench.read(picture, digits=True).letter != first.letter
    bench.model, bench.reader = replace(shipped_model(), second_network=None), "own"
    assert bench.read(picture, digits=False).votes is None
    bench.reader = "shipped"
    assert bench.read(picture, digits=False).votes
