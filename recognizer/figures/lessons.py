"""The lessons' own figures: close-ups of a letter, and the walk along a word's contour."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import cache

import numpy as np
from PIL import Image, ImageDraw, ImageFont, ImageOps
from scipy import ndimage

from recognizer.figures import palette
from recognizer.figures.cells import framed, shade_cells
from recognizer.figures.contour import draw_contour
from recognizer.figures.letter import CELL, draw_features, draw_grey
from recognizer.figures.word_canvas import WordCanvas
from recognizer.letter.features import Found
from recognizer.letter.pipeline import Stages
from recognizer.letter.prepare import Prepared
from recognizer.letter.thinning import PixelFate, ThinningPass
from recognizer.lines.contour.cuts import Cut
from recognizer.lines.contour.segmenter import Subword
from recognizer.lines.contour.trace import ContourTrace
from recognizer.storage import FONTS

PATCH = 6  # pixels on a side of the close-up
LABEL_ROOM = 48  # pixels
FEATURE_KINDS = ("loops", "crossings", "vertical_lines", "horizontal_lines")


def find_patch(grey: np.ndarray) -> tuple[int, int]:
    """The top and left of the patch with the most shades between ink and paper."""
    greyness = np.minimum(grey, 255 - grey).astype(float)
    totals = ndimage.uniform_filter(greyness, PATCH, origin=-(PATCH // 2), mode="constant")
    whole_patches = totals[: 1 - PATCH, : 1 - PATCH]
    return divmod(int(np.argmax(whole_patches)), whole_patches.shape[1])


def draw_patch_place(prepared: Prepared) -> Image.Image:
    """The grey letter, with a box around the patch of `draw_pixel_values`."""
    picture = draw_grey(prepared)
    top, left = find_patch(prepared.grey)
    box = [CELL * side for side in (left, top, left + PATCH, top + PATCH)]
    ImageDraw.Draw(picture).rectangle(box, outline=palette.ORANGE, width=5)
    return picture


def draw_pixel_values(grey: np.ndarray, threshold: int, digits: str = "0123456789") -> Image.Image:
    """A few pixels, each with its number. Those that count as ink are ringed."""
    top, left = find_patch(grey)
    patch = grey[top : top + PATCH, left : left + PATCH]
    picture = shade_cells(1 - patch / 255, ruled=True)
    pen, cell = ImageDraw.Draw(picture), picture.width // PATCH
    for (row, column), level in np.ndenumerate(patch):
        middle = (column + 0.5) * cell, (row + 0.5) * cell
        text = "".join(digits[int(digit)] for digit in str(level))
        pen.text(middle, text, palette.INK if level > 127 else palette.PAPER, _font(32), "mm")
        if level <= threshold:
            pen.circle(middle, 0.45 * cell, outline=palette.ORANGE, width=4)
    return framed(picture)


def find_neighbourhood(step: ThinningPass, fate: PixelFate) -> np.ndarray | None:
    """The 3 x 3 ink around one of the pixels that got this fate, if any did."""
    places = np.argwhere(step.fates == fate)
    if not len(places):
        return None
    row, column = places[len(places) // 2]
    return np.pad(step.before, 1)[row : row + 3, column : column + 3]


def draw_one_feature(stages: Stages, kind: str) -> Image.Image:
    """Draw the skeleton as `draw_features` does, with only one of FEATURE_KINDS marked."""
    nothing = Found(0, np.zeros_like(stages.features.loops.labels))
    hidden: dict = {other: nothing for other in FEATURE_KINDS if other != kind}
    return draw_features(replace(stages, features=replace(stages.features, **hidden)))


def label_bars(bars: Image.Image, labels: Sequence[str]) -> Image.Image:
    """A chart of bars with one character under each, the first on the left."""
    picture = ImageOps.expand(bars, (0, 0, 0, LABEL_ROOM), palette.PAPER)
    pen, step = ImageDraw.Draw(picture), bars.width / len(labels)
    for index, label in enumerate(labels):
        middle = (index + 0.5) * step, bars.height + LABEL_ROOM / 2
        pen.text(middle, label, palette.INK, _font(24), "mm")
    return picture


@cache
def _font(size: int) -> ImageFont.FreeTypeFont:
    return ImageFont.truetype(FONTS / "Vazirmatn-Regular.ttf", size)


def cuts_passed(subwords: list[Subword], points: int) -> list[Cut]:
    """The first cuts that lie behind a walker who has gone so many points."""
    return [
        cut
        for subword, walked in _walked(subwords, points)
        for cut in subword.first_cuts
        if cut.index < walked
    ]


def paths_entered(subwords: list[Subword], points: int) -> str:
    """The label of each path that the walker has set foot on."""
    return "".join(
        path.label
        for subword, walked in _walked(subwords, points)
        for path in subword.outline.paths
        if path.start < walked
    )


def draw_walk(trace: ContourTrace, left: float, right: float, points: int) -> Image.Image:
    canvas = WordCanvas(trace, left, right)
    canvas.picture.paste(draw_contour(trace, left, right, points=points))
    for cut in cuts_passed(canvas.subwords, points):
        canvas.slice(cut, palette.INK)
    return canvas.picture


def _walked(subwords: list[Subword], points: int) -> Iterator[tuple[Subword, int]]:
    for subword in subwords:
        yield subword, points
        points -= len(subword.outline.points)
