"""The Page screen: read a printed page, mend its text, and see how each word was read."""

from dataclasses import replace
from functools import partial

import streamlit as st

from recognizer.errors import RecognizerError, RetryableError
from recognizer.page.methods import METHODS
from recognizer.web import workers
from recognizer.web.budget import Upload
from recognizer.web.inbox import clear_inbox, show_inbox
from recognizer.web.language import isolate, t
from recognizer.web.page.desk import MOST_PAGES_AT_ONCE, Desk, Reading, check_upload
from recognizer.web.page.result import show_result
from recognizer.web.page.samples import recipes, sample_page
from recognizer.web.page.word import show_word
from recognizer.web.parts import choose, offer_retry, show_error, show_heading, show_note, wait_for


def show() -> None:
    show_heading(t("page.title"), t("page.lead"))
    method = st.session_state.get("page-method", "auto")
    _show_sources(method)
    desk: Desk | None = st.session_state.get("page-desk")
    if desk is None:
        show_note(t("page.waiting"))
        return
    if desk.page_count > 1:
        _show_page_picker(desk)
    desk.keep_reading(method)
    with st.container(key="page-progress"):
        if desk.job and wait_for(desk.job[1], partial(_describe, desk.job[0][0])):
            st.rerun()
    reading = desk.readings.get((desk.number, method))
    if isinstance(reading, RetryableError):
        offer_retry(reading, desk.forget_setbacks, "page")
    elif isinstance(reading, RecognizerError):
        show_error(reading)
    elif isinstance(reading, Reading):
        show_result(desk, reading, method)
        if reading.original.words and reading.page.words:
            show_word(reading)


def _describe(number: int, reports: list[tuple]) -> tuple[float, str]:
    done, total = reports[-1]
    return done / total, t("page.progress", page=number, done=done, total=total)


def _take_upload(upload: Upload, desk: Desk) -> str:
    """A file that cannot be opened never gets here, so the old corrections stay in place."""
    st.session_state["page-desk"] = replace(desk, data=upload)
    return t("shell.opened", file=isolate(upload.name))


def _take_sample(name: str | None) -> None:
    if name:
        st.session_state["page-desk"] = Desk(f"sample-{name}.png", sample_page(name), 1)
        clear_inbox("page-file")


def _show_sources(method: str) -> None:
    desk = st.session_state.get("page-desk")
    sample = next((name for name in recipes() if desk and desk.name == f"sample-{name}.png"), None)
    with st.container(key="page-sources"):
        show_inbox(
            "page-file", t("page.upload"), partial(workers.start, check_upload), _take_upload
        )
        with st.container(gap="xsmall"):
            choose(
                st.pills,
                t("page.sample"),
                list(recipes()),
                sample,
                _take_sample,
                key="page-samples",
                format_func=lambda name: t(f"page.sample.{name}"),
            )
            choose(
                st.pills,
                t("page.method"),
                list(METHODS),
                method,
                partial(st.session_state.__setitem__, "page-method"),
                key="page-methods",
                format_func=lambda name: t(f"page.method.{name}"),
                required=True,
            )


def _show_page_picker(desk: Desk) -> None:
    def turn_page() -> None:
        desk.number = st.session_state["page-number"]

    st.session_state["page-number"] = desk.number
    with st.container(horizontal=True, vertical_alignment="bottom"):
        label = t("page.number", count=desk.page_count)
        st.number_input(
            label, 1, desk.page_count, key="page-number", on_change=turn_page, width=200
        )
        if desk.page_count > MOST_PAGES_AT_ONCE:
            st.caption(t("page.too_long"))
        elif not desk.read_all:
            st.button(t("page.read_all"), on_click=setattr, args=(desk, "read_all", True))
