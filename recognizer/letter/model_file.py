"""Letter models as files: plain arrays in an .npz, checked when they are opened."""

import os
from dataclasses import fields
from functools import cache

import numpy as np

from recognizer.errors import ModelError
from recognizer.letter.answers import ISOLATED_LETTERS, REPERTOIRES, Repertoire
from recognizer.letter.features import FEATURE_SIZES, GRID
from recognizer.letter.filters import LAYOUT, FilterLayer, Filters, count_features
from recognizer.letter.networks import LetterModel, Network
from recognizer.storage import MODELS, pack_arrays, unpack_arrays

KIND = "letter"
FORMAT_VERSION = 3  # 2 added the repertoire and the second opinion; 3 reads the refined stages
SHIPPED_MODEL = MODELS / "letters.npz"
SHIPPED_DIGIT_MODEL = MODELS / "digits.npz"
PUBLISHED_DESIGN = MODELS / "letters-published.npz"
LAYERS = tuple(field.name for field in fields(Network))
LARGEST_WEIGHT = 60_000  # about the most that 16 bits hold
# Training makes networks of up to 512 hidden neurons, and models of up to 4 MB.
MOST_HIDDEN = 2048
MOST_FILTERS = 256  # in a layer
MAX_BYTES = 16_000_000


@cache
def shipped_model(*, digits: bool = False) -> LetterModel:
    """The model that comes with Harfkhan. Its arrays are read-only, as all callers share them."""
    return load_model(SHIPPED_DIGIT_MODEL if digits else SHIPPED_MODEL)


def model_to_bytes(model: LetterModel) -> bytes:
    """The model as a file, in the oldest format that holds it, so that older releases open it."""
    arrays = {"features": np.array(model.features, str), "temperature": np.array(model.temperature)}
    for role in _network_shapes(model.features, model.repertoire, model.filters):
        if network := getattr(model, role):
            arrays |= _network_arrays(role, network)
    if model.repertoire == ISOLATED_LETTERS and not model.filters and not model.refined:
        return pack_arrays(KIND, 1, arrays)
    arrays["repertoire"] = np.array(model.repertoire.name)
    arrays["vote_weights"] = np.array(model.vote_weights)
    for index, each in enumerate(model.filters):
        arrays[f"filters{index}.weights"] = each.weights.astype(np.float16)
        arrays[f"filters{index}.biases"] = each.biases.astype(np.float16)
    return pack_arrays(KIND, FORMAT_VERSION if model.refined else 2, arrays)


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
        repertoire, filters, weights = _read_additions(arrays)
        networks = {
            role: _read_network(arrays, role, *shape)
            for role, shape in _network_shapes(features, repertoire, filters).items()
            if any(key.startswith(role) for key in arrays)
        }
        required = networks.pop("pixel_network"), networks.pop("group_network")
        if filters and "second_network" not in networks:
            raise KeyError("second_network")
    except KeyError as error:
        raise ModelError(f"{name}: damaged letter model (it lacks {error})") from error
    except (ValueError, TypeError) as error:
        raise ModelError(f"{name}: damaged letter model ({error})") from error
    return LetterModel(
        features,
        *required,
        networks.get("dot_network"),
        networks.get("letter_network"),
        temperature,
        repertoire,
        filters,
        networks.get("second_network"),
        weights,
        refined=int(arrays["version"]) >= 3,
    )


def _read_additions(
    arrays: dict[str, np.ndarray],
) -> tuple[Repertoire, Filters, tuple[float, float]]:
    """What version 2 added: the repertoire, the filters and the votes' weights."""
    if int(arrays["version"]) < 2:
        return ISOLATED_LETTERS, (), LetterModel.vote_weights
    repertoire = REPERTOIRES.get(str(arrays["repertoire"]))
    if repertoire is None:
        raise ValueError("unknown repertoire")
    first, second = _read_numbers(arrays, "vote_weights", (2,), float).tolist()
    if not (0 <= first <= 10 and 0 <= second <= 10):
        raise ValueError("impossible vote weights")
    filters: list[FilterLayer] = []
    if any(key.startswith(("filters", "second_network")) for key in arrays):
        before = 1
        for index, (side, _) in enumerate(LAYOUT):
            name, count = f"filters{index}", max(arrays[f"filters{index}.biases"].size, 1)
            if count > MOST_FILTERS:
                raise ValueError(f"{name} is too large; the limit is {MOST_FILTERS} filters")
            weights = _read_numbers(arrays, f"{name}.weights", (count, before, side, side))
            filters.append(FilterLayer(weights, _read_numbers(arrays, f"{name}.biases", (count,))))
            before = count
    return repertoire, tuple(filters), (first, second)


def _network_shapes(
    features: tuple[str, ...], repertoire: Repertoire, filters: Filters
) -> dict[str, tuple[int, int]]:
    """How many inputs and outputs each network has."""
    size, groups = sum(FEATURE_SIZES[name] for name in features), len(repertoire.groups) + 1
    return {
        "pixel_network": (GRID * GRID, groups),
        "group_network": (groups + size, groups),
        "dot_network": (size, len(repertoire.patterns) + 1),
        "letter_network": (size, len(repertoire.labels)),
        "second_network": (count_features(filters) if filters else 0, len(repertoire.labels)),
    }


def _network_arrays(role: str, network: Network) -> dict[str, np.ndarray]:
    return {f"{role}.{layer}": getattr(network, layer).astype(np.float16) for layer in LAYERS}


def _read_network(arrays: dict[str, np.ndarray], role: str, inputs: int, outputs: int) -> Network:
    hidden = max(arrays[f"{role}.hidden_biases"].size, 1)
    if hidden > MOST_HIDDEN:
        raise ValueError(f"{role} is too large; the limit is {MOST_HIDDEN:,} hidden neurons")
    shapes = (inputs, hidden), (hidden,), (hidden, outputs), (outputs,)
    keys = (f"{role}.{layer}" for layer in LAYERS)
    return Network(*(_read_numbers(arrays, *each) for each in zip(keys, shapes, strict=True)))


def _read_numbers(
    arrays: dict[str, np.ndarray], key: str, shape: tuple[int, ...], kind: type = np.float32
) -> np.ndarray:
    stored = arrays[key]
    if stored.shape != shape or stored.dtype.kind != "f":
        raise ValueError(f"{key} should be {shape} numbers")
    if not (abs(stored) <= LARGEST_WEIGHT).all():
        raise ValueError(f"{key} holds impossible numbers")
    numbers: np.ndarray = stored.astype(kind)
    numbers.flags.writeable = False
    return numbers
