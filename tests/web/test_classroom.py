"""The class's state and files, without a browser."""

import json
import shutil
import zipfile
from concurrent.futures import ThreadPoolExecutor
from math import ceil
from types import SimpleNamespace

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as some

from recognizer import RecognizerError, read_letter
from recognizer.cli import main
from recognizer.letter.model_file import shipped_model
from recognizer.storage import pack_arrays
from recognizer.teaching.sample_sets import load_samples, store_sample
from recognizer.web.screens.board.wall import ASPECT, fit_wall
from recognizer.web.server import people
from recognizer.web.server.classroom import QUOTA, open_classroom
from tests.letters import STORED


def sample(number, label="ب"):
    return store_sample(label, np.array([divmod(number, 256)], np.uint8))


def opened(folder):
    room = open_classroom(folder)
    room.set_task(["ب", "ـعـ"], holds_back=False)
    return room


def test_nothing_is_written_or_taken_before_the_teacher_sets_a_task(tmp_path):
    room = open_classroom(tmp_path / "class")
    with pytest.raises(RecognizerError, match="no longer writing"):
        room.take(sample(0), "a1", "ب")
    room.save_keys()
    assert not list(tmp_path.iterdir())
    assert room.keys.is_teacher(room.keys.secret)
    assert not any(map(room.keys.is_teacher, (None, "", "کلید")))


def test_a_quota_holds_against_haste_and_counts_what_was_removed(tmp_path):
    room = opened(tmp_path)
    with ThreadPoolExecutor(8) as threads:
        tries = [threads.submit(room.take, sample(n), "a1", "?") for n in range(QUOTA + 20)]
    assert sum(each.exception() is None for each in tries) == QUOTA
    assert len(load_samples(tmp_path / "pool").samples) == QUOTA
    room.remove(room.all_in("pool"))
    with pytest.raises(RecognizerError, match=f"your {QUOTA} drawings"):
        open_classroom(tmp_path).take(sample(999), "a1", "ب")
    room.take(sample(999), "b2", "ب")


@settings(max_examples=25, derandomize=True, deadline=None)
@given(some.lists(some.sampled_from(["send", "send", "hold", "approve", "remove", "undo"])))
def test_a_restart_at_any_moment_finds_the_class_as_it_was(tmp_path_factory, steps):
    folder = tmp_path_factory.mktemp("class")
    room = opened(folder)
    for number, step in enumerate(steps):
        if step == "send":
            room.take(sample(number, room.task[number % 2]), f"{number % 3}", "?ب"[number % 2])
        elif step == "hold":
            room.set_task(room.task, holds_back=not room.holds_back)
        elif step == "undo":
            room.undo()
        else:
            getattr(room, step)(list(room.drawings.values())[::2])
    again = open_classroom(folder)
    assert (again.drawings, again.task, again.holds_back) == (
        room.drawings,
        room.task,
        room.holds_back,
    )
    assert len(room.drawings) == steps.count("send") and again.removals == room.removals


def test_undo_puts_a_held_drawing_back_among_the_held(tmp_path):
    room = opened(tmp_path)
    room.take(sample(0), "a1", "ب")
    room.set_task(room.task, holds_back=True)
    room.take(sample(1), "a1", "ب")
    room.remove(room.all_in("pool", "waiting"))
    room.undo()
    assert [each.place for each in room.drawings.values()] == ["pool", "waiting"]


def test_a_version_1_folder_opens_and_erasing_spares_other_files(tmp_path):
    (tmp_path / "pool" / "ب").mkdir(parents=True)
    (tmp_path / "class.json").write_text(
        json.dumps({"version": 1, "task": ["ب"], "holds_back": True})
    )
    (tmp_path / "pool/ب/0123456789ab-a1-unsure.png").write_bytes(sample(0).png)
    (tmp_path / "pool/ب/0123456789ac-a1-ب.png").write_bytes(b"cut short")
    (tmp_path / "pool/ب/mine.png").write_bytes(sample(1).png)
    room = open_classroom(tmp_path)
    assert [(each.pupil, each.answer) for each in room.all_in("pool")] == [("a1", "?")]
    assert room.task == ("ب",) and room.holds_back and "0123456789ac" in room.problems[0]
    room.erase()
    assert [path.name for path in tmp_path.rglob("*.png")] == ["mine.png"]


def stored_class(version, folder):
    shutil.unpack_archive(STORED / f"class-folder-{version}.zip", folder)
    return open_classroom(folder)


@pytest.mark.parametrize("version", [1, 2])
def test_a_folder_that_each_version_wrote_opens_whole(version, tmp_path):
    room = stored_class(version, tmp_path)
    assert (room.task, room.holds_back, room.problems) == (("د", "س", "ـعـ"), True, [])
    assert sorted((d.place, d.pupil, d.sample.label, d.answer) for d in room.drawings.values()) == [
        ("pool", "a1", "د", "?"),
        ("pool", "a1", "س", "?"),
        ("pool", "b2", "د", "د"),
        ("pool", "b2", "س", "س"),
        ("removed", "c3", "د", "ر"),
        ("waiting", "c3", "ـعـ", "ع"),
    ]
    for sample in room.samples_by_pupil()["a1"].samples:
        assert read_letter(sample.grey, model=room.model).letter == sample.label
    curve = room.runner.curve
    if version == 1:
        assert not curve.rounds and room.round_of(room.model) is None
    else:
        assert [(each.kind, each.swapped) for each in curve.rounds] == [
            ("one", ()),
            ("swapped", ("د", "س")),
        ]
        assert curve.testers == ("b2",) and room.round_of(room.model) is curve.rounds[0]


