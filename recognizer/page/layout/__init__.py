"""Page preparation, shared by every reading method: from a picture to level lines in order."""

from dataclasses import dataclass, replace

import numpy as np

from recognizer.errors import ImageError
from recognizer.page.layout.blobs import SMALLEST_PRINT, Ink, find_ink, measure_blobs
from recognizer.page.layout.clutter import find_text_blobs, is_too_large, ruled_pixels, text_size
from recognizer.page.layout.columns import split_into_blocks
from recognizer.page.layout.light import dark_on_light, even_out_light, reduced, separate_ink
from recognizer.page.layout.line_image import LineImage, cut_out_line
from recognizer.page.layout.lines import find_lines
from recognizer.page.layout.sheet import find_sheet
from recognizer.page.layout.skew import find_skew

WORKING_PIXELS = 18_000_000  # A3 at 300 dpi; finer scans are reduced, and lose nothing by it
LARGEST_PRINT = 72  # pixels; the same for very large letters
MAX_BLOBS = 2_000_000
MAX_TEXT_BLOBS = 100_000  # a newspaper page has about 40,000


@dataclass(frozen=True)
class CleanPage:
    darkness: np.ndarray  # uint8, 0 is paper
    ink: Ink
    zoom: int  # input pixels to one pixel here


@dataclass(frozen=True)
class Layout:
    lines: tuple[LineImage, ...]  # in reading order
    degrees: float  # the anticlockwise turn that makes the page upright
    size: float  # the usual height of a sub-word, in pixels of the input


def clean_page(grey: np.ndarray, zoom: int = 1) -> CleanPage:
    zoom = max(zoom, int(np.ceil(np.sqrt(grey.size / WORKING_PIXELS))))
    grey = dark_on_light(reduced(grey, zoom))
    darkness = even_out_light(grey)
    mask, darkness = separate_ink(darkness, find_sheet(grey, darkness))
    ink = find_ink(mask)
    if len(ink.area) > MAX_BLOBS:
        raise ImageError(f"too many specks of ink; the limit is {MAX_BLOBS:,}")
    return CleanPage(darkness, ink, zoom)


def likely_turns(page: CleanPage) -> tuple[list[float], float]:
    """The turns that would level the page upright and sideways, likelier first; and print size."""
    blobs = measure_blobs(page.ink, 0)
    size = text_size(blobs)
    if size < SMALLEST_PRINT:
        return [], size
    wordlike = (blobs.width < 10 * size) & ~is_too_large(blobs, size)
    pixels = wordlike[page.ink.blob] if wordlike.any() else slice(None)
    x, y = blobs.x[pixels], blobs.y[pixels]
    (upright, sharp), (sideways, sharp_sideways) = (find_skew(x, y, size, a) for a in (0, 90))
    return ([upright, sideways] if sharp_sideways < 1.3 * sharp else [sideways, upright]), size


def lay_out(page: CleanPage, degrees: float) -> Layout:
    """The lines of the page when it is turned by `degrees`."""
    blobs = measure_blobs(page.ink, degrees)
    size = text_size(blobs)
    ruled = ruled_pixels(blobs, size)
    if ruled.any() and not ruled.all():
        mask = np.zeros(page.darkness.shape, bool)
        mask[page.ink.rows[~ruled], page.ink.columns[~ruled]] = True
        blobs = measure_blobs(find_ink(mask), degrees)
    if size < SMALLEST_PRINT or ruled.all():
        return Layout((), degrees, size * page.zoom)
    text = find_text_blobs(blobs, size)
    lines = []
    if (blobs.height[text] >= size / 2).sum() <= MAX_TEXT_BLOBS:
        for number, block in enumerate(split_into_blocks(blobs, text, size)):
            for line in find_lines(blobs, block, size):
                grey, placement = cut_out_line(page.darkness, blobs, line, degrees)
                pieces = int(np.count_nonzero(np.bincount(blobs.ink.blob[line.pixels])))
                lines.append(LineImage(grey, replace(placement, zoom=page.zoom), number, pieces))
    return Layout(tuple(lines), degrees, size * page.zoom)
