"""The Letter screen: draw or upload one letter, get the answer, and see every stage."""

from functools import partial
from importlib import import_module

import numpy as np
import streamlit as st

from recognizer.errors import RecognizerError
from recognizer.figures.letter import stage_pictures
from recognizer.letter.pipeline import LetterResult, read_letter
from recognizer.training.letters.sample_sets import make_sample
from recognizer.web import strokes
from recognizer.web.answer import show_answer, show_stages
from recognizer.web.canvas import get_pad, show_examples, show_pad
from recognizer.web.language import isolate, t
from recognizer.web.parts import choose, show_error, show_heading, show_note
from recognizer.web.picture import current_picture, show_picture_upload
from recognizer.web.slides import offer_letter_sheet
from recognizer.web.workbench import ALPHABET, Workbench, get_workbench, label_name


def show() -> None:
    show_heading(t("letter.title"), t("letter.lead"))
    _show_workspace()


def warm_up() -> None:
    """Load the model and the drawing code now, rather than at the first visitor's first stroke."""
    import_module("pandas")  # Streamlit would, on showing its first canvas
    _, drawing = next(iter(strokes.examples().values()))
    stage_pictures(read_letter(strokes.render(drawing)))


@st.fragment
def _show_workspace() -> None:
    """All that a stroke changes. As a fragment, it reruns without the rest of the page."""
    pad, bench = get_pad("letter"), get_workbench()
    grey = current_picture(pad)
    result = None if grey is None else bench.read(grey)

    with st.container(key="workspace"):
        with st.container(key="pad", gap="xsmall"):
            show_pad(pad)
        with st.container(key="answer"):
            show_answer(result)
        with st.container(key="sources"):
            _offer_correction(bench, result)
            show_examples(pad)
            show_picture_upload(pad, t("letter.upload"))
            _show_reader_choice(bench)
    if result and result.stages:
        st.subheader(t("letter.how"), anchor=False)
        with st.container(key="stages"):
            show_stages(result)
            offer_letter_sheet(result)


def _show_reader_choice(bench: Workbench) -> None:
    choose(
        st.pills,
        t("letter.reader"),
        ["shipped", "rule", "own"] if bench.model else ["shipped", "rule"],
        bench.reader,
        partial(setattr, bench, "reader"),
        key="reader",
        format_func=lambda name: t(f"letter.reader.{name}"),
        required=True,
    )


def _offer_correction(bench: Workbench, result: LetterResult | None) -> None:
    words, no_ink = t("letter.wrong"), result is None or result.stages is None
    with st.container():
        asked = st.button(words, "wrong", icon=":material/edit:", disabled=no_ink, width="stretch")
        if label := st.session_state.pop("letter-kept", None):
            show_note(t("letter.kept", letter=isolate(label_name(label))), "good")
    if asked and result:
        st.dialog(words)(_ask_what_it_was)(bench, result.grey)


def _ask_what_it_was(bench: Workbench, grey: np.ndarray) -> None:
    """Keep the picture as a sample for the Teach screen, under the letter that is picked."""
    label = st.pills(t("letter.it_was"), ALPHABET, format_func=label_name, key="alphabet")
    if label:
        try:
            bench.samples = bench.samples.add(make_sample(label, grey))
        except RecognizerError as error:
            show_error(error)
        else:
            st.session_state["letter-kept"] = label
            st.rerun()
