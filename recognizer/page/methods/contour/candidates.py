"""Every place that might be a cut: the paper's cuts, and generous extras for those it misses."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Literal

from recognizer.page.methods.contour.cuts import Cut, Outline
from recognizer.page.methods.contour.segmenter import Subword

Kind = Literal[
    "rule",  # the paper's cut, after its corrections
    "corrected",  # a first cut that a correction took back
    "valley",  # the contour is about to rise
    "shoulder",  # the contour is about to fall out of the band, as into a final ر or ی
    "neck",  # the stroke is about to thicken
]

SMALLEST_RISE = 2  # pixels
# In pen widths.
SMALLEST_SWELLING = 0.7
THICKEST_CUT = 3.0
NARROWEST_PIECE = 0.9


@dataclass(frozen=True, slots=True)
class Candidate:
    cut: Cut
    kind: Kind


def last_lows(values: list[int], rise: float) -> Iterator[int]:
    """The last place of each dip from which the values go on to climb by `rise`."""
    climbing, extreme, place = True, values[0], 0
    for index, value in enumerate(values):
        if climbing:
            if value > extreme:
                extreme = value
            elif value < extreme:
                climbing, extreme, place = False, value, index
        elif value <= extreme:
            extreme, place = value, index
        elif value >= extreme + rise:
            yield place
            climbing, extreme = True, value


def _extras(outline: Outline) -> Iterator[tuple[int, Kind]]:
    rows, thickness = outline.points[:, 1], outline.thickness
    for index in last_lows((-rows).tolist(), SMALLEST_RISE):
        yield index, "valley"
    edge = thickness.nonzero()[0]  # the points with paper above them
    if len(edge) == 0:
        return
    level = rows[edge] <= outline.band[0] + 1
    for path in outline.paths[1:]:
        if path.label == "d":
            before = edge[level & (edge < path.start)]
            if len(before):
                yield int(before[-1]), "shoulder"
    swelling = max(SMALLEST_SWELLING * outline.pen, SMALLEST_RISE)
    for place in last_lows(thickness[edge].tolist(), swelling):
        if abs(rows[edge[place]] - outline.band[0]) <= 2 * outline.pen:
            yield int(edge[place]), "neck"


def _slide_to_foot(outline: Outline, cut: Cut) -> Cut:
    """Go on along a level connector to its end, so that a bump in it does not make two cuts."""
    index = cut.index
    for ahead in range(index + 1, len(outline.points)):
        depth, row = outline.thickness[ahead], outline.points[ahead, 1]
        if not depth or abs(row - cut.top) > 1 or row + depth > cut.bottom + 1:
            break
        index = ahead
    return outline.cut_at(index)


def find_candidates(subword: Subword) -> tuple[Candidate, ...]:
    """From the right. Of two that would leave only a sliver between them, the surer is kept."""
    outline = subword.outline
    narrowest = NARROWEST_PIECE * outline.pen
    found = [Candidate(cut, "rule") for cut in subword.cuts]
    found += [Candidate(cut, "corrected") for cut in subword.first_cuts if cut not in subword.cuts]
    for index, kind in _extras(outline):
        found.append(Candidate(outline.cut_at(index), kind))

    kept: list[Candidate] = []
    feet: list[int] = []
    for candidate in found:
        cut = candidate.cut
        if not 0 < cut.bottom - cut.top <= THICKEST_CUT * outline.pen:
            continue
        if min(cut.index, len(outline.points) - 1 - cut.index) < outline.pen:
            continue
        if any(abs(cut.index - other.cut.index) <= narrowest for other in kept):
            continue
        foot = _slide_to_foot(outline, cut).index
        if foot not in feet:
            kept.append(candidate)
            feet.append(foot)
    return tuple(sorted(kept, key=lambda candidate: candidate.cut.index))
