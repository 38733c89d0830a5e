import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest
from PIL import Image

from recognizer.lines.typeset import typeset_page
from recognizer.training.letters.samples import draw_neatly
from tests.ruled_sheets import ruled_sheet

SCRIPT = "import sys, recognizer.cli as c; c.main(sys.argv[1:]); print(*sys.modules)"
PICTURES = {
    "page": (lambda: typeset_page(["سال ۱۴۰۳"]), "۱۴۰۳"),
    "letter": (lambda: draw_neatly("ش"), "ش"),
    "grid": (lambda: np.asarray(ruled_sheet(["سم", "عک"], np.random.default_rng(0))), "س\tم"),
}


@pytest.mark.parametrize("command", PICTURES)
def test_a_command_does_not_wait_for_libraries_that_it_does_not_need(command, tmp_path):
    draw, text = PICTURES[command]
    Image.fromarray(draw()).save(file := tmp_path / "picture.png")
    printed = subprocess.check_output(
        [sys.executable, "-c", SCRIPT, command, file],
        encoding="utf-8",
        cwd=Path(__file__).parents[2],
    )
    assert text in printed and "onnxruntime" in printed.split()
    assert not {"sklearn", "torch", "streamlit", "pikepdf", "pypdfium2"} & set(printed.split())
    assert "recognizer.export.saved_file" not in printed.split()
