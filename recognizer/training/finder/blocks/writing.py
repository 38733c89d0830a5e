"""Handwriting and Nastaliq: lines that slope, bend and crowd, on a notebook's paper."""

from dataclasses import replace
from random import Random

import numpy as np

from recognizer.training.cursive.paper import KINDS, ruling
from recognizer.training.finder.labelled_page import Edges, LabelledPage, steps
from recognizer.training.finder.typecases import Typesetting, pick_words, side_by_side
from recognizer.training.synthesis.scenery import as_image


def wandering(length: int, size: float, amount: float, rng: Random) -> np.ndarray:
    """How far a line lies from the straight at each column, with a swerve every few words."""
    knots = np.arange(0, length + 8 * size, size * rng.uniform(3, 8))
    return np.interp(np.arange(length), knots, [rng.gauss(0, amount * size) for _ in knots])


def write_lines(
    sheet: LabelledPage, area: Edges, style: Typesetting, pitch: float, drift: float
) -> None:
    """Lines `pitch` pixels apart. `drift` is how freely they slope and bend, from 0 to 1."""
    (left, top, right, bottom), rng = area, sheet.rng
    by_hand = style.typecase.script == "handwriting"
    space = rng.choice([0.3, 0.3, 0.6, 1.1]) if by_hand else rng.choice([0.12, 0.25])
    slope, ragged = rng.gauss(-0.02, 0.05) * drift, rng.choice([0.15, 0.5])
    clearance = rng.uniform(0.6, 0.8) if by_hand else 0.78  # type sizes
    previous = np.full(int(right - left) + 1, -np.inf)  # the line above, at each column
    for y in steps(top + 0.7 * style.size, bottom - 0.6 * style.size, pitch):
        size = style.size * (1 + 0.07 * by_hand * rng.gauss(0, 1))
        own, indent = replace(style, size=size), size * rng.random() ** 3 * 3
        room = (right - left - indent) * (rng.random() if rng.random() < ragged else 1)
        words = pick_words(own, "word", room, rng)
        if not words or rng.random() < 0.07:
            continue
        ink = side_by_side(words, size, size * space * rng.uniform(0.3, 1.4))
        end = max(int(right - left - indent), 1)
        ink = ink.crop((max(ink.width - end, 0), 0, ink.width, ink.height))
        columns = slice(end - ink.width, end)
        along = np.arange(-ink.width, 0)
        slope = 0.85 * slope + rng.gauss(-0.003, 0.018) * drift
        centre = y + along * slope + along**2 * rng.gauss(0, 0.0015) * drift / size
        centre += wandering(ink.width, size, 0.02 * by_hand + 0.08 * drift, rng)
        # A writer keeps clear of the line above, though tails and ascenders may cross.
        centre += max((previous[columns] + clearance * size - centre).max(), 0)
        previous[columns] = centre
        if centre.max() < bottom + size:
            sheet.press_along(ink, round(left) + columns.start, centre, own)


def writing(sheet: LabelledPage, area: Edges, style: Typesetting) -> None:
    """Handwriting or Nastaliq on the page's own paper. Verse stands in two columns."""
    (left, top, right, bottom), size, rng = area, style.size, sheet.rng
    own = replace(style, typecase=rng.choice(sheet.stock.hands))
    by_hand = own.typecase.script == "handwriting"
    pitch = size * rng.choice(
        [rng.uniform(0.85, 1.3), rng.uniform(1.1, 1.7), rng.uniform(1.4, 2.6)]
        + [rng.uniform(0.68, 1.0)] * by_hand
    )
    if not by_hand and right - left > 12 * size and rng.random() < 0.5:
        middle, reach = (left + right) / 2, size * rng.uniform(0.45, 1.5)
        for half in ((left, top, middle - reach, bottom), (middle + reach, top, right, bottom)):
            write_lines(sheet, half, own, pitch, 0)
    else:
        write_lines(
            sheet, area, own, pitch, rng.uniform(0.2, 1.2) if by_hand else rng.choice([0, 0, 0.3])
        )


def notebook(sheet: LabelledPage, area: Edges, style: Typesetting) -> None:
    """A whole sheet of ruled, squared or dotted paper, written on within `area`."""
    (left, top, right, bottom), size, rng = area, style.size, sheet.rng
    kind, pitch = (
        rng.choice(KINDS),
        size * rng.choice([rng.uniform(0.8, 1.2), rng.uniform(1.05, 2.4)]),
    )
    first = top + size * rng.uniform(0.75, 1.1)
    lines = ruling((sheet.side, sheet.side), pitch, rng, first=first, kind=kind)
    sheet.picture.paste(0, (0, 0), as_image(255 * lines))
    whole = (0, 0, sheet.side, sheet.side)
    sheet.mark_region("ruling", whole)
    sheet.mark("squared", whole, kind == "squared")
    if rng.random() < 0.4:  # the margin's line
        x = right + size * rng.uniform(-1, 0.8)
        sheet.draw.line((x, 0, x, sheet.side), round(style.ground * rng.uniform(0.3, 0.8)))
    hands = [hand for hand in sheet.stock.hands if hand.script == "handwriting"]
    own = replace(style, typecase=rng.choice(hands))
    end = bottom if rng.random() < 0.7 else rng.uniform(top + 2 * size, bottom)
    pitch *= rng.choice([1, 1, 1, 1, 2])
    write_lines(sheet, (left, top, right, end), own, pitch, rng.choice([0, 0.1, 0.2, 0.6]))
