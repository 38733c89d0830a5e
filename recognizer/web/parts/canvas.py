"""The drawing pad: a canvas for mouse, pen and touch, with undo and clear."""

import secrets
from dataclasses import dataclass
from typing import Any

import numpy as np
import streamlit as st

from recognizer.web.parts import strokes
from recognizer.web.parts.components import component
from recognizer.web.parts.language import t
from recognizer.web.parts.strokes import Drawing
from recognizer.web.parts.widgets import as_ascii, choose

MAX_STROKES = 300
TOOL_ICONS = {"undo": "undo", "clear": "ink_eraser"}  # by the name of the pad's method


@dataclass
class Pad:
    """One visitor's drawing. It outlives the canvas, which is gone while another screen shows."""

    name: str
    drawing: Drawing = ()
    pen_width: int = strokes.PEN_WIDTH
    size: tuple[int, int] = (strokes.WIDTH, strokes.HEIGHT)
    example: str | None = None  # the example's name, while nothing has been added to it
    cleared: Drawing = ()
    # It changes with each load. An unused pad has none, and takes over whatever the canvas has:
    # so a drawing outlasts a restart of the server.
    revision: str | None = None
    changes: int = 0  # strokes and loads so far

    def load(self, drawing: Drawing, example: str | None = None) -> None:
        """Replace the drawing, on the canvas too."""
        self.drawing, self.example, self.revision = drawing, example, secrets.token_hex(4)
        self.changes += 1

    def load_example(self, name: str) -> None:
        self.load(strokes.examples()[name][1], name)

    def picture(self) -> np.ndarray:
        return strokes.render(self.drawing, self.pen_width, self.size)

    def undo(self) -> None:
        """Take back the last stroke, or bring back what was just cleared."""
        earlier = self.drawing[:-1] if self.drawing else self.cleared
        self.load(earlier, _example_like(earlier))
        self.cleared = ()

    def clear(self) -> None:
        self.cleared = self.drawing or self.cleared
        self.load(())

    def take_strokes(self, sent: Any) -> None:
        """Take in what the canvas has reported, unless it is about a drawing since replaced."""
        if not (isinstance(sent, dict) and isinstance(sent.get("revision"), str)):
            return
        if self.revision is None:
            self.revision = sent["revision"][:32]
        if sent["revision"] == self.revision and (drawing := drawing_in(sent)) != self.drawing:
            self.drawing, self.example = drawing, _example_like(drawing)
            self.changes += 1

    @property
    def description(self) -> str:
        """What a screen reader says of the canvas."""
        count = len(self.drawing)
        state = t("letter.pad.strokes", count=count) if count else t("letter.pad.empty")
        return f"{t('shell.pad')} ({state})"


def _example_like(drawing: Drawing) -> str | None:
    """The name of the ready example that has exactly these strokes, if there is one."""
    return next((name for name, (_, own) in strokes.examples().items() if own == drawing), None)


def drawing_in(sent: object) -> Drawing:
    """The "strokes" of a message from the browser, within the pad's limits."""
    listed = sent.get("strokes") if isinstance(sent, dict) else None
    return strokes.from_canvas(listed[:MAX_STROKES]) if isinstance(listed, list) else ()


def get_pad(name: str, **settings: Any) -> Pad:
    """This visitor's pad of that name. `settings` are its fields, for when there is none yet."""
    return st.session_state.setdefault(f"pad-{name}", Pad(name, **settings))


def show_canvas(pad: Pad, **more: Any) -> None:
    """Show the canvas alone. `more` is passed on to `assets/pad.js`."""
    key = f"canvas-{pad.name}"
    data = {"width": pad.size[0], "height": pad.size[1], "pen": pad.pen_width, "ink": strokes.INK}
    data |= {"mostStrokes": MAX_STROKES, "mostPoints": strokes.MAX_POINTS}
    component("pad")(
        key=key,
        data=data | more,
        on_drawing_change=lambda: pad.take_strokes(st.session_state[key].get("drawing")),
    )


def show_pad(pad: Pad) -> None:
    """Show the canvas, Undo and Clear. A stroke reruns the screen, or the fragment it is in."""
    show_canvas(pad, revision=pad.revision, strokes=pad.drawing, description=pad.description)
    with st.container(horizontal=True, gap="xsmall", wrap=False):
        for tool, icon in TOOL_ICONS.items():
            st.button(
                t(f"shell.{tool}"),
                icon=f":material/{icon}:",
                key=f"{tool}-{pad.name}",
                on_click=getattr(pad, tool),
                width="stretch",
            )


def show_examples(pad: Pad) -> None:
    """Offer ready drawings. They land on the canvas, where they can be drawn on."""
    choose(
        st.pills,
        t("shell.examples"),
        list(strokes.examples()),
        pad.example,
        lambda name: pad.load_example(name) if name else pad.clear(),
        key=f"examples-{pad.name}",
        format_func=lambda name: as_ascii(strokes.examples()[name][0]),
        wrap=True,
        width="stretch",
    )
