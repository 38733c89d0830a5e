"""A live class: what the teacher has set, what the pupils have sent, and the model they share.

Every visitor's thread works on the one `Classroom`, and each change is saved before it shows.
"""

import secrets
import threading
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field, replace
from functools import partial
from pathlib import Path
from typing import Any

from recognizer.errors import RecognizerError, WriteError
from recognizer.letter.model_file import model_to_bytes
from recognizer.letter.networks import LetterModel
from recognizer.storage import write_atomically
from recognizer.teaching.rounds import Round
from recognizer.teaching.rounds_file import StoredRounds, rounds_to_bytes
from recognizer.teaching.sample_sets import MAX_SAMPLES, Sample, SampleSet
from recognizer.web.server import class_folder
from recognizer.web.server.class_folder import (
    MODEL_FILE,
    ROUNDS_FILE,
    SETTINGS_FILE,
    Drawing,
    Place,
    Removal,
    Settings,
)
from recognizer.web.server.people import Attendance, TeacherKeys
from recognizer.web.server.round_runner import RoundRunner

QUOTA = 80  # drawings from one pupil, removed ones too: the alphabet twice, and the digits
TASK_IS_OVER = "the class is no longer writing this"


@dataclass(eq=False)
class Classroom:
    folder: Path
    task: tuple[str, ...] = ()  # the labels to write; without any, nothing can be sent
    holds_back: bool = False
    drawings: dict[str, Drawing] = field(default_factory=dict)  # by sample id, oldest first
    model: LetterModel | None = None  # as handed out
    runner: RoundRunner = field(default_factory=RoundRunner)
    attendance: Attendance = field(default_factory=Attendance)
    keys: TeacherKeys = field(default_factory=TeacherKeys)
    removals: list[Removal] = field(default_factory=list)  # that can be undone, oldest first
    problems: list[str] = field(default_factory=list)  # with the files that were there at the start
    # Counters of the changes that pupils' screens show, and that the board shows.
    pupil_news: int = field(default_factory=partial(secrets.randbits, 32))
    board_changes: int = field(default_factory=partial(secrets.randbits, 32))
    lock: threading.Lock = field(default_factory=threading.Lock)

    @property
    def board_news(self) -> int:
        """A number that changes with anything that the board shows, also as time passes."""
        phone = self.keys.has_ticket, bool(self.keys.phone)
        state = self.board_changes, self.runner.state, self.attendance.count(self.model), phone
        return hash(state) % 2**32  # JavaScript holds larger numbers inexactly

    def round_of(self, model: LetterModel | None) -> Round | None:
        return next((each for each in self.runner.curve.rounds if each.model is model), None)

    def all_in(self, *places: Place) -> list[Drawing]:
        # A copy is made in one step, so readers need not wait for the lock, and so for the disk.
        return [each for each in self.drawings.copy().values() if each.place in places]

    def sent_by(self, pupil: str) -> int:
        return sum(each.pupil == pupil for each in self.drawings.copy().values())

    def samples_by_pupil(self) -> dict[str, SampleSet]:
        """The approved drawings of each pupil, in the order in which the pupils first sent."""
        sent: dict[str, list[Sample]] = {}
        for drawing in self.all_in("pool"):
            sent.setdefault(drawing.pupil, []).append(drawing.sample)
        return {pupil: SampleSet(tuple(samples)) for pupil, samples in sent.items()}

    def to_zip(self) -> bytes:
        return SampleSet(tuple(each.sample for each in self.all_in("pool"))).to_zip()

    def take(self, sample: Sample, pupil: str, answer: str) -> None:
        """Store a pupil's drawing. The same from the same pupil again changes nothing."""
        drawing = Drawing(sample, pupil, answer, "waiting" if self.holds_back else "pool")
        with self.lock:
            if sample.label not in self.task:
                raise RecognizerError(TASK_IS_OVER)
            if same := self.drawings.get(sample.id):
                if same.pupil == pupil:  # the phone has not heard that it arrived
                    return
                raise RecognizerError("this drawing has been sent already")
            if self.sent_by(pupil) >= QUOTA:
                raise RecognizerError(f"you have sent your {QUOTA} drawings")
            if len(self.drawings) >= MAX_SAMPLES:
                raise RecognizerError(f"too many samples; the board holds {MAX_SAMPLES:,} at most")
            class_folder.save_drawing(drawing, self.folder)
            self.drawings[sample.id] = drawing
            self.board_changes += 1

    def set_task(self, task: Sequence[str], *, holds_back: bool) -> None:
        with self.lock:
            self._save(task=tuple(task), holds_back=holds_back)
            is_new, self.task, self.holds_back = tuple(task) != self.task, tuple(task), holds_back
            self.board_changes += 1
            self.pupil_news += is_new  # holding back changes nothing on a pupil's screen

    def save_keys(self) -> None:
        """Store who is signed in, once there is a class to come back to after a restart."""
        try:
            with self.lock:
                if self.model or (self.folder / SETTINGS_FILE).exists():
                    self._save()
        except WriteError as error:  # the teacher is let in all the same, and is told
            self.problems.append(str(error))

    def sign_phone_out(self) -> None:
        self.keys.phone = ""
        self.save_keys()

    def approve(self, drawings: Iterable[Drawing]) -> None:
        with self.lock:
            for drawing in self._still_here(drawings, "waiting"):
                self._move(drawing, "pool")

    def remove(self, drawings: Iterable[Drawing]) -> None:
        with self.lock:
            if chosen := self._still_here(drawings, "pool", "waiting"):
                removal = {each.sample.id: each.place for each in chosen}
                self._save(removals=[*self.removals, removal])
                self.removals.append(removal)
                for drawing in chosen:
                    self._move(drawing, "removed")

    def undo(self) -> None:
        """Put the drawings of the last removal back where they were."""
        with self.lock:
            if self.removals:
                for sample_id, place in self.removals[-1].items():
                    self._move(self.drawings[sample_id], place)
                self.removals.pop()
                self._save()

    def hand_out(self, model: LetterModel | None) -> None:
        """Give a model to every pupil's Letter screen. None takes it back."""
        if model:
            write_atomically(self.folder / MODEL_FILE, model_to_bytes(model))
        else:
            class_folder.delete_file(self.folder / MODEL_FILE)
        with self.lock:
            self.model = model
            self._tell_everyone()
        self.save_keys()

    def update_rounds(self) -> None:
        """Save a round that has finished training, and hand its model out."""
        if new := self.runner.update(self.samples_by_pupil()):
            stored = rounds_to_bytes(StoredRounds(self.runner.curve))
            write_atomically(self.folder / ROUNDS_FILE, stored)
            self.hand_out(new.model)

    def clear_rounds(self) -> None:
        """Delete the rounds, and take back a model of theirs. Drawings and other models stay."""
        if self.round_of(self.model):
            self.hand_out(None)
        class_folder.delete_file(self.folder / ROUNDS_FILE)
        self.runner = RoundRunner()

    def erase(self) -> None:
        """Delete the drawings, and the models that have learnt them."""
        self.hand_out(None)
        self.clear_rounds()
        with self.lock:
            class_folder.erase(self.folder)
            self.drawings, self.removals = {}, []
            self._tell_everyone()
        self.save_keys()

    def _save(self, **changes: Any) -> None:
        """Write the settings as they will be after these changes."""
        settings = Settings(self.task, self.holds_back, self.removals, self.keys)
        class_folder.save_settings(replace(settings, **changes), self.folder)

    def _still_here(self, drawings: Iterable[Drawing], *places: Place) -> list[Drawing]:
        """The drawings that are still in one of `places`; another screen moves them too."""
        now = (self.drawings.get(each.sample.id) for each in drawings)
        return [drawing for drawing in now if drawing and drawing.place in places]

    def _move(self, drawing: Drawing, place: Place) -> None:
        self.drawings[drawing.sample.id] = class_folder.move_drawing(drawing, place, self.folder)
        self.board_changes += 1

    def _tell_everyone(self) -> None:
        self.pupil_news += 1
        self.board_changes += 1


