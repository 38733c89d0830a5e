"""Bodies and dots. The step is which of DOTTINGS replaces the drawing's own dots."""

import numpy as np
import streamlit as st
from scipy import ndimage

from recognizer.alphabet import Place as DotPlace
from recognizer.figures.letter import draw_parts
from recognizer.imaging.blobs import EIGHT_WAYS
from recognizer.letter.answers import Pattern
from recognizer.letter.marks import separate_marks
from recognizer.letter.resolve import choose_best, weigh_evidence
from recognizer.web.parts import strokes
from recognizer.web.parts.answer import deduction_card, marks_in_words
from recognizer.web.parts.language import t
from recognizer.web.parts.strokes import PEN_WIDTH, Drawing
from recognizer.web.parts.widgets import bars_html, card, choose, picture_card, show_cards
from recognizer.web.screens.lessons.controls import Seen, show_letter_bench
from recognizer.web.screens.lessons.place import Place

SOURCE = (separate_marks, weigh_evidence, choose_best)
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


def show(place: Place) -> None:
    _apply_step(place)
    show_letter_bench(place, _show_view)


def redot(drawing: Drawing, count: int, where: DotPlace) -> Drawing:
    """The drawing's body with these dots instead of its own."""
    body = body_strokes(drawing)
    points = np.concatenate(body)
    (left, top), (right, bottom) = points.min(axis=0), points.max(axis=0)
    heights = {"above": top - GAP * PEN_WIDTH, "below": bottom + GAP * PEN_WIDTH}
    y = heights.get(where, top + 0.55 * (bottom - top))
    away = -1 if where == "above" else 1
    dots = np.reshape(CLUSTERS[count], (-1, 2)) * (1, away) * PEN_WIDTH + ((left + right) / 2, y)
    # Slide everything down or up if the dots would fall off the canvas.
    lowest, highest = PEN_WIDTH - dots[:, 1], strokes.HEIGHT - PEN_WIDTH - dots[:, 1]
    slide = lowest.max(initial=0) + highest.min(initial=0)
    moved = (np.round(np.add(stroke, (0, slide)), 1) for stroke in (*body, *dots[:, None]))
    return tuple(tuple(map(tuple, stroke.tolist())) for stroke in moved)


def body_strokes(drawing: Drawing) -> Drawing:
    """The strokes that make up the largest connected piece of ink."""
    pieces, _ = ndimage.label(strokes.render(drawing) == 0, EIGHT_WAYS)
    body = pieces == np.argmax(np.bincount(pieces.ravel(), minlength=2)[1:]) + 1
    return tuple(each for each in drawing if body[strokes.render((each,)) == 0].any()) or drawing


def _apply_step(place: Place) -> None:
    """Put the chosen dots on the pad. Once the pupil draws on, the choice no longer holds."""
    pad = place.pad
    if place.step is None or not pad.drawing:
        return
    if place.dotted_at is None:
        pad.load(redot(pad.drawing, *DOTTINGS[place.step_within(len(DOTTINGS))]), pad.example)
        place.dotted_at = pad.changes
    elif place.dotted_at != pad.changes:
        place.go_to(None)
    place.write_link()


def _show_view(place: Place, seen: Seen) -> None:
    choose(
        st.pills,
        t("lessons.dots.change"),
        range(len(DOTTINGS)),
        None if place.step is None else place.step_within(len(DOTTINGS)),
        place.go_to,
        key="dotting",
        format_func=lambda step: marks_in_words(Pattern(*DOTTINGS[step])),
        required=True,
        wrap=True,
    )
    parts = seen.stages.parts
    sentence = t("letter.says.parts", marks=len(parts.marks))
    picture = picture_card(t("letter.stage.parts"), draw_parts(parts), sentence)
    patterns = seen.networks.repertoire.patterns
    counted = [_counted_card(dots.scores, patterns)] if (dots := seen.networks.dot_network) else []
    show_cards([picture, *counted, deduction_card(seen.result)])


def _counted_card(scores: np.ndarray, patterns: tuple[Pattern, ...]) -> str:
    names = [*map(marks_in_words, patterns), t("lessons.dots.unknown")]
    bars = bars_html((names[index], float(scores[index])) for index in np.argsort(-scores)[:3])
    content = f'<div class="wordy">{bars}</div>'
    return card(t("lessons.dots.counted"), content, t("lessons.dots.counted_says"))
