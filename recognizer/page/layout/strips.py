"""Cutting one piece of text out of the page, level and alone, and finding the way back."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise

import numpy as np
from PIL import Image

from recognizer.imaging.areas import Box
from recognizer.imaging.quantiles import median
from recognizer.page.layout.cleaning import clean_strip, rub_out_intruder, rub_out_leader
from recognizer.page.layout.curves import axes_of
from recognizer.page.layout.tracing import TracedLine

SMALLEST_TYPE, LARGEST_TYPE = 24, 72  # pixels; other sizes are brought between these
WIDEST = 30_000  # pixels
NEARLY_LEVEL = 0.03  # a slope
LARGE_STRIP = 64  # rows; from here on, plain interpolation blurs too little to matter
LETTER_ROWS = (0.17, 0.8)  # the part of a strip's height that letters reach
INTRUDER_REACH = 0.7  # the part of a margin within which a neighbour's ink may end


@dataclass(frozen=True)
class Placement:
    """Where a line image lies on the page: the points under some of its columns."""

    columns: np.ndarray
    tops: np.ndarray  # (columns, x and y), in pixels of the input
    bottoms: np.ndarray
    height: int  # of the line image

    def to_page(self, x: np.ndarray, y: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """Points of the line image, in pixels of the input."""
        share = np.asarray(y) / self.height
        page_x, page_y = (
            (1 - share) * np.interp(x, self.columns, top)
            + share * np.interp(x, self.columns, bottom)
            for top, bottom in zip(self.tops.T, self.bottoms.T, strict=True)
        )
        return page_x, page_y

    def boxes_on_page(self, boxes: list[Box], width: int, height: int) -> list[Box]:
        """The upright boxes, within the input, that hold these boxes of the line image."""
        edges = np.array(boxes, float).reshape(-1, 4)
        x, y = self.to_page(edges[:, [0, 2, 0, 2]], edges[:, [1, 1, 3, 3]])
        corners = np.stack((x.T, y.T), axis=-1).round().astype(int)
        starts = corners.min(axis=0).clip(0, (width - 1, height - 1))
        ends = corners.max(axis=0).clip(starts + 1, (width, height))
        return list(map(tuple, np.hstack((starts, ends)).tolist()))


@dataclass(frozen=True)
class LineImage:
    grey: (
        np.ndarray
    )  # uint8, dark on light, with the line's centre halfway down: what a reader gets
    placement: Placement

    @property
    def box(self) -> Box:
        """Where letters may be: the rows near the top and the bottom are spare."""
        rows, columns = self.grey.shape
        return (0, round(LETTER_ROWS[0] * rows), columns, round(LETTER_ROWS[1] * rows))


def turned_back(points: np.ndarray, turns: int, sides: Sequence[int]) -> np.ndarray:
    """Points of the page after its quarter turns, as points of an input with these `sides`."""
    (x, y), (width, height) = points.T, sides
    turned = [(x, y), (width - y, x), (width - x, height - y), (y, height - x)]
    return np.array(turned[turns]).T


def place_strip(
    piece: TracedLine, turns: int, page: np.ndarray, height: float
) -> tuple[Placement, float]:
    """Where a strip `height` type sizes high will lie, and the input's pixels to one of its."""
    along, down = axes_of(piece.centre)
    scale = piece.size / min(max(piece.size, SMALLEST_TYPE), LARGEST_TYPE)
    ends = piece.centre[[0, -1]] + np.outer(piece.sizes[[0, -1]] * piece.margins * (-1, 1), along)
    centre, sizes = np.vstack((ends[0], piece.centre[1:-1], ends[1])), piece.sizes
    half = round(height / 2 * piece.size / scale)
    if scale == 1 and np.ptp(sizes) == 0 and np.ptp(centre[:, 1]) == 0:
        centre = centre.round()  # keep to whole pixels, and a level page is not blurred at all
    steps = np.hypot(*np.diff(centre, axis=0).T) * piece.size / ((sizes[1:] + sizes[:-1]) / 2)
    columns = (np.append(0, steps.cumsum()) * min(1 / scale, WIDEST / steps.sum())).round()
    reach = np.outer(sizes / piece.size * half * scale, down)
    tops, bottoms = (
        turned_back(centre + side * reach, turns, page.shape[::-1]) for side in (-1, 1)
    )
    return Placement(columns, tops, bottoms, 2 * half), scale


