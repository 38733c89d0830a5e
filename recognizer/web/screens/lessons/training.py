"""A tiny network learns, in the pupil's own browser. The step is which of LETTER_SETS it learns."""

from functools import cache

import numpy as np
import streamlit as st

from recognizer.letter.features import GRID
from recognizer.letter.pipeline import analyse
from recognizer.training.synthesis.pen import ink_strokes
from recognizer.training.synthesis.strokes.characters import write_letter
from recognizer.web.parts.language import isolate, t
from recognizer.web.parts.widgets import choose
from recognizer.web.screens.lessons.controls import SCRIPTS, pack, show_bench, show_live
from recognizer.web.screens.lessons.place import Place

SOURCE = (SCRIPTS / "network.js",)
RIGHT_OPTION = 1
LETTER_SETS = ("ابه", "دسل", "در", "سص")  # the last two are pairs that look alike
PRACTICE, UNSEEN = 30, 20  # examples of each letter
PEN_WIDTH = 9  # for a letter about 100 across
MESS = 0.6  # a fairly neat hand, so that the letters' shapes show in the weights


@cache
def example_grids(char: str) -> list[str]:
    """Made-up handwriting of one letter, as the 15 x 15 grids that network 1 would get."""
    rng = np.random.default_rng(0)
    grids: list[str] = []
    while len(grids) < PRACTICE + UNSEEN:
        ink = ink_strokes(write_letter(char, PEN_WIDTH, rng, MESS), rng, scale=0.6)
        if stages := analyse(np.pad(255 - np.asarray(ink), 8, constant_values=255)):
            grids.append(pack(stages.features.grid))
    return grids


def show(place: Place) -> None:
    step = place.step_within(len(LETTER_SETS))
    letters, stages = LETTER_SETS[step], analyse(place.pad.picture())
    data = {
        "letters": list(letters),
        "side": GRID,
        "practice": [example_grids(char)[:PRACTICE] for char in letters],
        "unseen": [example_grids(char)[PRACTICE:] for char in letters],
        "own": pack(stages.features.grid) if stages else None,
    }
    with show_bench(place):
        show_live("training", "lessons.training.live", data)
        choose(
            st.pills,
            t("lessons.training.letters"),
            range(len(LETTER_SETS)),
            step,
            place.go_to,
            key="letter-set",
            format_func=lambda index: isolate(" ".join(LETTER_SETS[index])),
            required=True,
            wrap=True,
        )
