"""Runs of pieces that may be one letter: the teeth of س, or the two ends of ب."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from recognizer.lines.columns.codes import CONNECTOR, PAPER
from recognizer.lines.columns.connectors import Cutting

MOST_PIECES = 4
WIDEST_BREAK = 0.8  # pen widths of paper inside one letter, where a thin stroke has broken

MARK_KINDS = ("one", "two", "three", "stroke", "hamza", "vowel")
# What marks add up to: dots above, dots below, long strokes (گ, آ) and hamzas.
MARK_LIMITS = (5, 5, 2, 2)


@dataclass(frozen=True)
class FragmentRun:
    """Neighbouring fragments, coded as one candidate letter."""

    start: int
    end: int
    codes: np.ndarray  # from the left, with a single 1 for each connector inside
    joins_right: bool
    joins_left: bool

    @property
    def form(self) -> int:
        """The joining form: 0 is isolated, 1 initial, 2 final and 3 medial."""
        return 2 * self.joins_right + self.joins_left


def make_run(cutting: Cutting, start: int, end: int) -> FragmentRun:
    pieces = cutting.pieces
    parts = []
    for piece in reversed(pieces[start:end]):
        parts += [piece.codes, np.array([CONNECTOR if piece.joint else PAPER], np.uint64)]
    joins_left = end < len(pieces) and pieces[end].joint is not None
    return FragmentRun(
        start, end, np.concatenate(parts[:-1]), pieces[start].joint is not None, joins_left
    )


def find_runs(cutting: Cutting) -> list[FragmentRun]:
    """Every run of joined pieces that is short enough to be one letter."""
    runs = []
    for start in range(len(cutting.pieces)):
        for end in range(start + 1, min(start + MOST_PIECES, len(cutting.pieces)) + 1):
            if end > start + 1 and abs(cutting.pieces[end - 1].gap) > WIDEST_BREAK * cutting.pen:
                break
            runs.append(make_run(cutting, start, end))
    return runs


def count_marks(cutting: Cutting, kinds: Sequence[int], run: FragmentRun) -> tuple[int, ...]:
    """The run's marks as a code: see MARK_LIMITS. Vowel marks count for nothing."""
    code = [0, 0, 0, 0]
    for mark, kind in zip(cutting.marks, kinds, strict=True):
        if run.start <= mark.piece < run.end:
            if kind <= MARK_KINDS.index("three"):
                code[0 if mark.above else 1] += kind + 1
            elif MARK_KINDS[kind] != "vowel":
                code[2 if MARK_KINDS[kind] == "stroke" else 3] = 1
    return tuple(min(count, limit - 1) for count, limit in zip(code, MARK_LIMITS, strict=True))
