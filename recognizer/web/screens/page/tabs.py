"""What the server keeps for a browser tab, so that a reload, which starts a new session, finds it.

A tab has a random key, which only that tab is told. It is held by sessions alone, so it lasts
exactly as long as `server/lifetime.py` keeps one of them.
"""

import secrets
import threading
from dataclasses import dataclass, field
from functools import partial
from typing import Any
from weakref import WeakValueDictionary

import streamlit as st

from recognizer.web.screens.page.desk import Desk
from recognizer.web.screens.page.hands import Hands


@dataclass
class Tab:
    desk: Desk | None = None
    hands: Hands = field(default_factory=Hands)
    key: str = field(default_factory=partial(secrets.token_urlsafe, 32))
    lock: Any = field(default_factory=threading.RLock)  # a duplicated tab has the same key


_tabs: WeakValueDictionary[str, Tab] = WeakValueDictionary()


def my_tab() -> Tab:
    if "page-tab" not in st.session_state:
        st.session_state["page-tab"] = tab = Tab()
        _tabs[tab.key] = tab
    return st.session_state["page-tab"]


def return_to_tab(key: object) -> bool:
    """Take over the tab with this key, unless this session has a document of its own."""
    tab = _tabs.get(key) if isinstance(key, str) else None
    if tab is None or tab.desk is None or my_tab().desk is not None:
        return False
    st.session_state["page-tab"] = tab
    return True
