"""Which words of a text each written line holds, found by aligning the lines' readings with it."""

from collections.abc import Sequence
from itertools import accumulate

import numpy as np

from recognizer.alphabet import HALF_SPACE

# A cost is a multiple of PLACES. What is left over says where its path began.
PLACES = 2**24
EDIT = 4 * PLACES  # a letter that was misread, missed or added
SKIP = 3 * PLACES  # a letter between two lines; a word of which nothing was read is seldom there
JUMP = 5 * EDIT  # to anywhere, as writers skip sentences and pages come in any order
UNBROKEN = 3 * EDIT  # a line that ends where the text has no line break
NEVER = 2**60


def match_lines(readings: Sequence[str], text_lines: Sequence[str]) -> list[str]:
    """For each line's reading, the run of the text's words that it most likely shows.

    This is edit distance by dynamic programming, one line after another. A line begins and ends at
    a gap between two words. The text's own line breaks are only a hint, so it needs none.
    """
    words = " ".join(text_lines).split()
    letters = [_unspaced(word) for word in words]
    text = np.array([ord(char) for char in "".join(letters)], np.int64)
    gaps = np.array(list(accumulate(map(len, letters), initial=0)), np.int64)
    numbers = np.arange(len(gaps))
    endings = np.full(len(gaps), UNBROKEN)
    endings[list(accumulate((len(line.split()) for line in text_lines), initial=0))] = 0

    def moved_on(costs: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """From the costs of ending at each gap: those of going on at each, and from which."""
        marked = costs + numbers
        marked = np.minimum(_carried_forward(marked, gaps * SKIP), marked.min() + JUMP)
        return marked - marked % PLACES, marked % PLACES

    costs, choices = np.where(numbers == 0, 0, NEVER), []
    for reading in readings:
        costs, last_ends = moved_on(costs)
        in_text = np.full(len(text) + 1, NEVER)
        np.minimum.at(in_text, gaps, costs + numbers)
        marked = _edited(in_text, _unspaced(reading), text)[gaps]
        costs = marked - marked % PLACES + endings
        choices.append((marked % PLACES, last_ends))

    end, runs = int(moved_on(costs)[1][-1]), []
    for starts, last_ends in reversed(choices):
        runs.append(" ".join(words[starts[end] : end]))
        end = int(last_ends[starts[end]])
    return runs[::-1]


def _unspaced(text: str) -> str:
    """Handwriting does not show its spaces clearly, so they do not count."""
    return text.replace(" ", "").replace(HALF_SPACE, "")


def _carried_forward(costs: np.ndarray, tolls: np.ndarray) -> np.ndarray:
    """Each place's lowest cost, if it may be reached from an earlier one for the tolls between."""
    return np.minimum.accumulate(costs - tolls) + tolls


def _edited(costs: np.ndarray, reading: str, text: np.ndarray) -> np.ndarray:
    """From the cost of beginning a reading at each place of the text, to that of ending there."""
    missing = np.arange(len(costs)) * EDIT
    costs = _carried_forward(costs, missing)
    for char in reading:
        paired = costs[:-1] + EDIT * (text != ord(char))
        costs = costs + EDIT  # the letter that was read is one too many
        costs[1:] = np.minimum(costs[1:], paired)
        costs = _carried_forward(costs, missing)
    return costs
