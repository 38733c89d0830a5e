"""A letter's result in words and cards: the answer, and every stage that led to it."""

import threading
from html import escape

import numpy as np
import streamlit as st

from recognizer.alphabet import GROUPS
from recognizer.figures import letter as figures
from recognizer.letter.answers import ANSWER_BY_CHAR, PATTERNS, Pattern
from recognizer.letter.pipeline import LetterResult, Stages
from recognizer.letter.resolve import Deduction
from recognizer.web import language
from recognizer.web.language import isolate, number, t
from recognizer.web.parts import bars_html, card, picture_card, show_cards

RUNNERS_UP = 3
MOST_SURE = 0.99  # rounding up to 100% would claim that it cannot be wrong
GROUP_LABELS = (*(group[0] for group in GROUPS), "–")  # the last is "none of these"
# Stage pictures are most of a stroke's work. Visitors take turns at them, so that in a full class
# an answer has to share the processor with one visitor's pictures at most.
_painting = threading.Lock()
LONGEST_TURN_WAIT = 1.0  # seconds; waiting longer would hold up this visitor's next answer


def show_answer(result: LetterResult | None) -> None:
    """The letter first and large; then its name, how sure the reader is, and the runners-up."""
    if result is None:
        content = f'<div class="waiting">{escape(t("letter.waiting"))}</div>'
    elif result.letter is None:
        guesses = () if result.reason == "not_a_letter" else result.candidates[:RUNNERS_UP]
        content = (
            f'<div class="unsure">{escape(t("letter.not_sure"))}</div>'
            f"<p>{escape(t(f'letter.reason.{result.reason}'))}</p>"
            + bars_html((each.letter, each.confidence) for each in guesses)
        )
    else:
        others = result.candidates[1 : 1 + RUNNERS_UP]
        sureness = t("letter.confidence", share=number(min(result.confidence, MOST_SURE), ".0%"))
        content = (
            f'<div class="glyph" lang="fa">{result.letter}</div><div class="facts">'
            f"<h2>{escape(letter_name(result.letter))}</h2><p>{escape(sureness)}</p>"
            + (f"<small>{escape(t('letter.runners_up'))}</small>" if others else "")
            + bars_html((each.letter, each.confidence) for each in others)
            + "</div>"
        )
    st.html(f'<div class="answer" aria-live="polite">{content}</div>')


def show_stages(result: LetterResult) -> None:
    if result.stages is None or result.networks is None:
        return
    if cards := picture_cards(result, stage_sentences(result.stages)):
        show_cards(cards, "stages")
    else:
        st.button(t("letter.busy"), "repaint", icon=":material/refresh:")  # any rerun tries again
    networks = result.networks
    show_cards(
        [
            scores_card("network1", networks.pixel_network.scores),
            scores_card("network2", networks.group_network.scores),
            deduction_card(result),
        ],
        "wide",
    )


def picture_cards(result: LetterResult, sentences: dict[str, str]) -> list[str]:
    """A card for each named picture; none if the server is too busy to draw them now."""
    titles = {name: t(f"letter.stage.{name}") for name in sentences}
    if not _painting.acquire(timeout=LONGEST_TURN_WAIT):
        return []
    try:
        pictures = figures.stage_pictures(result)
        # At half size they still fill their cards, for less than half the work and the traffic.
        return [picture_card(titles[n], pictures[n].reduce(2), sentences[n]) for n in sentences]
    finally:
        _painting.release()


def stage_sentences(stages: Stages) -> dict[str, str]:
    """What each picture shows, with this letter's own numbers, by the picture's name."""
    features = stages.features
    values: dict[str, dict[str, int]] = {
        "input": {},
        "grey": {},
        "binary": {"threshold": stages.prepared.threshold},
        "skeleton": {"passes": sum(bool(each.removed.any()) for each in stages.thinned.passes)},
        "parts": {"marks": len(stages.parts.marks)},
        "features": {
            "loops": features.loops.count,
            "crossings": features.crossings.count,
            "vertical": features.vertical_lines.count,
            "horizontal": features.horizontal_lines.count,
        },
        "grid": {},
        "histograms": {},
        "rays": {},
        "gradients": {},
    }
    return {name: t(f"letter.says.{name}", **each) for name, each in values.items()}


def scores_card(network: str, scores: np.ndarray) -> str:
    """A column for each of the 16 groups, and one for "none of these"."""
    best = int(np.argmax(scores))
    columns = "".join(
        f'<div class="{"best" if index == best else ""}">'
        f'<span><i style="height:{score:.1%}"></i></span>{label}</div>'
        for index, (label, score) in enumerate(zip(GROUP_LABELS, scores.tolist(), strict=True))
    )
    share = number(float(scores[best]), ".0%")
    sentence = t(f"letter.says.{network}", group=group_name(best), share=share)
    return card(t(f"letter.stage.{network}"), f'<div class="scores">{columns}</div>', sentence)


def deduction_card(result: LetterResult) -> str:
    if result.deduction is None or result.reason == "not_a_letter":
        terms = f"<span>{escape(t('letter.no_group'))}</span>"
    else:
        group, marks = group_name(result.deduction.group), marks_in_words(result.deduction)
        terms = f"<span>{escape(group)}</span>+<span>{escape(marks)}</span>"
    outcome = escape(result.letter or t("letter.not_sure"))
    content = f'<div class="sum">{terms}<div>= <b>{outcome}</b></div></div>'
    return card(t("letter.stage.deduction"), content, deduction_in_words(result))


def deduction_in_words(result: LetterResult) -> str:
    """Such as "group ج چ ح خ, one dot above: خ"."""
    if result.deduction is None or result.reason == "not_a_letter":
        return t(f"letter.reason.{result.reason}")
    group, marks = group_name(result.deduction.group), marks_in_words(result.deduction)
    letter = isolate(result.letter or t("letter.not_sure"))
    words = t("letter.says.deduction", group=group, marks=marks, letter=letter)
    if result.networks and result.networks.dot_network:
        seen = marks_in_words(PATTERNS[int(np.argmax(result.networks.dot_network.scores[:-1]))])
        if seen != marks:
            words += " " + t("letter.says.other_marks", marks=seen)
    return words


def marks_in_words(marks: Deduction | Pattern) -> str:
    if marks.sign:
        return t(f"letter.marks.{marks.sign}")
    if not marks.dots:
        return t("letter.marks.none")
    count = marks.dots
    dots = t(f"letter.marks.dots{count}") if count <= 3 else t("letter.marks.many", count=count)
    return t(f"letter.marks.{marks.place}", dots=dots)


def group_name(group: int) -> str:
    return isolate(" ".join(GROUPS[group])) if group < len(GROUPS) else t("letter.no_group")


def letter_name(char: str) -> str:
    letter = ANSWER_BY_CHAR[char]
    return letter.persian_name if language.current() == "fa" else letter.english_name
