"""Bullets, check boxes, and the circles of an answer sheet, which count as check boxes."""

from random import Random

from PIL import Image, ImageDraw

from recognizer.training.finder.labelled_page import LabelledPage
from recognizer.training.finder.typecases import Typesetting

ENLARGED = 4  # a marker is only a few pixels, so it is drawn this much larger and then reduced
BULLETS = ("disc", "disc", "disc", "ring", "ring", "square", "diamond", "arrow", "tick", "four")
BOXES = ("box", "box", "box", "circle", "circle", "ticked", "crossed")
# Corners, in a square of side 1.
OUTLINES: dict[str, list[tuple[float, float]]] = {
    "square": [(0, 0), (1, 0), (1, 1), (0, 1)],
    "diamond": [(0.5, 0), (1, 0.5), (0.5, 1), (0, 0.5)],
    "four": [(0.5, 0), (1, 0.5), (0.5, 1), (0, 0.5)],
    "arrow": [(1, 0), (0.7, 0.5), (1, 1), (0, 0.5)],
}
TICK = [(0.18, 0.5), (0.42, 0.8), (0.88, 0.12)]


def marker_ink(shape: str, side: int, rng: Random) -> Image.Image:
    ink = Image.new("L", (ENLARGED * side, ENLARGED * side))
    draw, end = ImageDraw.Draw(ink), ink.width - 1
    pen = max(round(end * rng.uniform(0.05, 0.13)), 2)
    if shape in ("disc", "ring"):
        draw.ellipse((0, 0, end, end), 255 * (shape == "disc"), 255, pen + 1)
    elif shape == "circle":
        draw.ellipse((0, 0, end, end), 0, 255, max(pen // 2, 2))
    elif shape in OUTLINES:
        draw.polygon([(x * end, y * end) for x, y in OUTLINES[shape]], 255)
    elif shape in BOXES:
        draw.rounded_rectangle((0, 0, end, end), rng.choice([0, 0, 0, end // 6]), 0, 255, pen)
    if shape in ("tick", "ticked"):
        draw.line([(x * end, y * end) for x, y in TICK], 255, round(pen * rng.uniform(1, 1.8)))
    elif shape in ("crossed", "four"):
        near = end * rng.choice([0, 0.2])
        for x in (near, end - near):
            draw.line((x, near, end - x, end - near), 255 * (shape == "crossed"), pen)
    return ink.reduce(ENLARGED)


def draw_marker(
    sheet: LabelledPage, shape: str, right: float, y: float, style: Typesetting
) -> float:
    """Draw one of BULLETS or BOXES so that it ends at `right`. Returns its left."""
    rng, is_small = sheet.rng, shape in ("disc", "ring", "square")
    side = round(style.size * (rng.uniform(0.24, 0.48) if is_small else rng.uniform(0.5, 0.9)))
    side = max(round(side * (rng.uniform(1.2, 1.6) if shape == "circle" else 1)), 2)
    left, top = round(right - side), round(y - side / 2 - style.size * rng.uniform(-0.04, 0.14))
    if sheet.shows((left, top, right, top + side)):
        sheet.picture.paste(style.tone, (left, top), marker_ink(shape, side, rng))
        is_empty = shape in ("box", "circle")
        kind = "bullet" if shape in BULLETS else "check_box" if is_empty else "checked_box"
        spare = is_small * 0.07 * style.size
        sheet.mark_filler(kind, (left - spare, top - spare, right + spare, top + side + spare))
    return left
