"""From the network's scores to text (connectionist temporal classification).

At every step along the line the network scores each symbol, and a blank for "nothing new here".
Repeats collapse and blanks vanish:  س س · ل · ا ا · م  is  سلام
"""

import math
from typing import NamedTuple

import numpy as np

from recognizer.page.language import ORDER, SYMBOL_INDEX, next_log_probabilities
from recognizer.page.symbols import SYMBOLS

BLANK = 0  # column of the scores; symbol n is in column n + 1
LANGUAGE_WEIGHT = 0.35
CHAR_BONUS = 0.7  # every character costs some language probability; do not favour dropping them
HOPELESS = -6.0  # a log-chance, or a gap to the best reading, past which we stop looking
BEAM = 8


class Reading(NamedTuple):
    score: float
    chars: str
    steps: tuple[int, ...]  # where each character was first seen
    last: int  # the column chosen at the step before


def language_score(before: str, column: int) -> float:
    return LANGUAGE_WEIGHT * float(next_log_probabilities(before)[column - 1]) + CHAR_BONUS


def extend(reading: Reading, step: int, column: int, score: float, *, compare: bool) -> Reading:
    if column in (BLANK, reading.last):
        return Reading(reading.score + score, reading.chars, reading.steps, column)
    if compare:
        score += language_score(" " + reading.chars[1 - ORDER :], column)
    chars = reading.chars + SYMBOLS[column - 1]
    return Reading(reading.score + score, chars, (*reading.steps, step), column)


def best_few(readings: list[Reading]) -> list[Reading]:
    """Readings that end alike will fare alike, so only the best of them goes on."""
    readings.sort(reverse=True)
    kept: dict[tuple[str, int], Reading] = {}
    for reading in readings:
        if reading.score < readings[0].score + HOPELESS:
            break
        ending = (reading.chars[1 - ORDER :], reading.last)
        first = kept.setdefault(ending, reading)
        if first is not reading and first.chars == reading.chars:  # another way to the same text
            gain = math.log1p(math.exp(reading.score - first.score))
            kept[ending] = first._replace(score=first.score + gain)
    return list(kept.values())[:BEAM]


def decode(log_chances: np.ndarray) -> Reading:
    """Beam search: where the network hesitates, the character n-gram helps to choose."""
    choices: list[list[tuple[int, float]]] = [[] for _ in log_chances]
    steps, columns = np.nonzero(log_chances > HOPELESS)
    scores = log_chances[steps, columns].tolist()
    for step, column, score in zip(steps.tolist(), columns.tolist(), scores, strict=True):
        choices[step].append((column, score))

    beam = [Reading(0.0, "", (), BLANK)]
    for step, options in enumerate(choices):
        if len(options) > BEAM:
            options = sorted(options, key=lambda option: -option[1])[:BEAM]
        rivals = len(beam) > 1 or len(options) > 1
        beam = [extend(old, step, *option, compare=rivals) for old in beam for option in options]
        if rivals:
            beam = best_few(beam)
    return max(beam)


def columns_of(chars: str) -> list[int]:
    return [SYMBOL_INDEX[char] + 1 for char in chars]


def char_confidences(log_chances: np.ndarray, chars: str, steps: list[int]) -> np.ndarray:
    """A character is sure if it is seen clearly, and nothing else is seen near it."""
    chances = np.exp(log_chances)
    every_step, columns = np.arange(len(chances)), np.array(columns_of(chars))
    following = np.searchsorted(steps, every_step, side="right")
    before, after = (following - 1).clip(0), following.clip(max=len(steps) - 1)
    this = chances[every_step, columns[before]]
    next_one = chances[every_step, columns[after]] * (columns[after] != columns[before])
    seen = np.bincount(before, this, len(steps)) + np.bincount(after, next_one, len(steps))
    explained = (chances[:, BLANK] + this + next_one).clip(1e-6, 1)
    alone = np.exp(np.bincount(before, np.log(explained), len(steps)))
    return np.minimum(seen, alone)


def log_likelihood(log_chances: np.ndarray, chars: str) -> float:
    """The log of the chance of this text, summed over every way to spread it along the steps."""
    states = np.full(2 * len(chars) + 1, BLANK)
    states[1::2] = columns_of(chars)
    may_skip_blank = states[2:] != states[:-2]
    reach = np.zeros(len(states))
    reach[0] = 1
    for chances in np.exp(log_chances[:, states].astype(float)):
        moved = reach.copy()
        moved[1:] += reach[:-1]
        moved[2:] += reach[:-2] * may_skip_blank
        reach = moved * chances
    return math.log(max(reach[-2:].sum(), 1e-300))
