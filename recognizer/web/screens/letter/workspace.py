"""The Letter and Digit tabs behind the pad's route: act on a message, and give the HTML to show.

This runs in a thread of `server/pad_routes.py`, outside Streamlit, so it uses no `st.` function.
"""

from dataclasses import dataclass, field
from html import escape
from typing import cast

from recognizer.errors import RecognizerError
from recognizer.letter.pipeline import LetterResult
from recognizer.web.parts import strokes
from recognizer.web.parts.answer import answer_html, stages_html
from recognizer.web.parts.canvas import TOOL_ICONS
from recognizer.web.parts.class_news import Member, class_model_name
from recognizer.web.parts.labels import label_name
from recognizer.web.parts.language import LANGUAGES, isolate, speaking, t
from recognizer.web.parts.widgets import button_html, choices_html, error_html, note_html
from recognizer.web.parts.workbench import Reader, Workbench
from recognizer.web.screens.letter import sending
from recognizer.web.screens.letter.tabs import TABS, Tab, offer_html, surer_character
from recognizer.web.server import classroom
from recognizer.web.server.pad_routes import Message, open_route


@dataclass
class Outcome:
    """What came of the last press. It is shown until the drawing changes."""

    pad_changes: int = -1
    has_sent: bool = False
    refusal: RecognizerError | None = None
    kept_as: str = ""  # the label under which the picture has joined the visitor's samples


