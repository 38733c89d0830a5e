"""Photographs, charts and diagrams. Their labels are lines like any others."""

from collections.abc import Callable
from dataclasses import replace
from itertools import pairwise, product

import numpy as np
from PIL import Image

from recognizer.training.finder.blocks.logos import draw_blobs, draw_logo
from recognizer.training.finder.blocks.prose import prose
from recognizer.training.finder.labelled_page import Edges, LabelledPage, steps
from recognizer.training.finder.typecases import (
    Typesetting,
    pick_words,
    side_by_side,
    width_of,
)
from recognizer.training.synthesis.scenery import as_image, draw_emblem, ink_tone, picture


def label(
    sheet: LabelledPage, kind: str, x: float, y: float, room: float, style: Typesetting
) -> None:
    """Write a label whose middle is at (x, y)."""
    words, gap = pick_words(style, kind, room, sheet.rng), 0.25 * style.size
    sheet.write(words, x + width_of(words, style.size, gap) / 2, y, gap, style)


def photograph_of(sheet: LabelledPage, width: int, height: int) -> Image.Image:
    """Part of a real photograph, or a made-up texture."""
    rng = sheet.rng
    if rng.random() < 0.3:
        return as_image(picture((height, width), rng))
    photo = rng.choice(sheet.stock.photographs)
    zoom = min(photo.width / width, photo.height / height) * rng.uniform(0.3, 0.99)
    left = rng.uniform(0, photo.width - zoom * width)
    top = rng.uniform(0, photo.height - zoom * height)
    part = (left, top, left + zoom * width, top + zoom * height)
    grey = np.asarray(photo.resize((width, height), Image.Resampling.BILINEAR, part)) / 255
    grey = grey[:, :: rng.choice([1, -1])] ** (2 ** rng.uniform(-1.3, 1)) * rng.uniform(220, 330)
    return as_image(grey if rng.random() < 0.85 else 255 - grey)


def photographs(sheet: LabelledPage, area: Edges, style: Typesetting) -> None:
    """One photograph, a few side by side, or a collage."""
    (left, top, right, bottom), rng = area, sheet.rng
    count, gap = rng.choice([1, 1, 1, 2, 3, 4]), rng.choice([0, 0.3 * style.size])
    columns = pairwise(np.linspace(left, right + gap, count + 1).tolist())
    rows = pairwise(np.linspace(top, bottom, rng.randint(1, min(count, 3)) + 1).tolist())
    for (start, end), (upper, lower) in product(columns, rows):
        if sheet.shows(box := (start, upper, end - gap, lower)):
            seen = sheet.visible(box)
            sheet.picture.paste(photograph_of(sheet, seen[2] - seen[0], seen[3] - seen[1]), seen)
    if rng.random() < 0.2:
        x, y = rng.uniform(left, right), rng.uniform(top + style.size, bottom - style.size)
        white = replace(style, ground=100, tone=255, outlined=True)
        label(sheet, rng.choice(["word", "latin"]), x, y, 2 * min(x - left, right - x, 40), white)


def draw_series(sheet: LabelledPage, plot: Edges, kind: str) -> None:
    """One set of numbers as bars, a line or points."""
    (left, top, right, bottom), rng = plot, sheet.rng
    count = rng.randint(3, 16) if kind == "bars" else rng.choice([6, 12, 40, 120])
    walk = np.cumsum([rng.gauss(0, 1) for _ in range(count)])
    walk += np.sin(np.arange(count) * rng.uniform(0.05, 1.5)) * rng.choice([0, 3, 10])
    ys = bottom - (bottom - top) * (
        0.05 + (walk - walk.min()) / np.ptp(walk) * rng.uniform(0.4, 0.9)
    )
    step = (right - left) / count
    points = [(left + step * (n + 0.5), y) for n, y in enumerate(ys.tolist())]
    tone, reach = rng.randint(0, 190), step * rng.choice([0.5, rng.uniform(0.12, 0.42)])
    if kind == "line":
        sheet.draw.line(points, tone, rng.choice([1, 1, 2, 3]))
    dot, outline = rng.uniform(0.7, 2.5), rng.choice([None, 0])
    for x, y in points if kind != "line" or rng.random() < 0.4 else ():
        if kind == "bars":
            sheet.draw.rectangle((x - reach, y, x + reach, bottom), tone, outline)
        else:
            sheet.draw.ellipse((x - dot, y - dot, x + dot, y + dot), tone)