def open_classroom(folder: Path) -> Classroom:
    """The class as it was left. A folder from a newer Harfkhan is refused, and left untouched."""
    problems: list[str] = []
    settings, model, curve = class_folder.load_class(folder, problems)
    room = Classroom(folder, settings.task, settings.holds_back, model=model, problems=problems)
    room.keys, room.runner = settings.keys, RoundRunner(curve)
    room.drawings = {each.sample.id: each for each in class_folder.load_drawings(folder, problems)}
    room.removals = _removals_of(room.all_in("removed"), settings.removals)
    handed_out = model and model_to_bytes(model)
    for each in curve.rounds:
        if model_to_bytes(each.model) == handed_out:
            room.model, room.runner.picked = each.model, each
    if shown := room.runner.picked or next(reversed(curve.rounds), None):
        room.runner.digits = shown.model.reads_digits
    return room


def _removals_of(removed: list[Drawing], recorded: list[Removal]) -> list[Removal]:
    """The steps of Undo for these drawings.

    Older releases kept no record. Their drawings come back one at a time, to wait for approval.
    """
    left = {each.sample.id: "waiting" for each in removed}
    steps: list[Removal] = []
    for removal in reversed(recorded):
        still_out = {key: was for key, was in removal.items() if left.pop(key, None)}
        steps.append(
            {key: "pool" if was == "pool" else "waiting" for key, was in still_out.items()}
        )
    steps += [{key: "waiting"} for key in reversed(left)]
    return [step for step in reversed(steps) if step]


current: Classroom | None = None  # while the app runs for a class
