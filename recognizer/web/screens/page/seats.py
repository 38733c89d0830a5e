"""Finding the way back to a desk after a reload, which starts a new session.

A seat has a random key, which only its own browser tab is told. It is held by sessions alone, so
it lasts exactly as long as Streamlit keeps one of them, and adds no time to anything kept.
"""

import secrets
import threading
from dataclasses import dataclass, field
from functools import partial
from typing import Any
from weakref import WeakValueDictionary

import streamlit as st

from recognizer.web.screens.page.desk import Desk


@dataclass
class Seat:
    desk: Desk | None = None
    key: str = field(default_factory=partial(secrets.token_urlsafe, 32))
    lock: Any = field(default_factory=threading.RLock)  # a duplicated tab shares the seat


_seats: WeakValueDictionary[str, Seat] = WeakValueDictionary()


def my_seat() -> Seat:
    if "page-seat" not in st.session_state:
        st.session_state["page-seat"] = seat = Seat()
        _seats[seat.key] = seat
    return st.session_state["page-seat"]


def return_to_seat(key: object) -> bool:
    """Move to the seat with this key, unless this session has a document of its own."""
    seat = _seats.get(key) if isinstance(key, str) else None
    if seat is None or seat.desk is None or my_seat().desk is not None:
        return False
    st.session_state["page-seat"] = seat
    return True
