"""From maps of ruled lines to the corners of a sheet's cells, however it was held or bent.

Points are (x, y) in cells of the maps. What is written for the lines across serves the lines down
too, with x and y exchanged.
"""

from dataclasses import dataclass

import numpy as np
from scipy import ndimage

RULED = 0.35  # a probability on the map
# The powers of x and y that bend a family of lines. Enough for perspective and a curled page.
TERMS = np.array([(1, 0), (1, 1), (1, 2), (1, 3), (2, 0), (2, 1), (2, 2), (3, 0), (3, 1), (4, 0)])
STIFFNESS = 3e-5  # the ridge penalty, which keeps a bend near zero where no line asks for it
SURE_LINE, FAINT_LINE = 0.45, 0.15  # of the longest line's length
CLOSEST_LINES = 4  # cells of the map
NETWORKS_TRIED = 3


@dataclass(frozen=True)
class Lattice:
    corners: np.ndarray  # (rows + 1, columns + 1, x and y), from the top left
    ruled: float  # the share of the cells' sides that are ruled

    @property
    def cells(self) -> int:
        return (self.corners.shape[0] - 1) * (self.corners.shape[1] - 1)


@dataclass(frozen=True)
class Bend:
    """A polynomial that straightens a family of lines: along each line, `level` is constant."""

    middle: np.ndarray
    reach: np.ndarray
    weights: np.ndarray

    def terms(self, points: np.ndarray) -> np.ndarray:
        powers = np.cumprod(np.repeat([(points - self.middle) / self.reach], 4, axis=0), axis=0)
        powers = np.concatenate([np.ones_like(powers[:1]), powers])
        return np.stack([powers[a, ..., 0] * powers[b, ..., 1] for a, b in TERMS], axis=-1)

    def level(self, points: np.ndarray) -> np.ndarray:
        return points[..., 1] + self.terms(points) @ self.weights


def fit_bend(ruled: np.ndarray) -> tuple[Bend, np.ndarray]:
    """Fit a bend to the pieces of line by reweighted least squares. Also gives their points."""
    points = np.argwhere(ruled)[:, ::-1].astype(float)
    piece = ndimage.label(ruled)[0][ruled] - 1
    bend = Bend(points.mean(axis=0), np.ptp(points, axis=0) / 2 + 1, np.zeros(len(TERMS)))
    values = np.c_[bend.terms(points), points[:, 1]]
    trust = np.ones(len(points))
    for tolerance in (4, 2, 1.5):  # each round gives the outliers less weight
        sums = np.array([np.bincount(piece, trust * column) for column in values.T]).T
        centred = values - (sums / np.bincount(piece, trust)[:, None])[piece]
        terms, heights = centred[:, :-1], centred[:, -1]
        stiffness = STIFFNESS * trust.sum() * np.diag(TERMS.sum(axis=1) - 0.99)
        bend.weights[:] = np.linalg.solve(
            terms.T * trust @ terms + stiffness, -terms.T @ (trust * heights)
        )
        trust = 1 / (1 + ((heights + terms @ bend.weights) / tolerance) ** 2)
    return bend, points


def pick_lines(ruled: np.ndarray) -> list[int]:
    """The rows of a levelled map that are lines. A faint one counts where a line is missing."""
    lengths = ndimage.correlate1d(ruled.sum(axis=1), (1, 1, 1))
    is_peak = lengths == ndimage.maximum_filter1d(lengths, 2 * CLOSEST_LINES - 1, 0)
    peaks = sorted(np.flatnonzero(is_peak).tolist(), key=lambda row: -lengths[row])
    lines: list[int] = []

    def take(shortest: float, room: float) -> None:
        for row in peaks:
            is_long = lengths[row] > shortest * lengths.max()
            if is_long and all(abs(row - line) >= room for line in lines):
                lines.append(row)

    take(SURE_LINE, CLOSEST_LINES)
    if len(lines) > 2:
        step = float(np.median(np.diff(sorted(lines))))
        lines.clear()
        take(SURE_LINE, 0.4 * step)  # a double rule is one
        take(FAINT_LINE, 0.75 * step)
    return sorted(lines)


