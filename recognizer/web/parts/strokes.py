"""A drawing as pen strokes: from the canvas or the examples, and into a picture."""

import tomllib
from contextlib import suppress
from functools import cache
from itertools import pairwise
from pathlib import Path

import numpy as np
from PIL import Image, ImageDraw, ImageOps

Stroke = tuple[tuple[float, float], ...]  # (x, y) points; a dot is a stroke that hardly moves
Drawing = tuple[Stroke, ...]

WIDTH, HEIGHT = 480, 400  # the canvas's own pixels; the style sheet fits it to the screen
PEN_WIDTH = 12
INK = "#1E2530"
MAX_POINTS = 20_000  # minutes of scribbling; more would only slow the other visitors down
FILLED_SHARE = 0.85  # of a canvas, at most, by a drawing brought from another
CURVE_STEPS = np.linspace(0, 1, 9)[1:, None]


def from_canvas(sent: object) -> Drawing:
    """The strokes that the browser sent, as lists of [x, y]. What is no stroke is left out."""
    strokes, budget = [], MAX_POINTS
    for points in sent if isinstance(sent, list) else []:
        with suppress(TypeError, ValueError, KeyError, OverflowError):
            kept = np.nan_to_num(np.array(points[:budget], float)).clip(-WIDTH, 2 * WIDTH)
            if stroke := tuple((x, y) for x, y in kept.reshape(-1, 2).tolist()):
                strokes.append(stroke)
                budget -= len(stroke)
    return tuple(strokes)


def render(
    drawing: Drawing, pen_width: int = PEN_WIDTH, size: tuple[int, int] = (WIDTH, HEIGHT)
) -> np.ndarray:
    """Black ink on white, as the canvas shows it, in the middle of a square of paper."""
    picture = Image.new("L", size, 255)
    pen, radius = ImageDraw.Draw(picture), (pen_width - 1) / 2
    for stroke in drawing:
        pen.line(stroke, fill=0, width=pen_width)
        for point in stroke:
            pen.circle(point, radius, fill=0)
    return np.asarray(ImageOps.expand(picture, (0, (size[0] - size[1]) // 2), 255))


def moved(drawing: Drawing, scale: float, right: float, down: float = 0) -> Drawing:
    """Scaled about the canvas's top left corner, then shifted."""
    return tuple(
        tuple((round(x * scale + right, 1), round(y * scale + down, 1)) for x, y in stroke)
        for stroke in drawing
    )


def centred(drawing: Drawing, size: tuple[int, int], largest_scale: float) -> Drawing:
    """In the middle of a canvas of this size, and as large as fits, up to `largest_scale`."""
    points = np.concatenate(drawing)
    first, last = points.min(axis=0), points.max(axis=0)
    scale = min(largest_scale, *(FILLED_SHARE * np.array(size) / np.maximum(last - first, 1)))
    right, down = (np.array(size) / 2 - scale * (first + last) / 2).tolist()
    return moved(drawing, float(scale), right, down)


@cache
def examples() -> dict[str, tuple[str, Drawing]]:
    """Ready drawings by their name in a link, each with the label of its button."""
    table = tomllib.loads(Path(__file__).with_name("examples.toml").read_text(encoding="utf-8"))
    return {
        name: (example["label"], tuple(_smooth(stroke) for stroke in example["strokes"]))
        for name, example in table.items()
    }


def _smooth(text: str) -> Stroke:
    """A rounded line from "x,y x,y ...". Repeat a point to keep a corner sharp."""
    points = np.array([point.split(",") for point in text.split()], float)
    line = [points[0]]
    for pull, following in pairwise(points[1:]):  # a Bézier curve to halfway to the next point
        start, end, step = line[-1], (pull + following) / 2, CURVE_STEPS
        line += list((1 - step) ** 2 * start + 2 * step * (1 - step) * pull + step**2 * end)
    return tuple((x, y) for x, y in np.round([*line, points[-1]], 1).tolist())
