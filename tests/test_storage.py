import io
import os
import zipfile
from pathlib import Path

import pytest

from recognizer.errors import LimitError
from recognizer.storage import open_zip, remove_abandoned_drafts, write_atomically


def test_a_file_is_on_the_disk_before_it_gets_its_name(tmp_path, monkeypatch):
    target, synced = tmp_path / "result", []
    monkeypatch.setattr(
        os, "fsync", lambda f: synced.append((os.fstat(f).st_size, target.exists()))
    )
    write_atomically(target, [b"one", b"two"])
    assert synced[0] == (6, False) and target.read_bytes() == b"onetwo"


def test_only_the_drafts_of_dead_runs_are_removed(tmp_path):
    for name in (".0123456789ab.part", "film.part", ".notes.part"):
        (tmp_path / name).touch()

    def slowly():
        yield b"one"
        for path in tmp_path.iterdir():
            os.utime(path, (0, 0))
        remove_abandoned_drafts(tmp_path)
        yield b"two"

    write_atomically(tmp_path / "result", slowly())
    assert {path.name for path in tmp_path.iterdir()} == {"result", "film.part", ".notes.part"}


def test_a_failure_to_make_the_data_leaves_the_old_file_and_is_not_blamed_on_it(tmp_path):
    (target := tmp_path / "result").write_text("old")
    with pytest.raises(FileNotFoundError):
        write_atomically(target, map(Path.read_bytes, [target, tmp_path / "gone"]))
    assert list(tmp_path.iterdir()) == [target] and target.read_text() == "old"


def test_a_zip_names_the_limit_that_it_passes():
    with zipfile.ZipFile(file := io.BytesIO(), "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("zeros", bytes(3_000_000))
    with pytest.raises(LimitError, match="2 MB unpacked"):
        open_zip(file.getvalue(), 2_000_000)
    with pytest.raises(LimitError, match="1 MB for zeros"):
        open_zip(file.getvalue()).read("zeros", max_bytes=1_000_000)
    assert len(open_zip(file.getvalue()).read("zeros")) == 3_000_000
