"""Following lines: ink smeared sideways forms a ridge along each, even where they touch."""

from dataclasses import dataclass

import numpy as np
from scipy import ndimage

ROWS_PER_SIZE = 6
SMEAR = (1.7, 1.6)  # in cells, which are one print size wide and a sixth of it high
SAME_LINE = 1.1  # print sizes; two lines are never this close
POINTS = 900  # enough to fit a curve


@dataclass(frozen=True)
class Ridge:
    """A curve along a line, from left to right; it runs on level past both ends."""

    x: np.ndarray
    y: np.ndarray
    size: float

    def height_at(self, x: np.ndarray) -> np.ndarray:
        return np.interp(x, self.x, self.y)


def trace_ridges(x: np.ndarray, y: np.ndarray, size: float) -> list[Ridge]:
    """One ridge for each line among these ink pixels."""
    left, top = x.min(), y.min() - size
    columns = ((x - left) / size).astype(np.intp)
    rows = ((y - top) * (ROWS_PER_SIZE / size)).astype(np.intp)
    shape = (rows.max() + ROWS_PER_SIZE, columns.max() + 1)
    ink = np.bincount(rows * shape[1] + columns, minlength=shape[0] * shape[1]).reshape(shape)
    smeared = ndimage.gaussian_filter(ink.astype(np.float32), SMEAR, mode="constant")
    crest = (smeared == ndimage.maximum_filter1d(smeared, 5, axis=0)) & (smeared > 0)
    crest &= ndimage.maximum_filter1d(ink, 5, axis=0) > 0

    labels, _ = ndimage.label(crest, np.ones((3, 3)))
    pieces = []
    for number, window in enumerate(ndimage.find_objects(labels), start=1):
        own = labels[window] == number
        row = own.argmax(axis=0) + window[0].start
        column = np.arange(window[1].start, window[1].stop)
        ridge = Ridge(left + (column + 0.5) * size, top + (row + 0.5) * size / ROWS_PER_SIZE, size)
        pieces.append((smeared[row, column].sum(), ridge))
    return join_pieces([ridge for _, ridge in sorted(pieces, key=lambda piece: -piece[0])])


def join_pieces(pieces: list[Ridge]) -> list[Ridge]:
    """Wide spaces break a ridge. Take pieces strongest first, and join those at one height."""
    ridges: list[Ridge] = []
    for piece in pieces:
        apart = [np.abs(ridge.height_at(piece.x) - piece.y).mean() for ridge in ridges]
        if not apart or min(apart) > SAME_LINE * piece.size:
            ridges.append(piece)
            continue
        nearest = int(np.argmin(apart))
        ridge = ridges[nearest]
        new = ~np.isin(piece.x, ridge.x)
        x, y = np.r_[ridge.x, piece.x[new]], np.r_[ridge.y, piece.y[new]]
        ridges[nearest] = Ridge(np.sort(x), y[np.argsort(x)], ridge.size)
    return ridges


def smooth_ridge(x: np.ndarray, y: np.ndarray, size: float) -> Ridge:
    """The simplest curve that the line's own pixels call for: level, sloping or bent."""
    every = max(1, len(x) // POINTS)
    knots = np.linspace(x.min(), x.max() + 1, 9)
    x, y = x[::every].astype(float), y[::every].astype(float)
    half = (knots[-1] - knots[0]) / 2
    along, knots_along = (x - knots[4]) / half, np.linspace(-1, 1, 9)

    def crowding(offsets: np.ndarray) -> np.ndarray:
        """For each pixel, how many others share its distance from the curve."""
        rows = ((offsets - offsets.min()) * (16 / size)).astype(np.intp)
        return np.convolve(np.bincount(rows), [1, 2, 3, 2, 1])[rows + 2]

    best, to_beat = np.array([y.mean()]), crowding(y).sum()
    for degree, shortest in ((1, 8), (3, 18)):
        if 2 * half < shortest * size:
            break
        powers = np.vander(along, degree + 1)
        weights = np.ones(len(y))
        for width in (0.3, 0.16, 0.1):  # close in on the baseline, where most ink lies
            weighted = powers.T * weights
            curve = np.linalg.solve(weighted @ powers + 1e-9 * np.eye(degree + 1), weighted @ y)
            offsets = y - powers @ curve
            crowd = crowding(offsets)
            weights = np.exp(-0.5 * ((offsets - offsets[crowd.argmax()]) / (width * size)) ** 2)
        if crowd.sum() > 1.035 * to_beat:
            curve[-1] += offsets.mean()
            best, to_beat = curve, crowd.sum()
    return Ridge(knots, np.polyval(best, knots_along), size)
