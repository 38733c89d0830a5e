"""The Teach screen: collect samples, train a model on them, and take both home."""

import streamlit as st

from recognizer.web.language import t
from recognizer.web.parts import show_heading
from recognizer.web.teach import collect, files, train
from recognizer.web.workbench import get_workbench


def show() -> None:
    bench = get_workbench()
    show_heading(t("teach.title"), t("teach.lead"))
    for name, step in (("collect", collect), ("train", train), ("files", files)):
        with st.container(key=f"panel-{name}"):
            st.header(t(f"teach.{name}.title"), anchor=False)
            step.show(bench)
