"""The line network: convolutions see shapes, an LSTM sees their neighbours."""

from collections.abc import Sequence
from random import Random

import numpy as np
import torch
from torch import nn

from recognizer.lines.printed.strip import HEIGHT, STEP
from recognizer.lines.symbols import SYMBOLS
from recognizer.training.loop import convolution, sixteen_bits, to_onnx
from recognizer.training.network.samples import LabelledStrip

FORMAT_VERSION = 1
CHANNELS, FEATURES = (32, 64, 64, 96, 96), 256
KERNELS = (6, 3, 3, 3, 3)
STRIDES = ((2, 2), (2, 2), (1, 1), (2, 1), (1, 1))  # down and across
BATCH = 24


class LineNetwork(nn.Module):
    """Strips (batch, 1, height, width) to log-chances (width / 4, batch, blank + symbols)."""

    def __init__(
        self,
        height: int = HEIGHT,
        symbols: str = SYMBOLS,
        channels: Sequence[int] = CHANNELS,
        features: int = FEATURES,
    ) -> None:
        super().__init__()
        self.height, self.symbols = height, symbols
        layers = zip((1, *channels), channels, KERNELS, STRIDES, strict=False)
        self.shapes = nn.Sequential(*(convolution(*layer) for layer in layers))
        self.columns = nn.Sequential(
            nn.Linear(channels[-1] * height // 8, features), nn.LayerNorm(features), nn.ReLU()
        )
        self.context = nn.LSTM(features, features // 2, bidirectional=True)
        self.mix = nn.Sequential(nn.Linear(2 * features, features), nn.ReLU())
        self.scores = nn.Linear(features, 1 + len(symbols))

    def forward(self, strips: torch.Tensor) -> torch.Tensor:
        columns = self.columns(self.shapes(strips).permute(3, 0, 2, 1).flatten(2))
        # The columns also bypass the LSTM, which lets learning start much sooner.
        both = torch.cat((columns, self.context(columns)[0]), dim=2)
        return self.scores(self.mix(both)).float().log_softmax(dim=2)


def into_batches(samples: Sequence[LabelledStrip], rng: Random) -> list[list[LabelledStrip]]:
    """Sort lines into batches, roughly by width: little padding, yet every batch is a mixture."""
    ranked = sorted(samples, key=lambda sample: sample.strip.shape[1] * rng.uniform(0.95, 1.05))
    batches = [ranked[start : start + BATCH] for start in range(0, len(ranked), BATCH)]
    rng.shuffle(batches)
    return batches


def line_losses(network: LineNetwork, batch: list[LabelledStrip]) -> torch.Tensor:
    """CTC's loss for each line: it needs the text only, not where each letter is."""
    # Few different widths, because PyTorch prepares its kernels anew for each.
    width = -(-max(sample.strip.shape[1] for sample in batch) // 32) * 32
    strips = np.zeros((len(batch), 1, network.height, width), np.float32)
    for row, sample in zip(strips, batch, strict=True):
        row[0, :, : sample.strip.shape[1]] = sample.strip / np.float32(255)
    with sixteen_bits():
        log_chances = network(
            torch.from_numpy(strips).contiguous(memory_format=torch.channels_last)
        )
    targets = [1 + network.symbols.index(char) for sample in batch for char in sample.chars]
    return torch.nn.functional.ctc_loss(
        log_chances.float(),
        torch.tensor(targets, dtype=torch.long),
        [sample.strip.shape[1] // STEP for sample in batch],
        [len(sample.chars) for sample in batch],
        reduction="none",
        zero_infinity=True,
    )


def batch_loss(network: LineNetwork, batch: list[LabelledStrip]) -> torch.Tensor:
    return line_losses(network, batch).sum() / BATCH


def export(network: LineNetwork) -> bytes:
    """The ONNX file, which names its own symbols and format version."""
    return to_onnx(
        network,
        torch.zeros(1, 1, network.height, 64),
        names=("strip", "log_chances"),
        free_axes=([3], [0]),
        facts={"symbols": network.symbols, "version": str(FORMAT_VERSION)},
    )
