"""A hand: the cursive network tuned to somebody's writing, and the lines that it learnt from.

`teaching/hands/` learns one. NAME.hand is an .npz of plain arrays, which docs/handwriting.md lists.
It holds numbers and text only. The layers that use them are ours, in `layers.py`.
"""

import json
import math
import os
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass, field
from functools import cache
from pathlib import Path

import numpy as np

from recognizer.errors import ModelError
from recognizer.lines.cursive.layers import Weights, cursive_network
from recognizer.lines.cursive.strip import HEIGHT
from recognizer.lines.printed.strip import STEP
from recognizer.lines.symbols import SYMBOLS
from recognizer.storage import MODELS, pack_arrays, unpack_arrays

KIND, VERSION = "handwriting", 1
NETWORK_FILE = MODELS / "cursive.onnx"  # for grey lines of a page, in handwriting or Nastaliq
SCRIBBLE = "\ufffd"  # the cursive network's symbol for a doodle or a crossed-out word
MOST_LINES = 4000  # a class of thirty writes about 1,000
WIDEST_LINE = 3000  # columns, which is about 200 characters
MOST_COLUMNS = 1_200_000  # of all the lines together
LARGEST_WEIGHT = 1000
CONFIDENCE_WEIGHTS = 8


def weight_shapes(symbols: str) -> dict[str, tuple[int, ...]]:
    """The weights of format 1, in the order of their layers. A matrix is (inputs, outputs)."""
    return {
        **{"shapes1": (36, 24), "shapes1.bias": (24,)},
        **{"shapes2": (216, 64), "shapes2.bias": (64,)},
        **{"shapes3": (576, 64), "shapes3.bias": (64,)},
        **{"shapes4": (576, 96), "shapes4.bias": (96,)},
        **{"shapes5": (864, 96), "shapes5.bias": (96,), "shapes5.out": (96, 96)},
        **{"columns": (576, 192), "columns.bias": (192,), "norm": (192,), "norm.bias": (192,)},
        **{"neighbours1": (576, 256), "neighbours1.bias": (256,), "neighbours1.out": (256, 192)},
        **{"neighbours2": (576, 256), "neighbours2.bias": (256,), "neighbours2.out": (256, 192)},
        **{"lstm": (2, 192, 384), "lstm.recurrent": (2, 96, 384), "lstm.bias": (2, 384)},
        **{"mix": (384, 192), "mix.bias": (192,)},
        **{"second_look": (960, 192), "second_look.bias": (192,), "second_look.out": (192, 192)},
        **{"scores": (192, 1 + len(symbols)), "scores.bias": (1 + len(symbols),)},
    }


@dataclass(frozen=True, eq=False)
class WrittenLine:
    strip: np.ndarray  # as the network sees it: uint8 (48, columns), from the line's right end
    chars: str  # what it says, as met from the right


@dataclass(frozen=True, eq=False)
class Hand:
    weights: Mapping[str, np.ndarray] = field(repr=False)  # float32
    symbols: str  # what the network's outputs stand for, after the blank
    confidence: tuple[float, ...]  # the weights for `chance_to_be_right`
    lines: tuple[WrittenLine, ...] = field(default=(), repr=False)

    def score(self, strip: np.ndarray) -> np.ndarray:
        """Run the network on a strip: log-chances (steps, blank + symbols)."""
        network = cursive_network({name: Weights(value) for name, value in self.weights.items()})
        with np.errstate(all="ignore"):  # the weights in a file may be any numbers
            log_chances, _ = network(strip.T / np.float32(255))
        return np.nan_to_num(log_chances[:, 0], nan=-LARGEST_WEIGHT).clip(-LARGEST_WEIGHT)


HandSource = Hand | str | os.PathLike[str] | bytes


def hand_to_bytes(hand: Hand) -> bytes:
    strips = [np.zeros((HEIGHT, 0), np.uint8), *(line.strip for line in hand.lines)]
    arrays = {
        "symbols": np.array(hand.symbols),
        "confidence": np.array(hand.confidence),
        "strips": np.hstack(strips),
        "widths": np.array([line.strip.shape[1] for line in hand.lines], np.int32),
        "texts": np.array("\n".join(line.chars for line in hand.lines)),
    }
    weights = {f"weights.{name}": value.astype(np.float16) for name, value in hand.weights.items()}
    return pack_arrays(KIND, VERSION, arrays | weights)


