"""All that a proofreader has done to one page, kept beside the page as it was read."""

from collections.abc import Collection, Iterator, Sequence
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
    """What was typed, boxed and edited. Words go by their numbers in the page as it was read."""

    typed: dict[int, str] = field(default_factory=dict)
    regions: tuple[Region, ...] = ()
    edits: tuple[Edit, ...] = ()

    def __bool__(self) -> bool:
        return bool(self.typed or self.regions or self.edits)


def middles_of(boxes: Sequence[Box], page: Page) -> np.ndarray:
    """The boxes' middles, (boxes, x and y), in shares of the upright page's width and height."""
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


def written_lines(page: Page) -> Iterator[tuple[Line, range]]:
    """Those of the `numbered_lines` that the cursive network has read."""
    lines = numbered_lines(page)
    return (each for each in lines if each[0].script != "print" or page.method == "cursive")


def is_checked(
    words: range, doubtful: Collection[int], typed: Collection[int], gone: Collection[int]
) -> bool:
    """Has a person seen to this line: typed or confirmed a word, and left none that is doubtful?"""
    is_open = any(word in gone or (word in doubtful and word not in typed) for word in words)
    return not is_open and any(word in typed for word in words)


def checked_handwriting(read: Page, corrections: Corrections) -> Iterator[tuple[Line, list[str]]]:
    """The written lines that a person has seen to, each with its words' corrected texts."""
    typed, words = corrections.typed, read.words
    gone = left_out(middles_of([word.box for word in words], read), corrections.regions)
    doubtful = {number for number, word in enumerate(words) if word.doubtful}
    for line, numbers in written_lines(read):
        if is_checked(numbers, doubtful, typed, gone):
            yield line, [typed.get(number, words[number].text) for number in numbers]


def same_place(box: Box, others: Sequence[Box]) -> int | None:
    """The index of the other box that shows the same writing, in another reading of a page."""
    boxes = np.array([box, *others], float)
    sides = np.minimum(boxes[0, 2:], boxes[1:, 2:]) - np.maximum(boxes[0, :2], boxes[1:, :2])
    shared, areas = sides.clip(0).prod(axis=1), (boxes[:, 2:] - boxes[:, :2]).prod(axis=1)
    overlaps = shared / np.maximum(areas[0] + areas[1:] - shared, 1)
    return int(overlaps.argmax()) if overlaps.max(initial=0) >= SAME_PLACE else None
