"""Stage 4: describe the letter in numbers."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from PIL import Image
from scipy import ndimage
from skimage.measure import label

from recognizer.imaging.morphology import dilation
from recognizer.letter.dots import DOTS_IN, MarkKind
from recognizer.letter.gradients import Gradients, measure_gradients
from recognizer.letter.marks import Parts
from recognizer.letter.prepare import FRAME, Prepared
from recognizer.letter.thinning import NEIGHBOURHOODS, count_runs, neighbourhood_codes

GRID = 15
SMALLEST_LOOP = 3  # pixels
LONG_LINE = 0.4  # of the body's longer side
RAY_STOPPER = 0.25  # a cell of the grid with this much ink stops a ray
LISTED_MARKS = 3
RUNS = np.array([count_runs(neighbours) for neighbours in NEIGHBOURHOODS], np.uint8)
IS_TIP = (RUNS <= 1) & (np.sum(NEIGHBOURHOODS, axis=1) <= 3)  # a pixel at which a stroke ends
LONGEST_SPUR = 1.0  # pen widths
CROSSING_SLACK = 4.4  # pixels; thinning turns an X into two forks, a pen and this far apart at most

# What network 2 may be given, and how many numbers each is. Stored models depend on these.
FEATURE_SIZES = {"counts": 7, "histograms": 30, "rays": 60, "dots": 150, "gradients": 680}
FEATURE_NAMES = tuple(FEATURE_SIZES)


@dataclass(frozen=True)
class Found:
    """Things of one kind found on the body."""

    count: int
    labels: np.ndarray  # (FRAME, FRAME): 0 for nothing, then 1 to count


@dataclass(frozen=True)
class Features:
    grid: np.ndarray  # (GRID, GRID), the body alone; 0 is paper, 1 is ink
    loops: Found
    crossings: Found
    vertical_lines: Found
    horizontal_lines: Found
    row_histogram: np.ndarray  # ink in each row of the grid, top first
    column_histogram: np.ndarray  # and in each column, left first
    rays: np.ndarray  # (4, GRID): empty cells before the first ink, from left, right, top, bottom
    gradients: Gradients
    vectors: dict[str, np.ndarray]  # "pixels" and each of FEATURE_NAMES, as the networks get them


def measure_features(
    prepared: Prepared, skeleton: np.ndarray, parts: Parts, kinds: Sequence[MarkKind]
) -> Features:
    """Measure the body and the marks. `kinds` says what each mark was taken for."""
    left, top, right, bottom = parts.body_box
    width, height = right - left, bottom - top
    skeleton = skeleton & parts.body
    grid = shrink_to_grid(parts.body[top:bottom, left:right])
    line_length = round(LONG_LINE * max(width, height))
    found = (
        find_loops(parts.body),
        find_crossings(skeleton, prepared.pen_width) if prepared.refined else find_forks(skeleton),
        find_lines(skeleton, line_length, axis=0),
        find_lines(skeleton, line_length, axis=1),
    )
    rows, columns, rays = grid.sum(axis=1), grid.sum(axis=0), cast_rays(grid)
    gradients = measure_gradients(prepared, parts)

    counts = [min(each.count, 4) / 2 for each in found]
    sizes = [width / FRAME, height / FRAME, prepared.pen_width / 10]
    vectors = {
        "pixels": grid.ravel(),
        "counts": np.array(counts + sizes),
        "histograms": np.concatenate([rows, columns]) / GRID,
        "rays": rays.ravel() / GRID,
        "dots": np.concatenate(
            [describe_marks(parts, kinds if prepared.refined else None), gradients.marks.ravel()]
        ),
        "gradients": np.concatenate([gradients.whole.ravel(), gradients.body.ravel()]),
    }
    vectors = {name: vector.astype(np.float32) for name, vector in vectors.items()}
    return Features(grid, *found, rows, columns, rays, gradients, vectors)


def shrink_to_grid(body: np.ndarray) -> np.ndarray:
    """Centre the body in a square and shrink it. Soft edges forgive a stroke that is a cell off."""
    height, width = body.shape
    side = max(height, width)
    square = np.zeros((side, side), np.float32)
    top, left = (side - height) // 2, (side - width) // 2
    square[top : top + height, left : left + width] = body
    grid = np.asarray(Image.fromarray(square).resize((GRID, GRID), Image.Resampling.BILINEAR))
    return grid / grid.max()


def find_loops(body: np.ndarray) -> Found:
    """Closed regions: patches of paper that cannot be reached from outside."""
    patches = label(np.pad(~body, 1, constant_values=True), connectivity=1)
    is_loop = np.bincount(patches.ravel()) >= SMALLEST_LOOP
    is_loop[:2] = False  # the ink, and the paper outside
    return Found(int(is_loop.sum()), (np.cumsum(is_loop) * is_loop)[patches[1:-1, 1:-1]])


def find_forks(skeleton: np.ndarray) -> Found:
    """The published crossings: pixels from which three or more strokes lead away."""
    return _label(skeleton & (RUNS.take(neighbourhood_codes(skeleton)) >= 3))


def find_crossings(skeleton: np.ndarray, pen_width: float) -> Found:
    """Places where strokes meet or cross, counted as a person would.

    The corners of a thick stroke leave spurs on its skeleton, so every end is pruned first. Forks
    that then lie within one blot of ink are one crossing.
    """
    for _ in range(round(LONGEST_SPUR * pen_width)):
        skeleton = skeleton & ~IS_TIP.take(neighbourhood_codes(skeleton))
    forks = skeleton & (RUNS.take(neighbourhood_codes(skeleton)) >= 3)
    # Two slanted strokes may cross in a square of four pixels, none of which is a fork.
    forks[1:, 1:] |= skeleton[1:, 1:] & skeleton[1:, :-1] & skeleton[:-1, 1:] & skeleton[:-1, :-1]
    blots = _label(dilation(forks, pen_width + CROSSING_SLACK))
    return Found(blots.count, blots.labels * forks)


def find_lines(skeleton: np.ndarray, length: int, *, axis: int) -> Found:
    """Long vertical (axis 0) or horizontal (axis 1) strokes. A slight bend is allowed."""
    widened = ndimage.maximum_filter1d(skeleton, 3, 1 - axis)
    if widened.sum(axis=axis).max() < length:
        return _label(np.zeros_like(skeleton))
    ruler = (length | 1, 1) if axis == 0 else (1, length | 1)  # odd, so that it has a middle
    return _label(ndimage.grey_opening(widened, ruler, mode="constant"))


def cast_rays(grid: np.ndarray) -> np.ndarray:
    """Shine light from each side, and see how far it gets."""
    ink = grid > RAY_STOPPER
    views = np.stack([ink, ink[:, ::-1], ink.T, ink.T[:, ::-1]])
    return np.where(views.any(axis=2), views.argmax(axis=2), len(grid))


def describe_marks(parts: Parts, kinds: Sequence[MarkKind] | None) -> np.ndarray:
    """How many dots there are, and the size and place of the largest marks, relative to the body.

    Without `kinds`, every mark counts once, and has the dots that the published rule gives it.
    """
    named = [(mark, mark.dots) for mark in parts.marks]
    count = len(named)
    if kinds is not None:
        pairs = zip(parts.marks, kinds, strict=True)
        named = [(mark, DOTS_IN.get(kind, -2)) for mark, kind in pairs if kind != "stray"]
        count = sum(max(dots, 0) for _, dots in named)  # a bar or a madda has -2, to stand out
    left, top, right, bottom = parts.body_box
    size = max(right - left, bottom - top)
    rows = np.zeros((LISTED_MARKS, 6))
    for row, (mark, dots) in zip(rows, named, strict=False):
        x0, y0, x1, y1 = mark.box
        across, down = (x0 + x1 - left - right) / size, (y0 + y1 - top - bottom) / size
        shape = 2 * (x1 - x0) / size, 2 * (y1 - y0) / size, 4 * mark.area**0.5 / size
        row[:] = (across / 2, down / 2, *shape, dots / 3)
    return np.concatenate([np.arange(4) < count, rows.clip(-2, 2).ravel()])


def _label(mask: np.ndarray) -> Found:
    if not mask.any():
        return Found(0, np.zeros(mask.shape, int))
    labels, count = label(mask, connectivity=2, return_num=True)
    return Found(count, labels)
