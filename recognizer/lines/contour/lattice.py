"""The lattice: ink divided at every candidate cut, and each run of pieces that may be a letter."""

from dataclasses import dataclass

import numpy as np

from recognizer.imaging.blobs import boxes_of, find_blobs
from recognizer.lines.contour.candidates import CandidateCut, find_candidates
from recognizer.lines.contour.segmenter import Segmentation

LONGEST_RUN = 7  # pieces
# In text heights.
WIDEST_LETTER = 1.9
WIDEST_BREAK = 0.14  # in a letter that the scanner broke, or that is drawn in parts


@dataclass(frozen=True)
class CutLattice:
    """Pieces are in reading order, from the right. A run is pieces `start` up to `end`."""

    numbers: np.ndarray  # for each pixel, its piece's index plus one; 0 for paper and marks
    boxes: np.ndarray  # (pieces, 4)
    cuts: tuple[CandidateCut | None, ...]  # at each piece's left; None where its sub-word ends
    surplus: np.ndarray  # columns of connector at each piece's left, beyond one pen width
    starts: np.ndarray
    ends: np.ndarray
    run_boxes: np.ndarray  # (runs, 4)


def _divide(segmentation: Segmentation, candidates: list[tuple[CandidateCut, ...]]) -> np.ndarray:
    """Number the ink by the stretch of upper contour, between two cuts, that it hangs from."""
    sliced = segmentation.shapes.solid.copy()
    cuts = [candidate.cut for found in candidates for candidate in found]
    for cut in cuts:
        sliced[cut.top : cut.bottom, cut.column] = False
    blobs = find_blobs(sliced, corners=True)
    parts, count = blobs.numbers(), blobs.count

    outlines = [subword.outline.points for subword in segmentation.subwords]
    points = np.concatenate(outlines)
    opens_piece = np.zeros(len(points) + 1, np.int32)
    cut_places, first = [], 0
    for outline, found in zip(outlines, candidates, strict=True):
        cut_places += [first + candidate.cut.index for candidate in found]
        opens_piece[first] = 1
        first += len(outline)
    opens_piece[np.array(cut_places, int) + 1] = 1
    piece_at_point = np.cumsum(opens_piece[:-1], dtype=np.int32)
    met, first_met = np.unique(parts[points[:, 1], points[:, 0]], return_index=True)
    piece_of_part = np.zeros(count + 1, np.int32)
    piece_of_part[met] = piece_at_point[first_met]
    piece_of_part[0] = 0
    if len(met) <= count:  # some branch hangs from a cut, out of the contour's sight
        for cut, piece in zip(cuts, piece_at_point[cut_places], strict=True):
            around = parts[cut.top - 1 : cut.bottom + 1, cut.column - 1 : cut.column + 2]
            piece_of_part[around[(around > 0) & (piece_of_part[around] == 0)]] = piece

    numbers = piece_of_part.take(parts)
    for cut, piece in zip(cuts, piece_at_point[cut_places], strict=True):
        numbers[cut.top : cut.bottom, cut.column] = piece
    return numbers * segmentation.line.ink


def _list_runs(
    boxes: np.ndarray, surplus: np.ndarray, height: float
) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """Every run of neighbouring pieces that is small and close enough to be one letter."""
    pieces, extra = boxes.tolist(), surplus.tolist()
    runs = []
    for start, (left, top, right, bottom) in enumerate(pieces):
        runs.append((start, start + 1, left, top, right, bottom))
        for last in range(start + 1, min(start + LONGEST_RUN, len(pieces))):
            box = pieces[last]
            if left - box[2] > WIDEST_BREAK * height:
                break
            left, top = min(left, box[0]), min(top, box[1])
            right, bottom = max(right, box[2]), max(bottom, box[3])
            if right - left - extra[last] > WIDEST_LETTER * height:
                break
            runs.append((start, last + 1, left, top, right, bottom))
    table = np.array(runs)
    return table[:, 0], table[:, 1], table[:, 2:]


def build_lattice(segmentation: Segmentation) -> CutLattice:
    """Divide the line's ink at every candidate cut, and list the runs of pieces."""
    line = segmentation.line
    candidates = [find_candidates(subword) for subword in segmentation.subwords]
    numbers = _divide(segmentation, candidates)
    cuts: list[CandidateCut | None] = []
    surplus = []
    for subword, found in zip(segmentation.subwords, candidates, strict=True):
        cuts += [*found, None]
        surplus += [subword.outline.connector_before(each.cut) - line.pen for each in found] + [0]

    # Where the contour doubles back, a stretch can be left without ink of its own.
    has_ink = np.bincount(numbers[line.ink], minlength=len(cuts) + 1)[1:] > 0
    for empty in np.flatnonzero(~has_ink)[::-1]:
        if cuts[empty] is None:
            cuts[empty - 1] = None
    if not has_ink.all():
        numbers = np.concatenate([[0], np.cumsum(has_ink)]).take(numbers)
    kept = np.flatnonzero(has_ink)
    boxes, trimmed = boxes_of(numbers), np.maximum(surplus, 0)[kept]
    runs = _list_runs(boxes, trimmed, line.height)
    return CutLattice(numbers, boxes, tuple(cuts[piece] for piece in kept), trimmed, *runs)
