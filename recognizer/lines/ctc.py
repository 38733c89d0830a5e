"""From the network's scores to text (connectionist temporal classification).

At every step along the line the network scores each symbol, and a blank for "nothing new here".
Repeats collapse and blanks vanish:  س س · ل · ا ا · م  is  سلام
"""

import math
import re
import string
from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np

from recognizer.alphabet import DIGITS, HALF_SPACE
from recognizer.lines.language import ORDER, log_probability, probability_of_next
from recognizer.lines.lexicon import log_chance_in_latin
from recognizer.lines.symbols import MATHS, RARE_SIGNS, SYMBOLS

BLANK = 0  # column of the scores; symbol n is in column n + 1
_COLUMN = {char: place + 1 for place, char in enumerate(SYMBOLS)}
LANGUAGE_WEIGHT = 0.35
CHAR_BONUS = 0.7
SURE = 0.9
# The n-gram has seen no formulas or code, so it is not let overrule the network in them.
RARE_SIGN = -4.5  # a log-chance
_BEYOND_PROSE = frozenset(MATHS + RARE_SIGNS)
_ENDS_OUTSIDE_PROSE = re.compile(f"[A-Za-z{MATHS}]")
SURE_HALF_SPACE = -6.0  # log-odds of a space, below which the n-gram is not asked

# One way to read the steps so far: its score, its characters, the column that was chosen last, and
# the step at which each character was first seen. A plain tuple, as the search makes very many.
Hypothesis = tuple[float, str, int, tuple[int, ...]]


@dataclass(frozen=True)
class Beam:
    """How widely to search."""

    language: Callable[[str, str], float]  # the score, at most 0, of a character after others
    width: int  # hypotheses kept at once
    hopeless: float  # one that is this far behind the best is dropped
    faintest: float  # a log-chance below which a symbol is not tried
    char_bonus: float  # every character costs some language probability; this gives some back
    memory: int = 1000  # hypotheses that agree in this many last characters count as one


def language_score(before: str, char: str) -> float:
    """How likely `char` is in print after these characters, as a weighted log-chance."""
    if char in _BEYOND_PROSE:
        log_chance = RARE_SIGN
    elif (latin := before[len(before.rstrip(string.ascii_letters)) :]) and char.isalpha():
        log_chance = log_chance_in_latin(latin, char)
    else:
        log_chance = math.log(probability_of_next(" " + before[1 - ORDER :], char))
        if _ENDS_OUTSIDE_PROSE.search(before[-3:]):
            log_chance = max(log_chance, RARE_SIGN)
    return LANGUAGE_WEIGHT * log_chance


# In print the network seldom hesitates, so a narrow beam is enough.
PRINT = Beam(language_score, width=6, hopeless=-5, faintest=-5, char_bonus=CHAR_BONUS, memory=5)


def best_path(log_chances: np.ndarray) -> tuple[str, list[int]]:
    """Each step's highest symbol, without repeats and blanks, and the step of each."""
    best = log_chances.argmax(axis=1)
    is_new = best != BLANK
    is_new[1:] &= best[1:] != best[:-1]
    return "".join([SYMBOLS[column - 1] for column in best[is_new].tolist()]), is_new.nonzero()[
        0
    ].tolist()


def search(
    log_chances: np.ndarray, beam: Beam, before: str = "", settled: np.ndarray | None = None
) -> list[Hypothesis]:
    """Beam search. Gives the hypotheses that are left after the last step, the best first.

    `before` is the text before the first step. At a `settled` step only the best symbol is tried.
    """
    best = log_chances.argmax(axis=1)
    open_steps = np.arange(len(best)) if settled is None else np.flatnonzero(~settled)
    scores = log_chances[open_steps]
    rows, columns = np.nonzero(scores >= beam.faintest)
    choices: dict[int, list[tuple[float, int]]] = {}
    for step, score, column in zip(
        open_steps[rows].tolist(), scores[rows, columns].tolist(), columns.tolist(), strict=True
    ):
        choices.setdefault(step, []).append((score, column))

    kept: list[Hypothesis] = [(0.0, "", BLANK, ())]
    previous = BLANK  # the last step's column, if that step had only one
    for step, column in enumerate(best.tolist()):
        if len(options := choices.get(step, [])) > 1:
            kept, previous = _advance(kept, step, sorted(options, reverse=True), beam, before), -1
        elif column != previous:  # a repeat changes nothing
            score, chars, last, steps = kept[0]
            if len(kept) > 1:
                kept = _advance(kept, step, [(0.0, column)], beam, before)
            elif column in (BLANK, last):  # with nothing to compare, the language is not asked
                kept = [(score, chars, column, steps)]
            else:
                kept = [(score, chars + SYMBOLS[column - 1], column, (*steps, step))]
            previous = column
    return kept


def _advance(
    kept: list[Hypothesis], step: int, options: list[tuple[float, int]], beam: Beam, before: str
) -> list[Hypothesis]:
    """Go on by one step. `options` are its log-chances with their columns, the likeliest first.

    Most are given up before the language is asked about them, because asking is the slow part.
    """
    longer: dict[tuple[str, int], Hypothesis] = {}
    floor = -math.inf  # what a new hypothesis must score to stand a chance
    for log_chance, column in options:
        if kept[0][0] + log_chance + beam.char_bonus < floor:
            break
        for old_score, chars, last, steps in kept:
            score = old_score + log_chance
            if score + beam.char_bonus < floor:
                break  # the others in `kept` are worse still
            if column not in (BLANK, last):
                char = SYMBOLS[column - 1]
                score += beam.language(before + chars, char) + beam.char_bonus
                chars, steps = chars + char, (*steps, step)
            if score >= floor:
                ending, new = (chars[-beam.memory :], column), (score, chars, column, steps)
                longer[ending] = _merged(longer[ending], new) if ending in longer else new
        scores = sorted([each[0] for each in longer.values()], reverse=True)
        floor = max([scores[0] + beam.hopeless, *scores[beam.width - 1 : beam.width]])
    return sorted([each for each in longer.values() if each[0] >= floor], reverse=True)


