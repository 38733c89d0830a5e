"""From a strip of any paper, screen or photo to one line of black ink on white.

A strip is two type sizes high, with the line's centre halfway down. Lengths are in type sizes.
"""

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from recognizer.imaging.blobs import find_blobs
from recognizer.imaging.morphology import dilation, line_filter, opening
from recognizer.imaging.quantiles import quantiles
from recognizer.imaging.ruling import erase_rules

BROADEST_STROKE = 0.55
SHORTEST_RULE_ACROSS, SHORTEST_RULE_DOWN = 2.0, 1.2  # no letter has so long a straight stroke
THICKEST_RULE = 0.15
CORE = 0.26  # every letter's body comes this near to the centre
FARTHEST_MARK = 0.82
LARGEST_DOT, LARGEST_BLOT = 0.22, 1.5
BASELINE = 1.16  # from the top
INK = 80  # of 255


def at_true_edges(grey: np.ndarray, light: np.ndarray) -> np.ndarray:
    """Text changes between light and dark only where its ground changes too."""
    if light.all() or not light.any():
        return light
    size, mostly = len(grey) // 2, light.mean() > 0.5
    settled = np.full(len(light), mostly)
    starts, ends = np.flatnonzero(np.diff(light != mostly, prepend=0, append=0)).reshape(-1, 2).T
    rows = grey[round(0.3 * size) : round(1.7 * size)].astype(np.int16)
    steps = np.pad(
        np.abs(np.median(rows[:, 2:] - rows[:, :-2], axis=0)), (1, 2), constant_values=99
    )

    def edge_near(column: int) -> int:
        first = max(column - size, 0)
        step = first + int(steps[first : column + size].argmax())
        return step if steps[step] > INK / 2 else column

    for start, end in zip(starts, ends, strict=True):
        around = np.c_[rows[:, max(start - 2 * size, 0) : start], rows[:, end : end + 2 * size]]
        darker_by = np.median(around) - np.median(rows[:, start:end])
        if (-darker_by if mostly else darker_by) > INK / 2:
            settled[edge_near(start) : edge_near(end)] = not mostly
    return settled


def ground_behind_outlines(grey: np.ndarray, ground: np.ndarray) -> np.ndarray:
    """A subtitle's black outline is not its ground. That shows above and below, and between."""
    size = len(grey) / 2
    usual = np.median(grey[round(0.4 * size) : round(1.6 * size) : 2], axis=0).astype(np.uint8)
    reach = int(0.75 * size)
    nearby = sliding_window_view(np.pad(usual, reach, "symmetric"), 2 * reach + 1)
    between = np.sort(nearby, kind="stable")[:, int(1.2 * reach)]  # a little above the median
    return np.maximum(ground, np.minimum(between, np.minimum(ground[1], ground[-2])))


def ground_under_blots(ground: np.ndarray) -> np.ndarray:
    """A blot that hides a letter or two must stay in sight, or the word would seem sure."""
    size = len(ground) // 2
    around = np.maximum(opening(ground[size], LARGEST_BLOT * size, 0), ground[[1, -2]].max(axis=0))
    is_blot = ground[size] - np.minimum(around, ground[size]) > 2 * INK
    return np.where(is_blot, around, ground) if is_blot.any() else ground


def darkness_of(grey: np.ndarray, light: np.ndarray) -> np.ndarray:
    """How far strokes stand out from their ground. `light` tells the columns of light text."""
    stroke, light = BROADEST_STROKE * len(grey) / 2, at_true_edges(grey, light)
    darkness = np.zeros_like(grey)
    if not light.all():
        darkness = 255 - grey
        darkness -= np.minimum(ground_under_blots(opening(darkness, stroke, 0, 1)), darkness)
    if light.any():
        ground = ground_behind_outlines(grey, opening(grey, stroke, 0, 1))
        darkness = np.where(light, grey - np.minimum(ground, grey), darkness)
    return darkness


def root_bars(darkness: np.ndarray, on_rule: np.ndarray) -> np.ndarray:
    """The rules that are a root's bar: they start at the top of a stroke, and are no box's lid."""
    size, blobs = len(darkness) // 2, find_blobs(on_rule)
    hook = max(round(0.25 * size), 1)
    is_bar = [
        bottom < size
        and hook < left < right < darkness.shape[1]
        and not on_rule[size:, left:right].any()
        and (darkness[bottom:size, left - hook : left + 2] > INK).any(axis=1).all()
        for left, _, right, bottom in blobs.boxes().tolist()
    ]
    return blobs.paint(np.array(is_bar))


