"""Fitting the letter network and the space network."""

from random import Random

import numpy as np
from sklearn.neural_network import MLPClassifier
from tqdm import tqdm

from recognizer.lines.contour.scorer import Layers, Scorer
from recognizer.training.contour.lines import print_random_line
from recognizer.training.contour.samples import (
    NOT_A_LETTER,
    SHAPES,
    LatticeSamples,
    join_samples,
    take_samples,
)
from recognizer.training.synthesis.printing import Materials

LETTER_LAYERS, SPACE_LAYERS = (512, 256), (64,)
CHUNK = 16_384  # samples that are turned into floats at a time
# Batches grow as training goes on, which settles the weights as a falling learning rate would.
FIRST_BATCH, LAST_BATCH = 256, 2048
HIDDEN_FEATURES = 0.08  # blanked at random, so that no answer hangs on a few of them
AVERAGED_SHARE = 0.2  # the result is the mean of the weights over this last part of training


def make_samples(materials: Materials, lines: int, seed: int) -> LatticeSamples:
    rng, choosing = Random(seed), np.random.default_rng(seed)
    numbers = tqdm(range(lines), "Printing lines", unit="line", disable=None)
    parts = (take_samples(print_random_line(materials, rng), choosing) for _ in numbers)
    return join_samples([part for part in parts if part])


def fit_network(
    features: np.ndarray,
    answers: np.ndarray,
    classes: int,
    hidden: tuple[int, ...],
    *,
    epochs: int,
    seed: int,
) -> Layers:
    """Fit a perceptron to `features`, which are bytes. Its layers take numbers from 0 to 1."""
    rng = np.random.default_rng(seed)
    mean = (features[:: len(features) // 50_000 + 1].mean(axis=0) / 255).astype(np.float32)
    chunks = [
        chunk
        for _ in range(epochs)
        for chunk in np.array_split(rng.permutation(len(answers)), len(answers) // CHUNK + 1)
    ]
    longest = len(chunks[0])
    network = MLPClassifier(hidden, alpha=0.004, shuffle=False, random_state=seed)
    is_shown = rng.random((2 * longest, len(mean)), np.float32) >= HIDDEN_FEATURES
    shown = is_shown / np.float32(1 - HIDDEN_FEATURES)
    averaged: list[np.ndarray] = []
    first_averaged = int(len(chunks) * (1 - AVERAGED_SHARE))
    for number, chunk in enumerate(tqdm(chunks, "Fitting", unit="chunk", disable=None)):
        batch = FIRST_BATCH * (LAST_BATCH / FIRST_BATCH) ** (number / len(chunks)) ** 2
        network.set_params(batch_size=-(-len(chunk) // max(round(len(chunk) / batch), 1)))
        inputs = features[chunk] * np.float32(1 / 255)
        inputs -= mean
        inputs *= shown[rng.integers(longest) :][: len(chunk)]
        network.partial_fit(inputs, answers[chunk], classes=np.arange(classes))
        if number >= first_averaged:
            tables = map(np.vstack, zip(network.coefs_, network.intercepts_, strict=True))
            shares = [table / (len(chunks) - first_averaged) for table in tables]
            averaged = list(map(np.add, averaged, shares)) if averaged else shares
    averaged[0][-1] -= mean @ averaged[0][:-1]  # reading need not subtract the mean
    return tuple((table[:-1], table[-1]) for table in averaged)


def fit_scorer(samples: LatticeSamples, *, epochs: int, seed: int) -> Scorer:
    letters = fit_network(
        samples.runs, samples.answers, NOT_A_LETTER + 1, LETTER_LAYERS, epochs=epochs, seed=seed
    )
    is_space = samples.is_space.astype(int)
    spaces = fit_network(samples.gaps, is_space, 2, SPACE_LAYERS, epochs=2 * epochs, seed=seed)
    return Scorer(SHAPES, letters, spaces)
