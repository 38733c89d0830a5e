"""Giving every pixel of a block to its line. Lengths are in the line's own print size."""

from dataclasses import dataclass

import numpy as np
from scipy import ndimage

from recognizer.page.layout.blobs import SMALLEST_PRINT, Blobs, print_size
from recognizer.page.layout.clutter import is_bullet, is_ornament, leader_dots
from recognizer.page.layout.columns import BODY, runs, split_into_bands
from recognizer.page.layout.ridges import SAME_LINE, Ridge, smooth_ridge, trace_ridges

REACH_UP, REACH_DOWN = 1.8, 1.4  # how far from the middle of its line a mark may lie
REACH_ALONG = 1.1  # a full stop or a zero lies this near to the rest of its line
HAIR = 0.07  # a pen is about twice as wide
NO_LINE = -1


@dataclass(frozen=True)
class FoundLine:
    ridge: Ridge
    pixels: np.ndarray  # indices into the page's ink


def pixels_of(blobs: Blobs, chosen: np.ndarray, among: np.ndarray) -> np.ndarray:
    wanted = np.zeros(len(blobs.left), bool)
    wanted[chosen] = True
    return among[wanted[blobs.ink.blob[among]]]


def offsets_from(ridges: list[Ridge], blobs: Blobs, chosen: np.ndarray) -> np.ndarray:
    """(ridges, blobs): how far each blob's middle lies below each ridge, in that ridge's sizes."""
    x = (blobs.left[chosen] + blobs.right[chosen]) / 2
    y = (blobs.top[chosen] + blobs.bottom[chosen]) / 2
    return np.array([(y - ridge.height_at(x)) / ridge.size for ridge in ridges])


def group_bodies(
    blobs: Blobs, chosen: np.ndarray, pixels: np.ndarray, size: float
) -> list[tuple[Ridge, np.ndarray]]:
    """Each line's curve and its letter bodies. A band of larger print is traced at its own size."""
    bodies = chosen[blobs.height[chosen] >= BODY * size]
    groups = []
    for band in split_into_bands(blobs, bodies) if len(bodies) else []:
        band_size = max(print_size(blobs, band), 0.8 * size)
        own = pixels_of(blobs, band, pixels)
        ridges = trace_ridges(blobs.x[own], blobs.y[own], band_size)
        nearest = np.abs(offsets_from(ridges, blobs, band)).argmin(axis=0)
        for number in np.unique(nearest):
            members = band[nearest == number]
            members = members[~is_ornament(blobs, members, band_size)]
            line = pixels_of(blobs, members, own)
            line_size = max(print_size(blobs, members), 0.8 * size)
            if abs(np.log(line_size / size)) < 0.3:
                line_size = size  # a few words are a poor guide; trust the page
            groups.append((smooth_ridge(blobs.x[line], blobs.y[line], line_size), members))
    return without_rows_of_marks(blobs, groups)


def without_rows_of_marks(
    blobs: Blobs, groups: list[tuple[Ridge, np.ndarray]]
) -> list[tuple[Ridge, np.ndarray]]:
    """A heading's dots, or vowel marks, can pass for a thin line beside a much fuller one."""
    kept: list[tuple[Ridge, np.ndarray]] = []
    for ridge, members in sorted(groups, key=lambda group: -blobs.ink.area[group[1]].sum()):
        for other, others in kept:
            if abs(other.y[4] - ridge.y[4]) > 4 * other.size:
                continue
            offset = float(np.median(offsets_from([other], blobs, members)))
            smaller = blobs.height[members].max() < 0.75 * other.size
            lighter = blobs.ink.area[members].sum() < 0.35 * blobs.ink.area[others].sum()
            if abs(offset) < SAME_LINE or (smaller and lighter and -REACH_UP < offset < REACH_DOWN):
                break
        else:
            kept.append((ridge, members))
    return sorted(kept, key=lambda group: group[0].y.mean())


def place_marks(
    blobs: Blobs, marks: np.ndarray, ridges: list[Ridge], owner: np.ndarray, pixels: np.ndarray
) -> None:
    """Give each mark to the nearest line; midway between two, to the one whose ink is nearer."""
    offsets = offsets_from(ridges, blobs, marks)
    distance = np.where(offsets < 0, -offsets / REACH_UP, offsets / REACH_DOWN)
    nearest, least = distance.argmin(axis=0), distance.min(axis=0)
    disputed = ((distance < np.minimum(1.5 * least, 1)).sum(axis=0) > 1).nonzero()[0]
    owned = pixels[owner[blobs.ink.blob[pixels]] != NO_LINE][::3]
    owned = owned[np.argsort(blobs.x[owned])] if disputed.size else owned
    owned_x, owned_y = blobs.x[owned], blobs.y[owned]
    for column, mark in zip(disputed, marks[disputed], strict=True):
        x, y = blobs.left[mark] + blobs.right[mark], blobs.top[mark] + blobs.bottom[mark]
        x, y, reach = x / 2, y / 2, ridges[nearest[column]].size
        near = slice(*owned_x.searchsorted(np.array([x - reach, x + reach], np.float32)))
        apart = np.hypot(owned_x[near] - x, owned_y[near] - y)
        if apart.size and apart.min() < reach:
            nearest[column] = owner[blobs.ink.blob[owned[near][apart.argmin()]]]
    owner[marks] = np.where(least < 1, nearest, NO_LINE)