def draw_axes(sheet: LabelledPage, plot: Edges, style: Typesetting) -> None:
    """Axes with their ticks and numbers, and perhaps a grid."""
    (left, top, right, bottom), size, rng = plot, style.size, sheet.rng
    grid, tone = max(round(style.ground - rng.uniform(12, 80)), 0), rng.randint(0, 190)
    across, down, tick = rng.random() < 0.6, rng.random() < 0.35, rng.choice([0, 0.3 * size])
    kind = rng.choice(["digit", "number", "number"])
    for y in np.linspace(top, bottom, max(int((bottom - top) / size / rng.uniform(1.6, 4)), 2)):
        sheet.draw.line((left - tick, y, right if across else left, y), grid if across else tone)
        sheet.write(pick_words(style, kind, 2.4 * size, rng), left - 0.5 * size, y, 0, style)
    kind = rng.choice(["digit", "number", "number", "word", "latin"])
    for x in np.linspace(left, right, max(int((right - left) / size / rng.uniform(3.8, 7)), 2)):
        sheet.draw.line((x, top if down else bottom, x, bottom + tick), grid if down else tone)
        label(sheet, kind, x, bottom + size, 2.7 * size, style)
    corners = [(right, bottom), (left, bottom), (left, top), (right, top), (right, bottom)]
    sheet.draw.line(corners[: rng.choice([2, 3, 3, 5, 5])], tone)


def chart(sheet: LabelledPage, area: Edges, style: Typesetting) -> None:
    (left, top, right, bottom), size, rng = area, style.size, sheet.rng
    if rng.random() < 0.45:  # a frame, or a tinted ground
        tint = round(style.ground - rng.choice([0, 0, rng.uniform(8, 40)]))
        sheet.draw.rectangle(area, max(tint, 0), rng.randint(0, 220))
    titled, named, x = rng.random() < 0.5, rng.random() < 0.55, (left + right) / 2
    words = rng.choice(["word", "latin"])
    if titled:
        label(
            sheet, words, x, top + 1.2 * size, (right - left) / 2, replace(style, size=1.2 * size)
        )
    plot = (
        left + size * (3.2 + 1.5 * named),
        top + size * (0.8 + 1.8 * titled),
        right - 1.6 * size,
        bottom - size * (1.9 + 1.4 * named),
    )
    if min(plot[2] - plot[0], plot[3] - plot[1]) < 2 * size:
        photographs(sheet, area, style)
    elif rng.random() < 0.13:
        draw_pie(sheet, plot, style)
    else:
        if rng.random() < 0.15:
            sheet.draw.rectangle(plot, rng.choice([255, 230]))
        draw_axes(sheet, plot, style)
        kind = rng.choice(["bars", "bars", "line", "line", "line", "points"])
        for _ in range(1 if kind == "bars" else rng.randint(1, 3)):
            draw_series(sheet, plot, kind)
        if rng.random() < 0.3:
            draw_legend(sheet, plot[2] - 0.5 * size, plot[1] + size, style)
        if named:
            label(sheet, words, x, bottom - 0.9 * size, 7 * size, style)
            if name := pick_words(style, words, min(plot[3] - plot[1], 7 * size), rng):
                ink = side_by_side(name, size, 0.25 * size)
                sheet.press(ink, round(left), (plot[1] + plot[3]) / 2, style, 1)


def draw_legend(sheet: LabelledPage, right: float, top: float, style: Typesetting) -> None:
    size, rng, kind = style.size, sheet.rng, sheet.rng.choice(["word", "latin"])
    for y in steps(top, top + size * rng.uniform(1.4, 4), 1.3 * size):
        key = (right - 4.8 * size, y - 0.2 * size, right - 4.2 * size, y + 0.2 * size)
        sheet.draw.rectangle(key, rng.randint(0, 200))
        label(sheet, kind, right - 2 * size, y, 4 * size, style)


def draw_pie(sheet: LabelledPage, plot: Edges, style: Typesetting) -> None:
    (left, top, right, bottom), rng = plot, sheet.rng
    radius = min(right - left, bottom - top) / 2
    x, y = left + radius, (top + bottom) / 2
    cuts = sorted(rng.uniform(0, 360) for _ in range(rng.randint(1, 6)))
    for start, end in pairwise([0, *cuts, 360]):
        circle = (x - radius, y - radius, x + radius, y + radius)
        sheet.draw.pieslice(circle, start, end, rng.randint(40, 220), rng.choice([None, 255]))
    if right - left > 2 * radius + 5 * style.size:
        draw_legend(sheet, min(right, x + radius + 7 * style.size), y - style.size, style)


