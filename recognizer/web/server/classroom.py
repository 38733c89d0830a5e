"""A live class: what the teacher has set, what the pupils have sent, and the model they share.

Every visitor's thread works on the one `Classroom`, and each change is saved before it shows.
"""

import json
import secrets
import threading
from collections.abc import Iterable, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from functools import partial
from pathlib import Path

from recognizer.errors import RecognizerError
from recognizer.letter.answers import SHAPE_BY_LABEL
from recognizer.letter.model_file import load_model, model_to_bytes
from recognizer.letter.networks import LetterModel
from recognizer.storage import write_atomically
from recognizer.teaching.rounds import Round
from recognizer.teaching.rounds_file import StoredRounds, load_rounds, rounds_to_bytes
from recognizer.teaching.sample_sets import MAX_SAMPLES, Sample, SampleSet
from recognizer.web.server import drawing_files
from recognizer.web.server.attendance import Attendance
from recognizer.web.server.drawing_files import Drawing, Place
from recognizer.web.server.phone_link import PhoneLink, is_same_secret
from recognizer.web.server.round_runner import RoundRunner

QUOTA = 80  # drawings from one pupil, removed ones too: the alphabet twice, and the digits
SETTINGS_FILE, MODEL_FILE, ROUNDS_FILE = "class.json", "class-model.npz", "rounds.zip"
UNREADABLE_ROUNDS_FILE = "rounds-unreadable.zip"
FORMAT_VERSION = 2  # 2 added the rounds
TASK_IS_OVER = "the class is no longer writing this"


@dataclass(eq=False)
class Classroom:
    folder: Path
    secret: str = field(default_factory=partial(secrets.token_urlsafe, 16))  # the teacher's
    task: tuple[str, ...] = ()  # the labels to write; without any, nothing can be sent
    holds_back: bool = False
    drawings: dict[str, Drawing] = field(default_factory=dict)  # by sample id, oldest first
    model: LetterModel | None = None  # as handed out
    runner: RoundRunner = field(default_factory=RoundRunner)
    attendance: Attendance = field(default_factory=Attendance)
    phone: PhoneLink = field(default_factory=PhoneLink)
    undoable: list[list[Drawing]] = field(default_factory=list)  # as they were before each removal
    problems: list[str] = field(default_factory=list)  # with the files that were there at the start
    # Counters of the changes that pupils' screens show, and that the board shows.
    pupil_news: int = field(default_factory=partial(secrets.randbits, 32))
    board_changes: int = field(default_factory=partial(secrets.randbits, 32))
    lock: threading.Lock = field(default_factory=threading.Lock)

    def is_teacher(self, key: object) -> bool:
        return is_same_secret(key, self.secret) or is_same_secret(key, self.phone.key)

    @property
    def board_news(self) -> int:
        """A number that changes with anything that the board shows, also as time passes."""
        phone = self.phone.is_open, bool(self.phone.key)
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
        """The pool, with the pupils in the order in which they first sent."""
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
            drawing_files.save_drawing(drawing, self.folder)
            self.drawings[sample.id] = drawing
            self.board_changes += 1

    def set_task(self, task: Sequence[str], *, holds_back: bool) -> None:
        settings = {"version": FORMAT_VERSION, "task": list(task), "holds_back": holds_back}
        with self.lock:
            write_atomically(self.folder / SETTINGS_FILE, json.dumps(settings).encode())
            is_new, self.task, self.holds_back = tuple(task) != self.task, tuple(task), holds_back
            self.board_changes += 1
            self.pupil_news += is_new  # holding back changes nothing on a pupil's screen

    def approve(self, drawings: Iterable[Drawing]) -> None:
        with self.lock:
            for drawing in self._still_here(drawings, "waiting"):
                self._move(drawing, "pool")

    def remove(self, drawings: Iterable[Drawing]) -> None:
        with self.lock:
            if chosen := self._still_here(drawings, "pool", "waiting"):
                self.undoable.append(chosen)
                for drawing in chosen:
                    self._move(drawing, "removed")

    def undo(self) -> None:
        with self.lock:
            for before in self.undoable[-1] if self.undoable else ():
                self._move(self.drawings[before.sample.id], before.place)
            del self.undoable[-1:]

    def hand_out(self, model: LetterModel | None) -> None:
        """To every pupil's Letter screen. None takes it back."""
        if model:
            write_atomically(self.folder / MODEL_FILE, model_to_bytes(model))
        else:
            drawing_files.delete_file(self.folder / MODEL_FILE)
        with self.lock:
            self.model = model
            self._tell_everyone()

    def update_rounds(self) -> None:
        """A round that has finished training is saved, and goes out to the pupils."""
        if new := self.runner.update(self.samples_by_pupil()):
            stored = rounds_to_bytes(StoredRounds(self.runner.curve))
            write_atomically(self.folder / ROUNDS_FILE, stored)
            self.hand_out(new.model)

    def clear_rounds(self) -> None:
        """The drawings stay. Pupils lose the model of a round, but not one from Teach."""
        if self.round_of(self.model):
            self.hand_out(None)
        drawing_files.delete_file(self.folder / ROUNDS_FILE)
        self.runner = RoundRunner()

    def erase(self) -> None:
        """The drawings, and the models that have learnt them."""
        self.hand_out(None)
        self.clear_rounds()
        drawing_files.delete_file(self.folder / UNREADABLE_ROUNDS_FILE)
        with self.lock:
            drawing_files.erase_drawings(self.folder)
            self.drawings, self.undoable = {}, []
            self._tell_everyone()

    def _still_here(self, drawings: Iterable[Drawing], *places: Place) -> list[Drawing]:
        """Those that are still in one of `places`. The teacher's other screen may move them."""
        now = (self.drawings.get(each.sample.id) for each in drawings)
        return [drawing for drawing in now if drawing and drawing.place in places]

    def _move(self, drawing: Drawing, place: Place) -> None:
        self.drawings[drawing.sample.id] = drawing_files.move_drawing(drawing, place, self.folder)
        self.board_changes += 1

    def _tell_everyone(self) -> None:
        self.pupil_news += 1
        self.board_changes += 1


