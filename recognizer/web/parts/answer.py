"""A letter's result in words and cards: the answer, and every stage that led to it."""

from html import escape

import numpy as np
import streamlit as st

from recognizer.alphabet import DIGITS, GROUPS
from recognizer.figures import letter as figures
from recognizer.letter.answers import ANSWER_BY_CHAR, Pattern, spell_form
from recognizer.letter.pipeline import LetterResult, Stages
from recognizer.letter.resolve import Decision, Deduction
from recognizer.web.parts import language
from recognizer.web.parts.language import isolate, number, t
from recognizer.web.parts.widgets import bars_html, card, picture_card, show_cards

RUNNERS_UP = 3
MOST_SURE = 0.99  # rounding up to 100% would claim that it cannot be wrong


def show_answer(result: LetterResult | None, *, digits: bool = False) -> None:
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
        overruled = result.votes and result.votes.overruled
        others = result.candidates[1 : 1 + RUNNERS_UP]
        sureness = t("letter.confidence", share=number(min(result.confidence, MOST_SURE), ".0%"))
        content = (
            f'<div class="glyph" lang="fa">{result.letter}</div><div class="facts">'
            f"<h2>{escape(letter_name(result.letter))}</h2>{_form_html(result)}"
            f"<p>{escape(sureness)}</p>"
            + (f'<p class="overruled">{escape(votes_in_words(result))}</p>' if overruled else "")
            + (f"<small>{escape(t('letter.runners_up'))}</small>" if others else "")
            + bars_html((each.letter, each.confidence) for each in others)
            + "</div>"
        )
    st.html(f'<div class="answer" aria-live="polite">{content}</div>')


def _form_html(result: LetterResult) -> str:
    """Such as "medial ـعـ". An isolated letter needs no remark."""
    if result.letter is None or result.form in (None, "isolated"):
        return ""
    name, spelt = t(f"letter.form.{result.form}"), spell_form(result.letter, result.form)
    return f'<div class="form">{escape(name)} <bdi lang="fa">{spelt}</bdi></div>'


def show_stages(result: LetterResult) -> None:
    if result.stages is None or result.networks is None:
        return
    show_cards(picture_cards(result, stage_sentences(result.stages)), "stages")
    networks, groups = result.networks, groups_of(result)
    show_cards(
        [
            scores_card("network1", networks.pixel_network.scores, groups),
            scores_card("network2", networks.group_network.scores, groups),
            deduction_card(result),
        ],
        "wide",
    )
    if result.votes:
        show_cards(vote_cards(result), "wide")


def picture_cards(result: LetterResult, sentences: dict[str, str]) -> list[str]:
    pictures = figures.stage_pictures(result, with_networks=False)
    # At half size they still fill their cards, for less than half the work and the traffic.
    return [
        picture_card(t(f"letter.stage.{name}"), pictures[name].reduce(2), sentence)
        for name, sentence in sentences.items()
    ]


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


def scores_card(network: str, scores: np.ndarray, groups: tuple[str, ...] = GROUPS) -> str:
    """A column for each group, and one for "none of these"."""
    best, labels = int(np.argmax(scores)), group_labels(groups)
    columns = "".join(
        f'<div class="{"best" if index == best else ""}">'
        f'<span><i style="height:{score:.1%}"></i></span>{label}</div>'
        for index, (label, score) in enumerate(zip(labels, scores.tolist(), strict=True))
    )
    share = number(float(scores[best]), ".0%")
    sentence = t(
        f"letter.says.{network}", group=group_name(best, groups), count=len(groups), share=share
    )
    return card(t(f"letter.stage.{network}"), f'<div class="scores">{columns}</div>', sentence)


def vote_cards(result: LetterResult) -> list[str]:
    """What each opinion said alone, and what came of the two."""
    if result.votes is None:
        return []
    opinions: dict[str, tuple[Decision | LetterResult, str]] = {
        "first": (result.votes.first, t("letter.says.first")),
        "second": (result.votes.second, t("letter.says.second")),
        "both": (result, votes_in_words(result)),
    }
    return [
        card(t(f"letter.stage.{name}"), _vote_html(opinion), sentence)
        for name, (opinion, sentence) in opinions.items()
    ]


