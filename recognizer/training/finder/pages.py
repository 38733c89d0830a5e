"""Made-up pages for the finder: documents, notebooks, and patchworks of every kind of block."""

from collections.abc import Callable
from dataclasses import replace
from random import Random

import numpy as np
from PIL import Image, ImageChops, ImageFilter, ImageOps

from recognizer.training.finder.blocks import figures, prose, tables, writing
from recognizer.training.finder.labelled_page import Edges, LabelledPage, rule_style
from recognizer.training.finder.typecases import Stock, Typesetting, pick_words, side_by_side
from recognizer.training.synthesis.scenery import backdrop, draw_stamp, ink_tone, table_top

Block = Callable[[LabelledPage, Edges, Typesetting], None]

SHEET = 384  # pixels; larger than a training picture, so that a turned sheet still fills it


def nothing(sheet: LabelledPage, area: Edges, style: Typesetting) -> None:
    """Bare paper."""


# How often each block is picked for a patchwork.
BLOCKS: dict[Block, float] = {
    prose.prose: 4,
    prose.columns: 2.2,
    prose.items: 1.5,
    prose.choices: 1,
    prose.formulas: 1.3,
    prose.scattered: 2.2,
    prose.listing: 1,
    tables.table: 4.5,
    tables.styled_table: 2.5,
    tables.turned_table: 1,
    tables.exam: 0.8,
    tables.form: 3.5,
    figures.figure: 1.8,
    figures.prose_on_a_picture: 1.2,
    writing.writing: 1.2,
    nothing: 0.6,
}
# How often each follows in a document, and its least and greatest height in type sizes.
PASSAGES: dict[Block, tuple[float, float, float]] = {
    prose.prose: (4, 2, 8),
    prose.items: (3, 4, 10),
    prose.formulas: (3.5, 3, 10),
    prose.choices: (0.9, 2.5, 6),
    prose.listing: (1.2, 3, 10),
    prose.divider: (0.9, 0.8, 2),
    tables.table: (1.2, 4, 12),
    tables.styled_table: (2.5, 5, 16),
    tables.turned_table: (0.8, 8, 16),
    tables.exam: (1.2, 12, 45),
    figures.figure: (4.5, 7, 22),
    writing.writing: (0.4, 2, 7),
}


def lay_out(sheet: LabelledPage, area: Edges, style: Typesetting, depth: int) -> None:
    """Halve the area a few times, and give each part a block in a style of its own."""
    (left, top, right, bottom), size, rng = area, style.size, sheet.rng
    if not sheet.shows(area):
        return
    if rng.random() < 0.16:
        if rng.random() < 0.7:
            style = sheet.panel(area, style)
        else:
            sheet.frame(area, rule_style(style, rng))
        inset = size * rng.uniform(0.2, 0.9)
        left, top, right, bottom = left + inset, top + inset, right - inset, bottom - inset
    gap, share = size * rng.uniform(0.2, 0.9), rng.uniform(0.25, 0.75)
    if bottom - top > 6 * size and rng.random() < 0.7 / (1 + depth / 2):
        y = top + share * (bottom - top)
        parts = [(left, top, right, y - gap), (left, y + gap, right, bottom)]
        if rng.random() < 0.2:
            sheet.rule((left, y), (right, y), rule_style(style, rng))
    elif right - left > 16 * size and rng.random() < 0.3:
        x, gap = left + share * (right - left), gap + size / 2
        parts = [(left, top, x - gap, bottom), (x + gap, top, right, bottom)]
    else:
        if sheet.shows((left, top, right, bottom)) and min(right - left, bottom - top) > size:
            (block,) = rng.choices(list(BLOCKS), list(BLOCKS.values()))
            block(sheet, (left, top, right, bottom), style)
        return
    for part in parts:
        own = style
        if rng.random() < 0.35:
            zoom = rng.choice([0.7, 0.85, 1, 1.2, 1.5, 2, 3]) if depth < 2 else 1
            own = Typesetting(
                rng.choice(sheet.stock.faces),
                max(size * zoom, 5),
                style.ground,
                ink_tone(style.ground, rng),
            )
        lay_out(sheet, part, own, depth + 1)


def patchwork(sheet: LabelledPage, area: Edges, style: Typesetting) -> None:
    lay_out(sheet, area, style, 0)


def document(sheet: LabelledPage, area: Edges, style: Typesetting) -> None:
    """Part of a report or a schoolbook: headings and passages in one column, perhaps framed."""
    size, rng = style.size, sheet.rng
    width = size * rng.uniform(22, 42)
    left = (SHEET - width) / 2 + rng.uniform(-1, 1) * (abs(SHEET - width) / 2 + size)
    right, y = left + width, area[1] - size * rng.choice([0, rng.uniform(0, 8)])
    if rng.random() < 0.15:
        border = replace(style, size=size * rng.uniform(0.08, 0.5))
        sheet.frame((left - size, y - size, right + size, 2 * SHEET), border)
    while y < SHEET:
        if rng.random() < 0.3:
            face = rng.choice(sheet.stock.faces if rng.random() < 0.9 else sheet.stock.hands)
            head = replace(style, typecase=face, size=size * rng.uniform(1, 1.7))
            words = pick_words(head, "label", width, rng) * (rng.random() < 0.5)
            words += pick_words(head, "word", width * rng.uniform(0.15, 0.7), rng)
            sheet.write(words, right, y + 0.7 * head.size, 0.3 * head.size, head)
            y += head.size * rng.uniform(1.4, 2.2)
        (block,) = rng.choices(list(PASSAGES), [often for often, _, _ in PASSAGES.values()])
        height = size * rng.uniform(*PASSAGES[block][1:])
        block(sheet, (left, y, right, y + height), style)
        y += height + size * rng.uniform(0.1, 1.3)


