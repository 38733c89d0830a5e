"""The end of the course: the pupil's letter at each stage, what was learnt, and where to go on."""

from collections.abc import Mapping
from html import escape

import streamlit as st

from recognizer.figures.letter import stage_pictures
from recognizer.letter.pipeline import read_letter
from recognizer.web.parts import strokes
from recognizer.web.parts.language import number, t
from recognizer.web.parts.widgets import as_markdown, picture_html, show_note
from recognizer.web.screens.lessons.place import LESSONS, Place
from recognizer.web.shell import open_screen

JOURNEY = ("grey", "binary", "skeleton", "parts", "features", "grid")
NEXT_SCREENS = {"teach": "model_training", "page": "description", "compare": "compare_arrows"}


def show(place: Place, right_options: Mapping[str, int]) -> None:
    _show_journey(place)
    solved = [name for name in LESSONS if place.answers.get(name) == right_options[name]]
    if len(solved) == len(LESSONS):
        show_note(t("lessons.ending.all_right", count=len(LESSONS)), "good")
    else:
        show_note(t("lessons.ending.some_right", right=len(solved), count=len(LESSONS)))
    with st.container(key="recap", gap="xsmall"):
        for count, name in enumerate(LESSONS, start=1):
            st.button(
                as_markdown(f"{number(count)}. {t(f'lessons.{name}.recap')}"),
                f"recap-{name}",
                icon=":material/check_circle:" if name in solved else ":material/circle:",
                on_click=place.open_lesson,
                args=[name],
                width="stretch",
            )
    st.button(
        t("lessons.ending.again"),
        "start-again",
        icon=":material/restart_alt:",
        on_click=place.start_again,
    )
    st.subheader(t("lessons.ending.next"), anchor=False)
    with st.container(key="onward", horizontal=True):
        for screen, icon in NEXT_SCREENS.items():
            label = t(f"lessons.ending.go.{screen}")
            if st.button(label, f"go-{screen}", icon=f":material/{icon}:", type="primary"):
                open_screen(screen)


def _show_journey(place: Place) -> None:
    """Show the pupil's letter at each stage, from pixels to the answer, in one row."""
    _, example = next(iter(strokes.examples().values()))
    result = read_letter(strokes.render(place.pad.drawing or example))
    if result.stages is None:
        return
    pictures = stage_pictures(result, with_networks=False)
    steps = [
        (picture_html(pictures[name].reduce(2)), t(f"letter.stage.{name}")) for name in JOURNEY
    ]
    steps.append((f"<b>{result.letter or '?'}</b>", t("letter.answer")))
    items = "".join(f"<div>{content}<small>{escape(name)}</small></div>" for content, name in steps)
    st.html(f'<div class="journey">{items}</div>')
