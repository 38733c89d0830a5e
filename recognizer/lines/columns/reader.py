"""From a line image to its letters: remove connectors, match codes, and restore the marks."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from scipy.special import expit

from recognizer.imaging.areas import Box
from recognizer.lines.columns.connectors import Cutting, cut_line
from recognizer.lines.columns.patterns import (
    FORMS,
    ColumnsModel,
    distances,
    load_model,
    nearest_label,
)
from recognizer.lines.columns.runs import FragmentRun, count_marks, find_runs
from recognizer.lines.contour.search import CHARACTER_BONUS, Choices, best_path
from recognizer.lines.glyphs import Glyph, LineReading, append_glyphs

# These were fitted on fonts left out of the patterns.
PIXEL_COST = 0.19  # on the scale of log chances
MARK_WEIGHT = 0.7
LETTER_BONUS = 1.0  # in place of the search's own, which would turn bowls into extra letters
DIGIT_BONUS = 1.5  # prose has few digits, and the language model would read ۱ as ا
SPACE_WIDTH, SPACE_DOUBT = 0.25, 0.035  # heights of the text
NO_MATCH = 1000.0  # pixels
LANGUAGE_TRUST = 3.0  # log odds for a letter that ties by its shape, and that the search chose
POOR_MATCH = 4.0  # differing pixels to a column


@dataclass(frozen=True)
class CodedLetter:
    text: str
    box: Box  # in the line image
    form: str
    codes: np.ndarray
    marks: tuple[int, ...]  # dots above, dots below, long strokes, hamzas


@dataclass(frozen=True)
class ColumnsTrace:
    zoom: int
    width: int
    packed: np.ndarray  # the ink and the connectors, eight pixels to the byte
    mark_boxes: tuple[Box, ...]  # in the pixels of `packed`
    letters: tuple[CodedLetter, ...]

    def ink_and_connectors(self) -> np.ndarray:
        return np.unpackbits(self.packed, axis=2, count=self.width).astype(bool)


def match_bodies(runs: Sequence[FragmentRun], model: ColumnsModel) -> np.ndarray:
    """(runs, shapes): the pixels that differ from the nearest pattern of the run's own form."""
    away = np.full((len(runs), model.shape_bodies.max() + 1), NO_MATCH)
    for row, run in zip(away, runs, strict=True):
        np.minimum.at(row, *distances(run.codes, model.forms[run.form]))
    return away[:, model.shape_bodies]


def chances_from(costs: np.ndarray, runs: Sequence[FragmentRun]) -> np.ndarray:
    """Each cost as a chance: 1 on the cheapest way to the run's end, and less for a detour."""
    cheapest = np.r_[0, np.full(runs[-1].end, np.inf)]
    for run, cost in zip(runs, costs.min(axis=1), strict=True):
        cheapest[run.end] = min(cheapest[run.end], cheapest[run.start] + cost)
    allowed = np.array([cheapest[run.end] - cheapest[run.start] for run in runs])
    return np.exp(np.maximum(allowed[:, None] - costs, -60))


def choices_of(
    cutting: Cutting, runs: Sequence[FragmentRun], costs: np.ndarray, model: ColumnsModel
) -> Choices:
    """What the contour method's search may choose from: each run's chance to be each shape."""
    gaps = np.array([piece.gap for piece in cutting.pieces]) / cutting.height
    spaces = expit((gaps - SPACE_WIDTH) / SPACE_DOUBT).clip(1e-4, 1 - 1e-4)
    starts, ends = np.array([(run.start, run.end) for run in runs]).T
    return Choices(model.shapes, starts, ends, chances_from(costs, runs), spaces)


def _box_of(run: FragmentRun, cutting: Cutting) -> Box:
    boxes = [piece.box for piece in cutting.pieces[run.start : run.end]]
    boxes += [mark.box for mark in cutting.marks if run.start <= mark.piece < run.end]
    left, top = (np.min(boxes, axis=0)[:2] // cutting.zoom).tolist()
    right, bottom = (-(-np.max(boxes, axis=0)[2:] // cutting.zoom)).tolist()
    return left, top, right, bottom


def _extra_cost(text: str) -> float:
    return (CHARACTER_BONUS - LETTER_BONUS) * len(text) - DIGIT_BONUS * text.isdigit()


def _confidence(costs: np.ndarray, answer: int, misfit: float) -> float:
    """A letter's confidence: its lead over the next answer, lowered if its pattern fits badly."""
    lead = np.delete(costs, answer).min() - costs[answer]
    return float(expit(LANGUAGE_TRUST + 2 * lead) * expit(2 * (POOR_MATCH - misfit)))


def read_line(grey: np.ndarray, model: ColumnsModel | None = None) -> LineReading:
    """Read one level line, dark on white. The trace is a ColumnsTrace, or None if it is blank."""
    cutting = cut_line(grey)
    if cutting is None:
        return LineReading(())
    model = model or load_model()
    runs = find_runs(cutting)
    kinds = [nearest_label(mark.codes, model.marks) for mark in cutting.marks]
    marks = [count_marks(cutting, kinds, run) for run in runs]
    pixels = match_bodies(runs, model)
    mark_costs = np.array([model.mark_costs[code] for code in marks])
    costs = PIXEL_COST * pixels + MARK_WEIGHT * mark_costs
    costs += [_extra_cost(shape.text) for shape in model.shapes]

    glyphs: list[Glyph] = []
    letters = []
    for step in best_path(choices_of(cutting, runs, costs, model)):
        run, text = runs[step.run], model.shapes[step.answer].text
        box = _box_of(run, cutting)
        misfit = pixels[step.run, step.answer] / (len(run.codes) + 6)
        confidence = _confidence(costs[step.run], step.answer, misfit)
        append_glyphs(glyphs, step.separator, text, box, confidence)
        letters.append(CodedLetter(text, box, FORMS[run.form], run.codes, marks[step.run]))
    packed = np.packbits([cutting.ink, cutting.connectors], axis=2)
    mark_boxes = tuple(mark.box for mark in cutting.marks)
    trace = ColumnsTrace(cutting.zoom, cutting.ink.shape[1], packed, mark_boxes, tuple(letters))
    return LineReading(tuple(glyphs), trace)
