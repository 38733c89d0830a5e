"""The finder: a U-Net, which looks at the page ever more coarsely and then fills in detail."""

import numpy as np
import torch
from torch import nn
from torch.nn import functional

from recognizer.page.layout.maps import COARSE, FINE, REGIONS, USUAL_SIZE
from recognizer.training.finder.camera import Example
from recognizer.training.finder.labelled_page import SHAPES, SIZE_LEVELS, TRUTHS
from recognizer.training.loop import convolution, sixteen_bits

WIDTHS = (32, 48, 64, 64)  # channels at strides 4, 8, 16 and 32
SHAPE_WEIGHTS = (12.0, 4, 6, 12)  # in the loss, for each of SHAPES
REGION_WEIGHTS = (1.0, 1.3, 3, 1)  # for each of REGIONS; formulas cover little of a page


def enlarged(seen: torch.Tensor, times: int) -> torch.Tensor:
    return functional.interpolate(seen, scale_factor=times)


class Context(nn.Module):
    """Adds to each place what is seen around it, with taps `spacing` places apart."""

    def __init__(self, width: int, spacing: int) -> None:
        super().__init__()
        self.look = nn.Sequential(
            nn.Conv2d(width, width, 3, padding=spacing, dilation=spacing, bias=False),
            nn.BatchNorm2d(width),
            nn.ReLU(inplace=True),
        )
        self.mix = nn.Conv2d(width, width, 1)

    def forward(self, seen: torch.Tensor) -> torch.Tensor:
        return seen + self.mix(self.look(seen))


class Finder(nn.Module):
    """Greys (batch, 1, rows, columns) in 0..1 to the raw scores of FINE and of COARSE."""

    def __init__(self) -> None:
        super().__init__()
        self.stem = convolution(1, 16, 4, (2, 2))
        self.down = nn.ModuleList(
            nn.Sequential(
                convolution(before, after, 3, (2, 2)), convolution(after, after, 3, (1, 1))
            )
            for before, after in zip((16, *WIDTHS), WIDTHS, strict=False)
        )
        # A chart or a gutter is known only by what lies far around it.
        self.down[2].append(Context(WIDTHS[2], 1))
        self.down[3].extend([Context(WIDTHS[3], 1), Context(WIDTHS[3], 2)])
        pairs = list(zip(WIDTHS[:0:-1], WIDTHS[-2::-1], strict=True))
        self.narrow = nn.ModuleList(nn.Conv2d(coarse, fine, 1) for coarse, fine in pairs)
        self.up = nn.ModuleList(convolution(fine, fine, 3, (1, 1)) for _, fine in pairs)
        self.fine = nn.Conv2d(WIDTHS[0], 4 * len(FINE), 1)  # for each of 2 x 2 places
        # Classes are scored twice, from the detail and from the wide view, and the scores added.
        self.near = nn.Conv2d(WIDTHS[0], sum(COARSE.values()), 1)
        self.wide = nn.Sequential(
            convolution(sum(WIDTHS[1:]), WIDTHS[2], 1, (1, 1)),
            convolution(WIDTHS[2], WIDTHS[2], 3, (1, 1)),
            nn.Conv2d(WIDTHS[2], sum(COARSE.values()), 1),
        )

    def forward(self, greys: torch.Tensor) -> tuple[torch.Tensor, torch.Tensor]:
        seen, levels = self.stem(1 - greys), []
        for layer in self.down:
            levels.append(seen := layer(seen))
        for narrow, layer, detail in zip(self.narrow, self.up, levels[-2::-1], strict=True):
            seen = layer(enlarged(narrow(seen), 2) + detail)
        around = (functional.avg_pool2d(levels[1], 2), levels[2], enlarged(levels[3], 2))
        coarse = enlarged(self.wide(torch.cat(around, dim=1)), 4) + self.near(seen)
        return functional.pixel_shuffle(self.fine(seen), 2), coarse


def shape_loss(scores: torch.Tensor, truth: dict[str, torch.Tensor]) -> torch.Tensor:
    """For the band, the rules and the filler."""
    shapes = torch.stack([truth[name] for name in SHAPES], dim=1) / 255
    # A lone digit is a few pixels among thousands, so count most where the band is sparse.
    near = functional.avg_pool2d(shapes[:, :1], 8)
    sparse = functional.avg_pool2d(near, 3, 1, 1)
    weight = 1 + shapes * functional.interpolate(
        (0.25 / (sparse + 0.06)).clamp(0.5, 3), scale_factor=8
    )
    # Squared paper looks like a grid of letters, and a chart's axes like a table. Their lines may
    # be seen as rules; it is the map of regions that sets them aside.
    weight[:, 1:3] *= ((truth["squared"] == 0) & (truth["region"] != REGIONS.index("figure")))[
        :, None
    ]
    wrong = functional.binary_cross_entropy_with_logits(scores, shapes, weight, reduction="none")
    return wrong.mean((0, 2, 3)) @ torch.tensor(SHAPE_WEIGHTS)


def class_loss(scores: torch.Tensor, wanted: torch.Tensor, where: torch.Tensor) -> torch.Tensor:
    """The mean over the places `where`; a handful of them count for less than a full share."""
    there = scores.permute(0, 2, 3, 1)[where]
    wrong = functional.cross_entropy(there, wanted[where].long(), reduction="sum")
    return wrong / (len(there) + 100)


def batch_loss(network: Finder, batch: list[Example]) -> torch.Tensor:
    greys = torch.from_numpy(np.stack([example.grey for example in batch]))[:, None] / 255
    with sixteen_bits():
        fine, coarse = network(greys.contiguous(memory_format=torch.channels_last))
    shapes, size, light = fine.contiguous().float().split((len(SHAPES), 1, 1), dim=1)
    layers = torch.from_numpy(np.stack([example.truth for example in batch], axis=1))
    truth = dict(zip(TRUTHS, layers, strict=True))
    loss = shape_loss(shapes, truth)

    # Size, lightness, turn and script mean something only on a line.
    on_line = truth["band"] > 150
    if on_line.any():
        wanted = truth["size"][on_line] / SIZE_LEVELS - np.log2(USUAL_SIZE)
        loss += 1.5 * functional.smooth_l1_loss(size[:, 0][on_line], wanted, beta=0.05)
        is_light = truth["light"][on_line].float()
        loss += 0.7 * functional.binary_cross_entropy_with_logits(light[:, 0][on_line], is_light)
    turn, script, filler_kind, region = coarse.float().split(list(COARSE.values()), dim=1)
    few = {name: layer[:, ::2, ::2] for name, layer in truth.items()}
    loss += 0.5 * class_loss(turn, few["turn"], few["band"] > 150)
    loss += 0.6 * class_loss(script, few["script"], few["band"] > 150)
    loss += 0.2 * class_loss(filler_kind, few["filler_kind"], few["filler"] > 100)
    weights = torch.tensor(REGION_WEIGHTS)
    return loss + 0.7 * functional.cross_entropy(region, few["region"].long(), weights)
