from argparse import Namespace

from recognizer.cli.evaluate import experiment_fonts
from recognizer.storage import BUNDLED_FONT
from recognizer.training.classic.specimens import BOOK_FONTS
from recognizer.training.synthesis import fonts


def test_an_experiment_says_which_of_its_fonts_are_missing(monkeypatch, tmp_path, capsys):
    monkeypatch.setattr(fonts, "SYSTEM_FONT_FOLDERS", ())
    for name in BOOK_FONTS[1:]:
        (tmp_path / name).touch()
    assert BUNDLED_FONT in experiment_fonts(Namespace(fonts=[tmp_path]))
    assert f"not found: {BOOK_FONTS[0]};" in capsys.readouterr().err

    (tmp_path / BOOK_FONTS[0]).touch()
    experiment_fonts(Namespace(fonts=[tmp_path]))
    assert not capsys.readouterr().err
