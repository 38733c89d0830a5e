"""Samples for the networks: the lattice of a training line, with the right answer for each run.

The lattice is the one that reading builds, so the networks learn from its real mistakes.
"""

import string
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from recognizer.alphabet import DIGITS, joins_next, joins_previous
from recognizer.lines.contour.band import STRETCH
from recognizer.lines.contour.features import measure_lattice
from recognizer.lines.contour.lattice import CutLattice, build_lattice
from recognizer.lines.contour.scale import scale_line
from recognizer.lines.contour.scorer import NO_TEXT, LetterForm
from recognizer.lines.contour.segmenter import Segmentation, segment_line
from recognizer.lines.symbols import PERSIAN_LETTERS, PUNCTUATION, TANWIN
from recognizer.training.contour.truth import ALEFS, TrueLetter, TrueLine, owners_at_working_size

LIGATURES = (*("ل" + alef for alef in ALEFS), "ا" + TANWIN, "لا" + TANWIN, "لله", "الله")
# The rarer symbols are left to the line network.
_KNOWN = PERSIAN_LETTERS.replace(TANWIN, "") + DIGITS + PUNCTUATION
_KNOWN += string.digits + string.ascii_letters
SHAPES = (
    NO_TEXT,
    *(
        LetterForm(text, right, left)
        for text in (*_KNOWN, *LIGATURES)
        for right in (False, True)[: 1 + joins_previous(text[0])]
        for left in (False, True)[: 1 + (len(text) == 1 and joins_next(text))]
    ),
)
NOT_A_LETTER = len(SHAPES)
UNCLEAR = -1  # a run that is nearly a letter teaches nothing
_ANSWER = {shape: number for number, shape in enumerate(SHAPES)}

CONNECTOR_WEIGHT = 0.15  # it hardly matters which letter gets the stroke between two
WORST_FIT = 0.55  # ink lacking or added, as a share of the letter's own
MOST = 0.6
AS_GOOD = 0.1  # a run that fits this much worse than the best is right too
NOT_A_LETTER_KEPT = 0.35  # most runs are not letters, and a share of them is enough


@dataclass(frozen=True)
class LatticeSamples:
    """Features are bytes: 255 stands for 1."""

    runs: np.ndarray
    answers: np.ndarray
    gaps: np.ndarray
    is_space: np.ndarray


def _ink_by_letter(
    segmentation: Segmentation, lattice: CutLattice, owners: np.ndarray, letters: int
) -> np.ndarray:
    """(pieces, letters + 1): whose ink each piece holds. The first column is nobody's."""
    band, thickness = segmentation.band, segmentation.shapes.thickness
    y, x = lattice.numbers.nonzero()
    tops, bottoms = band.tops[x // STRETCH] - 1, band.bottoms[x // STRETCH] + 1
    stroke = np.maximum.reduce(
        [thickness[np.minimum(tops + down, len(thickness) - 1), x] for down in range(3)]
    )
    is_thin = (stroke > 0) & (stroke <= segmentation.line.pen + 1)
    is_connector = is_thin & (y >= tops) & (y <= bottoms)
    cells = (lattice.numbers[y, x] - 1) * (letters + 1) + owners[y, x]
    weights = np.where(is_connector, CONNECTOR_WEIGHT, 1)
    return np.bincount(cells, weights, len(lattice.boxes) * (letters + 1)).reshape(-1, letters + 1)


def label_runs(
    lattice: CutLattice, ink: np.ndarray, letters: tuple[TrueLetter, ...], pen: int
) -> tuple[np.ndarray, list[int | None]]:
    """The answer for each run, and each letter's best run, or None if no cuts set it free."""
    before = np.vstack([np.zeros(ink.shape[1]), np.cumsum(ink, axis=0)])
    held = before[lattice.ends] - before[lattice.starts]
    whole = before[-1, 1:]
    misfit = held.sum(axis=1, keepdims=True) + whole - 2 * held[:, 1:]
    has_most_of = held[:, 1:] > MOST * whole
    # A full stop or a low tooth is little ink, but a run that swallows one is still wrong.
    swallows_another = has_most_of.sum(axis=1, keepdims=True) > has_most_of
    answers = np.full(len(held), NOT_A_LETTER)
    best_runs: list[int | None] = []
    is_claimed = np.zeros(len(ink), bool)
    for number, letter in enumerate(letters):
        best = int(misfit[:, number].argmin())
        worse = np.where(swallows_another[:, number], np.inf, misfit[:, number])
        worse -= misfit[best, number]
        worse[best] = 0
        leeway = min(AS_GOOD * whole[number], 0.5 * pen**2)
        fits = misfit[best, number] < WORST_FIT * whole[number]
        fits &= not swallows_another[best, number]
        answers[(worse <= 2 * leeway) & (answers == NOT_A_LETTER)] = UNCLEAR
        best_runs.append(best if fits else None)
        if fits:
            answers[worse <= leeway] = _ANSWER.get(letter.shape, UNCLEAR)
            is_claimed[lattice.starts[best] : lattice.ends[best]] = True
        else:
            is_claimed |= ink[:, number + 1] > 0

    # A whole shape that no letter needs is a speck, a bullet or a stray dot.
    ends = [0, *(piece + 1 for piece, cut in enumerate(lattice.cuts) if cut is None)]
    for start, end in pairwise(ends):
        if not is_claimed[start:end].any():
            answers[(lattice.starts == start) & (lattice.ends == end)] = _ANSWER[NO_TEXT]
    return answers, best_runs


def _as_bytes(features: np.ndarray) -> np.ndarray:
    return (features * 255 + 0.5).astype(np.uint8)


def take_samples(line: TrueLine, rng: np.random.Generator) -> LatticeSamples | None:
    """The features and answers of one line's runs and gaps. None if the wear left nothing of it."""
    scaled = scale_line(line.grey)
    if scaled is None or not line.letters:
        return None
    segmentation = segment_line(scaled)
    lattice = build_lattice(segmentation)
    features = measure_lattice(segmentation, lattice)
    owners = owners_at_working_size(line.owners, scaled)
    ink = _ink_by_letter(segmentation, lattice, owners, len(line.letters))
    answers, best_runs = label_runs(lattice, ink, line.letters, scaled.pen)
    wanted = (answers != NOT_A_LETTER) | (rng.random(len(answers)) < NOT_A_LETTER_KEPT)
    wanted &= answers != UNCLEAR

    space_before = {
        lattice.starts[run]: letter.after_space
        for letter, (previous, run) in zip(line.letters[1:], pairwise(best_runs), strict=True)
        if previous is not None
        and run is not None
        and lattice.ends[previous] == lattice.starts[run]
    }
    known = [row for row, place in enumerate(features.gap_places) if place in space_before]
    is_space = np.array([space_before[features.gap_places[row]] for row in known], bool)
    runs, gaps = _as_bytes(features.runs[wanted]), _as_bytes(features.gaps[known])
    return LatticeSamples(runs, answers[wanted], gaps, is_space)


def join_samples(parts: list[LatticeSamples]) -> LatticeSamples:
    return LatticeSamples(
        np.concatenate([part.runs for part in parts]),
        np.concatenate([part.answers for part in parts]),
        np.concatenate([part.gaps for part in parts if len(part.gaps)]),
        np.concatenate([part.is_space for part in parts]),
    )
