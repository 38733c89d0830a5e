"""The first screen: draw or upload a letter, a digit or a word, and see how it is read.

Streamlit lays the Letter and Digit tabs out, and `workspace.py` fills their slots at each stroke.
"""

import secrets
from functools import partial
from importlib import import_module

import numpy as np
import streamlit as st

from recognizer.errors import RecognizerError
from recognizer.letter.pipeline import read_letter
from recognizer.teaching.sample_sets import make_sample
from recognizer.web.parts import language, strokes
from recognizer.web.parts.answer import stages_html
from recognizer.web.parts.canvas import show_canvas
from recognizer.web.parts.class_news import get_member
from recognizer.web.parts.components import ASKED_FOR_RERUN, show_clickable, show_slot
from recognizer.web.parts.labels import choose_label
from recognizer.web.parts.language import t
from recognizer.web.parts.slides import offer_letter_sheet
from recognizer.web.parts.widgets import show_error, show_heading, show_switch
from recognizer.web.parts.workbench import get_workbench
from recognizer.web.screens.letter.sending import join_html, opening_tab
from recognizer.web.screens.letter.tabs import (
    TABS,
    get_tab,
    move_picture,
    show_upload_box,
    surer_character,
    switch_to,
)
from recognizer.web.screens.letter.word import show_word
from recognizer.web.screens.letter.workspace import Outcome, Workspace

TITLES = {"letter": "letter.title", "digit": "letter.digit.title", "word": "letter.word.title"}


def show() -> None:
    asked = st.query_params.get("draw", "")
    name = asked if asked in TABS else opening_tab()
    with st.container(key="top"):
        show_heading(t(TITLES[name]), t("letter.lead"))
        names = {each: t(f"letter.draw.{each}") for each in TABS}
        show_switch(t("letter.draw"), names, name, switch_to, "draw")
    if name == "word":
        with st.container():
            if buttons := join_html(name):
                show_clickable(buttons, "join", lambda value: switch_to(value.partition(":")[2]))
        show_word()
    else:
        space = _get_workspace(name)
        space.language, space.follows_task = language.current(), asked not in TABS
        _show_workspace(space)
        _act_for(space)


def warm_up() -> None:
    """Load the models and the drawing code now, rather than at the first visitor's first stroke."""
    _, drawing = next(iter(strokes.examples().values()))
    import_module("streamlit.emojis")  # a tenth of a second, at the first label that is not ASCII
    result = read_letter(strokes.render(drawing))
    surer_character(result, digits=False)
    with language.speaking(language.LANGUAGES[0]):
        stages_html(result)


def _get_workspace(name: str) -> Workspace:
    if (key := f"workspace-{name}") not in st.session_state:
        st.session_state[key] = Workspace(get_tab(name), get_workbench(), get_member())
    return st.session_state[key]


def _act_for(space: Workspace) -> None:
    """Do what was pressed in a slot and needs Streamlit: open a dialog, or change the tab.

    It waits for the run that the pad asks for. That would undo what an earlier run had done.
    """
    if not space.for_screen:
        st.session_state[ASKED_FOR_RERUN] = False
    if not (space.for_screen and st.session_state.get(ASKED_FOR_RERUN)):
        return
    action, name = space.for_screen
    if action == "move":
        move_picture(space.tab, name)
    elif action == "join":
        switch_to(name)
    st.session_state[ASKED_FOR_RERUN], space.for_screen = False, None
    if action != "correct":
        st.rerun()
    elif space.result and space.result.stages:
        st.dialog(t("letter.wrong"))(_ask_what_it_was)(space, space.result.grey)


def _show_workspace(space: Workspace) -> None:
    show_slot("class-elsewhere")
    with st.container(key="workspace"):
        with st.container(key="pad", gap="xsmall"):
            show_slot("prompt")  # above the pad, where a phone shows it at once
            # With a new `run` the pad asks its route again: this run may have changed the answer.
            show_canvas(space.tab.pad, route=space.route, run=secrets.token_hex(4))
            show_slot("pad-tools")
            show_slot("send")
        with st.container(key="answer"):
            show_slot("reading")
        with st.container(key="sources"):
            for name in ("sending", "correction", "ready-examples"):
                show_slot(name)
            show_upload_box(
                space.tab, t("letter.digit.upload" if space.digits else "letter.upload")
            )
            show_slot("readers")
    with st.container(key="stages"):
        show_slot("stage-cards")
        offer_letter_sheet(lambda: space.result)
    show_slot("toast")


def _ask_what_it_was(space: Workspace, grey: np.ndarray) -> None:
    """Keep the picture as a sample for the Teach screen, under the letter that is picked."""
    pick = partial(st.session_state.__setitem__, "letter-was")
    choose_label(t("letter.it_was"), None, pick, key="was", like="۰" if space.digits else "ا")
    if label := st.session_state.pop("letter-was", None):
        try:
            space.bench.samples = space.bench.samples.add(make_sample(label, grey))
        except RecognizerError as error:
            show_error(error)
        else:
            space.outcome = Outcome(space.tab.pad.changes, kept_as=label)
            st.rerun()
