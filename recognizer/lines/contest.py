"""Weighing the network's words against the contour segmenter's, for `auto` and `both`."""

import math
import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from difflib import SequenceMatcher
from typing import Literal, NamedTuple

import numpy as np

from recognizer.alphabet import HALF_SPACE
from recognizer.lines import contour, ctc, printed
from recognizer.lines.glyphs import Glyph, LineReading, WordScore
from recognizer.lines.language import log_probability
from recognizer.lines.symbols import MATHS, RARE_SIGNS, TANWIN

CONTOUR_VOTE = 1.0  # log-odds that a fully confident contour reading adds to its word
CLEAR_LEAD = 8.0  # log-odds; a larger lead tells no more
# The segmenter never learned these, so its word cannot replace one that holds them.
NETWORK_ONLY = frozenset(MATHS + RARE_SIGNS)

Glyphs = tuple[Glyph, ...]
Outcome = Literal[
    "alone",  # the segmenter was not asked
    "agreed",
    "network",  # they differed, and the network's word was likelier
    "contour",  # or the segmenter's was
    "kept",  # the segmenter's was likelier, but in numbers, signs and gaps the network decides
]


@dataclass(frozen=True)
class Contest:
    """One word, as each reader has it."""

    start: int  # in the network's glyphs
    end: int
    ours: Glyphs  # the network's
    theirs: Glyphs = ()  # the segmenter's
    outcome: Outcome = "alone"
    lead: float = CLEAR_LEAD  # log-odds of the winner against the loser

    @property
    def winner(self) -> Glyphs:
        return self.theirs if self.outcome == "contour" else self.ours

    @property
    def alternatives(self) -> tuple[str, ...]:
        loser = self.ours if self.outcome == "contour" else self.theirs
        return (spelled(loser),) if loser and self.outcome != "agreed" else ()


class WordOutcome(NamedTuple):
    """How a word came about, for the figures."""

    left: int  # its columns in the line image
    right: int
    outcome: Outcome
    certainty: float  # the network's, of its own letters


@dataclass(frozen=True)
class ContestTrace:
    network: printed.NetworkTrace
    contour: contour.ContourTrace | None  # of the words that it was asked about, and those beside
    words: tuple[WordOutcome, ...]

    def word_at(self, column: float) -> WordOutcome:
        """The word that holds this column, or else the nearest."""
        return min(self.words, key=lambda word: max(word.left - column, column - word.right))


def spelled(glyphs: Glyphs) -> str:
    return "".join([glyph.char for glyph in glyphs])


def without_gaps(glyphs: Glyphs) -> str:
    return re.sub(f"[ {HALF_SPACE}{TANWIN}]", "", spelled(glyphs))


def is_number(glyphs: Glyphs) -> bool:
    return any(map(str.isdecimal, spelled(glyphs)))


def certainty(glyphs: Glyphs) -> float:
    return math.prod([glyph.confidence for glyph in glyphs]) if glyphs else 0.0


def letters_certainty(word: Glyphs) -> float:
    """Without its punctuation, unless that is all of it."""
    confidences = [glyph.confidence for glyph in word if glyph.char.isalnum()]
    return math.prod(confidences) if confidences else certainty(word)


def columns_of(word: Glyphs) -> tuple[int, int]:
    return word[-1].box[0], word[0].box[2]


def matching_words(words: Sequence[Glyphs], other: LineReading) -> list[Glyphs]:
    """For each word, the glyphs that stand for it in another reading of the same line."""
    ours, theirs = " ".join(map(spelled, words)), other.chars
    places = [0] * len(ours) + [len(theirs)]  # for each place in our text, that in theirs
    for _, start, end, first, last in SequenceMatcher(None, ours, theirs, False).get_opcodes():
        for index in range(max(start, 1), end):
            places[index] = first + round((index - start) * (last - first) / (end - start))
    matches, start = [], 0
    for word in words:
        end = start + len(word)
        matches.append(trimmed(other.glyphs[places[start] : places[end]]))
        start = end + 1
    return matches


def trimmed(glyphs: Glyphs) -> Glyphs:
    text, gaps = spelled(glyphs), " " + HALF_SPACE
    return glyphs[len(text) - len(text.lstrip(gaps)) : len(text.rstrip(gaps))]