def slid_level(page: np.ndarray, placement: Placement) -> np.ndarray:
    """Cut a nearly level strip by moving each column up or down, which is quicker than turning."""
    height, width = placement.height, int(placement.columns[-1])
    middles = (placement.tops + placement.bottoms) / 2
    tops = np.interp(np.arange(width) + 0.5, placement.columns, middles[:, 1]) - height / 2
    rows, left = np.floor(tops).astype(int), round(middles[0, 0])
    first = int(rows.min())
    part = page[first:, left : left + width]
    slid = np.empty((height + 1, width), np.uint16)
    for start, end in pairwise([0, *(np.flatnonzero(np.diff(rows)) + 1).tolist(), width]):
        slid[:, start:end] = part[rows[start] - first :, start:end][: height + 1]
    lower = (256 * (tops - rows)).astype(np.uint16)  # the share of the lower pixel, in 256ths
    return ((slid[:-1] * (256 - lower) + slid[1:] * lower) >> 8).astype(np.uint8)


def is_nearly_level(placement: Placement, page: np.ndarray) -> bool:
    """Can `slid_level` cut this strip? It must be of one height, large, and within the page."""
    (run, rise), width = np.diff(placement.tops, axis=0).T, placement.columns[-1]
    corners = np.concatenate((placement.tops, placement.bottoms))
    is_even = np.ptp(placement.bottoms[:, 1] - placement.tops[:, 1]) < 0.5
    # Slid level, the line is as long as its slope, and so a little longer than its run.
    last = np.maximum(corners.max(axis=0), (corners[:, 0].max() - run.sum() + width, 0)) + 2
    is_within = corners.min() >= 1 and (last < page.shape[::-1]).all()
    is_level = (abs(rise) < NEARLY_LEVEL * run).all()
    return bool(placement.height >= LARGE_STRIP and is_level and is_even and is_within)


def straighten(page: np.ndarray, placement: Placement, scale: float) -> np.ndarray:
    """Turn, bend and scale in one resampling, so that small print is blurred only once."""
    if scale == 1 and is_nearly_level(placement, page):
        return slid_level(page, placement)
    tops, bottoms, columns = placement.tops, placement.bottoms, placement.columns.astype(int)
    corners = np.vstack((tops, bottoms))
    start = (corners.min(axis=0) - 2).clip(0, np.subtract(page.shape[::-1], 1)).astype(int)
    end = (corners.max(axis=0) + 3).clip(start + 1, page.shape[::-1]).astype(int)
    factor = max(round(scale), 1)
    part = Image.fromarray(page[start[1] : end[1], start[0] : end[0]]).reduce(factor)
    quads = (np.stack((tops[:-1], bottoms[:-1], bottoms[1:], tops[1:]), axis=1) - start) / factor
    mesh = [
        ((left, 0, right, placement.height), quad.ravel().tolist())
        for left, right, quad in zip(
            columns[:-1].tolist(), columns[1:].tolist(), quads, strict=True
        )
        if right > left
    ]
    if scale == 1 and not (corners % 1).any():
        resampling = Image.Resampling.NEAREST
    else:
        resampling = (
            Image.Resampling.BICUBIC
            if placement.height < LARGE_STRIP
            else Image.Resampling.BILINEAR
        )
    paper = int(median(np.asarray(part.resize((64, 16), Image.Resampling.NEAREST))))
    size = (max(int(columns[-1]), 1), placement.height)
    return np.asarray(part.transform(size, Image.Transform.MESH, mesh, resampling, fillcolor=paper))


def cut_strip(
    page: np.ndarray, piece: TracedLine, turns: int, *, height: float = 2, cleaned: bool = True
) -> LineImage:
    """The piece as a level strip of `height` type sizes. Cleaning needs a height of two."""
    placement, scale = place_strip(piece, turns, page, height)
    grey = straighten(page, placement, scale)
    if not cleaned:
        return LineImage(255 - grey if piece.light.mean() > 0.5 else grey, placement)
    left, right = (margin * len(grey) / 2 for margin in piece.margins)
    places = np.linspace(left, max(grey.shape[1] - right, left + 1), len(piece.light))
    light = np.interp(np.arange(grey.shape[1]), places, piece.light) > 0.5
    grey = clean_strip(grey, light, *piece.neighbours)
    for end, margin, dotted in zip((grey, grey[:, ::-1]), (left, right), piece.dotted, strict=True):
        rub_out_intruder(end, INTRUDER_REACH * margin)
        if dotted:
            rub_out_leader(end)
    return LineImage(grey, placement)
