"""From the map of regions to the boxes of figures and formulas.

The map says roughly where each is, and the page's own ink says exactly where it ends. Boxes are in
pixels of the page after its quarter turns.
"""

from dataclasses import replace
from itertools import pairwise

import numpy as np
from numpy.typing import ArrayLike
from PIL import Image

from recognizer.imaging.areas import Box, enclosing, joined_spans
from recognizer.imaging.blobs import find_blobs
from recognizer.imaging.morphology import dilation
from recognizer.imaging.quantiles import median, quantiles
from recognizer.page.layout.bands import FAINT, SURE
from recognizer.page.layout.maps import BAND, LIKELY, REGIONS, Maps, mean_softmax, patches, softmax
from recognizer.page.layout.regions import PictureKind
from recognizer.page.layout.rules import ON_A_STROKE

SURE_PICTURE = 0.8  # a chance that some of a picture must reach
NO_PICTURE = 0.2
MOSTLY_LINE, FRAMED = 0.55, 0.9  # of the width of a box
LEAST_CONTRAST = 10  # greys; a chart's pale ground is this much darker than the paper
PALEST_BAR = 0.75  # of the way from ink to paper; a fraction's bar is a pale hairline
PIXELS_PER_SIZE = 16  # ink is looked at no more finely than this
OWN_LINE = 0.7  # the share of a line that must lie in a figure, to be its label
# In type sizes.
SHORTEST_BARRIER = 5  # a line of prose, or what a rule has beyond a figure
RULE_WIDTH, LINE_HEIGHT = 0.3, 0.9  # added to their shapes in the maps
SMALLEST: dict[PictureKind, float] = {"figure": 1.7, "formula": 0.5}  # width and height
REACH: dict[PictureKind, float] = {"figure": 3.0, "formula": 1.5}  # of ink beyond the rough box
SLACK: dict[PictureKind, float] = {"figure": 0.3, "formula": 0.15}  # of the rough box
FLAT = 1.15  # the height of a formula that can be read as a line
WIDEST_SPACE = 1.2  # between the patches of one formula
LINE_GAP, FAR_APART = 0.3, 3.0  # between two formulas, one over the other and side by side
SMALLEST_CAPTION, TALLEST_CAPTION = 0.8, 1.6  # its type, and its ink
SHORTEST_CAPTIONED = 4  # figure
A_PARAGRAPH = 40  # of line


def region_chances(first: Maps, maps: Maps) -> np.ndarray:
    """(REGIONS, rows, columns). For figures the first look counts too, as it takes in more."""
    chances = softmax(maps.region)
    if first.cell > maps.cell:
        figure = REGIONS.index("figure")
        wide = Image.fromarray(np.rot90(softmax(first.region)[figure], maps.turns))
        wide = wide.resize(chances.shape[:0:-1], Image.Resampling.BILINEAR)
        chances[figure] = (chances[figure] + np.asarray(wide)) / 2
    return chances


def overlap(one: Box, other: Box, gap: float) -> bool:
    """Do the boxes overlap, or stand side by side less than `gap` apart?"""
    across = min(one[2], other[2]) - max(one[0], other[0])
    down = min(one[3], other[3]) - max(one[1], other[1])
    return across > -gap and down > 0


def merged(boxes: list[Box], gap: float = 0) -> list[Box]:
    """With those that overlap made into one."""
    apart: list[Box] = []
    for box in boxes:
        while touching := [other for other in apart if overlap(box, other, gap)]:
            apart = [other for other in apart if other not in touching]
            box = enclosing([box, *touching])
        apart.append(box)
    return apart


