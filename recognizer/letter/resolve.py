"""Stage 6: from the group and the dots to the letter, or to "not sure"."""

from dataclasses import dataclass
from typing import Literal

import numpy as np

from recognizer.alphabet import Letter, Place
from recognizer.letter.answers import (
    ANSWER_BY_CHAR,
    ANSWERS,
    GROUP_OF_LABEL,
    NO_GROUP,
    PATTERN_OF_LABEL,
    Pattern,
    Sign,
    pattern_of,
)
from recognizer.letter.marks import Parts, count_dots_by_rule
from recognizer.letter.networks import Activities, softmax

Reason = Literal[
    "blank",  # no ink, or just a speck
    "not_a_letter",  # a scribble, or another script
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
class Deduction:
    """The reasoning as data, such as: group ج چ ح خ, one dot above."""

    group: int  # index into alphabet.GROUPS
    dots: int
    place: Place
    sign: Sign | None  # the bar of گ or the madda of آ


@dataclass(frozen=True)
class Decision:
    reason: Reason | None  # why there is no answer; otherwise the first candidate is the answer
    candidates: tuple[Candidate, ...]
    deduction: Deduction

    @property
    def letter(self) -> str | None:
        return None if self.reason else self.candidates[0].letter

    @property
    def confidence(self) -> float:
        return self.candidates[0].confidence if self.candidates else 0.0


def weigh_evidence(activities: Activities) -> np.ndarray:
    """For each of LABELS, the logarithm of: its group's score x its dots' score x its own."""
    opinions = [activities.group_network.scores[..., GROUP_OF_LABEL]]
    if activities.dot_network:
        opinions.append(activities.dot_network.scores[..., PATTERN_OF_LABEL])
    if activities.letter_network:
        opinions.append(activities.letter_network.scores)
    return np.log(np.maximum(opinions, SMALLEST_SCORE)).sum(axis=0)


def resolve(activities: Activities, temperature: float) -> Decision:
    """Take the letter whose group and dots, together, the networks believe in most."""
    *scores, no_letter = softmax(weigh_evidence(activities) / temperature).tolist()
    ranking = sorted(zip(ANSWERS, scores, strict=True), key=lambda pair: -pair[1])[:CANDIDATES]
    best, confidence = ranking[0]
    reason: Reason | None = None
    if no_letter > confidence:
        reason = "not_a_letter"
    elif confidence < LEAST_CONFIDENCE:
        reason = "ambiguous"
    candidates = tuple(Candidate(letter.char, score) for letter, score in ranking)
    return Decision(reason, candidates, _deduce(best.group, pattern_of(best)))


def resolve_by_rule(activities: Activities, parts: Parts) -> Decision:
    """As published: take network 2's group, count the dots, and look the letter up."""
    scores = activities.group_network.scores
    group = int(np.argmax(scores[:NO_GROUP]))
    pattern = count_dots_by_rule(parts, may_have_bar=group == ANSWER_BY_CHAR["گ"].group)
    letter = look_up(group, pattern)
    candidates = (Candidate(letter.char, float(scores[group])),) if letter else ()
    reason: Reason | None = None
    if scores[NO_GROUP] > scores[group]:
        reason = "not_a_letter"
    elif letter is None:
        reason = "no_such_letter"
    return Decision(reason, candidates, _deduce(group, pattern))


def look_up(group: int, pattern: Pattern) -> Letter | None:
    """The group's letter with these marks, if there is one."""
    members = [letter for letter in ANSWERS if letter.group == group]
    if ANSWER_BY_CHAR["آ"] in members and pattern.place == "above":
        return ANSWER_BY_CHAR["آ"]
    # Dots that are "above" in print often sit within the body's height, as in ن and ظ.
    places: list[Place] = [pattern.place, "above"] if pattern.place == "within" else [pattern.place]
    for place in places:
        for letter in members:
            if pattern_of(letter) == Pattern(pattern.dots, place, pattern.sign):
                return letter
    return None


def _deduce(group: int, pattern: Pattern) -> Deduction:
    return Deduction(group, pattern.dots, pattern.place, pattern.sign)
