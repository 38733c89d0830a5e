"""Four ensembles of small multilayer perceptrons. Each answers one question about a page's lines.

Their inputs, the clues, are measurements such as an indent or the width of a gap. They learnt from
made-up documents whose structure is known (`training/structure/`).
"""

from collections.abc import Callable, Sequence
from functools import cache
from typing import Literal

import numpy as np

from recognizer.page.structure.parts import Item
from recognizer.storage import MODELS, unpack_arrays

MODEL_FILE = MODELS / "structure.npz"
KIND, VERSION, LAYERS = "structure", 1, 3

Question = Literal["gap", "row", "start", "kind"]
ANSWERS: dict[Question, tuple[str, ...]] = {
    "gap": ("space", "column"),  # does this channel part two columns of a table?
    "row": ("outside", "same", "new"),  # is this line in the table, and does it begin a row?
    "start": ("same", "new"),  # does this line begin a block?
    "kind": ("paragraph", "heading", "list_item", "caption", "footnote", "code"),
}

# A judge gets a question, its clues, and the items on the two sides of what is asked about.
# Only training needs the items: it looks up the true answer.
Judge = Callable[[Question, Sequence[float], Sequence[Item], Sequence[Item]], str]


def squashed(clues: Sequence[float] | np.ndarray) -> np.ndarray:
    """Clues on a logarithmic scale: half a type size matters near 0, and not near 30."""
    return np.arcsinh(3 * np.clip(np.asarray(clues, np.float32), -40, 40))


@cache
def _weights() -> dict[str, np.ndarray]:
    stored = unpack_arrays(MODEL_FILE, KIND, VERSION)
    return {name: array.astype(np.float32) for name, array in stored.items() if array.ndim}


def classify(question: Question, clues: Sequence[float], *_: Sequence[Item]) -> str:
    """The likeliest answer. The first axis of the weights runs over the ensemble's members."""
    values, weights = squashed(clues)[None], _weights()
    for layer in range(LAYERS):
        values = np.maximum(values, 0) if layer else values  # ReLU
        values = values @ weights[f"{question}{layer}"] + weights[f"{question}{layer}_bias"]
    return ANSWERS[question][int(values.sum(axis=0).argmax())]
