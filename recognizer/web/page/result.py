"""The page beside its text."""

import io
import re
from functools import partial
from html import escape
from pathlib import Path

import streamlit as st
from PIL import Image

from recognizer.export import WRITERS
from recognizer.export.pdf_text import upright_box
from recognizer.figures.page import draw_page, trace_of
from recognizer.page.results import Page, quarter_turns_of
from recognizer.web.language import t
from recognizer.web.page.desk import Desk, Reading
from recognizer.web.parts import choose, show_note

OVERLAYS = ("doubtful", "finder", "lines", "words")
SEGMENTER_OVERLAYS = ("subwords", "band", "cuts")
MEDIA_TYPES = {
    "txt": "text/plain; charset=utf-8",
    "json": "application/json",
    "hocr": "application/xhtml+xml",
    "pdf": "application/pdf",
    "md": "text/markdown; charset=utf-8",
    "docx": "application/vnd.openxmlformats-officedocument.wordprocessingml.document",
    "xlsx": "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet",
}
CLICKS = Path(__file__).with_name("clicks.js").read_text(encoding="utf-8")


def show_result(desk: Desk, reading: Reading, method: str) -> None:
    for warning in reading.page.warnings:
        show_note(t(f"page.warning.{warning}"), "bad")
    if not reading.original.words:
        show_note(t("page.no_text"))
    with st.container(key="page-result"):
        with st.container(gap="xsmall"):
            _show_picture(reading)
        with st.container(gap="xsmall"):
            _show_text(reading)
            _offer_files(desk, reading, method)
    _listen_for_clicks(reading)


def _listen_for_clicks(reading: Reading) -> None:
    def pick() -> None:
        index = st.session_state["page-clicks"].word
        if index in range(len(reading.page.words)):
            reading.picked = index

    listener = st.components.v2.component("page_clicks", js=CLICKS)
    listener(key="page-clicks", on_word_change=pick)


def _show_picture(reading: Reading) -> None:
    page = reading.page if reading.original.words else reading.original
    has_cuts = any(trace_of(stages, "contour") for line in page.lines for stages in line.stages)
    offered = OVERLAYS + (SEGMENTER_OVERLAYS if has_cuts else ())
    chosen = [
        name for name in st.session_state.get("page-overlays", ["doubtful"]) if name in offered
    ]
    choose(
        st.pills,
        t("page.overlay"),
        offered,
        chosen,
        partial(st.session_state.__setitem__, "page-overlays"),
        key="page-overlay",
        format_func=lambda name: t(f"page.overlay.{name}"),
        selection_mode="multi",
        label_visibility="collapsed",
    )
    picked = reading.picked_place if page.words else None
    picture = draw_page(Image.open(io.BytesIO(reading.preview)), page, chosen, picked=picked)
    with st.container(key="page-window"), st.container(key="page-picture", gap=None):
        st.image(picture, width="stretch", output_format="JPEG")
        st.html(_click_targets(page))


def _click_targets(page: Page) -> str:
    quarter_turns = quarter_turns_of(page)
    width, height = (page.height, page.width) if quarter_turns % 2 else (page.width, page.height)
    targets = ""
    for index, word in enumerate(page.words):
        left, bottom, right, top = upright_box(word.box, page, quarter_turns)
        place = f"left:{left / width:.2%};bottom:{bottom / height:.2%};"
        size = f"width:{(right - left) / width:.2%};height:{(top - bottom) / height:.2%}"
        targets += f'<i data-word="{index}" title="{escape(word.text)}" style="{place}{size}"></i>'
    return f'<div class="targets">{targets}</div>'


def _marked_text(reading: Reading) -> str:
    rows, index = "", 0
    for line in reading.page.lines:
        words, cell = list[str](), 0
        for word in line.words:
            marks = "doubtful" * word.doubtful + " picked" * (index == reading.picked)
            words += ["&emsp;"] * (word.cell - cell)
            cell = word.cell
            words.append(f'<span data-word="{index}" class="{marks}">{escape(word.text)}</span>')
            index += 1
        rows += f'<p dir="{"ltr" if line.left_to_right else "rtl"}">{" ".join(words)}</p>'
    return f'<div class="page-text" lang="fa">{rows}</div>'


def _show_text(reading: Reading) -> None:
    marked, editable = st.tabs([t("page.text"), t("page.edit")])
    marked.html(_marked_text(reading))
    st.session_state["page-edit"] = reading.text
    editable.text_area(
        t("page.edit"),
        key="page-edit",
        on_change=lambda: reading.edit(st.session_state["page-edit"]),
        label_visibility="collapsed",
    )
    words = reading.page.words
    st.caption(t("page.summary", words=len(words), doubtful=sum(word.doubtful for word in words)))


def _offer_files(desk: Desk, reading: Reading, method: str) -> None:
    stem = re.sub(r'[\\/:*?"<>|\x00-\x1f]', "_", desk.name.rpartition(".")[0] or desk.name)
    with st.container(horizontal=True, gap="xsmall", vertical_alignment="center"):
        st.html(
            f'<button class="copy" data-copy="{escape(reading.text)}" '
            f'data-copied="{escape(t("page.copied"))}">{escape(t("page.copy"))}</button>',
            width="content",
        )
        for name in WRITERS:
            st.download_button(
                t(f"page.format.{name}"),
                partial(desk.export, method, name),
                f"{stem}.ocr.pdf" if name == "pdf" else f"{stem}.{name}",
                MEDIA_TYPES[name],
                key=f"page-download-{name}",
                on_click="ignore",
                icon=":material/download:",
            )
    if desk.page_count > 1:
        st.caption(t("page.included", read=len(desk.finished(method)), count=desk.page_count))
