"""The two languages. Every word on a screen comes from a file in `strings/`."""

import tomllib
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from functools import cache
from pathlib import Path
from typing import Any

import streamlit as st

from recognizer.alphabet import DIGITS

LANGUAGES = ("fa", "en")
STRINGS = Path(__file__).parents[1] / "strings"
PERSIAN_NUMERALS = str.maketrans("0123456789.%", DIGITS + "٫٪")

_spoken: ContextVar[str | None] = ContextVar("language", default=None)


def current() -> str:
    """This visitor's language: "fa" or "en"."""
    return _spoken.get() or st.session_state.get("language", LANGUAGES[0])


@contextmanager
def speaking(code: str) -> Iterator[None]:
    """Set the language for code that runs outside a visitor's Streamlit session."""
    before = _spoken.set(code)
    try:
        yield
    finally:
        _spoken.reset(before)


def t(key: str, /, **values: object) -> str:
    """The plain text of "file.name" in this visitor's language, with its {placeholders} filled.

    Whole numbers get the language's digits. Escape the result before it goes into HTML.
    """
    filled = {name: number(v) if isinstance(v, int) else v for name, v in values.items()}
    return all_strings()[key][current()].format(**filled)


def number(value: float, spec: str = "") -> str:
    """A number in this visitor's digits; `spec` is as in `format`, such as ".0%"."""
    text = format(value, spec)
    return text.translate(PERSIAN_NUMERALS) if current() == "fa" else text


def isolate(text: str) -> str:
    """Wrap text in Unicode's bidi isolates, so it cannot reorder the sentence around it."""
    return f"\u2068{text}\u2069"


@cache
def all_strings() -> dict[str, dict[str, str]]:
    """Every text by key and language: {"letter.tab": {"fa": "حرف", "en": "Letter"}, ...}."""
    files = {path.stem: tomllib.loads(path.read_text("utf-8")) for path in STRINGS.glob("*.toml")}
    return {key: entry for name, table in files.items() for key, entry in _entries(name, table)}


def _entries(key: str, table: dict[str, Any]) -> Iterator[tuple[str, dict[str, str]]]:
    if texts := {name: value for name, value in table.items() if isinstance(value, str)}:
        yield key, texts
    for name, value in table.items():
        if isinstance(value, dict):
            yield from _entries(f"{key}.{name}", value)
