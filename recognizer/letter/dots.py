"""Name each mark, add up the dots, and say where they stand. No mark, no dots."""

from collections.abc import Sequence
from typing import Literal

import numpy as np

from recognizer.alphabet import Place
from recognizer.letter.answers import Pattern
from recognizer.letter.mark_finder import INK_KINDS, MARKS, SPECK
from recognizer.letter.marks import Mark, Parts

# A "stray" mark is a speck, or a scrap of another mark.
MarkKind = Literal["stray", "one", "two", "three", "bar", "madda"]
DOTS_IN: dict[MarkKind, int] = {"one": 1, "two": 2, "three": 3}  # a dot, a dash and a caret
PLAIN_DOT = 1.8  # pen widths; a longer mark may be a dash, a caret or a scrap
# One to four dots, a bar and a madda: how common each is, next to its share in training.
PRIORS = np.array([2, 1.5, 1, 0.3, 3, 0.3])
CLUSTER_GAP = 20  # pixels of the frame; marks that are nearer than this are counted together
BOWL = (0.4, 0.9)  # of the body's height; a dot of ج may stray out of its mouth at this level
ROOF_REACH = 8  # pixels of the frame; the head of ج often ends a little short of its dot


def name_marks(parts: Parts, chances: np.ndarray, pen_width: float) -> tuple[MarkKind, ...]:
    """What each mark is, in their order, from the mark finder's `chances` for its pixels.

    Plain round dots are simply counted. In any other cluster the pixels vote on how many dots it
    has, and those are shared among its marks.
    """
    votes = [chances[:, mark.ink].sum(axis=1) for mark in parts.marks]
    kinds: list[MarkKind] = ["stray"] * len(votes)
    meant = [index for index, vote in enumerate(votes) if vote[MARKS].sum() > vote[SPECK]]
    for cluster in _clusters(parts.marks, meant):
        marks = [parts.marks[index] for index in cluster]
        named: list[MarkKind] = ["one"] * len(marks)
        if any(m.length > PLAIN_DOT * pen_width or m.area < 0.4 * marks[0].area for m in marks):
            winner = np.argmax(PRIORS * sum(votes[index][MARKS] for index in cluster))
            named = _share_out(INK_KINDS[MARKS][winner], len(marks))
        for index, kind in zip(cluster, named, strict=False):
            kinds[index] = kind
    return tuple(kinds)


def _clusters(marks: Sequence[Mark], indices: list[int]) -> list[list[int]]:
    """Group these marks, each with all that are within CLUSTER_GAP of it. The largest leads."""

    def are_near(first: int, second: int) -> bool:
        one, other = marks[first].box, marks[second].box
        gaps = one[0] - other[2], one[1] - other[3], other[0] - one[2], other[1] - one[3]
        return max(gaps) < CLUSTER_GAP

    clusters: list[list[int]] = []
    for index in indices:
        near = [each for each in clusters if any(are_near(index, other) for other in each)]
        joined = sorted([index, *(other for each in near for other in each)])
        clusters = [each for each in clusters if each not in near] + [joined]
    return clusters


def _share_out(cluster_kind: str, marks: int) -> list[MarkKind]:
    """Kinds for a cluster's marks, largest first: three dots in two marks are a dash and a dot."""
    if cluster_kind in ("bar", "madda"):
        return ["bar" if cluster_kind == "bar" else "madda"]
    dots = max(marks, 4) if cluster_kind == "four" else 1 + INK_KINDS[MARKS].index(cluster_kind)
    shares = np.bincount(np.arange(dots) % marks).clip(max=3)
    return [list(DOTS_IN)[share - 1] for share in shares]


def count_dots(parts: Parts, kinds: Sequence[MarkKind]) -> Pattern:
    """Add up the marks' dots, and say where they stand. Without marks there are no dots."""
    if "bar" in kinds or "madda" in kinds:
        return Pattern(0, "above", "bar" if "bar" in kinds else "madda")
    dotted = [mark for mark, kind in zip(parts.marks, kinds, strict=True) if kind in DOTS_IN]
    if not dotted:
        return Pattern()
    return Pattern(sum(DOTS_IN.get(kind, 0) for kind in kinds), place_dots(dotted, parts.body))


def place_dots(marks: Sequence[Mark], body: np.ndarray) -> Place:
    """Look straight up and down from the middle of the marks, and see where the body is.

    So the dot in the bowl of ن is above, and that of ج, with ink over and under it, is within.
    """
    rows, columns = np.nonzero(np.any([mark.ink for mark in marks], axis=0))
    row, column = round(rows.mean()), round(columns.mean())
    ink_over, ink_under = body[:row, column].any(), body[row:, column].any()
    roof = body[: rows.min()].sum(axis=0) > 0
    is_roofed = roof[max(column - ROOF_REACH, 0) : column + ROOF_REACH + 1].sum() > ROOF_REACH / 2
    body_rows = np.nonzero(body)[0]
    depth = (row - body_rows[0]) / (body_rows[-1] - body_rows[0] + 1)  # 0 at its top, 1 at its foot
    is_in_bowl = BOWL[0] < depth < BOWL[1] and roof.sum() > 2 * ROOF_REACH
    if ink_over and not ink_under:
        return "below"
    if is_in_bowl or (ink_under and (ink_over or is_roofed)):
        return "within"
    return "above" if ink_under or row < body_rows.mean() else "below"
