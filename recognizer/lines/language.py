"""What Persian looks like: the chance of each character, given the few before it.

A character n-gram with Kneser-Ney smoothing. Text is taken from the right, as readers meet it.
Prose says little about which digit or Latin letter comes next, so each of those families counts
as one character, and shares its probability equally.
"""

import string
from collections.abc import Iterable
from functools import cache, lru_cache

import numpy as np

from recognizer.alphabet import DIGITS
from recognizer.lines.symbols import (
    CHECK_BOXES,
    FILL_IN,
    LATIN_LETTERS,
    MATHS,
    RAISED_DIGITS,
    RARE_SIGNS,
    SYMBOLS,
)
from recognizer.storage import MODELS, pack_arrays, unpack_arrays

MODEL_FILE = MODELS / "language.npz"
FORMAT_VERSION = 1
ORDER = 6  # a character and the five before it
DISCOUNT = 0.85  # taken from every count, and given to what a shorter context expects

_FAMILIES = (DIGITS, string.digits, LATIN_LETTERS)
_STAND_IN = {char: family[0] for family in _FAMILIES for char in family}
# Signs that the prose lacks are expected where a like sign is, but less often.
_LIKE = {MATHS + RARE_SIGNS: "a", RAISED_DIGITS: "»", CHECK_BOXES: "-", FILL_IN: " "}
_RARE = {char: like for signs, like in _LIKE.items() for char in signs}
_STAND_IN |= _RARE
_WEIGHT = np.array([0.05 if char in _RARE else 1 for char in SYMBOLS])
_KINDS = list(dict.fromkeys(_STAND_IN.get(char, char) for char in SYMBOLS))
_CODE = {char: _KINDS.index(_STAND_IN.get(char, char)) for char in SYMBOLS}
_BASE = len(_KINDS)  # an n-gram is stored as an n-digit number in this base
_KIND_OF_SYMBOL = np.array([_CODE[char] for char in SYMBOLS])
_SHARE_OF_KIND = _WEIGHT / np.bincount(_KIND_OF_SYMBOL, _WEIGHT)[_KIND_OF_SYMBOL]
SYMBOL_INDEX = {char: index for index, char in enumerate(SYMBOLS)}


def count_ngrams(lines: Iterable[str]) -> bytes:
    """The model file for these lines."""
    codes = np.array([_CODE[char] for char in " ".join(lines)], np.int64)
    windows = np.lib.stride_tricks.sliding_window_view(codes, ORDER)
    grams, counts = np.unique(windows @ _BASE ** np.arange(ORDER)[::-1], return_counts=True)
    arrays = {"symbols": np.array(SYMBOLS)}
    for length in range(ORDER, 0, -1):
        arrays[f"steps{length}"] = np.diff(grams, prepend=0)  # small steps compress well
        arrays[f"counts{length}"] = counts.astype(np.int32)
        # A shorter n-gram counts once for each different character seen before it.
        grams, counts = np.unique(grams % _BASE ** (length - 1), return_counts=True)
    return pack_arrays("language", FORMAT_VERSION, arrays)


@cache
def _tables() -> list[tuple[np.ndarray, np.ndarray]]:
    arrays = unpack_arrays(MODEL_FILE, "language", FORMAT_VERSION)
    return [(np.cumsum(arrays[f"steps{n}"]), arrays[f"counts{n}"]) for n in range(1, ORDER + 1)]


@lru_cache(maxsize=20_000)
def _kind_probabilities(context: str) -> np.ndarray:
    shorter = _kind_probabilities(context[1:]) if context else np.full(_BASE, 1 / _BASE)
    first = 0
    for char in context:
        first = (first + _CODE.get(char, 0)) * _BASE
    grams, counts = _tables()[len(context)]
    start, end = grams.searchsorted(first), grams.searchsorted(first + _BASE)
    if start == end:
        return shorter
    seen = counts[start:end]
    total = sum(seen.tolist())  # so few that NumPy's own sum is slower
    probabilities = shorter * (DISCOUNT * len(seen) / total)
    probabilities[grams[start:end] - first] += (seen - DISCOUNT) / total
    return probabilities


@lru_cache(maxsize=20_000)
def _log_probabilities(context: str) -> np.ndarray:
    probabilities = _kind_probabilities(context)[_KIND_OF_SYMBOL] * _SHARE_OF_KIND
    return np.log(probabilities).astype(np.float32)


def next_log_probabilities(before: str) -> np.ndarray:
    """For each of SYMBOLS, the log of its chance to follow `before`. Start a line with a space."""
    return _log_probabilities(before[1 - ORDER :])


def log_probability(text: str, before: str = " ") -> float:
    """The log of the chance that `text` follows `before`."""
    total = 0.0
    for char in text:
        total += float(next_log_probabilities(before)[SYMBOL_INDEX[char]])
        before = before[1 - ORDER :] + char
    return total
