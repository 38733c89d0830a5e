"""A page with what was found drawn over it."""

import math
from collections.abc import Collection, Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple

import numpy as np
from PIL import Image, ImageDraw

from recognizer.figures import palette
from recognizer.imaging.areas import Box
from recognizer.lines.contest import ContestTrace
from recognizer.lines.contour import ContourTrace
from recognizer.lines.glyphs import WordScore
from recognizer.lines.printed import NetworkTrace
from recognizer.page.results import Line, LineStages, Page, Word, quarter_turns_of
from recognizer.page.text import NO_PIECE

LONGEST_SIDE = 2000
SHORTEST_WIDTH = 1100  # small pictures are enlarged, so that thin overlays stay thin
SEGMENTER_OVERLAYS = ("subwords", "band", "cuts")
TINT = "50"  # the opacity of a fill, in hexadecimal
DASH = 3  # pixels
DRAWING_ORDER = ("pictures", "scripts", "band", "doubtful", "lines", "words", "subwords", "cuts")

Polygon = list[tuple[float, float]]


class Style(NamedTuple):
    """How a shape is drawn. Dashes and underlines make sure that colour is never the only cue."""

    fill: str | None = None
    edge: str | None = None
    width: int = 2
    dashed: bool = False
    underline: str | None = None


STYLES = {
    "band": Style(fill=palette.GREEN),
    "doubtful": Style(fill=palette.ORANGE, underline=palette.VERMILION),
    "lines": Style(edge=palette.BLUE),
    "words": Style(edge=palette.GREEN),
    "subwords": Style(edge=palette.PURPLE, width=1),
    "cuts": Style(edge=palette.VERMILION),
    "figure": Style(palette.SKY_BLUE, palette.BLUE, 4),
    "formula": Style(palette.YELLOW, palette.ORANGE, 4, dashed=True),
    "print": Style(edge=palette.BLUE),
    "nastaliq": Style(palette.GREEN, underline=palette.GREEN),
    "handwriting": Style(palette.PURPLE, palette.PURPLE, dashed=True),
}
# For the segmenter's work on words that it had no part in reading.
FOR_SHOW_STYLES = {
    "band": Style(fill=palette.RULE),
    "subwords": Style(edge=palette.RULE, width=1, dashed=True),
    "cuts": Style(edge=palette.RULE, dashed=True),
}


def network_trace(stages: LineStages) -> NetworkTrace | None:
    """What the print network made of this piece, if it read it."""
    trace = stages.reading.trace
    trace = trace.network if isinstance(trace, ContestTrace) else trace
    return trace if isinstance(trace, NetworkTrace) else None


def segmenter_took_part(stages: LineStages, column: float) -> bool:
    """Did the contour segmenter help to read the word at this column of the line image?"""
    trace = stages.reading.trace
    if isinstance(trace, ContestTrace):
        return trace.word_at(column).outcome != "alone"
    return isinstance(trace, ContourTrace)


def contour_trace(stages: LineStages, word: Word) -> ContourTrace | None:
    """What the segmenter made of this word, if the method has a use for it.

    `auto` asks it about few words. For any other, it reads the piece now, for show.
    """
    trace = stages.reading.trace
    if isinstance(trace, ContestTrace):
        took_part = segmenter_took_part(stages, sum(word.columns) / 2)
        return trace.contour if took_part else stages.contour_for_show
    return trace if isinstance(trace, ContourTrace) else None


def glyphs_of(stages: LineStages, word: Word) -> tuple[int, int]:
    """Where the word starts and ends among the glyphs of a reading that scores whole words."""
    glyphs, middle = stages.reading.glyphs, sum(word.columns) / 2

    def distance(score: WordScore) -> float:
        return abs((glyphs[score.start].box[2] + glyphs[score.end - 1].box[0]) / 2 - middle)

    nearest = min(stages.reading.word_scores, key=distance)
    return nearest.start, nearest.end


def _traces(page: Page) -> Iterator[object]:
    return (stages.reading.trace for line in page.lines for stages in line.stages)


def has_cuts(page: Page) -> bool:
    """Do the segmenter's overlays have anything to draw?"""
    return any(isinstance(trace, ContestTrace | ContourTrace) for trace in _traces(page))


def has_cuts_for_show(page: Page) -> bool:
    """Would those overlays show a word that the segmenter had no part in reading?"""
    return any(map(_left_words_out, _traces(page)))


def _left_words_out(trace: object) -> bool:
    return isinstance(trace, ContestTrace) and any(word.outcome == "alone" for word in trace.words)


def outlines(stages: LineStages, boxes: Sequence[Box]) -> list[Polygon]:
    """Boxes of the line image, as the tilted shapes that they are on the page."""
    edges = np.array(boxes, float).reshape(-1, 4)
    x, y = stages.image.placement.to_page(edges[:, [0, 2, 2, 0]], edges[:, [1, 1, 3, 3]])
    return [list(zip(xs, ys, strict=True)) for xs, ys in zip(x.tolist(), y.tolist(), strict=True)]


def corners_of(box: Box) -> Polygon:
    left, top, right, bottom = box
    return [(left, top), (right, top), (right, bottom), (left, bottom)]


