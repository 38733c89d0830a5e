"""Making the shipped models anew, from the stroke templates and the fonts."""

from dataclasses import dataclass, replace
from pathlib import Path

import numpy as np
from tqdm import tqdm

from recognizer.alphabet import KASHIDA
from recognizer.letter.answers import ALL_DIGITS, ALL_FORMS
from recognizer.letter.networks import LetterModel, Network
from recognizer.training.letters.fitting import (
    PUBLISHED_FEATURES,
    FilterRecipe,
    Recipe,
    calibrate,
    fit_model,
)
from recognizer.training.letters.samples import Fonts, make_samples
from recognizer.training.letters.table import Arrays, FeatureTable, made_in_chunks, tabulate

CALIBRATION_SHARE = 0.025
JOINED_ODDS = 0.5  # a joined form is expected only half as often as it was practised


@dataclass(frozen=True)
class Design:
    recipe: Recipe
    samples: int
    second_opinion: FilterRecipe | None = None
    refined: bool = True  # or else it reads the stages as they were published


DESIGNS = {
    "full": Design(
        Recipe(ALL_FORMS, dropout=0.35), 320_000, FilterRecipe((24, 48, 48, 80, 80, 64), 192, 12)
    ),
    "digits": Design(
        Recipe(ALL_DIGITS, hidden=(48, 48, 0, 64, 0)),
        15_000,
        FilterRecipe((16, 32, 32, 48, 48, 32), 64, 12),
    ),
    "published": Design(
        Recipe(features=PUBLISHED_FEATURES, hidden=(96, 128, 0, 0, 0), dropout=0),
        100_000,
        refined=False,
    ),
}


def rebuild_model(design: Design, fonts: Fonts, seed: int, folder: Path) -> LetterModel:
    """Make samples and train on them. A stopped run goes on from what it left in `folder`."""
    table = make_table(design, design.samples, 2 * seed, fonts, folder)
    count = round(CALIBRATION_SHARE * design.samples) + 1
    held_out = make_table(design, count, 2 * seed + 1, fonts, folder)
    return fit_design(design, table, held_out, seed, folder / "filters.pt")


def fit_design(
    design: Design, table: FeatureTable, held_out: FeatureTable, seed: int, checkpoint: Path
) -> LetterModel:
    """Fit the design's networks to the table, and calibrate them on the held-out samples."""
    with tqdm(desc="Training", total=design.recipe.epochs, unit="epoch") as bar:
        model = fit_model(table, replace(design.recipe, seed=seed), on_epoch=lambda _: bar.update())
    if design.second_opinion:
        from recognizer.training.letters.second_opinion import add_second_opinion

        model = add_second_opinion(model, table, design.second_opinion, seed, checkpoint)
    # The published rule has no confidence to calibrate.
    return favour_isolated(calibrate(model, held_out)) if model.letter_network else model


def favour_isolated(model: LetterModel) -> LetterModel:
    """Lower the prior of the joined forms. An upright ر fits لـ too, and is the better guess."""
    is_joined = np.array([KASHIDA in label for label in model.repertoire.labels])

    def shifted(network: Network | None, temperature: float) -> Network | None:
        if network is None:
            return None
        biases = network.output_biases + is_joined * temperature * np.log(JOINED_ODDS)
        return replace(network, output_biases=biases.astype(np.float16).astype(np.float32))

    first, second = (
        shifted(model.letter_network, model.temperature),
        shifted(model.second_network, 1),
    )
    return replace(model, letter_network=first, second_network=second)


def make_table(design: Design, count: int, seed: int, fonts: Fonts, folder: Path) -> FeatureTable:
    """Write and measure `count` samples, or load those that `folder` has."""

    def make(count: int, seed: int) -> Arrays:
        samples = list(make_samples(count, seed, fonts, design.recipe.repertoire))
        table = tabulate(samples, refined=design.refined)
        halved = {name: vectors.astype(np.float16) for name, vectors in table.vectors.items()}
        return halved | {"views": table.views, "labels": table.labels}

    arrays = made_in_chunks(make, count, seed, folder)
    views, labels = arrays.pop("views"), arrays.pop("labels")
    vectors = {name: each.astype(np.float32) for name, each in arrays.items()}
    return FeatureTable(vectors, views, labels, np.arange(len(labels)), design.refined)
