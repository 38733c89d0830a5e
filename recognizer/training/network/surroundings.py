"""What a strip holds besides its line: neighbours, rules, boxes, stamps and a coloured ground."""

from random import Random

import numpy as np
from PIL import Image, ImageDraw, ImageFilter

from recognizer.training.synthesis.scenery import (
    as_image,
    backdrop,
    draw_stamp,
    ink_tone,
    picture,
    pixel_rng,
)

FAR = 9.0  # type sizes to a neighbour that is not there


def add_neighbours(ink: np.ndarray, size: float, rng: Random) -> tuple[np.ndarray, float, float]:
    """Shifted copies of the line stand in for the next ones. Returns how far away each is."""
    if rng.random() < 0.7:
        return ink, FAR, FAR
    spacing = rng.uniform(0.85, 1.4)
    step, crowded = round(spacing * size), ink.copy()
    for there, here in ((np.s_[step:], np.s_[:-step]), (np.s_[:-step], np.s_[step:])):
        other = np.roll(ink[there], rng.randrange(ink.shape[1]), axis=1)
        np.maximum(crowded[here], other, out=crowded[here])
    return crowded, spacing, spacing


def add_clutter(image: Image.Image, size: float, rng: Random) -> np.ndarray:
    """Ink that is not text. The line has 0.45 type sizes of paper at each end."""
    draw, (width, height) = ImageDraw.Draw(image), image.size
    pen, tone = rng.choice([1, 1, 2, 3]), rng.choice([0, 0, rng.randint(0, 170)])
    if rng.random() < 0.08:  # an underline
        y = height / 2 + size * rng.uniform(0.22, 0.45)
        ends = [rng.uniform(-0.3, 0.5) * width, rng.uniform(0.6, 1.3) * width]
        draw.line((ends[0], y, ends[1], y + rng.uniform(-1, 1)), tone, min(pen, 2))
    if rng.random() < (0.35 if width < 6 * size else 0.08):  # a cell, or some of its sides
        top, bottom = (height / 2 + size * side * rng.uniform(0.42, 1) for side in (-1, 1))
        left, right = size * rng.uniform(-0.2, 0.38), width - size * rng.uniform(-0.2, 0.38)
        if rng.random() < 0.3:  # so tight that the characters touch it
            top, bottom = (height / 2 + size * side * rng.uniform(0.3, 0.55) for side in (-1, 1))
            left, right = size * rng.uniform(0.3, 0.47), width - size * rng.uniform(0.3, 0.47)
        tilt, beyond = rng.choice([0, rng.uniform(-2, 2)]), rng.choice([0, size])
        for x, y in ((left, top), (right, bottom)):
            draw.line((left - beyond, y - tilt, right + beyond, y + tilt), tone, pen)
            if rng.random() < 0.7:
                draw.line((x + tilt, top - beyond, x - tilt, bottom + beyond), tone, pen)
    if rng.random() < 0.06 and width > 4 * size:
        draw_stamp(image, rng.uniform(0, width), height / 2 + size * rng.uniform(-2, 2), size, rng)
    return np.asarray(image)


def add_touching_rule(ink: np.ndarray, size: float, rng: Random) -> np.ndarray:
    """A table's rule that grazes the line's highest ink, such as a madda, or its lowest."""
    rows, pen = np.flatnonzero(ink.max(axis=1) > 128), rng.choice([1, 1, 2])
    if not rows.size:
        return ink
    inside = round(size * rng.uniform(-0.03, 0.06))
    top = rows[0] + inside - pen + 1 if rng.random() < 0.7 else rows[-1] - inside
    ruled = ink.copy()
    if abs(top - len(ink) / 2) > 0.3 * size:  # nearer to the centre it would strike the line out
        ruled[max(top, 0) : top + pen] = 255
    return ruled


def add_pale_text(grey: np.ndarray, rng: Random) -> np.ndarray:
    """Now and then a watermark, or the other side of the leaf. Both are made of the line itself."""
    kind, ink = rng.random(), Image.fromarray(255 - grey)
    if kind > 0.075:
        return grey
    if kind < 0.045:  # large and slanting
        part = ink.crop((0, 0, min(ink.width, 2 * ink.height), ink.height))
        zoom = rng.uniform(2.5, 5)
        part = part.resize((round(zoom * part.width), round(zoom * part.height)))
        pale = part.rotate(rng.uniform(-50, 50), Image.Resampling.BILINEAR)
        top = (ink.height - pale.height) // 2
    else:  # mirrored, and often running on past the end of the line
        pale = ink.transpose(Image.Transpose.FLIP_LEFT_RIGHT).filter(ImageFilter.BoxBlur(1))
        grey = np.pad(grey, ((0, 0), (rng.randrange(ink.width // 2), 0)), constant_values=255)
        top = round(ink.height * rng.uniform(-0.3, 0.3))
    behind = Image.new("L", grey.shape[::-1])
    behind.paste(pale, (rng.randint(-pale.width // 3, ink.width // 4), top))
    return (grey * (1 - np.asarray(behind) / 255 * rng.uniform(0.12, 0.38))).astype(np.uint8)


def colour(grey: np.ndarray, size: float, rng: Random) -> tuple[np.ndarray, np.ndarray]:
    """The line on another ground, and which of its columns are light on dark."""
    light, kind = np.zeros(grey.shape[1], bool), rng.random()
    if kind < 0.7:
        return grey, light
    ink = 1 - grey / np.float32(255)
    if kind < 0.725:  # a subtitle: white with a dark outline or shadow, over a picture
        spread = as_image(255 * ink).filter(ImageFilter.BoxBlur(size * rng.uniform(0.03, 0.08)))
        outline = np.minimum(np.asarray(spread) / np.float32(40), 1)
        outline = np.roll(outline, rng.choice([0, 0, 1, 2]), (0, 1))
        behind = backdrop(grey.shape, rng.uniform(40, 210), rng)
        behind = picture(grey.shape, rng) * 0.4 + 0.5 * behind if rng.random() < 0.3 else behind
        return np.asarray(as_image(behind * (1 - outline) * (1 - ink) + 255 * ink)), ~light

    def painted() -> tuple[np.ndarray, bool]:
        ground = rng.uniform(0, 255)
        behind, tone = backdrop(grey.shape, ground, rng), ink_tone(ground, rng)
        return behind + (tone - behind) * ink, tone > ground

    coloured, light[:] = painted()
    gaps = np.flatnonzero(ink[len(ink) // 3 : -len(ink) // 3].max(axis=0) < 0.3)
    if kind < 0.77 and gaps.size:  # some words are selected; the finder misses the edge by a little
        start, end = sorted(rng.choices(gaps.tolist(), k=2))
        selected, is_light = painted()
        reach = round(len(ink) / 2 - size * rng.uniform(0.55, 0.9))
        coloured[reach:-reach, start:end] = selected[reach:-reach, start:end]
        light[max(start + rng.randint(-3, 3), 0) : max(end + rng.randint(-3, 3), 0)] = is_light
    coloured += pixel_rng(rng).standard_normal(grey.shape, np.float32) * (4 * rng.random() ** 2)
    return np.asarray(as_image(coloured)), light