def table_rules(maps: Maps, boxes: list[Box], size: float) -> np.ndarray:
    """The cells of the rules that touch a picture's box and run on well beyond it.

    A chart's own rules lie within its box, or between the boxes of its parts.
    """
    blobs = find_blobs(np.maximum(maps.across, maps.down) > ON_A_STROKE)
    is_foreign = np.zeros(blobs.count, bool)
    for number, own in enumerate((blobs.boxes() * maps.cell).tolist()):
        if touched := [box for box in boxes if overlap(box, own, size)]:
            beyond = np.subtract(own, enclosing(touched)) * (-1, -1, 1, 1)
            is_foreign[number] = beyond.max() > SHORTEST_BARRIER * size
    return dilation(blobs.paint(is_foreign), RULE_WIDTH * size / maps.cell)


def prose_lines(maps: Maps, chances: np.ndarray, size: float) -> np.ndarray:
    """The cells of the long lines that lie partly outside the map of figures, `chances`."""
    blobs = find_blobs(maps.band[::2, ::2] > SURE)
    left, _, right, _ = blobs.boxes().T * 2 * maps.cell
    within = np.bincount(blobs.numbers()[chances > LIKELY], minlength=blobs.count + 1)[1:]
    is_prose = (right - left > SHORTEST_BARRIER * size) & (within < OWN_LINE * blobs.areas())
    lines = dilation(blobs.paint(is_prose), LINE_HEIGHT * size / maps.cell / 2)
    return lines.repeat(2, axis=0).repeat(2, axis=1)[: len(maps.band), : maps.band.shape[1]]


def rough_boxes(chances: np.ndarray, cell: float) -> list[Box]:
    """Around the sure patches of a map whose cells are `cell` pixels wide."""
    boxes = []
    for rows, columns in patches(chances > LIKELY):
        if chances[rows, columns].max() > SURE_PICTURE:
            edges = (columns.min(), rows.min(), columns.max() + 1, rows.max() + 1)
            left, top, right, bottom = (round(edge * cell) for edge in edges)
            boxes.append((left, top, right, bottom))
    return boxes