def draw_arrow(sheet: LabelledPage, start: complex, end: complex, size: float, tone: int) -> None:
    back = (start - end) / max(abs(start - end), 1) * 0.5 * size
    head = (end, end + back * (1 + 0.4j), end + back * (1 - 0.4j))
    sheet.draw.line((start.real, start.imag, end.real, end.imag), tone, 1 + (size > 14))
    sheet.draw.polygon([(point.real, point.imag) for point in head], tone)


def diagram(sheet: LabelledPage, area: Edges, style: Typesetting) -> None:
    """Labelled boxes and circles, joined by arrows."""
    (left, top, right, bottom), size, rng = area, style.size, sheet.rng
    across = max(int((right - left) / size / rng.uniform(5, 11)), 1)
    down = max(int((bottom - top) / size / rng.uniform(3, 6)), 1 + (across == 1))
    width, height = (right - left) / across, (bottom - top) / down
    places = [
        complex(left + width * (column + 0.5), top + height * (row + 0.5))
        for row in range(down)
        for column in range(across)
    ]
    if rng.random() < 0.25:  # the boundary of a system
        panel = (left + width * rng.uniform(0, 0.4), top, right, bottom)
        sheet.draw.rectangle(panel, rng.choice([None, rng.randint(170, 240)]), style.tone)
    places = rng.sample(places, max(round(len(places) * rng.uniform(0.55, 1)), 2))
    reach = complex(width * rng.uniform(0.25, 0.4), height * rng.uniform(0.22, 0.36))
    for count, place in enumerate(places[1:], 1):
        for other in sorted(places[:count], key=lambda p: abs(p - place))[: rng.choice([1, 1, 2])]:
            way = other - place
            inside = 1 / max(abs(way.real) / reach.real, abs(way.imag) / reach.imag)
            draw_arrow(sheet, other, place + way * inside, size, style.tone)
    fill = rng.choice([round(style.ground), round(style.ground), rng.randint(60, 235)])
    own = replace(style, ground=fill, tone=ink_tone(fill, rng))
    kind, roundness = rng.choice(["word", "word", "latin", "latin", "digit"]), rng.random()
    for place in places:
        box = [
            part for corner in (place - reach, place + reach) for part in (corner.real, corner.imag)
        ]
        if rng.gauss(roundness, 0.2) > 0.75:
            sheet.draw.ellipse(box, fill, style.tone)
        else:
            sheet.draw.rounded_rectangle(box, int(roundness * reach.imag * 0.8), fill, style.tone)
        label(sheet, kind, place.real, place.imag, 1.7 * reach.real, own)


def drawing(sheet: LabelledPage, area: Edges, style: Typesetting) -> None:
    """A schoolbook's line drawing: a figure of geometry, a circuit, or shapes of any kind."""
    (left, top, right, bottom), size, rng = area, style.size, sheet.rng
    kind, pen = rng.random(), rng.choice([1, 1, 2])
    points = [
        (rng.uniform(left + size, right - size), rng.uniform(top + size, bottom - size))
        for _ in range(rng.randint(3, 12))
    ]
    if kind < 0.25:
        side = min(right - left, bottom - top)
        draw_emblem(sheet.picture, (left, top, left + side, top + side), style.tone, rng)
        return
    for (x, y), (far_x, far_y) in pairwise([*points, points[0]]):
        box = (min(x, far_x), min(y, far_y), max(x, far_x), max(y, far_y))
        if kind < 0.5:
            sheet.draw.line((x, y, far_x, y, far_x, far_y), style.tone, pen)
            draw_emblem(
                sheet.picture, (x - size, y - size / 2, x + size, y + size / 2), style.tone, rng
            )
        elif kind < 0.75 and rng.random() < 0.8:
            sheet.draw.line((x, y, far_x, far_y), style.tone, pen)
        else:
            sheet.draw.ellipse(box, rng.choice([None, rng.randint(60, 240)]), style.tone, pen)
    for x, y in points[: rng.randint(0, 3)]:
        label(sheet, rng.choice(["digit", "latin", "word"]), x, y - 0.8 * size, 3 * size, style)


