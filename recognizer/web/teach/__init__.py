"""The Teach screen: collect samples, train a model on them, and take both home."""

from recognizer.web.language import t
from recognizer.web.parts import show_heading


def show() -> None:
    show_heading(t("teach.title"), t("teach.lead"))
