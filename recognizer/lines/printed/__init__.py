"""A neural network that reads a whole line, without cutting it into letters."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cache
from typing import Any

import numpy as np

from recognizer.alphabet import HALF_SPACE
from recognizer.errors import ModelError
from recognizer.imaging.areas import Box
from recognizer.inference import open_network
from recognizer.lines import ctc
from recognizer.lines.glyphs import Glyph, LineReading
from recognizer.lines.printed.maths import fraction_bar, without_false_indices
from recognizer.lines.printed.spelling import KNOWN_WORD, unknown_words, with_likelier_dots
from recognizer.lines.printed.strip import Strip, make_strip
from recognizer.lines.symbols import FILL_IN, PICTURE, SYMBOLS
from recognizer.storage import MODELS

MODEL_FILE = MODELS / "network.onnx"
INK = 160  # a darker grey than this
UNCLEAR, UNSURE = 0.3, 0.99  # a character's confidence: in any word, and in an unknown one
NARROWER = 1.26  # how much the strip is widened for a second look; see WIDEN in strip.py
BLANK_ROWS = (0.49, 0.68)  # the part of a line image's height that dots or a rule keep to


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


def single_spaced(chars: str, steps: Sequence[int]) -> tuple[str, list[int]]:
    """Without spaces at the ends, two in a row, or one beside a half-space or a blank."""
    gaps = " " + HALF_SPACE
    kept: list[tuple[str, int]] = []
    for char, step in zip(chars, steps, strict=True):
        if char == FILL_IN and kept and kept[-1][0] in gaps + FILL_IN:
            kept.pop()
        if char not in gaps or (kept and kept[-1][0] not in gaps + FILL_IN):
            kept.append((char, step))
    if kept and kept[-1][0] in gaps:
        kept.pop()
    return "".join(char for char, _ in kept), [step for _, step in kept]


def blank_between(ink: np.ndarray, left: float, right: float) -> tuple[int, int]:
    """The ends of the widest stretch between two columns that has ink only on the baseline."""
    top, bottom = (round(share * len(ink)) for share in BLANK_ROWS)
    left, right = max(int(left), 0), int(right)
    letters = np.flatnonzero(ink[:top, left:right].any(0) | ink[bottom:, left:right].any(0))
    ends = np.r_[left - 1, left + letters, right]
    widest = np.diff(ends).argmax()
    return ends[widest] + 1, ends[widest + 1]


def locate_glyphs(grey: np.ndarray, chars: str, centres: np.ndarray) -> list[Box]:
    """Boxes that meet halfway between the places where characters were seen; spaces fit gaps."""
    ink = grey < INK
    has_ink, height = ink.any(axis=0), len(ink)
    inked = np.flatnonzero(has_ink)
    if not inked.size:
        return [(0, 0, grey.shape[1], height)] * len(chars)
    edges = np.concatenate(([inked[-1] + 1], (centres[:-1] + centres[1:]) / 2, [inked[0]]))
    breaks = np.flatnonzero(np.diff(inked) > 1)
    spaces = np.array([index for index, char in enumerate(chars) if char == " "], int)
    if breaks.size:
        gap_left, gap_right, seen = inked[breaks] + 1, inked[breaks + 1], centres[spaces, None]
        away = np.maximum(np.maximum(gap_left - seen, seen - gap_right), 0)
        gaps = (away - (gap_right - gap_left) / 2).argmin(axis=1)  # near and wide
        # Under a root's bar a space has no gap of its own, and must not take its neighbour's.
        off = away[np.arange(len(spaces)), gaps]
        fits = (off < height / 4) & (off == away.min(axis=0, initial=height)[gaps])
        edges[spaces[fits]], edges[spaces[fits] + 1] = gap_right[gaps[fits]], gap_left[gaps[fits]]
    for index in (index for index, char in enumerate(chars) if char == FILL_IN):
        around = np.r_[inked[-1] + 1, centres, inked[0]]
        edges[index + 1], edges[index] = blank_between(ink, around[index + 2], around[index])
    for index in (index for index, char in enumerate(chars) if char == PICTURE):
        left, right = fraction_bar(ink, centres[index])
        edges[: index + 1] = np.maximum(edges[: index + 1], right)
        edges[index], edges[index + 1] = right, left
    columns = np.minimum.accumulate(edges).clip(inked[0], inked[-1] + 1).round().astype(int)
    lefts = np.minimum(columns[1:], grey.shape[1] - 1)
    rights = np.maximum(columns[:-1], lefts + 1)

    rows = np.arange(1, height + 1, dtype=np.int16)[:, None]
    bottoms = np.where(has_ink, (ink * rows).max(axis=0), height - height // 2)
    tops = np.where(has_ink, height - (ink * rows[::-1]).max(axis=0), height // 2)
    tops = np.minimum.reduceat(tops[: rights[0]], lefts[::-1])[::-1]
    bottoms = np.maximum.reduceat(bottoms[: rights[0]], lefts[::-1])[::-1]
    return list(map(tuple, np.array([lefts, tops, rights, bottoms]).T.tolist()))


def read_strip(grey: np.ndarray, strip: Strip) -> LineReading:
    """Score a strip, decode the scores into text, and find each character in the line image."""
    log_chances = score_strip(strip)
    chars, steps = single_spaced(*ctc.decode(log_chances))
    trace = NetworkTrace(strip, log_chances, tuple(steps))
    if not chars:
        return LineReading((), trace)
    chars = with_likelier_dots(log_chances, chars, steps)
    confidences = ctc.char_confidences(log_chances, chars, steps).tolist()
    chars = ctc.widen_half_spaces(log_chances, chars, steps)
    boxes = locate_glyphs(grey, chars, strip.line_x(np.add(steps, 0.5)))
    chars = without_false_indices(grey, log_chances, chars, steps, boxes)
    glyphs = tuple(map(Glyph, chars.replace(FILL_IN, " "), boxes, confidences))
    blanks = tuple(box for char, box in zip(chars, boxes, strict=True) if char == FILL_IN)
    text = slice(chars.startswith(FILL_IN), len(chars) - chars.endswith(FILL_IN))
    return LineReading(glyphs[text], replace(trace, steps=trace.steps[text]), blanks=blanks)


def plausibility(reading: LineReading) -> float:
    """A log-chance, from how clearly the line was seen and how usual its words are."""
    seen = sum(math.log(max(glyph.confidence, 1e-3)) for glyph in reading.glyphs)
    chars = reading.chars
    usual = sum(ctc.language_score(chars[:place], char) for place, char in enumerate(chars + " "))
    unknown = len(unknown_words(reading.chars))
    return seen + usual + ctc.CHAR_BONUS * len(reading.chars) - KNOWN_WORD * unknown


def read_line(grey: np.ndarray) -> LineReading:
    """Read one printed line with the network.

    One with a doubtful word is read again, narrower, and the likelier reading counts.
    """
    first = read_strip(grey, make_strip(grey))
    unknown = (first.glyphs[word.start() : word.end()] for word in unknown_words(first.chars))
    is_clear = all(glyph.confidence > UNCLEAR for glyph in first.glyphs if glyph.char.isalnum())
    if is_clear and all(glyph.confidence > UNSURE for word in unknown for glyph in word):
        return first
    return max(first, read_strip(grey, make_strip(grey, NARROWER)), key=plausibility)
