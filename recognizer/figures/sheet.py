"""Many stage pictures on one sheet, in the shape of a slide."""

from collections.abc import Sequence

import numpy as np
from PIL import Image, ImageOps

from recognizer.figures import palette

WIDTH, HEIGHT = 2560, 1440
MARGIN = 48  # around the sheet, and between its pictures
CAPTION_HEIGHT = 88


def draw_sheet(
    stages: Sequence[tuple[np.ndarray, Image.Image]], *, right_to_left: bool
) -> Image.Image:
    """Each stage is a caption, already typeset in grey, and its picture. They run in rows."""
    sheet = Image.new("RGB", (WIDTH, HEIGHT), palette.PAPER)
    if not stages:
        return sheet
    shape = stages[0][1].width / stages[0][1].height
    columns = max(range(1, len(stages) + 1), key=lambda n: _picture_height(len(stages), n, shape))
    width, height = _cell_size(len(stages), columns)
    tallest = int(_picture_height(len(stages), columns, shape))
    for index, (caption, picture) in enumerate(stages):
        row, column = divmod(index, columns)
        if right_to_left:
            column = columns - 1 - column
        left, top = MARGIN + column * (width + MARGIN), MARGIN + row * (height + MARGIN)
        picture = ImageOps.contain(picture, (width, tallest), Image.Resampling.BOX)
        words = Image.fromarray(caption)
        words.thumbnail((width, CAPTION_HEIGHT))
        top += (height - CAPTION_HEIGHT + tallest) // 2 - picture.height  # captions in one line
        sheet.paste(picture, (left + (width - picture.width) // 2, top))
        sheet.paste(words, (left + (width - words.width) // 2, top + picture.height))
    return sheet


def _cell_size(count: int, columns: int) -> tuple[int, int]:
    rows = -(-count // columns)
    return (WIDTH - MARGIN) // columns - MARGIN, (HEIGHT - MARGIN) // rows - MARGIN


def _picture_height(count: int, columns: int, shape: float) -> float:
    """How tall a picture of this shape (width over height) comes out with so many columns."""
    width, height = _cell_size(count, columns)
    return min(width / shape, height - CAPTION_HEIGHT)
