"""The teacher's board, for the projector: the task, the class's drawings, and their model."""

import streamlit as st

from recognizer.alphabet import DIGITS, LETTERS
from recognizer.web.parts.class_member import is_teacher
from recognizer.web.parts.labels import choose_labels
from recognizer.web.parts.language import isolate, t
from recognizer.web.parts.widgets import as_markdown, choose, show_error, show_heading, show_note
from recognizer.web.screens.board import training, wall
from recognizer.web.screens.board.actions import attempt
from recognizer.web.server import classroom
from recognizer.web.server.classroom import QUOTA, Classroom


def show() -> None:
    room = classroom.current
    if room is None or not is_teacher():
        show_heading(t("board.title"), t("board.locked" if room else "board.no_class"))
        return
    show_heading(t("board.title"), t("board.lead", quota=QUOTA))
    with st.container(key="board-trouble"):
        if error := st.session_state.pop("board-error", None):
            show_error(error)
        for problem in dict.fromkeys(room.problems[-3:]):
            show_note(isolate(problem), "bad")
    steps = {"task": _show_task, "wall": wall.show, "model": training.show, "pool": _show_pool}
    for name, step in steps.items():
        with st.container(key=f"panel-{name}"):
            st.header(t(f"board.{name}.title"), anchor=False)
            step(room)


def _show_task(room: Classroom) -> None:
    def set_task(labels: list[str]) -> None:
        attempt(room.set_task, labels, holds_back=room.holds_back)

    choose_labels(t("board.task.which"), room.task, set_task, key="task")
    with st.container(horizontal=True, gap="xsmall", vertical_alignment="center"):
        sets = {"letters": [each.char for each in LETTERS], "digits": list(DIGITS), "stop": []}
        for name, labels in sets.items():
            st.button(t(f"board.task.{name}"), f"task-{name}", on_click=set_task, args=[labels])
        choose(
            lambda label, _, **more: st.toggle(label, **more),
            t("board.task.hold"),
            (),
            room.holds_back,
            lambda holds_back: attempt(room.set_task, room.task, holds_back=holds_back),
            key="hold",
        )


def _show_pool(room: Classroom) -> None:
    with st.container(horizontal=True, gap="xsmall"):
        st.download_button(
            t("board.pool.download"),
            room.to_zip,
            "harfkhan-class.zip",
            "application/zip",
            key="save-pool",
            icon=":material/download:",
            on_click="ignore",
            disabled=not room.all_in("pool"),
        )
        key = f"erasing-{room.pupil_news}"  # a new key closes it
        with st.popover(t("board.pool.erase"), icon=":material/delete:", key=key):
            st.write(t("board.pool.erase_means", folder=as_markdown(isolate(str(room.folder)))))
            words = t("board.pool.erase_yes")
            st.button(words, "erase", type="primary", on_click=attempt, args=[room.erase])
    st.caption(t("board.pool.saved"))
