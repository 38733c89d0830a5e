"""Letter models as files: plain arrays in an .npz, checked when they are opened."""

import os
from dataclasses import fields
from functools import cache

import numpy as np

from recognizer.errors import ModelError
from recognizer.letter.answers import LABELS, NO_GROUP, PATTERNS
from recognizer.letter.features import FEATURE_SIZES, GRID
from recognizer.letter.networks import LetterModel, Network
from recognizer.storage import MODELS, pack_arrays, unpack_arrays

KIND = "letter"
FORMAT_VERSION = 1
SHIPPED_MODEL = MODELS / "letters.npz"
PUBLISHED_DESIGN = MODELS / "letters-published.npz"
LAYERS = tuple(field.name for field in fields(Network))
LARGEST_WEIGHT = 60_000  # about the most that 16 bits hold
# Training makes networks of up to 512 hidden neurons, and models of up to 4 MB.
MOST_HIDDEN = 2048
MAX_BYTES = 16_000_000


@cache
def shipped_model() -> LetterModel:
    """The model that comes with Harfkhan. Its arrays are read-only, as all callers share them."""
    return load_model(SHIPPED_MODEL)


def model_to_bytes(model: LetterModel) -> bytes:
    arrays = {"features": np.array(model.features, str), "temperature": np.array(model.temperature)}
    for role in _network_shapes(model.features):
        if network := getattr(model, role):
            for layer in LAYERS:
                arrays[f"{role}.{layer}"] = getattr(network, layer).astype(np.float16)
    return pack_arrays(KIND, FORMAT_VERSION, arrays)


def load_model(source: str | os.PathLike[str] | bytes, *, name: str = "model") -> LetterModel:
    """Open a model from a path or from bytes. Anything amiss is a `ModelError`."""
    name = name if isinstance(source, bytes) else str(source)
    arrays = unpack_arrays(source, KIND, FORMAT_VERSION, name=name, max_bytes=MAX_BYTES)
    try:
        listed = arrays["features"]
        if listed.ndim != 1 or len(listed) > len(FEATURE_SIZES) or set(listed) - set(FEATURE_SIZES):
            raise ValueError("unknown features")
        features = tuple(listed.tolist())
        temperature = float(arrays["temperature"])
        if not 0.01 <= temperature <= 100:
            raise ValueError("impossible temperature")
        networks = {
            role: _read_network(arrays, role, *shape)
            for role, shape in _network_shapes(features).items()
            if any(key.startswith(role) for key in arrays)
        }
        required = networks.pop("pixel_network"), networks.pop("group_network")
    except KeyError as error:
        raise ModelError(f"{name}: damaged letter model (it lacks {error})") from error
    except (ValueError, TypeError) as error:
        raise ModelError(f"{name}: damaged letter model ({error})") from error
    return LetterModel(features, *required, temperature=temperature, **networks)


def _network_shapes(features: tuple[str, ...]) -> dict[str, tuple[int, int]]:
    """How many inputs and outputs each network has."""
    size, groups = sum(FEATURE_SIZES[name] for name in features), NO_GROUP + 1
    return {
        "pixel_network": (GRID * GRID, groups),
        "group_network": (groups + size, groups),
        "dot_network": (size, len(PATTERNS) + 1),
        "letter_network": (size, len(LABELS)),
    }


def _read_network(arrays: dict[str, np.ndarray], role: str, inputs: int, outputs: int) -> Network:
    hidden = max(arrays[f"{role}.hidden_biases"].size, 1)
    if hidden > MOST_HIDDEN:
        raise ValueError(f"{role} is too large; the limit is {MOST_HIDDEN:,} hidden neurons")
    shapes = (inputs, hidden), (hidden,), (hidden, outputs), (outputs,)
    layers = []
    for layer, shape in zip(LAYERS, shapes, strict=True):
        stored = arrays[f"{role}.{layer}"]
        if stored.shape != shape or stored.dtype.kind != "f":
            raise ValueError(f"{role}.{layer} should be {shape} numbers")
        if not (abs(stored) <= LARGEST_WEIGHT).all():
            raise ValueError(f"{role}.{layer} holds impossible numbers")
        layers.append(stored.astype(np.float32))
        layers[-1].flags.writeable = False
    return Network(*layers)
