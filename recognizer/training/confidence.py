"""Fitting the word confidence of `auto`, on freshly typeset and worn lines of prose."""

from collections.abc import Iterator, Sequence
from random import Random

import numpy as np
from sklearn.linear_model import LogisticRegression
from tqdm import trange

from recognizer.errors import RecognizerError
from recognizer.page.methods import auto, contour, network
from recognizer.storage import pack_arrays
from recognizer.training.fonts import FontFile
from recognizer.training.line_text import Vocabulary, persian_line
from recognizer.training.scoring import right_words
from recognizer.training.typeset import height_of, typeset_line
from recognizer.training.wear import wear


def judged_words(
    vocabulary: Vocabulary, fonts: Sequence[FontFile], rng: Random
) -> Iterator[tuple[tuple[float, ...], bool]]:
    """For each word of one new line: its clues, and whether it was read right."""
    font, size = rng.choice(fonts).path, rng.uniform(30, 44)
    line = typeset_line(persian_line(vocabulary, rng, 10), font, 0.55 * size / height_of(font, "ا"))
    grey = wear(line.grey, size, np.random.default_rng(rng.getrandbits(64)))
    contests = auto.hold_contests(network.read_line(grey), contour.read_line(grey))
    right = right_words(line.chars, [auto.spelled(contest.winner) for contest in contests])
    return zip((contest.clues for contest in contests), right, strict=True)


def fit_confidence(
    vocabulary: Vocabulary, fonts: Sequence[FontFile], *, lines: int, seed: int
) -> bytes:
    rng = Random(f"confidence/{seed}")
    words = [
        word for _ in trange(lines, unit=" lines") for word in judged_words(vocabulary, fonts, rng)
    ]
    if len({right for _, right in words}) < 2:
        raise RecognizerError("too few lines to meet both right and wrong words; raise --lines")
    model = LogisticRegression(max_iter=1000).fit(*zip(*words, strict=True))
    arrays = {"weights": model.coef_[0], "bias": model.intercept_[0]}
    return pack_arrays("confidence", auto.FORMAT_VERSION, arrays)
