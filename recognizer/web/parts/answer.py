"""A letter's result in words and cards: the answer, and every stage that led to it."""

from html import escape

import numpy as np
import streamlit as st

from recognizer.alphabet import GROUPS
from recognizer.figures import letter as figures
from recognizer.letter.answers import spell_form
from recognizer.letter.pipeline import LetterResult, Stages
from recognizer.web.parts.language import t
from recognizer.web.parts.letter_names import (
    group_labels,
    group_name,
    groups_of,
    letter_name,
    percent,
    reason_in_words,
)
from recognizer.web.parts.reasoning import (
    RUNNERS_UP,
    deduction_card,
    is_nearest_guess,
    remark_on,
    vote_cards,
)
from recognizer.web.parts.widgets import bars_html, card, cards_html, picture_card

LEADING_PICTURES = ("skeleton", "parts", "features", "grid")  # the others are folded away


def show_answer(result: LetterResult | None, *, digits: bool = False) -> None:
    st.html(answer_html(result, digits=digits))


def show_stages(result: LetterResult) -> None:
    if result.stages:
        st.html(stages_html(result))


def answer_html(result: LetterResult | None, *, digits: bool = False) -> str:
    """The letter first and large; then its name, how sure the reader is, and the runners-up."""
    if result is None:
        waiting = t("letter.digit.waiting" if digits else "letter.waiting")
        content = f'<div class="waiting">{escape(waiting)}</div>'
    elif result.letter is None:
        guesses = () if result.reason == "not_a_letter" else result.candidates[:RUNNERS_UP]
        content = (
            f'<div class="unsure">{escape(t("letter.not_sure"))}</div>'
            f"<p>{escape(reason_in_words(result))}</p>"
            + bars_html((each.letter, each.confidence) for each in guesses)
        )
    else:
        others, remark = result.candidates[1 : 1 + RUNNERS_UP], remark_on(result)
        key = "letter.guess_at" if is_nearest_guess(result) else "letter.confidence"
        sureness = t(key, share=percent(result.confidence))
        content = (
            f'<div class="glyph" lang="fa">{result.letter}</div><div class="facts">'
            f"<h2>{escape(letter_name(result.letter))}</h2>{_form_html(result)}"
            f"<p>{escape(sureness)}</p>"
            + (f'<p class="remark">{escape(remark)}</p>' if remark else "")
            + (f"<small>{escape(t('letter.runners_up'))}</small>" if others else "")
            + bars_html((each.letter, each.confidence) for each in others)
            + "</div>"
        )
    return f'<div class="answer" aria-live="polite">{content}</div>'


def _form_html(result: LetterResult) -> str:
    """Such as "medial ـعـ". An isolated letter needs no remark."""
    if result.letter is None or result.form in (None, "isolated"):
        return ""
    name, spelt = t(f"letter.form.{result.form}"), spell_form(result.letter, result.form)
    return f'<div class="form">{escape(name)} <bdi lang="fa">{spelt}</bdi></div>'


def stages_html(result: LetterResult) -> str:
    """The published steps as cards, from the skeleton to the deduction; "" for a blank picture.

    The other pictures are folded away, as are the added opinions unless they changed the answer.
    """
    if result.stages is None or result.networks is None:
        return ""
    pictures = figures.stage_pictures(result, with_networks=False)
    # At half size they still fill their cards, for less than half the work and the traffic.
    cards = {
        name: picture_card(t(f"letter.stage.{name}"), pictures[name].reduce(2), sentence)
        for name, sentence in stage_sentences(result.stages).items()
    }
    leading = [cards.pop(name) for name in LEADING_PICTURES]
    networks, groups = result.networks, groups_of(result)
    deciding = [
        scores_card("network1", networks.pixel_network.scores, groups),
        scores_card("network2", networks.group_network.scores, groups),
        deduction_card(result),
    ]
    html = cards_html(leading, "stages") + cards_html(deciding, "wide")
    if result.votes:
        changed = result.letter != result.deduced
        title = t("letter.fold.opinions_changed" if changed else "letter.fold.opinions")
        html += _fold("opinions", title, cards_html(vote_cards(result), "wide"), is_open=changed)
    html += _fold("pictures", t("letter.fold.pictures"), cards_html(cards.values(), "stages"))
    return f'<div class="letter-stages">{html}</div>'


def _fold(name: str, title: str, content: str, *, is_open: bool = False) -> str:
    summary = f"<summary>{escape(title)}</summary>"
    return f'<details class="{name}"{" open" * is_open}>{summary}{content}</details>'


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
    sentences = {name: t(f"letter.says.{name}", **each) for name, each in values.items()}
    refined = stages.prepared.refined
    sentences["parts"] += " " + t(
        "letter.says.parts.finder" if refined else "letter.says.parts.largest"
    )
    if refined:
        sentences["binary"] += " " + t("letter.says.binary.pinholes")
    return sentences


def scores_card(network: str, scores: np.ndarray, groups: tuple[str, ...] = GROUPS) -> str:
    """A column for each group, and one for "none of these"."""
    best, labels = int(np.argmax(scores)), group_labels(groups)
    columns = "".join(
        f'<div class="{"best" if index == best else ""}">'
        f'<span><i style="height:{score:.1%}"></i></span>{label}</div>'
        for index, (label, score) in enumerate(zip(labels, scores.tolist(), strict=True))
    )
    share = percent(float(scores[best]))
    sentence = t(
        f"letter.says.{network}", group=group_name(best, groups), count=len(groups), share=share
    )
    return card(t(f"letter.stage.{network}"), f'<div class="scores">{columns}</div>', sentence)
