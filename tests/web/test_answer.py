import pytest
import streamlit as st

from recognizer.letter.pipeline import read_letter
from recognizer.web import answer, strokes
from tests.web.harness import example


@pytest.fixture
def result(monkeypatch):
    monkeypatch.setattr(st, "session_state", {"language": "en"})
    return read_letter(strokes.render(example("khe")))


def test_the_deduction_is_given_in_words(result):
    words = answer.deduction_in_words(result).replace("\u2068", "").replace("\u2069", "")
    assert words == "Group ج چ ح خ, one dot above: خ"


def test_a_busy_server_leaves_the_pictures_for_later(result, monkeypatch):
    monkeypatch.setattr(answer, "LONGEST_TURN_WAIT", 0)
    sentences = answer.stage_sentences(result.stages)
    with answer._painting:
        assert answer.picture_cards(result, sentences) == []
    assert len(answer.picture_cards(result, sentences)) == len(sentences) == 10
