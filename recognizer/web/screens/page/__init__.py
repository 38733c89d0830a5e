"""The Page screen: open a document, and proofread it at the desk."""

from html import escape

import streamlit as st

from recognizer.errors import RetryableError
from recognizer.lines.readers import METHODS
from recognizer.web.parts.components import component
from recognizer.web.parts.language import t
from recognizer.web.parts.widgets import choose, offer_retry, show_error, show_heading, show_note
from recognizer.web.screens.page import uploads
from recognizer.web.screens.page.answers import Message, answer
from recognizer.web.screens.page.desk import Desk
from recognizer.web.screens.page.opening import open_file
from recognizer.web.screens.page.samples import sample_file_name, sample_names, sample_page
from recognizer.web.screens.page.tabs import my_tab, return_to_tab


def show() -> None:
    uploads.take_uploads()
    with st.container(key="page-top"):
        if desk := my_tab().desk:
            _show_title_bar(desk)
            uploads.show_upload_box(uploads.MORE_PAGES)
        else:
            show_heading(t("page.title"), t("page.lead"))
        if locked := uploads.locked_upload():
            uploads.ask_for_password(locked)
        elif not desk:
            with st.container(key="page-sources"):
                uploads.show_upload_box(uploads.NEW_DOCUMENT)
                with st.container(gap="xsmall"):
                    _show_samples()
                    _show_methods("visible")
            show_note(t("page.waiting"))
        uploads.show_hands_box()
    show_desk()


def _show_title_bar(desk: Desk) -> None:
    """Show the open document's name, and the menus that the other choices shrink to."""
    with st.container(key="page-bar", horizontal=True, vertical_alignment="center", gap="xsmall"):
        more = t("page.more_files", count=len(desk.files)) if len(desk.files) > 1 else ""
        name = f"<bdi>{escape(desk.name)}</bdi> <small>{escape(more)}</small>"
        st.html(f'<h1 class="document">{name}</h1>')
        # A key for each document, so that a menu closes when its work is done.
        own = desk.files[0].id
        method = f"{t('page.method')}: {t(f'page.method.{desk.method}')}"
        with st.popover(method, key=f"page-method-{own}-{desk.method}"):
            _show_methods("collapsed")
            st.caption(t("page.method_note"))
        is_asking = uploads.locked_upload() is not None
        with st.popover(t("page.another"), key=f"page-another-{own}-{is_asking}"):
            st.caption(t("page.replaces"))
            uploads.show_upload_box(uploads.NEW_DOCUMENT)
            _show_samples(own)
            st.button(t("page.close"), "page-close", icon=":material/close:", on_click=_close)


def _show_samples(document: str = "") -> None:
    """Offer the samples. A closed menu repeats its last choice, so each `document` has a key."""
    choose(
        st.pills,
        t("page.sample"),
        sample_names(),
        None,
        _take_sample,
        key=f"page-samples{document}",
        format_func=lambda name: t(f"page.sample.{name}"),
    )


def _show_methods(label_visibility: str) -> None:
    choose(
        st.pills,
        t("page.method"),
        list(METHODS),
        uploads.chosen_method(),
        _take_method,
        # A saved file changes the method too, and the old widget would change it back.
        key=f"page-methods-{uploads.chosen_method()}",
        format_func=lambda name: t(f"page.method.{name}"),
        required=True,
        label_visibility=label_visibility,
    )


def _take_method(method: str) -> None:
    st.session_state["page-method"], tab = method, my_tab()
    with tab.lock:
        if tab.desk:
            tab.desk.method, tab.desk.read_all = method, False


def _take_sample(name: str | None) -> None:
    if name:
        file = open_file(sample_file_name(name), sample_page(name))
        my_tab().desk = Desk(file.name, [file], uploads.chosen_method(), my_tab().hands.chosen)
        uploads.drop_uploads()


def _close() -> None:
    my_tab().desk = None
    uploads.drop_uploads()


@st.fragment
def show_desk() -> None:
    """Show the desk, a component whose messages rerun this fragment and not the whole screen."""
    message = _last_message()
    if return_to_tab(message.get("key")):
        st.rerun()  # what stands above the desk changes too
    desk = my_tab().desk
    title = desk and (desk.method, len(desk.files))
    data = answer(my_tab(), message, st.session_state.get("page-done", 0))
    st.session_state["page-done"] = data["done"]
    if desk and title != (desk.method, len(desk.files)):
        st.rerun()
    with st.container(key="page-trouble"):
        if desk:
            _show_trouble(desk)
        if problem := my_tab().hands.problem:
            show_error(problem)
    component("desk/main")(key="page-desk", data=data, on_message_change=lambda: None)
    with st.container(key="page-download"):  # hidden; the browser presses the button
        if file := desk and desk.file:
            arguments = (file.data, file.name, file.media_type)
            st.download_button("file", *arguments, key=f"file-{file.id}", on_click="ignore")


def _last_message() -> Message:
    message = (st.session_state.get("page-desk") or {}).get("message")
    return message if isinstance(message, dict) else {}


def _show_trouble(desk: Desk) -> None:
    failure = desk.failures.get(desk.shown)
    if isinstance(failure, RetryableError):
        offer_retry(failure, desk.forget_setbacks, "page")
    elif failure:
        show_error(failure)
    if desk.problem:
        show_error(desk.problem)
