"""Added to stage 3: a small network says of each pixel of ink what it belongs to.

The published rule takes the largest piece of ink for the body. That fails when a dot touches the
body, when a stroke is broken, and when the caret of ژ is larger than its ر. The network is a
U-Net (Ronneberger and others, 2015), which labels pixels and names no letter. Most letters that it
learnt from had their dots rubbed out or exchanged at random, so it has to look for them.

Models of format 3 read what it finds, so its file must not change without a new format.
"""

import numpy as np

from recognizer.imaging.ink import find_pieces
from recognizer.imaging.morphology import dilation
from recognizer.inference import open_network
from recognizer.letter.prepare import Prepared
from recognizer.storage import MODELS

MARK_FINDER = MODELS / "marks.onnx"
# A dot's pixels are named after all the dots of its cluster, however these are written.
INK_KINDS = ("speck", "body", "one", "two", "three", "four", "bar", "madda")
SPECK, BODY, BAR = map(INK_KINDS.index, ("speck", "body", "bar"))
MARKS = slice(2, None)
FAINTEST_DOT = 0.12  # of the darkest ink
# How sure the network must be, on average over a piece, that it is a mark and not the body. Less is
# asked of a large piece that stands apart, since strokes seldom break in two halves.
SURE_IF_LARGE, SURE_IF_SMALL, SURE_IF_FAINT = 0.3, 0.85, 0.55
SURE_IF_TOUCHING, SURE_IF_TOUCHING_BAR = 0.9, 0.7
LARGE_PIECE = 4  # square pen widths
SMALLEST_TOUCHING_DOT, SMALLEST_FAINT_DOT = 0.5, 0.2  # square pen widths


def darkness_of(prepared: Prepared) -> np.ndarray:
    """(FRAME, FRAME), from 0 for paper to 1: all that the network sees, in training too."""
    return 1 - prepared.grey.astype(np.float32) / 255


def label_pixels(prepared: Prepared) -> np.ndarray:
    """(INK_KINDS, FRAME, FRAME): for each pixel, the probability of each kind of ink."""
    return open_network(MARK_FINDER).run(None, {"ink": darkness_of(prepared)[None, None]})[0][0]


def sort_ink(prepared: Prepared, chances: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """The body's pixels, and those of the marks and specks. Both lie on ink, never on paper."""
    binary, dot_area = prepared.binary, prepared.pen_width**2
    mark_chances = chances[MARKS].sum(axis=0)
    is_mark = mark_chances > 0.5
    pieces, areas, means = _mean_of_each_piece(binary, 1 - chances[BODY])
    is_apart = means > np.where(areas > LARGE_PIECE * dot_area, SURE_IF_LARGE, SURE_IF_SMALL)
    is_apart[np.argmin(means)] = False  # there is always a body
    apart = np.append(False, is_apart)[pieces]

    # Bars lie so close that they often touch, so one needs less proof than a dot.
    lead = (chances[BAR] > mark_chances / 2) * (SURE_IF_TOUCHING - SURE_IF_TOUCHING_BAR)
    touching = _sure_pieces(
        is_mark & binary & ~apart,
        mark_chances + lead,
        SURE_IF_TOUCHING,
        SMALLEST_TOUCHING_DOT * dot_area,
    )
    faint = _sure_pieces(
        is_mark & _faint_ink(prepared), mark_chances, SURE_IF_FAINT, SMALLEST_FAINT_DOT * dot_area
    )
    body = binary & ~apart & ~touching
    return (body, apart | touching | faint) if body.any() else (binary, faint)


def _mean_of_each_piece(ink: np.ndarray, values: np.ndarray) -> tuple[np.ndarray, ...]:
    """Label the connected pieces of `ink`; also each one's area, and its mean of `values`."""
    pieces, _, areas = find_pieces(ink)
    return pieces, areas, np.bincount(pieces[ink], values[ink])[1:] / areas


def _sure_pieces(
    ink: np.ndarray, chances: np.ndarray, sure: float, least_area: float
) -> np.ndarray:
    """The pieces of `ink` that are large enough, and whose mean chance is above `sure`."""
    if not ink.any():
        return ink
    pieces, areas, means = _mean_of_each_piece(ink, chances)
    return np.append(False, (means > sure) & (areas >= least_area))[pieces]


def _faint_ink(prepared: Prepared) -> np.ndarray:
    """What is too light for Otsu's threshold, clear of the strokes, and dark for its place."""
    darkness = darkness_of(prepared)
    least = np.maximum(0.6 * dilation(darkness, 5), FAINTEST_DOT)
    return (darkness > least) & ~dilation(prepared.binary, 5)