def lead_over(rival: str, reading: LineReading, start: int, end: int) -> float:
    """Log-odds of the network's word against a rival for the same stretch of the line."""
    chars, steps = reading.chars, reading.trace.steps
    # From the space before to the space after, where there are such.
    first, last = max(start - 1, 0), min(end + 1, len(chars))
    from_step = steps[first] if start else 0
    to_step = steps[end] + 1 if end < len(chars) else None
    words = (chars[start:end], rival)
    texts = [chars[first:start] + word + chars[end:last] for word in words]
    seen = ctc.log_likelihoods(reading.trace.log_chances[from_step:to_step], texts)
    ours, theirs = (
        ctc.LANGUAGE_WEIGHT * log_probability(word + " ", " " + chars[:start])
        + ctc.CHAR_BONUS * len(word)
        for word in words
    )
    return float(seen[0] + ours - seen[1] - theirs)


def weigh_word(reading: LineReading, start: int, end: int, theirs: Glyphs) -> Contest:
    """Decide between the network's word, which is `start` to `end`, and the segmenter's."""
    ours = reading.glyphs[start:end]
    if not theirs or spelled(ours) == spelled(theirs):
        return Contest(start, end, ours, theirs, "agreed" if theirs else "network")
    lead = lead_over(spelled(theirs), reading, start, end) - CONTOUR_VOTE * certainty(theirs)
    # The network sees whole words, so it judges gaps best; and only it knows every sign.
    only_gaps_differ = without_gaps(ours) == without_gaps(theirs)
    if lead < 0 and (only_gaps_differ or is_number(ours) or NETWORK_ONLY & set(spelled(ours))):
        return Contest(start, end, ours, theirs, "kept", 0.0)
    outcome: Outcome = "network" if lead >= 0 else "contour"
    return Contest(start, end, ours, theirs, outcome, min(abs(lead), CLEAR_LEAD))


def ask_contour(
    grey: np.ndarray, words: list[Glyphs], asked: list[int]
) -> tuple[dict[int, Glyphs], contour.ContourTrace | None]:
    """The segmenter's reading of the words with these numbers. It sees their neighbours too."""
    shown = sorted({near for n in asked for near in (n - 1, n, n + 1) if 0 <= near < len(words)})
    part = np.full_like(grey, 255)
    for number in shown:  # from halfway through one space to halfway through the next
        left, right = columns_of(words[number])
        left = (left + columns_of(words[number + 1])[1]) // 2 if number + 1 < len(words) else 0
        right = (right + columns_of(words[number - 1])[0]) // 2 if number else grey.shape[1]
        part[:, left:right] = grey[:, left:right]
    reading = contour.read_line(part)
    theirs = matching_words([words[number] for number in shown], reading)
    return dict(zip(shown, theirs, strict=True)), reading.trace


def hold_contests(
    grey: np.ndarray, by_network: LineReading, should_ask: Callable[[LineReading, int, int], bool]
) -> tuple[list[Contest], ContestTrace]:
    """A contest for each of the network's words. `should_ask` picks those for the segmenter."""
    spans = [word.span() for word in re.finditer("[^ ]+", by_network.chars)]
    words = [by_network.glyphs[start:end] for start, end in spans]
    asked = [number for number, span in enumerate(spans) if should_ask(by_network, *span)]
    if asked and by_network.blanks:  # the segmenter would read their dots
        grey = grey.copy()
        for left, _, right, _ in by_network.blanks:
            grey[:, left:right] = 255
    theirs, trace = ask_contour(grey, words, asked) if asked else ({}, None)
    contests = [
        weigh_word(by_network, *span, theirs[number])
        if number in asked
        else Contest(*span, words[number])
        for number, span in enumerate(spans)
    ]
    outcomes = tuple(
        WordOutcome(*columns_of(each.winner), each.outcome, letters_certainty(each.ours))
        for each in contests
    )
    return contests, ContestTrace(by_network.trace, trace, outcomes)


def join_winners(
    by_network: LineReading,
    contests: Sequence[Contest],
    confidences: Sequence[float],
    trace: ContestTrace,
) -> LineReading:
    """The line of the winning words, with the network's spaces between them."""
    glyphs: list[Glyph] = []
    scores = []
    for contest, confidence in zip(contests, confidences, strict=True):
        if glyphs:
            glyphs.append(by_network.glyphs[contest.start - 1])
        start = len(glyphs)
        glyphs += contest.winner
        scores.append(WordScore(start, len(glyphs), confidence, contest.alternatives))
    return LineReading(tuple(glyphs), trace, tuple(scores), by_network.blanks)
