"""The two trained networks: which letter a run of pieces is, and whether a gap is a space."""

from dataclasses import dataclass
from functools import cache
from pathlib import Path

import numpy as np

from recognizer.errors import ModelError
from recognizer.storage import MODELS, pack_arrays, unpack_arrays

MODEL_FILE = MODELS / "contour.npz"
FORMAT_VERSION = 1

Layers = tuple[tuple[np.ndarray, np.ndarray], ...]  # weights and biases


@dataclass(frozen=True, order=True)
class LetterForm:
    """One answer of the letter network: a letter in one of its forms, a ligature, a digit..."""

    text: str  # empty for ink that is no text, such as a speck or a bullet
    joins_right: bool = False
    joins_left: bool = False


NO_TEXT = LetterForm("")


@dataclass(frozen=True)
class Scorer:
    shapes: tuple[LetterForm, ...]  # the letter network has one more answer, its last: not a letter
    letter_layers: Layers
    space_layers: Layers

    def letter_chances(self, runs: np.ndarray) -> np.ndarray:
        """The softmax of the letter network's scores, as (runs, shapes).

        What a row lacks of 1 is the chance that the run is not one letter.
        """
        evidence = _forward(self.letter_layers, runs)
        odds = np.exp(np.maximum(evidence - evidence.max(axis=1, keepdims=True), -60))
        return odds[:, :-1] / odds.sum(axis=1, keepdims=True)

    def space_chances(self, gaps: np.ndarray) -> np.ndarray:
        if len(gaps) == 0:
            return np.zeros(0)
        return 1 / (1 + np.exp(-_forward(self.space_layers, gaps)[:, 0].clip(-12, 12)))


def _forward(layers: Layers, values: np.ndarray) -> np.ndarray:
    """The forward pass of a perceptron whose hidden layers have ReLUs."""
    for weights, biases in layers[:-1]:
        values = np.maximum(values @ weights + biases, 0)
    weights, biases = layers[-1]
    return values @ weights + biases


def pack_scorer(scorer: Scorer) -> bytes:
    arrays = {
        "texts": np.array([shape.text for shape in scorer.shapes]),
        "joins": np.array([(shape.joins_right, shape.joins_left) for shape in scorer.shapes]),
    }
    for name, layers in (("letter", scorer.letter_layers), ("space", scorer.space_layers)):
        for number, (weights, biases) in enumerate(layers):
            arrays[f"{name}{number}"] = np.vstack([weights, biases]).astype(np.float16)
    return pack_arrays("contour", FORMAT_VERSION, arrays)


@cache
def load_scorer(path: Path = MODEL_FILE) -> Scorer:
    arrays = unpack_arrays(path, "contour", FORMAT_VERSION)

    def layers(name: str) -> Layers:
        count = sum(key.startswith(name) for key in arrays)
        tables = [arrays[f"{name}{number}"].astype(np.float32) for number in range(max(count, 1))]
        return tuple((table[:-1], table[-1]) for table in tables)

    try:
        pairs = zip(arrays["texts"].tolist(), arrays["joins"].tolist(), strict=True)
        shapes = tuple(LetterForm(text, *joins) for text, joins in pairs)
        return Scorer(shapes, layers("letter"), layers("space"))
    except (KeyError, ValueError) as error:
        raise ModelError(f"{path}: damaged, or not a Harfkhan model") from error
