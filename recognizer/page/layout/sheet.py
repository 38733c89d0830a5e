"""Telling the sheet of paper from the desk that it was photographed on."""

import numpy as np
from PIL import Image, ImageDraw
from scipy import ndimage

from recognizer.page.layout.light import reduced

DESK = 0.72  # surroundings darker than this share of the paper's light are not the page
SMOOTH = 12  # grey levels; a desk has more grain than paper
TRIM = 2  # pixels of the small picture; the sheet's own edge would look like a rule


def find_sheet(grey: np.ndarray, darkness: np.ndarray) -> np.ndarray | None:
    """Where the sheet lies in a small copy of the picture, or None if it fills the frame."""
    paper = reduced(grey, max(1, int(np.sqrt(grey.size) / 300)))
    sides = (paper[0], paper[-1], paper[:, 0], paper[:, -1])
    brightest = np.percentile(paper, 95)
    dark = [level for side in sides if (level := np.median(side)) < DESK * brightest]
    if len(dark) < 2 or min(paper.shape) < 20:
        return None
    desk = max(dark)
    level = desk + 0.3 * (brightest - desk)  # low, so that shaded paper is still paper
    labels, _ = ndimage.label(ndimage.minimum_filter(paper, 2 * TRIM + 1) > level)
    areas = np.bincount(labels.ravel())[1:]
    if not areas.size or areas.max() < 0.03 * paper.size:
        return None
    sheet = Image.new("1", paper.shape[::-1])
    for number in np.flatnonzero(areas > areas.max() / 3):  # both pages of an open book
        ImageDraw.Draw(sheet).polygon(convex_outline(labels == number + 1), 1)
    found = np.asarray(sheet)
    return None if is_printed_outside(darkness, found) else found


def convex_outline(region: np.ndarray) -> list[tuple[int, int]]:
    """Paper has no dents: any in its outline are shadows, pictures or thumbs."""
    from scipy.spatial import ConvexHull

    points = np.argwhere(region & ~ndimage.binary_erosion(region))
    corners = points[ConvexHull(points, qhull_options="QJ").vertices]
    return [(x, y) for y, x in corners.tolist()]


def is_printed_outside(darkness: np.ndarray, sheet: np.ndarray) -> bool:
    """Then the dark part is more of the same page, in a shadow, and no desk."""
    small = np.asarray(
        Image.fromarray(darkness).resize(sheet.shape[::-1], Image.Resampling.NEAREST)
    )
    outside = ~ndimage.binary_dilation(sheet, iterations=3 * TRIM)
    strong = small > 0.75 * np.percentile(small[sheet], 99.5)
    if not outside.any():
        return True
    smooth = np.median(small[outside]) < np.median(small[sheet]) + SMOOTH
    return bool(smooth and strong[outside].mean() > 0.2 * strong[sheet].mean())
