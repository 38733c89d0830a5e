"""Connected-component labelling: the blobs of a black-and-white picture.

    . # # . # .        . 1 1 . 2 .
    . . # . # #   ->   . . 1 . 2 2

SciPy does this too, but takes longer to import than a page takes to read.
"""

from dataclasses import dataclass
from itertools import pairwise

import numpy as np

EIGHT_WAYS = np.ones((3, 3), bool)  # how SciPy is told that corners touch


@dataclass(frozen=True)
class Blobs:
    """Blobs as runs, which are stretches of ink within one row. They are numbered from the top."""

    shape: tuple[int, ...]
    rows: np.ndarray  # of each run
    lefts: np.ndarray
    rights: np.ndarray  # just outside
    owners: np.ndarray  # each run's blob, from 0
    count: int

    def boxes(self) -> np.ndarray:
        """(blobs, 4): left, top, right, bottom; the last two are just outside."""
        return enclose(self.owners, self.count, self.rows, self.lefts, self.rights)

    def areas(self) -> np.ndarray:
        return np.bincount(self.owners, self.rights - self.lefts, self.count).astype(int)

    def paint(self, values: np.ndarray) -> np.ndarray:
        """A picture in which each blob has its value, and the paper 0."""
        ends = self.rows * self.shape[1] + np.array([self.lefts, self.rights])
        lengths = np.diff(np.concatenate(([0], ends.T.ravel(), [self.shape[0] * self.shape[1]])))
        stretches = np.zeros(len(lengths), values.dtype)
        stretches[1::2] = values[self.owners]
        return stretches.repeat(lengths).reshape(self.shape)

    def numbers(self) -> np.ndarray:
        """For each pixel, its blob's index plus one."""
        return self.paint(np.arange(1, self.count + 1, dtype=np.int32))

    def pixels(self) -> list[tuple[np.ndarray, np.ndarray]]:
        """The rows and the columns of each blob."""
        order = self.owners.argsort(kind="stable")
        lengths = (self.rights - self.lefts)[order]
        before = np.concatenate(([0], lengths.cumsum()))
        rows = self.rows[order].repeat(lengths)
        columns = np.arange(len(rows)) + (self.lefts[order] - before[:-1]).repeat(lengths)
        ends = before[self.owners[order].searchsorted(np.arange(self.count + 1))].tolist()
        return [(rows[a:b], columns[a:b]) for a, b in pairwise(ends)]


def enclose(
    owners: np.ndarray, count: int, rows: np.ndarray, lefts: np.ndarray, rights: np.ndarray
) -> np.ndarray:
    """The box around each owner's runs."""
    boxes = np.zeros((4, count), int)
    boxes[:2] = np.iinfo(np.int32).max
    for side, ends in enumerate((lefts, rows, rights, rows + 1)):
        (np.minimum if side < 2 else np.maximum).at(boxes[side], owners, ends)
    return boxes.T


def boxes_of(numbers: np.ndarray) -> np.ndarray:
    """The box of each number from 1 up, in a picture of whole numbers. One left out ends at 0."""
    places = np.flatnonzero(numbers > 0)
    rows, columns = np.divmod(places, numbers.shape[1])
    return enclose(numbers.ravel()[places] - 1, numbers.max(), rows, columns, columns + 1)


def find_blobs(ink: np.ndarray, *, corners: bool = False) -> Blobs:
    """Label the connected components of True: 4-connected, or 8-connected with `corners`."""
    width = ink.shape[1] + 2
    framed = np.zeros((len(ink), width), bool)
    framed[:, 1:-1] = ink
    flat = framed.ravel()
    changes = np.flatnonzero(flat[1:] != flat[:-1])
    starts, ends = changes[::2], changes[1::2]

    # Each run touches `touched` neighbouring runs of the row above, from `first` on.
    first = ends.searchsorted(starts - width - corners, "right")
    touched = starts.searchsorted(ends - width + corners) - first
    below = np.arange(len(starts)).repeat(touched)
    above = np.arange(len(below)) + (first + touched - touched.cumsum()).repeat(touched)

    # Union-find: each run follows an earlier one of its blob, until all follow the very first.
    leader = np.arange(len(starts))
    while len(below):
        np.minimum.at(leader, np.maximum(above, below), np.minimum(above, below))
        while ((onward := leader[leader]) != leader).any():
            leader = onward
        apart = leader[above] != leader[below]
        above, below = leader[above[apart]], leader[below[apart]]
    is_first = leader == np.arange(len(starts))
    rows, lefts = np.divmod(starts, width)
    owners = (is_first.cumsum() - 1)[leader]
    return Blobs(ink.shape, rows, lefts, lefts + ends - starts, owners, int(is_first.sum()))
