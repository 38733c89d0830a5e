"""The private QR code that brings the board to the teacher's phone."""

import streamlit as st

from recognizer.web.parts import language
from recognizer.web.parts.class_news import get_member
from recognizer.web.parts.language import t
from recognizer.web.parts.qr_codes import qr_code_html, urls_for_phones
from recognizer.web.parts.widgets import show_note
from recognizer.web.server.class_routes import phone_path
from recognizer.web.server.classroom import Classroom
from recognizer.web.server.phone_link import TICKET_LIFE


def show(room: Classroom) -> None:
    """The code is made only by a second press, after a warning, and only for this screen."""
    link, urls = room.phone, urls_for_phones()
    if get_member().teacher_key != room.secret:  # this is the phone
        return
    words = t("board.phone.joined" if link.key else "board.phone.title")
    # Closing the box ends the ticket, so that opening it again does not show the code.
    with st.popover(words, icon=":material/smartphone:", key="phone", on_change=link.close):
        if not urls:
            show_note(t("board.no_network"))
        elif link.is_open and link.ticket == st.session_state.get("phone-ticket"):
            with st.container(key="phone-code", horizontal=True):
                for url in urls:
                    link_for_phone = f"{url}{phone_path(room)}?lang={language.current()}"
                    st.html(qr_code_html(link_for_phone, url), width="content")
            st.caption(t("board.phone.scan", seconds=TICKET_LIFE))
        else:
            show_note(t("board.phone.warning"), "bad")
            st.button(t("board.phone.show"), "show-phone-code", on_click=_open, args=[room])
        if link.key:
            st.button(t("board.phone.sign_out"), "sign-phone-out", on_click=link.sign_out)


def _open(room: Classroom) -> None:
    st.session_state["phone-ticket"] = room.phone.open()
