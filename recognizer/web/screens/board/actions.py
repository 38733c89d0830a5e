"""Doing what the teacher asks for. The disk may refuse."""

from collections.abc import Callable
from typing import Any

import streamlit as st

from recognizer.errors import RecognizerError


def attempt(action: Callable[..., object], *args: Any, **kwargs: Any) -> None:
    try:
        action(*args, **kwargs)
    except RecognizerError as error:
        st.session_state["board-error"] = error.with_traceback(None)
