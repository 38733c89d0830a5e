"""Cutting one line out of the page, level and alone, and finding the way back."""

from dataclasses import dataclass

import numpy as np
from PIL import Image

from recognizer.page.glyphs import Box
from recognizer.page.layout.blobs import Blobs, turn
from recognizer.page.layout.lines import FoundLine
from recognizer.page.layout.ridges import Ridge

MARGIN = 0.35  # print sizes
SMALL_PRINT = 16  # pixels; below this, sharper but slower resampling pays


@dataclass(frozen=True)
class Placement:
    """Where a line image lies on the page."""

    ridge: Ridge
    left: float  # of the line image, on the levelled page
    top: float  # of the line image, from the ridge
    degrees: float  # the turn that levelled the page
    zoom: int = 1  # input pixels to one pixel here

    def to_page(self, x: np.ndarray, y: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """Points of the line image, in pixels of the input."""
        level_x = self.left + np.asarray(x, float)
        page_x, page_y = turn(level_x, self.ridge.height_at(level_x) + self.top + y, -self.degrees)
        return page_x * self.zoom, page_y * self.zoom

    def boxes_on_page(self, boxes: list[Box], width: int, height: int) -> list[Box]:
        """The upright boxes, within the input, that hold these boxes of the line image."""
        edges = np.array(boxes, float).reshape(-1, 4)
        x, y = self.to_page(edges[:, [0, 2, 0, 2]], edges[:, [1, 1, 3, 3]])
        starts = np.c_[x.min(axis=1), y.min(axis=1)].round().clip(0, (width - 1, height - 1))
        ends = np.c_[x.max(axis=1), y.max(axis=1)].round().clip(starts + 1, (width, height))
        return [tuple(box) for box in np.c_[starts, ends].astype(int).tolist()]


@dataclass(frozen=True)
class LineImage:
    grey: np.ndarray  # uint8, black on white: what a reading method gets
    placement: Placement
    block: int  # lines of one column share this
    pieces: int  # how many blobs of ink it has

    @property
    def right(self) -> float:
        return self.placement.left + self.grey.shape[1]

    @property
    def box(self) -> Box:
        return (0, 0, self.grey.shape[1], self.grey.shape[0])


def widened(mask: np.ndarray, pixels: int) -> np.ndarray:
    """Binary dilation by shifting, which is many times quicker than SciPy's."""
    mask = mask.copy()
    for _ in range(pixels):
        mask[1:] |= mask[:-1]
        mask[:-1] |= mask[1:]
        mask[:, 1:] |= mask[:, :-1]
        mask[:, :-1] |= mask[:, 1:]
    return mask


def own_darkness(
    darkness: np.ndarray, blobs: Blobs, line: FoundLine
) -> tuple[np.ndarray, tuple[int, int]]:
    """The line's ink with the faint edges and hairlines around it, and where that crop starts."""
    rows, columns = blobs.ink.rows[line.pixels], blobs.ink.columns[line.pixels]
    halo = max(2, round(0.15 * line.ridge.size))
    top, left = max(rows.min() - halo, 0), max(columns.min() - halo, 0)
    crop = darkness[top : rows.max() + halo + 1, left : columns.max() + halo + 1]
    own = np.zeros(crop.shape, bool)
    own[rows - top, columns - left] = True
    levels = crop[own]
    foreign = (crop >= levels.min()) & ~own
    alone = crop * (widened(own, halo) & ~widened(foreign, 1) | own)
    darkest = max(int(np.searchsorted(np.bincount(levels).cumsum(), 0.9 * len(levels))), 1)
    stretch = np.minimum(np.arange(256) * 255 // darkest, 255).astype(np.uint8)
    return (alone if darkest == 255 else stretch[alone]), (left, top)


def cut_out_line(
    darkness: np.ndarray, blobs: Blobs, line: FoundLine, degrees: float
) -> tuple[np.ndarray, Placement]:
    """Turn and straighten in one resampling, so that small print is blurred only once."""
    ridge, x = line.ridge, blobs.x[line.pixels]
    if np.ptp(ridge.y) == 0:  # keep to whole pixels, and a level page is not blurred at all
        ridge = Ridge(ridge.x, ridge.y.round(), ridge.size)
    y = blobs.y[line.pixels] - ridge.height_at(x)
    margin = MARGIN * ridge.size + 2
    left, top = np.floor(x.min() - margin), np.floor(y.min() - margin)
    width, height = int(x.max() + margin - left) + 1, int(y.max() + margin - top) + 1
    placement = Placement(ridge, float(left), float(top), degrees)

    alone, (crop_left, crop_top) = own_darkness(darkness, blobs, line)
    edges = np.r_[0, ridge.x[1:-1] - left, width].astype(int)
    starts, ends = edges[:-1], edges[1:]
    quad_x, quad_y = placement.to_page(
        np.c_[starts, starts, ends, ends], np.r_[0, height, height, 0]
    )
    quads = np.stack((quad_x - crop_left, quad_y - crop_top), axis=2).reshape(-1, 8).tolist()
    mesh = [
        ((a, 0, b, height), quad) for a, b, quad in zip(starts, ends, quads, strict=True) if b > a
    ]
    resampling = Image.Resampling.BICUBIC if ridge.size < SMALL_PRINT else Image.Resampling.BILINEAR
    level = Image.fromarray(alone).transform(
        (width, height), Image.Transform.MESH, mesh, resampling
    )
    return 255 - np.asarray(level), placement
