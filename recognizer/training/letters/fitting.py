"""Fitting the networks with scikit-learn, one pass over the samples at a time."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from recognizer.letter.answers import ISOLATED_LETTERS, Repertoire
from recognizer.letter.features import FEATURE_NAMES
from recognizer.letter.networks import LetterModel, Network, join_features, run_networks
from recognizer.letter.resolve import SMALLEST_SCORE, combine_votes, first_opinion
from recognizer.training.letters.table import FeatureTable

ROLES = ("pixel_network", "group_network", "dot_network", "letter_network", "second_network")
PUBLISHED_FEATURES = ("counts", "histograms", "rays")
CHUNK = 8192  # samples handed to scikit-learn at once
TEMPERATURES = np.geomspace(1, 10, 60)
VOTE_WEIGHTS = np.linspace(0.2, 1, 17).tolist()


@dataclass(frozen=True)
class Recipe:
    repertoire: Repertoire = ISOLATED_LETTERS
    features: tuple[str, ...] = FEATURE_NAMES
    hidden: tuple[int, ...] = (96, 192, 160, 320, 0)  # neurons for each of ROLES; 0 leaves one out
    epochs: int = 12
    learning_rate: float = 2e-3
    batch_size: int = 256
    weight_decay: float = 0.01
    dropout: float = 0.15  # the share of inputs hidden at random, so that none is relied on
    seed: int = 0


@dataclass(frozen=True)
class FilterRecipe:
    """For the second opinion, which `second_opinion.py` trains."""

    filters: tuple[int, ...]  # in each layer
    hidden: int
    epochs: int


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
    table: FeatureTable,
    recipe: Recipe,
    *,
    start: LetterModel | None = None,
    on_epoch: Callable[[Epoch], object] | None = None,
) -> LetterModel:
    """Train the networks side by side, from nothing or from a copy of `start`."""
    rng = np.random.default_rng(recipe.seed)
    sizes = {role: size for role, size in zip(ROLES, recipe.hidden, strict=True) if size}
    learners: dict[str, Learner] = {}
    table = table.with_learnt_features(start.filters if start else ())
    chunks = -(-len(table) // CHUNK)
    for epoch in range(recipe.epochs):
        losses = dict.fromkeys(sizes, 0.0)
        for index, rows in enumerate(np.array_split(rng.permutation(len(table)), chunks)):
            chunk = table.take(rows)
            targets = chunk.targets(recipe.repertoire)
            rate = recipe.learning_rate * (1 - (epoch + index / chunks) / recipe.epochs)
            for role, size in sizes.items():
                inputs = _inputs_of(role, chunk, recipe, learners)
                wanted = _outputs_of(role, recipe.repertoire)
                if role not in learners:
                    outputs, network = wanted.max() + 1, getattr(start, role, None)
                    learners[role] = Learner(size, outputs, inputs, recipe, network)
                loss = learners[role].learn(inputs, wanted[targets], rate)
                losses[role] += loss / chunks
        if on_epoch:
            on_epoch(Epoch(epoch + 1, recipe.epochs, losses))
    networks: dict[str, Any] = {role: learner.network() for role, learner in learners.items()}
    if start:
        return replace(start, **networks)
    # Untempered, a product of several networks' scores would count the same evidence again.
    temperature = len(networks) - 1.0
    return LetterModel(
        recipe.features,
        temperature=temperature,
        repertoire=recipe.repertoire,
        refined=table.refined,
        **networks,
    )


def calibrate(model: LetterModel, held_out: FeatureTable) -> LetterModel:
    """Choose the temperature, then the votes' weight, with the least held-out log loss."""
    activities = run_networks(model, held_out.with_learnt_features(model.filters).vectors)
    truth = np.arange(len(held_out)), held_out.targets(model.repertoire)

    def log_loss(chances: np.ndarray) -> float:
        return float(-np.log(np.maximum(chances[truth], SMALLEST_SCORE)).mean())

    temperature = min(TEMPERATURES, key=lambda each: log_loss(first_opinion(activities, each)))
    model = replace(model, temperature=float(temperature))
    if activities.second_network is None:
        return model
    opinions = first_opinion(activities, temperature), activities.second_network.scores
    # The two count alike: made-up samples would flatter whichever has learnt their quirks best.
    weight = min(VOTE_WEIGHTS, key=lambda each: log_loss(combine_votes(*opinions, (each, each))))
    return replace(model, vote_weights=(weight, weight))


def _outputs_of(role: str, repertoire: Repertoire) -> np.ndarray:
    """What a network learns to say for each of the labels."""
    if role in ("pixel_network", "group_network"):
        return repertoire.group_of_label
    if role == "dot_network":
        return repertoire.pattern_of_label
    return np.arange(len(repertoire.labels))


def _inputs_of(
    role: str, table: FeatureTable, recipe: Recipe, learners: dict[str, Learner]
) -> np.ndarray:
    pixels = table.vectors["pixels"]
    if role == "pixel_network":
        return pixels
    if role == "second_network":
        return table.vectors["learnt"]
    features = join_features(table.vectors, recipe.features)
    if role == "group_network":
        return np.hstack([learners["pixel_network"].network().run(pixels).scores, features])
    return features