def geometry(sheet: LabelledPage, area: Edges, style: Typesetting) -> None:
    """A lettered polygon or a function's curve, perhaps on a pale grid."""
    (left, top, right, bottom), size, rng = area, style.size, sheet.rng
    left, top, right, bottom = left + size, top + size, right - size, bottom - size
    if rng.random() < 0.4:
        step, tone = (bottom - top) / rng.randint(2, 10), rng.randint(90, 225)
        xs, ys = steps(left, right, step), steps(top, bottom, step)
        for x, y in product(xs, ys):
            sheet.draw.line((x, top, x, y, left, y), tone)
    if rng.random() < 0.3:
        x, y, bend = rng.uniform(left, right), rng.uniform(top, bottom), rng.uniform(-0.1, 0.1)
        sheet.draw.line((left, y, right, y, x, y, x, top, x, bottom), style.tone)
        curve = [(at, y + bend * (at - x) ** 2) for at in steps(left, right, 2)]
        sheet.draw.line([point for point in curve if top < point[1] < bottom], style.tone, 2)
        for at in steps(left, right, 3 * size):
            label(sheet, "digit", at, y + 0.8 * size, size, style)
        return
    corners = [
        (left, bottom),
        (right, bottom),
        (rng.choice([left, right, (left + right) / 2]), top),
    ]
    corners += [(rng.uniform(left, right), top)] * (rng.random() < 0.3)
    sheet.draw.polygon(corners, rng.choice([None, None, rng.randint(190, 240)]), style.tone)
    for x, y in corners:
        if rng.random() < 0.3:
            sheet.draw.line((x, y, rng.uniform(left, right), bottom), style.tone)
        label(sheet, "letter", x, y + 0.6 * size * (1 if y > top else -1), 2 * size, style)


def logos(sheet: LabelledPage, area: Edges, style: Typesetting) -> None:
    """One logo or code, or a row of the same icon."""
    (left, top, right, bottom), rng = area, sheet.rng
    side = min(right - left, bottom - top) * rng.uniform(0.4, 1)
    count = rng.choice([1, int((right - left) / side)])
    for start in steps(left, right - side, 1.15 * side)[:count]:
        draw_logo(sheet, (start, top, start + side, top + side), style)


FIGURES: dict[Callable[[LabelledPage, Edges, Typesetting], None], float] = {
    photographs: 3,
    chart: 4,
    diagram: 2.5,
    drawing: 1.5,
    geometry: 2.5,
    logos: 2.5,
}


def figure(sheet: LabelledPage, area: Edges, style: Typesetting) -> None:
    """A figure of any kind, often with a caption, which is no part of it."""
    (left, top, right, bottom), size, rng = area, style.size, sheet.rng
    spare = (right - left - min(right - left, 2.6 * (bottom - top)) * rng.uniform(0.6, 1)) / 2
    if bottom - top > 7 * size and rng.random() < 0.7:
        caption, room = replace(style, size=size * rng.uniform(0.75, 1)), rng.uniform(0.3, 0.9)
        label(
            sheet, "word", (left + right) / 2, bottom - 0.6 * size, room * (right - left), caption
        )
        bottom -= size * rng.uniform(1.4, 2.4)
    if min(right - left - 2 * spare, bottom - top) > 3 * size:
        small = max(size * rng.uniform(0.5, 1), 4)
        labels = replace(style, typecase=rng.choice(sheet.stock.faces), size=small)
        (draw,) = rng.choices(list(FIGURES), list(FIGURES.values()))
        with sheet.figure():
            draw(sheet, (left + spare, top, right - spare, bottom), labels)


def prose_on_a_picture(sheet: LabelledPage, area: Edges, style: Typesetting) -> None:
    """Subtitles, or text over a faded photograph. Such a ground is no figure."""
    (left, top, right, bottom), rng = sheet.visible(area), sheet.rng
    behind = np.asarray(photograph_of(sheet, right - left, bottom - top), np.float32)
    if style.size > 10 and rng.random() < 0.45:
        own = replace(style, ground=128, tone=rng.choice([255, 255, 255, 230, 0]), outlined=True)
    else:
        ground = rng.choice([rng.uniform(30, 80), rng.uniform(170, 235), rng.uniform(170, 235)])
        behind = ground + (behind - behind.mean()) * rng.uniform(0.1, 0.4)
        own = replace(style, ground=ground, tone=255 * (ground < 128))
    sheet.picture.paste(as_image(behind), (left, top))
    prose(sheet, (left + style.size, top, right - style.size, bottom), own)


def cover(sheet: LabelledPage, area: Edges, style: Typesetting) -> None:
    """A book's cover: a printed title over an illustration, whose strokes are no handwriting."""
    (left, top, right, bottom), rng = area, sheet.rng
    style = sheet.panel(area, style) if rng.random() < 0.5 else style
    middle = top + (bottom - top) * rng.uniform(0.2, 0.5)
    prose(sheet, (left, top, right, middle), replace(style, size=style.size * 1.6), "centred")
    with sheet.figure():
        for _ in range(rng.randint(2, 7)):
            x, y = rng.uniform(left, right - 40), rng.uniform(middle, max(bottom - 40, middle))
            draw_blobs(sheet, (x, y, rng.uniform(x + 30, right), max(bottom, y + 30)), style)
