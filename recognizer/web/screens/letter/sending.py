"""A pupil's part in a live class: what the teacher asks for, and the button that sends it."""

from functools import partial

import streamlit as st

from recognizer.errors import RecognizerError, WriteError
from recognizer.letter.answers import NOT_SURE
from recognizer.letter.pipeline import LetterResult, read_letter
from recognizer.training.letters.sample_sets import make_sample
from recognizer.web.parts.canvas import Pad
from recognizer.web.parts.class_member import my_tag
from recognizer.web.parts.labels import kind_of
from recognizer.web.parts.language import isolate, t
from recognizer.web.parts.widgets import choose, show_error, show_note
from recognizer.web.server import classroom
from recognizer.web.server.classroom import QUOTA, Classroom


def task_for(*, digits: bool) -> list[str]:
    task = classroom.current.task if classroom.current else ()
    return [label for label in task if (kind_of(label) == "digit") == digits]


def offer_to_send(pad: Pad, result: LetterResult | None, *, digits: bool) -> None:
    room, labels = classroom.current, task_for(digits=digits)
    if room is None or not labels:
        return
    label = st.session_state.get("class-label")
    label = label if label in labels else labels[0]
    left = QUOTA - room.sent_by(my_tag())
    with st.container(key="sending", gap="xsmall"):
        choose(
            st.pills,
            t("board.pupil.task"),
            labels,
            label,
            partial(st.session_state.__setitem__, "class-label"),
            key="alphabet-task",
            required=True,
            wrap=True,
        )
        st.button(
            t("board.pupil.send", letter=isolate(label)),
            "send",
            icon=":material/send:",
            type="primary",
            width="stretch",
            # A ready example is nobody's handwriting, and an upload could be any picture at all.
            disabled=not (pad.drawing and result and left > 0) or pad.example is not None,
            on_click=_send,
            args=[room, pad, label, labels],
        )
        outcome = st.session_state.pop("class-sent", None)
        if isinstance(outcome, RecognizerError):
            show_error(outcome)
        elif outcome:
            show_note(t("board.pupil.held" if room.holds_back else "board.pupil.sent"), "good")
        st.caption(t("board.pupil.terms", left=max(left, 0), quota=QUOTA))


def _send(room: Classroom, pad: Pad, label: str, labels: list[str]) -> None:
    """After one letter comes the next. A drawing that is refused stays on the pad."""
    try:
        sample = make_sample(label, pad.picture(), name="drawing")
        answer = read_letter(sample.grey, digits=kind_of(label) == "digit").letter
        room.take(sample, my_tag(), answer or NOT_SURE)
    except WriteError as error:  # its message has the teacher's paths in it
        room.problems.append(str(error))
        st.session_state["class-sent"] = WriteError("the teacher's computer could not save it")
    except RecognizerError as error:
        st.session_state["class-sent"] = error.with_traceback(None)
    else:
        pad.clear()
        st.session_state["class-sent"] = True
        st.session_state["class-label"] = labels[(labels.index(label) + 1) % len(labels)]
