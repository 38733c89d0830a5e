"""Two ways to turn part of a line into numbers, each for hundreds of parts at once."""

from dataclasses import dataclass
from functools import cache

import numpy as np

DIRECTIONS = 8
# In text heights. Rows are measured from the middle of the band, and are finer near it.
ROW_EDGES = np.array(
    [-1, -0.8, -0.65, -0.52, -0.41, -0.31, -0.22, -0.14, -0.06, 0.02, 0.1, 0.19, 0.29, 0.41, 0.6]
)
SIDE_EDGES = np.array([0.08, 0.2, 0.4])
INNER_EDGES = np.linspace(0, 1, 7)
NARROWEST_VIEW = 0.22


@dataclass(frozen=True)
class Edges:
    """The ink's edge pixels, sorted by the group (a piece or a mark) that they belong to."""

    x: np.ndarray
    y: np.ndarray
    direction: np.ndarray  # the compass point just before the way that the edge faces
    beyond: np.ndarray  # how far it has turned towards the next one, from 0 to 1
    firsts: np.ndarray  # where each group begins, and the last one ends


def find_edges(darkness: np.ndarray, ink: np.ndarray, groups: np.ndarray, count: int) -> Edges:
    """The ink's edge pixels, each with the direction of its Sobel gradient.

    `groups` numbers the ink from 1 to `count`. The picture's border must be clear.
    """
    inside = np.zeros_like(ink)
    inside[1:-1, 1:-1] = ink[:-2, 1:-1] & ink[2:, 1:-1] & ink[1:-1, :-2] & ink[1:-1, 2:]
    places = np.flatnonzero((groups > 0) & ~inside)
    owners = groups.ravel()[places]
    order = owners.argsort(kind="stable")
    places, width = places[order], ink.shape[1]
    steps = (np.arange(-1, 2)[:, None] * width + np.arange(-1, 2)).ravel()
    around = darkness.ravel().take(places[:, None] + steps)
    sobel = np.outer([1, 2, 1], [-1, 0, 1]).astype(np.float32)
    angle = np.arctan2(around @ sobel.T.ravel(), around @ sobel.ravel())
    turns = angle * np.float32(DIRECTIONS / (2 * np.pi)) + DIRECTIONS
    whole = turns.astype(np.int32)
    y, x = np.divmod(places, width)
    firsts = owners[order].searchsorted(np.arange(1, count + 2))
    return Edges(
        x.astype(np.float32), y.astype(np.float32), whole % DIRECTIONS, turns - whole, firsts
    )


@cache
def _blur(rows: int, columns: int) -> np.ndarray:
    """Pools a grid twice as fine into overlapping cells, so that a small shift changes little."""

    def bells(cells: int) -> np.ndarray:
        distance = (np.arange(2 * cells) + 0.5) / 2 - (np.arange(cells)[:, None] + 0.5)
        return np.exp(-0.5 * (distance / 0.42) ** 2)

    return np.kron(bells(rows), bells(columns)).T.astype(np.float32)


def edge_directions(
    edges: Edges, starts: np.ndarray, ends: np.ndarray, frames: np.ndarray, grid: tuple[int, int]
) -> np.ndarray:
    """For each run of groups, a histogram of gradient directions in each cell of a grid."""
    rows, columns = 2 * grid[0], 2 * grid[1]
    first, counts = edges.firsts[starts], edges.firsts[ends] - edges.firsts[starts]
    pixel = np.arange(counts.sum()) + np.repeat(first - (np.cumsum(counts) - counts), counts)
    left, top, right, bottom = frames.T.astype(np.float32)

    def cell(place: np.ndarray, low: np.ndarray, high: np.ndarray, cells: int) -> np.ndarray:
        share = (place[pixel] - np.repeat(low - 0.5, counts)) * np.repeat(
            cells / (high - low), counts
        )
        return share.clip(0, cells - 1).astype(np.int32)

    area = rows * columns
    place = cell(edges.y, top, bottom, rows) * columns + cell(edges.x, left, right, columns)
    place += np.repeat(np.arange(len(starts), dtype=np.int32) * DIRECTIONS * area, counts)
    direction, beyond = edges.direction[pixel], edges.beyond[pixel].astype(np.float32)
    fine = np.zeros(len(starts) * DIRECTIONS * area, np.float32)
    np.add.at(fine, place + direction * area, 1 - beyond)
    np.add.at(fine, place + (direction + 1) % DIRECTIONS * area, beyond)
    pooled = (fine.reshape(-1, area) @ _blur(*grid)).reshape(-1, DIRECTIONS * area // 4)
    cell_size = (right - left) / grid[1] + (bottom - top) / grid[0]
    return np.sqrt(pooled * (1.2 / cell_size)[:, None])


def running_sums(layers: list[np.ndarray]) -> np.ndarray:
    """The summed-area table of each layer, in which the sum of any box is four look-ups."""
    rows, columns = layers[0].shape
    sums = np.zeros((len(layers), rows + 1, columns + 1), np.float32)
    for layer, table in zip(layers, sums, strict=True):
        np.cumsum(layer, axis=1, dtype=np.float32, out=table[1:, 1:])
    for row in range(1, rows):  # many times faster than cumsum down the columns
        sums[:, row + 1] += sums[:, row]
    return sums


def widened(low: np.ndarray, high: np.ndarray, least: float) -> tuple[np.ndarray, np.ndarray]:
    extra = np.maximum(least - (high - low), 0) / 2
    return low - extra, high + extra


def surroundings(
    sums: np.ndarray, left: np.ndarray, right: np.ndarray, base: np.ndarray, height: float
) -> np.ndarray:
    """How dark each layer is in a grid over the columns left to right, and on both sides."""
    left, right = widened(left[:, None], right[:, None], NARROWEST_VIEW * height)
    sides = SIDE_EDGES * height
    x = np.hstack([left - sides[::-1], left + (right - left) * INNER_EDGES, right + sides])
    y = base[:, None] + ROW_EDGES * height
    x, y = np.rint(x).astype(np.int32), np.rint(y).astype(np.int32)
    areas = np.maximum(np.diff(y)[:, :, None] * np.diff(x)[:, None, :], 1).astype(np.float32)
    _, rows, columns = sums.shape
    corners = (y.clip(0, rows - 1) * columns)[:, :, None] + x.clip(0, columns - 1)[:, None, :]
    cells = [np.diff(np.diff(table.take(corners), axis=1), axis=2) / areas for table in sums]
    return np.hstack([layer.reshape(len(x), areas[:1].size) for layer in cells])
