"""From the network's scores to a few ranked texts: search widely, then weigh each with care."""

import re
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from scipy.special import softmax

from recognizer.lines import ctc
from recognizer.lines.ctc import Beam, search
from recognizer.lines.cursive.expectation import language_gain, language_score
from recognizer.lines.printed import single_spaced

# For a word on its own.
BEAM = Beam(language_gain, width=24, hopeless=-10, faintest=-8, char_bonus=2.1)
# A line is searched narrowly, and then each of its words again. Its bonus is lower, because some
# of its ink belongs to the ruling and to other lines.
LINE_BEAM = Beam(language_gain, width=10, hopeless=-7, faintest=-8, char_bonus=1.7, memory=8)
WORD_IN_LINE_BEAM = Beam(language_gain, width=14, hopeless=-9, faintest=-9, char_bonus=1.7)


@dataclass(frozen=True)
class Guess:
    chars: str  # from the right
    steps: tuple[int, ...]  # where each was seen, in the first view
    log_likelihood: float  # by the network alone
    language: float  # what the lexicon and the n-gram add to that

    @property
    def score(self) -> float:
        return self.log_likelihood + self.language


def best_path(log_chances: np.ndarray) -> str:
    """What the network reads alone: each step's highest symbol, without repeats and blanks."""
    return single_spaced(*ctc.best_path(log_chances))[0]


def search_line(log_chances: np.ndarray) -> tuple[str, list[int]]:
    """The best reading of a long line, and the step at which each character was seen."""
    readings = search(log_chances, LINE_BEAM)
    _, chars, _, steps = max(readings, key=lambda each: each[0] + language_score(" ", each[1]))
    return single_spaced(chars, steps)


def find_guesses(
    views: Sequence[np.ndarray], before: str = "", after: str = " ", beam: Beam = BEAM
) -> list[Guess]:
    """The best first. `views` are the network's scores for several pictures of the same writing.

    `before` and `after` are the text around it, with their spaces.
    """
    found: dict[str, list[int]] = {}
    for _, chars, _, steps in search(views[0], beam, before):
        found.setdefault(*single_spaced(chars, steps))
    texts = list(found)
    likelihoods = np.mean([ctc.log_likelihoods(view, texts) for view in views], axis=0).tolist()
    guesses = []
    for chars, likelihood in zip(texts, likelihoods, strict=True):
        text = (chars + after).lstrip()  # where nothing is read, no space follows it either
        language = language_score(text, before) + beam.char_bonus * len(text)
        guesses.append(Guess(chars, tuple(found[chars]), likelihood, language))
    return sorted(guesses, key=lambda guess: -guess.score)


def pool_guesses(guesses: Sequence[Guess]) -> list[tuple[Guess, float]]:
    """Guesses that differ only in spaces and signs count as one. Each comes with its share."""
    pools: dict[str, tuple[Guess, float]] = {}
    for guess, share in zip(guesses, softmax([each.score for each in guesses]), strict=True):
        letters = letters_of(guess.chars)
        first, total = pools.get(letters, (guess, 0.0))
        pools[letters] = first, total + float(share)
    return sorted(pools.values(), key=lambda pool: -pool[1])


def letters_of(text: str) -> str:
    """Letters and digits only."""
    return re.sub(r"\W", "", text)
