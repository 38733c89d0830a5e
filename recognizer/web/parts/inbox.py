"""The upload box of every screen. Its files wait on disk, and workers open them, each on its own.

Do not call `st.file_uploader` elsewhere: it gives only the tickets of `spool.py`.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from typing import Any

import streamlit as st

from recognizer.errors import RecognizerError
from recognizer.web.parts.widgets import show_error, show_note, wait_for
from recognizer.web.server import spool
from recognizer.web.server.budget import Upload
from recognizer.web.server.workers import Job


@dataclass
class Inbox:
    box_number: int = 0  # an upload box can be emptied only by replacing it
    jobs: list[tuple[Upload, Job]] = field(default_factory=list)
    remarks: list[str] = field(default_factory=list)
    errors: list[RecognizerError] = field(default_factory=list)
    taken: set[bytes] = field(default_factory=set)

    def take(self, tickets: list[bytes], start: Callable[[Upload], Job], *, many: bool) -> None:
        # A run that is cut short makes Streamlit report the same files again.
        fresh = [ticket for ticket in tickets if ticket not in self.taken]
        if not fresh:
            return
        self.taken.update(fresh)
        self.remarks, self.errors = [], []
        self.jobs = [(upload, job) for upload, job in self.jobs if many and not job.setback]
        for ticket in fresh:
            try:
                upload = spool.claim(ticket)
                self.jobs.append((upload, start(upload)))
            except RecognizerError as error:
                self.errors.append(error)
        self.box_number += 1

    @property
    def is_empty(self) -> bool:
        return not (self.jobs or self.remarks or self.errors)

    def clear(self) -> None:
        """Drop the files on their way, and the messages: the visitor has turned elsewhere."""
        self.jobs, self.remarks, self.errors = [], [], []


def get_inbox(key: str) -> Inbox:
    return st.session_state.setdefault(f"inbox-{key}", Inbox())


def show_inbox(
    key: str,
    label: str,
    start: Callable[[Upload], Job],
    accept: Callable[[Upload, Any], str | None],
    *,
    many: bool = False,
) -> None:
    """An upload box. `start` has a worker open a file; `accept` takes the result, and may remark.

    A file that is refused is explained, and changes nothing; the others still count.
    """
    inbox = get_inbox(key)
    box_key = f"{key}-{inbox.box_number}"

    def take_files() -> None:
        chosen = st.session_state[box_key]
        files = filter(None, chosen if many else [chosen])
        inbox.take([file.getvalue() for file in files], start, many=many)

    with st.container(key=key):
        st.file_uploader(label, accept_multiple_files=many, key=box_key, on_change=take_files)
        if running := [job for _, job in inbox.jobs if not job.done]:
            if wait_for(running[-1]):
                st.rerun()
        elif finished := [(upload, job) for upload, job in inbox.jobs if not job.setback]:
            for upload, job in finished:
                try:
                    inbox.remarks += filter(None, [accept(upload, job.result())])
                except RecognizerError as error:
                    inbox.errors.append(error)
                # It leaves the list last, as a click may cut this run short.
                inbox.jobs = [each for each in inbox.jobs if each[1] is not job]
            st.rerun()  # what stands higher on the screen has changed
        else:
            for _, job in inbox.jobs:
                wait_for(job)  # which offers to try again
        for refusal in inbox.errors:
            show_error(refusal)
        if inbox.remarks:
            show_note("\n".join(inbox.remarks), "good")


def clear_inbox(key: str) -> None:
    get_inbox(key).clear()


def is_opening(key: str) -> bool:
    """Are files of this box still on their way to `accept`?"""
    return any(not job.setback for _, job in get_inbox(key).jobs)


def add_refusals(key: str, errors: Sequence[RecognizerError], *, also_from: str = "") -> None:
    """Have this box explain these errors, and those of a box that is going out of sight."""
    inbox = get_inbox(key)
    inbox.errors += errors
    if other := st.session_state.get(f"inbox-{also_from}"):
        inbox.errors += [*other.errors, *filter(None, (job.setback for _, job in other.jobs))]
        clear_inbox(also_from)
