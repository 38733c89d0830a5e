"""Learnt features: six convolutional layers, whose filters slide over the letter.

`models/filters.onnx` holds only how the layers are wired. The weights come from the letter model,
so a model that someone saves is complete, and an uploaded one is never more than numbers.
"""

from dataclasses import dataclass

import numpy as np
from PIL import Image

from recognizer.imaging.morphology import dilation
from recognizer.inference import open_network
from recognizer.letter.prepare import Prepared
from recognizer.storage import MODELS

WIRING = MODELS / "filters.onnx"
VIEW = 48  # pixels on a side of what the filters see
# For each layer: a filter's side, and how many pixels it moves at a time. Stored models depend
# on these. The picture shrinks from 48 to 24, 12, 12, 6, 6 and 3 pixels.
LAYOUT = ((5, 2), (3, 2), (3, 1), (3, 2), (3, 1), (3, 2))
FAINTEST_STROKE = 90  # of 255
LAST_PLACES = 3 * 3


@dataclass(frozen=True)
class FilterLayer:
    weights: np.ndarray  # (filters, filters of the layer before, side, side)
    biases: np.ndarray


Filters = tuple[FilterLayer, ...]


@dataclass(frozen=True)
class Filtered:
    """What the filters made of a letter; of several, with a first axis for them."""

    first_maps: np.ndarray  # (filters, 24, 24): how strongly each first filter fired, and where
    features: np.ndarray  # the last layer's maps, in one row


def view_of(prepared: Prepared) -> np.ndarray:
    """(VIEW, VIEW) bytes, where 0 is paper: all that the filters see, in training too."""
    ink = Image.fromarray(255 - prepared.grey)
    view = np.asarray(ink.resize((VIEW, VIEW), Image.Resampling.BICUBIC))
    # Faint shades far from any stroke are the paper's grain, or what is left of its ruling.
    return view * (dilation(view, 5) >= FAINTEST_STROKE)


def apply_filters(filters: Filters, views: np.ndarray) -> Filtered:
    """Run the convolutions. A filter fires where the layer before shows its learnt pattern."""
    inputs = {"views": views.reshape(-1, 1, VIEW, VIEW).astype(np.float32) / 255}
    for index, layer in enumerate(filters):
        inputs |= {f"weights{index}": layer.weights, f"biases{index}": layer.biases}
    first, last = open_network(WIRING).run(None, inputs)
    several = views.shape[:-2]
    return Filtered(first.reshape(*several, *first.shape[1:]), last.reshape(*several, -1))


def count_features(filters: Filters) -> int:
    return LAST_PLACES * len(filters[-1].biases)
