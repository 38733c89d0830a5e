"""What the lessons share: the pupil's drawing, the play and step buttons, and moving pictures."""

import base64
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np
import streamlit as st

from recognizer.letter.networks import Activities
from recognizer.letter.pipeline import LetterResult, Stages, read_letter
from recognizer.web.parts import language
from recognizer.web.parts.canvas import show_examples, show_pad
from recognizer.web.parts.components import component
from recognizer.web.parts.language import PERSIAN_NUMERALS, all_strings, t
from recognizer.web.parts.slides import offer_letter_sheet
from recognizer.web.parts.widgets import show_note
from recognizer.web.screens.lessons.place import Place

FRAME_SECONDS = 0.8
SCRIPTS = Path(__file__).parents[2] / "assets" / "lessons"  # of the moving pictures
NUMERALS = "0123456789.%"


@dataclass(frozen=True)
class Seen:
    """A drawing that has ink, and so has been through every stage."""

    result: LetterResult
    stages: Stages
    networks: Activities


@contextmanager
def show_bench(place: Place) -> Iterator[None]:
    """Show the pad, and beside or under it whatever is shown within the `with`."""
    with st.container(key="bench"):
        with st.container(key="pad", gap="xsmall"):
            show_pad(place.pad)
            show_examples(place.pad)
        with st.container(key="view"):
            yield


def show_letter_bench(place: Place, show_view: Callable[[Place, Seen], None]) -> None:
    """Show the pad, read its drawing, and have `show_view` show the result beside it."""
    result = read_letter(place.pad.picture())
    with show_bench(place):
        if result.stages and result.networks:
            show_view(place, Seen(result, result.stages, result.networks))
            offer_letter_sheet(lambda: result)
        else:
            show_note(t("lessons.draw_first"))


def show_slider(place: Place, label: str, last: int, step: int, *, first: int = 0) -> None:
    key = f"step-{place.lesson}"
    st.session_state[key] = step
    st.slider(label, first, last, key=key, on_change=lambda: place.go_to(st.session_state[key]))


def show_player(place: Place, count: int, show_step: Callable[[int], None]) -> None:
    """Show Back, Play and Next for the steps 0 to `count` - 1, above what `show_step` draws."""
    shown_at = time.monotonic()

    def play_or_pause() -> None:
        at_end = place.step_within(count) == count - 1
        place.step = 0 if at_end and not place.playing else place.step
        place.playing = not place.playing
        st.rerun()  # the whole screen, since only that sets the fragment's timer anew

    def move(by: int) -> None:
        was_playing = place.playing
        place.go_to(min(max(place.step_within(count) + by, 0), count - 1))
        if was_playing:
            st.rerun()

    @st.fragment(run_every=FRAME_SECONDS if place.playing else None)
    def player() -> None:
        nonlocal shown_at
        if place.playing and time.monotonic() - shown_at > FRAME_SECONDS / 2:
            place.step, shown_at = place.step_within(count) + 1, time.monotonic()
            if place.step >= count - 1:
                place.go_to(count - 1)
                st.rerun()
        place.write_link()
        step = place.step_within(count)
        action = "pause" if place.playing else "play"
        icon = ":material/pause:" if place.playing else ":material/play_arrow:"
        with st.container(key="player", horizontal=True, vertical_alignment="center", gap="xsmall"):
            st.button(
                t(f"lessons.{action}"), "play", icon=icon, type="primary", on_click=play_or_pause
            )
            st.button(
                t("lessons.step_back"), "back-step", on_click=move, args=[-1], disabled=not step
            )
            at_end = step == count - 1
            st.button(t("lessons.step"), "next-step", on_click=move, args=[1], disabled=at_end)
            st.caption(t("lessons.step_of", step=step + 1, count=count), width="content")
        show_step(step)

    player()


def show_live(script: str, strings: str, data: dict[str, Any], **callbacks: Any) -> None:
    """Run a script on `data`. It also gets the strings under `strings`, placeholders unfilled."""
    code, prefix = language.current(), f"{strings}."
    words = {name: t(f"lessons.{name}") for name in ("play", "pause", "step")} | {
        key.removeprefix(prefix): texts[code]
        for key, texts in all_strings().items()
        if key.startswith(prefix)
    }
    numerals = NUMERALS.translate(PERSIAN_NUMERALS) if code == "fa" else NUMERALS
    data = data | {"words": words, "numerals": numerals}
    component(f"lessons/{script}")(key=f"live-{script}", data=data, **callbacks)


def pack(ink: np.ndarray) -> str:
    """A picture from 0 (paper) to 1 (ink) as one byte a pixel, for `unpack` in parts.js."""
    return base64.b64encode(np.round(255 * ink.clip(0, 1)).astype(np.uint8).tobytes()).decode()
