"""From a line image to its sub-words: group the ink, match each group, and let POSS choose."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from scipy.special import expit, softmax

from recognizer.alphabet import HALF_SPACE, joins_next, joins_previous
from recognizer.imaging.areas import Box
from recognizer.lines.glyphs import Glyph, LineReading, append_glyphs
from recognizer.lines.holistic.blocks import describe, grid_columns, ink_and_edges
from recognizer.lines.holistic.lexicon import EDGE, SubwordLexicon
from recognizer.lines.holistic.model import HolisticModel, load_model
from recognizer.lines.holistic.neighbours import (
    Neighbours,
    find_neighbours,
    find_neighbours_among,
)
from recognizer.lines.holistic.poss import Choice, SubwordOption, smoothed_poss
from recognizer.lines.holistic.seams import InkGroup, Seams, between, find_groups, find_seams
from recognizer.lines.holistic.strip import ScaledStrip, make_strip
from recognizer.lines.holistic.trace import HolisticTrace, ReadSubword

# Scores are on the scale of log chances. These were fitted on fonts left out of the references.
LOOKS_WEIGHT = 35.0
LOOKS_WEIGHT_PER_COLUMN = 2.2  # a wide group stands in for several narrow ones
USUAL_CORRELATION = 0.76  # a better match scores, and a worse one costs
CUT_COST = 10.0  # for cutting as much ink as joins two letters
CLEAR_BONUS = 4.0  # for ending a sub-word at a seam that crosses only paper
NEARLY_CLEAR = 0.05  # joins
SPACE_WIDTH, SPACE_DOUBT = 5.5, 0.55  # columns
CLEAR_LEAD = 0.15  # in an unseen font, votes settle nothing while a rival is this near
POOR_CORRELATION, POOR_DOUBT = 0.6, 0.05

SHORT_LINE = 200  # columns; so few letters tell the type size badly, and several are tried
ZOOMS = (0.65, 0.8, 1.25)

# For a box of the line image: which sub-words of the lexicon may be there, or None for all.
Narrowing = Callable[[Box], np.ndarray | None]


@dataclass(frozen=True)
class Match:
    """A group of ink, and the stored sub-words that look like it."""

    group: InkGroup
    box: Box  # in the line image
    ink: np.ndarray
    neighbours: Neighbours
    searched: float


@dataclass(frozen=True)
class Attempt:
    """The line as read at one guess of its type size."""

    strip: ScaledStrip
    path: list[tuple[Choice, Match, SubwordOption]]

    @property
    def likeness(self) -> float:
        likeness = [match.neighbours.correlations[0] for _, match, _ in self.path]
        return float(np.average(likeness, weights=[m.ink.shape[1] for _, m, _ in self.path]))


def _planes_of(group: InkGroup, planes: np.ndarray, seams: Seams) -> np.ndarray:
    left, right = grid_columns(group.box[0], group.box[2])
    under = planes[:, :, left:right]
    return under * between(seams, group.start, group.end, left, left + under.shape[2])


def match_groups(
    strip: ScaledStrip, seams: Seams, model: HolisticModel, narrow: Narrowing | None
) -> list[Match]:
    """Describe each group of pieces, and find its nearest stored sub-words."""
    ink = strip.ink / np.float32(255)
    planes, groups = ink_and_edges(ink), find_groups(ink, seams)
    if not groups:
        return []
    features, inks = [], []
    for group in groups:
        own = _planes_of(group, planes, seams)
        features.append(describe(own, group.box[2] - group.box[0]))
        inks.append((own[0] * 255).astype(np.uint8))
    vectors = model.project(np.array(features))
    matches = []
    for number, neighbours in enumerate(find_neighbours(model.index, vectors)):
        box = strip.box(groups[number].box)
        allowed = narrow(box) if narrow else None
        if allowed is not None:
            neighbours = find_neighbours_among(model.index, vectors[number], allowed)
        searched = 1.0 if allowed is None else float(allowed.mean())
        matches.append(Match(groups[number], box, inks[number], neighbours, searched))
    return matches


def option_of(match: Match, seams: Seams) -> SubwordOption:
    group, candidates = match.group, match.neighbours.candidates(CLEAR_LEAD)
    weight = LOOKS_WEIGHT + LOOKS_WEIGHT_PER_COLUMN * (group.box[2] - group.box[0])
    crossed = seams.crossed[group.end]
    cut = CLEAR_BONUS * np.exp(-crossed / NEARLY_CLEAR) - CUT_COST * crossed
    scores = weight * (candidates.correlations - USUAL_CORRELATION) + cut
    return SubwordOption(group.start, group.end, candidates.labels, scores)


def read_strip(strip: ScaledStrip, model: HolisticModel, narrow: Narrowing | None) -> Attempt:
    seams = find_seams(strip.ink / np.float32(255))
    matches = match_groups(strip, seams, model, narrow)
    options = [option_of(match, seams) for match in matches]
    spaces = expit((seams.gaps[:-1] - SPACE_WIDTH) / SPACE_DOUBT).clip(1e-4, 1 - 1e-4)
    path = smoothed_poss(model.lexicon, options, spaces)
    return Attempt(strip, [(step, matches[step.option], options[step.option]) for step in path])


def _confidence(
    choice: Choice, match: Match, option: SubwordOption, lexicon: SubwordLexicon
) -> float:
    """A sub-word's chance against the other candidates, lowered if even the nearest is far."""
    before = EDGE if choice.starts_word or not choice.before else choice.before.label
    chances = softmax(option.scores + lexicon.log_chance(np.array(before), option.labels))
    near = expit((match.neighbours.correlations[0] - POOR_CORRELATION) / POOR_DOUBT)
    return float(chances[option.labels == choice.label][0] * near)


