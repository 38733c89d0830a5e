"""How sure to be of a printed word: clues to a mistake, and a logistic model that weighs them."""

import math
from functools import cache
from typing import NamedTuple

import numpy as np

from recognizer.lines.contest import (
    NETWORK_ONLY,
    Contest,
    Glyphs,
    certainty,
    is_number,
    letters_certainty,
    spelled,
)
from recognizer.lines.glyphs import LineReading
from recognizer.lines.language import log_probability
from recognizer.lines.printed.spelling import spelling_clues
from recognizer.storage import MODELS, unpack_arrays

MODEL_FILE = MODELS / "confidence.npz"
FORMAT_VERSION = 5
KINDS = ("alone", "words", "numbers", "both_words", "both_numbers")


class Clues(NamedTuple):
    kind: str  # one of KINDS; each has its own clues and its own weights
    values: tuple[float, ...]


def log_odds(chance: float) -> float:
    chance = min(max(chance, 1e-4), 1 - 1e-4)
    return math.log(chance / (1 - chance))


def letters_of(word: Glyphs) -> str:
    """The letters and digits that both readers know."""
    return "".join(char for char in spelled(word) if char.isalnum() and char not in NETWORK_ONLY)


def network_clues(contest: Contest, by_network: LineReading) -> tuple[float, ...]:
    """How clearly the network saw the word with its spaces, and its letters; and its length."""
    with_spaces = by_network.glyphs[max(contest.start - 1, 0) : contest.end + 1]
    letters = letters_certainty(contest.ours)
    return log_odds(certainty(with_spaces)), log_odds(letters), len(contest.ours)


def agreement_clues(word: Glyphs, other: Glyphs) -> tuple[float, ...]:
    """Whether another reading has the same letters, and how sure it is, for them or against."""
    same, sureness = letters_of(word) == letters_of(other), log_odds(letters_certainty(other))
    return same, sureness * same, sureness * (not same)


def contest_clues(contest: Contest, by_network: LineReading) -> Clues:
    """What the network and the lexicon tell of a word and, if it was asked, the segmenter."""
    text = spelled(contest.winner)
    own = (*network_clues(contest, by_network), *spelling_clues(text))
    if contest.outcome == "alone":
        return Clues("alone", own)
    number = is_number(contest.winner)
    before = " " + by_network.chars[: contest.start]
    values = (
        *own,
        *agreement_clues(contest.ours, contest.theirs),
        contest.outcome == "agreed",
        contest.lead,
        not NETWORK_ONLY.isdisjoint(text),
        0.0 if number else log_probability(text + " ", before) / (len(text) + 1),
    )
    return Clues("numbers" if number else "words", values)


@cache
def _weights() -> dict[str, np.ndarray]:
    return unpack_arrays(MODEL_FILE, "confidence", FORMAT_VERSION)


def word_confidence(clues: Clues) -> float:
    """From 0 to 1. `training/confidence.py` fits the weights."""
    evidence = float(_weights()[clues.kind] @ (*clues.values, 1))
    return 1 / (1 + math.exp(-min(max(evidence, -30), 30)))
