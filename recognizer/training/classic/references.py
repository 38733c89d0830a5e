"""Making the holistic method's references: every sub-word, in every style of type."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache
from pathlib import Path

import numpy as np
from tqdm import tqdm

from recognizer.lines.holistic.blocks import FEATURES, describe, grid_columns, ink_and_edges
from recognizer.lines.holistic.lexicon import SubwordLexicon, count_subwords
from recognizer.lines.holistic.seams import ink_box
from recognizer.lines.holistic.strip import cut_strip, measure_line
from recognizer.lines.order import from_the_right
from recognizer.lines.symbols import TANWIN
from recognizer.training.classic.specimens import PROSE, SIGNS, set_specimens
from recognizer.training.synthesis.fonts import FontFile
from recognizer.training.synthesis.wear import blur, shrink, through_jpeg, to_grey, to_ink

LEXICON_SIZE = 10_746  # as in the thesis
ALEF = 20  # pixels, before the specimens are made small
SPECIMENS_IN_A_LINE = 12
GOLDEN_RATIO = (1 + 5**0.5) / 2


@dataclass(frozen=True)
class Samples:
    features: np.ndarray
    labels: np.ndarray  # which sub-word each shows; sorted
    fonts: np.ndarray  # and in which font


def build_lexicon(
    sentences: Sequence[str], more_words: Sequence[str] = (), size: int = LEXICON_SIZE
) -> SubwordLexicon:
    """Count the prose's sub-words. `more_words` count once each, and fill the places left."""
    words = [*" ".join(map(from_the_right, sentences)).split(), *more_words]
    plain = (word.replace(TANWIN, "") for word in words)
    usable = (word for word in plain if all(char in SIGNS or not char.isascii() for char in word))
    return count_subwords(filter(None, usable), size, SIGNS)


def blur_and_compress(grey: np.ndarray, factor: float, rng: np.random.Generator) -> np.ndarray:
    ink = blur(shrink(to_ink(grey), factor), rng.uniform(0.2, 0.65)) ** rng.uniform(0.75, 1.3)
    return through_jpeg(to_grey(ink), rng.integers(50, 96))


@cache
def _measure_font(font: Path) -> tuple[float, float]:
    return measure_line(set_specimens([PROSE], font, ALEF).grey)


def describe_specimens(subwords: Sequence[str], font: Path, rng: np.random.Generator) -> np.ndarray:
    """The features of each sub-word, from one line of small, blurred print."""
    specimens = set_specimens(subwords, font, ALEF)
    small = blur_and_compress(specimens.grey, min(0.38 * 3 ** rng.random() ** 2, 1), rng)
    down, across = np.divide(small.shape, specimens.grey.shape)
    baseline, step = _measure_font(font)
    baseline += rng.normal(0, 0.4) * step  # a real line is measured no better
    step *= np.exp(rng.normal(0, 0.05))
    strip = cut_strip(small, baseline * down, step * down, 0, small.shape[1])
    ink = strip.ink / np.float32(255)
    planes = ink_and_edges(ink)
    features = []
    for span in specimens.spans:
        start, end = (int(column * across / strip.step) for column in span)
        left, _, right, _ = ink_box(ink[:, start:end], start)
        features.append(describe(planes[:, :, slice(*grid_columns(left, right))], right - left))
    return np.array(features)


def samples_by_rank(count: int) -> np.ndarray:
    """How many specimens each sub-word gets: the commonest meet every font, and the rest a few."""
    return (1700 / np.arange(1, count + 1) ** 0.62).clip(6, 200).astype(int)


def gather_samples(
    subwords: Sequence[str], fonts: Sequence[FontFile], rng: np.random.Generator
) -> Samples:
    """Print and describe the sub-words, which come commonest first, in many fonts."""
    counts = samples_by_rank(len(subwords))
    counts[[len(subword) == 1 for subword in subwords]] = counts.max()
    labels = np.repeat(np.arange(len(subwords)), counts)
    # Steps of the golden ratio share each sub-word's specimens evenly among the fonts.
    shares = np.cumsum([font.weight for font in fonts])
    picked = shares.searchsorted(np.arange(len(labels)) * GOLDEN_RATIO % 1 * shares[-1])
    features = np.empty((len(labels), FEATURES), np.float16)
    for number, font in enumerate(tqdm(fonts, "Fonts", disable=None)):
        own = rng.permutation(np.flatnonzero(picked == number))
        for start in range(0, len(own), SPECIMENS_IN_A_LINE):
            line = own[start : start + SPECIMENS_IN_A_LINE]
            texts = [subwords[label] for label in labels[line]]
            features[line] = describe_specimens(texts, font.path, rng)
    return Samples(features, labels, picked)
