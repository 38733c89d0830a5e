"""Why OCR fails, and how context helps. The step is the damage: an index into SIZES."""

import numpy as np
import streamlit as st
from PIL import Image

from recognizer.figures.cells import framed, shade_cells
from recognizer.letter.answers import ANSWERS
from recognizer.letter.networks import softmax
from recognizer.letter.pipeline import read_letter
from recognizer.lines.language import log_probability
from recognizer.web.parts.language import isolate, t
from recognizer.web.parts.widgets import bars_html, card, choose, picture_card, show_cards
from recognizer.web.screens.lessons.controls import Seen, show_letter_bench, show_slider
from recognizer.web.screens.lessons.place import Place

RIGHT_OPTION = 2
SIZES = (64, 24, 16, 13, 11, 9, 8, 7, 6, 5, 4, 3)  # pixels on a side
# A common word that ends in each letter. The first are offered beside the pupil's own letter's.
WORDS = (
    "اتاق تاریخ چاپ ورزش مخصوص حافظ بزرگ شروع دانشگاه دنیا کتاب دوست باعث برنج هیچ صبح بلند کاغذ "
    "دفتر امروز شارژ کلاس مریض فقط دروغ مختلف کوچک فوتبال سلام ایران دانشجو صندلی"
)
STARTS = {word[-1]: word[:-1] for word in WORDS.split()}  # by the letter that finishes them
ALWAYS_OFFERED = 9
SHOWN = 4
CHARS = [letter.char for letter in ANSWERS]


def shape_scores(grey: np.ndarray) -> np.ndarray:
    """How well each letter fits the picture. If nothing can be seen, all fit alike."""
    scores = np.array(read_letter(grey).scores or np.ones(len(CHARS)))
    return scores / scores.sum()


def language_scores(start: str) -> np.ndarray:
    """How likely each letter is to finish a word that starts like this."""
    return softmax(np.array([log_probability(char + " ", before=" " + start) for char in CHARS]))


def combine(shape: np.ndarray, language: np.ndarray) -> np.ndarray:
    """Multiply the two scores (Bayes' rule): a letter has to suit both picture and word."""
    both = shape * language
    return both / both.sum()


SOURCE = (combine, language_scores, log_probability)


def damage(grey: np.ndarray, size: int) -> np.ndarray:
    return np.asarray(Image.fromarray(grey).resize((size, size), Image.Resampling.BOX))


def enlarge(small: np.ndarray) -> np.ndarray:
    """Interpolate back to full size, on a wider paper. What was lost stays lost."""
    large = Image.fromarray(small).resize((SIZES[0], SIZES[0]), Image.Resampling.BICUBIC)
    return np.pad(np.asarray(large), SIZES[0] // 4, constant_values=255)


def show(place: Place) -> None:
    show_letter_bench(place, _show_view)


def _show_view(place: Place, seen: Seen) -> None:
    own = STARTS.get(seen.result.candidates[0].letter, STARTS["ا"])  # no word ends in آ
    start = place.word if place.word and place.word in STARTS.values() else own
    starts = list(dict.fromkeys([*list(STARTS.values())[:ALWAYS_OFFERED], own, start]))
    choose(
        st.pills,
        t("lessons.context.word"),
        starts,
        start,
        lambda word: setattr(place, "word", word),
        key="start",
        format_func=lambda word: isolate(f"{word}…\u200f"),
        required=True,
        wrap=True,
    )
    step = place.step_within(len(SIZES))
    show_slider(place, t("lessons.context.damage"), len(SIZES) - 1, step)

    small = damage(seen.stages.prepared.grey, SIZES[step])
    shape, language = shape_scores(enlarge(small)), language_scores(start)
    both = combine(shape, language)
    word = isolate(start + CHARS[int(np.argmax(both))])
    picture, size = (
        framed(shade_cells(1 - small / 255)),
        t("lessons.context.size", size=SIZES[step]),
    )
    show_cards(
        [
            picture_card(t("lessons.context.seen"), picture, size),
            card(t("lessons.context.shape"), _best(shape), t("lessons.context.shape_says")),
            card(
                t("lessons.context.language"),
                _best(language),
                t("lessons.context.language_says", start=isolate(start)),
            ),
            card(t("lessons.context.both", word=word), _best(both), t("lessons.context.both_says")),
        ]
    )


def _best(scores: np.ndarray) -> str:
    return bars_html((CHARS[index], float(scores[index])) for index in np.argsort(-scores)[:SHOWN])
