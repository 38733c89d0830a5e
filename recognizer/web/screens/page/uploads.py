"""From the upload boxes to the desk. Files that come together make one document.

There are three boxes. One opens a new document. The others are hidden, and the desk's own buttons
fill them: one adds pages to the open document, and one takes hands, and writing to learn from.
"""

import re
from dataclasses import dataclass, replace

import streamlit as st

from recognizer.errors import RecognizerError
from recognizer.web.parts.inbox import add_refusals, clear_inbox, is_opening, show_inbox
from recognizer.web.parts.language import isolate, t
from recognizer.web.parts.widgets import as_markdown, show_note, wait_for
from recognizer.web.screens.page.desk import DEFAULT_METHOD, Desk
from recognizer.web.screens.page.hands import open_source
from recognizer.web.screens.page.opening import Locked, Opened, open_upload
from recognizer.web.screens.page.tabs import my_tab
from recognizer.web.server import workers
from recognizer.web.server.budget import DISK, Upload

NEW_DOCUMENT, MORE_PAGES, HANDS = "page-file", "page-more", "page-hands"  # the boxes' keys


@dataclass(eq=False)
class Arrival:
    """An upload that waits for the others that came with it, or for its password."""

    box: str
    upload: Upload
    opened: Opened | Locked
    passwords: tuple[str, ...] = ()
    was_refused: bool = False  # its last password
    unlocking: workers.Job[Opened | Locked] | None = None


def _arrivals() -> list[Arrival]:
    return st.session_state.setdefault("page-arrivals", [])


def chosen_method() -> str:
    desk = my_tab().desk
    return desk.method if desk else st.session_state.get("page-method", DEFAULT_METHOD)


def show_upload_box(box: str) -> None:
    def start(upload: Upload) -> workers.Job[Opened | Locked]:
        return workers.start(open_upload, upload, workers.report)

    def accept(upload: Upload, opened: Opened | Locked) -> None:
        _arrivals().append(Arrival(box, upload, opened))

    show_inbox(box, t("page.upload"), start, accept, many=True)


def show_hands_box() -> None:
    """Files that come together go to the tab's hands together, once all of them are open."""
    opened = st.session_state.setdefault("page-hand-arrivals", [])
    if opened and not is_opening(HANDS):
        with my_tab().lock:
            my_tab().hands.take(opened.copy())
            opened.clear()

    def start(upload: Upload) -> workers.Job:
        return workers.start(open_source, upload, workers.report)

    show_inbox(HANDS, t("page.upload"), start, lambda _, each: opened.append(each), many=True)


def drop_uploads() -> None:
    """Drop the files that are on their way, as the visitor has turned to something else."""
    _arrivals().clear()
    clear_inbox(NEW_DOCUMENT)
    clear_inbox(MORE_PAGES)


def locked_upload() -> Arrival | None:
    return next((each for each in _arrivals() if isinstance(each.opened, Locked)), None)


def take_uploads() -> None:
    """Put at the desk what has arrived. A file that cannot be opened never replaces a document."""
    for box in (NEW_DOCUMENT, MORE_PAGES):
        arrivals = sorted((each for each in _arrivals() if each.box == box), key=_by_name)
        if not arrivals or is_opening(box) or locked_upload():
            continue
        tab, waiting, method = my_tab(), _arrivals(), chosen_method()
        is_new = box == NEW_DOCUMENT or tab.desk is None
        with tab.lock:
            desk = (
                tab.desk
                if tab.desk and not is_new
                else Desk(arrivals[0].upload.name, [], method, tab.hands.chosen)
            )
            count = desk.page_count
            refusals = [error for each in arrivals if (error := _add(desk, each))]
            if desk.files:
                tab.desk, desk.number = desk, min(count + 1, desk.page_count)
            waiting[:] = [each for each in waiting if each not in arrivals]
        if is_new:
            clear_inbox(MORE_PAGES)
        add_refusals(MORE_PAGES, refusals, also_from=NEW_DOCUMENT if is_new else "")


def _by_name(arrival: Arrival) -> str:
    """A sort key by which page 2 comes before page 10."""
    return re.sub(r"\d+", lambda digits: digits[0].zfill(20), arrival.upload.name.casefold())


def _add(desk: Desk, arrival: Arrival) -> RecognizerError | None:
    upload, opened = arrival.upload, arrival.opened
    assert isinstance(opened, Opened)
    try:
        desk.add(replace(opened, files=tuple(replace(f, upload=upload) for f in opened.files)))
    except RecognizerError as error:
        return error.with_traceback(None)
    DISK.charge(upload, sum(file.stat().st_size for file in upload.unpacked.glob("*")))
    return None


def ask_for_password(arrival: Arrival) -> None:
    """Ask for a locked file's password, which is kept in memory only as long as the document."""
    locked = arrival.opened
    assert isinstance(locked, Locked)
    if job := arrival.unlocking:
        if wait_for(job):
            _take_unlocked(arrival, job)
            st.rerun()
        return

    def unlock() -> None:
        arrival.passwords += (st.session_state["page-password"],)
        arguments = (arrival.upload, workers.report, arrival.passwords)
        arrival.unlocking = workers.start(open_upload, *arguments)

    def skip() -> None:
        _arrivals()[:] = [each for each in _arrivals() if each is not arrival]

    with st.form("page-locked", clear_on_submit=True):
        label = as_markdown(t("page.password", name=isolate(locked.name)))
        st.text_input(label, type="password", key="page-password", autocomplete="off")
        if arrival.was_refused:
            show_note(t("page.password.wrong"), "bad")
        with st.container(horizontal=True):
            st.form_submit_button(t("page.password.open"), type="primary", on_click=unlock)
            st.form_submit_button(t("page.password.skip"), on_click=skip)


def _take_unlocked(arrival: Arrival, job: workers.Job[Opened | Locked]) -> None:
    arrival.unlocking = None
    try:
        opened = job.result()
        arrival.was_refused, arrival.opened = opened == arrival.opened, opened
    except RecognizerError as error:
        _arrivals().remove(arrival)
        add_refusals(MORE_PAGES if my_tab().desk else NEW_DOCUMENT, [error])
