"""A page with what was found drawn over it."""

from collections.abc import Collection, Iterator, Sequence
from typing import Any

import numpy as np
from PIL import Image, ImageDraw

from recognizer.figures import palette
from recognizer.page.glyphs import Box
from recognizer.page.results import Line, Page, quarter_turns_of

LONGEST_SIDE = 2000
SHORTEST_WIDTH = 1100  # small pictures are enlarged, so that thin overlays stay thin
TINT = "50"  # the opacity of a fill, in hexadecimal

Polygon = list[tuple[float, float]]


def trace_of(line: Line, method: str) -> Any:
    """What the "contour" or the "network" reader kept of this line, if that one has read it."""
    trace = line.stages.reading.trace if line.stages else None
    if type(trace).__name__ == f"{method.capitalize()}Trace":
        return trace
    return getattr(trace, method, None)


def outlines(line: Line, boxes: Sequence[Box]) -> list[Polygon]:
    """Boxes of the line image, as the tilted shapes that they are on the page."""
    assert line.stages
    edges = np.array(boxes, float).reshape(-1, 4)
    x, y = line.stages.image.placement.to_page(edges[:, [0, 2, 2, 0]], edges[:, [1, 1, 3, 3]])
    return [list(zip(xs, ys, strict=True)) for xs, ys in zip(x.tolist(), y.tolist(), strict=True)]


def word_outlines(line: Line) -> list[Polygon]:
    assert line.stages
    height = line.stages.image.grey.shape[0]
    return outlines(
        line, [(w.columns[0], height // 8, w.columns[1], height * 7 // 8) for w in line.words]
    )


def _shapes(line: Line, overlay: str) -> Iterator[Polygon]:
    assert line.stages
    contour = trace_of(line, "contour")
    if overlay == "lines":
        yield from outlines(line, [line.stages.image.box])
    elif overlay == "words":
        yield from word_outlines(line)
    elif overlay == "doubtful":
        shapes = zip(line.words, word_outlines(line), strict=True)
        yield from (shape for word, shape in shapes if word.doubtful)
    elif contour and overlay == "subwords":
        yield from outlines(line, contour.subword_boxes())
    elif contour and overlay == "band":
        yield from outlines(line, contour.band_boxes())
    elif contour and overlay == "cuts":
        reach = 2 * contour.pen_width()
        cuts = [(x, top - reach, x, bottom + reach) for x, top, _, bottom in contour.cut_boxes()]
        yield from outlines(line, cuts)


def preview_of(picture: Image.Image) -> Image.Image:
    """The page at a size that suits a screen."""
    zoom = min(max(SHORTEST_WIDTH / picture.width, 1), LONGEST_SIDE / max(picture.size))
    size = (max(round(picture.width * zoom), 1), max(round(picture.height * zoom), 1))
    return picture.resize(size, Image.Resampling.BICUBIC, reducing_gap=2).convert("RGB")


def draw_page(
    preview: Image.Image,
    page: Page,
    overlays: Collection[str],
    *,
    picked: tuple[int, int] | None = None,
) -> Image.Image:
    """The overlays on a copy of the preview, turned upright. `picked` is (line, word)."""
    picture = preview.copy()
    pen, zoom = ImageDraw.Draw(picture, "RGBA"), picture.width / page.width

    def scaled(shape: Polygon) -> Polygon:
        return [(x * zoom, y * zoom) for x, y in shape]

    styles = {  # fill, edge, width of the edge
        "band": (palette.GREEN + TINT, None, 0),
        "doubtful": (palette.ORANGE + TINT, None, 0),
        "lines": (None, palette.BLUE, 2),
        "words": (None, palette.GREEN, 2),
        "subwords": (None, palette.PURPLE, 1),
        "cuts": (None, palette.VERMILION, 2),
    }
    for overlay, (fill, edge, width) in styles.items():
        for line in page.lines if overlay in overlays else ():
            for shape in map(scaled, _shapes(line, overlay)):
                if fill:
                    pen.polygon(shape, fill)
                if edge:
                    pen.line([*shape, shape[0]], edge, width)
                if overlay == "doubtful":  # underlined too: colour is never the only cue
                    pen.line(shape[2:], palette.VERMILION, 3)
    for left, top, right, bottom in page.skipped if "lines" in overlays else ():
        pen.line(
            scaled([(left, top), (right, bottom), (left, bottom), (right, top)]), palette.RULE, 2
        )
    if picked:
        shape = scaled(word_outlines(page.lines[picked[0]])[picked[1]])
        pen.polygon(shape, palette.SKY_BLUE + TINT)
        pen.line([*shape, *shape[:2]], palette.BLUE, 4, "curve")
    return picture.rotate(90 * quarter_turns_of(page), expand=True)


def draw_line_images(page: Page) -> Image.Image:
    """The lines as the readers got them, one under another."""
    greys = [line.stages.image.grey for line in page.lines if line.stages]
    width = max((grey.shape[1] for grey in greys), default=1)
    rows = [
        np.pad(grey, ((0, 4), (width - grey.shape[1], 0)), constant_values=190) for grey in greys
    ]
    return Image.fromarray(np.vstack(rows) if rows else np.full((1, 1), 255, np.uint8))
