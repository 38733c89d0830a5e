"""From a line image to its letters: segment, build the lattice, score it, and search it."""

from collections.abc import Iterator

import numpy as np

from recognizer.imaging.areas import Box
from recognizer.lines.contour.features import measure_lattice
from recognizer.lines.contour.lattice import CutLattice, build_lattice
from recognizer.lines.contour.scale import scale_line
from recognizer.lines.contour.scorer import Scorer, load_scorer
from recognizer.lines.contour.search import SPACE_IN_TOUCHING_INK, Choices, Step, best_path
from recognizer.lines.contour.segmenter import Segmentation, segment_line
from recognizer.lines.contour.trace import ReadLetter, keep_stages
from recognizer.lines.glyphs import Glyph, LineReading

RIVALS = 2
FAINTEST_RIVAL = 0.01


def score_lattice(segmentation: Segmentation, lattice: CutLattice, scorer: Scorer) -> Choices:
    """Ask the two networks which letter each run is, and which gaps are spaces."""
    features = measure_lattice(segmentation, lattice)
    spaces = np.full(len(lattice.boxes), SPACE_IN_TOUCHING_INK)
    spaces[features.gap_places] = scorer.space_chances(features.gaps)
    chances = scorer.letter_chances(features.runs)
    return Choices(scorer.shapes, lattice.starts, lattice.ends, chances, spaces)


def _letter_of(step: Step, lattice: CutLattice, choices: Choices) -> ReadLetter:
    """The letter that a step of the best path chose, with its chance and its rivals."""
    chances, text = choices.chances[step.run], choices.shapes[step.answer].text
    by_text = {text: 0.0}  # the forms of one letter are not rivals
    for answer in {step.answer, *(chances > FAINTEST_RIVAL).nonzero()[0].tolist()}:
        name = choices.shapes[answer].text
        by_text[name] = by_text.get(name, 0) + chances.item(answer)
    score = min(by_text.pop(text), 1)
    rivals = sorted((rival for rival in by_text.items() if rival[0]), key=lambda rival: -rival[1])
    candidate = lattice.cuts[lattice.ends[step.run] - 1]
    box = tuple(lattice.run_boxes[step.run].tolist())
    return ReadLetter(
        text, box, score, tuple(rivals[:RIVALS]), candidate.cut if candidate else None
    )


def _with_marks(boxes: np.ndarray, segmentation: Segmentation) -> list[Box]:
    """Each letter's box, grown to hold the dots that stand over or under it."""
    shapes, enlarged = segmentation.shapes, boxes.copy()
    marks = shapes.boxes[~shapes.is_body & (shapes.areas >= segmentation.line.pen**2 / 2)]
    middles = (marks[:, :1] + marks[:, 2:3]) / 2
    inside = np.minimum(middles - boxes[:, 0], boxes[:, 2] - middles)
    near = inside.max(axis=1) > -segmentation.line.pen
    owners = inside.argmax(axis=1)[near]
    np.minimum.at(enlarged[:, :2], owners, marks[near, :2])
    np.maximum.at(enlarged[:, 2:], owners, marks[near, 2:])
    return [segmentation.line.frame.box(box) for box in enlarged.tolist()]


def _glyphs_of(letter: ReadLetter, box: Box) -> Iterator[Glyph]:
    """The characters of a ligature share its box, from the right."""
    left, top, right, bottom = box
    share = (right - left) / len(letter.text)
    for place, char in enumerate(letter.text):
        start = int(right - (place + 1) * share + 1e-6)
        end = max(round(right - place * share), start + 1)
        yield Glyph(char, (start, top, end, bottom), letter.score)


def _separator(char: str, before: Box, after: Box, space_chance: float) -> Glyph:
    left, right = sorted((after[2], before[0]))
    left = min(left, right - 1)
    box = (left, min(before[1], after[1]), right, max(before[3], after[3]))
    return Glyph(char, box, space_chance if char == " " else 1 - space_chance)


def read_line(grey: np.ndarray, scorer: Scorer | None = None) -> LineReading:
    """Read one level line, dark on white. The trace is a ContourTrace, or None if it is blank."""
    line = scale_line(grey)
    if line is None:
        return LineReading(())
    segmentation = segment_line(line)
    lattice = build_lattice(segmentation)
    choices = score_lattice(segmentation, lattice, scorer or load_scorer())

    letters: list[ReadLetter] = []
    separators = []  # before each letter, with the chance of a space there
    waiting = None  # skipped ink can stand between a space and its letter
    for step in best_path(choices):
        if step.separator:
            waiting = step.separator, float(choices.space_chances[lattice.starts[step.run]])
        if choices.shapes[step.answer].text:
            letters.append(_letter_of(step, lattice, choices))
            separators.append(waiting)
            waiting = None

    glyphs: list[Glyph] = []
    boxes = _with_marks(np.array([each.box for each in letters]), segmentation) if letters else []
    for letter, box, separator in zip(letters, boxes, separators, strict=True):
        if separator:
            glyphs.append(_separator(separator[0], glyphs[-1].box, box, separator[1]))
        glyphs += _glyphs_of(letter, box)
    candidates = tuple(candidate for candidate in lattice.cuts if candidate)
    return LineReading(tuple(glyphs), keep_stages(segmentation, candidates, tuple(letters)))
