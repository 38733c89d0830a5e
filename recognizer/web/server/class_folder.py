"""The class as files. Each drawing is on disk before it is on the board.

pool/ب/ID-PUPIL-ANSWER.png      an ordinary sample set
waiting/..., removed/...        the same, for those that the teacher holds back or took out
class.json                      the format's version, and the `Settings`
class-model.npz, rounds.zip     the model that is handed out, and the rounds of learning
"""

import itertools
import json
import re
from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any, Literal, TypeVar, get_args

from recognizer.errors import RecognizerError, WriteError
from recognizer.imaging.load import load_grey
from recognizer.letter.answers import NOT_SURE, SHAPE_BY_LABEL, char_of
from recognizer.letter.model_file import load_model
from recognizer.letter.networks import LetterModel
from recognizer.storage import write_atomically
from recognizer.teaching.rounds import Curve
from recognizer.teaching.rounds_file import load_rounds
from recognizer.teaching.sample_sets import Sample
from recognizer.teaching.scores import Trial
from recognizer.web.server.people import TeacherKeys

Place = Literal["pool", "waiting", "removed"]
Removal = dict[str, Place]  # where each of the drawings was, by its id
Content = TypeVar("Content")

FORMAT_VERSION = 2  # 2 added the rounds
SETTINGS_FILE, MODEL_FILE, ROUNDS_FILE = "class.json", "class-model.npz", "rounds.zip"
NEWER = "made by a newer Harfkhan"  # as the loaders of models and rounds say it too
UNSURE = "unsure"  # Windows forbids "?" in a name
FILE_NAME = re.compile(r"([0-9a-f]{12})-([0-9a-f]+)-(\w+)\.png")


@dataclass(frozen=True)
class Drawing:
    sample: Sample
    pupil: str  # a random tag of the browser that sent it
    answer: str  # what the shipped model read
    place: Place

    def is_read_as(self, answer: str) -> bool:
        return Trial(None, char_of(self.sample.label), answer, 0).is_right

    def path_in(self, folder: Path) -> Path:
        answer = UNSURE if self.answer == NOT_SURE else self.answer
        name = f"{self.sample.id}-{self.pupil}-{answer}.png"
        return folder / self.place / self.sample.label / name


@dataclass
class Settings:
    task: tuple[str, ...] = ()
    holds_back: bool = False
    removals: list[Removal] = field(default_factory=list)  # that can be undone, oldest first
    keys: TeacherKeys = field(default_factory=TeacherKeys)


def save_settings(settings: Settings, folder: Path) -> None:
    stored = {"version": FORMAT_VERSION, **vars(settings), "keys": settings.keys.to_stored()}
    write_atomically(folder / SETTINGS_FILE, json.dumps(stored).encode())


def _load_settings(path: Path) -> Settings:
    try:
        stored: Any = json.loads(path.read_bytes())
        if (version := int(stored["version"])) > FORMAT_VERSION:
            raise RecognizerError(f"{path}: {NEWER} (format {version}); please upgrade")
        task = tuple(label for label in stored["task"] if label in SHAPE_BY_LABEL)
        removals = [dict(each) for each in stored.get("removals", ())]
        keys = TeacherKeys.from_stored(stored.get("keys"))
        return Settings(task, bool(stored["holds_back"]), removals, keys)
    except (ValueError, KeyError, TypeError, OverflowError) as error:
        raise RecognizerError(f"{path}: damaged, so the task must be set again") from error


def load_class(folder: Path, problems: list[str]) -> tuple[Settings, LetterModel | None, Curve]:
    """The settings, the model and the rounds. Raises, and touches nothing, if any is newer.

    A file that cannot be opened is named in `problems`, and set aside so as not to be overwritten.
    """
    failures: dict[Path, str] = {}

    def load(name: str, read: Callable[[Path], Content]) -> Content | None:
        try:
            return read(path) if (path := folder / name).exists() else None
        except OSError as error:
            failures[path] = f"{path}: cannot be read ({error.strerror})"
        except RecognizerError as error:
            if NEWER in str(error):
                raise RecognizerError(f"{error}, or choose another --class-folder") from error
            failures[path] = str(error)
        return None

    settings, model = load(SETTINGS_FILE, _load_settings), load(MODEL_FILE, load_model)
    curve = load(ROUNDS_FILE, lambda path: load_rounds(path.read_bytes(), name=str(path)).curve)
    problems += [problem + _set_aside(path) for path, problem in failures.items()]
    return settings or Settings(), model, curve or Curve()


def _set_aside(path: Path) -> str:
    """Rename a file to the first free NAME-unreadable, NAME-unreadable-2 ... Gives words for it."""
    endings = itertools.chain([""], (f"-{number}" for number in itertools.count(2)))
    names = (path.with_stem(f"{path.stem}-unreadable{ending}") for ending in endings)
    aside = next(name for name in names if not name.exists())
    with suppress(OSError):
        path.rename(aside)
        return f"; it is kept as {aside.name}"
    return ""


def save_drawing(drawing: Drawing, folder: Path) -> None:
    write_atomically(drawing.path_in(folder), drawing.sample.png)


def move_drawing(drawing: Drawing, place: Place, folder: Path) -> Drawing:
    moved = replace(drawing, place=place)
    target = moved.path_in(folder)
    try:
        target.parent.mkdir(parents=True, exist_ok=True)
        drawing.path_in(folder).replace(target)
    except FileNotFoundError:  # someone has deleted the file meanwhile
        save_drawing(moved, folder)
    except OSError as error:
        raise WriteError(f"{target}: cannot be written ({error.strerror})") from error
    return moved


def _our_files(folder: Path) -> Iterator[tuple[Place, Path, re.Match[str]]]:
    for place in get_args(Place):
        for path in (folder / place).glob("*/*.png"):
            if path.parent.name in SHAPE_BY_LABEL and (parts := FILE_NAME.fullmatch(path.name)):
                yield place, path, parts


def load_drawings(folder: Path, problems: list[str]) -> list[Drawing]:
    """All drawings, oldest first. An unreadable file stays where it is, named in `problems`."""
    drawings = []
    for place, path, parts in sorted(_our_files(folder), key=lambda each: each[1].stat().st_mtime):
        try:
            load_grey(path)
        except RecognizerError as error:
            problems.append(str(error))
            continue
        sample = Sample(path.parent.name, parts[1], path.read_bytes())
        drawings.append(Drawing(sample, parts[2], parts[3].replace(UNSURE, NOT_SURE), place))
    return drawings


def erase(folder: Path) -> None:
    """Delete the drawings and what was set aside. Whatever else the teacher keeps there stays."""
    for name in map(Path, (SETTINGS_FILE, MODEL_FILE, ROUNDS_FILE)):
        for path in list(folder.glob(f"{name.stem}-unreadable*{name.suffix}")):
            delete_file(path)
    for _, path, _ in list(_our_files(folder)):
        delete_file(path)
        with suppress(OSError):  # not empty yet
            path.parent.rmdir()


def delete_file(path: Path) -> None:
    try:
        path.unlink(missing_ok=True)
    except OSError as error:
        raise WriteError(f"{path}: cannot be erased ({error.strerror})") from error