def fitted_to_ink(
    page: np.ndarray, box: Box, size: float, kind: PictureKind, barred: np.ndarray | None = None
) -> Box | None:
    """The box around all the shapes that lie mostly within a rough box. None if there are none.

    `barred` is a small map of the page. Ink that lies where it is true does not count.
    """
    edges, outwards = np.array(box), np.array([-1, -1, 1, 1])
    limits = page.shape[::-1] * 2
    left, top, right, bottom = (edges + outwards * int(REACH[kind] * size)).clip(0, limits)
    factor = max(int(size / PIXELS_PER_SIZE), 1)
    part = Image.fromarray(page[top:bottom, left:right]).reduce(factor)
    grey, corner = np.asarray(part).astype(np.int16), np.array([left, top] * 2)
    rim = np.r_[grey[0], grey[-1], grey[:, 0], grey[:, -1]]
    paper = median(rim)
    (grain,) = quantiles(abs(rim - paper), 0.5)
    ink = abs(grey - paper) > LEAST_CONTRAST + 4 * grain
    if barred is not None:
        rows, columns = (
            ((start + factor * np.arange(count)) * cells // pixels)
            for start, count, cells, pixels in zip(
                (top, left), ink.shape, barred.shape, page.shape, strict=True
            )
        )
        ink &= ~barred[np.ix_(rows, columns)]
    blobs = find_blobs(ink, corners=True)
    near = ((edges + outwards * SLACK[kind] * size - corner) / factor).round()
    lengths = (np.minimum(blobs.rights, near[2]) - np.maximum(blobs.lefts, near[0])).clip(0)
    lengths *= (near[1] <= blobs.rows) & (blobs.rows < near[3])
    is_own = np.bincount(blobs.owners, lengths, blobs.count) > blobs.areas() / 2
    if not is_own.any():
        return None
    tight = np.array(enclosing(blobs.boxes()[is_own].tolist())) * factor + corner
    left, top, right, bottom = (tight + outwards).clip(0, limits).tolist()
    return left, top, right, bottom


def inked_spans(inked: ArrayLike, gap: float) -> list[tuple[int, int]]:
    """The stretches of true values, joined across gaps shorter than `gap`."""
    places = ((place, place + 1) for place in np.flatnonzero(inked).tolist())
    return [(int(start), int(end)) for start, end in joined_spans(places, gap)]


def formulas_within(page: np.ndarray, box: Box, size: float) -> list[Box]:
    """The box cut at each bare stretch across it, and each row at its wide spaces."""
    left, top, right, bottom = box
    grey = page[top:bottom, left:right]
    ink = grey <= int(grey.min()) + PALEST_BAR * int(np.ptp(grey))
    return [
        (max(left + start - 1, 0), top + upper, min(left + end + 1, right), top + lower)
        for upper, lower in inked_spans(ink.any(axis=1), LINE_GAP * size)
        for start, end in inked_spans(ink[upper:lower].any(axis=0), FAR_APART * size)
    ]


def without_captions(page: np.ndarray, maps: Maps, box: Box, size: float) -> list[Box]:
    """The box cut at each caption: a line of body type between two figures, or under a frame."""
    left, top, right, bottom = box
    grey = page[top:bottom, left:right]
    ink = grey < int(grey.max()) - LEAST_CONTRAST
    spans = inked_spans(ink.any(axis=1), size / 10)
    tall = [start for start, end in spans if end - start > SHORTEST_CAPTIONED * size]

    def is_caption(start: int, end: int, above: int) -> bool:
        rows = slice(int((top + start) / maps.cell), int((top + end) / maps.cell))
        cells = rows, slice(int(left / maps.cell), int(right / maps.cell))
        sizes = maps.size[cells][maps.band[cells] > LIKELY] * maps.cell
        is_line = end - start < TALLEST_CAPTION * size and sizes.size > 0
        if not tall or start < tall[0] or not is_line or median(sizes) < SMALLEST_CAPTION * size:
            return False
        return start < tall[-1] or ink[above - 1].mean() > FRAMED

    parts = [spans[:1]]
    for (_, above), (start, end) in pairwise(spans):
        if is_caption(start, end, above):
            parts.append([])
        else:
            parts[-1].append((start, end))
    if len(parts) == 1:
        return [box]
    return [(left, top + part[0][0], right, top + part[-1][1]) for part in parts if part]


def is_a_line(maps: Maps, box: Box) -> bool:
    """Does a line's band run through most of the box? Text must never be lost to a formula."""
    left, top, right, bottom = (int(edge / maps.cell) for edge in box)
    on_line = maps.band[top : bottom + 1, left : right + 1].max(axis=0, initial=0) > LIKELY
    return bool(on_line.sum() > MOSTLY_LINE * len(on_line))


def surrounds_text(maps: Maps, chances: np.ndarray, box: Box, size: float) -> bool:
    """Is there a paragraph's worth of text in the box that is no part of the figure?

    Then the "figure" is a page's ornamental border, or the table that the page lies on.
    """
    left, top, right, bottom = (int(edge / (2 * maps.cell)) for edge in box)
    is_text = (maps.band[::2, ::2] > LIKELY) & (chances < NO_PICTURE)
    area = is_text[top:bottom, left:right].sum() * (2 * maps.cell / size) ** 2
    return bool(area / (2 * BAND) > A_PARAGRAPH)


def find_formulas(page: np.ndarray, chances: np.ndarray, maps: Maps, size: float) -> list[Box]:
    rough = merged(rough_boxes(chances, 2 * maps.cell), WIDEST_SPACE * size)
    whole = merged([fit for box in rough if (fit := fitted_to_ink(page, box, size, "formula"))])
    parts = [part for box in whole for part in formulas_within(page, box, size)]
    parts = [box for box in parts if not is_a_line(maps, box)]
    if not parts:
        return []
    is_down = maps.down > ON_A_STROKE
    # A fraction's bar ends in the open. A rule that meets an upright one is the side of a cell.
    rules = find_blobs(is_down | (maps.across > ON_A_STROKE))
    has_corner = np.bincount(rules.numbers()[is_down], minlength=rules.count + 1)[1:] > 0
    walls = (table_rules(maps, parts, size) & is_down) | (rules.paint(has_corner) & ~is_down)

    def crosses_a_wall(box: Box) -> bool:
        left, top, right, bottom = (int(edge / maps.cell) for edge in box)
        return bool(walls[top + 2 : bottom - 2, left + 2 : right - 2].any())

    return [box for box in parts if not crosses_a_wall(box)]


def find_figures(page: np.ndarray, chances: np.ndarray, maps: Maps, size: float) -> list[Box]:
    """A figure stops at a table's rules and at prose. Its own rules and labels lie within it."""
    if chances.max() <= SURE_PICTURE:
        return []
    barred = table_rules(maps, rough_boxes(chances, 2 * maps.cell), size)
    barred |= prose_lines(maps, chances, size)
    rough = merged(rough_boxes(chances * ~barred[::2, ::2], 2 * maps.cell))
    rough = [box for box in rough if not surrounds_text(maps, chances, box, size)]
    fitted = (fitted_to_ink(page, box, size, "figure", barred) for box in rough)
    return [
        part
        for box in merged(list(filter(None, fitted)))
        for part in without_captions(page, maps, box, size)
    ]


def find_pictures(
    page: np.ndarray, first: Maps, maps: Maps, size: float
) -> list[tuple[PictureKind, Box]]:
    """The figures and formulas of the upright `page`, whose type size is `size`."""
    chances = region_chances(first, maps)
    figures = find_figures(page, chances[REGIONS.index("figure")], maps, size)
    formulas = find_formulas(page, chances[REGIONS.index("formula")], maps, size)
    found: list[tuple[PictureKind, Box]] = []
    for (kind, smallest), boxes in zip(SMALLEST.items(), (figures, formulas), strict=True):
        for box in boxes:
            is_large = min(box[2] - box[0], box[3] - box[1]) > smallest * size
            if is_large and not any(overlap(box, figure, 0) for _, figure in found):
                found.append((kind, box))
    return found


def end_lines_at(band: np.ndarray, maps: Maps, figure: Box) -> None:
    """A line beside a photograph may seem to go on into it. `figure` is in cells of the map."""
    left, top, right, bottom = figure
    for rows, columns in patches(band[top:bottom] > FAINT):
        inside = (left <= columns) & (columns < right)
        cells = (top + rows[inside], columns[inside])
        is_intruder = 0 < inside.mean() < 0.5
        if is_intruder and mean_softmax(maps.region, cells).argmax() == REGIONS.index("figure"):
            band[cells] = 0


def without_pictures(maps: Maps, pictures: list[tuple[PictureKind, Box]], size: float) -> Maps:
    """Rub out what belongs to the pictures: their rules and fillers, and all but clear labels.

    A formula no taller than a line is read as one, for it may prove to be plain text.
    """
    if not pictures:
        return maps
    band, sizes = maps.band.copy(), maps.size.copy()
    strokes = np.array([maps.across, maps.down, maps.filler])
    for kind, box in pictures:
        left, top, right, bottom = (round(edge / maps.cell) for edge in box)
        strokes[:, max(top - 1, 0) : bottom + 1, max(left - 1, 0) : right + 1] = 0
        own = np.s_[top:bottom, left:right]
        band[own] *= (band[own] > LIKELY) & (kind == "figure")
        if kind == "figure":
            end_lines_at(band, maps, (left, top, right, bottom))
        elif box[3] - box[1] < FLAT * size:
            middle = (top + bottom) // 2
            band[max(middle - 1, 0) : middle + 1, left:right], sizes[own] = 1, size / maps.cell
    return replace(
        maps, band=band, size=sizes, across=strokes[0], down=strokes[1], filler=strokes[2]
    )
