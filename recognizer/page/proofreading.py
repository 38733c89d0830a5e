"""All that a proofreader has done to one page, kept beside the page as it was read."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace

import numpy as np

from recognizer.imaging.areas import Box
from recognizer.page.corrections import apply_corrections
from recognizer.page.document import Passage, Picture, leaves_of, map_leaves
from recognizer.page.edits import Edit, apply_edits
from recognizer.page.results import Line, Page, quarter_turns_of

SAME_PLACE = 0.7  # the intersection over union from which two boxes show the same writing


@dataclass(frozen=True)
class Region:
    """A dragged box, in shares of the upright page's width and height."""

    keep: bool  # or else it is left out
    left: float
    top: float
    right: float
    bottom: float

    def holds(self, points: np.ndarray) -> np.ndarray:
        x, y = points.T
        return (self.left <= x) & (x <= self.right) & (self.top <= y) & (y <= self.bottom)


@dataclass(frozen=True)
class Corrections:
    """Words are named by their numbers in the page as it was read, placeholders included."""

    typed: dict[int, str] = field(default_factory=dict)
    regions: tuple[Region, ...] = ()
    edits: tuple[Edit, ...] = ()

    def __bool__(self) -> bool:
        return bool(self.typed or self.regions or self.edits)


def middles_of(boxes: Sequence[Box], page: Page) -> np.ndarray:
    """(boxes, x and y), in shares of the upright page's width and height."""
    corners = np.array(boxes, float).reshape(-1, 2, 2)
    middles = corners.mean(axis=1) / (page.width, page.height)
    for _ in range(quarter_turns_of(page)):
        middles = np.c_[middles[:, 1], 1 - middles[:, 0]]
    return middles


def left_out(middles: np.ndarray, regions: Sequence[Region]) -> set[int]:
    """Which points lie in a box to leave out or, if there are boxes to keep, in none of those."""
    wanted = [region.holds(middles) for region in regions if region.keep]
    unwanted = [region.holds(middles) for region in regions if not region.keep]
    if wanted:
        unwanted.append(~np.any(wanted, axis=0))
    return {number for gone in unwanted for number in np.flatnonzero(gone).tolist()}


def is_left_out(picture: Picture, page: Page, regions: Sequence[Region]) -> bool:
    return bool(left_out(middles_of([picture.box], page), regions))


def corrected_page(read: Page, corrections: Corrections) -> Page:
    """The page as its proofreader sees it. A picture that they have made is not cropped yet."""
    page, numbers = apply_edits(read, corrections.edits)
    regions = corrections.regions
    typed = {n: corrections.typed[old] for n, old in enumerate(numbers) if old in corrections.typed}
    gone = left_out(middles_of([word.box for word in page.words], page), regions)
    page = apply_corrections(page, typed, gone)

    def kept(leaf: Passage | Picture) -> Passage | Picture | None:
        if isinstance(leaf, Picture) and is_left_out(leaf, page, regions):
            return Passage("paragraph", leaf.lines) if leaf.lines else None
        return leaf

    return replace(page, body=map_leaves(page.body, kept))


def numbered_lines(page: Page) -> Iterator[tuple[Line, range]]:
    """Each printed line, also those in cells, with the numbers of its words."""
    first = 0
    for leaf in leaves_of(page.body):
        for line in leaf.lines:
            yield line, range(first, first := first + len(line.words))


def checked_handwriting(read: Page, corrections: Corrections) -> Iterator[tuple[Line, list[str]]]:
    """The lines of handwriting or Nastaliq that a person has seen to, with their words' texts.

    Such a line has a word that was typed or confirmed, and no doubtful word that was not.
    """
    typed = corrections.typed
    gone = left_out(middles_of([word.box for word in read.words], read), corrections.regions)
    for line, numbers in numbered_lines(read):
        words = dict(zip(numbers, line.words, strict=True))
        has_doubts = any(word.doubtful and n not in typed for n, word in words.items())
        is_checked = typed.keys() & words.keys() and not has_doubts and gone.isdisjoint(numbers)
        if is_checked and (line.script != "print" or read.method == "cursive"):
            yield line, [typed.get(number, word.text) for number, word in words.items()]


def same_place(box: Box, others: Sequence[Box]) -> int | None:
    """The index of the other box that shows the same writing, in another reading of a page."""
    boxes = np.array([box, *others], float)
    sides = np.minimum(boxes[0, 2:], boxes[1:, 2:]) - np.maximum(boxes[0, :2], boxes[1:, :2])
    shared, areas = sides.clip(0).prod(axis=1), (boxes[:, 2:] - boxes[:, :2]).prod(axis=1)
    overlaps = shared / np.maximum(areas[0] + areas[1:] - shared, 1)
    return int(overlaps.argmax()) if overlaps.max(initial=0) >= SAME_PLACE else None
