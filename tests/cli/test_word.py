import json
from pathlib import Path

import numpy as np
import pytest

from recognizer.cli import main
from recognizer.inference import open_network
from recognizer.lines.lexicon import unpack_lexicon
from recognizer.training.synthesis import line_text
from recognizer.training.words.samples import draw_neatly
from tests.handwriting import scribbled
from tests.letters import saved


@pytest.fixture(autouse=True)
def files(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("واژه.png").write_bytes(saved(draw_neatly("کتاب")))
    Path("blank.png").write_bytes(saved(np.full((40, 90), 255, np.uint8)))
    Path("prose.txt").write_text("او با قورباغچه به خانه می‌رود.", encoding="utf-8")


def test_a_line_for_each_file_and_a_bad_one_stops_nothing(capsys):
    assert main(["word", "gone.png", "واژه.png", "blank.png"]) == 1
    out, err = capsys.readouterr()
    first, second = (line.split("\t") for line in out.splitlines())
    assert first[:2] == ["واژه.png", "کتاب"] and 0.5 < float(first[2]) <= 1
    assert second == ["blank.png", "?", "0.000"]
    assert "gone.png: no such file" in err and "nothing is drawn" in err


def test_a_scribble_gets_a_question_mark_and_a_reason(capsys):
    Path("scribble.png").write_bytes(saved(scribbled(0)))
    assert main(["word", "scribble.png"]) == main(["word", "scribble.png", "--json"]) == 0
    out, err = capsys.readouterr()
    plain, described = out.splitlines()
    assert plain.split("\t")[1] == "?" and "not sure: this looks like a scribble" in err
    assert json.loads(described)["reason"] == "scribble"


def test_json_and_stage_pictures(capsys):
    assert main(["word", "واژه.png", "blank.png", "--json", "--explain", "stages"]) == 0
    word, blank = map(json.loads, capsys.readouterr().out.splitlines())
    best = {"text": "کتاب", "confidence": word["confidence"], "in_lexicon": True}
    assert word["alternatives"][0] == best and len(word["box"]) == 4
    assert (blank["text"], blank["alternatives"], blank["box"]) == ("", [], None)
    names = sorted(path.stem for path in Path("stages/واژه").iterdir())
    assert names == ["01-input", "02-skeleton", "03-strip", "04-letters"]


def test_the_lexicon_is_rebuilt_from_prose_and_names():
    pytest.importorskip("wordfreq", reason="needs the train extra")
    Path("names.txt").write_text("گلپاشو", encoding="utf-8")
    assert main(["train", "lexicon", "--text", "prose.txt", "--names", "names.txt", "-o", "x"]) == 0
    assert all(map(unpack_lexicon("x").share, ["قورباغچه", "گلپاشو", "کتاب"]))


@pytest.mark.filterwarnings("ignore")
@pytest.mark.parametrize("model", ["words", "cursive"])
def test_the_network_is_rebuilt_the_same_from_the_same_seed(model, monkeypatch):
    for package in ("torch", "onnx", "wordfreq"):
        pytest.importorskip(package, reason="needs the train extra")
    words = ["کتاب", "خانه"]  # gathering wordfreq's lists would take most of the time
    vocabulary = line_text.Vocabulary(words, words, [words], words, words)
    monkeypatch.setattr("recognizer.cli.train.gather_vocabulary", lambda _: vocabulary)
    for name in "ab":
        options = ["--samples", "8", "--checkpoint", f"{name}.pt", "-o", name]
        assert main(["train", model, "--text", "prose.txt", *options]) == 0
    assert Path("a").read_bytes() == Path("b").read_bytes()
    assert "ک" in open_network(Path("a").resolve()).get_modelmeta().custom_metadata_map["symbols"]
