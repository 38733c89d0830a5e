"""The ink that nothing else accounts for, so that none of it vanishes.

Ink is looked for as sharp edges, which light text has too, and shade and show-through have not.
"""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass

import numpy as np
from PIL import Image, ImageDraw

from recognizer.imaging.areas import Area, Box, around, enclosing
from recognizer.imaging.blobs import boxes_of, find_blobs
from recognizer.imaging.morphology import dilation, line_filter
from recognizer.imaging.quantiles import quantiles
from recognizer.page.layout.maps import LIKELY, REGIONS, STRIDE, Maps
from recognizer.page.layout.regions import PictureRegion
from recognizer.page.layout.rules import ON_A_STROKE
from recognizer.page.layout.tracing import TracedLine

SHARP, LEAST_STEP = 0.45, 40  # an edge: of the contrast of the page's text, and in greys
ACCOUNTED = 0.6  # the share of a shape that makes it part of a line, a rule or a picture
MOST_TEXT = 0.25  # of the box of a shape; with more, it is a frame or a ground
FEWEST_SCRAPS = 4
# In type sizes.
LINE_HEIGHT, CURSIVE_HEIGHT, LINE_END = 1.6, 2.4, 0.4  # what a line that was read accounts for
RULE_WIDTH = 0.4
SCRAP_REACH = 3  # between the scraps of one diagram
WORD_SPACE = 0.6  # shapes that are nearer to each other are one thing
SMALLEST_DOT, SMALLEST_LETTER, SMALLEST_FIGURE = 0.25, 0.62, 1.7
THINNEST, SLENDER = 0.5, 3  # a thinner shape that is so many times as long is a stray rule


@dataclass(frozen=True)
class Leftovers:
    """Boxes in pixels of the page after its quarter turns."""

    dots: list[Box]  # dust, or bullets
    gaps: list[Box]  # as large as a letter or a word
    figures: list[Box]


def edges_of(grey: np.ndarray) -> np.ndarray:
    """For each cell of the maps, the range of its greys (the morphological gradient)."""
    padded = np.pad(grey, ((0, STRIDE), (0, STRIDE)), "edge")
    rows, columns = (-(-side // STRIDE) for side in grey.shape)
    steps = range(STRIDE + 1)
    near = [padded[y::STRIDE, x::STRIDE][:rows, :columns] for y in steps for x in steps]
    return np.maximum.reduce(near) - np.minimum.reduce(near)


def cover(maps: Maps, pieces: Iterable[TracedLine], boxes: Iterable[Sequence[float]]) -> np.ndarray:
    """The cells of the maps that these lines and boxes take up."""
    mask = Image.new("1", maps.band.shape[::-1])
    draw = ImageDraw.Draw(mask)
    for piece in pieces:
        path, beyond = (
            piece.centre.copy(),
            LINE_END * piece.size * piece.chord / np.hypot(*piece.chord),
        )
        path[0], path[-1] = path[0] - beyond, path[-1] + beyond
        height = piece.size * (LINE_HEIGHT if piece.script == "print" else CURSIVE_HEIGHT)
        draw.line((path / maps.cell).ravel().tolist(), 1, round(height / maps.cell))
    for box in boxes:
        draw.rectangle([edge / maps.cell for edge in box], 1)
    return np.asarray(mask)


def lies_on_paper(grey: np.ndarray, box: Sequence[int], step: float) -> bool:
    """Is there one ground round this box of cells? Not so at the edge of a sheet or a photo."""
    left, top, right, bottom = (STRIDE * edge for edge in np.add(box, (-1, -1, 1, 1)))
    if min(left, top, grey.shape[1] - right, len(grey) - bottom) <= 0:
        return False
    part = grey[top:bottom, left:right]
    dark, light = quantiles(np.r_[part[0], part[-1], part[:, 0], part[:, -1]], 0.25, 0.75)
    return light - dark < step / 2


def find_leftovers(
    maps: Maps, read: Sequence[TracedLine], boxes: Iterable[Sequence[float]], size: float
) -> Leftovers:
    """`read` are the lines that gave text, and `boxes` those of pictures, markers and leaders."""
    edges, cells, found = edges_of(maps.grey), size / maps.cell, Leftovers([], [], [])
    on_line = edges[::2, ::2][maps.band[::2, ::2] > LIKELY]
    step = max(SHARP * quantiles(on_line, 0.8)[0] if on_line.size else 0, LEAST_STEP)
    ink = edges > step
    text = cover(maps, read, ())
    if not (ink & ~text).any():
        return found
    strokes = np.maximum(maps.across, maps.down) > ON_A_STROKE
    known = text | cover(maps, (), boxes) | dilation(strokes, RULE_WIDTH * cells)
    shapes = find_blobs(ink, corners=True)
    accounted = np.bincount(shapes.numbers()[known & ink], minlength=shapes.count + 1)[1:]
    rest = shapes.paint(accounted < ACCOUNTED * shapes.areas()) & ~known
    near = line_filter(np.maximum, dilation(rest, 1), WORD_SPACE * cells, 1)
    is_ruling = maps.region.argmax(axis=0) == REGIONS.index("ruling")
    for box in boxes_of(find_blobs(near).numbers() * rest).tolist() if rest.any() else ():
        left, top, right, bottom = box
        shorter, longer = sorted(((right - left) / cells, (bottom - top) / cells))
        is_a_stroke = shorter < THINNEST and longer > SLENDER * shorter
        is_ground = (
            text[top:bottom, left:right].mean() > MOST_TEXT or is_ruling[top // 2, left // 2]
        )
        if (
            longer < SMALLEST_DOT
            or is_a_stroke
            or is_ground
            or not lies_on_paper(maps.grey, box, step)
        ):
            continue
        kind = found.gaps if longer > SMALLEST_LETTER else found.dots
        left, top, right, bottom = (round(edge * maps.cell) for edge in box)
        (found.figures if shorter > SMALLEST_FIGURE else kind).append((left, top, right, bottom))
    return found


def whole_figures(
    pictures: Sequence[PictureRegion],
    gaps: Sequence[tuple[Area, Box]],
    prose: Sequence[Area],
    size: float,
) -> list[PictureRegion]:
    """Join a diagram that was found in scraps: many figures and gaps, and no prose between."""
    figures = [picture for picture in pictures if picture.kind == "figure"]
    free, whole = [*((each.area, each.box) for each in figures), *gaps], list(pictures)
    for figure in figures:
        if (figure.area, figure.box) not in free:
            continue
        group = [(figure.area, figure.box)]
        while True:
            area = around(own for own, _ in group)
            near = (
                each
                for each in free
                if each not in group and each[0].meets(area, SCRAP_REACH * size)
            )
            more = next(
                (each for each in near if not any(map(around([area, each[0]]).holds, prose))), None
            )
            if not more:
                break
            group.append(more)
        if len(group) >= FEWEST_SCRAPS:
            free = [each for each in free if each not in group]
            whole = [each for each in whole if not area.holds(each.area)]
            whole.append(PictureRegion("figure", area, enclosing(box for _, box in group)))
    return whole
