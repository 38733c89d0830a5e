"""Upright rectangles on a level page."""

from collections.abc import Iterable
from typing import NamedTuple

Box = tuple[int, int, int, int]  # left, top, right, bottom; right and bottom are just outside


def enclosing(boxes: Iterable[Box]) -> Box:
    lefts, tops, rights, bottoms = zip(*boxes, strict=True)
    return min(lefts), min(tops), max(rights), max(bottoms)


class Area(NamedTuple):
    left: float
    top: float
    right: float
    bottom: float

    @property
    def width(self) -> float:
        return self.right - self.left

    @property
    def height(self) -> float:
        return self.bottom - self.top

    @property
    def x(self) -> float:
        return (self.left + self.right) / 2

    @property
    def y(self) -> float:
        return (self.top + self.bottom) / 2

    def holds(self, other: "Area") -> bool:
        """Is the other's middle in here?"""
        return self.left <= other.x < self.right and self.top <= other.y < self.bottom

    def gap_to(self, other: "Area") -> float:
        """How far apart they are from left to right. Below 0, they overlap by so much."""
        return max(self.left - other.right, other.left - self.right)

    def meets(self, other: "Area", slack: float) -> bool:
        """Do they overlap, or miss each other by no more than `slack`?"""
        apart = max(self.top - other.bottom, other.top - self.bottom)
        return apart <= slack and self.gap_to(other) <= slack

    def widened(self, by: float) -> "Area":
        """On all four sides."""
        return Area(self.left - by, self.top - by, self.right + by, self.bottom + by)

    def mirrored(self) -> "Area":
        return Area(-self.right, self.top, -self.left, self.bottom)


def around(areas: Iterable[Area]) -> Area:
    lefts, tops, rights, bottoms = zip(*areas, strict=True)
    return Area(min(lefts), min(tops), max(rights), max(bottoms))


def joined_spans(spans: Iterable[tuple[float, float]], gap: float) -> list[tuple[float, float]]:
    """Merge the intervals that overlap or are less than `gap` apart, and sort them."""
    joined: list[tuple[float, float]] = []
    for start, end in sorted(spans):
        if joined and start - joined[-1][1] < gap:
            joined[-1] = (joined[-1][0], max(joined[-1][1], end))
        else:
            joined.append((start, end))
    return joined
