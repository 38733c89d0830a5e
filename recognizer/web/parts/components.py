"""Our own pieces in the browser, for what Streamlit has no widget. Their code is in `assets/`."""

import secrets
from collections.abc import Callable
from functools import cache
from typing import Any

import streamlit as st
from streamlit.components.v2.types import ComponentRenderer

Notes = dict[str, Any]  # JSON

ASKED_FOR_RERUN = "asked-for-rerun"  # in the session's state, until a screen takes it out


@cache
def component(name: str) -> ComponentRenderer:
    return st.components.v2.component(
        name.replace("/", "_"), js=loader_of(name), isolate_styles=False
    )


def loader_of(name: str) -> str:
    """JavaScript that imports the component's script, so that reruns need not carry it.

    All calls wait for the same promise, so they go on in the order they came. Separate imports of
    a script that is still loading finish in any order, and an old answer would replace a new one.
    """
    return (
        f'const loading = import(new URL("/assets/{name}.js", location));\n'
        "export default async (component) => (await loading).default(component);"
    )


def show_clickable(html: str, key: str, on_click: Callable[[str], object]) -> None:
    """Show HTML, and call `on_click` with a pressed button's `value`; `st.html` cannot."""

    def clicked() -> None:
        if isinstance(value := st.session_state[key].get("pressed"), str):
            on_click(value)

    component("clickable")(key=key, data={"html": html}, on_pressed_change=clicked)


def listen_for_reruns() -> None:
    """Let our scripts have the screen run again. See `assets/rerun.js`."""

    def note() -> None:
        st.session_state[ASKED_FOR_RERUN] = True

    component("rerun")(key="rerun", on_rerun_change=note)


def show_slot(name: str) -> None:
    """Keep a place for HTML that the pad's route sends under this name. See `assets/live.js`."""
    component("live")(key=name, data=name)


def keep_notes(name: str, notes: Notes, recall: Callable[[Notes], object]) -> None:
    """Have the browser store small `notes`, to outlast a reload. Call it in each run of the screen.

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
