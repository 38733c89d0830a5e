"""The training loop of every PyTorch network. Samples come from the seed, so a run can go on."""

import io
from collections.abc import Callable, Iterable, Mapping, Sized
from dataclasses import dataclass
from pathlib import Path
from random import Random
from typing import TypeVar

import onnx
import torch
from torch import nn
from tqdm import tqdm

from recognizer.errors import ModelError
from recognizer.storage import write_atomically
from recognizer.training.optimiser import Optimiser
from recognizer.training.shipped_weights import load_weights

Batch = TypeVar("Batch", bound=Sized)

GOING_ON = 0.4  # of the learning rate; at the full rate a trained network would forget too much


@dataclass(frozen=True)
class Schedule:
    samples: int  # in all
    seed: int
    checkpoint: Path  # saved after every round; a stopped run goes on from it
    per_round: int = 1024  # samples that are made together
    peak_rate: float = 2.5e-3
    warm_up: int = 3000  # samples
    muon: bool = False  # see `Optimiser`
    start_from: Path | None = None  # a trained network, instead of random weights

    def rate(self, seen: int) -> float:
        """The learning rate: it warms up, stays high, and falls to nothing over the last half."""
        warming, cooling = seen / self.warm_up, 2 * (1 - seen / self.samples)
        peak = self.peak_rate * (GOING_ON if self.start_from else 1)
        return peak * max(min(warming, 1, cooling), 0.005)


def convolution(before: int, after: int, size: int, stride: tuple[int, int]) -> nn.Sequential:
    """A convolution, batch normalisation and a ReLU."""
    return nn.Sequential(
        nn.Conv2d(before, after, size, stride, padding=(size - 1) // 2, bias=False),
        nn.BatchNorm2d(after),
        nn.ReLU(inplace=True),
    )


def sixteen_bits() -> torch.autocast:
    """Within this, sums are in bfloat16 if the processor has it, which is twice as fast."""
    return torch.autocast("cpu", torch.bfloat16, enabled=torch.cpu._is_avx512_bf16_supported())


def resume(checkpoint: Path, network: nn.Module, optimiser: Optimiser) -> int:
    """Load a checkpoint if there is one, and return how many samples it has seen."""
    if not checkpoint.exists():
        return 0
    try:
        state = torch.load(checkpoint, weights_only=True)
        network.load_state_dict(state["network"])
        optimiser.load_state_dict(state["optimiser"])
        return state["seen"]
    except Exception as error:  # pickle, zip and torch each fail in their own ways
        raise ModelError(f"{checkpoint}: damaged, or not a checkpoint of this network") from error


def save(checkpoint: Path, network: nn.Module, optimiser: Optimiser, seen: int) -> None:
    file = io.BytesIO()
    state = {"network": network.state_dict(), "optimiser": optimiser.state_dict(), "seen": seen}
    torch.save(state, file)
    write_atomically(checkpoint, file.getvalue())


def train(
    build: Callable[[], nn.Module],
    make_batches: Callable[[Random, int], Iterable[Batch]],
    batch_loss: Callable[[nn.Module, Batch], torch.Tensor],
    schedule: Schedule,
) -> nn.Module:
    """Build a network and train it by the schedule, going on from its checkpoint if it has one.

    `make_batches(rng, count)` makes a round's samples; `batch_loss` is the mean over a batch.
    """
    torch.manual_seed(schedule.seed)
    torch.set_flush_denormal(True)  # tiny numbers are very slow on a CPU
    network = build().to(memory_format=torch.channels_last)
    if schedule.start_from and not schedule.checkpoint.exists():
        load_weights(network, schedule.start_from)
    optimiser = Optimiser(network, muon=schedule.muon)
    seen = resume(schedule.checkpoint, network, optimiser)
    with tqdm(total=schedule.samples, initial=seen, unit=" samples", mininterval=2) as progress:
        while seen < schedule.samples:
            losses = []
            count = min(schedule.per_round, schedule.samples - seen)
            for batch in make_batches(Random(f"{schedule.seed}/{seen}"), count):
                network.zero_grad()
                loss = batch_loss(network, batch)
                loss.backward()
                nn.utils.clip_grad_norm_(network.parameters(), 20)
                optimiser.step(schedule.rate(seen))
                seen += len(batch)
                losses.append(loss.item())
                progress.update(len(batch))
            progress.set_postfix_str(f"loss {sum(losses) / len(losses):.4f}")
            save(schedule.checkpoint, network, optimiser, seen)
    torch.set_flush_denormal(False)
    return network.eval()


def to_onnx(
    network: nn.Module,
    example: torch.Tensor,
    *,
    names: tuple[str, str],
    free_axes: tuple[Iterable[int], Iterable[int]],
    facts: Mapping[str, str],
) -> bytes:
    """The file that onnxruntime reads. `names` and `free_axes` are for its input and output."""
    file = io.BytesIO()
    torch.onnx.export(
        network.eval(),
        (example,),
        file,
        input_names=[names[0]],
        output_names=[names[1]],
        dynamic_axes={
            name: {axis: f"{name}{axis}" for axis in axes}
            for name, axes in zip(names, free_axes, strict=True)
        },
        opset_version=17,
        dynamo=False,
    )
    model = onnx.load_from_string(file.getvalue())
    onnx.helper.set_model_props(model, dict(facts))
    for node in model.graph.node:
        node.doc_string = ""  # a stack trace, with this computer's paths
    return model.SerializeToString()
