"""The board's steps but for the wall: the task, the rounds, their mistakes, and keeping it all."""

from collections.abc import Callable
from functools import partial
from html import escape
from typing import Any

import streamlit as st

from recognizer.alphabet import DIGITS, LETTERS
from recognizer.errors import RecognizerError
from recognizer.web.parts.labels import choose_labels
from recognizer.web.parts.language import isolate, number, t
from recognizer.web.parts.results import show_confusion
from recognizer.web.parts.round_chart import round_name
from recognizer.web.parts.rounds import show_curve, show_round_buttons
from recognizer.web.parts.widgets import as_markdown, choose, show_error, show_note
from recognizer.web.parts.workbench import get_workbench
from recognizer.web.server.addresses import qr_code_html, urls_for_phones
from recognizer.web.server.classroom import QUOTA, Classroom

READY_TASKS = {
    "six": list("درسصکگ"),  # three pairs that are easy to mix up
    "letters": [each.char for each in LETTERS],
    "digits": list(DIGITS),
    "stop": [],
}


def attempt(action: Callable[..., object], *args: Any, **kwargs: Any) -> None:
    """Call `action`. If it is refused, the board shows why."""
    try:
        action(*args, **kwargs)
    except RecognizerError as error:
        st.session_state["board-error"] = error.with_traceback(None)


def show_task(room: Classroom) -> None:
    """Invite the class, and say what it is to write."""
    with st.container(key="task-choice", gap="small"):
        _choose_task(room)
        _offer_untrained_model(room)
    with st.container(key="task-invitation", gap="xsmall"):
        if urls := urls_for_phones():
            st.html(qr_code_html(urls[0], urls[0]))
            st.caption(t("shell.invite_how"))
        else:
            show_note(t("board.no_network"))
        st.caption(t("board.lead", quota=QUOTA))


def _choose_task(room: Classroom) -> None:
    def set_task(labels: list[str]) -> None:
        attempt(room.set_task, labels, holds_back=room.holds_back)

    choose_labels(t("board.task.which"), room.task, set_task, key="task")
    with st.container(horizontal=True, gap="xsmall"):
        for name, labels in READY_TASKS.items():
            st.button(t(f"board.task.{name}"), f"task-{name}", on_click=set_task, args=[labels])
    choose(
        lambda label, _, **more: st.toggle(label, **more),
        t("board.task.hold"),
        (),
        room.holds_back,
        lambda holds_back: attempt(room.set_task, room.task, holds_back=holds_back),
        key="hold",
    )


def _offer_untrained_model(room: Classroom) -> None:
    """Offer the first round here as well, as it comes before any drawing."""

    def start() -> None:
        room.runner.digits = all(label in DIGITS for label in room.task)
        room.runner.start("untrained", room.samples_by_pupil(), room.task)

    st.button(
        t("shell.working" if room.runner.training else "board.task.untrained"),
        "start-untrained",
        icon=":material/play_arrow:",
        type="secondary" if room.runner.rounds else "primary",
        on_click=start,
        disabled=len(room.task) < 2 or room.runner.training is not None,
    )
    if room.runner.error:
        show_error(room.runner.error)


def show_rounds(room: Classroom) -> None:
    by_pupil = room.samples_by_pupil()
    show_round_buttons(room.runner, by_pupil, room.task)
    show_curve(room.runner, by_pupil)
    chosen, hand_out = room.runner.chosen, partial(attempt, room.hand_out)
    models = {"hand_out": chosen and chosen.model, "mine": get_workbench().model}
    with st.container(horizontal=True, gap="xsmall"):
        for name, model in models.items():
            if model and model is not room.model:
                st.button(t(f"board.rounds.{name}"), name, on_click=hand_out, args=[model])
        if room.model:
            st.button(t("board.rounds.take_back"), "take-back", on_click=hand_out, args=[None])


def show_mistakes(room: Classroom) -> None:
    chosen = room.runner.chosen
    score = chosen and room.runner.scores(room.samples_by_pupil()).get(chosen)
    if not (chosen and score):
        return show_note(t("board.mistakes.none"))
    words = t("board.mistakes.of", model=round_name(chosen), share=number(score.accuracy, ".0%"))
    st.html(f'<div class="tally"><strong>{escape(words)}</strong></div>')
    show_confusion(score)


def show_keeping(room: Classroom) -> None:
    """Offer to download the class's drawings, or to erase them."""
    show_note(t("board.keep.saved"))
    with st.container(horizontal=True, gap="xsmall"):
        st.download_button(
            t("board.keep.download"),
            room.to_zip,
            "harfkhan-class.zip",
            "application/zip",
            key="save-pool",
            icon=":material/download:",
            on_click="ignore",
            disabled=not room.all_in("pool"),
        )
        _offer_to_delete(room, "clear", room.clear_rounds)
        _offer_to_delete(room, "erase", room.erase)


def _offer_to_delete(room: Classroom, name: str, delete: Callable[[], None]) -> None:
    key = f"asking-{name}-{id(room.runner)}"  # both make a new runner, and a new key closes it
    with st.popover(t(f"board.keep.{name}"), icon=":material/delete:", key=key):
        st.write(t(f"board.keep.{name}_means", folder=as_markdown(isolate(str(room.folder)))))
        st.button(t("board.keep.yes"), name, type="primary", on_click=attempt, args=[delete])
