"""The desk as a Streamlit component. Its messages rerun this fragment, not the whole screen."""

import streamlit as st

from recognizer.errors import RecognizerError, RetryableError
from recognizer.web.parts.components import component
from recognizer.web.parts.widgets import offer_retry, show_error
from recognizer.web.screens.page.answers import Message, answer
from recognizer.web.screens.page.desk import Desk
from recognizer.web.screens.page.seats import my_seat, return_to_seat


@st.fragment
def show_desk() -> None:
    message = _last_message()
    if return_to_seat(message.get("key")):
        st.rerun()  # what stands above the desk changes too
    data = answer(my_seat(), message, st.session_state.get("page-done", 0))
    st.session_state["page-done"], desk = data["done"], my_seat().desk
    with st.container(key="page-trouble"):
        if desk:
            _show_trouble(desk)
    component("desk/main")(key="page-desk", data=data, on_message_change=lambda: None)
    with st.container(key="page-download"):  # hidden; the browser presses the button
        if file := desk and desk.file:
            arguments = (file.data, file.name, file.media_type)
            st.download_button("file", *arguments, key=f"file-{file.id}", on_click="ignore")


def _last_message() -> Message:
    message = (st.session_state.get("page-desk") or {}).get("message")
    return message if isinstance(message, dict) else {}


def _show_trouble(desk: Desk) -> None:
    reading = desk.readings.get(desk.shown)
    if isinstance(reading, RetryableError):
        offer_retry(reading, desk.forget_setbacks, "page")
    elif isinstance(reading, RecognizerError):
        show_error(reading)
    if desk.problem:
        show_error(desk.problem)