def test_clearing_the_rounds_takes_their_model_back_and_keeps_the_drawings(tmp_path):
    stored_class(2, tmp_path).clear_rounds()
    room = open_classroom(tmp_path)
    assert (room.model, room.runner.curve.rounds, len(room.drawings)) == (None, (), 6)


def test_drawings_that_an_older_release_removed_come_back_one_at_a_time(tmp_path):
    room = opened(tmp_path)
    for number in range(3):
        room.take(sample(number), "a1", "ب")
    room.remove(room.all_in("pool"))
    (tmp_path / "class.json").write_text('{"version": 2, "task": [], "holds_back": false}')
    room = open_classroom(tmp_path)
    room.undo()
    assert (len(room.all_in("waiting")), len(room.all_in("removed"))) == (1, 2)


@pytest.mark.parametrize("name", ["rounds.zip", "class-model.npz", "class.json"])
def test_each_damaged_file_is_set_aside_and_costs_nothing_else(name, tmp_path):
    stored_class(2, tmp_path)
    for content in (b"cut short", b"cut shorter"):
        (tmp_path / name).write_bytes(content)
        room = open_classroom(tmp_path)
        [problem] = room.problems
        assert f"{name}: damaged" in problem and len(room.drawings) == 6
        assert [bool(room.runner.rounds), bool(room.model), bool(room.task)].count(False) == 1
    stem, ending = name.split(".")
    assert (tmp_path / f"{stem}-unreadable.{ending}").read_bytes() == b"cut short"
    assert (tmp_path / f"{stem}-unreadable-2.{ending}").read_bytes() == b"cut shorter"
    room.erase()
    assert {path.name for path in tmp_path.rglob("*.*")} <= {"class.json"}


@pytest.mark.parametrize("name", ["class.json", "rounds.zip", "class-model.npz"])
def test_a_folder_of_a_newer_version_is_refused_and_left_untouched(name, tmp_path, capsys):
    stored_class(2, tmp_path)
    for each in ("class.json", "rounds.zip", "class-model.npz"):
        (tmp_path / each).write_bytes(b"not even these are set aside")
    if name == "rounds.zip":
        with zipfile.ZipFile(tmp_path / name, "w") as archive:
            archive.writestr("rounds.json", '{"version": 99}')
    else:
        newer = b'{"version": 99}' if name == "class.json" else pack_arrays("letter", 99, {})
        (tmp_path / name).write_bytes(newer)
    before = {path: path.read_bytes() for path in tmp_path.rglob("*.*")}
    with pytest.raises(RecognizerError, match=f"{name}: made by a newer Harfkhan"):
        open_classroom(tmp_path)
    assert main(["app", "--port", "0", "--no-browser", "--class-folder", str(tmp_path)]) == 1
    assert "please upgrade, or choose another --class-folder" in capsys.readouterr().err
    assert {path: path.read_bytes() for path in tmp_path.rglob("*.*")} == before


@pytest.fixture
def clock(monkeypatch):
    clock = SimpleNamespace(now=0.0)
    monkeypatch.setattr(
        people, "time", SimpleNamespace(monotonic=lambda: clock.now, time=lambda: clock.now)
    )
    return clock


def test_the_phones_code_works_once_and_briefly_and_can_be_taken_back(tmp_path, clock):
    room = open_classroom(tmp_path)
    keys = room.keys
    assert keys.let_phone_in("") is None
    late, news = keys.new_ticket(), room.board_news
    clock.now += people.TICKET_LIFE
    assert keys.let_phone_in(late) is None and room.board_news != news  # the board hides the code
    ticket = keys.new_ticket()
    assert keys.let_phone_in(late) is None and not keys.is_teacher(ticket)
    key = keys.let_phone_in(ticket)
    assert keys.is_teacher(key) and keys.let_phone_in(ticket) is None
    room.sign_phone_out()
    assert not keys.is_teacher(key)


def test_the_teachers_keys_outlast_a_restart_but_not_the_day_or_a_new_link(tmp_path, clock):
    room = opened(tmp_path)
    old = [room.keys.let_board_in(room.keys.secret), room.keys.let_phone_in(room.keys.new_ticket())]
    room.save_keys()
    keys = open_classroom(tmp_path).keys
    assert all(map(keys.is_teacher, old)) and keys.let_board_in(old[0]) is None
    stored = (tmp_path / "class.json").read_text()
    assert not any(key in stored for key in old) and not keys.is_teacher(keys.board)
    keys.let_board_in(keys.secret)
    assert not any(map(keys.is_teacher, old))
    clock.now += people.SCHOOL_DAY + 1
    assert not any(map(open_classroom(tmp_path).keys.is_teacher, old))


def test_a_model_has_reached_only_the_connected_screens_that_were_drawn_with_it(clock):
    present, model = people.Attendance(), shipped_model()
    present.note_screen("sara", model)
    present.note_screen("nima", None)
    present.note_heard_from("a stranger")
    assert present.count(model) == (2, 1)
    clock.now += people.GONE_AFTER
    present.note_heard_from("nima")
    assert present.count(model) == (1, 0)


@settings(derandomize=True)
@given(some.integers(1, 44), some.integers(1, 400))
def test_the_wall_keeps_its_shape_however_many_drawings_there_are(letters, drawings):
    layout = fit_wall(letters, drawings)
    width = layout.columns * (layout.tiles_across + 1)
    height = ceil(letters / layout.columns) * layout.lines
    assert layout.capacity >= min(drawings, 4) and height * ASPECT <= width


def test_pupils_screens_are_redrawn_for_a_new_task_but_not_for_holding_back(tmp_path):
    room = open_classroom(tmp_path)
    at_first = room.pupil_news
    room.set_task(["ب"], holds_back=False)
    pupils, board = room.pupil_news, room.board_news
    room.set_task(["ب"], holds_back=True)
    assert room.pupil_news == pupils != at_first and room.board_news != board
