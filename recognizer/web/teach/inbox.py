"""An upload box whose files are opened by the workers, each on its own."""

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any

import streamlit as st

from recognizer.errors import RecognizerError
from recognizer.web.parts import forget_upload, show_error, show_note, wait_for
from recognizer.web.workers import Job


@dataclass
class Inbox:
    box_number: int = 0  # an upload box can be emptied only by replacing it
    jobs: list[tuple[str, Job]] = field(default_factory=list)  # with each file's name
    remarks: list[str] = field(default_factory=list)
    errors: list[RecognizerError] = field(default_factory=list)


def show_inbox(
    key: str, label: str, start: Callable[[str, bytes], Job], accept: Callable[[str, Any], str]
) -> None:
    """`start` opens a file. `accept` takes in what came of it, and says so.

    A file that is refused is explained, and changes nothing; the others still count.
    """
    inbox: Inbox = st.session_state.setdefault(f"inbox-{key}", Inbox())
    box_key = f"{key}-{inbox.box_number}"

    def take_files() -> None:
        for file in st.session_state[box_key]:
            inbox.jobs.append((file.name, start(file.name, file.getvalue())))
            forget_upload(file)
        inbox.remarks, inbox.errors = [], []
        inbox.box_number += 1

    with st.container(key=key):
        st.file_uploader(label, accept_multiple_files=True, key=box_key, on_change=take_files)
        if inbox.jobs and all(wait_for(job) for _, job in reversed(inbox.jobs)):
            while inbox.jobs:  # each leaves the list last, as a click may cut this run short
                name, job = inbox.jobs[0]
                try:
                    inbox.remarks.append(accept(name, job.result()))
                except RecognizerError as error:
                    inbox.errors.append(error)
                inbox.jobs.pop(0)
            st.rerun()  # what stands higher on the screen has changed
        for refusal in inbox.errors:
            show_error(refusal)
        if inbox.remarks:
            show_note("\n".join(inbox.remarks), "good")
