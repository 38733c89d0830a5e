"""A pupil's part in a live class: what the teacher asks for, and sending it to the board."""

from html import escape

from recognizer.errors import ImageError, WriteError
from recognizer.letter.answers import NOT_SURE
from recognizer.letter.model_file import shipped_model
from recognizer.letter.pipeline import LetterResult, decide
from recognizer.teaching.sample_sets import store_sample
from recognizer.web.parts.class_news import task_in_words
from recognizer.web.parts.labels import kind_of
from recognizer.web.parts.language import t
from recognizer.web.parts.widgets import button_html, choices_html
from recognizer.web.server import classroom
from recognizer.web.server.classroom import QUOTA, Classroom


def task_for(tab: str) -> list[str]:
    """The labels of the class's task that are written on this tab."""
    task = classroom.current.task if classroom.current else ()
    return [label for label in task if tab == ("digit" if kind_of(label) == "digit" else "letter")]


def opening_tab() -> str:
    """The tab to show if the address names none: a class that writes only digits starts there."""
    return "digit" if task_for("digit") and not task_for("letter") else "letter"


def join_html(tab: str) -> str:
    """Buttons that lead to the class's task, if this tab has no part in it."""
    tasks = {} if task_for(tab) else {name: task_for(name) for name in ("letter", "digit")}
    return "".join(
        button_html(task_in_words(labels), f"join:{name}")
        for name, labels in tasks.items()
        if labels
    )


def prompt_html(room: Classroom, label: str, *, has_sent: bool) -> str:
    words = t("board.pupil.write")
    if has_sent:
        words = f"{t('board.pupil.held' if room.holds_back else 'board.pupil.sent')} {words}"
    return f'<p class="prompt" role="status">{escape(words)} <bdi>{label}</bdi></p>'


def task_html(room: Classroom, pupil: str, labels: list[str], label: str) -> str:
    """The task's labels to choose from, and how many drawings this pupil may still send."""
    choices = choices_html(t("board.pupil.task"), "label", {each: each for each in labels}, label)
    terms = t("board.pupil.terms", left=max(QUOTA - room.sent_by(pupil), 0), quota=QUOTA)
    return f'<div class="task">{choices}<small>{escape(terms)}</small></div>'


def send_drawing(room: Classroom, pupil: str, label: str, result: LetterResult) -> None:
    """Put the drawing that gave `result` on the board, with the shipped model's answer."""
    if result.stages is None:
        raise ImageError("there is nothing drawn in this picture")
    sample = store_sample(label, result.grey, result.stages.prepared)
    # The stages are those of the pupil's last stroke, so only the networks run again.
    shipped = decide(result.stages, shipped_model(digits=kind_of(label) == "digit")).decision
    try:
        room.take(sample, pupil, shipped.letter or NOT_SURE)
    except WriteError as error:  # its message has the teacher's paths in it
        room.problems.append(str(error))
        raise WriteError("the teacher's computer could not save it") from error
