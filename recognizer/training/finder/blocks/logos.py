"""Logos, seals, icons, signatures, bar codes and QR codes: small pictures that are no text."""

import numpy as np
from PIL import Image

from recognizer.training.finder.labelled_page import Edges, LabelledPage
from recognizer.training.finder.typecases import Typesetting
from recognizer.training.synthesis.scenery import draw_emblem, pixel_rng


def draw_blobs(sheet: LabelledPage, area: Edges, style: Typesetting) -> None:
    """Clip art: a few smooth closed curves, filled, outlined, or left as a scribble."""
    (left, top, right, bottom), rng = area, sheet.rng
    angles, is_scribble = np.linspace(0, 2 * np.pi, 120), rng.random() < 0.3
    for shrink in np.linspace(1, 0.3, rng.randint(1, 5)):
        waves = rng.sample(range(-9, 10) if is_scribble else range(-3, 5), 4)
        path = np.exp(1j * angles) * (not is_scribble)
        path += sum(
            rng.uniform(0.1, 0.35) * np.exp(1j * (n * angles + rng.uniform(0, 7))) for n in waves
        )
        x, y = (
            (part - part.min()) / np.ptp(part) * shrink + (1 - shrink) * rng.random()
            for part in (path.real, path.imag)
        )
        points = list(zip(left + x * (right - left), top + y * (bottom - top), strict=True))
        if not is_scribble:
            sheet.draw.polygon(points, rng.randint(30, 240))
        if is_scribble or rng.random() < 0.6:
            sheet.draw.line(points, style.tone, rng.choice([1, 1, 2]))


def draw_code(sheet: LabelledPage, area: Edges, style: Typesetting) -> None:
    """A QR code with its three eyes, or a bar code."""
    (left, top, right, bottom), rng = (round(edge) for edge in area), sheet.rng
    if rng.random() < 0.5:
        marks = pixel_rng(rng).random((rng.choice([21, 25, 33]),) * 2) < 0.5
        rings = np.abs(np.mgrid[-3:4, -3:4]).max(axis=0)
        marks[:7, :7] = marks[:7, -7:] = marks[-7:, :7] = rings != 2
    else:
        marks = pixel_rng(rng).random((1, rng.randint(20, 95))) < 0.5
    size = max(right - left, 1), max(bottom - top, 1)
    ink = Image.fromarray(marks).convert("L").resize(size, Image.Resampling.BOX)
    sheet.picture.paste(style.tone, (left, top), ink)


def draw_seal(sheet: LabelledPage, area: Edges, style: Typesetting) -> None:
    """Rings around an emblem, or the nested crescents of a crest."""
    (left, top, right, bottom), rng = area, sheet.rng
    is_crest, across, down = rng.random() < 0.5, right - left, bottom - top
    for inset in np.linspace(0, 0.35 if is_crest else 0.15, rng.randint(2, 3)).tolist():
        high = inset * down * (not is_crest)
        box = (left + inset * across, top + high, right - inset * across, bottom - high)
        for start, end in ((-65, 80), (100, 245)) if is_crest else ((0, 360),):
            sheet.draw.arc(box, start, end, style.tone, max(round(across * rng.uniform(0, 0.1)), 1))
    inner = (left + 0.3 * across, top + 0.3 * down, right - 0.3 * across, bottom - 0.3 * down)
    draw_emblem(sheet.picture, inner, style.tone, rng)


def draw_logo(sheet: LabelledPage, area: Edges, style: Typesetting) -> None:
    draw = sheet.rng.choice([draw_blobs, draw_blobs, draw_code, draw_seal, None])
    if draw:
        draw(sheet, area, style)
    else:
        draw_emblem(sheet.picture, area, style.tone, sheet.rng)
