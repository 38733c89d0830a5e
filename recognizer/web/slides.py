"""The button that downloads the stage pictures as one sheet."""

import io
from collections.abc import Callable, Mapping

import streamlit as st
from PIL import Image

from recognizer.figures.letter import stage_pictures
from recognizer.figures.sheet import draw_sheet
from recognizer.letter.pipeline import LetterResult
from recognizer.training.typeset import typeset_line
from recognizer.web import language
from recognizer.web.language import all_strings, t

CAPTION_SIZE = 40  # pixels to the em


def offer_sheet(draw_stages: Callable[[], Mapping[str, Image.Image]]) -> None:
    """`draw_stages` gives pictures by their caption's string key. It runs only on a click."""
    code = language.current()

    def make_file() -> bytes:
        stages = [
            (typeset_line(all_strings()[key][code], size=CAPTION_SIZE).grey, picture)
            for key, picture in draw_stages().items()
        ]
        file = io.BytesIO()
        draw_sheet(stages, right_to_left=code == "fa").save(file, "PNG", compress_level=3)
        return file.getvalue()

    st.download_button(
        t("letter.sheet"),
        make_file,
        "harfkhan-stages.png",
        "image/png",
        key="sheet",
        icon=":material/download:",
        on_click="ignore",
    )


def offer_letter_sheet(result: LetterResult) -> None:
    offer_sheet(lambda: {f"letter.stage.{k}": v for k, v in stage_pictures(result).items()})
