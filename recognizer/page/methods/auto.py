"""Both readers read the line. Where they agree the word is sure; elsewhere the likelier wins."""

import math
import re
from dataclasses import dataclass
from difflib import SequenceMatcher
from functools import cache

import numpy as np

from recognizer.alphabet import HALF_SPACE
from recognizer.page.glyphs import Glyph, LineReading, Verdict
from recognizer.page.language import log_probability
from recognizer.page.methods import contour, network
from recognizer.page.methods.network import ctc
from recognizer.page.symbols import TANWIN
from recognizer.storage import MODELS, unpack_arrays

MODEL_FILE = MODELS / "confidence.npz"
FORMAT_VERSION = 2
CONTOUR_VOTE = 1.0  # log-odds that a fully confident contour reading adds to its word
CLEAR_LEAD = 8.0  # a larger lead tells no more


@dataclass(frozen=True)
class AutoTrace:
    network: network.NetworkTrace
    contour: contour.ContourTrace | None  # None where it saw no ink


@dataclass(frozen=True)
class Contest:
    """One word, as each reader has it."""

    winner: tuple[Glyph, ...]
    loser: str | None  # None where they agree
    clues: tuple[float, ...]  # what the word's confidence is worked out from


def spelled(glyphs: tuple[Glyph, ...]) -> str:
    return "".join(glyph.char for glyph in glyphs)


def bare_letters(glyphs: tuple[Glyph, ...]) -> str:
    return re.sub(f"[ {HALF_SPACE}{TANWIN}]", "", spelled(glyphs))


def is_number(glyphs: tuple[Glyph, ...]) -> bool:
    return any(glyph.char.isdigit() for glyph in glyphs)


def certainty(glyphs: tuple[Glyph, ...]) -> float:
    return math.prod(glyph.confidence for glyph in glyphs) if glyphs else 0.0


def log_odds(chance: float) -> float:
    chance = min(max(chance, 1e-4), 1 - 1e-4)
    return math.log(chance / (1 - chance))


def matching_places(ours: str, theirs: str) -> list[int]:
    """For each place in our text, and its end, the corresponding place in theirs."""
    places = [0] * len(ours) + [len(theirs)]
    for _, start, end, first, last in SequenceMatcher(None, ours, theirs, False).get_opcodes():
        for index in range(start, end):
            places[index] = first + round((index - start) * (last - first) / (end - start))
    return [0, *places[1:]]


def trimmed(glyphs: tuple[Glyph, ...]) -> tuple[Glyph, ...]:
    text, gaps = spelled(glyphs), " " + HALF_SPACE
    return glyphs[len(text) - len(text.lstrip(gaps)) : len(text.rstrip(gaps))]


def lead_over(rival: str, reading: LineReading, start: int, end: int) -> float:
    """Log-odds of the network's word against a rival for the same stretch of the line."""
    chars, steps = reading.chars, reading.trace.steps
    # From the space before to the space after, where there are such.
    first, last = max(start - 1, 0), min(end + 1, len(chars))
    from_step = steps[first] if start else 0
    to_step = steps[end] + 1 if end < len(chars) else None
    log_chances = reading.trace.log_chances[from_step:to_step]

    def score(word: str) -> float:
        seen = ctc.log_likelihood(log_chances, chars[first:start] + word + chars[end:last])
        language = log_probability(word + " ", " " + chars[:start])
        return seen + ctc.LANGUAGE_WEIGHT * language + ctc.CHAR_BONUS * len(word)

    return score(chars[start:end]) - score(rival)


def weigh_word(reading: LineReading, start: int, end: int, theirs: tuple[Glyph, ...]) -> Contest:
    ours = reading.glyphs[start:end]
    agree, lead = spelled(ours) == spelled(theirs), CLEAR_LEAD
    if theirs and not agree:
        lead = lead_over(spelled(theirs), reading, start, end) - CONTOUR_VOTE * certainty(theirs)
        # The network sees whole words, so it judges gaps best; and only it knows every sign.
        if bare_letters(ours) == bare_letters(theirs) or is_number(ours):
            lead = max(lead, 0)
    winner, loser = (ours, theirs) if lead >= 0 else (theirs, ours)
    with_its_spaces = reading.glyphs[max(start - 1, 0) : end + 1]
    letters = tuple(glyph for glyph in ours if glyph.char.isalnum()) or ours
    clues = (
        log_odds(certainty(with_its_spaces)),
        log_odds(certainty(letters)),
        float(agree),
        log_odds(certainty(theirs)) if agree else 0.0,
        min(abs(lead), CLEAR_LEAD),
        # Any digit may follow any other: the language model cannot vouch for a number.
        0.0
        if is_number(winner)
        else log_probability(spelled(winner) + " ", " " + reading.chars[:start]),
        float(len(winner)),
    )
    return Contest(winner, None if agree else spelled(loser) or None, clues)


def hold_contests(by_network: LineReading, by_contour: LineReading) -> list[Contest]:
    places = matching_places(by_network.chars, by_contour.chars)
    contests = []
    for word in re.finditer("[^ ]+", by_network.chars):
        theirs = trimmed(by_contour.glyphs[places[word.start()] : places[word.end()]])
        contests.append(weigh_word(by_network, word.start(), word.end(), theirs))
    return contests


@cache
def _calibration() -> dict[str, np.ndarray]:
    return unpack_arrays(MODEL_FILE, "confidence", FORMAT_VERSION)


def word_confidence(contest: Contest) -> float:
    """A logistic model, fitted so that of the words given 90%, nine in ten are right."""
    weights = _calibration()["numbers" if is_number(contest.winner) else "words"]
    return 1 / (1 + math.exp(-float(np.clip(weights @ (*contest.clues, 1), -30, 30))))


def read_line(grey: np.ndarray) -> LineReading:
    by_network, by_contour = network.read_line(grey), contour.read_line(grey)
    spaces = (glyph for glyph in by_network.glyphs if glyph.char == " ")
    glyphs: list[Glyph] = []
    verdicts = []
    for contest in hold_contests(by_network, by_contour):
        if glyphs:
            glyphs.append(next(spaces))
        start = len(glyphs)
        glyphs += contest.winner
        verdicts.append(Verdict(start, len(glyphs), word_confidence(contest), contest.loser))
    trace = AutoTrace(by_network.trace, by_contour.trace)
    return LineReading(tuple(glyphs), trace, tuple(verdicts))
