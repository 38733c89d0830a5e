"""Training the mark finder of `letter/mark_finder.py`, with PyTorch."""

from dataclasses import replace
from functools import partial
from pathlib import Path
from random import Random

import numpy as np
import torch
from PIL import Image
from scipy import ndimage
from torch import nn
from torch.nn import functional

from recognizer.alphabet import DIGITS, Place
from recognizer.letter.answers import ALL_FORMS, NOT_SURE, Pattern
from recognizer.letter.mark_finder import BODY, INK_KINDS, MARKS, SPECK
from recognizer.letter.prepare import FRAME, LETTER_SIZE, Prepared, prepare
from recognizer.training.letters.media import Captured, choose_medium
from recognizer.training.letters.samples import (
    CHILDLIKE_SHARE,
    Fonts,
    choose_labels,
    put_on,
    write,
)
from recognizer.training.letters.table import made_in_chunks
from recognizer.training.loop import Schedule, convolution, sixteen_bits, to_onnx, train
from recognizer.training.synthesis.pen import Writing
from recognizer.training.synthesis.strokes.characters import move_clear, name_of, pick, write_marks
from recognizer.training.synthesis.strokes.paths import box_of

EPOCHS, BATCH, PEAK_RATE = 8, 64, 4e-3
WIDTHS = (16, 32, 64)  # filters at 32, 16 and 8 pixels
RUBBED_OUT, EXCHANGED = 0.2, 0.35  # of the letters lose their marks, or get others
TWO_CLUSTERS = 0.06  # of the latter get dots both above and below
OTHER_DOTS = (1, 1, 1, 1, 2, 2, 2, 3, 3, 3, 3, 4)
DIGIT_SHARE = 0.06  # digits pass through the same stages, and have no marks
FAINTEST_INK = 25  # of 255; nothing is learnt about lighter pixels
INK_SPREAD = 3  # pixels of the frame; ink that is farther from every stroke is a speck
UNLABELLED = 255
MARK_WEIGHT = 3.0  # a mark has few pixels, so each counts more in the loss


class MarkFinder(nn.Module):
    """A U-Net: it shrinks the picture to see a pixel's surroundings, then enlarges it again."""

    def __init__(self) -> None:
        super().__init__()
        fine, middle, coarse = WIDTHS
        half, whole = (2, 2), (1, 1)
        self.to_fine = convolution(1, fine, 4, half)
        self.to_middle = nn.Sequential(
            convolution(fine, middle, 3, half), convolution(middle, middle, 3, whole)
        )
        self.to_coarse = nn.Sequential(
            convolution(middle, coarse, 3, half),
            convolution(coarse, coarse, 3, whole),
            convolution(coarse, coarse, 3, whole),
            convolution(coarse, middle, 3, whole),
        )
        self.back_to_middle = nn.Sequential(
            convolution(middle, middle, 3, whole), convolution(middle, fine, 1, whole)
        )
        self.back_to_fine = nn.Sequential(
            convolution(fine, fine, 3, whole), nn.Conv2d(fine, len(INK_KINDS), 1)
        )

    def forward(self, ink: torch.Tensor) -> torch.Tensor:
        """(batch, INK_KINDS, rows, columns): scores at half the frame's size."""
        fine = self.to_fine(ink)
        middle = self.to_middle(fine)
        middle = middle + functional.interpolate(self.to_coarse(middle), scale_factor=2)
        fine = fine + functional.interpolate(self.back_to_middle(middle), scale_factor=2)
        return self.back_to_fine(fine)


