"""Filling the three pictorial dictionaries from typeset sub-words."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import product
from pathlib import Path

import numpy as np
from scipy import ndimage
from scipy.special import entr

from recognizer.lines.dictionaries.bodies import DotlessBody, find_bodies, largest_between
from recognizer.lines.dictionaries.features import Description, describe, label_string
from recognizer.lines.dictionaries.lookup import KINDS, Dictionary, pack_dictionaries, wrap
from recognizer.lines.dotless import dotless
from recognizer.training.classic.specimens import set_specimens, usual_size

SIZES = (12, 14, 16, 18, 20)  # points
DPI = 200
LABELS = 3
FEATURES_USED = {"loci": 3, "fourier": 3, "labels": 0}  # for neighbourhoods of about 18
PEN_SCALES = (0.7, 1, 1.5)
BODIES_IN_A_LINE = 50
COMMON_BODIES = 300  # are shipped in every size, and the rest in one
# Of fuzzy c-means.
MOST_ROUNDS = 200
SETTLED = 1e-10  # the sum of the centres' squared moves


def memberships(values: np.ndarray, centres: np.ndarray) -> np.ndarray:
    """(values, centres): how much each value belongs to each centre. Rows add up to 1."""
    nearness = 1 / ((values[:, None] - centres) ** 2 + 1e-12)
    return nearness / nearness.sum(axis=1, keepdims=True)


def fuzzy_c_means(values: np.ndarray, count: int) -> np.ndarray:
    """The centres by fuzzy c-means with m = 2, lowest first. SciPy and scikit-learn lack it."""
    lowest, highest = np.percentile(values, (5, 99))
    centres = np.linspace(lowest, highest, count)
    for _ in range(MOST_ROUNDS):
        weights = memberships(values, centres) ** 2
        centres, before = values @ weights / weights.sum(axis=0), centres
        if ((centres - before) ** 2).sum() < SETTLED:
            break
    return np.sort(centres)


def normalised_entropy(values: np.ndarray, count: int) -> float:
    """0 if every value belongs wholly to one of `count` labels, 1 if equally to all."""
    shares = memberships(values, fuzzy_c_means(values, count))
    return float(entr(shares).sum(axis=1).mean() / np.log(count))


@dataclass(frozen=True)
class DescribedBody:
    body: str
    font: Path
    size: int
    description: Description
    near_labels: tuple[str, ...]  # the contour labels that a slightly different font would give


def subwords_by_body(subwords: Iterable[str]) -> dict[str, str]:
    """For each body, the first sub-word that has it."""
    first: dict[str, str] = {}
    for subword in subwords:
        first.setdefault(dotless(subword), subword)
    return first


def near_labels(body: DotlessBody) -> tuple[str, ...]:
    """A short path flickers with the pen and the band, so a body is filed under each outcome."""
    top, bottom = body.band
    others = (
        replace(body, band=(top + shift, bottom + shift), pen=round(body.pen * scale))
        for shift in (-(body.pen // 2), 0, body.pen // 2)
        for scale in PEN_SCALES
    )
    return tuple(dict.fromkeys(map(label_string, others)))


def print_and_describe(
    subwords: Sequence[str], fonts: Sequence[Path], sizes: Sequence[int]
) -> Iterator[DescribedBody]:
    """Each sub-word in each font and size, with a scanner's blur and ragged edges."""
    rng = np.random.default_rng(0)
    for font, size in product(fonts, sizes):
        lines = np.array_split(rng.permutation(subwords), len(subwords) // BODIES_IN_A_LINE + 1)
        for texts in (line.tolist() for line in lines):
            specimens = set_specimens(texts, font, size * DPI / 72 / usual_size(font))
            grey = ndimage.gaussian_filter(specimens.grey, 0.5, truncate=2)
            noise = 10 * rng.standard_normal(grey.shape, np.float32)
            bodies = find_bodies((grey + noise * (grey < 255)).clip(0, 255).astype(np.uint8))
            for text, span in zip(texts, specimens.spans, strict=True):
                if body := largest_between(bodies, *span):
                    yield DescribedBody(
                        dotless(text), font, size, describe(body), near_labels(body)
                    )


def feature_values(kind: str, samples: Sequence[DescribedBody]) -> np.ndarray:
    """(features, samples). Phases are laid round their mean, so the circle is cut where few lie."""
    values = np.array([getattr(sample.description, kind) for sample in samples]).T
    if kind == "fourier":
        mean = np.angle(np.exp(1j * values).sum(axis=1, keepdims=True))
        return mean + wrap(values - mean)
    return values


def build_dictionary(kind: str, samples: Sequence[DescribedBody]) -> Dictionary:
    """File each body under its entries, in the order in which `samples` has the bodies."""
    used = FEATURES_USED[kind]
    features = feature_values(kind, samples)[:used] if used else ()
    empty = Dictionary(kind, np.array([fuzzy_c_means(row, LABELS) for row in features]), {})
    found: dict[str, dict[str, None]] = defaultdict(dict)
    for sample in samples:
        for entry in sample.near_labels if kind == "labels" else [empty.entry(sample.description)]:
            found[entry][sample.body] = None
    return replace(empty, neighbourhoods={entry: tuple(each) for entry, each in found.items()})


def train_dictionaries(subwords: Sequence[str], fonts: Sequence[Path]) -> bytes:
    """The file of the three dictionaries. `subwords` come commonest first."""
    by_body = subwords_by_body(subwords)
    texts = list(by_body.values())
    samples = list(print_and_describe(texts[:COMMON_BODIES], fonts, SIZES))
    if rare := texts[COMMON_BODIES:]:
        samples += print_and_describe(rare, fonts, SIZES[1:2])
    rank = {body: number for number, body in enumerate(by_body)}
    samples.sort(key=lambda sample: rank[sample.body])
    return pack_dictionaries({kind: build_dictionary(kind, samples) for kind in KINDS})
