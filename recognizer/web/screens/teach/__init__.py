"""The Teach screen: collect samples, train a model on them, and take both home."""

import streamlit as st

from recognizer.web.parts.components import keep_notes
from recognizer.web.parts.language import t
from recognizer.web.parts.widgets import show_heading
from recognizer.web.parts.workbench import get_workbench
from recognizer.web.screens.teach import collect, files, train
from recognizer.web.screens.teach.paper_rounds import get_paper


def show() -> None:
    bench = get_workbench()
    show_heading(t("teach.title"), t("teach.lead"))
    for name, step in (("collect", collect), ("train", train), ("files", files)):
        with st.container(key=f"panel-{name}"):
            st.header(t(f"teach.{name}.title"), anchor=False)
            step.show(bench)
    keep_notes("sheets", get_paper().notes(), lambda notes: get_paper().recall(notes))
