"""Loops, crossings and lines. The step is which of them is marked; the opening view has all."""

import streamlit as st

from recognizer.figures.lessons import FEATURE_KINDS, draw_one_feature
from recognizer.figures.letter import draw_features, draw_rays
from recognizer.letter.features import find_crossings, find_lines, find_loops
from recognizer.web.parts.answer import stage_sentences
from recognizer.web.parts.language import t
from recognizer.web.parts.widgets import choose, picture_card, show_cards
from recognizer.web.screens.lessons.controls import Seen, show_letter_bench
from recognizer.web.screens.lessons.place import Place

SOURCE = (find_loops, find_crossings, find_lines)
RIGHT_OPTION = 2


def show(place: Place) -> None:
    show_letter_bench(place, _show_view)


def _show_view(place: Place, seen: Seen) -> None:
    features, sentences = seen.stages.features, stage_sentences(seen.stages)
    labels = [
        t(f"lessons.features.{kind}", count=getattr(features, kind).count) for kind in FEATURE_KINDS
    ]
    step = None if place.step is None else place.step_within(len(FEATURE_KINDS))
    choose(
        st.pills,
        t("lessons.features.pick"),
        range(len(FEATURE_KINDS)),
        step,
        place.go_to,
        key="feature",
        format_func=lambda index: t(f"lessons.features.{FEATURE_KINDS[index]}.name"),
        wrap=True,
    )
    if step is None:
        title, sentence = t("letter.stage.features"), sentences["features"]
        picture = draw_features(seen.stages)
    else:
        title, sentence = labels[step], t(f"lessons.features.{FEATURE_KINDS[step]}.how")
        picture = draw_one_feature(seen.stages, FEATURE_KINDS[step])
    rays = picture_card(t("letter.stage.rays"), draw_rays(features), sentences["rays"])
    show_cards([picture_card(title, picture, sentence), rays])
