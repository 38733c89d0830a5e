"""Fitting the networks with scikit-learn, one pass over the samples at a time."""

from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np

from recognizer.letter.answers import GROUP_OF_LABEL, LABELS, PATTERN_OF_LABEL
from recognizer.letter.features import FEATURE_NAMES
from recognizer.letter.networks import LetterModel, Network, join_features, run_networks, softmax
from recognizer.letter.resolve import weigh_evidence
from recognizer.training.letters.table import Table

# What each network learns to say for each of LABELS.
TARGETS = {
    "pixel_network": GROUP_OF_LABEL,
    "group_network": GROUP_OF_LABEL,
    "dot_network": PATTERN_OF_LABEL,
    "letter_network": np.arange(len(LABELS)),
}
PUBLISHED_FEATURES = ("counts", "histograms", "rays")
CHUNK = 8192  # samples handed to scikit-learn at once
TEMPERATURES = np.geomspace(1, 10, 60)


@dataclass(frozen=True)
class Recipe:
    features: tuple[str, ...] = FEATURE_NAMES
    hidden: tuple[int, ...] = (96, 320, 256, 512)  # neurons of each of TARGETS; 0 leaves one out
    epochs: int = 12
    learning_rate: float = 2e-3
    batch_size: int = 256
    weight_decay: float = 0.01
    dropout: float = 0.15  # the share of inputs hidden at random, so that none is relied on
    seed: int = 0


@dataclass(frozen=True)
class Epoch:
    number: int  # from 1
    total: int
    losses: dict[str, float]  # by network


class Learner:
    """One scikit-learn network in training. It works on centred inputs, which is much quicker."""

    def __init__(
        self, hidden: int, outputs: int, inputs: np.ndarray, recipe: Recipe, start: Network | None
    ) -> None:
        from sklearn.neural_network import MLPClassifier

        self.recipe, self.mean = recipe, inputs.mean(axis=0)
        self.rng = np.random.default_rng(recipe.seed + outputs)
        self.mlp = MLPClassifier(
            (hidden,), alpha=recipe.weight_decay, shuffle=False, random_state=recipe.seed
        )
        # scikit-learn makes its weights on the first call, so they can be replaced only after one.
        self.mlp.partial_fit(0 * inputs[:1], [0], classes=np.arange(outputs))
        if start:
            self.mlp.coefs_ = [start.hidden_weights.copy(), start.output_weights.copy()]
            biases = start.hidden_biases + self.mean @ start.hidden_weights
            self.mlp.intercepts_ = [biases, start.output_biases.copy()]

    def learn(self, inputs: np.ndarray, targets: np.ndarray, learning_rate: float) -> float:
        """Take a step for each batch of these samples, and return their mean loss."""
        kept = self.rng.random(inputs.shape, np.float32) >= self.recipe.dropout
        inputs = (inputs - self.mean) * kept / np.float32(1 - self.recipe.dropout)
        self.mlp.batch_size = min(self.recipe.batch_size, len(inputs))
        self.mlp._optimizer.learning_rate_init = learning_rate  # it has no public schedule
        self.mlp.partial_fit(inputs, targets)
        return float(self.mlp.loss_)

    def network(self) -> Network:
        (first, second), (first_biases, second_biases) = self.mlp.coefs_, self.mlp.intercepts_
        layers = first, first_biases - self.mean @ first, second, second_biases
        # Rounded as a model file rounds them, so that a saved model answers just the same.
        return Network(*(layer.astype(np.float16).astype(np.float32) for layer in layers))


def fit_model(
    table: Table,
    recipe: Recipe,
    *,
    start: LetterModel | None = None,
    on_epoch: Callable[[Epoch], object] | None = None,
) -> LetterModel:
    """Train the networks side by side, from nothing or from a copy of `start`."""
    rng = np.random.default_rng(recipe.seed)
    sizes = {role: size for role, size in zip(TARGETS, recipe.hidden, strict=True) if size}
    learners: dict[str, Learner] = {}
    chunks = -(-len(table) // CHUNK)
    for epoch in range(recipe.epochs):
        losses = dict.fromkeys(sizes, 0.0)
        for index, rows in enumerate(np.array_split(rng.permutation(len(table)), chunks)):
            chunk = table.take(rows)
            rate = recipe.learning_rate * (1 - (epoch + index / chunks) / recipe.epochs)
            for role, size in sizes.items():
                inputs = _inputs_of(role, chunk, recipe, learners)
                if role not in learners:
                    outputs, network = TARGETS[role].max() + 1, getattr(start, role, None)
                    learners[role] = Learner(size, outputs, inputs, recipe, network)
                loss = learners[role].learn(inputs, TARGETS[role][chunk.labels], rate)
                losses[role] += loss / chunks
        if on_epoch:
            on_epoch(Epoch(epoch + 1, recipe.epochs, losses))
    networks = {role: learner.network() for role, learner in learners.items()}
    # Untempered, a product of several networks' scores would count the same evidence again.
    temperature = start.temperature if start else len(networks) - 1.0
    return LetterModel(recipe.features, temperature=temperature, **networks)


def calibrate(model: LetterModel, held_out: Table) -> LetterModel:
    """Choose the temperature at which the confidences best foretell the held-out answers."""
    evidence = weigh_evidence(run_networks(model, held_out.vectors))
    truth = np.arange(len(held_out)), held_out.labels
    surprises = [-np.log(softmax(evidence / each)[truth]).mean() for each in TEMPERATURES]
    return replace(model, temperature=float(TEMPERATURES[np.argmin(surprises)]))


def _inputs_of(role: str, table: Table, recipe: Recipe, learners: dict[str, Learner]) -> np.ndarray:
    pixels = table.vectors["pixels"]
    if role == "pixel_network":
        return pixels
    features = join_features(table.vectors, recipe.features)
    if role == "group_network":
        return np.hstack([learners["pixel_network"].network().run(pixels).scores, features])
    return features
