"""The Lessons screen. Each lesson is one idea, one thing to try, and one question.

A lesson is a module named in `place.LESSONS`, with `show(place)`, the functions whose `SOURCE` it
offers and its question's `RIGHT_OPTION`. Its words are under its name in `strings/lessons.toml`.
"""

import inspect
from collections.abc import Callable, Sequence
from functools import partial
from html import escape
from importlib import import_module

import streamlit as st

from recognizer.web.parts.language import number, t
from recognizer.web.parts.widgets import as_markdown, choose, show_heading, show_note
from recognizer.web.screens.lessons.place import LESSONS, Place, find_place

OPTIONS = (1, 2, 3)
# Runs whenever the words beside it change, so a new lesson is read from its start.
TO_THE_TOP = "<script>document.querySelector('.stMain').scrollTo(0, 0)</script>"


def show() -> None:
    place = find_place()
    lesson = import_module(f"{__name__}.{place.lesson}")
    choose(
        st.pills,
        t("lessons.tab"),
        LESSONS,
        place.lesson,
        place.open_lesson,
        key="lesson",
        format_func=lambda name: as_markdown(
            f"{number(LESSONS.index(name) + 1)}. {t(f'lessons.{name}.tab')}"
        ),
        required=True,
        wrap=False,
        label_visibility="collapsed",
    )
    with st.container(key="idea"):
        show_heading(t(f"lessons.{place.lesson}.title"), t(f"lessons.{place.lesson}.idea"))
    task = f"<b>{escape(t('lessons.try'))}</b> {escape(t(f'lessons.{place.lesson}.try'))}"
    st.html(f'<p class="note">{task}</p>{TO_THE_TOP}', unsafe_allow_javascript=True)
    lesson.show(place)
    _show_question(place, lesson.RIGHT_OPTION)
    _show_source(lesson.SOURCE)
    _show_neighbours(place)


def _show_question(place: Place, right_option: int) -> None:
    picked = place.answers.get(place.lesson)
    with st.container(key="question"):
        choose(
            st.radio,
            t(f"lessons.{place.lesson}.question"),
            OPTIONS,
            picked,
            partial(place.answers.__setitem__, place.lesson),
            key=f"question-{place.lesson}",
            format_func=lambda option: t(f"lessons.{place.lesson}.option{option}"),
        )
        if picked:
            verdict = t("lessons.right" if picked == right_option else "lessons.wrong")
            feedback = t(f"lessons.{place.lesson}.feedback{picked}")
            show_note(f"{verdict} {feedback}", "good" if picked == right_option else "bad")


def _show_source(functions: Sequence[Callable]) -> None:
    box = st.expander(t("lessons.source"), key="source", icon=":material/code:", on_change="rerun")
    if box.open:
        for function in functions:
            file = function.__module__.replace(".", "/")
            box.code(f"# {file}.py\n{inspect.getsource(function)}")


def _show_neighbours(place: Place) -> None:
    index = LESSONS.index(place.lesson)
    with st.container(horizontal=True, horizontal_alignment="distribute"):
        st.button(
            t("lessons.previous"),
            key="back-lesson",
            icon=":material/arrow_back:",
            on_click=place.open_lesson,
            args=[LESSONS[index - 1]],
            disabled=index == 0,
        )
        st.button(
            t("lessons.next"),
            key="next-lesson",
            icon=":material/arrow_forward:",
            icon_position="right",
            type="primary",
            on_click=place.open_lesson,
            args=[LESSONS[(index + 1) % len(LESSONS)]],
            disabled=index == len(LESSONS) - 1,
        )
