"""A sub-word as a few numbers: the means of the blocks of a grid laid over it."""

from functools import cache

import numpy as np
from PIL import Image
from scipy import ndimage

from recognizer.lines.holistic.strip import ROWS

FRAME = (24, 48)  # the thesis's rows and columns
BLOCK = 4

GRID = (9, 12)  # our rows and columns
DIRECTIONS = 8
NARROWEST = 10  # columns; a grid is never squeezed onto less
WIDTH_MARKS = np.log(2) * np.arange(1.5, 7.5, 0.5)
FEATURES = (1 + DIRECTIONS) * GRID[0] * GRID[1] + len(WIDTH_MARKS)


def fit_into_frame(ink: np.ndarray, frame: tuple[int, int] = FRAME) -> np.ndarray:
    """As large as fits, in the middle, with its proportions kept."""
    scale = min(frame[0] / ink.shape[0], frame[1] / ink.shape[1])
    rows, columns = (max(round(side * scale), 1) for side in ink.shape)
    framed = np.zeros(frame, np.float32)
    top, left = (frame[0] - rows) // 2, (frame[1] - columns) // 2
    resized = Image.fromarray(ink).resize((columns, rows), Image.Resampling.BILINEAR)
    framed[top : top + rows, left : left + columns] = np.asarray(resized)
    return framed


def block_means(frames: np.ndarray, block: int = BLOCK) -> np.ndarray:
    """The thesis's feature: 72 numbers for each frame of (frames, 24, 48)."""
    count, rows, columns = frames.shape
    blocks = frames.reshape(count, rows // block, block, columns // block, block)
    return blocks.mean(axis=(2, 4)).reshape(count, -1)


def ink_and_edges(ink: np.ndarray) -> np.ndarray:
    """(1 + DIRECTIONS, rows, columns): the ink, and how strongly its edges face each way."""
    down, across = np.gradient(ndimage.gaussian_filter(ink, 0.6, truncate=2))
    turns = np.arange(DIRECTIONS) * 2 * np.pi / DIRECTIONS
    ways = np.c_[np.cos(turns), np.sin(turns)].astype(np.float32)
    edges = np.tensordot(ways, np.array([across, down]), 1)
    edges -= np.float32(np.cos(turns[1])) * np.hypot(
        across, down
    )  # so that an edge at the next direction gives 0
    return np.concatenate([ink[np.newaxis], 8 * np.maximum(edges, 0)])


@cache
def _shares(pixels: int, blocks: int) -> np.ndarray:
    """The weight of each pixel in each block. Blocks overlap, so a small shift changes little."""
    width = pixels / blocks
    away = np.arange(pixels)[:, None] + 0.5 - (np.arange(blocks) + 0.5) * width
    shares = np.exp(-0.5 * (away / max(0.5 * width, 0.7)) ** 2)
    return (shares / shares.sum(axis=0)).astype(np.float32)


def grid_columns(left: int, right: int) -> tuple[int, int]:
    """The columns that the grid covers, for ink from `left` to `right`."""
    margin = max((NARROWEST - right + left + 1) // 2, 1)
    return max(left - margin, 0), right + margin


def grid_means(planes: np.ndarray) -> np.ndarray:
    return _shares(ROWS, GRID[0]).T @ (planes @ _shares(planes.shape[-1], GRID[1]))


def describe(planes: np.ndarray, width: int) -> np.ndarray:
    """The block means of `ink_and_edges` under the grid, and the ink's width.

    The grid is as high as the strip, so a shape's height against the baseline counts too.
    """
    nearness = np.exp(-4 * (np.log(width) - WIDTH_MARKS) ** 2)
    return np.concatenate([np.sqrt(grid_means(planes).ravel()), nearness], dtype=np.float32)


def standardise(vectors: np.ndarray) -> np.ndarray:
    """Mean 0 and length 1, so that the product of two is their correlation."""
    centred = vectors - vectors.mean(axis=-1, keepdims=True)
    return centred / np.maximum(np.linalg.norm(centred, axis=-1, keepdims=True), 1e-6)