def open_classroom(folder: Path) -> Classroom:
    """The class as it was left. Nothing is written until the teacher sets a task."""
    room = Classroom(folder)
    room.drawings = {
        each.sample.id: each for each in drawing_files.load_drawings(folder, room.problems)
    }
    if removed := room.all_in("removed"):  # an undo now makes them wait for approval
        room.undoable = [[Drawing(d.sample, d.pupil, d.answer, "waiting") for d in removed]]
    if (path := folder / SETTINGS_FILE).exists():
        try:
            settings = json.loads(path.read_bytes())
            room.task = tuple(label for label in settings["task"] if label in SHAPE_BY_LABEL)
            room.holds_back = bool(settings["holds_back"])
        except (OSError, ValueError, KeyError, TypeError):
            room.problems.append(f"{path}: damaged; set the task again")
    if (path := folder / MODEL_FILE).exists():
        try:
            room.model = load_model(path)
        except RecognizerError as error:
            room.problems.append(str(error))
    if (folder / ROUNDS_FILE).exists():
        _open_rounds(room)
    return room


def _open_rounds(room: Classroom) -> None:
    """A file that cannot be opened is set aside, so that the next round does not overwrite it."""
    path, aside = room.folder / ROUNDS_FILE, room.folder / UNREADABLE_ROUNDS_FILE
    try:
        curve = load_rounds(path.read_bytes(), name=str(path)).curve
    except OSError as error:
        room.problems.append(f"{path}: cannot be read ({error.strerror})")
    except RecognizerError as error:
        room.problems.append(str(error))
        with suppress(OSError):
            path.replace(aside)
            room.problems[-1] += f"; it is kept as {aside.name}"
    else:
        room.runner = RoundRunner(curve)
        handed_out = room.model and model_to_bytes(room.model)
        for each in curve.rounds:
            if model_to_bytes(each.model) == handed_out:
                room.model, room.runner.picked = each.model, each
        if shown := room.runner.picked or next(reversed(curve.rounds), None):
            room.runner.digits = shown.model.reads_digits


current: Classroom | None = None  # while the app runs for a class
