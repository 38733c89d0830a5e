"""Cutting a word. The steps are the band, the walk, each correction, and the result."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
import streamlit as st
from PIL import Image

from recognizer.alphabet import HALF_SPACE, KASHIDA, TO_PERSIAN, joins_previous
from recognizer.figures import contour as figures
from recognizer.figures.lessons import cuts_passed, draw_walk, paths_entered
from recognizer.lines.contour.corrections import correct_cuts
from recognizer.lines.contour.cuts import ends_a_letter
from recognizer.lines.contour.labels import label_points
from recognizer.lines.contour.scale import scale_line
from recognizer.lines.contour.segmenter import segment_line
from recognizer.lines.contour.trace import ContourTrace, keep_stages
from recognizer.lines.typeset import typeset_line
from recognizer.web.parts.canvas import Pad, show_pad
from recognizer.web.parts.language import t
from recognizer.web.parts.slides import offer_sheet
from recognizer.web.parts.widgets import (
    card,
    choose,
    picture_card,
    picture_html,
    show_cards,
    show_note,
)
from recognizer.web.screens.lessons.controls import show_player
from recognizer.web.screens.lessons.place import LONGEST_WORD, Place

SOURCE = (label_points, ends_a_letter, correct_cuts)
RIGHT_OPTION = 1
WORDS = ("گلستان", "کتاب", "معلم", "صبح", "بهشت")
STRIDES = 16  # the walk is shown in so many steps
WORD_PEN = 17  # the rules measure in pen widths, and expect a pen as bold as print's


@dataclass(frozen=True)
class CutWord:
    trace: ContourTrace
    width: int  # of its picture

    @property
    def span(self) -> tuple[ContourTrace, int, int]:
        """The trace and its left and right edge, as the contour figures take them."""
        return self.trace, 0, self.width

    @cached_property
    def corrections(self) -> list[figures.CorrectionFigure]:
        return figures.draw_corrections(*self.span)

    @property
    def points(self) -> int:
        return len(figures.contour_labels(*self.span))


def show(place: Place) -> None:
    pad = place.word_pad
    pad.pen_width = WORD_PEN
    text = persian_only(place.word or WORDS[0])
    word = segment(pad.picture() if pad.drawing else typeset_line(text).grey if text else None)
    with st.container(key="bench"):
        with st.container(key="pad", gap="xsmall"):
            show_pad(pad)
            _show_word_choice(place, pad)
        with st.container(key="walk"):
            if word is None:
                show_note(t("lessons.cutting.persian_only"))
            else:
                count = 1 + STRIDES + len(word.corrections) + 1
                show_player(place, count, lambda step: show_cards([_card(word, step)], "wide"))
                offer_sheet(lambda: _stage_pictures(word))


def persian_only(text: str) -> str:
    kept = (
        char
        for char in text.translate(TO_PERSIAN)
        if joins_previous(char) or char in (" ", HALF_SPACE, KASHIDA)
    )
    return "".join(kept).strip(" " + HALF_SPACE)


def segment(grey: np.ndarray | None) -> CutWord | None:
    if grey is None or (line := scale_line(grey)) is None:
        return None
    return CutWord(keep_stages(segment_line(line)), grey.shape[1])


def _show_word_choice(place: Place, pad: Pad) -> None:
    def take(text: str | None) -> None:
        place.word = text or None
        place.go_to(None)
        pad.clear()

    shown = None if pad.drawing else place.word or WORDS[0]
    listed = shown if shown in WORDS else None
    choose(st.pills, t("lessons.cutting.words"), WORDS, listed, take, key="words", wrap=True)
    st.session_state["typed-word"] = "" if listed else shown or ""
    st.text_input(
        t("lessons.cutting.type"),
        key="typed-word",
        max_chars=LONGEST_WORD,
        on_change=lambda: take(st.session_state["typed-word"]),
    )


def _card(word: CutWord, step: int) -> str:
    if step == 0:
        band = figures.draw_bands(*word.span)
        return picture_card(t("lessons.cutting.band"), band, t("lessons.cutting.band_says"))
    if step <= STRIDES:
        return _walk_card(word, round(word.points * step / STRIDES))
    if remaining := word.corrections[step - STRIDES - 1 :]:
        title, correction = t("lessons.cutting.correction"), remaining[0]
        return picture_card(title, correction.picture, t(f"rules.{correction.rule}.says"))
    cuts = sum(len(subword.cuts) for subword in word.trace.subwords)
    return picture_card(
        t("lessons.cutting.result"),
        figures.draw_corrected_cuts(*word.span),
        t("lessons.cutting.result_says", cuts=cuts),
    )


def _walk_card(word: CutWord, points: int) -> str:
    subwords, title = word.trace.subwords_in(0, word.width), t("lessons.cutting.walk")
    trail = "".join(
        f'<span style="border-color:{figures.LABEL_COLOURS[label]}">{label}</span>'
        for label in paths_entered(subwords, points)
    )
    picture = picture_html(draw_walk(*word.span, points), title)
    sentence = t("lessons.cutting.walk_says", cuts=len(cuts_passed(subwords, points)))
    return card(title, f'{picture}<div class="trail">{trail}</div>', sentence)


def _stage_pictures(word: CutWord) -> dict[str, Image.Image]:
    return {
        "letter.stage.input": figures.draw_word(*word.span),
        "lessons.cutting.band": figures.draw_bands(*word.span),
        "lessons.cutting.walk": draw_walk(*word.span, word.points),
        "lessons.cutting.result": figures.draw_corrected_cuts(*word.span),
    }
