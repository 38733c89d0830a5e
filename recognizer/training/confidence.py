"""Fitting the word confidence of `auto` and `both`, on freshly printed and worn lines."""

from collections.abc import Iterator, Sequence
from difflib import SequenceMatcher
from random import Random
from typing import NamedTuple

import numpy as np
from sklearn.linear_model import LogisticRegression
from tqdm import trange

from recognizer.errors import RecognizerError
from recognizer.lines import auto, both, printed
from recognizer.lines.confidence import FORMAT_VERSION, KINDS, Clues, contest_clues, log_odds
from recognizer.lines.contest import Contest, hold_contests, spelled
from recognizer.lines.order import from_the_right
from recognizer.lines.symbols import FILL_IN
from recognizer.page.text import DOUBTFUL
from recognizer.storage import pack_arrays
from recognizer.training.network.samples import as_scanned, make_line, print_persian
from recognizer.training.scoring import bare_words, right_words
from recognizer.training.synthesis.printing import Materials, pick_font

# The share of the fitting lines' wrong words that must come out doubtful. To reach it, these kinds
# are trusted less than is fair: nobody can spot a wrong digit by reading, and `both` is for
# proofreading. On real pages the shares come out lower.
WRONG_ONES_MARKED = {"numbers": 0.95, "both_numbers": 0.95, "both_words": 0.96}


class JudgedWord(NamedTuple):
    clues: Clues
    right: bool


def right_letters(truth: str, words: Sequence[str]) -> list[bool]:
    """For each word: are its letters right, wherever the truth puts its spaces?"""
    letters = [(n, char) for n, word in enumerate(words) for char in "".join(bare_words(word))]
    found = "".join(char for _, char in letters)
    matcher = SequenceMatcher(None, "".join(bare_words(truth)), found, autojunk=False)
    right = [True] * len(words)
    for change, _, _, start, end in matcher.get_opcodes():
        for index, _ in letters[start : max(end, start + 1)] if change != "equal" else ():
            right[index] = False
    return right


def some_line(materials: Materials, rng: Random) -> tuple[np.ndarray, str]:
    """As the network's training lines, but with more plain prose, as pages have."""
    if rng.random() < 0.6:
        return make_line(materials, rng)
    prose, size = materials.vocabulary.prose, rng.uniform(28, 40)
    start, font = rng.randrange(len(prose)), pick_font(materials.persian_fonts, rng)
    chars = from_the_right(" ".join(prose[start : start + 8]))
    ink, chars = print_persian(materials, chars, 0, font, size, rng)
    return as_scanned(ink, size, rng), chars


def judged_words(materials: Materials, rng: Random) -> Iterator[JudgedWord]:
    """The words of one new line, once as `auto` reads them and once as `both` does."""
    grey, truth = some_line(materials, rng)
    truth, by_network = truth.replace(FILL_IN, " "), printed.read_line(grey)

    def winners(contests: Sequence[Contest]) -> list[str]:
        return [spelled(contest.winner) for contest in contests]

    contests, _ = hold_contests(grey, by_network, auto.needs_second_reading)
    clues = [contest_clues(contest, by_network) for contest in contests]
    yield from map(JudgedWord, clues, right_words(truth, winners(contests)))
    # A missing space is seen at a glance; the marks of `both` are for wrong letters.
    contests, _ = hold_contests(grey, by_network, both.every_word)
    clues = both.gather_clues(grey, by_network, contests)
    yield from map(JudgedWord, clues, right_letters(truth, winners(contests)))


def fit_weights(words: list[JudgedWord], kind: str) -> np.ndarray:
    """Fit a logistic regression to one kind of word: a weight for each clue, and then the bias."""
    words = [word for word in words if word.clues.kind == kind]
    clues, right = np.array([w.clues.values for w in words]), np.array([w.right for w in words])
    if len(set(right)) < 2:
        raise RecognizerError("too few lines to meet both right and wrong words; raise --lines")
    model = LogisticRegression(max_iter=3000).fit(clues, right)
    bias = model.intercept_[0]
    if kind in WRONG_ONES_MARKED:
        most_trusted = np.quantile(model.decision_function(clues[~right]), WRONG_ONES_MARKED[kind])
        bias -= max(most_trusted - log_odds(DOUBTFUL), 0)
    return np.r_[model.coef_[0], bias]


def fit_confidence(materials: Materials, *, lines: int, seed: int) -> bytes:
    """The model file, fitted to the mistakes that the readers make on so many new lines."""
    rng = Random(f"confidence/{seed}")
    words = [word for _ in trange(lines, unit=" lines") for word in judged_words(materials, rng)]
    arrays = {kind: fit_weights(words, kind) for kind in KINDS}
    return pack_arrays("confidence", FORMAT_VERSION, arrays)
