"""Bodies and dots. The step is which of DOTTINGS replaces the drawing's own dots."""

import numpy as np
import streamlit as st
from scipy import ndimage

from recognizer.alphabet import Place as DotPlace
from recognizer.figures.letter import draw_parts
from recognizer.imaging.ink import find_pieces
from recognizer.letter.answers import Pattern
from recognizer.letter.deduction import look_up
from recognizer.letter.dots import count_dots, place_dots
from recognizer.letter.marks import separate_marks
from recognizer.web.parts import strokes
from recognizer.web.parts.language import t
from recognizer.web.parts.letter_names import marks_in_words
from recognizer.web.parts.reasoning import deduction_card
from recognizer.web.parts.strokes import PEN_WIDTH, Drawing
from recognizer.web.parts.widgets import choose, picture_card, show_cards
from recognizer.web.screens.lessons.controls import Seen, show_letter_bench
from recognizer.web.screens.lessons.place import Place

SOURCE = (separate_marks, count_dots, place_dots, look_up)
RIGHT_OPTION = 1

DOTTINGS: tuple[tuple[int, DotPlace], ...] = (
    (0, "none"),
    (1, "above"),
    (2, "above"),
    (3, "above"),
    (1, "within"),
    (3, "within"),
    (1, "below"),
    (3, "below"),
)
# In pen widths from the middle of the cluster. The third dot points away from the body.
CLUSTERS = {0: (), 1: ((0, 0),), 2: ((-1.3, 0), (1.3, 0)), 3: ((-1.3, 0), (1.3, 0), (0, 2.2))}
GAP = 3  # pen widths between the body and dots above or below it
ROOM = 1.6  # pen widths from the middle of a dot within to the body's edge, at least
COARSE = 4  # pixels of the pad to one cell of the search for room


def show(place: Place) -> None:
    _apply_step(place)
    show_letter_bench(place, _show_view)


def redot(body: Drawing, count: int, where: DotPlace) -> Drawing | None:
    """The body with these dots. None if they are to be within, and it has no room for them."""
    points = np.concatenate(body)
    (left, top), (right, bottom) = points.min(axis=0), points.max(axis=0)
    away = -1 if where == "above" else 1
    dots = np.array(CLUSTERS[count], float).reshape(-1, 2) * (1, away) * PEN_WIDTH
    if where != "within":
        dots += (left + right) / 2, (top if where == "above" else bottom) + away * GAP * PEN_WIDTH
    elif (spot := _roomiest_spot(body, dots)) is not None:
        dots += spot
    else:
        return None
    # Slide everything down or up if the dots would fall off the canvas.
    lowest, highest = PEN_WIDTH - dots[:, 1], strokes.HEIGHT - PEN_WIDTH - dots[:, 1]
    slide = lowest.max(initial=0) + highest.min(initial=0)
    moved = (np.round(np.add(stroke, (0, slide)), 1) for stroke in (*body, *dots[:, None]))
    return tuple(tuple(map(tuple, stroke.tolist())) for stroke in moved)


def _roomiest_spot(body: Drawing, dots: np.ndarray) -> np.ndarray | None:
    """The (x, y) with the body over and under it, at which these dots are farthest from its ink."""
    above = (strokes.WIDTH - strokes.HEIGHT) // 2  # the paper that `render` adds above the canvas
    ink = strokes.render(body)[above::COARSE, ::COARSE] == 0
    over, under = np.cumsum(ink, axis=0) > 0, np.cumsum(ink[::-1], axis=0)[::-1] > 0
    is_within = ndimage.binary_erosion(over & under, np.ones((1, 5)))  # and not only just
    clearance = ndimage.distance_transform_edt(~ink) * COARSE
    shifts = np.round(-dots[:, ::-1] / COARSE).astype(int)
    room = np.min([np.roll(clearance * is_within, shift, axis=(0, 1)) for shift in shifts], axis=0)
    row, column = np.unravel_index(room.argmax(), room.shape)
    return np.array([column, row]) * COARSE if room.max() >= ROOM * PEN_WIDTH else None


def body_strokes(drawing: Drawing) -> Drawing:
    """The strokes that make up the largest connected piece of ink."""
    pieces, _, areas = find_pieces(strokes.render(drawing) == 0)
    body = pieces == (np.argmax(areas) + 1 if len(areas) else 1)
    return tuple(each for each in drawing if body[strokes.render((each,)) == 0].any()) or drawing


def _apply_step(place: Place) -> None:
    """Put the chosen dots on the pad. Once the pupil draws on, the choice no longer holds."""
    pad = place.pad
    if place.step is None or not pad.drawing:
        return
    if place.dotted_at is None:
        dotting = DOTTINGS[place.step_within(len(DOTTINGS))]
        if dotted := redot(body_strokes(pad.drawing), *dotting):
            pad.load(dotted, pad.example)
            place.dotted_at = pad.changes
    if place.dotted_at != pad.changes:
        place.go_to(None)
    place.write_link()


def _show_view(place: Place, seen: Seen) -> None:
    body = body_strokes(place.pad.drawing)
    steps = [step for step, dotting in enumerate(DOTTINGS) if redot(body, *dotting)]
    step = None if place.step is None else place.step_within(len(DOTTINGS))
    choose(
        st.pills,
        t("lessons.dots.change"),
        steps,
        step if step in steps else None,
        place.go_to,
        key="dotting",
        format_func=lambda step: marks_in_words(Pattern(*DOTTINGS[step])),
        required=True,
        wrap=True,
    )
    if len(steps) < len(DOTTINGS):
        st.caption(t("lessons.dots.no_room"))
    parts = seen.stages.parts
    sentence = t("letter.says.parts", marks=len(parts.marks))
    if kinds := [t(f"lessons.dots.kind.{kind}") for kind in seen.result.mark_kinds]:
        sentence += " " + t("lessons.dots.named", kinds=" + ".join(kinds))
    picture = picture_card(t("letter.stage.parts"), draw_parts(parts), sentence)
    show_cards([deduction_card(seen.result), picture], "wide")