def _spell(attempt: Attempt, lexicon: SubwordLexicon) -> LineReading:
    """Turn the chosen sub-words into glyphs, and into the trace that the figures draw."""
    glyphs: list[Glyph] = []
    subwords = []
    before = np.array([EDGE])
    for choice, match, option in attempt.path:
        text, ten = lexicon.subwords[choice.label], match.neighbours.different()
        held_apart = bool(glyphs) and joins_next(glyphs[-1].char) and joins_previous(text[0])
        separator = " " if choice.starts_word else HALF_SPACE * held_apart
        before = np.array([EDGE]) if choice.starts_word else before
        subwords.append(
            ReadSubword(
                text=text,
                box=match.box,
                ink=match.ink,
                neighbours=tuple(lexicon.subwords[label] for label in ten.labels),
                correlations=tuple(ten.correlations.tolist()),
                votes=match.neighbours.votes,
                settled=len(option.labels) == 1,
                starts_word=choice.starts_word or not glyphs,
                before=tuple(lexicon.subwords[label] for label in before),
                pair_counts=lexicon.count(before[:, None], ten.labels),
                searched=match.searched,
            )
        )
        each_letter = _confidence(choice, match, option, lexicon) ** (1 / len(text))
        append_glyphs(glyphs, separator, text, match.box, each_letter)
        before = ten.labels
    return LineReading(tuple(glyphs), HolisticTrace(attempt.strip, tuple(subwords)))


def read_line(
    grey: np.ndarray, model: HolisticModel | None = None, narrow: Narrowing | None = None
) -> LineReading:
    """Read one level line, dark on white. The trace is a HolisticTrace, or None if it is blank."""
    strips = [make_strip(grey)]
    if strips[0] and strips[0].ink.shape[1] < SHORT_LINE:
        strips += [make_strip(grey, zoom) for zoom in ZOOMS]
    model = model or load_model()
    attempts = [read_strip(strip, model, narrow) for strip in strips if strip]
    attempts = [attempt for attempt in attempts if attempt.path]
    if not attempts:
        return LineReading(())
    return _spell(max(attempts, key=lambda attempt: attempt.likeness), model.lexicon)
