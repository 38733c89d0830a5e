"""Our own pieces in the browser, for what Streamlit has no widget. Their code is in `assets/`."""

from collections.abc import Callable
from functools import cache

import streamlit as st
from streamlit.components.v2.types import ComponentRenderer


@cache
def component(name: str) -> ComponentRenderer:
    """The script is fetched once, and not sent along with every rerun."""
    loader = (
        "export default async (component) =>\n"  # on one line, it would be taken for a path
        f'(await import(new URL("/assets/{name}.js", location))).default(component);'
    )
    return st.components.v2.component(name.replace("/", "_"), js=loader, isolate_styles=False)


def show_clickable(html: str, key: str, on_click: Callable[[str], object]) -> None:
    """Streamlit's own HTML cannot report a click. Here, a pressed button's `value` comes back."""

    def clicked() -> None:
        if isinstance(value := st.session_state[key].get("pressed"), str):
            on_click(value)

    component("clickable")(key=key, data={"html": html}, on_pressed_change=clicked)
