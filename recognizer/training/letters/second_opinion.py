"""Training the convolutional network, with PyTorch. Nothing else about letters needs PyTorch."""

from dataclasses import replace
from functools import partial
from itertools import pairwise
from pathlib import Path
from random import Random

import numpy as np
import onnx
import torch
from torch import nn
from torch.nn import functional

from recognizer.letter.filters import LAST_PLACES, LAYOUT, VIEW, FilterLayer
from recognizer.letter.networks import LetterModel, Network
from recognizer.training.letters.fitting import FilterRecipe
from recognizer.training.letters.table import FeatureTable
from recognizer.training.loop import Schedule, convolution, sixteen_bits, train

BATCH = 128
PER_ROUND = 50_000  # samples between checkpoints
PEAK_RATE = 3e-3
WARM_UP = 10_000  # samples
UNBENT_SHARE = 0.2
LABEL_SMOOTHING = 0.03  # of each answer is spread over the other labels, against overconfidence


def build_network(recipe: FilterRecipe, outputs: int) -> nn.Sequential:
    layers: list[nn.Module] = []
    for (before, after), (side, step) in zip(pairwise((1, *recipe.filters)), LAYOUT, strict=True):
        layers += convolution(before, after, side, (step, step))
    return nn.Sequential(
        *layers,
        nn.Flatten(),
        nn.Linear(LAST_PLACES * recipe.filters[-1], recipe.hidden, bias=False),
        nn.BatchNorm1d(recipe.hidden),
        nn.ReLU(inplace=True),
        nn.Dropout(0.1),
        nn.Linear(recipe.hidden, outputs),
    )


def distort(views: torch.Tensor) -> torch.Tensor:
    """Lean and bend each picture anew, and make its pen finer or bolder: (batch, 1, VIEW, VIEW)."""
    count = len(views)
    spread = torch.tensor([[0.06, 0.08, 0.02], [0.07, 0.06, 0.02]])
    leaning = 1.03 * torch.eye(2, 3) + spread * torch.randn(count, 2, 3).clamp(-2, 2)
    # Where each pixel is fetched from: chosen at a few points, and smooth between them.
    coarse = functional.affine_grid(leaning, [count, 1, 5, 5], align_corners=True)
    coarse += 0.065 * torch.rand(count, 1, 1, 1) * torch.randn(count, 5, 5, 2)
    sources = functional.interpolate(
        coarse.permute(0, 3, 1, 2), (VIEW, VIEW), mode="bilinear", align_corners=True
    )
    bent = functional.grid_sample(views, sources.permute(0, 2, 3, 1), align_corners=True)
    # Bending blurs, and real pictures come sharp, so some stay as they are.
    views = torch.where(torch.rand(count, 1, 1, 1) < UNBENT_SHARE, views, bent)
    faintest, fullest = (
        0.25 * torch.rand(count, 1, 1, 1) ** 2,
        1 - 0.4 * torch.rand(count, 1, 1, 1) ** 2,
    )
    return ((views - faintest) / (fullest - faintest)).clamp(0, 1)


def add_second_opinion(
    model: LetterModel, table: FeatureTable, recipe: FilterRecipe, seed: int, checkpoint: Path
) -> LetterModel:
    """The model with filters, and a network after them, that have learnt the table's pictures."""
    views = torch.from_numpy(table.views)[:, None]
    targets = torch.from_numpy(table.targets(model.repertoire))

    def make_batches(rng: Random, count: int) -> list[torch.Tensor]:
        return torch.tensor(rng.sample(range(len(table)), count)).tensor_split(count // BATCH or 1)

    def batch_loss(network: nn.Module, rows: torch.Tensor) -> torch.Tensor:
        pictures = distort(views[rows] / 255).contiguous(memory_format=torch.channels_last)
        with sixteen_bits():
            scores = network(pictures)
        return functional.cross_entropy(
            scores.float(), targets[rows], label_smoothing=LABEL_SMOOTHING
        )

    build = partial(build_network, recipe, len(model.repertoire.labels))
    samples, per_round = recipe.epochs * len(table), min(len(table), PER_ROUND)
    schedule = Schedule(samples, seed, checkpoint, per_round, PEAK_RATE, WARM_UP, muon=True)
    return with_weights_of(train(build, make_batches, batch_loss, schedule), model)


def with_weights_of(network: nn.Sequential, model: LetterModel) -> LetterModel:
    """Copy the weights out. Each normalisation is merged into the layer before it."""
    layers = list(network.eval())
    merged = [
        _merge(layer, after)
        for layer, after in pairwise(layers)
        if isinstance(after, nn.BatchNorm1d | nn.BatchNorm2d)
    ]
    *filters, (hidden_weights, hidden_biases) = merged
    output_weights, output_biases = _plain(layers[-1].weight), _plain(layers[-1].bias)
    return replace(
        model,
        filters=tuple(FilterLayer(*each) for each in filters),
        second_network=Network(hidden_weights.T, hidden_biases, output_weights.T, output_biases),
    )


def wiring_file() -> bytes:
    """`models/filters.onnx`: the layers of LAYOUT, with their weights left as inputs."""
    make, floats = onnx.helper, onnx.TensorProto.FLOAT
    nodes, maps = [], "views"
    inputs = [make.make_tensor_value_info(maps, floats, [None, 1, VIEW, VIEW])]
    for index, (side, step) in enumerate(LAYOUT):
        weights, biases, sums = f"weights{index}", f"biases{index}", f"sums{index}"
        inputs.append(make.make_tensor_value_info(weights, floats, [None, None, side, side]))
        inputs.append(make.make_tensor_value_info(biases, floats, [None]))
        geometry = {"strides": [step] * 2, "pads": [side // 2] * 4}
        nodes.append(make.make_node("Conv", [maps, weights, biases], [sums], **geometry))
        maps = f"maps{index}"
        nodes.append(make.make_node("Relu", [sums], [maps]))
    outputs = [make.make_tensor_value_info(name, floats, [None] * 4) for name in ("maps0", maps)]
    graph = make.make_graph(nodes, "filters", inputs, outputs)
    model = make.make_model(graph, opset_imports=[make.make_opsetid("", 17)], ir_version=8)
    return model.SerializeToString()


def _merge(layer: nn.Module, normalisation: nn.Module) -> tuple[np.ndarray, np.ndarray]:
    scale = normalisation.weight / (normalisation.running_var + normalisation.eps).sqrt()
    weights = layer.weight * scale.reshape(-1, *[1] * (layer.weight.dim() - 1))
    return _plain(weights), _plain(normalisation.bias - scale * normalisation.running_mean)


def _plain(weights: torch.Tensor) -> np.ndarray:
    """Rounded as a model file rounds them, so that a saved model answers just the same."""
    return weights.detach().half().float().contiguous().numpy()
