"""Worksheets: A4 pages on which a class writes samples. Lengths are in millimetres."""

import io
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from PIL import Image, ImageDraw

from recognizer.alphabet import KASHIDA, LETTERS, TO_PERSIAN
from recognizer.errors import UsageError
from recognizer.letter.answers import SHAPE_BY_LABEL
from recognizer.lines.typeset import typeset_line
from recognizer.sheets import row_codes

DPI = 300
PIXELS = DPI / 25.4  # to the millimetre
PAGE = (210, 297)
CELL, HEAD = 20, 40
COLUMNS, ROWS = 7, 12
LEFT, TOP = 15, 42
RULE, DOT = 0.35, 2.5
ALPHABET = tuple(letter.char for letter in LETTERS)
WORDS = {
    "fa": (
        "کاربرگ حرف‌خوان",
        "آنچه سرِ هر ردیف آمده را در خانه‌های همان ردیف بنویسید؛ در هر خانه یکی.",
        "اشتباه شد؟ خانه را خط‌خطی کنید. نام لازم نیست.",
    ),
    "en": (
        "Harfkhan worksheet",
        "Copy what heads each row into the boxes of that row, one to a box.",
        "A slip? Scribble over the box. No name is needed.",
    ),
}


@dataclass(frozen=True)
class WorksheetPage:
    labels: tuple[str, ...]  # of the rows
    picture: Image.Image


def parse_labels(text: str) -> list[str]:
    """Split letters and digits such as "بپت" into labels. A joined form stands apart: "عـ ـع"."""
    to_persian_digits = str.maketrans("0123456789", "۰۱۲۳۴۵۶۷۸۹", ",،\u200c")
    labels: list[str] = []
    for word in text.translate(TO_PERSIAN).translate(to_persian_digits).split():
        labels += [word] if KASHIDA in word else word
    if unknown := [label for label in labels if label not in SHAPE_BY_LABEL]:
        raise UsageError(f"{unknown[0]!r} is not a Persian letter, a joined form or a digit")
    if not labels:
        raise UsageError("a worksheet needs at least one letter")
    return list(dict.fromkeys(labels))


def cell_box(row: int, column: int) -> tuple[float, float, float, float]:
    """A cell's box in pixels. Columns count from the left, and the last is the row's head."""
    left, top = LEFT + column * CELL, TOP + row * CELL
    right = left + (HEAD if column == COLUMNS else CELL)
    return left * PIXELS, top * PIXELS, right * PIXELS, (top + CELL) * PIXELS


def draw_pages(labels: Sequence[str], language: str = "fa") -> list[WorksheetPage]:
    """Draw the pages. A few letters get several rows each; many are shared between pages."""
    rows = np.repeat(list(labels), max(ROWS // len(labels), 1))
    shares = np.array_split(rows, -(-len(rows) // ROWS))
    return [_draw_page(tuple(share.tolist()), language) for share in shares]


def make_worksheet(labels: Sequence[str], language: str = "fa") -> bytes:
    return as_pdf([page.picture for page in draw_pages(labels, language)], WORDS[language][0])


def as_pdf(pictures: Sequence[Image.Image], title: str) -> bytes:
    """A PDF in pure black and white, which any printer or copier keeps as it is."""
    first, *rest = (picture.convert("1", dither=Image.Dither.NONE) for picture in pictures)
    file = io.BytesIO()
    first.save(file, "PDF", resolution=DPI, save_all=True, append_images=rest, title=title)
    return file.getvalue()


def headed_page(words: Sequence[str]) -> Image.Image:
    """An empty page under a title and two lines of instructions."""
    picture = Image.new("L", (round(PAGE[0] * PIXELS), round(PAGE[1] * PIXELS)), 255)
    for text, size, y in zip(words, (7, 4.2, 4.2), (17, 26, 32.5), strict=True):
        write_centred(picture, text, size, PAGE[0] / 2 * PIXELS, y * PIXELS)
    return picture


def _draw_page(labels: tuple[str, ...], language: str) -> WorksheetPage:
    picture = headed_page(WORDS[language])
    pen = ImageDraw.Draw(picture)
    for row, label in enumerate(labels):
        for column in range(COLUMNS + 1):
            left, top, right, bottom = cell_box(row, column)
            outline = [(left, top), (right, top), (right, bottom), (left, bottom), (left, top)]
            pen.line(outline, 0, round(RULE * PIXELS))
        write_centred(picture, label, 11, left + 0.27 * (right - left), (top + bottom) / 2)
        for down, across in np.argwhere(row_codes.code_of(label)):
            x = left + row_codes.ACROSS[across] * (right - left)
            pen.circle((x, top + row_codes.DOWN[down] * (bottom - top)), DOT / 2 * PIXELS, 0)
    return WorksheetPage(labels, picture)


def write_centred(picture: Image.Image, text: str, size: float, x: float, y: float) -> None:
    """Print a line of text with its middle at the pixel (x, y)."""
    ink = Image.fromarray(255 - typeset_line(text, size=size * PIXELS).grey)
    ink = ink.crop(ink.getbbox())
    picture.paste(0, (round(x - ink.width / 2), round(y - ink.height / 2)), ink)
