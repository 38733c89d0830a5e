"""How a training went: the loss, the accuracies, and a confusion matrix that opens its mistakes."""

import base64
from collections.abc import Sequence
from functools import partial
from html import escape

import streamlit as st

from recognizer.letter.answers import NOT_SURE
from recognizer.teaching.adapting import Progress, Taught
from recognizer.teaching.sample_sets import Sample
from recognizer.teaching.scores import Score
from recognizer.web.parts.components import show_clickable
from recognizer.web.parts.labels import label_name
from recognizer.web.parts.language import isolate, number, t
from recognizer.web.parts.widgets import card, choose, show_cards, show_note

SHOWN_MISTAKES = 12


def show_results(taught: Taught) -> None:
    tests = {
        "held_out": (taught.held_out, taught.held_out_before),
        "digit_exam" if taught.model.reads_digits else "exam": (taught.exam, taught.exam_before),
    }
    cards = []
    for name, (score, before) in tests.items():
        count = len(score.trials) if score else 0
        says = t(f"teach.results.{name}.says", count=count) if score else t("teach.results.too_few")
        cards.append(_accuracy_card(t(f"teach.results.{name}"), score, says, before))
    show_cards([loss_card(taught.history), *cards], "wide")
    st.caption(t("teach.results.trained_on", count=taught.trained_on))

    scores = {name: score for name, (score, _) in tests.items() if score}
    picked = st.session_state.get("teach-test")
    picked = picked if picked in scores else next(iter(scores))
    choose(
        st.pills,
        t("teach.results.matrix"),
        list(scores),
        picked,
        lambda name: st.session_state.update({"teach-test": name}),
        key="test",
        format_func=lambda name: t(f"teach.results.{name}"),
        required=True,
    )
    show_confusion(scores[picked])


def loss_card(history: Sequence[Progress]) -> str:
    """Chart the loss: a bar for each epoch, with room left for the epochs to come."""
    highest = max(step.loss for step in history) or 1
    width = f"width:{1 / history[0].epochs:.2%}"
    bars = "".join(f'<i style="{width};height:{step.loss / highest:.1%}"></i>' for step in history)
    first, last = (number(step.loss, ".2f") for step in (history[0], history[-1]))
    sentence = t("teach.results.loss_says", first=first, last=last)
    return card(t("teach.results.loss"), f'<div class="loss"><div>{bars}</div></div>', sentence)


def describe_training(reports: list[tuple]) -> tuple[float, str]:
    """Draw the loss so far, and say how far the training is, for `wait_for`."""
    history = [progress for (progress,) in reports]
    show_cards([loss_card(history)], "wide")
    epoch, epochs = history[-1].epoch, history[-1].epochs
    return epoch / epochs, t("teach.train.epoch", epoch=epoch, epochs=epochs)


def _accuracy_card(
    title: str, score: Score[Sample] | None, sentence: str, before: Score[Sample] | None = None
) -> str:
    figure = number(score.accuracy, ".0%") if score else "–"
    was = t("teach.results.before", share=number(before.accuracy, ".0%")) if before else ""
    return card(title, f'<div class="accuracy"><b>{figure}</b>{escape(was)}</div>', sentence)


def sample_html(sample: Sample, caption: str) -> str:
    picture = f"data:image/png;base64,{base64.b64encode(sample.png).decode()}"
    return f'<div class="sample"><img src="{picture}" alt=""><span>{escape(caption)}</span></div>'


@st.fragment
def show_confusion(score: Score[Sample]) -> None:
    mistakes = score.mistakes()
    cell = tuple(st.session_state.get("matrix-cell", ""))
    cell = cell if cell in mistakes else next(iter(mistakes), ())
    with st.container(key="confusion"):
        pick = partial(st.session_state.__setitem__, "matrix-cell")
        show_clickable(f'<div class="matrix">{_matrix_html(score, cell)}</div>', "matrix", pick)
        with st.container(key="mistakes"):
            st.caption(t("teach.results.how_to_read"))
            if len(cell) != 2:
                show_note(t("teach.results.no_mistakes"), "good")
                return
            label, answer = cell
            read_as = t("letter.not_sure") if answer == NOT_SURE else answer
            words = {"label": isolate(label_name(label)), "answer": isolate(read_as)}
            show_note(t("teach.results.mistaken", count=len(mistakes[cell]), **words), "bad")
            trials = mistakes[cell][:SHOWN_MISTAKES]
            tiles = "".join(sample_html(trial.sample, answer) for trial in trials)
            st.html(f'<div class="samples">{tiles}</div>')


def _matrix_html(score: Score[Sample], chosen: tuple[str, ...]) -> str:
    """The confusion matrix: a row for each true letter, a column for each answer."""
    (labels, counts), mistakes = score.confusion(), score.mistakes()

    def cell(label: str, answer: str, count: int) -> str:
        if (label, answer) not in mistakes:
            return f'<td class="right">{number(count)}</td>' if count else "<td></td>"
        pressed = str((label, answer) == chosen).lower()
        return (
            f'<td><button value="{label}{answer}" aria-label="{label} {answer}" '
            f'aria-pressed="{pressed}">{number(count)}</button></td>'
        )

    head = "".join(f"<th>{label}</th>" for label in ("", *labels))
    rows = "".join(
        f"<tr><th>{label}</th>{''.join(map(cell, [label] * len(row), labels, row))}</tr>"
        for label, row in zip(labels, counts.tolist(), strict=True)
        if any(row)
    )
    return f'<table style="--rows:{len(labels) + 1}"><tr>{head}</tr>{rows}</table>'
