"""A model says how it was made, and training can go on from a shipped one."""

from importlib import import_module
from typing import get_args

import numpy as np
import pytest

from recognizer import RecognizerError
from recognizer.cli import main
from recognizer.inference import open_network
from recognizer.storage import BUNDLED_FONT, MODELS, unpack_arrays
from recognizer.training.recipes import checksum, listed_checksums, recipe_of
from recognizer.training.synthesis.fonts import Script, listed_fonts
from tests.pages import STORY


def test_every_listed_font_has_a_checksum():
    fonts = {name for script in get_args(Script) for name in listed_fonts(script)}
    assert fonts <= set(listed_checksums())
    assert listed_checksums()[BUNDLED_FONT.name] == checksum(BUNDLED_FONT)


def test_a_model_records_its_command_and_names_what_is_missing_or_differs(
    tmp_path, capsys, monkeypatch
):
    monkeypatch.setattr("recognizer.training.synthesis.fonts.SYSTEM_FONT_FOLDERS", ())
    text, model = tmp_path / "updt.txt", tmp_path / "columns.npz"
    text.write_text("\n".join(STORY), encoding="utf-8")
    assert main(["train", "columns", "--text", str(text), "-o", str(model)]) == 0
    said, recipe = capsys.readouterr().err, recipe_of(model)
    assert "SHA256SUMS: updt.txt" in said and "missing" in said and "nazli.ttf" in said
    assert recipe["command"] == "harfkhan train columns --text updt.txt"
    assert recipe["sha256"] == {file.name: checksum(file) for file in (text, BUNDLED_FONT)}
    assert unpack_arrays(model, "columns", 99)


@pytest.mark.parametrize(
    ("name", "kind", "height"), [("cursive", "CursiveNetwork", 48), ("finder", "Finder", 96)]
)
def test_training_starts_with_the_answers_of_the_shipped_network(name, kind, height):
    torch = pytest.importorskip("torch", reason="needs the train extra")
    from recognizer.lines.typeset import typeset_line
    from recognizer.training.shipped_weights import load_weights

    grey = typeset_line(STORY[0], size=24).grey[:48, -320:] / np.float32(255)
    picture = np.tile(grey, (2, 1)) if name == "finder" else 1 - grey[:height, ::-1]
    network = getattr(import_module(f"recognizer.training.{name}.model"), kind)()
    load_weights(network, file := MODELS / f"{name}.onnx")
    ours = network.eval()(torch.tensor(picture[None, None]))
    shipped = open_network(file)
    theirs = shipped.run(None, {shipped.get_inputs()[0].name: picture[None, None]})[0]
    ours = (ours[0] if name == "finder" else ours).detach().numpy()
    assert np.corrcoef(ours.ravel(), theirs.ravel())[0, 1] > 0.99
    with pytest.raises(RecognizerError, match=r"filters\.onnx: its layers are not"):
        load_weights(network, MODELS / "filters.onnx")