def _vote_html(opinion: Decision | LetterResult) -> str:
    bars = bars_html((each.letter, each.confidence) for each in opinion.candidates[:RUNNERS_UP])
    chosen = f"<b>{opinion.letter}</b>" if opinion.letter else escape(t("letter.not_sure"))
    return f'<div class="vote"><span>{chosen}</span>{bars}</div>'


def votes_in_words(result: LetterResult) -> str:
    if result.votes is None:
        return ""
    first, second, both = (
        isolate(each.letter or t("letter.not_sure"))
        for each in (result.votes.first, result.votes.second, result)
    )
    if not result.votes.overruled:
        return (
            t("letter.votes.agree") if first == second else t("letter.votes.upheld", second=second)
        )
    outcome = "overruled" if both == second else "compromise"
    return t(f"letter.votes.{outcome}", first=first, second=second, both=both)


def deduction_card(result: LetterResult) -> str:
    """The sum that led to the answer. If the second opinion decided, there is none to show."""
    if result.votes and result.votes.overruled:
        terms = [t("letter.stage.second")]
    elif result.deduction is None or result.reason == "not_a_letter":
        terms = [t("letter.no_group")]
    else:
        terms = [group_name(result.deduction.group, groups_of(result))]
        terms += [] if is_about_digits(result) else [marks_in_words(result.deduction)]
    added = "+".join(f"<span>{escape(term)}</span>" for term in terms)
    outcome = escape(result.letter or t("letter.not_sure"))
    content = f'<div class="sum">{added}<div>= <b>{outcome}</b></div></div>'
    return card(t("letter.stage.deduction"), content, deduction_in_words(result))


def deduction_in_words(result: LetterResult) -> str:
    """Such as "group ج چ ح خ, one dot above: خ"."""
    if result.votes and result.votes.overruled:
        return f"{t('letter.says.no_deduction')} {votes_in_words(result)}"
    if result.deduction is None or result.reason == "not_a_letter":
        return reason_in_words(result)
    if is_about_digits(result):
        return t("letter.digit.deduction")
    group, marks = group_name(result.deduction.group), marks_in_words(result.deduction)
    letter = isolate(result.letter or t("letter.not_sure"))
    words = t("letter.says.deduction", group=group, marks=marks, letter=letter)
    if result.networks and result.networks.dot_network:
        likeliest = int(np.argmax(result.networks.dot_network.scores[:-1]))
        seen = marks_in_words(result.networks.repertoire.patterns[likeliest])
        if seen != marks:
            words += " " + t("letter.says.other_marks", marks=seen)
    return words


def reason_in_words(result: LetterResult) -> str:
    if result.is_word:
        return t("letter.reason.word")
    about = "digit" if is_about_digits(result) else "reason"
    return t(f"letter.{about}.{result.reason}")


def marks_in_words(marks: Deduction | Pattern) -> str:
    if marks.sign:
        return t(f"letter.marks.{marks.sign}")
    if not marks.dots:
        return t("letter.marks.none")
    count = marks.dots
    dots = t(f"letter.marks.dots{count}") if count <= 3 else t("letter.marks.many", count=count)
    return t(f"letter.marks.{marks.place}", dots=dots)


def groups_of(result: LetterResult) -> tuple[str, ...]:
    return result.networks.repertoire.groups if result.networks else GROUPS


def is_about_digits(result: LetterResult) -> bool:
    return groups_of(result) == tuple(DIGITS)


def group_labels(groups: tuple[str, ...]) -> tuple[str, ...]:
    return (*(group[0] for group in groups), "–")  # the last is "none of these"


def group_name(group: int, groups: tuple[str, ...] = GROUPS) -> str:
    return isolate(" ".join(groups[group])) if group < len(groups) else t("letter.no_group")


def letter_name(char: str) -> str:
    if char in DIGITS:
        return t("letter.digit.names").split()[DIGITS.index(char)]
    letter = ANSWER_BY_CHAR[char]
    return letter.persian_name if language.current() == "fa" else letter.english_name
