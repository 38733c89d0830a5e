"""Where a visitor is in the lessons, and the link that leads back there."""

from collections.abc import Mapping
from dataclasses import dataclass, field

import streamlit as st

from recognizer.web.parts import language, strokes
from recognizer.web.parts.canvas import Pad, drawing_in, get_pad
from recognizer.web.parts.components import Notes

LESSONS = (
    "pixels",
    "thinning",
    "dots",
    "features",
    "networks",
    "learning",
    "training",
    "cutting",
    "context",
)
ENDING = "ending"
STOPS = (*LESSONS, ENDING)
# The ready example that suits a lesson. It never replaces a drawing of the pupil's own.
OPENING_EXAMPLES = {"dots": "khe", "features": "sad", "training": "he", "context": "khe"}
LONGEST_WORD = 16
OPTIONS = (1, 2, 3)  # of each lesson's question


@dataclass
class Place:
    pad: Pad
    lesson: str = LESSONS[0]  # or ENDING
    step: int | None = None  # each lesson says what its steps are; None is its opening view
    word: str | None = None  # for the lessons about a word
    word_pad: Pad = field(default_factory=lambda: Pad("word"))  # for the lesson on cutting
    playing: bool = False
    dotted_at: int | None = None  # the pad's changes when the dots lesson put its step on it
    answers: dict[str, int] = field(default_factory=dict)  # the option picked, by lesson
    written: tuple[dict[str, str], int] | None = None  # the link and the pad when last written
    stand_in: str | None = None  # the example that the pad was given for lack of a drawing

    def notes(self) -> Notes:
        """What the browser is to keep: the answers, and the pupil's own drawings."""
        own = [pad for pad in (self.pad, self.word_pad) if pad.drawing and not pad.example]
        drawings = {f"pad-{pad.name}": {"strokes": pad.drawing} for pad in own}
        return {f"answer-{lesson}": option for lesson, option in self.answers.items()} | drawings

    def recall(self, notes: Notes) -> None:
        """Bring back what the browser has kept, unless the pupil or a link has replaced it."""
        for lesson in LESSONS:
            if type(option := notes.get(f"answer-{lesson}")) is int and option in OPTIONS:
                self.answers.setdefault(lesson, option)
        letter = drawing_in(notes.get(f"pad-{self.pad.name}"))
        if letter and self.stand_in and self.pad.example == self.stand_in:
            self.pad.load(letter)
            self.dotted_at = None  # so the step's dots are put on this drawing too
        word = drawing_in(notes.get(f"pad-{self.word_pad.name}"))
        if word and not self.word_pad.drawing:
            self.word_pad.load(word)

    def start_again(self) -> None:
        """Forget the answers and drawings, for the next pupil at this computer."""
        self.answers.clear()
        self.word_pad.load(())
        self.pad.load(())
        self.follow({})

    def open_lesson(self, lesson: str) -> None:
        if self.pad.example and lesson in OPENING_EXAMPLES:
            self.pad.load_example(OPENING_EXAMPLES[lesson])
        elif self.pad.example and self.dotted_at is not None:
            self.pad.load_example(self.pad.example)  # as its link shows it in other lessons
        self.lesson, self.word = lesson, None
        self.go_to(None)

    def go_to(self, step: int | None) -> None:
        self.step, self.playing, self.dotted_at = step, False, None

    def step_within(self, count: int, opening: int = 0) -> int:
        return min(opening if self.step is None else self.step, count - 1)

    def link(self) -> dict[str, str]:
        parts = {
            "lesson": self.lesson,
            "step": self.step,
            "example": self.pad.example,
            "word": self.word,
            "lang": language.current(),
        }
        return {name: str(value) for name, value in parts.items() if value is not None}

    def follow(self, link: Mapping[str, str]) -> None:
        """Go where a link says. What it leaves out or gets wrong falls back to the opening."""
        lesson, step, example = (link.get(name, "") for name in ("lesson", "step", "example"))
        self.open_lesson(lesson if lesson in STOPS else LESSONS[0])
        self.step = int(step) if step.isdecimal() and len(step) < 6 else None
        self.word = link.get("word", "")[:LONGEST_WORD] or None
        if example in strokes.examples():
            self.pad.load_example(example)
        elif not self.pad.drawing:
            first_example = next(iter(strokes.examples()))
            self.pad.load_example(OPENING_EXAMPLES.get(self.lesson, first_example))
            self.stand_in = self.pad.example

    def write_link(self) -> None:
        """Put the place in the address; not while playing, or each frame enters the history."""
        if not self.playing:
            self.written = self.link(), self.pad.changes
            if st.query_params.to_dict() != self.link():
                st.query_params.from_dict(self.link())


def find_place() -> Place:
    """This visitor's place: from the link on arrival, and after the browser's Back button."""
    place: Place = st.session_state.setdefault("place", Place(get_pad("lessons")))
    link = st.query_params.to_dict()
    only_the_link_moved = place.written == (place.link(), place.pad.changes) and "lesson" in link
    if place.written is None or (only_the_link_moved and link != place.link()):
        place.follow(link)
    place.write_link()
    return place
