"""Stage 6: from the networks' scores to the answer: a letter, or "not sure"."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal

import numpy as np

from recognizer.alphabet import Form
from recognizer.letter.answers import ANSWER_BY_CHAR, WORD, Repertoire, Shape
from recognizer.letter.deduction import Deduction, deduce, fits_no_group, look_up
from recognizer.letter.marks import Parts, count_dots_by_rule
from recognizer.letter.networks import Activities, LetterModel, softmax

Reason = Literal[
    "blank",  # no ink, or just a speck
    "not_a_letter",  # a scribble, a word, or another script
    "no_such_letter",  # the group has no letter with these dots (published rule only)
    "ambiguous",  # no letter stands out from the others
]

LEAST_CONFIDENCE = 0.3
CANDIDATES = 5
SMALLEST_SCORE = 1e-7  # no single network may rule a letter out altogether


@dataclass(frozen=True)
class Candidate:
    letter: str
    confidence: float


@dataclass(frozen=True)
class Decision:
    reason: Reason | None  # why there is no answer; otherwise the first candidate is the answer
    candidates: tuple[Candidate, ...]
    shape: Shape | None = None  # the first candidate's likeliest form; none with the dot rule
    is_word: bool = False  # it is no letter, because it is several
    scores: tuple[float, ...] = ()  # for each character of the repertoire; none with the dot rule

    @property
    def letter(self) -> str | None:
        return None if self.reason else self.candidates[0].letter

    @property
    def confidence(self) -> float:
        return self.candidates[0].confidence if self.candidates else 0.0

    @property
    def form(self) -> Form | None:
        return self.shape.form if self.shape else None


@dataclass(frozen=True)
class Votes:
    """What each of the two opinions would have answered alone."""

    first: Decision  # from the features made by hand
    second: Decision  # from the learnt ones
    overruled: bool  # the answer is not the first opinion's


def log_likelihoods(activities: Activities) -> np.ndarray:
    """For each label, the logarithm of: its group's score x its dots' score x its own."""
    repertoire = activities.repertoire
    opinions = [activities.group_network.scores[..., repertoire.group_of_label]]
    if activities.dot_network:
        opinions.append(activities.dot_network.scores[..., repertoire.pattern_of_label])
    if activities.letter_network:
        opinions.append(activities.letter_network.scores)
    return np.log(np.maximum(opinions, SMALLEST_SCORE)).sum(axis=0)


def first_opinion(activities: Activities, temperature: float) -> np.ndarray:
    """A chance for each label, from the networks that read the features made by hand."""
    return softmax(log_likelihoods(activities) / temperature)


def combine_votes(first: np.ndarray, second: np.ndarray, weights: Sequence[float]) -> np.ndarray:
    """Multiply the two opinions (a product of experts): a label has to satisfy both."""
    first, second = np.log(np.maximum([first, second], SMALLEST_SCORE))
    return softmax(weights[0] * first + weights[1] * second)


def resolve(activities: Activities, model: LetterModel) -> tuple[Decision, Votes | None]:
    """The first opinion's best letter; with a second opinion, the best letter of the two."""
    chances = first_opinion(activities, model.temperature)
    first = choose_best(chances, model.repertoire)
    if activities.second_network is None:
        return first, None
    second_chances = activities.second_network.scores
    second = choose_best(second_chances, model.repertoire)
    both = choose_best(combine_votes(chances, second_chances, model.vote_weights), model.repertoire)
    return both, Votes(first, second, overruled=both.letter != first.letter)


def choose_best(chances: np.ndarray, repertoire: Repertoire) -> Decision:
    """From a chance for each label to an answer. The forms of one letter count together."""
    *scores, no_letter = np.bincount(repertoire.char_of_label, chances).tolist()
    ranking = sorted(range(len(scores)), key=lambda index: -scores[index])[:CANDIDATES]
    candidates = tuple(Candidate(repertoire.chars[index], scores[index]) for index in ranking)
    its_forms = np.where(repertoire.char_of_label == ranking[0], chances, -1)
    shape = repertoire.shapes[np.argmax(its_forms)]
    reason: Reason | None = None
    if no_letter > candidates[0].confidence:
        reason = "not_a_letter"
    elif candidates[0].confidence < LEAST_CONFIDENCE:
        reason = "ambiguous"
    is_word = reason is not None and repertoire.labels[np.argmax(chances)] == WORD
    return Decision(reason, candidates, shape, is_word, tuple(scores))


def resolve_by_rule(activities: Activities, parts: Parts) -> tuple[Decision, Deduction]:
    """As published: take network 2's group, count the dots, and look the letter up."""
    scores = activities.group_network.scores
    group = int(np.argmax(scores[:-1]))
    pattern = count_dots_by_rule(parts, may_have_bar=group == ANSWER_BY_CHAR["گ"].group)
    is_madda = group == ANSWER_BY_CHAR["آ"].group and pattern.place == "above"
    letter = "آ" if is_madda else look_up(group, pattern)
    candidates = (Candidate(letter, float(scores[group])),) if letter else ()
    reason: Reason | None = None
    if fits_no_group(activities):
        reason = "not_a_letter"
    elif letter is None:
        reason = "no_such_letter"
    return Decision(reason, candidates), deduce(activities, pattern)
