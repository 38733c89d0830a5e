"""The method `auto`: the network reads the line, and the segmenter only the words that need it."""

import numpy as np

from recognizer.lines import printed
from recognizer.lines.confidence import contest_clues, log_odds, word_confidence
from recognizer.lines.contest import (
    hold_contests,
    is_number,
    join_winners,
    letters_certainty,
    spelled,
)
from recognizer.lines.glyphs import LineReading
from recognizer.lines.language import log_probability

SURE = 0.9  # the network's certainty of a word's letters, above which nobody else is asked
LEAST_TRUST = -3.5  # log-odds; below it, the second reader is worth its time


def needs_second_reading(reading: LineReading, start: int, end: int) -> bool:
    """Whether to ask the segmenter: for a number, or for a word that is unclear and unusual."""
    word = reading.glyphs[start:end]
    if is_number(word):
        return True
    if (clarity := letters_certainty(word)) >= SURE:
        return False
    usual = log_probability(spelled(word) + " ", " " + reading.chars[:start]) / (len(word) + 1)
    return log_odds(clarity) + usual < LEAST_TRUST


def read_line(grey: np.ndarray) -> LineReading:
    """Read one printed line, and weigh its doubtful words against the segmenter's."""
    by_network = printed.read_line(grey)
    contests, trace = hold_contests(grey, by_network, needs_second_reading)
    confidences = [word_confidence(contest_clues(contest, by_network)) for contest in contests]
    return join_winners(by_network, contests, confidences, trace)
