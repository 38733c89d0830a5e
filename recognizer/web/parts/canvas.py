"""The drawing pad: a canvas for mouse, pen and touch, with undo and clear."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cache
from typing import Any

import numpy as np
import streamlit as st

from recognizer.web.parts import strokes
from recognizer.web.parts.language import t
from recognizer.web.parts.strokes import Drawing
from recognizer.web.parts.widgets import choose


@dataclass
class Pad:
    """One visitor's drawing. It outlives the canvas, which is gone while another screen shows."""

    name: str
    drawing: Drawing = ()
    pen_width: int = strokes.PEN_WIDTH
    size: tuple[int, int] = (strokes.WIDTH, strokes.HEIGHT)
    example: str | None = None  # the example's name, while nothing has been added to it
    loaded: Drawing = ()  # what the canvas was last told to show
    cleared: Drawing = ()
    revision: int = 0  # loads so far
    changes: int = 0  # strokes and loads so far

    def load(self, drawing: Drawing, example: str | None = None) -> None:
        self.drawing = self.loaded = drawing
        self.example = example
        self.revision += 1
        self.changes += 1

    def load_example(self, name: str) -> None:
        self.load(strokes.examples()[name][1], name)

    def use_pen(self, width: int) -> None:
        if width != self.pen_width:
            self.pen_width, self.loaded = width, self.drawing

    def picture(self) -> np.ndarray:
        return strokes.render(self.drawing, self.pen_width, self.size)

    def undo(self) -> None:
        """Take back the last stroke, or bring back what was just cleared."""
        self.load(self.drawing[:-1] if self.drawing else self.cleared)
        self.cleared = ()

    def clear(self) -> None:
        self.cleared = self.drawing or self.cleared
        self.load(())

    def take_strokes(self) -> None:
        canvas = st.session_state[self.canvas_key]["drawing"]["raw"]
        if canvas.get("background") != self.stamp:  # late news of what has since been replaced
            return
        drawing = strokes.from_canvas(canvas)
        if len(drawing) != len(self.drawing):  # else it only echoes what it was told to load
            self.example = None
            self.changes += 1
        self.drawing = drawing

    @property
    def stamp(self) -> str:
        """The revision as an invisible colour: the canvas reloads when its background changes,
        and names its background in all that it sends."""
        return f"rgba({self.revision % 256},0,0,0)"

    @property
    def canvas_key(self) -> str:
        return f"canvas-{self.name}"


def get_pad(name: str, **settings: Any) -> Pad:
    """`settings` are fields of the pad, for when this visitor has none yet."""
    return st.session_state.setdefault(f"pad-{name}", Pad(name, **settings))


def show_pad(pad: Pad) -> None:
    if pad.canvas_key not in st.session_state:  # back from elsewhere: the canvas starts anew
        pad.loaded = pad.drawing
    _canvas_widget()(
        stroke_width=pad.pen_width,
        stroke_color=strokes.INK,
        width=pad.size[0],
        height=pad.size[1],
        initial_drawing={"objects": strokes.to_canvas(pad.loaded, pad.pen_width)},
        background_color=pad.stamp,
        key=pad.canvas_key,
        on_change=pad.take_strokes,
    )
    with st.container(horizontal=True, gap="xsmall", wrap=False):
        for action, icon in ((pad.undo, "undo"), (pad.clear, "ink_eraser")):
            st.button(
                t(f"shell.{action.__name__}"),
                icon=f":material/{icon}:",
                key=f"{action.__name__}-{pad.name}",
                on_click=action,
                width="stretch",
            )


def show_examples(pad: Pad) -> None:
    """Ready drawings. They land on the canvas, where they can be drawn on."""
    choose(
        st.pills,
        t("shell.examples"),
        list(strokes.examples()),
        pad.example,
        lambda name: pad.load_example(name) if name else pad.clear(),
        key=f"examples-{pad.name}",
        format_func=lambda name: strokes.examples()[name][0],
        wrap=True,
        width="stretch",
    )


@cache
def _canvas_widget() -> Callable[..., object]:
    import streamlit_drawable_canvas as drawable  # can be imported only inside a running app

    # The library hides its canvas from the page's styles, so it has one width on every screen and
    # a tiny English toolbar that appears only under a mouse. This is the same one, not hidden.
    drawable.out = st.components.v2.component(
        "streamlit-drawable-canvas.streamlit_drawable_canvas",
        js="index-*.js",
        css="index-*.css",
        html='<div class="canvas-root"></div>',
        isolate_styles=False,
    )
    return drawable.st_canvas
