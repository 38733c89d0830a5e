"""Undoing skew and perspective, so that lines, cells and columns become plain rectangles."""

from dataclasses import dataclass

import numpy as np

LONG_ENOUGH = 8  # type sizes, for a line to show the page's slope
MOST_MIDDLES = 150  # pieces that are compared with each other
TOLERANCES = (0.1, 0.03, 0.01)  # of a stroke's slope; each round of the fit heeds the strays less
RESTRAINT = 0.02  # on the spread, which strokes that lie close together cannot show
LEAST_DEPTH = 0.2  # keeps points near the fan's far point from flying off
ROW_SLOPES = np.array(sorted(np.arange(-40, 41) / 400, key=abs))  # to try; the flattest first
SIDE_BY_SIDE, LEVEL_WITH = 2, 0.15  # type sizes across and down, between two pieces of a row
FEWEST_PAIRS = 4  # of level pieces, to show a slope


@dataclass(frozen=True)
class Fan:
    """Lines that meet in one far point: the one through (0, y) has the slope `slope + spread y`."""

    slope: float = 0.0
    spread: float = 0.0

    def level(self, x: np.ndarray, y: np.ndarray) -> np.ndarray:
        """Which of the lines each point lies on."""
        return (y - self.slope * x) / np.maximum(1 + self.spread * x, LEAST_DEPTH)

    def slope_at(self, x: np.ndarray, y: np.ndarray) -> np.ndarray:
        return self.slope + self.spread * self.level(x, y)


def fit_fan(strokes: np.ndarray) -> Fan | None:
    """The fan that most of the strokes follow. They are (strokes, 2 ends, x and y)."""
    if not len(strokes):
        return None
    (x, y), (run, rise) = strokes[:, 0].T, (strokes[:, 1] - strokes[:, 0]).T
    slopes = rise / run
    terms = np.c_[np.ones(len(x)), y - slopes * x]
    restraint = np.array([[0, RESTRAINT * run.max() ** 2]])
    fit = np.array([np.quantile(slopes, 0.5, weights=run, method="inverted_cdf"), 0])
    for tolerance in TOLERANCES:
        weights = run / (1 + ((terms @ fit - slopes) / tolerance) ** 2)
        system = np.r_[terms * weights[:, None], restraint]
        fit = np.linalg.lstsq(system, np.r_[slopes * weights, 0])[0]
    return Fan(float(fit[0]), float(fit[1]))


@dataclass(frozen=True)
class Levelling:
    middle: np.ndarray  # of the text; the fans are measured from here
    across: Fan
    down: Fan  # with x and y exchanged

    def level(self, points: np.ndarray) -> np.ndarray:
        x, y = np.moveaxis(points - self.middle, -1, 0)
        return np.stack((self.down.level(y, x), self.across.level(x, y)), axis=-1) + self.middle

    def unlevel(self, points: np.ndarray) -> np.ndarray:
        """The inverse of `level`, by fixed-point iteration: levelling moves a point but little."""
        guess = points
        for _ in range(5):
            guess = guess + points - self.level(guess)
        return guess


def slope_of_rows(middles: np.ndarray, size: float, near: float) -> float:
    """The slope at which the most pieces stand level with each other."""
    middles = middles[:MOST_MIDDLES]
    run, rise = (middles[:, None] - middles).reshape(-1, 2).T
    apart, slopes = run > SIDE_BY_SIDE * size, near + ROW_SLOPES
    run, rise = run[apart], rise[apart]
    level = [np.exp(-(((rise - slope * run) / (LEVEL_WITH * size)) ** 2)).sum() for slope in slopes]
    return float(slopes[np.argmax(level)]) if max(level) > FEWEST_PAIRS else near


def find_levelling(
    across: np.ndarray, down: np.ndarray, middles: np.ndarray, size: float
) -> Levelling:
    """From long lines and rules. Without rules down the page, columns are square to the lines."""
    middle = across.mean(axis=(0, 1)) if len(across) else np.zeros(2)
    rows = fit_fan(across - middle) or Fan()
    if not (across[:, 1, 0] - across[:, 0, 0] > LONG_ENOUGH * size).any():  # as in a bare table
        rows = Fan(slope_of_rows(middles, size, rows.slope))
    return Levelling(middle, rows, fit_fan((down - middle)[..., ::-1]) or Fan(-rows.slope))