def ruled_sides(ruled: np.ndarray, lines: list[int], crossing: list[int]) -> np.ndarray:
    """(lines, stretches between the crossing lines): is each one drawn?"""
    drawn = np.cumsum(ndimage.maximum_filter1d(ruled, 3, 0)[lines], axis=1)
    return np.diff(drawn[:, crossing], axis=1) > 0.5 * np.diff(crossing)


def share_ruled(sides: np.ndarray) -> float:
    """The share of the sides that are drawn, or of the middle ones if that is less.

    A checked tablecloth scores low so, because the sheet hides its middle.
    """
    lines, stretches = (slice(count // 4, count - count // 4) for count in sides.shape)
    return float(min(sides.mean(), sides[lines, stretches].mean()))


def with_true_ends(lines: list[int], crossing: list[int], crossing_map: np.ndarray) -> list[int]:
    """Trim or extend the lines to where the crossing lines end.

    That drops the paper's edge, and restores a frame that was not seen.
    """
    reached = np.flatnonzero(ruled_sides(crossing_map, crossing, lines).mean(axis=0) > 0.4)
    if not reached.size:
        return []
    lines = lines[reached[0] : reached[-1] + 2]
    step = float(np.median(np.diff(lines)))
    drawn = ndimage.maximum_filter1d(crossing_map, 3, 0)[crossing].mean(axis=0) > 0.6
    first, last = np.flatnonzero(np.r_[drawn[: lines[0]], True, drawn[lines[0] + 1 :]])[[0, -1]]
    before = [int(first)] if 0.7 < (lines[0] - first) / step < 1.3 else []
    after = [int(last)] if 0.7 < (last - lines[-1]) / step < 1.3 else []
    return [*before, *lines, *after]


def fit_lattice(across: np.ndarray, down: np.ndarray) -> Lattice | None:
    """The corners of one network of lines, from its two masks; None if it is no grid."""
    (rows, on_across), (columns, on_down) = fit_bend(across), fit_bend(down.T)

    def levelled(points: np.ndarray) -> np.ndarray:
        return np.stack([columns.level(points[..., ::-1]), rows.level(points)], axis=-1)

    families = [levelled(on_across), levelled(on_down[:, ::-1])]
    origin = np.concatenate(families).min(axis=0) - 2
    width, height = (np.concatenate(families).max(axis=0) - origin + 3).astype(int)
    if max(width, height) > 3 * max(across.shape):  # no sheet bends like that
        return None
    maps = np.zeros((2, height, width), bool)
    for level_map, points in zip(maps, families, strict=True):
        x, y = np.rint(points - origin).astype(int).T
        level_map[y, x] = True
    across, down = (ndimage.maximum_filter1d(m, 3, 1) for m in (maps[0], maps[1].T))

    ys, xs = pick_lines(across), pick_lines(down)
    if min(len(ys), len(xs)) < 2:
        return None
    ys, xs = with_true_ends(ys, xs, down), with_true_ends(xs, ys, across)
    if min(len(ys), len(xs)) < 2:
        return None
    ruled = min(map(share_ruled, (ruled_sides(across, ys, xs), ruled_sides(down, xs, ys))))
    corners = wanted = np.stack(np.meshgrid(xs, ys), axis=-1) + origin
    for _ in range(30):  # invert the bend by fixed-point iteration
        corners = (corners + 0.6 * (wanted - levelled(corners))).clip(-width, 2 * max(maps.shape))
    is_found = np.abs(wanted - levelled(corners)).max() < 1
    return Lattice(corners + 0.5, ruled) if is_found else None


def find_lattices(across: np.ndarray, down: np.ndarray) -> list[Lattice]:
    """Fit a lattice to each of the largest networks of lines. A checked tablecloth is one too."""
    across, down = across > RULED, down > RULED
    networks = ndimage.label(ndimage.maximum_filter(across | down, 2))[0]
    crossings = np.bincount(networks[across & down])
    largest = [number for number in np.argsort(-crossings)[:NETWORKS_TRIED] if crossings[number]]
    fitted = (fit_lattice(across & (networks == n), down & (networks == n)) for n in largest)
    return [lattice for lattice in fitted if lattice]
