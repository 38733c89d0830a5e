"""Step 8: the first cuts, where the contour leaves the band after running along it."""

from dataclasses import dataclass

import numpy as np

from recognizer.page.methods.contour.labels import Path

# In pen widths.
SHORTEST_RISE_AFTER = 1.5
SHORTEST_FALL_AFTER = 2.5
THICKEST_CONNECTOR = 2.0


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
    labels: str
    paths: tuple[Path, ...]

    def cut_at(self, index: int) -> Cut:
        x, y = self.points[index].tolist()
        return Cut(index, x, y, y + int(self.thickness[index]))

    def connector_before(self, cut: Cut) -> int:
        """How many columns of bare, level stroke lead up to a cut."""
        rows, thickness = self.points[: cut.index, 1].tolist(), self.thickness[: cut.index].tolist()
        length = 0
        for y, depth in zip(reversed(rows), reversed(thickness), strict=True):
            if not depth or abs(y - cut.top) > 1 or abs(y + depth - cut.bottom) > 1:
                break
            length += 1
        return length


def cut_at_connector(outline: Outline, path: Path) -> Cut | None:
    """A path's last point lies up the next letter's flank: step back to where the ink is thin."""
    thickness = outline.thickness[path.start : path.end]
    thin = np.flatnonzero((thickness > 0) & (thickness <= THICKEST_CONNECTOR * outline.pen))
    if len(thin) == 0:
        return None
    cost = thickness[thin] + np.abs(outline.points[path.start + thin, 1] - outline.band[0])
    return outline.cut_at(path.start + int(thin[cost <= cost.min() + 1][-1]))


def ends_a_letter(before: Path, path: Path, after: Path, pen: int) -> bool:
    shortest_after = SHORTEST_RISE_AFTER if after.label == "u" else SHORTEST_FALL_AFTER
    return (
        path.label == "m"
        and path.length > pen + 1
        and before.label == "u"
        and before.length >= pen
        and after.length > shortest_after * pen
    )


def first_cuts(outline: Outline) -> tuple[Cut, ...]:
    paths = outline.paths
    cuts = (
        cut_at_connector(outline, path)
        for before, path, after in zip(paths, paths[1:], paths[2:], strict=False)
        if ends_a_letter(before, path, after, outline.pen)
    )
    return tuple(cut for cut in cuts if cut)
