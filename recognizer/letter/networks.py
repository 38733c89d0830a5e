"""Stage 5: the networks. scikit-learn fits their weights; using them is a few lines of NumPy."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from recognizer.letter.answers import ALL_DIGITS, ISOLATED_LETTERS, Repertoire
from recognizer.letter.filters import Filters

Vectors = Mapping[str, np.ndarray]  # by feature name: one letter's numbers, or a row per letter


@dataclass(frozen=True)
class Activity:
    """What one network did with a letter."""

    inputs: np.ndarray
    hidden: np.ndarray  # how strongly each hidden neuron fired; never negative
    scores: np.ndarray  # a probability for each output


@dataclass(frozen=True)
class Network:
    """Three layers: inputs, hidden neurons, outputs."""

    hidden_weights: np.ndarray  # (inputs, hidden); a column is what one neuron responds to
    hidden_biases: np.ndarray
    output_weights: np.ndarray  # (hidden, outputs)
    output_biases: np.ndarray

    def run(self, inputs: np.ndarray) -> Activity:
        hidden = np.maximum(inputs @ self.hidden_weights + self.hidden_biases, 0)
        return Activity(inputs, hidden, softmax(hidden @ self.output_weights + self.output_biases))


@dataclass(frozen=True)
class LetterModel:
    """The two published networks, two that look at the marks as well, and a second opinion."""

    features: tuple[str, ...]  # which of FEATURE_NAMES the networks after the first read
    pixel_network: Network  # network 1: the grid -> 16 groups, or none
    group_network: Network  # network 2: network 1's scores and the features -> the same
    dot_network: Network | None = None  # the features -> the patterns of marks, or none
    letter_network: Network | None = None  # the features -> the labels
    temperature: float = 1.0  # above 1 tempers the confidence; fitted on held-out samples
    repertoire: Repertoire = ISOLATED_LETTERS
    # The second opinion is a convolutional network: filters, and an ordinary network after them.
    filters: Filters = ()
    second_network: Network | None = None  # what the filters found -> the labels
    vote_weights: tuple[float, float] = (0.5, 0.5)  # of the first opinion and the second

    @property
    def reads_digits(self) -> bool:
        return self.repertoire.name == ALL_DIGITS.name


@dataclass(frozen=True)
class Activities:
    """One Activity for each network of the model. The last score of each means "none of these"."""

    pixel_network: Activity
    group_network: Activity
    dot_network: Activity | None
    letter_network: Activity | None
    second_network: Activity | None
    repertoire: Repertoire  # what the scores stand for


def run_networks(model: LetterModel, vectors: Vectors) -> Activities:
    first = model.pixel_network.run(vectors["pixels"])
    features = join_features(vectors, model.features)
    second = model.group_network.run(np.concatenate([first.scores, features], axis=-1))
    return Activities(
        first,
        second,
        model.dot_network.run(features) if model.dot_network else None,
        model.letter_network.run(features) if model.letter_network else None,
        model.second_network.run(vectors["learnt"]) if model.second_network else None,
        model.repertoire,
    )


def join_features(vectors: Vectors, names: tuple[str, ...]) -> np.ndarray:
    nothing = vectors["pixels"][..., :0]  # so that choosing no features works too
    return np.concatenate([nothing, *(vectors[name] for name in names)], axis=-1)


def softmax(evidence: np.ndarray) -> np.ndarray:
    """Turn any numbers into probabilities: positive, and summing to one."""
    weights = np.exp(evidence - evidence.max(axis=-1, keepdims=True))
    return weights / weights.sum(axis=-1, keepdims=True)