def train_mark_finder(count: int, fonts: Fonts, seed: int, folder: Path) -> bytes:
    """The ONNX file, learnt from `count` made-up letters. Progress is kept in `folder`."""
    made = made_in_chunks(partial(make_examples, fonts=fonts), count, seed, folder)
    inks, truths = torch.from_numpy(made["inks"])[:, None], torch.from_numpy(made["truths"])
    weights = torch.ones(len(INK_KINDS))
    weights[MARKS] = MARK_WEIGHT

    def make_batches(rng: Random, count: int) -> list[torch.Tensor]:
        return torch.tensor(rng.sample(range(len(inks)), count)).tensor_split(count // BATCH or 1)

    def batch_loss(network: nn.Module, rows: torch.Tensor) -> torch.Tensor:
        ink = inks[rows] / 255
        with sixteen_bits():
            scores = network(ink.contiguous(memory_format=torch.channels_last))
        truth = truths[rows]
        on_ink = truth != UNLABELLED
        scores = scores.permute(0, 2, 3, 1)[on_ink].float()
        return functional.cross_entropy(scores, truth[on_ink].long(), weights)

    per_round = min(len(inks), 20_000)
    schedule = Schedule(
        EPOCHS * len(inks), seed, folder / "network.pt", per_round, PEAK_RATE, muon=True
    )
    network = train(MarkFinder, make_batches, batch_loss, schedule)
    in_frame = nn.Sequential(network, nn.Upsample(scale_factor=2, mode="bilinear"), nn.Softmax(1))
    example = torch.zeros(1, 1, FRAME, FRAME)
    return to_onnx(in_frame, example, names=("ink", "chances"), free_axes=((), ()), facts={})


def make_examples(count: int, seed: int, fonts: Fonts) -> dict[str, np.ndarray]:
    """Framed letters as "inks", and as "truths" which of INK_KINDS their pixels are."""
    rng, pictures = np.random.default_rng(seed), []
    for label in choose_labels(count, replace(ALL_FORMS, refusals=()), rng):
        medium, chance = choose_medium(rng), rng.random()
        if chance < DIGIT_SHARE:
            label = pick([*DIGITS, *DIGITS, NOT_SURE], rng)
        written = write(label, medium, rng, fonts)
        if isinstance(written, Writing) and chance > 1 - RUBBED_OUT - EXCHANGED:
            written = Writing(written.body, written.pen_width)
            written = with_random_marks(written, rng) if chance > 1 - EXCHANGED else written
        pictures.append(put_on(medium, written, rng))
    inks, truths = [], []
    for captured in pictures:
        if prepared := prepare(captured.grey):
            inks.append(255 - prepared.grey)
            truths.append(true_kinds(captured, prepared))
    return {"inks": np.array(inks), "truths": np.array(truths)}


def with_random_marks(writing: Writing, rng: np.random.Generator) -> Writing:
    """Give a bare body marks that have nothing to do with its letter."""
    corner, size = box_of(np.concatenate(writing.body))
    places: list[Place] = [pick(("above", "above", "above", "below", "within"), rng)]
    for place in ("above", "below") if rng.random() < TWO_CLUSTERS else places:
        is_madda = place == "above" and rng.random() < 0.03
        pattern = Pattern(0, place, "madda") if is_madda else Pattern(pick(OTHER_DOTS, rng), place)
        childlike, pen_width = rng.random() < CHILDLIKE_SHARE, writing.pen_width
        down = {"above": (-0.3, 0.3), "within": (0.4, 0.7), "below": (0.8, 1.3)}[place]
        spot = corner + complex(rng.uniform(0.1, 0.9) * size.real, rng.uniform(*down) * size.imag)
        marks = [mark + spot for mark in write_marks(pattern, pen_width, rng, 1, childlike)]
        marks = move_clear(marks, writing.strokes, place, pen_width, rng, childlike)
        kinds = writing.mark_kinds + (name_of(pattern),) * len(marks)
        writing = Writing(writing.strokes + marks, pen_width, kinds)
    return writing


def true_kinds(captured: Captured, prepared: Prepared) -> np.ndarray:
    """At half the frame's size: the kind of the stroke nearest to each pixel of ink."""
    left, top, right, bottom = prepared.box
    step = (
        max(right - left, bottom - top) / LETTER_SIZE
    )  # pixels of the picture to one of the frame
    x0, y0, x1, y1 = captured.box
    across, down = captured.painted.width / (x1 - x0), captured.painted.height / (y1 - y0)
    x, y = (left + right - step * FRAME) / 2 - x0, (top + bottom - step * FRAME) / 2 - y0
    to_painted = (step * across, 0, x * across, 0, step * down, y * down)
    kinds = np.asarray(
        captured.painted.transform((FRAME, FRAME), Image.Transform.AFFINE, to_painted)
    )
    distances, nearest = ndimage.distance_transform_edt(kinds < BODY, return_indices=True)
    kinds = np.where(distances > INK_SPREAD + 1 / step, SPECK, kinds[tuple(nearest)])
    # Each square of four pixels takes the kind of its darkest.
    darkness = 255 - prepared.grey.astype(int)
    ranked = (
        (darkness * len(INK_KINDS) + kinds).reshape(FRAME // 2, 2, FRAME // 2, 2).max(axis=(1, 3))
    )
    darkest, kinds = np.divmod(ranked, len(INK_KINDS))
    return np.where(darkest < FAINTEST_INK, UNLABELLED, kinds).astype(np.uint8)