def is_hand(path: os.PathLike[str]) -> bool:
    """Is this file a hand? Its name says so; or, if a phone has renamed it, its first member."""
    with suppress(OSError), Path(path).open("rb") as file:
        start = file.read(64)
        if start.startswith(b"PK") and b"kind.npy" in start:
            return True
    return str(path).lower().endswith(".hand")


def load_hand(source: HandSource, *, name: str = "hand") -> Hand:
    """Open a NAME.hand, from its path or its bytes. Whatever is wrong raises `ModelError`."""
    if isinstance(source, Hand):
        return source
    arrays = unpack_arrays(source, KIND, VERSION, name=name)
    try:
        return _checked(arrays)
    except (KeyError, TypeError, ValueError) as error:
        name = name if isinstance(source, bytes) else str(source)
        raise ModelError(f"{name}: damaged, or not a Harfkhan model of a hand") from error


def _checked(arrays: Mapping[str, np.ndarray]) -> Hand:
    def require(condition: object) -> None:
        if not condition:
            raise ValueError("not what a hand holds")

    def text(key: str) -> str:
        require(arrays[key].dtype.kind == "U" and arrays[key].shape == ())
        return arrays[key].tobytes().decode("utf-32-le").rstrip("\0")

    def numbers(key: str, shape: tuple[int, ...]) -> np.ndarray:
        require(arrays[key].dtype.kind == "f" and arrays[key].shape == shape)
        require((np.abs(arrays[key]) <= LARGEST_WEIGHT).all())  # which NaN is not
        return arrays[key]

    symbols = text("symbols")
    require(len(set(symbols)) == len(symbols) and set(symbols[:-1]) <= set(SYMBOLS))
    require(symbols.startswith(" ") and symbols.endswith(SCRIBBLE))
    shapes = weight_shapes(symbols).items()
    weights = {name: numbers(f"weights.{name}", shape).astype(np.float32) for name, shape in shapes}
    confidence = tuple(map(float, numbers("confidence", (CONFIDENCE_WEIGHTS,))))

    strips, widths, texts = arrays["strips"], arrays["widths"], text("texts")
    require(widths.dtype.kind == "i" and widths.ndim == 1 and len(widths) <= MOST_LINES)
    require(all(0 < width <= WIDEST_LINE and width % STEP == 0 for width in widths.tolist()))
    require(strips.dtype == np.uint8 and strips.shape == (HEIGHT, widths.sum()))
    require(max(strips.shape[1], len(texts)) <= MOST_COLUMNS and set(texts) <= {*SYMBOLS, "\n"})
    parts = np.hsplit(strips, widths.cumsum())[:-1]
    lines = tuple(WrittenLine(*pair) for pair in zip(parts, texts.splitlines(), strict=True))
    return Hand(weights, symbols, confidence, lines)


@cache
def shipped_hand() -> Hand:
    """The shipped network's own weights, from which every hand starts.

    onnxruntime does not give them out, so they are read from the file, which is a protocol buffer.
    """
    model = NETWORK_FILE.read_bytes()
    facts = {_fields(fact, 1)[0]: _fields(fact, 2)[0].decode() for fact in _fields(model, 14)}
    (graph,) = _fields(model, 7)
    stored = {}
    for tensor in _fields(graph, 5):
        (name,), (data,), sides = _fields(tensor, 8), _fields(tensor, 9), _fields(tensor, 1)
        stored[name.removesuffix(b"/stored")] = np.frombuffer(data, "<f2").reshape(sides)
    in_order = [
        stored[name] for node in _fields(graph, 1) for name in _fields(node, 1) if name in stored
    ]

    weights = {}
    for (name, shape), array in zip(
        weight_shapes(facts[b"symbols"]).items(), in_order, strict=True
    ):
        array = array.astype(np.float32)
        if array.ndim == 4:  # a convolution's (outputs, inputs, rows, columns)
            array = array.transpose(3, 2, 1, 0)
        elif array.ndim == 3:  # the LSTM's (direction, outputs, inputs)
            array = array.swapaxes(1, 2)
        elif array.size == 2 * math.prod(shape):  # its two biases, which are only ever added
            array = np.add(*np.hsplit(array, 2))
        weights[name] = np.ascontiguousarray(array).reshape(shape)
    return Hand(weights, facts[b"symbols"], tuple(json.loads(facts[b"confidence"])))


def _fields(message: bytes, number: int) -> list:
    """The values of one field of a protocol buffer. onnx.proto says what each number stands for."""
    from google.protobuf import empty_pb2, unknown_fields  # it comes with onnxruntime

    fields = unknown_fields.UnknownFieldSet(empty_pb2.Empty.FromString(message))
    return [each.data for each in fields if each.field_number == number]
