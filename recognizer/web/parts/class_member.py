"""Who this visitor is to the class, and keeping their screen up to date with it."""

import secrets

import streamlit as st

from recognizer.web.parts.components import component
from recognizer.web.server import classroom
from recognizer.web.server.class_routes import PUPIL_COOKIE, TEACHER_COOKIE, pupil_tag

BOARD_EVERY, PUPIL_EVERY = 1500, 3000  # milliseconds between questions


def is_teacher() -> bool:
    room = classroom.current
    return room is not None and room.is_teacher(st.context.cookies.get(TEACHER_COOKIE))


def my_tag() -> str:
    """A browser that refuses cookies is a new pupil after each reload."""
    cookie = st.context.cookies.get(PUPIL_COOKIE)
    return pupil_tag(cookie or st.session_state.setdefault("pupil", secrets.token_hex(16)))


def watch_the_class(*, on_board: bool) -> None:
    """Call this before anything of the class is drawn, or a change in between would be missed."""
    if room := classroom.current:
        board = {"kind": "board", "shown": room.board_news, "every": BOARD_EVERY}
        pupil = {"kind": "pupil", "shown": room.pupil_news, "every": PUPIL_EVERY}
        component("news")(
            key="news", data=board if on_board else pupil, on_news_change=lambda: None
        )
