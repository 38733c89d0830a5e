"""Training the line network on lines that are made afresh. The hardest are shown twice."""

from collections.abc import Iterator
from dataclasses import replace
from random import Random

import numpy as np
import torch

from recognizer.training.eight_bits import in_eight_bits
from recognizer.training.loop import Schedule, train
from recognizer.training.network.model import BATCH, LineNetwork, export, into_batches, line_losses
from recognizer.training.network.samples import LabelledStrip, make_sample, stretched
from recognizer.training.synthesis.printing import Materials

SHOWN_AGAIN = 0.25  # of a round's lines are second showings
ILLEGIBLE = 0.02  # the very hardest are mostly worn past reading, and are not shown again
PER_ROUND = 128 * BATCH
PEAK_RATE = 2e-3
EXAMPLES = 200  # that show how far the network's numbers range


def train_network(materials: Materials, schedule: Schedule) -> bytes:
    """Train until the schedule's lines have been seen, and return the ONNX file."""
    shown: list[tuple[float, LabelledStrip]] = []  # this round's lines, with their losses

    def make_batches(rng: Random, count: int) -> Iterator[list[LabelledStrip]]:
        # Most lines soon teach nothing, and a new one costs as much to make as to learn from.
        again = int(SHOWN_AGAIN * count)
        shown.clear()
        yield from into_batches([make_sample(materials, rng) for _ in range(count - again)], rng)
        hardest = sorted(shown, key=lambda each: -each[0])[int(ILLEGIBLE * count) :][:again]
        yield from into_batches([stretched(sample, rng) for _, sample in hardest], rng)

    def batch_loss(network: LineNetwork, batch: list[LabelledStrip]) -> torch.Tensor:
        losses = line_losses(network, batch)
        shown.extend(zip(losses.tolist(), batch, strict=True))
        return losses.sum() / BATCH

    schedule = replace(schedule, per_round=PER_ROUND, peak_rate=PEAK_RATE, muon=True)
    network = train(LineNetwork, make_batches, batch_loss, schedule)
    return in_eight_bits(
        export(network), example_strips(materials, min(schedule.samples, EXAMPLES))
    )


def example_strips(materials: Materials, count: int) -> Iterator[np.ndarray]:
    rng = Random("examples")
    return (make_sample(materials, rng).strip[None, None] / np.float32(255) for _ in range(count))
