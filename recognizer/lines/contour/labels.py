"""Steps 5 to 7: the upper contour, labelled up (u), middle (m) or down (d), and its paths."""

from dataclasses import dataclass
from itertools import groupby

import numpy as np

from recognizer.lines.contour.freeman import Contour

# The walk starts near the band. The bar of ک can reach further right than the letter before it,
# and a walk that started there would miss that letter.
START_ABOVE = 2.5  # pen widths
START_BELOW = 1.0


@dataclass(frozen=True)
class LabelledPath:
    """Neighbouring points with one label: those from `start` up to, but not including, `end`."""

    label: str
    start: int
    end: int

    @property
    def length(self) -> int:
        return self.end - self.start


def upper_contour(contour: Contour, band: tuple[int, int], pen: int) -> np.ndarray:
    """The points from the rightmost, counter-clockwise, to the leftmost."""
    x, y = contour.points.T
    near = (y >= band[0] - START_ABOVE * pen) & (y <= band[1] + START_BELOW * pen)
    start = int(np.where(near, x, x - x.max() - 1).argmax())
    points = np.concatenate([contour.points[start:], contour.points[:start]])
    return points[: points[:, 0].argmin() + 1]


def smooth_rows(rows: np.ndarray) -> np.ndarray:
    """A median filter of three, which removes bumps and dents of one pixel."""
    smooth = rows.copy()
    before, after = rows[:-2], rows[2:]
    smooth[1:-1] = np.minimum(
        np.maximum(rows[1:-1], np.minimum(before, after)), np.maximum(before, after)
    )
    return smooth


def label_points(rows: np.ndarray, band: tuple[int, int], rise: float, fall: float) -> str:
    """Label each point u, m or d. Leaving the band takes `rise` or `fall`, which noise cannot."""
    top, bottom = band
    high, low, back = top - rise, bottom + fall, bottom - fall
    label = "u"
    labels = [label]
    for y in smooth_rows(rows)[1:].tolist():
        if label == "m":
            label = "u" if y < high else "d" if y > low else "m"
        elif (label == "u" and y >= top) or (label == "d" and y < back):
            label = "m"
        labels.append(label)
    return "".join(labels)


def find_paths(labels: str, shortest: float) -> tuple[LabelledPath, ...]:
    """Runs of one label. A very short run joins the one before, and equal neighbours merge."""
    paths: list[LabelledPath] = []
    start = 0
    for label, run in groupby(labels):
        end = start + len(list(run))
        if paths and (end - start < shortest or label == paths[-1].label):
            paths[-1] = LabelledPath(paths[-1].label, paths[-1].start, end)
        else:
            paths.append(LabelledPath(label, start, end))
        start = end
    return tuple(paths)
