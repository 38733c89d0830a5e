"""Training the line network on lines that are each made afresh and used once."""

from pathlib import Path
from random import Random

from recognizer.training.loop import Schedule, train
from recognizer.training.network.model import LineNetwork, Sample, batch_loss, export, into_batches
from recognizer.training.network.samples import make_sample
from recognizer.training.synthesis.printing import Materials


def train_network(materials: Materials, *, lines: int, seed: int, checkpoint: Path) -> bytes:
    """Train until `lines` lines have been seen, and return the ONNX file."""

    def make_batches(rng: Random, count: int) -> list[list[Sample]]:
        return into_batches([make_sample(materials, rng) for _ in range(count)], rng)

    return export(train(LineNetwork, make_batches, batch_loss, Schedule(lines, seed, checkpoint)))
