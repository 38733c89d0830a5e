"""From samples to the holistic model: a projection, styles of type, and clusters."""

from collections.abc import Sequence

import numpy as np
from scipy import linalg, sparse
from sklearn.cluster import KMeans

from recognizer.lines.holistic.blocks import standardise
from recognizer.lines.holistic.lexicon import SubwordLexicon
from recognizer.lines.holistic.model import HolisticModel, pack_model
from recognizer.lines.holistic.neighbours import CLUSTERS, Index
from recognizer.training.classic.references import Samples, gather_samples
from recognizer.training.synthesis.fonts import FontFile

DIMENSIONS = 128
STEADYING = 0.01  # of the mean variance, added to every direction's
STYLES = 9  # the thesis keeps nine samples of a sub-word
STYLED_SUBWORDS = 2500  # the rarer ones get one reference, the mean of all their samples
OTHER_STYLES = 0.03  # the weight of a sample from another style
TELLING_SUBWORDS = 60  # the commonest, which every font has samples of
CLUSTERED_SAMPLES = 30_000


def means_by_label(
    vectors: np.ndarray, labels: np.ndarray, count: int, weights: np.ndarray | None = None
) -> np.ndarray:
    weights = np.ones(len(labels)) if weights is None else weights
    shares = (weights / np.bincount(labels, weights)[labels]).astype(np.float32)
    places = (labels, np.arange(len(labels)))
    return sparse.csr_array((shares, places), shape=(count, len(labels))) @ vectors


def fit_projection(centred: np.ndarray, labels: np.ndarray) -> np.ndarray:
    """Fisher's linear discriminants. scikit-learn's would take 10,746 covariances, one a class."""
    counts = np.bincount(labels)
    means = means_by_label(centred, labels, len(counts))
    total = (centred.T @ centred).astype(float)
    within = total - (means.T * counts.astype(np.float32)) @ means
    within += STEADYING * within.diagonal().mean() * np.eye(len(within))
    directions = linalg.eigh(total, within / len(labels))[1]
    return directions[:, : -DIMENSIONS - 1 : -1].astype(np.float32)


def group_fonts(offsets: np.ndarray, samples: Samples) -> np.ndarray:
    """A style for each sample. Fonts of a style stray alike from the mean of each sub-word."""
    fonts, font_of = np.unique(samples.fonts, return_inverse=True)
    telling = samples.labels < TELLING_SUBWORDS
    cells = (font_of * TELLING_SUBWORDS + samples.labels)[telling]
    habits = means_by_label(offsets[telling], cells, len(fonts) * TELLING_SUBWORDS)
    styles = KMeans(min(STYLES, len(fonts)), n_init=10, random_state=0)
    return styles.fit_predict(standardise(habits.reshape(len(fonts), -1)))[font_of]


def build_index(vectors: np.ndarray, labels: np.ndarray) -> Index:
    """k-means of standardised vectors, for which the plain distance ranks as correlation does."""
    some = np.random.default_rng(0).permutation(vectors)[:CLUSTERED_SAMPLES]
    k_means = KMeans(min(CLUSTERS, len(some) // 4), n_init=1, max_iter=30, random_state=0)
    centres = standardise(k_means.fit(some).cluster_centers_)
    used, clusters = np.unique((vectors @ centres.T).argmax(axis=1), return_inverse=True)
    order = np.lexsort((labels, clusters))
    bounds = np.r_[0, np.bincount(clusters).cumsum()]
    return Index(vectors[order], labels[order], centres[used], bounds)


def fit_model(lexicon: SubwordLexicon, samples: Samples) -> HolisticModel:
    """Fit the projection and the clusters to `samples`, which show `lexicon.subwords[1:]`."""
    centred = samples.features.astype(np.float32)
    mean = centred.mean(axis=0, dtype=float).astype(np.float32)
    centred -= mean
    projection = fit_projection(centred, samples.labels)
    vectors, count = centred @ projection, len(lexicon.subwords) - 1
    means = means_by_label(vectors, samples.labels, count)
    styles = group_fonts(vectors - means[samples.labels], samples)

    numbers = np.arange(1, count + 1)
    alone = [len(subword) == 1 for subword in lexicon.subwords[1:]]
    styled = (numbers <= STYLED_SUBWORDS) | alone
    references, labels = [means[~styled]], [numbers[~styled]]
    for style in np.unique(styles):
        weights = np.where(styles == style, 1, OTHER_STYLES)
        references.append(means_by_label(vectors, samples.labels, count, weights)[styled])
        labels.append(numbers[styled])
    index = build_index(standardise(np.concatenate(references)), np.concatenate(labels))
    return HolisticModel(lexicon, mean, projection, index)


def train_model(lexicon: SubwordLexicon, fonts: Sequence[FontFile]) -> bytes:
    samples = gather_samples(lexicon.subwords[1:], fonts, np.random.default_rng(0))
    return pack_model(fit_model(lexicon, samples))
