"""Every place that might be a cut: the paper's cuts, and generous extras for those it misses."""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import pairwise
from typing import Literal

from recognizer.lines.contour.cuts import Cut, Outline, cut_at_connector
from recognizer.lines.contour.segmenter import Subword

Kind = Literal[
    "rule",  # the paper's cut, after its corrections
    "corrected",  # a first cut that a correction took back
    "valley",  # the contour is about to rise
    "shoulder",  # the contour is about to fall out of the band, as into a final ر or ی
    "neck",  # the stroke is about to thicken
    "ripple",  # the contour is about to rise, if only by a pixel
]

SMALLEST_RISE = 2  # pixels
# In pen widths.
SMALLEST_SWELLING = 0.7
THICKEST_CUT = 3.0
NARROWEST_PIECE = 0.9
ROOM_FOR_RIPPLE = 1.3


@dataclass(frozen=True, slots=True)
class CandidateCut:
    """A place where the search may cut, and what suggested it."""

    cut: Cut
    kind: Kind


def last_lows(values: list[int], rise: float) -> Iterator[int]:
    """The local minima, each at its last place, from which the values climb by at least `rise`."""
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


def _extras(outline: Outline) -> Iterator[CandidateCut]:
    """Candidate cuts where the contour is about to rise or fall, or the stroke to thicken."""
    rows, thickness = outline.points[:, 1].tolist(), outline.thickness.tolist()
    edge = [index for index, depth in enumerate(thickness) if depth]  # paper is above these
    if not edge:
        return
    for path, after in pairwise(outline.paths):
        if after.label == "d" and (cut := cut_at_connector(outline, path, after)):
            yield CandidateCut(cut, "shoulder")
    for index in last_lows([-row for row in rows], SMALLEST_RISE):
        if thickness[index]:
            yield CandidateCut(outline.cut_connector(index), "valley")
    swelling = max(SMALLEST_SWELLING * outline.pen, SMALLEST_RISE)
    for place in last_lows([thickness[index] for index in edge], swelling):
        if abs(rows[edge[place]] - outline.band[0]) <= 2 * outline.pen:
            yield CandidateCut(outline.cut_connector(edge[place]), "neck")


def _ripples(outline: Outline) -> Iterator[CandidateCut]:
    """Places before a rise of a single pixel. In small or heavy print, that can be a tooth."""
    rows, (top, bottom) = outline.points[:, 1].tolist(), outline.band
    for index in last_lows([-row for row in rows], 1):
        if top - outline.pen < rows[index] < bottom and outline.thickness[index]:
            yield CandidateCut(outline.cut_at(index), "ripple")


def find_candidates(subword: Subword) -> tuple[CandidateCut, ...]:
    """The possible cuts, from the right. Of two that nearly coincide, the thinner is kept."""
    outline, pen = subword.outline, subword.outline.pen
    kept = [CandidateCut(cut, "rule") for cut in subword.cuts]
    kept += [
        CandidateCut(cut, "corrected") for cut in subword.first_cuts if cut not in subword.cuts
    ]
    extras = sorted(_extras(outline), key=lambda each: each.cut.bottom - each.cut.top)
    for extra in (*extras, *_ripples(outline)):
        cut = extra.cut
        room = pen * (ROOM_FOR_RIPPLE if extra.kind == "ripple" else NARROWEST_PIECE)
        taken = [0, len(outline.points) - 1, *(other.cut.index for other in kept)]
        has_room = all(abs(cut.index - index) > room for index in taken)
        if has_room and cut.bottom - cut.top <= THICKEST_CUT * pen and not outline.only_trims(cut):
            kept.append(extra)
    return tuple(sorted(kept, key=lambda candidate: candidate.cut.index))
