import csv
import json
from importlib.util import find_spec
from pathlib import Path

import numpy as np
import pytest

from recognizer.cli import main
from recognizer.inference import open_network
from recognizer.letter.mark_finder import MARK_FINDER
from recognizer.letter.model_file import SHIPPED_MODEL, load_model
from recognizer.training.letters.samples import draw_neatly
from recognizer.training.synthesis import fonts
from tests.letters import KHE, grey_of, saved


@pytest.fixture(autouse=True)
def pictures(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("خ.png").write_bytes(saved(grey_of(KHE)))
    Path("blank.png").write_bytes(saved(np.full((40, 40), 255, np.uint8)))
    for char in "بدس":
        Path("data", char).mkdir(parents=True)
        for seed in range(4):
            Path("data", char, f"{seed}.png").write_bytes(saved(draw_neatly(char, seed, side=64)))


def test_a_line_for_each_file_and_a_bad_one_stops_nothing(capsys):
    assert main(["letter", "gone.png", "خ.png", "blank.png"]) == 1
    out, err = capsys.readouterr()
    first, second = (line.split("\t") for line in out.splitlines())
    assert first[:2] == ["خ.png", "خ"] and 0.5 < float(first[2]) <= 1
    assert second == ["blank.png", "?", "0.000"]
    assert "gone.png: no such file" in err and "nothing is drawn" in err


def test_json(capsys):
    assert main(["letter", "--json", "خ.png", "blank.png"]) == 0
    letter, blank = map(json.loads, capsys.readouterr().out.splitlines())
    assert letter["deduction"] == {"group": "جچحخ", "dots": 1, "place": "above", "sign": None}
    assert np.allclose(letter["box"], [25, 20, 115, 115], atol=1)
    assert (blank["letter"], blank["reason"], blank.keys()) == (None, "blank", letter.keys())


def test_json_holds_the_dots_as_seen_where_they_make_no_letter(capsys):
    Path("odd.png").write_bytes(saved(grey_of(KHE.replace(".....##......", ".....##..##.."))))
    assert main(["letter", "--json", "odd.png"]) == 0
    deduction = json.loads(capsys.readouterr().out)["deduction"]
    assert deduction == {"group": "جچحخ", "dots": 2, "place": "above", "sign": None}


def test_the_mark_finder_can_be_rebuilt(monkeypatch):
    pytest.importorskip("torch")
    monkeypatch.setattr(fonts, "SYSTEM_FONT_FOLDERS", ())
    assert main(["train", "letters", "--design", "marks", "--samples", "20", "-o", "m.onnx"]) == 0
    ink = {"ink": np.zeros((1, 1, 64, 64), np.float32)}
    rebuilt, shipped = (
        open_network(file).run(None, ink)[0] for file in (Path("m.onnx").resolve(), MARK_FINDER)
    )
    assert rebuilt.shape == shipped.shape and np.allclose(rebuilt.sum(axis=1), 1, atol=1e-4)


def test_a_stopped_run_goes_on_from_its_stored_samples(capsys, monkeypatch):
    monkeypatch.setattr(fonts, "SYSTEM_FONT_FOLDERS", ())
    command = ["train", "letters", "--design", "published", "--samples", "20", "-o", "p.npz"]
    assert main([*command, "--checkpoint", "work"]) == 0
    assert not load_model("p.npz").refined
    stored = min(Path("work").glob("*/samples-*.npz"))
    stored.write_bytes(b"cut off")
    assert main([*command, "--checkpoint", "work"]) == 1
    assert f"{stored.name}: damaged" in capsys.readouterr().err


def test_digits_joined_forms_and_votes(capsys):
    Path("4.png").write_bytes(saved(draw_neatly("۴")))
    Path("eyn.png").write_bytes(saved(draw_neatly("ـعـ")))
    assert main(["letter", "--digits", "--json", "--explain", "out", "4.png"]) == 0
    assert main(["letter", "--json", "eyn.png"]) == 0
    digit, eyn = map(json.loads, capsys.readouterr().out.splitlines())
    assert (digit["letter"], digit["form"], digit["deduction"]["group"]) == ("۴", None, "۴")
    assert (eyn["letter"], eyn["form"], eyn["votes"]["second"]["letter"]) == ("ع", "medial", "ع")
    assert Path("out/4/13-filters.png").is_file()
    assert main(["letter", "--digits", "--model", "published", "4.png"]) == 2
    assert "reads letters, not digits" in capsys.readouterr().err


def test_explain_keeps_files_of_one_name_apart():
    assert main(["letter", "--explain", "out", "data/ب/0.png", "data/د/0.png"]) == 0
    assert len(list(Path("out").glob("*/04-skeleton.png"))) == 2


def test_a_bad_model_is_explained(capsys):
    assert main(["letter", "--model", "blank.png", "خ.png"]) == 1
    assert "blank.png: damaged, or not a Harfkhan model" in capsys.readouterr().err


def test_evaluate_prints_accuracy_and_writes_the_matrix(capsys):
    Path("خ.png").rename("data/ب/misfiled.png")
    Path("data/د/broken.png").write_bytes(b"junk")
    assert main(["evaluate", "letters", "data"]) == 1
    out, err = capsys.readouterr()
    assert "1 ب read as خ" in out and "accuracy 92.31%" in out and "broken.png" in err
    rows = list(csv.reader(Path("confusion.csv").read_text("utf-8-sig").splitlines()))
    assert (rows[0][1:], rows[1]) == (list("بخدس"), ["ب", "4", "1", "0", "0"])


@pytest.mark.parametrize("options", [[], ["--from-nothing"]])
def test_training_on_a_folder_leaves_the_shipped_model_alone(capsys, options):
    shipped = SHIPPED_MODEL.read_bytes()
    assert main(["train", "letters", "--data", "data", *options]) == 0
    assert main(["letter", "--model", "my-letters.npz", "data/س/0.png"]) == 0
    out = capsys.readouterr().out
    assert "3 held-out samples: 100.0%" in out and "\tس\t" in out
    assert SHIPPED_MODEL.read_bytes() == shipped


def test_rebuilding_is_seeded_and_needs_no_system_fonts(capsys, monkeypatch):
    monkeypatch.setattr(fonts, "SYSTEM_FONT_FOLDERS", ())
    for name in ("a.npz", "b.npz"):
        assert main(["train", "letters", "--samples", "60", "-o", name]) == 0
    assert "found 1 of the" in capsys.readouterr().err
    first, second = np.load("a.npz"), np.load("b.npz")
    assert all(np.array_equal(first[key], second[key]) for key in first)
    assert bool(load_model("a.npz").filters) == bool(find_spec("torch"))


@pytest.mark.parametrize(
    "options",
    [
        ["--from-nothing"],
        ["--seed", "-1"],
        ["-o", "data"],
        ["--digits", "--design", "published"],
        ["--design", "marks", "--data", "data"],
    ],
)
def test_wrong_training_calls(options):
    assert main(["train", "letters", *options]) == 2
