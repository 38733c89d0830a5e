"""POSS: choosing among look-alike sub-words by how often they follow each other."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from recognizer.lines.holistic.lexicon import EDGE, SubwordLexicon

BEAM_WIDTH = 16


def published_poss(lexicon: SubwordLexicon, candidates: Sequence[np.ndarray]) -> list[int]:
    """The thesis's rule for one word: the highest sum of pair counts, none of them zero.

    Candidates come nearest first. With no such sequence, or no pair, the nearest ones stand.
    """
    totals, paths = np.zeros(len(candidates[0])), [[int(label)] for label in candidates[0]]
    for before, after in pairwise(candidates):
        counts = lexicon.count(before[:, None], after)
        sums = np.where(counts > 0, totals[:, None] + counts, -np.inf)
        paths = [[*paths[i], int(label)] for i, label in zip(sums.argmax(0), after, strict=True)]
        totals = sums.max(axis=0)
    if totals.max() == -np.inf:
        return [int(labels[0]) for labels in candidates]
    return paths[totals.argmax()]


@dataclass(frozen=True)
class SubwordOption:
    """Sub-words that may lie between two places of a line, and how like the ink each is."""

    start: int
    end: int
    labels: np.ndarray
    scores: np.ndarray  # on the scale of log chances


class Choice(NamedTuple):
    """The last sub-word of a path through the line."""

    score: float  # of the whole path up to here
    option: int
    label: int
    starts_word: bool
    before: "Choice | None"


def smoothed_poss(
    lexicon: SubwordLexicon, options: Sequence[SubwordOption], space_chances: np.ndarray
) -> list[Choice]:
    """The best path through the places, by likeness and by smoothed pair chances (Viterbi).

    `space_chances` has, for each place but the last, the chance that a word ends there.
    """
    starting: list[list[int]] = [[] for _ in space_chances]
    for number, option in enumerate(options):
        starting[option.start].append(number)
    arrivals: list[list[Choice]] = [[] for _ in range(len(space_chances) + 1)]
    arrivals[0].append(Choice(0.0, -1, EDGE, False, None))
    with np.errstate(divide="ignore"):
        apart, together = np.log(space_chances), np.log(1 - space_chances)

    edge = np.array(EDGE)
    for place, numbers in enumerate(starting):
        paths = sorted(arrivals[place], key=lambda path: -path.score)[:BEAM_WIDTH]
        last = np.array([[path.label] for path in paths])
        so_far = np.array([[path.score] for path in paths])
        labels = np.concatenate([options[number].labels for number in numbers])
        same_word = lexicon.log_chance(last, labels) + together[place]
        new_word = lexicon.log_chance(last, edge) + lexicon.log_chance(edge, labels) + apart[place]
        totals = so_far + np.maximum(same_word, new_word)
        best, columns = totals.argmax(axis=0), np.arange(len(labels))
        scores = totals[best, columns] + np.concatenate([options[n].scores for n in numbers])
        breaks = (new_word > same_word)[best, columns] & (place > 0)
        owners = np.repeat(numbers, [len(options[number].labels) for number in numbers])
        rows = (scores, owners, labels, breaks, best)
        for score, number, label, starts, path in zip(*(row.tolist() for row in rows), strict=True):
            arrivals[options[number].end].append(Choice(score, number, label, starts, paths[path]))

    choice = max(
        arrivals[-1], key=lambda end: end.score + lexicon.log_chance(np.array(end.label), edge)
    )
    chosen = []
    while choice.before:
        chosen.append(choice)
        choice = choice.before
    return chosen[::-1]
