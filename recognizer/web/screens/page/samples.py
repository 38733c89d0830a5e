"""Sample pages of our own text. Print is typeset here; the others are in `sample_pages/`."""

import io
import tomllib
from functools import cache
from pathlib import Path
from typing import Any

import numpy as np
from PIL import Image

from recognizer.lines.typeset import typeset_page

TYPE_SIZE = 40


@cache
def recipes() -> dict[str, dict[str, Any]]:
    return tomllib.loads(Path(__file__).with_suffix(".toml").read_text(encoding="utf-8"))


@cache
def _ready_made() -> dict[str, Path]:
    """The files of handwriting and Nastaliq, which take the training code and fonts to make."""
    files = (Path(__file__).parent / "sample_pages").glob("*.*")
    return {file.stem: file for file in sorted(files) if file.suffix in (".png", ".jpg")}


def sample_names() -> list[str]:
    return [*recipes(), *_ready_made()]


def sample_file_name(name: str) -> str:
    return f"sample-{_ready_made()[name].name}" if name in _ready_made() else f"sample-{name}.png"


@cache
def sample_page(name: str) -> bytes:
    """A sample as a picture file. Print is turned, shaded, shrunk and made grainy by its recipe."""
    if name in _ready_made():
        return _ready_made()[name].read_bytes()
    recipe = recipes()[name]
    image = Image.fromarray(typeset_page(recipe["text"].strip().splitlines(), size=TYPE_SIZE))
    image = image.rotate(recipe.get("skew", 0), Image.Resampling.BICUBIC, True, fillcolor=255)
    zoom = recipe.get("size", TYPE_SIZE) / TYPE_SIZE
    light = np.asarray(image.resize((round(image.width * zoom), round(image.height * zoom)))) / 255
    light = light * np.linspace(1 - recipe.get("shade", 0), 1, light.shape[1])
    grain = np.random.default_rng(0).normal(0, recipe.get("grain", 0), light.shape)
    file = io.BytesIO()
    worn = (light + grain * (1.3 - light)).clip(0, 1)
    Image.fromarray((255 * worn).round().astype(np.uint8)).save(file, "PNG")
    return file.getvalue()
