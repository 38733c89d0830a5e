"""A neural network that reads a whole line, without cutting it into letters."""

from dataclasses import dataclass
from functools import cache
from itertools import pairwise
from typing import Any

import numpy as np

from recognizer.alphabet import HALF_SPACE
from recognizer.errors import ModelError
from recognizer.inference import open_network
from recognizer.page.glyphs import Box, Glyph, LineReading
from recognizer.page.methods.network import ctc
from recognizer.page.methods.network.strip import Strip, make_strip
from recognizer.page.symbols import SYMBOLS
from recognizer.storage import MODELS

MODEL_FILE = MODELS / "network.onnx"


@dataclass(frozen=True)
class NetworkTrace:
    strip: Strip  # exactly what the network saw
    log_chances: np.ndarray  # (steps, blank + SYMBOLS); step 0 is at the right
    steps: tuple[int, ...]  # where each glyph was seen


@cache
def session() -> Any:
    network = open_network(MODEL_FILE)
    if network.get_modelmeta().custom_metadata_map.get("symbols") != SYMBOLS:
        raise ModelError(f"{MODEL_FILE}: trained for other symbols")
    return network


def score_strip(strip: Strip) -> np.ndarray:
    """For each step along the strip, the log-chances of the blank and of every symbol."""
    pixels = strip.ink[np.newaxis, np.newaxis] / np.float32(255)
    return session().run(None, {"strip": pixels})[0][:, 0]


def single_spaced(chars: str, steps: tuple[int, ...]) -> tuple[str, list[int]]:
    """Without spaces at the ends, two in a row, or a half-space beside a space."""
    gaps = " " + HALF_SPACE
    kept: list[tuple[str, int]] = []
    for char, step in zip(chars, steps, strict=True):
        if char not in gaps or (kept and kept[-1][0] not in gaps):
            kept.append((char, step))
    if kept and kept[-1][0] in gaps:
        kept.pop()
    return "".join(char for char, _ in kept), [step for _, step in kept]


def locate_glyphs(grey: np.ndarray, chars: str, centres: np.ndarray) -> list[Box]:
    """Boxes that meet halfway between the places where characters were seen; spaces fit gaps."""
    ink = grey < 160
    inked = np.flatnonzero(ink.any(axis=0))
    if not inked.size:
        return [(0, 0, grey.shape[1], grey.shape[0])] * len(chars)
    edges = np.r_[inked[-1] + 1, (centres[:-1] + centres[1:]) / 2, inked[0]]
    breaks = np.flatnonzero(np.diff(inked) > 1)
    gap_left, gap_right = inked[breaks] + 1, inked[breaks + 1]
    for index in (index for index, char in enumerate(chars) if char == " " and breaks.size):
        away = np.maximum(gap_left - centres[index], centres[index] - gap_right).clip(0)
        gap = (away - (gap_right - gap_left) / 2).argmin()  # near and wide
        if away[gap] < grey.shape[0] / 4:
            edges[index : index + 2] = gap_right[gap], gap_left[gap]
    columns = (
        np.minimum.accumulate(edges).clip(inked[0], inked[-1] + 1).round().astype(int).tolist()
    )
    height = len(ink)
    tops = np.where(ink.any(axis=0), ink.argmax(axis=0), height // 2).tolist()
    bottoms = (height - np.where(ink.any(axis=0), ink[::-1].argmax(axis=0), height // 2)).tolist()
    boxes = []
    for right, left in pairwise(columns):
        left = min(left, grey.shape[1] - 1)
        right = max(right, left + 1)
        boxes.append((left, min(tops[left:right]), right, max(bottoms[left:right])))
    return boxes


def read_line(grey: np.ndarray) -> LineReading:
    strip = make_strip(grey)
    log_chances = score_strip(strip)
    best = ctc.decode(log_chances)
    chars, steps = single_spaced(best.chars, best.steps)
    trace = NetworkTrace(strip, log_chances.astype(np.float16), tuple(steps))
    if not chars:
        return LineReading((), trace)
    boxes = locate_glyphs(grey, chars, np.array([strip.line_x(step + 0.5) for step in steps]))
    confidences = ctc.char_confidences(log_chances, chars, steps).tolist()
    return LineReading(tuple(map(Glyph, chars, boxes, confidences)), trace)
