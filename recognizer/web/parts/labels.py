"""Picking what a drawing is of: a letter in one of its forms, a digit, or neither."""

from collections.abc import Callable, Sequence
from functools import partial
from typing import Any

import streamlit as st

from recognizer.letter.answers import LABELS, NOT_SURE, SHAPE_BY_LABEL
from recognizer.web.parts.language import isolate, t
from recognizer.web.parts.widgets import choose, show_switch

KINDS = ("isolated", "initial", "medial", "final", "digit")


def kind_of(label: str) -> str:
    return "isolated" if label == NOT_SURE else SHAPE_BY_LABEL[label].form or "digit"


def labels_of(kind: str) -> list[str]:
    labels = [label for label in LABELS if kind_of(label) == kind]
    return sorted(labels, key=lambda label: label != "آ")  # as a class recites them


def label_name(label: str) -> str:
    """The words for one of LABELS: the label itself, or "not a letter"."""
    return t("teach.no_letter") if label == NOT_SURE else label


def choose_label(
    question: str,
    current: str | None,
    on_choice: Callable[[str], object],
    *,
    key: str,
    like: str = "ا",
) -> None:
    """Ask for one label. Until one is chosen, those of the same kind as `like` are on show."""
    memory = f"{key}-kind"
    shown_for, kind = st.session_state.get(memory, (None, None))
    kind = kind if shown_for == (current or like) else kind_of(current or like)
    with st.container(key=f"labels-{kind}-{key}", gap="xsmall"):
        _show_kinds(
            kind, lambda new: st.session_state.update({memory: (current or like, new)}), key
        )
        choose(
            st.pills,
            question,
            labels_of(kind),
            current if current in labels_of(kind) else None,
            lambda label: label and on_choice(label),
            key=f"alphabet-{key}",
            format_func=label_name,
            wrap=True,
        )


def choose_labels(
    question: str, current: Sequence[str], on_choice: Callable[[list[str]], object], *, key: str
) -> None:
    """Ask for any number of labels, of any kinds. They come back in alphabetical order."""
    memory = f"{key}-kind"
    kind = st.session_state.get(memory) or kind_of(current[0] if current else "ا")
    shown = [label for label in labels_of(kind) if label != NOT_SURE]

    def pick(picked: list[str]) -> None:
        chosen = {*picked, *(label for label in current if label not in shown)}
        st.session_state[memory] = kind
        on_choice([label for each in KINDS for label in labels_of(each) if label in chosen])

    with st.container(gap="xsmall"):
        _show_kinds(kind, partial(st.session_state.__setitem__, memory), key)
        choose(
            st.pills,
            question,
            shown,
            [label for label in current if label in shown],
            pick,
            key=f"alphabet-{key}",
            selection_mode="multi",
            wrap=True,
        )
        if others := [label for label in current if label not in shown]:
            st.caption(t("teach.kind.others", labels=isolate(" ".join(others))))


def choose_letters_or_digits(
    question: str, digits: bool, on_choice: Callable[[bool], object], *, key: str, **more: Any
) -> None:
    """Ask whether it is letters or digits. `on_choice` gets True for digits."""
    choose(
        st.pills,
        question,
        ["letters", "digits"],
        "digits" if digits else "letters",
        lambda name: on_choice(name == "digits"),
        key=key,
        format_func=lambda name: t(f"teach.train.{name}"),
        required=True,
        **more,
    )


def _show_kinds(kind: str, on_choice: Callable[[str], object], key: str) -> None:
    show_switch(
        t("teach.kind"),
        {each: t(f"teach.kind.{each}") for each in KINDS},
        kind,
        on_choice,
        f"kind-{key}",
    )
