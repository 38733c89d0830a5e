"""Finding the open fonts that `training_data/fonts.toml` lists."""

import os
import tomllib
from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import Path
from typing import Literal

from recognizer.errors import RecognizerError
from recognizer.storage import FONTS

# A wheel carries the folder inside the package; a checkout keeps it at the top.
_PACKAGE = Path(__file__).parents[2]
TRAINING_DATA = (_PACKAGE if (_PACKAGE / "training_data").is_dir() else _PACKAGE.parent).joinpath(
    "training_data"
)
SYSTEM_FONT_FOLDERS = (
    "/usr/share/fonts",
    "/usr/local/share/fonts",
    "/usr/share/texmf/fonts/opentype",
    "~/.local/share/fonts",
    "/Library/Fonts",
    "~/Library/Fonts",
    "C:/Windows/Fonts",
    "~/AppData/Local/Microsoft/Windows/Fonts",
)

Script = Literal["persian", "arabic", "latin", "italic", "maths", "hand", "nastaliq", "unseen"]


@dataclass(frozen=True)
class FontFile:
    path: Path
    weight: float  # how often training picks it, relative to the others


def listed_fonts(script: Script = "persian") -> dict[str, float]:
    """Each listed file name with its weight."""
    listing = tomllib.loads((TRAINING_DATA / "fonts.toml").read_text(encoding="utf-8"))
    return {name: family["weight"] for family in listing[script] for name in family["files"]}


def find_fonts(folders: Iterable[Path] = (), script: Script = "persian") -> list[FontFile]:
    """The listed fonts that are on this computer, in the list's order. One is always there."""
    folders = list(folders)
    for folder in folders:
        if not folder.is_dir():
            raise RecognizerError(f"{folder}: no such folder")
    paths: dict[str, Path] = {}
    for folder in [*folders, *(Path(name).expanduser() for name in SYSTEM_FONT_FOLDERS), FONTS]:
        for parent, _, names in sorted(os.walk(folder)):
            for name in names:
                paths.setdefault(name, Path(parent, name))
    listed = listed_fonts(script)
    return [FontFile(paths[name], weight) for name, weight in listed.items() if name in paths]
