from dataclasses import replace

import numpy as np
import pytest
import streamlit as st

from recognizer.letter.model_file import shipped_model
from recognizer.letter.pipeline import read_letter
from recognizer.web.parts import answer, strokes
from tests.web.harness import example


@pytest.fixture
def result(monkeypatch):
    monkeypatch.setattr(st, "session_state", {"language": "en"})
    return read_letter(strokes.render(example("khe")))


def test_the_deduction_is_given_in_words(result):
    words = answer.deduction_in_words(result).replace("\u2068", "").replace("\u2069", "")
    assert words == "Group ج چ ح خ, one dot above: خ"


def test_an_overruled_deduction_is_not_shown(result):
    model = shipped_model()
    insisting = 50.0 * (np.array(model.repertoire.labels) == "غ")
    second = replace(model.second_network, output_biases=insisting)
    result = read_letter(
        result.grey, model=replace(model, second_network=second, vote_weights=(0.1, 1))
    )
    card = answer.deduction_card(result)
    assert "<b>غ</b>" in card and "overruled the first, which said \u2068خ" in card
    assert "dot" not in card


def test_a_busy_server_leaves_the_pictures_for_later(result, monkeypatch):
    monkeypatch.setattr(answer, "LONGEST_TURN_WAIT", 0)
    sentences = answer.stage_sentences(result.stages)
    with answer._painting:
        assert answer.picture_cards(result, sentences) == []
    assert len(answer.picture_cards(result, sentences)) == len(sentences) == 10
