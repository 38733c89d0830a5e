"""The button that downloads the stage pictures as one sheet."""

import io
from collections.abc import Callable, Mapping

import streamlit as st
from PIL import Image

from recognizer.figures.lessons import label_bars
from recognizer.figures.letter import stage_pictures
from recognizer.figures.sheet import draw_sheet
from recognizer.letter.pipeline import LetterResult
from recognizer.lines.typeset import typeset_line
from recognizer.web.parts import language
from recognizer.web.parts.language import all_strings, t
from recognizer.web.parts.letter_names import group_labels, groups_of

CAPTION_SIZE = 40  # pixels to the em


def offer_sheet(draw_stages: Callable[[], Mapping[str, Image.Image]]) -> None:
    """Show the button. On a click, `draw_stages` gives pictures by their caption's string key."""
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


def offer_letter_sheet(get_result: Callable[[], LetterResult | None]) -> None:
    """Offer the stages of the letter that is on the screen at the click."""

    def draw_stages() -> dict[str, Image.Image]:
        if (result := get_result()) is None or result.stages is None:
            return {}
        pictures = stage_pictures(result)
        for name in ("network1", "network2"):
            pictures[name] = label_bars(pictures[name], group_labels(groups_of(result)))
        return {f"letter.stage.{name}": picture for name, picture in pictures.items()}

    offer_sheet(draw_stages)