def _merged(one: Hypothesis, other: Hypothesis) -> Hypothesis:
    """The better of two that end alike. Two ways to the same text add their chances."""
    better, worse = (one, other) if one[0] >= other[0] else (other, one)
    if better[1] != worse[1]:
        return better
    return better[0] + math.log1p(math.exp(worse[0] - better[0])), *better[1:]


def decode(log_chances: np.ndarray) -> tuple[str, Sequence[int]]:
    """The best reading of print, with its steps. Where the network hesitates, the n-gram helps."""
    chars, steps = best_path(log_chances)
    settled = None
    if chars:
        sure = char_confidences(log_chances, chars, steps) > SURE
        if sure.all():
            return chars, steps
        before, after = neighbours(np.array(steps), len(log_chances))
        settled = sure[before] & sure[after]
    found = search(log_chances, PRINT, settled=settled)
    # The n-gram must not erase a lone digit: prose seldom has one, but a cell may.
    if not found[0][1] and np.exp(log_chances[:, columns_of(DIGITS)]).sum(axis=0).max() > 0.5:
        found = [each for each in found if each[1]] or found
    return found[0][1], found[0][3]


def widen_half_spaces(log_chances: np.ndarray, chars: str, steps: Sequence[int]) -> str:
    """Turn half-spaces into spaces where that is likelier.

    In tight print the two look alike, so here the n-gram counts as much as the network.
    """
    for match in re.finditer(f"(?<=.){HALF_SPACE}(?=.)", chars):
        place = match.start()
        gap = log_chances[steps[place - 1] : steps[place + 1] + 1, columns_of(" " + HALF_SPACE)]
        space, half_space = gap.max(axis=0).tolist()
        if space - half_space < SURE_HALF_SPACE:
            continue
        before, after = " " + chars[:place], chars[place + 1 : place + ORDER]
        space += log_probability(" " + after, before)
        if space > half_space + log_probability(HALF_SPACE + after, before):
            chars = f"{chars[:place]} {chars[place + 1 :]}"
    return chars


def columns_of(chars: str) -> list[int]:
    return [_COLUMN[char] for char in chars]


def neighbours(steps: np.ndarray, count: int) -> tuple[np.ndarray, np.ndarray]:
    """For each of `count` steps, the character last seen and the one to come."""
    following = np.searchsorted(steps, np.arange(count), side="right")
    return np.maximum(following - 1, 0), np.minimum(following, len(steps) - 1)


def char_confidences(log_chances: np.ndarray, chars: str, steps: list[int]) -> np.ndarray:
    """For each character, the chance that it was seen and that nothing else was seen near it."""
    every_step, columns = np.arange(len(log_chances)), np.array(columns_of(chars))
    before, after = neighbours(np.array(steps), len(log_chances))

    def chances(shift: int, characters: np.ndarray) -> np.ndarray:
        shifted = np.minimum(np.maximum(every_step + shift, 0), every_step[-1])
        return np.exp(log_chances[shifted, columns[characters]])

    blanks = np.exp(log_chances[:, BLANK])
    # A character may linger for a step, or come a step early. After a gap it would be another.
    this, coming = chances(0, before), chances(0, after)
    lingering, early = np.minimum(this, chances(-1, before)), np.minimum(coming, chances(1, after))
    early[(columns[before] == columns[after]) & (every_step >= steps[0])] = 0
    lingering[steps] = this[steps]
    seen = np.bincount(before, lingering, len(steps)) + np.bincount(after, early, len(steps))
    explained = (blanks + lingering + early).clip(1e-6, 1)
    confidences = np.minimum(seen, np.exp(np.bincount(before, np.log(explained), len(steps))))
    for second in np.flatnonzero(columns[1:] == columns[:-1]) + 1:  # a double needs its blank
        confidences[second] *= blanks[steps[second - 1] : steps[second]].max()
    return confidences


def log_likelihood(log_chances: np.ndarray, chars: str) -> float:
    """The log of the chance of this text, summed over every way to spread it along the steps."""
    return float(log_likelihoods(log_chances, [chars])[0])


def log_likelihoods(log_chances: np.ndarray, texts: Sequence[str]) -> np.ndarray:
    """The log-likelihood of each of several texts, by CTC's forward algorithm."""
    lengths = np.array([len(chars) for chars in texts])
    states = np.full((2 * lengths.max() + 1, len(texts)), BLANK)
    for column, chars in zip(states.T, texts, strict=True):
        column[1 : 2 * len(chars) : 2] = columns_of(chars)
    may_skip_blank = states[2:] != states[:-2]
    reach = np.zeros(states.shape)
    reach[0] = 1
    for chances in np.exp(log_chances[:, states].astype(float)):
        moved = reach.copy()
        moved[1:] += reach[:-1]
        moved[2:] += reach[:-2] * may_skip_blank
        reach = moved * chances
    # A path ends on the last character, or on the blank after it.
    ends = np.isin(np.arange(len(states))[:, None] - 2 * lengths, (-1, 0))
    return np.log(np.maximum((reach * ends).sum(axis=0), 1e-300))
