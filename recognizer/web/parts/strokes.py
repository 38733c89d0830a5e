"""A drawing as pen strokes: to and from the canvas's JSON, and into a picture."""

import tomllib
from functools import cache
from itertools import pairwise
from pathlib import Path
from typing import Any

import numpy as np
from PIL import Image, ImageDraw, ImageOps

Stroke = tuple[tuple[float, float], ...]  # (x, y) points; a dot is a stroke that hardly moves
Drawing = tuple[Stroke, ...]

WIDTH, HEIGHT = 480, 400  # the canvas's own pixels; the style sheet fits it to the screen
PEN_WIDTH = 15
INK = "#1E2530"
MAX_POINTS = 20_000  # minutes of scribbling; more would only slow the other visitors down
CURVE_STEPS = np.linspace(0, 1, 9)[1:].tolist()
LONG_CURVE = 8  # pixels; a shorter curve is as good as straight


def from_canvas(canvas: dict[str, Any] | None) -> Drawing:
    """The strokes in the JSON of a Fabric.js canvas, whose pen writes M, Q and L commands."""
    strokes, budget = [], MAX_POINTS
    for shape in (canvas or {}).get("objects", []):
        if commands := shape.get("path", [])[:budget]:
            strokes.append(_follow(commands))
            budget -= len(commands)
    return tuple(strokes)


def to_canvas(drawing: Drawing, pen_width: int = PEN_WIDTH) -> list[dict[str, Any]]:
    pen = {"stroke": INK, "strokeWidth": pen_width, "fill": None}
    pen |= {"type": "Path", "strokeLineCap": "round", "strokeLineJoin": "round"}
    # The canvas draws nothing for a path of no length, so a dot starts a hair to the side.
    return [
        pen | {"path": [["M", x - 0.01, y], *(["L", *point] for point in rest or [(x, y)])]}
        for (x, y), *rest in drawing
    ]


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


def moved(drawing: Drawing, scale: float, right: float) -> Drawing:
    """Scaled about the canvas's top left corner, then shifted to the right."""
    return tuple(
        tuple((round(x * scale + right, 1), round(y * scale, 1)) for x, y in stroke)
        for stroke in drawing
    )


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
    points = [tuple(map(float, point.split(","))) for point in text.split()]
    curves = [
        ["Q", x, y, (x + next_x) / 2, (y + next_y) / 2]
        for (x, y), (next_x, next_y) in pairwise(points[1:])
    ]
    return _follow([["M", *points[0]], *curves, ["L", *points[-1]]])


def _follow(commands: list[list[Any]]) -> Stroke:
    points: list[tuple[float, float]] = []
    for kind, *numbers in commands:
        *control, x, y = (min(max(value, -WIDTH), 2 * WIDTH) for value in numbers)
        if kind == "Q" and abs(x - points[-1][0]) + abs(y - points[-1][1]) > LONG_CURVE:
            (start_x, start_y), (pull_x, pull_y) = points[-1], control
            points += [
                (_bezier(start_x, pull_x, x, step), _bezier(start_y, pull_y, y, step))
                for step in CURVE_STEPS
            ]
        else:
            points.append((x, y))
    return tuple((round(x, 1), round(y, 1)) for x, y in points)


def _bezier(start: float, pull: float, end: float, step: float) -> float:
    return (1 - step) ** 2 * start + 2 * step * (1 - step) * pull + step**2 * end
