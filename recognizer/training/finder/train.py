"""Training the finder on made-up pages."""

import math
from collections.abc import Sequence
from pathlib import Path
from random import Random

import numpy as np
import skimage.data
import torch
from PIL import Image

from recognizer.training.eight_bits import in_eight_bits
from recognizer.training.finder.camera import Example, take_picture, varied
from recognizer.training.finder.formulas import set_formula
from recognizer.training.finder.model import Finder, batch_loss
from recognizer.training.finder.pages import print_sheet
from recognizer.training.finder.typecases import (
    CAST_SIZE,
    Stock,
    cast_hand,
    cast_nastaliq,
    cast_type,
)
from recognizer.training.loop import Schedule, to_onnx, train
from recognizer.training.synthesis.fonts import FontFile
from recognizer.training.synthesis.printing import Materials

FORMAT_VERSION = 2
BATCH = 6
SHOWINGS = 4  # making a picture takes as long as learning from it, so each is shown a few times
ROUNDING_EXAMPLES = 64
PICTURES_PER_TYPECASE = 800
# These come with scikit-image, and are in the public domain or CC0.
PHOTOGRAPHS = (
    *("astronaut", "brick", "camera", "cat", "cell", "clock", "coffee", "coins", "grass"),
    *("gravel", "hubble_deep_field", "immunohistochemistry", "retina", "rocket"),
)


def load_photographs() -> list[Image.Image]:
    return [Image.fromarray(getattr(skimage.data, name)()).convert("L") for name in PHOTOGRAPHS]


def gather_stock(
    materials: Materials,
    hand_fonts: Sequence[FontFile],
    nastaliq_fonts: Sequence[FontFile],
    pictures: int,
    rng: Random,
) -> Stock:
    """Enough faces, hands and formulas for so many pictures."""
    count, vocabulary = pictures // PICTURES_PER_TYPECASE + 1, materials.vocabulary
    hands = [cast_hand(vocabulary, [*hand_fonts, *nastaliq_fonts], rng) for _ in range(count)]
    if nastaliq_fonts:
        hands += [cast_nastaliq(vocabulary, nastaliq_fonts, rng) for _ in range(count // 2)]
    return Stock(
        faces=[cast_type(materials, rng) for _ in range(2 * count)],
        hands=hands,
        formulas=[set_formula(CAST_SIZE, rng) for _ in range(4 * count)],
        photographs=load_photographs(),
    )


def export(network: Finder, examples: list[Example]) -> bytes:
    """The ONNX file, in eight bits. The examples show how large the network's sums get."""
    model = to_onnx(
        network,
        torch.zeros(1, 1, 64, 64),
        names=("grey", "fine"),
        free_axes=([2, 3], [2, 3]),
        facts={"version": str(FORMAT_VERSION)},
    )
    return in_eight_bits(model, (each.grey[None, None] / np.float32(255) for each in examples))


def train_finder(
    materials: Materials,
    hand_fonts: Sequence[FontFile] = (),
    nastaliq_fonts: Sequence[FontFile] = (),
    *,
    pictures: int,
    seed: int,
    checkpoint: Path,
    start_from: Path | None = None,
) -> bytes:
    """Train until `pictures` pictures have been seen, and return the ONNX file."""
    stock = gather_stock(materials, hand_fonts, nastaliq_fonts, pictures, Random(seed))

    def make_examples(rng: Random, count: int) -> list[Example]:
        return [take_picture(print_sheet(stock, rng), rng) for _ in range(count)]

    def make_batches(rng: Random, count: int) -> list[list[Example]]:
        made = make_examples(rng, math.ceil(count / SHOWINGS))
        shown = [varied(each, rng) for each in rng.sample(made * SHOWINGS, count)]
        return [shown[start : start + BATCH] for start in range(0, count, BATCH)]

    schedule = Schedule(
        pictures, seed, checkpoint, peak_rate=1.5e-3, warm_up=1000, muon=True, start_from=start_from
    )
    network = train(Finder, make_batches, batch_loss, schedule)
    return export(network, make_examples(Random(seed), min(pictures, ROUNDING_EXAMPLES)))