def drop_strays(blobs: Blobs, members: np.ndarray, size: float, owner: np.ndarray) -> None:
    """Disown specks and hairs far out in the margin, ornaments, leaders and a bullet."""
    left, height = blobs.left[members], blobs.height[members]
    for start, end in runs(left, blobs.right[members], REACH_ALONG * size):
        together = (left >= start) & (left < end)
        area, tallest = blobs.ink.area[members[together]].sum(), height[together].max()
        if tallest < 0.4 * size or area < HAIR * size * tallest:
            owner[members[together]] = NO_LINE
    owner[members[is_ornament(blobs, members, size)]] = NO_LINE
    owner[leader_dots(blobs, members, size)] = NO_LINE
    members = members[owner[members] != NO_LINE]
    if len(members) > 2:
        second, first = members[np.argsort(blobs.right[members])[-2:]]
        if is_bullet(blobs, first, size) and blobs.left[first] > blobs.right[second]:
            owner[first] = NO_LINE


def share_out(blobs: Blobs, own: np.ndarray, ridges: list[Ridge], lines: np.ndarray) -> np.ndarray:
    """The line of each pixel of a blob that joins several: each grows through the ink in turn."""
    rows, columns = blobs.ink.rows[own], blobs.ink.columns[own]
    rows, columns = rows - rows.min(), columns - columns.min()
    apart = np.array([np.abs(blobs.y[own] - ridges[n].height_at(blobs.x[own])) for n in lines])
    size = ridges[lines[0]].size
    taken = np.zeros((rows.max() + 1, columns.max() + 1), np.int32)
    found = np.where(apart.min(axis=0) < 0.3 * size, apart.argmin(axis=0) + 1, 0)
    for _ in range(int(size)):
        if found.all():
            break
        taken[rows, columns] = found
        found = np.where(found, found, ndimage.maximum_filter(taken, 3)[rows, columns])
    return lines[np.where(found, found - 1, apart.argmin(axis=0))]


def find_lines_of_size(
    blobs: Blobs, chosen: np.ndarray, size: float
) -> tuple[list[FoundLine], np.ndarray]:
    """The lines of about this print size, and the blobs left over."""
    pixels = pixels_of(blobs, chosen, np.arange(len(blobs.x)))
    groups = group_bodies(blobs, chosen, pixels, size)
    if not groups:
        return [], chosen
    ridges = [ridge for ridge, _ in groups]
    owner = np.full(len(blobs.left), NO_LINE)
    for number, (ridge, members) in enumerate(groups):
        on_the_line = np.abs(offsets_from([ridge], blobs, members)[0]) < 0.7
        owner[members[on_the_line | (blobs.height[members] > ridge.size)]] = number
    place_marks(blobs, chosen[owner[chosen] == NO_LINE], ridges, owner, pixels)
    left_over = chosen[owner[chosen] == NO_LINE]
    for number, ridge in enumerate(ridges):
        if (owner == number).any():
            drop_strays(blobs, np.flatnonzero(owner == number), ridge.size, owner)

    line_of_pixel = owner[blobs.ink.blob[pixels]]
    tall = chosen[blobs.height[chosen] > 1.3 * size]
    sizes = np.array([[ridge.size] for ridge in ridges])
    crosses = np.abs(offsets_from(ridges, blobs, tall)) < blobs.height[tall] / sizes / 2 + 0.05
    for column in np.flatnonzero(crosses.sum(axis=0) > 1):
        own = blobs.ink.blob[pixels] == tall[column]
        line_of_pixel[own] = share_out(blobs, pixels[own], ridges, crosses[:, column].nonzero()[0])
    lines = [FoundLine(ridge, pixels[line_of_pixel == n]) for n, ridge in enumerate(ridges)]
    return [line for line in lines if len(line.pixels)], left_over


def is_solid_line(blobs: Blobs, line: FoundLine) -> bool:
    """Several letters close together, not a few far-flung marks."""
    x = blobs.x[line.pixels]
    inked = len(np.unique(x.astype(np.intp)))
    return bool(inked > 3 * line.ridge.size and inked > 0.4 * np.ptp(x))


def find_lines(blobs: Blobs, block: np.ndarray, size: float) -> list[FoundLine]:
    """The lines of one block from the top: those of the page's print size, then any small print."""
    lines, left_over = find_lines_of_size(blobs, block, size)
    small_size = print_size(blobs, left_over)
    if len(left_over) >= 4 and small_size >= 1.5 * SMALLEST_PRINT:
        small_lines = find_lines_of_size(blobs, left_over, small_size)[0]
        lines += [line for line in small_lines if is_solid_line(blobs, line)]
    return sorted(lines, key=lambda line: line.ridge.y.mean())
