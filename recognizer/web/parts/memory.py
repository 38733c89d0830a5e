"""Small notes that a screen keeps in the browser, so that they outlast a reload or a restart.

The other end is `assets/memory.js`. Samples and models are too large for it: see `browser_store`.
"""

import secrets
from collections.abc import Callable
from typing import Any

import streamlit as st

from recognizer.web.parts.components import component

Notes = dict[str, Any]  # JSON


def keep_notes(name: str, notes: Notes, recall: Callable[[Notes], object]) -> None:
    """Have the browser store `notes` under `name`. Call this in every run of the screen.

    If an earlier session has left notes, `recall` first gets them, once, before the next run.
    They come from the browser, so it must check them.
    """
    key = f"memory-{name}"
    state = st.session_state.setdefault(f"{key}-state", {"session": secrets.token_hex(8)})

    def receive() -> None:
        stored = st.session_state[key].get("stored")
        if isinstance(stored, dict) and not state.get("hasRecalled"):
            state["hasRecalled"] = True
            recall(stored)

    data = state | {"name": name, "notes": notes}
    component("memory")(key=key, data=data, on_stored_change=receive)
