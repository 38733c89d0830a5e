"""The teacher's board. It shows one step of the lesson at a time, so that each fits a projector."""

from html import escape

import streamlit as st

from recognizer.web.parts.class_news import class_model_name, is_teacher
from recognizer.web.parts.language import isolate, t
from recognizer.web.parts.widgets import show_error, show_heading, show_note, show_switch
from recognizer.web.screens.board import keeping, learning, phone, task, wall
from recognizer.web.screens.board.actions import attempt
from recognizer.web.server import classroom
from recognizer.web.server.classroom import Classroom

STEPS = {
    "task": task.show,
    "wall": wall.show,
    "rounds": learning.show_rounds,
    "mistakes": learning.show_mistakes,
    "keep": keeping.show,
}
PROBLEMS_SHOWN = 3


def show() -> None:
    room = classroom.current
    if room is None or not is_teacher():
        show_heading(t("board.title"), t("board.locked" if room else "board.no_class"))
        return
    attempt(room.update_rounds)
    step = st.query_params.get("step", "")
    step = step if step in STEPS else "task"
    with st.container(key="board", gap="xsmall"):
        with st.container(key="board-bar", horizontal=True, vertical_alignment="center"):
            names = {name: t(f"board.{name}.title") for name in STEPS}
            show_switch(t("board.title"), names, step, _go_to, "draw-step")
            phone.show(room)
        _show_pupils_model(room)
        with st.container(key=f"step-{step}", gap="xsmall"):
            STEPS[step](room)
        with st.container(key="board-trouble", gap="xsmall"):
            _show_trouble(room)


def _go_to(step: str) -> None:
    """The address keeps the step, so that a reload leads back to it."""
    st.query_params["step"] = step
    for name in ("board-shows-held", "board-chosen", "board-opened"):
        st.session_state.pop(name, None)


def _show_pupils_model(room: Classroom) -> None:
    """Which model has been handed out, and how many screens have really received it."""
    model = room.model
    connected, reached = room.attendance.count(model)
    if model:
        name = class_model_name(room, model)
        words = t("board.status.handed_out", model=name, reached=reached, connected=connected)
    else:
        words = t("board.status.shipped", connected=connected)
    st.html(f'<p class="pupils-model" role="status">{escape(words)}</p>')


def _show_trouble(room: Classroom) -> None:
    def dismiss() -> None:
        room.problems.clear()
        st.session_state.pop("board-error", None)

    if error := st.session_state.get("board-error"):
        show_error(error)
    for problem in dict.fromkeys(room.problems[-PROBLEMS_SHOWN:]):
        show_note(isolate(problem), "bad")
    if error or room.problems:
        st.button(t("board.wall.close"), "dismiss-trouble", on_click=dismiss)
