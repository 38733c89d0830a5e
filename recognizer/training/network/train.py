"""The training loop. Every line is made afresh from the seed, so a run can stop and go on."""

import io
from pathlib import Path
from random import Random

import numpy as np
import torch
from tqdm import tqdm

from recognizer.errors import ModelError
from recognizer.page.language import SYMBOL_INDEX
from recognizer.page.methods.network.strip import HEIGHT, STEP
from recognizer.storage import write_atomically
from recognizer.training.network.model import LineNetwork, to_onnx
from recognizer.training.network.samples import Materials, Sample, make_sample

BATCH = 16
LINES_PER_ROUND = 1024  # made together, then sorted into batches of similar width
PEAK_RATE = 2.5e-3
ROUNDS_PER_CHECKPOINT = 5


def learning_rate(lines_seen: int, lines_in_all: int) -> float:
    """Warm up, stay high, then fall to nothing over the last half."""
    warming = (lines_seen + BATCH) / 3000
    cooling = 2 * (1 - lines_seen / lines_in_all)
    return PEAK_RATE * max(min(warming, 1, cooling), 0.005)


def make_batches(materials: Materials, rng: Random, count: int) -> list[list[Sample]]:
    samples = [make_sample(materials, rng) for _ in range(count)]
    # Roughly by width: little padding, yet every batch is a mixture.
    samples.sort(key=lambda sample: sample.strip.shape[1] * rng.uniform(0.95, 1.05))
    batches = [samples[start : start + BATCH] for start in range(0, count, BATCH)]
    rng.shuffle(batches)
    return batches


def batch_loss(network: LineNetwork, batch: list[Sample]) -> torch.Tensor:
    """CTC's loss summed over the batch: it needs the text only, not where each letter is."""
    # Few different widths, because PyTorch prepares its kernels anew for each.
    width = -(-max(sample.strip.shape[1] for sample in batch) // 16) * 16
    strips = np.zeros((len(batch), 1, HEIGHT, width), np.float32)
    for row, sample in zip(strips, batch, strict=True):
        row[0, :, : sample.strip.shape[1]] = sample.strip / np.float32(255)
    log_chances = network(torch.from_numpy(strips).contiguous(memory_format=torch.channels_last))
    targets = [1 + SYMBOL_INDEX[char] for sample in batch for char in sample.chars]
    return torch.nn.functional.ctc_loss(
        log_chances,
        torch.tensor(targets, dtype=torch.long),
        [sample.strip.shape[1] // STEP for sample in batch],
        [len(sample.chars) for sample in batch],
        reduction="sum",
        zero_infinity=True,
    )


def resume(checkpoint: Path, network: LineNetwork, optimiser: torch.optim.Optimizer) -> int:
    """Load a checkpoint if there is one, and return how many lines it has seen."""
    if not checkpoint.exists():
        return 0
    try:
        state = torch.load(checkpoint, weights_only=True)
        network.load_state_dict(state["network"])
        optimiser.load_state_dict(state["optimiser"])
        return state["lines"]
    except Exception as error:  # pickle, zip and torch each fail in their own ways
        raise ModelError(f"{checkpoint}: damaged, or not a checkpoint of this network") from error


def save(
    checkpoint: Path, network: LineNetwork, optimiser: torch.optim.Optimizer, lines: int
) -> None:
    file = io.BytesIO()
    state = {"network": network.state_dict(), "optimiser": optimiser.state_dict(), "lines": lines}
    torch.save(state, file)
    write_atomically(checkpoint, file.getvalue())


def train_network(materials: Materials, *, lines: int, seed: int, checkpoint: Path) -> bytes:
    """Train until `lines` lines have been seen, and return the ONNX file."""
    torch.manual_seed(seed)
    torch.set_flush_denormal(True)  # tiny numbers are very slow on a CPU
    network = LineNetwork().to(memory_format=torch.channels_last)
    optimiser = torch.optim.AdamW(
        network.parameters(), betas=(0.9, 0.98), weight_decay=0.03, fused=True
    )
    seen = resume(checkpoint, network, optimiser)
    with tqdm(total=lines, initial=seen, unit=" lines", mininterval=2) as progress:
        while seen < lines:
            loss_sum = chars = 0.0
            rng = Random(f"{seed}/{seen}")
            for batch in make_batches(materials, rng, min(LINES_PER_ROUND, lines - seen)):
                optimiser.param_groups[0]["lr"] = learning_rate(seen, lines)
                optimiser.zero_grad()
                loss = batch_loss(network, batch)
                (loss / BATCH).backward()
                torch.nn.utils.clip_grad_norm_(network.parameters(), 20)
                optimiser.step()
                seen += len(batch)
                loss_sum += loss.item()
                chars += sum(len(sample.chars) for sample in batch)
                progress.update(len(batch))
            progress.set_postfix_str(f"loss {loss_sum / max(chars, 1):.4f} a character")
            if seen == lines or seen // LINES_PER_ROUND % ROUNDS_PER_CHECKPOINT == 0:
                save(checkpoint, network, optimiser, seen)
    return to_onnx(network)
