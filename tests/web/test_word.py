from dataclasses import replace

import numpy as np
import streamlit as st
from playwright.sync_api import expect

from recognizer import read_word
from recognizer.training.synthesis.strokes.paths import box_of
from recognizer.training.words.samples import draw_neatly, write_neatly
from recognizer.web.screens.letter import word
from tests.letters import saved
from tests.web.harness import example


def strokes_of(text):
    """The text as a neat hand would write it on the canvas."""
    strokes = write_neatly(text)
    corner, _ = box_of(np.concatenate(strokes))
    placed = [(stroke - corner) * 2 + 120 + 60j for stroke in strokes]
    # The visitor passes through every fourth point only.
    return [[(z.real, z.imag) for z in stroke.repeat(2).tolist()] for stroke in placed]


def test_a_scribble_is_not_sure_until_one_of_its_guesses_is_tapped(monkeypatch):
    monkeypatch.setattr(st, "session_state", {"language": "en"})
    result = replace(read_word(draw_neatly("سلام")), reason="scribble")
    untouched, tapped = (word.answer_html(result, rank) for rank in (None, 0))
    assert "Not sure" in untouched and "scribble" in untouched and result.text not in untouched
    assert result.text in tapped and "Your choice" in tapped


def test_a_finger_writes_a_word_and_taps_an_alternative(visit):
    visitor = visit("/?draw=word&lang=en", phone=True)
    answer = visitor.part("answer")
    visitor.draw(strokes_of("سلام"))
    expect(answer.locator(".text")).to_have_text("سلام")
    assert answer.inner_text().startswith("سلام")
    expect(visitor.part("stages").locator("img")).to_have_count(4)
    expect(visitor.part("stages")).to_contain_text("The answer is in the lexicon")
    assert not visitor.overflows()

    second = answer.locator("button").nth(1)
    other = second.inner_text().strip("\u2068\u2069\n")
    visitor.press(second)
    expect(answer.locator(".text")).to_have_text(other)
    expect(answer).to_contain_text("Your choice")

    visitor.upload("sources", ("number.png", saved(draw_neatly("۱۴۰۳"))))
    expect(answer.locator(".text")).to_have_text("۱۴۰۳")
    expect(answer).not_to_contain_text("Your choice")

    visitor.upload("sources", ("ham.png", saved(draw_neatly("هم"))))
    expect(answer.locator(".text")).to_have_text("هم")
    expect(visitor.part("as-letter")).to_have_count(0)

    visitor.press("Clear")
    visitor.draw(example("sad"))
    visitor.press(visitor.part("as-letter").locator("button"))
    expect(answer.locator(".glyph")).to_have_text("ص")
