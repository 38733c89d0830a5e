"""The Lessons screen. Each lesson is one idea, one thing to try, and one question.

A lesson is a module named in `place.LESSONS`, with `show(place)`, the `SOURCE` (functions or
scripts) that it offers and its question's `RIGHT_OPTION`. Its words are under its name in
`strings/lessons.toml`. After the last lesson comes `ending.py`.
"""

import inspect
from collections.abc import Callable, Sequence
from functools import partial
from html import escape
from importlib import import_module
from pathlib import Path
from types import ModuleType

import streamlit as st

from recognizer.web.parts.components import keep_notes
from recognizer.web.parts.language import number, t
from recognizer.web.parts.strokes import PEN_WIDTH
from recognizer.web.parts.widgets import as_markdown, choose, show_heading, show_note
from recognizer.web.screens.lessons import ending
from recognizer.web.screens.lessons.place import ENDING, LESSONS, OPTIONS, STOPS, Place, find_place

# Runs whenever the words beside it change, so a new lesson is read from its start.
TO_THE_TOP = "<script>document.querySelector('.stMain').scrollTo(0, 0)</script>"


def show() -> None:
    place = find_place()
    place.pad.pen_width = PEN_WIDTH  # a lesson may choose another
    choose(
        st.pills,
        t("lessons.tab"),
        STOPS,
        place.lesson,
        place.open_lesson,
        key="lesson",
        format_func=_tab_label,
        required=True,
        wrap=False,
        label_visibility="collapsed",
    )
    with st.container(key="idea"):
        show_heading(t(f"lessons.{place.lesson}.title"), t(f"lessons.{place.lesson}.idea"))
    if place.lesson == ENDING:
        st.html(f'<span class="{ENDING}"></span>{TO_THE_TOP}', unsafe_allow_javascript=True)
        ending.show(place, {name: lesson_module(name).RIGHT_OPTION for name in LESSONS})
    else:
        _show_lesson(place, lesson_module(place.lesson))
    _show_neighbours(place)
    keep_notes("lessons", place.notes(), place.recall)


def lesson_module(name: str) -> ModuleType:
    return import_module(f"{__name__}.{name}")


def _tab_label(name: str) -> str:
    count = f"{number(LESSONS.index(name) + 1)}. " if name in LESSONS else ""
    return as_markdown(count + t(f"lessons.{name}.tab"))


def _show_lesson(place: Place, lesson: ModuleType) -> None:
    task = f"<b>{escape(t('lessons.try'))}</b> {escape(t(f'lessons.{place.lesson}.try'))}"
    st.html(f'<p class="note">{task}</p>{TO_THE_TOP}', unsafe_allow_javascript=True)
    lesson.show(place)
    _show_question(place, lesson.RIGHT_OPTION)
    _show_source(lesson.SOURCE)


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


def _show_source(sources: Sequence[Callable | Path]) -> None:
    box = st.expander(t("lessons.source"), key="source", icon=":material/code:", on_change="rerun")
    for source in sources if box.open else ():
        if isinstance(source, Path):
            box.code(f"// {source.name}\n{source.read_text('utf-8')}", "javascript")
        else:
            box.code(f"# {source.__module__.replace('.', '/')}.py\n{inspect.getsource(source)}")


def _show_neighbours(place: Place) -> None:
    index = STOPS.index(place.lesson)
    with st.container(horizontal=True, horizontal_alignment="distribute"):
        st.button(
            t("lessons.previous"),
            key="back-lesson",
            icon=":material/arrow_back:",
            on_click=place.open_lesson,
            args=[STOPS[index - 1]],
            disabled=index == 0,
        )
        if place.lesson != ENDING:
            st.button(
                t("lessons.finish" if STOPS[index + 1] == ENDING else "lessons.next"),
                key="next-lesson",
                icon=":material/arrow_forward:",
                icon_position="right",
                type="primary",
                on_click=place.open_lesson,
                args=[STOPS[index + 1]],
            )