def without_rules(darkness: np.ndarray) -> np.ndarray:
    """Erase underlines and the sides of boxes: straight strokes too long for any letter."""
    size = len(darkness) / 2
    thickened = line_filter(np.maximum, darkness, THICKEST_RULE / 3 * size, 0)  # a thin one wanders
    on_rule = opening(thickened, SHORTEST_RULE_ACROSS * size, 1) > darkness.max() // 3
    on_rule[round((1 - CORE) * size) : round((1 + CORE) * size)] = False  # there it is a kashida
    if on_rule.any():
        on_rule &= ~root_bars(darkness, on_rule)
        darkness = erase_rules(darkness, on_rule)
    paper = np.zeros_like(darkness[:1])
    padded = np.concatenate((paper, darkness, paper))
    return darkness - opening(padded, SHORTEST_RULE_DOWN * size, 0)[1:-1]


def at_full_contrast(darkness: np.ndarray) -> np.ndarray:
    """Wipe off the paper's grain, and make the ink black, in the shade as in the light."""
    size = len(darkness) / 2
    peaks = darkness[round(size / 2) : round(1.5 * size)].max(axis=0).astype(np.float32)
    usual, rough = quantiles(darkness[::2, ::3], 0.4, 0.62)
    (darkest,) = quantiles(peaks[peaks >= peaks.max() / 3], 0.9)
    grain = np.float32(min(2 * rough - usual, 0.4 * darkest))
    black = line_filter(np.maximum, peaks, 4 * size, 0).clip(0.4 * darkest, darkest)
    gain = (255 / np.maximum(black - grain, 12)).astype(np.float32)
    if not grain and (gain == 1).all():  # a one-bit scan, or a screenshot
        return darkness
    return ((darkness - grain) * gain).clip(0, 255).astype(np.uint8)


def without_neighbours(darkness: np.ndarray, above: float, below: float) -> np.ndarray:
    """Rub out the tails and dots of the next lines, whose centres lie `above` and `below`."""
    size = len(darkness) / 2
    up, down = (min(max(apart / 2 + 0.06, 0.56), FARTHEST_MARK) for apart in (above, below))
    ink = darkness > INK
    # All that reaches the core is the line's own. As one blob, it is far less work.
    ink[int((1 - CORE) * size) + 2 : int((1 + CORE) * size) - 1] = True
    blobs = find_blobs(ink, corners=True)
    top, bottom = blobs.boxes().T[1::2] / size - 1
    middle, cut_off = (top + bottom) / 2, (top == -1) | (bottom == 1)
    is_foreign = ((bottom < -CORE) | (top > CORE)) & (cut_off | (middle <= -up) | (middle >= down))
    if is_foreign.any():
        foreign = blobs.paint(is_foreign)
        halo = dilation(foreign, 0.12 * size)
        darkness = darkness * (~halo | (darkness > INK) & ~foreign)
    # Where two lines touch, they are parted a little past halfway.
    darkness[: max(round((0.9 - up) * size), 0)] = 0
    darkness[round((1.1 + down) * size) :] = 0
    return darkness


def rub_out_intruder(grey: np.ndarray, margin: float) -> None:
    """Remove a shape that reaches into the left `margin` from outside, and ends within it."""
    inked = (grey[:, : int(margin)] < 255 - INK).any(axis=0)
    if not inked.all():
        grey[:, : inked.argmin()] = 255


def rub_out_leader(grey: np.ndarray) -> None:
    """Remove dots from the left end. A leader lies on the baseline, and a zero stands above it."""
    size, ink = len(grey) / 2, grey < 255 - INK
    boxes = find_blobs(ink.max(axis=0, keepdims=True)).boxes()
    blots = [slice(left, right) for left, _, right, _ in boxes.tolist()]
    extents = [np.flatnonzero(ink[:, own].any(axis=1))[[0, -1]] / size for own in blots]
    lowest = next((bottom for top, bottom in extents if bottom - top > LARGEST_DOT), BASELINE)
    for own, (top, bottom) in zip(blots, extents, strict=True):
        if bottom - top > LARGEST_DOT or bottom < min(lowest, BASELINE) - 0.07:
            return
        grey[:, : own.stop + 1] = 255


def clean_strip(grey: np.ndarray, light: np.ndarray, above: float, below: float) -> np.ndarray:
    darkness = at_full_contrast(without_rules(darkness_of(grey, light)))
    return 255 - without_neighbours(darkness, above, below)