def two_columns(sheet: LabelledPage, area: Edges, style: Typesetting) -> None:
    """A magazine's columns, perhaps under a figure."""
    left, top, right, bottom = area
    if sheet.rng.random() < 0.3:
        figures.figure(sheet, (left, top, right, top := top + (bottom - top) / 3), style)
    prose.columns(sheet, (left, top + 0.3 * style.size, right, bottom), style)


# How often a sheet is of each kind.
PAGES: dict[Block, float] = {
    patchwork: 26,
    document: 22,
    two_columns: 7,
    prose.items: 7,
    prose.choices: 4,
    prose.listing: 2,
    tables.table: 4,
    tables.styled_table: 9,
    tables.exam: 10,
    figures.cover: 2,
    tables.turned_table: 2,
    figures.figure: 3,
    tables.form: 4,
    tables.scores: 4,
    tables.letter_grid: 2,
    writing.writing: 19,
    writing.notebook: 10,
}


def add_watermark(sheet: LabelledPage, style: Typesetting) -> None:
    """A few large, pale, slanting words, which are no line."""
    rng = sheet.rng
    size = min(style.size * rng.uniform(2, 6), 110)
    large = replace(style, typecase=rng.choice(sheet.stock.faces), size=size)
    if words := pick_words(large, rng.choice(["word", "word", "latin"]), SHEET, rng):
        ink = side_by_side(words, size, size / 4)
        ink = ink.rotate(
            rng.choice([1, 1, -1]) * rng.uniform(20, 55), Image.Resampling.BILINEAR, True
        )
        mark = Image.new("L", sheet.picture.size, 255)
        corner = [(SHEET - side) // 2 + rng.randint(-60, 60) for side in ink.size]
        mark.paste(rng.randint(150, 230), (corner[0], corner[1]), ink)
        sheet.picture.paste(ImageChops.multiply(sheet.picture, mark))


def add_show_through(sheet: LabelledPage, style: Typesetting) -> None:
    """The print on the other side of the leaf: mirrored, pale and soft."""
    rng = sheet.rng
    back = LabelledPage(np.full((SHEET, SHEET), 255), sheet.stock, rng)
    prose.prose(back, (20, rng.uniform(0, 80), SHEET - 20, SHEET), replace(style, ground=255))
    behind = ImageOps.mirror(back.picture).filter(ImageFilter.BoxBlur(rng.uniform(0, 0.8)))
    paleness = Image.new("L", behind.size, rng.randint(150, 230))
    sheet.picture.paste(ImageChops.multiply(sheet.picture, ImageChops.screen(behind, paleness)))


def type_size(page: Block, rng: Random) -> float:
    """The first look at a page meets any size; the second brings the type to about 16 pixels."""
    spans = [(5.5, 11), (11, 21), (21, 40), (40, 100)]
    often = (48, 52, 0, 0) if page in (document, tables.exam) else (10, 76, 9, 5)
    least, most = rng.choices(spans, often)[0]
    return least * (most / least) ** rng.random()


def print_sheet(stock: Stock, rng: Random) -> LabelledPage:
    (page,) = rng.choices(list(PAGES), list(PAGES.values()))
    size = type_size(page, rng)
    ground = rng.choice([255, 255, rng.uniform(215, 255), rng.uniform(150, 245)])
    plain = np.full((SHEET, SHEET), ground, np.float32)
    if rng.random() < 0.045:  # a table top, with no text at all
        return LabelledPage(table_top(plain.shape, rng), stock, rng)
    paper = plain if rng.random() < 0.8 else backdrop(plain.shape, ground, rng)
    sheet = LabelledPage(paper, stock, rng)
    style = Typesetting(rng.choice(stock.faces), size, ground, ink_tone(ground, rng))
    left, top, right, bottom = (rng.uniform(-1.5 * size, 60) for _ in range(4))
    if page is not document and rng.random() < 0.15:  # a page that is mostly empty
        bottom = rng.uniform(60, max(SHEET - top - 3 * size, 60))
    page(sheet, (left, top, SHEET - right, SHEET - bottom), style)
    if rng.random() < 0.08:
        draw_stamp(sheet.picture, rng.uniform(0, SHEET), rng.uniform(0, SHEET), size, rng)
    if style.tone < 70 and size < 40 and rng.random() < 0.25:
        rng.choice([add_watermark, add_show_through, add_show_through])(sheet, style)
    for _ in range(rng.choice([0, 0, 0, 0, 1, 3, 10, 40])):  # dust
        x, y, wide = rng.uniform(0, SHEET), rng.uniform(0, SHEET), rng.random() ** 3 * 4
        sheet.draw.ellipse((x, y, x + wide, y + wide * rng.uniform(0.5, 1.5)), rng.randint(0, 170))
    return sheet
