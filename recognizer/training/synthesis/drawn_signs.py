"""Signs that are drawn into a printed line: check boxes, blanks to fill in, and bullets.

Each function draws white on black, between the columns `left` and `right`. `centre` is the row of
the line's centre, and `size` the type size.
"""

from collections.abc import Iterable
from random import Random

import numpy as np
from PIL import Image, ImageDraw

from recognizer.lines.symbols import CIRCLE, FILL_IN, TICK, TICKED_BOX
from recognizer.lines.typeset import BASELINE

BULLET = "•"  # printed, but never read
CROSS = "✗"  # read as ×
FINER = 3  # signs are drawn this many times as large, and reduced for smooth edges
Pen = ImageDraw.ImageDraw
Points = list[tuple[float, float]]

# Outlines in a square from -1 to 1, y downwards.
TICK_STROKE = [(-0.65, 0.0), (-0.2, 0.6), (0.7, -0.7)]
DIAMOND = [(-1.0, 0.0), (0.0, -1.0), (1.0, 0.0), (0.0, 1.0)]
TRIANGLE = [(-1.0, 0.0), (0.9, -0.9), (0.9, 0.9)]
ARROWHEAD = [(-1.0, 0.0), (1.0, -0.85), (0.35, 0.0), (1.0, 0.85)]


def placed(points: Points, x: float, y: float, radius: float) -> Points:
    return [(x + radius * across, y + radius * down) for across, down in points]


def room_for(sign: str, size: float, rng: Random) -> float:
    """How much of the line's width the sign takes."""
    if sign == FILL_IN:
        return size * rng.uniform(1.1, rng.choice([2, 4]))
    return size * rng.uniform(*((0.8, 1.4) if sign == CIRCLE else (0.55, 1.0)))


def draw_check_box(pen: Pen, x: float, y: float, radius: float, ticked: bool, rng: Random) -> None:
    """A square, empty or with a tick or a cross in it."""
    stroke = max(round(radius * rng.uniform(0.08, 0.24)), 2)
    square = (x - radius, y - radius, x + radius, y + radius)
    pen.rounded_rectangle(square, rng.choice([0, 0, 0, radius / 4]), outline=255, width=stroke)
    if not ticked:
        return
    stroke, kind = max(round(radius * rng.uniform(0.14, 0.36)), 2), rng.random()
    if kind < 0.3:
        for side in (-1, 1):
            ends = placed([(-1, side), (1, -side)], x, y, radius * (0.6 if kind < 0.15 else 0.95))
            pen.line(ends, 255, stroke)
        return
    tick = [
        (across + rng.gauss(0, 0.07), down + rng.gauss(0, 0.07)) for across, down in TICK_STROKE
    ]
    if kind < 0.45:  # its tail leaves the square
        tick[-1] = (1.15, -1.25)
    if kind > 0.88:  # white on a filled square, as on a web page
        pen.rectangle(square, 255)
    pen.line(placed(tick, x, y, radius), 255 * (kind <= 0.88), stroke, "curve")


def draw_tick_or_cross(pen: Pen, x: float, y: float, radius: float, sign: str, rng: Random) -> None:
    stroke = max(round(radius * rng.uniform(0.12, 0.42)), 2)
    lines = [TICK_STROKE] if sign == TICK else [[(-0.6, -s), (0.6, s)] for s in (-0.65, 0.65)]
    for line in lines:
        points = [(across + rng.gauss(0, 0.07), down + rng.gauss(0, 0.07)) for across, down in line]
        pen.line(placed(points, x, y, radius), 255, stroke, "curve")


def draw_fill_in(pen: Pen, left: float, right: float, y: float, size: float, rng: Random) -> None:
    """A row of dots, of dashes, or a rule, on the baseline `y` or just under it."""
    kind = rng.random()
    if kind < 0.7:
        radius = size * rng.uniform(0.025, 0.06)
        pitch = min(radius * rng.uniform(3, 5.5), (right - left) / 5.5)  # more than an ellipsis
        for x in np.arange(left + radius, right - radius, pitch):
            pen.ellipse((x - radius, y - 2 * radius, x + radius, y), 255)
        return
    y, stroke = y + size * rng.uniform(-0.03, 0.14), max(round(size * rng.uniform(0.02, 0.05)), 2)
    pitch = size * rng.uniform(0.18, 0.3)
    for x in np.arange(left, right - pitch, pitch):
        pen.line((x, y, x + pitch * (0.7 if kind < 0.8 else 1), y), 255, stroke)


def draw_bullet(pen: Pen, x: float, y: float, size: float, rng: Random) -> None:
    """One of the bullets that Word offers."""
    kind = rng.choice(["disc"] * 4 + ["ring", "square", "tick", "diamond", "arrow", "arrow"])
    radius = size * rng.uniform(*((0.12, 0.22) if kind in ("disc", "square") else (0.19, 0.33)))
    square = (x - radius, y - radius, x + radius, y + radius)
    if kind == "disc":
        pen.ellipse(square, 255)
    elif kind == "ring":
        pen.ellipse(square, outline=255, width=round(size * 0.04))
    elif kind == "square":
        pen.rectangle(square, 255)
    elif kind == "tick":
        pen.line(placed(TICK_STROKE, x, y, 1.3 * radius), 255, round(size * rng.uniform(0.05, 0.1)))
    elif kind == "diamond":
        pen.polygon(placed(DIAMOND, x, y, radius), 255)
        for side in rng.choice([(), (-1, 1)]):  # parted into four
            pen.line(placed([(-1, side), (1, -side)], x, y, radius), 0, round(size * 0.05))
    else:
        way, shape = rng.choice([1, 1, -1]), rng.choice([TRIANGLE, ARROWHEAD])
        outline = placed([(way * across, down) for across, down in shape], x, y, radius)
        pen.polygon(outline, 255)
        if shape is ARROWHEAD and rng.random() < 0.6:  # its upper half is hollow
            pen.polygon(outline[:3], 0, 255, FINER)


def draw_signs(
    slots: Iterable[tuple[str, float, float]], shape: tuple[int, int], size: float, rng: Random
) -> np.ndarray:
    """Ink from 0 to 255 for a line of this shape. A slot is a sign with its left and its width."""
    image = Image.new("L", (FINER * shape[1], FINER * shape[0]))
    pen, centre, size = ImageDraw.Draw(image), image.height / 2, FINER * size
    for sign, left, width in slots:
        left, width = FINER * left, FINER * width
        x, y = left + width / 2, centre - size * rng.uniform(-0.04, 0.18)
        if sign == FILL_IN:
            draw_fill_in(pen, left, left + width, centre + BASELINE * size, size, rng)
        elif sign == BULLET:
            draw_bullet(pen, x, y, size, rng)
        elif sign == CIRCLE:
            radius, stroke = 0.44 * width, max(round(size * rng.uniform(0.025, 0.07)), 2)
            pen.ellipse((x - radius, y - radius, x + radius, y + radius), outline=255, width=stroke)
        elif sign in TICK + CROSS:
            draw_tick_or_cross(pen, x, y, 0.6 * width, sign, rng)
        else:
            draw_check_box(pen, x, y, 0.44 * width, sign == TICKED_BOX, rng)
    return np.asarray(image.reduce(FINER))
