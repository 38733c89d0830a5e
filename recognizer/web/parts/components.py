"""Our own pieces in the browser, for what Streamlit has no widget. Their code is in `assets/`."""

from collections.abc import Callable
from functools import cache

import streamlit as st
from streamlit.components.v2.types import ComponentRenderer


@cache
def component(name: str) -> ComponentRenderer:
    return st.components.v2.component(
        name.replace("/", "_"), js=loader_of(name), isolate_styles=False
    )


def loader_of(name: str) -> str:
    """The script is fetched once, and not sent along with every rerun.

    All calls wait for the same promise, so they go on in the order they came. Separate imports of
    a script that is still loading finish in any order, and an old answer would replace a new one.
    """
    return (
        f'const loading = import(new URL("/assets/{name}.js", location));\n'
        "export default async (component) => (await loading).default(component);"
    )


def show_clickable(html: str, key: str, on_click: Callable[[str], object]) -> None:
    """Streamlit's own HTML cannot report a click. Here, a pressed button's `value` comes back."""

    def clicked() -> None:
        if isinstance(value := st.session_state[key].get("pressed"), str):
            on_click(value)

    component("clickable")(key=key, data={"html": html}, on_pressed_change=clicked)