@dataclass(eq=False)
class Workspace:
    tab: Tab
    bench: Workbench
    member: Member
    language: str = LANGUAGES[0]
    follows_task: bool = False  # the address names no tab, so the class's task chooses one
    label: str | None = None  # of the task, that the pupil is to write next
    outcome: Outcome = field(default_factory=Outcome)
    for_screen: tuple[str, str] | None = None  # an action that needs Streamlit, and its argument
    result: LetterResult | None = None
    readings: int = 0  # how often `result` has changed
    route: str = field(init=False)

    def __post_init__(self) -> None:
        self.route = open_route(self)

    @property
    def digits(self) -> bool:
        return self.tab.name == "digit"

    def answer(self, message: Message) -> Message:
        """Take in the drawing, do what was pressed, and read. Gives the reply for `live.js`."""
        pad, room = self.tab.pad, classroom.current
        had_upload_news = not self.tab.inbox.is_empty
        news = room.pupil_news if room else 0  # first, or a change in between would be missed
        with speaking(self.language):
            sentences = self.member.catch_up(room, self.bench) if room else []
            pad.take_strokes(message)
            self.label = self.label or str(message.get("label"))[:8]
            self._act(str(message.get("action")), str(message.get("argument")))
            self._read()
            reply: Message = {
                "slots": self._slots() | _toast(sentences, news),
                "description": pad.description,
                "label": self._label_to_write(),
                "news": news,
                "stages": {"reading": self._reading_name(), "placeholder": self._offer_stages()},
            }
        if pad.revision != message.get("revision"):
            reply["drawing"] = {"revision": pad.revision, "strokes": pad.drawing}
        is_misplaced = self.follows_task and sending.opening_tab() != self.tab.name
        has_dropped_upload = had_upload_news and self.tab.inbox.is_empty
        return reply | {"rerun": bool(self.for_screen or is_misplaced or has_dropped_upload)}

    def draw_stages(self, *, is_busy: bool) -> Message:
        """The cards of the last reading; on a busy server, a button that asks for them."""
        name, result = self._reading_name(), self.result
        with speaking(self.language):
            if is_busy or result is None:
                html = self._offer_stages("letter.busy")
            else:
                html = _under_heading(stages_html(result))
        return {"reading": name, "html": html, "isBusy": is_busy}

    def _act(self, action: str, argument: str) -> None:
        pad = self.tab.pad
        if action in TOOL_ICONS:
            getattr(pad, action)()
        elif action == "example" and argument == pad.example:
            pad.clear()
        elif action == "example" and argument in strokes.examples():
            pad.load_example(argument)
        elif action == "reader" and argument in self.bench.readers(digits=self.digits):
            self.bench.reader = cast(Reader, argument)
        elif action == "label" and argument in sending.task_for(self.tab.name):
            self.label = argument
        elif action == "send":
            self._send(argument)
        elif action == "correct" or (action in ("move", "join") and argument in TABS):
            self.for_screen = action, argument

    def _send(self, label: str) -> None:
        """Send the drawing as `label`, and ask for the task's next one. A refused drawing stays."""
        room, pad = classroom.current, self.tab.pad
        if not (room and self._can_send() and (result := self._read())):
            return  # such as the second half of a double tap
        labels = sending.task_for(self.tab.name)
        try:
            if label not in labels:
                raise RecognizerError(classroom.TASK_IS_OVER)
            sending.send_drawing(room, self.member.tag, label, result)
        except RecognizerError as error:
            self.outcome = Outcome(pad.changes, refusal=RecognizerError(str(error)))
        else:
            pad.load(())
            pad.cleared = ()  # or Undo would bring a drawing back under the next label
            self.outcome = Outcome(pad.changes, has_sent=True)
            self.label = labels[(labels.index(label) + 1) % len(labels)]

    def _can_send(self) -> bool:
        """A ready example is nobody's handwriting, and an upload could be any picture at all."""
        return bool(self.tab.pad.drawing) and self.tab.pad.example is None

    def _label_to_write(self) -> str | None:
        labels = sending.task_for(self.tab.name)
        return self.label if self.label in labels else next(iter(labels), None)

    def _read(self) -> LetterResult | None:
        grey = self.tab.picture()
        result = None if grey is None else self.bench.read(grey, digits=self.digits)
        self.result, self.readings = result, self.readings + (result is not self.result)
        return result

    def _reading_name(self) -> str:
        """A name that changes whenever the stage cards do."""
        return f"{self.route} {self.readings} {self.language}"

    def _offer_stages(self, words: str = "shell.show_stages") -> str:
        if not (self.result and self.result.stages):
            return ""
        return _under_heading(button_html(t(words), "stages", "visibility"))

    def _slots(self) -> dict[str, str]:
        """The HTML of each part of the screen, by the name of its slot."""
        room, label = classroom.current, self._label_to_write()
        outcome = self.outcome if self.outcome.pad_changes == self.tab.pad.changes else Outcome()
        tools = (button_html(t(f"shell.{name}"), name, icon) for name, icon in TOOL_ICONS.items())
        slots = {
            "class-elsewhere": sending.join_html(self.tab.name),
            "prompt": self._reader_html(),
            "pad-tools": "".join(tools),
            "send": "",
            "reading": answer_html(self.result, digits=self.digits) + self._offers_html(),
            "sending": "",
            "correction": self._correction_html(outcome),
            "ready-examples": "" if self.digits else _examples_html(self.tab.pad.example),
            "readers": self._readers_html(),
        }
        if room and label:
            words, labels = (
                t("board.pupil.send", letter=isolate(label)),
                sending.task_for(self.tab.name),
            )
            slots["prompt"] += sending.prompt_html(room, label, has_sent=outcome.has_sent)
            slots["send"] = button_html(
                words, f"send:{label}", "send", primary=True, disabled=not self._can_send()
            )
            slots["sending"] = sending.task_html(room, self.member.tag, labels, label)
        if outcome.refusal:
            slots["send"] += error_html(outcome.refusal)
        return slots

    def _reader_html(self) -> str:
        """Say which model reads. Outside a class, the shipped one goes without saying."""
        room, reader = classroom.current, self.bench.reader_for(digits=self.digits)
        if not (room or reader == "own"):
            return ""
        name = t(f"letter.reader.{reader}")
        if room and reader == "class":
            name = class_model_name(room, self.bench.class_model)
        words = escape(t("board.pupil.reading"))
        return f'<p class="reader-now {reader}">{words} <b>{escape(name)}</b></p>'

    def _readers_html(self) -> str:
        readers = self.bench.readers(digits=self.digits)
        names = {str(reader): t(f"letter.reader.{reader}") for reader in readers}
        current = self.bench.reader_for(digits=self.digits)
        return choices_html(t("letter.reader"), "reader", names, current) if len(names) > 1 else ""

    def _offers_html(self) -> str:
        """Buttons to the other tabs, where their readers suit the picture better."""
        result, html = self.result, ""
        if result is None:
            return html
        # A model that is still learning would always be outdone, and a task is not to be left.
        is_shipped = self.bench.reader_for(digits=self.digits) == "shipped"
        may_leave = is_shipped and not sending.task_for(self.tab.name)
        if may_leave and (char := surer_character(result, digits=self.digits)):
            html += offer_html("letter" if self.digits else "digit", char)
        if result.is_word or (self.digits and result.reason == "not_a_letter"):
            html += offer_html("word")
        return html

    def _correction_html(self, outcome: Outcome) -> str:
        has_ink = bool(self.result and self.result.stages)
        html = button_html(t("letter.wrong"), "correct", "edit", disabled=not has_ink)
        if outcome.kept_as:
            html += note_html(t("letter.kept", letter=isolate(label_name(outcome.kept_as))), "good")
        return html


def _examples_html(current: str | None) -> str:
    names = {name: label for name, (label, _) in strokes.examples().items()}
    return choices_html(t("shell.examples"), "example", names, current)


def _under_heading(html: str) -> str:
    return f"<h3>{escape(t('letter.how'))}</h3>{html}"


def _toast(sentences: list[str], news: int) -> dict[str, str]:
    """A slot with the class's news, which fades by itself. Without news, the last is left alone."""
    lines = "".join(f"<p>{escape(sentence)}</p>" for sentence in sentences)
    html = f'<div class="toast" role="status" data-news="{news}">{lines}</div>'
    return {"toast": html} if sentences else {}
