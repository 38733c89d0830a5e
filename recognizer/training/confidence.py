"""Fitting the word confidence of `auto`, on freshly typeset and worn lines of prose."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from pathlib import Path
from random import Random

import numpy as np
from sklearn.linear_model import LogisticRegression
from tqdm import trange

from recognizer.errors import RecognizerError
from recognizer.page.methods import auto, contour, network
from recognizer.page.order import from_the_right
from recognizer.storage import pack_arrays
from recognizer.training.fonts import FontFile
from recognizer.training.line_text import Vocabulary, persian_line
from recognizer.training.scoring import right_words
from recognizer.training.typeset import draw_glyphs, height_of, line_up, shape_line
from recognizer.training.wear import wear


def unevenly_spaced(chars: str, font: Path, size: float, rng: Random) -> np.ndarray:
    """Some lines have word gaps from none to wide, as in justified or carelessly typed text."""
    glyphs = shape_line(chars, font, 0.55 * size / height_of(font, "ا"))
    narrowest = rng.choice([1, 1, 0.5, 0])
    for index, glyph in enumerate(glyphs):
        if chars[glyph.char_index] == " ":
            glyphs[index] = replace(glyph, advance=glyph.advance * rng.uniform(narrowest, 1.3))
    width = sum(glyph.advance for glyph in glyphs) + size
    return draw_glyphs(line_up(glyphs, size / 2), (int(2 * size), int(width)), 1.2 * size)


def judged_words(
    vocabulary: Vocabulary, fonts: Sequence[FontFile], rng: Random
) -> Iterator[tuple[tuple[float, ...], bool]]:
    """For each word of one new line: its clues, and whether it was read right."""
    chars, size = from_the_right(persian_line(vocabulary, rng, 10)), rng.uniform(30, 44)
    grey = unevenly_spaced(chars, rng.choice(fonts).path, size, rng)
    grey = wear(grey, size, np.random.default_rng(rng.getrandbits(64)))
    contests = auto.hold_contests(network.read_line(grey), contour.read_line(grey))
    right = right_words(chars, [auto.spelled(contest.winner) for contest in contests])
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