def word_outline(line: Line, word: Word) -> Polygon:
    if not line.stages or word.piece == NO_PIECE:
        return corners_of(word.box)
    stages = line.stages[word.piece]
    _, top, _, bottom = stages.image.box
    return outlines(stages, [(word.columns[0], top, word.columns[1], bottom)])[0]


def _segmenter_boxes(trace: ContourTrace | None, overlay: str) -> list[Box]:
    if trace is None:
        return []
    if overlay == "cuts":
        reach = round(2 * trace.pen_width())
        return [(x, top - reach, x, bottom + reach) for x, top, _, bottom in trace.cut_boxes()]
    return trace.subword_boxes() if overlay == "subwords" else trace.band_boxes()


def _segmenter_shapes(stages: LineStages, overlay: str) -> Iterator[tuple[Polygon, Style]]:
    """What took part in the reading comes from the reading itself; the rest is made now."""
    trace = stages.reading.trace
    if not isinstance(trace, ContestTrace | ContourTrace):
        return
    used = trace.contour if isinstance(trace, ContestTrace) else trace
    for_show = stages.contour_for_show if _left_words_out(trace) else None
    for source, took_part, styles in ((used, True, STYLES), (for_show, False, FOR_SHOW_STYLES)):
        boxes = [
            box
            for box in _segmenter_boxes(source, overlay)
            if segmenter_took_part(stages, (box[0] + box[2]) / 2) == took_part
        ]
        yield from ((shape, styles[overlay]) for shape in outlines(stages, boxes))


def _shapes(page: Page, overlay: str) -> Iterator[tuple[Polygon, Style]]:
    if overlay == "pictures":
        yield from ((corners_of(each.box), STYLES[each.kind]) for each in page.pictures)
        return
    for line in page.lines:
        if overlay in ("words", "doubtful"):
            words = (word for word in line.words if word.doubtful or overlay == "words")
            yield from ((word_outline(line, word), STYLES[overlay]) for word in words)
            continue
        for stages in line.stages:
            if overlay in SEGMENTER_OVERLAYS:
                yield from _segmenter_shapes(stages, overlay)
            else:
                style = STYLES[stages.script if overlay == "scripts" else overlay]
                yield outlines(stages, [stages.image.box])[0], style


def _draw_shape(pen: ImageDraw.ImageDraw, shape: Polygon, style: Style) -> None:
    if style.fill:
        pen.polygon(shape, style.fill + TINT)
    if style.underline:
        pen.line(shape[2:], style.underline, 3)
    if style.edge and not style.dashed:
        pen.line([*shape, shape[0]], style.edge, style.width)
    elif style.edge:
        for ends in pairwise([*shape, shape[0]]):
            start, end = sorted(ends)  # so that the two sides of a cut share their dashes
            points = np.linspace(start, end, 2 * round(math.dist(start, end) / (2 * DASH)) + 2)
            for dash in points.reshape(-1, 4).tolist():
                pen.line(dash, style.edge, style.width)


def paint_finder_map(picture: Image.Image, page: Page) -> None:
    """Tint the picture wherever the line finder saw a line's centre, a rule, or dots."""
    if not page.stages:
        return
    maps = (page.stages.band, page.stages.rules, page.stages.filler)
    for chances, colour in zip(maps, (palette.ORANGE, palette.BLUE, palette.GREEN), strict=True):
        mask = Image.fromarray(np.rot90(chances // 3 * 2, -page.stages.turns))
        picture.paste(colour, mask=mask.resize(picture.size, Image.Resampling.BILINEAR))


def preview_of(picture: Image.Image) -> Image.Image:
    """The page at a size that suits a screen."""
    zoom = min(max(SHORTEST_WIDTH / picture.width, 1), LONGEST_SIDE / max(picture.size))
    size = (max(round(picture.width * zoom), 1), max(round(picture.height * zoom), 1))
    return picture.resize(size, Image.Resampling.BICUBIC, reducing_gap=2).convert("RGB")


def draw_page(preview: Image.Image, page: Page, overlays: Collection[str]) -> Image.Image:
    """The overlays on a copy of the preview, turned upright."""
    picture = preview.copy()
    if "finder" in overlays:
        paint_finder_map(picture, page)
    pen, zoom = ImageDraw.Draw(picture, "RGBA"), picture.width / page.width

    def scaled(shape: Polygon) -> Polygon:
        return [(x * zoom, y * zoom) for x, y in shape]

    for overlay in (name for name in DRAWING_ORDER if name in overlays):
        for shape, style in _shapes(page, overlay):
            _draw_shape(pen, scaled(shape), style)
    for box in page.skipped:  # always drawn, and crossed: nothing is lost in silence
        first, second, third, fourth = scaled(corners_of(box))
        pen.line([first, second, third, fourth, first, third, second, fourth], palette.PURPLE, 2)
    return picture.rotate(90 * quarter_turns_of(page), expand=True)


def draw_line_images(page: Page) -> Image.Image:
    """The lines as the readers got them, one under another."""
    greys = [stages.image.grey for line in page.lines for stages in line.stages]
    width = max((grey.shape[1] for grey in greys), default=1)
    rows = [
        np.pad(grey, ((0, 4), (width - grey.shape[1], 0)), constant_values=190) for grey in greys
    ]
    return Image.fromarray(np.vstack(rows) if rows else np.full((1, 1), 255, np.uint8))
