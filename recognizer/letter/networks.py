"""Stage 5: the networks. scikit-learn fits their weights; using them is a few lines of NumPy."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from recognizer.letter.answers import ALL_DIGITS, ISOLATED_LETTERS, Repertoire
from recognizer.letter.filters import VIEW, Filters, apply_filters

Vectors = Mapping[str, np.ndarray]  # by feature name: one letter's numbers, or a row per letter
PATCH_STEP, PATCH = 4, 12  # pixels from one hidden patch to the next, and on its side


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
        """The forward pass: a layer of ReLU neurons, then a softmax."""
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
    refined: bool = False  # it learnt from the refined stages; see `pipeline.analyse`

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
    """Run network 1, then network 2 on its scores and the features, then the added networks."""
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


def occlusion_sensitivity(model: LetterModel, view: np.ndarray, char: str) -> np.ndarray:
    """Hide one patch of the view at a time. For each, how far the character's probability falls.

    The second opinion cannot say why it chose as it did, but this shows where it looked.
    """
    assert model.second_network is not None
    places = VIEW // PATCH_STEP
    views = np.repeat(view[None], 1 + places * places, axis=0)  # the first stays whole
    for covered, place in zip(views[1:], np.ndindex(places, places), strict=True):
        top, left = np.array(place) * PATCH_STEP - (PATCH - PATCH_STEP) // 2
        covered[max(top, 0) : top + PATCH, max(left, 0) : left + PATCH] = 0
    scores = model.second_network.run(apply_filters(model.filters, views).features).scores
    its_forms = model.repertoire.char_of_label == model.repertoire.chars.index(char)
    chances = scores[:, its_forms].sum(axis=1)
    return np.maximum(chances[0] - chances[1:], 0).reshape(places, places)


def softmax(evidence: np.ndarray) -> np.ndarray:
    """Turn any numbers into probabilities: positive, and summing to one."""
    weights = np.exp(evidence - evidence.max(axis=-1, keepdims=True))
    return weights / weights.sum(axis=-1, keepdims=True)
