"""What Persian looks like: the chance of each character, given the few before it.

A character n-gram with Kneser-Ney smoothing. Text is taken from the right, as readers meet it.
Prose says little about which digit or Latin letter comes next, so each of those families counts
as one kind of character, and shares its probability equally.

The n-grams are stored as a trie, level by level: those of one length are sorted, so the ones that
continue the same shorter n-gram stand together.
"""

import math
import string
from collections.abc import Iterable
from functools import cache, lru_cache
from typing import NamedTuple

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
FORMAT_VERSION = 2
ORDER = 6  # a character and the five before it
DISCOUNT = 0.85  # taken from every count, and given to what a shorter context expects

_FAMILIES = (DIGITS, string.digits, LATIN_LETTERS)
_STAND_IN = {char: family[0] for family in _FAMILIES for char in family}
# Signs that the prose lacks are expected where a like sign is, but less often.
_LIKE = {MATHS + RARE_SIGNS: "a", RAISED_DIGITS: "»", CHECK_BOXES: "-", FILL_IN: " "}
_RARE = {char: like for signs, like in _LIKE.items() for char in signs}
_STAND_IN |= _RARE
_KINDS = list(dict.fromkeys(_STAND_IN.get(char, char) for char in SYMBOLS))
_KIND = {char: _KINDS.index(_STAND_IN.get(char, char)) for char in SYMBOLS}
_WEIGHT = {char: 0.05 if char in _RARE else 1.0 for char in SYMBOLS}
_KIND_WEIGHT = np.bincount(list(_KIND.values()), list(_WEIGHT.values())).tolist()
_SHARE_OF_KIND = {char: _WEIGHT[char] / _KIND_WEIGHT[_KIND[char]] for char in SYMBOLS}


class Level(NamedTuple):
    """The n-grams of one length."""

    last_kinds: bytes
    counts: memoryview
    firsts: memoryview  # for each n-gram of the level before, where its continuations begin


def count_ngrams(lines: Iterable[str]) -> bytes:
    """The model file for these lines."""
    kinds, base = [_KIND[char] for char in " ".join(lines)], len(_KINDS)
    # The text is taken as a ring, so that every n-gram's beginning is a shorter n-gram too.
    windows = np.lib.stride_tricks.sliding_window_view(np.array(kinds + kinds[: ORDER - 1]), ORDER)
    # Each n-gram as a number of n digits.
    grams, counts = np.unique(windows @ base ** np.arange(ORDER)[::-1], return_counts=True)
    arrays = {"kinds": np.array("".join(_KINDS))}
    for length in range(ORDER, 0, -1):
        arrays[f"last{length}"] = (grams % base).astype(np.uint8)
        arrays[f"counts{length}"] = counts.astype(np.min_scalar_type(counts.max()))
        continuations = np.unique(grams // base, return_counts=True)[1]
        arrays[f"continuations{length}"] = continuations.astype(np.uint8)
        # A shorter n-gram counts once for each different character seen before it.
        grams, counts = np.unique(grams % base ** (length - 1), return_counts=True)
    return pack_arrays("language", FORMAT_VERSION, arrays)


@cache
def _levels() -> list[Level]:
    arrays = unpack_arrays(MODEL_FILE, "language", FORMAT_VERSION)
    return [
        Level(
            arrays[f"last{n}"].tobytes(),
            arrays[f"counts{n}"].data,
            np.append(np.int32(0), arrays[f"continuations{n}"].cumsum(dtype=np.int32)).data,
        )
        for n in range(1, ORDER + 1)
    ]


@lru_cache(maxsize=100_000)
def _continuations(context: str) -> tuple[int, int, int]:
    """Where the n-grams that continue `context` begin and end, and the sum of their counts."""
    levels, place = _levels(), 0
    if context:
        start, end, _ = _continuations(context[:-1])
        place = levels[len(context) - 1].last_kinds.find(_KIND.get(context[-1], 0), start, end)
    if place < 0:
        return 0, 0, 0
    level = levels[len(context)]
    start, end = level.firsts[place], level.firsts[place + 1]
    return start, end, sum(level.counts[start:end])


@lru_cache(maxsize=200_000)
def _probability(context: str, kind: int) -> float:
    """The n-gram's discounted count, plus what the shorter context gives it (Kneser-Ney)."""
    shorter = _probability(context[1:], kind) if context else 1 / len(_KINDS)
    start, end, total = _continuations(context)
    if not total:
        return shorter
    level = _levels()[len(context)]
    place = level.last_kinds.find(kind, start, end)
    own = level.counts[place] - DISCOUNT if place >= 0 else 0
    return (own + DISCOUNT * (end - start) * shorter) / total


def probability_of_next(before: str, char: str) -> float:
    """The chance that `char` follows `before`. Start a line with a space."""
    return _probability(before[1 - ORDER :], _KIND[char]) * _SHARE_OF_KIND[char]


def log_probability(text: str, before: str = " ") -> float:
    """The log of the chance that `text` follows `before`."""
    total = 0.0
    for char in text:
        total += math.log(probability_of_next(before, char))
        before = before[1 - ORDER :] + char
    return total
