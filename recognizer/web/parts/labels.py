"""Picking what a drawing is of: a letter in one of its forms, a digit, or neither."""

from collections.abc import Callable

import streamlit as st

from recognizer.letter.answers import LABELS, NOT_SURE, SHAPE_BY_LABEL, char_of
from recognizer.web.parts.language import t
from recognizer.web.parts.widgets import choose

KINDS = ("isolated", "initial", "medial", "final", "digit")


def kind_of(label: str) -> str:
    return "isolated" if label == NOT_SURE else SHAPE_BY_LABEL[label].form or "digit"


def labels_of(kind: str) -> list[str]:
    labels = [label for label in LABELS if kind_of(label) == kind]
    return sorted(labels, key=lambda label: label != "آ")  # as a class recites them


def same_letter_as(label: str, kind: str) -> str:
    """The letter's form of another kind; if it has none, the first of that kind."""
    labels = labels_of(kind)
    return next((each for each in labels if char_of(each) == char_of(label)), labels[0])


def label_name(label: str) -> str:
    """One of LABELS, as a visitor reads it."""
    return t("teach.no_letter") if label == NOT_SURE else label


def show_kinds(kind: str, on_choice: Callable[[str], object]) -> None:
    choose(
        st.segmented_control,
        t("teach.kind"),
        KINDS,
        kind,
        on_choice,
        key="kind",
        format_func=lambda each: t(f"teach.kind.{each}"),
        required=True,
        label_visibility="collapsed",
        width="stretch",
    )
