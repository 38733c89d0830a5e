"""Small arrays as large, sharp pictures."""

import io
from collections.abc import Iterable
from pathlib import Path

import numpy as np
from PIL import Image, ImageColor, ImageDraw

from recognizer.figures import palette
from recognizer.storage import write_atomically

SIDE = 512


def paint_cells(*layers: tuple[np.ndarray, str]) -> Image.Image:
    """Paint each (mask, colour) over the ones before it."""
    cells = np.empty((*layers[0][0].shape, 3), np.uint8)
    cells[:] = ImageColor.getrgb(palette.PAPER)
    for mask, colour in layers:
        cells[mask] = ImageColor.getrgb(colour)
    return _enlarge(cells, SIDE)


def shade_cells(ink: np.ndarray, *, ruled: bool = False, side: int = SIDE) -> Image.Image:
    """From paper (0) to full ink (1)."""
    paper, full = (np.array(ImageColor.getrgb(each)) for each in (palette.PAPER, palette.INK))
    picture = _enlarge((paper + ink[..., None].clip(0, 1) * (full - paper)).astype(np.uint8), side)
    if ruled:
        pen, cell = ImageDraw.Draw(picture), picture.width // ink.shape[1]
        for line in range(0, max(picture.size) + 1, cell):
            pen.line((line, 0, line, picture.height), palette.FAINT_INK)
            pen.line((0, line, picture.width, line), palette.FAINT_INK)
    return picture


def draw_bars(values: np.ndarray, *, top: float, marked: int) -> Image.Image:
    """Upright bars, left to right, with an arrowhead over the marked one."""
    picture = Image.new("RGB", (SIDE, SIDE // 2), palette.PAPER)
    pen, step, floor = ImageDraw.Draw(picture), SIDE / len(values), picture.height - 10
    for index, value in enumerate(values):
        middle, peak = (index + 0.5) * step, floor - 2 - (floor - 40) * value / top
        colour = palette.WINNER if index == marked else palette.BAR
        pen.rectangle((middle - 0.38 * step, peak, middle + 0.38 * step, floor), colour)
        if index == marked:
            corners = [(middle - 9, peak - 22), (middle + 9, peak - 22), (middle, peak - 6)]
            pen.polygon(corners, palette.INK)
    return picture


def framed(picture: Image.Image) -> Image.Image:
    """Outline the picture, so that its paper has an edge on a white page."""
    box = (0, 0, picture.width - 1, picture.height - 1)
    ImageDraw.Draw(picture).rectangle(box, outline=palette.RULE)
    return picture


def write_pictures(pictures: Iterable[tuple[str, Image.Image]], folder: Path) -> None:
    """Save (name, picture) pairs as 01-name.png, 02-name.png and so on."""
    for number, (name, picture) in enumerate(pictures, start=1):
        file = io.BytesIO()
        picture.save(file, "PNG")
        write_atomically(folder / f"{number:02}-{name}.png", file.getvalue())


def _enlarge(cells: np.ndarray, side: int) -> Image.Image:
    height, width = cells.shape[:2]
    cell = max(side // max(height, width), 1)
    return Image.fromarray(cells).resize((width * cell, height * cell), Image.Resampling.NEAREST)
