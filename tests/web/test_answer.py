from collections import deque
from dataclasses import replace
from types import SimpleNamespace

import numpy as np
import pytest
import streamlit as st

from recognizer.letter.model_file import shipped_model
from recognizer.letter.pipeline import read_letter
from recognizer.web.parts import answer, strokes
from recognizer.web.parts.workbench import Workbench
from recognizer.web.server import crowd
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


def test_only_other_visitors_make_a_rush_and_it_passes(monkeypatch):
    clock = SimpleNamespace(monotonic=lambda: 100.0)
    monkeypatch.setattr(crowd, "time", clock)
    monkeypatch.setattr(crowd, "_readings", deque())
    quick, other = Workbench(), Workbench()
    picture = strokes.render(example("khe"))
    for shift in range(crowd.RUSH):
        assert not other.is_in_a_rush
        quick.read(np.roll(picture, shift), digits=False)
    assert other.is_in_a_rush and not quick.is_in_a_rush
    clock.monotonic = lambda: 100.0 + crowd.LATELY
    assert not other.is_in_a_rush


def test_a_picture_is_read_anew_only_if_it_or_its_reader_has_changed():
    bench, picture = Workbench(), strokes.render(example("khe"))
    first = bench.read(picture, digits=False)
    assert bench.read(picture.copy(), digits=False) is first
    assert bench.read(picture, digits=True).letter != first.letter
    bench.model, bench.reader = replace(shipped_model(), second_network=None), "own"
    assert bench.read(picture, digits=False).votes is None
    assert bench.read(picture, digits=False, reader="shipped").votes
