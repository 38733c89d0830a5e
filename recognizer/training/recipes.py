"""How a model was made: its command, and the checksums of the fonts and texts that went into it.

The recipe is stored in the model's own file, as JSON: in the metadata of an .onnx file, and as the
array `recipe` of an .npz file.
"""

import hashlib
import io
import json
import zipfile
from collections.abc import Iterable
from functools import cache
from pathlib import Path
from typing import Any

import numpy as np

from recognizer.inference import open_network
from recognizer.training.synthesis.fonts import TRAINING_DATA

CHECKSUMS = TRAINING_DATA / "SHA256SUMS"  # as `sha256sum` writes it

Recipe = dict[str, Any]


def checksum(file: Path) -> str:
    return hashlib.sha256(file.read_bytes()).hexdigest()


@cache
def listed_checksums() -> dict[str, str]:
    """The fonts and texts of the shipped models, by file name."""
    rows = (line.split(maxsplit=1) for line in CHECKSUMS.read_text(encoding="utf-8").splitlines())
    return {name: digest for digest, name in rows}


def differing(files: Iterable[Path]) -> list[str]:
    """The names of the listed files whose content is not the listed one."""
    listed = listed_checksums()
    return [file.name for file in files if listed.get(file.name) not in (None, checksum(file))]


def with_recipe(model: bytes, recipe: Recipe) -> bytes:
    """The bytes of an .npz or .onnx model, with the recipe stored in them."""
    text, file = json.dumps(recipe), io.BytesIO(model)
    if model.startswith(b"PK"):  # an .npz file is a zip
        with (
            zipfile.ZipFile(file, "a", zipfile.ZIP_DEFLATED) as arrays,
            arrays.open("recipe.npy", "w") as member,
        ):
            np.save(member, np.array(text.encode()))
        return file.getvalue()
    import onnx

    network = onnx.load_from_string(model)
    network.metadata_props.add(key="recipe", value=text)
    return network.SerializeToString()


def recipe_of(file: Path) -> Recipe | None:
    """The recipe in a model's file, or None if it has none."""
    if file.suffix == ".npz":
        with np.load(file) as arrays:
            return json.loads(arrays["recipe"].item()) if "recipe" in arrays else None
    return json.loads(open_network(file).get_modelmeta().custom_metadata_map.get("recipe", "null"))
