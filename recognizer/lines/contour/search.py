"""The best path through the lattice: letters that look right, join up, and read like Persian."""

from dataclasses import dataclass
from math import inf, log
from typing import NamedTuple

import numpy as np

from recognizer.alphabet import HALF_SPACE, joins_next, joins_previous
from recognizer.lines.contour.scorer import NO_TEXT, LetterForm
from recognizer.lines.language import ORDER, log_probability

# Scores are natural logarithms of chances.
LANGUAGE_WEIGHT = 0.4
CHARACTER_BONUS = 1.7  # every letter costs something, so without it low teeth are swallowed
WRONG_JOIN = -4.0  # one letter reaches out, and its neighbour does not
SKIPPED_INK = -1.0
MOST_OPTIONS = 8  # at one piece; noise offers hundreds
BEAM_WIDTH = 4
BEAM_DEPTH = 5.0  # paths further behind the best are dropped
SHAPE_DEPTH = 6.0  # so are letters whose best path, by their shapes alone, is further behind
FAINTEST_CHANCE = 0.002
FAINTEST_SPACE = 0.005
SPACE_IN_TOUCHING_INK = 0.1


@dataclass(frozen=True)
class Choices:
    """All that the search may pick from."""

    shapes: tuple[LetterForm, ...]
    starts: np.ndarray  # of each run
    ends: np.ndarray
    chances: np.ndarray  # (runs, shapes)
    space_chances: np.ndarray  # before each piece


class LetterOption(NamedTuple):
    """A run of pieces, read as one of the shapes."""

    start: int
    end: int
    run: int
    answer: int
    log_chance: float  # by its shape alone


class Step(NamedTuple):
    """A path's last letter, and through `before` all its others."""

    score: float
    context: str  # the last few characters
    shape: LetterForm  # the last one that has text
    run: int
    answer: int  # index into the shapes
    separator: str  # what stands before the letter: a space, a half-space or nothing
    before: "Step | None"


def _options(choices: Choices) -> list[list[LetterOption]]:
    """For each piece, the letters that start there and lie on some path that looks good enough."""
    likely = choices.chances > FAINTEST_CHANCE
    # A piece alone always has an answer, so that some path reaches the end of the line.
    alone = np.flatnonzero(choices.ends - choices.starts == 1)
    likely[alone, choices.chances[alone].argmax(axis=1)] = True
    runs, answers = likely.nonzero()
    starts, ends = choices.starts[runs], choices.ends[runs]
    log_chances = np.log(choices.chances[runs, answers])
    edges = list(zip(starts.tolist(), ends.tolist(), log_chances.tolist(), strict=True))

    # Going by shapes alone is cheap: the best score up to each piece, and from it to the end.
    pieces = len(choices.space_chances)
    up_to, onwards = [0.0] + [-inf] * pieces, [-inf] * pieces + [0.0]
    for start, end, score in edges:
        if up_to[start] + score > up_to[end]:
            up_to[end] = up_to[start] + score
    for start, end, score in reversed(edges):
        if score + onwards[end] > onwards[start]:
            onwards[start] = score + onwards[end]

    outlook = np.take(up_to, starts) + log_chances + np.take(onwards, ends)
    ranked = np.argsort(-outlook, kind="stable")[: np.sum(outlook > onwards[0] - SHAPE_DEPTH)]
    columns = (each[ranked].tolist() for each in (starts, ends, runs, answers, log_chances))
    options: list[list[LetterOption]] = [[] for _ in range(pieces)]
    for row in zip(*columns, strict=True):
        options[row[0]].append(LetterOption(*row))
    return [each[:MOST_OPTIONS] for each in options]


def _separators(last: Step, shape: LetterForm, space_chance: float) -> list[tuple[str, float]]:
    """What may stand between a path and its next letter, each with its score."""
    before = last.shape
    joins = WRONG_JOIN * (before.joins_left != shape.joins_right) if shape.text else 0
    if last.context[-1] == " ":
        return [("", joins)]
    if before.joins_left and (shape.joins_right or not shape.text):
        return [("", log(1 - space_chance))]
    held_apart = not joins and joins_next(last.context[-1]) and joins_previous(shape.text[:1])
    ways = ((HALF_SPACE if held_apart else "", 1 - space_chance), (" ", space_chance))
    return [(way, joins + log(chance)) for way, chance in ways if chance > FAINTEST_SPACE]


def best_path(choices: Choices) -> list[Step]:
    """A beam search from the right. Paths that end at one piece compete with each other."""
    options = _options(choices)
    beams: list[dict[tuple[str, bool], Step]] = [{} for _ in range(len(options) + 1)]
    beams[0][" ", False] = Step(0.0, " ", NO_TEXT, -1, -1, "", None)
    furthest = 0
    for piece, space_chance in enumerate(choices.space_chances.tolist()):
        paths = sorted(beams[piece].values(), key=lambda step: -step.score)[:BEAM_WIDTH]
        moves = [
            (last, option, separator, fits)
            for last in paths
            if last.score > paths[0].score - BEAM_DEPTH
            for option in options[piece]
            for separator, fits in _separators(last, choices.shapes[option.answer], space_chance)
        ]
        is_only_way = len(moves) == 1 and furthest <= piece  # then spelling has nothing to decide
        for last, (_, end, run, answer, log_chance), separator, fits in moves:
            shape = choices.shapes[answer]
            text = separator + shape.text
            score = last.score + log_chance + fits + (0 if shape.text else SKIPPED_INK)
            if not is_only_way:
                score += LANGUAGE_WEIGHT * log_probability(text, last.context)
                score += CHARACTER_BONUS * len(text)
            context, latest = (
                (last.context + text)[1 - ORDER :],
                shape if shape.text else last.shape,
            )
            rival = beams[end].get(key := (context, latest.joins_left))
            if rival is None or score > rival.score:
                beams[end][key] = Step(score, context, latest, run, answer, separator, last)
            furthest = max(furthest, end)

    step = max(beams[-1].values(), key=lambda end: end.score + WRONG_JOIN * end.shape.joins_left)
    steps = []
    while step.before:
        steps.append(step)
        step = step.before
    return steps[::-1]
