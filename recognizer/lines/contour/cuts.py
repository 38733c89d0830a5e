"""Step 8: the first cuts, where the contour leaves the band after running along it."""

from dataclasses import dataclass

import numpy as np

from recognizer.lines.contour.labels import LabelledPath

# In units: see `ScaledLine.unit`.
SHORTEST_RISE = 0.5
SHORTEST_MIDDLE = 0.7
SHORTEST_FALL = 2.0
WORST_CONNECTOR = 1.0  # pen widths that its two edges, together, may lie from the band's


@dataclass(frozen=True, order=True, slots=True)
class Cut:
    """A slice down one column of ink, from a point of the upper contour."""

    index: int  # of that point
    column: int
    top: int
    bottom: int  # just outside


@dataclass(frozen=True)
class Outline:
    """A sub-word's upper contour, with all that the rules ask about it."""

    points: np.ndarray  # (n, 2): x and y, from the right
    thickness: np.ndarray  # of the stroke under each point; 0 on a flank or an underside
    band: tuple[int, int]
    pen: int
    unit: float  # the pen of a regular face of this size
    labels: str
    paths: tuple[LabelledPath, ...]

    def cut_at(self, index: int) -> Cut:
        x, y = self.points[index].tolist()
        return Cut(index, x, y, y + int(self.thickness[index]))

    def connector_at(self, index: int) -> tuple[int, int]:
        """The first and last point of the bare, level stroke that runs through a point."""
        row_at, thickness_at = self.points[:, 1].item, self.thickness.item
        top = row_at(index)
        bottom = top + thickness_at(index)
        ends = []
        for step, stop in ((-1, -1), (1, len(self.points))):
            end = index
            for ahead in range(index + step, stop, step):
                y, depth = row_at(ahead), thickness_at(ahead)
                if not (depth and -1 <= y - top <= 1 and -1 <= y + depth - bottom <= 1):
                    break
                end = ahead
            ends.append(end)
        return ends[0], ends[1]

    def cut_connector(self, index: int, pens: int = 1) -> Cut:
        """Cut the connector that a point is on, that many pens short of the next letter."""
        first, last = self.connector_at(index)
        return self.cut_at(max(last - pens * self.pen + 1, (first + last) // 2))

    def only_trims(self, cut: Cut) -> bool:
        """Would the cut only take off an overhang? It then comes out on the upper contour again."""
        x, y = self.points.T
        met = np.count_nonzero((x == cut.column) & (y == cut.bottom - 1))
        return bool(met > (cut.bottom - cut.top == 1))

    def connector_before(self, cut: Cut) -> int:
        """How many columns of connector lead up to a cut."""
        return cut.index - self.connector_at(cut.index)[0]


def cut_at_connector(outline: Outline, path: LabelledPath, after: LabelledPath) -> Cut | None:
    """Cut the thin connector before a path's last point, which lies on the next letter."""
    rows = outline.points[path.start : path.end, 1].tolist()
    thickness = outline.thickness[path.start : path.end].tolist()
    (top, bottom), best, least = outline.band, None, WORST_CONNECTOR * outline.pen
    for place in reversed(range(path.length)):
        y, depth = rows[place], thickness[place]
        astray = abs(y - top) + abs(y + depth - 1 - bottom)
        if depth and astray <= least:
            best, least = place, astray
        if best is not None and y < min(rows[best] - 1, top) and least < outline.pen / 2:
            break  # a low tooth: what lies behind it is another connector
    # A letter that only falls, such as a final ی, begins with a level stroke of its own.
    pens = 2 if after.label == "d" else 1
    return None if best is None else outline.cut_connector(path.start + best, pens)


def ends_a_letter(
    before: LabelledPath, path: LabelledPath, after: LabelledPath, unit: float
) -> bool:
    """The paper's rule: is this middle path, between these two others, a join of two letters?"""
    shortest_after = SHORTEST_RISE if after.label == "u" else SHORTEST_FALL
    return (
        path.label == "m"
        and path.length > SHORTEST_MIDDLE * unit
        and before.label == "u"
        and before.length >= SHORTEST_RISE * unit
        and after.length > shortest_after * unit
    )


def first_cuts(outline: Outline) -> tuple[Cut, ...]:
    """A cut for each middle path that ends a letter, from the right."""
    paths = outline.paths
    cuts = (
        cut_at_connector(outline, path, after)
        for before, path, after in zip(paths, paths[1:], paths[2:], strict=False)
        if ends_a_letter(before, path, after, outline.unit)
    )
    return tuple(sorted({cut for cut in cuts if cut and not outline.only_trims(cut)}))
