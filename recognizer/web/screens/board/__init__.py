"""The teacher's board. It shows one step of the lesson at a time, so that each fits a projector."""

from html import escape

import streamlit as st

from recognizer.errors import RecognizerError
from recognizer.web.parts import language
from recognizer.web.parts.class_news import class_model_name, get_member, is_teacher
from recognizer.web.parts.language import t
from recognizer.web.parts.widgets import show_error, show_heading, show_note, show_switch
from recognizer.web.screens.board import steps, wall
from recognizer.web.server import classroom
from recognizer.web.server.addresses import qr_code_html, urls_for_phones
from recognizer.web.server.class_routes import phone_path
from recognizer.web.server.classroom import Classroom
from recognizer.web.server.people import TICKET_LIFE

STEPS = {
    "task": steps.show_task,
    "wall": wall.show,
    "rounds": steps.show_rounds,
    "mistakes": steps.show_mistakes,
    "keep": steps.show_keeping,
}
PROBLEMS_SHOWN = 3


def show() -> None:
    room = classroom.current
    if room is None or not is_teacher():
        show_heading(t("board.title"), t("board.locked" if room else "board.no_class"))
        return
    steps.attempt(room.update_rounds)
    step = st.query_params.get("step", "")
    step = step if step in STEPS else "task"
    with st.container(key="board", gap="xsmall"):
        with st.container(key="board-bar", horizontal=True, vertical_alignment="center"):
            names = {name: t(f"board.{name}.title") for name in STEPS}
            show_switch(t("board.title"), names, step, _go_to, "draw-step")
            _offer_phone_code(room)
        _show_pupils_model(room)
        with st.container(key=f"step-{step}", gap="xsmall"):
            STEPS[step](room)
        with st.container(key="board-trouble", gap="xsmall"):
            _show_trouble(room)


def _go_to(step: str) -> None:
    """Show another step. The address keeps it, so that a reload leads back to it."""
    st.query_params["step"] = step
    for name in ("board-shows-held", "board-chosen", "board-opened", "board-marks"):
        st.session_state.pop(name, None)


def _offer_phone_code(room: Classroom) -> None:
    """Offer the QR code that brings the board to the teacher's phone.

    It is made only by a second press, after a warning, and is shown only on this screen.
    """
    keys, urls = room.keys, urls_for_phones()
    if not keys.is_board(get_member().teacher_key):  # this is the phone
        return

    def make_code() -> None:
        st.session_state["phone-ticket"] = keys.new_ticket()

    words = t("board.phone.joined" if keys.phone else "board.phone.title")
    # Closing the box ends the ticket, so that opening it again does not show the code.
    with st.popover(words, icon=":material/smartphone:", key="phone", on_change=keys.end_ticket):
        if not urls:
            show_note(t("board.no_network"))
        elif keys.has_ticket and keys.ticket == st.session_state.get("phone-ticket"):
            with st.container(key="phone-code", horizontal=True):
                for url in urls:
                    link_for_phone = f"{url}{phone_path(room)}?lang={language.current()}"
                    st.html(qr_code_html(link_for_phone, url), width="content")
            st.caption(t("board.phone.scan", seconds=TICKET_LIFE))
        else:
            show_note(t("board.phone.warning"), "bad")
            st.button(t("board.phone.show"), "show-phone-code", on_click=make_code)
        if keys.phone:
            st.button(t("board.phone.sign_out"), "sign-phone-out", on_click=room.sign_phone_out)


def _show_pupils_model(room: Classroom) -> None:
    """Say which model has been handed out, and how many screens have really received it."""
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
        show_error(RecognizerError(problem))
    if error or room.problems:
        st.button(t("board.wall.close"), "dismiss-trouble", on_click=dismiss)
