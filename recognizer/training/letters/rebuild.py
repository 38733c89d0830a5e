"""Making the shipped models anew, from the stroke templates and the fonts."""

from dataclasses import replace

from tqdm import tqdm

from recognizer.letter.networks import LetterModel
from recognizer.training.letters.fitting import PUBLISHED_FEATURES, Recipe, calibrate, fit_model
from recognizer.training.letters.synthesis import Fonts, make_samples
from recognizer.training.letters.table import Table, tabulate

DESIGNS = {
    "full": Recipe(),
    "published": Recipe(features=PUBLISHED_FEATURES, hidden=(96, 128, 0, 0), dropout=0),
}
CALIBRATION_SHARE = 0.04


def rebuild_model(design: str, fonts: Fonts, *, samples: int, seed: int) -> LetterModel:
    recipe = replace(DESIGNS[design], seed=seed)
    table = _make_table("Writing samples", samples, 2 * seed, fonts)
    with tqdm(desc="Training", total=recipe.epochs, unit="epoch") as bar:
        model = fit_model(table, recipe, on_epoch=lambda _: bar.update())
    if model.dot_network is None:  # the published rule has no confidence to calibrate
        return model
    count = round(CALIBRATION_SHARE * samples) + 1
    return calibrate(model, _make_table("Calibrating", count, 2 * seed + 1, fonts))


def _make_table(title: str, count: int, seed: int, fonts: Fonts) -> Table:
    samples = make_samples(count, seed, fonts)
    return tabulate(tqdm(samples, desc=title, total=count, unit="sample", mininterval=1))
