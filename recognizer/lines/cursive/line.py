"""The whole way from one line of a page, handwritten or in Nastaliq, to its words."""

import math
import re
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from recognizer.imaging.areas import Box
from recognizer.lines.ctc import BLANK
from recognizer.lines.cursive.expectation import MEMORY, is_known
from recognizer.lines.cursive.guesses import (
    WORD_IN_LINE_BEAM,
    Guess,
    find_guesses,
    pool_guesses,
    search_line,
)
from recognizer.lines.cursive.hand import Hand
from recognizer.lines.cursive.line_strip import FOUND_SIZE, make_line_strip, widening_for
from recognizer.lines.cursive.network import NETWORK_FILE, confidence_weights, score_strip
from recognizer.lines.glyphs import Glyph, LineReading, WordScore
from recognizer.lines.printed import locate_glyphs
from recognizer.lines.printed.strip import STEP
from recognizer.lines.symbols import PERSIAN_LETTERS

FIRST_WIDENING = 1.2
CLOSE_ENOUGH = 0.12  # a widening within this share of the first is not worth a second look
FEW_CHARS = 4  # do not show how cramped a hand is
LONGEST_STRIDE = 12  # steps from one character to the next; more than that is a gap
ALTERNATIVES = 4
_WORDS = re.compile(f"[{PERSIAN_LETTERS}]+|[A-Za-z]+")


@dataclass(frozen=True)
class CursiveWord:
    start: int  # its first glyph
    steps: slice  # its stretch of the strip; the steps of its guesses count from there
    guesses: tuple[tuple[Guess, float], ...]  # the best first, each with its share
    clues: tuple[float, ...]  # to how sure the best one is

    @property
    def best(self) -> Guess:
        return self.guesses[0][0]


@dataclass(frozen=True)
class CursiveTrace:
    grey: np.ndarray  # the line as it was cut from the page
    strip: np.ndarray  # what the network saw: uint8, 255 is ink; column 0 is the right end
    log_chances: np.ndarray  # (steps, blank + SYMBOLS)
    words: tuple[CursiveWord, ...]

    def word_at(self, glyph: int) -> CursiveWord:
        return next(word for word in reversed(self.words) if word.start <= glyph)


def read_line(grey: np.ndarray, hand: Hand | None = None) -> LineReading:
    """Read one line with the shipped network, or with a hand's.

    `grey` is level, uncleaned and two type sizes high, with the line's centre halfway down.
    """
    network = hand or NETWORK_FILE
    trace, weights = trace_line(grey, network), confidence_weights(network)
    chars = " ".join(word.best.chars for word in trace.words)
    if not chars:
        return LineReading((), trace)
    steps: list[int] = []
    confidences: list[float] = []
    scores = []
    for word in trace.words:
        confidence, length = chance_to_be_right(word.clues, weights), len(word.best.chars)
        others = tuple(guess.chars for guess, _ in word.guesses[1:])
        scores.append(WordScore(word.start, word.start + length, confidence, others))
        steps += [*(word.steps.start + step for step in word.best.steps), word.steps.stop]
        confidences += [confidence ** (1 / length)] * length + [1.0]  # and the space after it
    boxes = _locate(trace, chars, steps[:-1])
    return LineReading(tuple(map(Glyph, chars, boxes, confidences)), trace, tuple(scores))


def trace_line(grey: np.ndarray, network: Path | Hand = NETWORK_FILE) -> CursiveTrace:
    """Score the line, and again at another width if it proves cramped or loose. Find its words."""
    strip = make_line_strip(grey, widen=FIRST_WIDENING)
    log_chances = score_strip(strip, network).log_chances
    widen = _better_widening(log_chances)
    if abs(widen / FIRST_WIDENING - 1) > CLOSE_ENOUGH:
        strip = make_line_strip(grey, widen=widen)
        log_chances = score_strip(strip, network).log_chances
    return CursiveTrace(grey, strip, log_chances, find_words(log_chances))


def _better_widening(log_chances: np.ndarray) -> float:
    """Choose how far to stretch the line, from the spacing of the characters first read in it."""
    best = log_chances.argmax(axis=1)
    steps = np.flatnonzero((np.diff(best, prepend=BLANK) != 0) & (best != BLANK))
    if len(steps) < FEW_CHARS:
        return FIRST_WIDENING
    return widening_for(STEP * np.minimum(np.diff(steps), LONGEST_STRIDE).mean() / FIRST_WIDENING)


def find_words(log_chances: np.ndarray) -> tuple[CursiveWord, ...]:
    """Read the line once to find its spaces. Then weigh each word's rivals in their sentence."""
    chars, steps = search_line(log_chances)
    before, ranked = "", []
    for match in re.finditer("[^ ]+", chars):
        first = steps[match.start() - 1] + 1 if match.start() else 0
        stretch = slice(first, steps[match.end()] if match.end() < len(chars) else len(log_chances))
        after = " " + "".join(word + " " for word in chars[match.end() :].split()[:1])
        guesses = find_guesses([log_chances[stretch]], before[-MEMORY:], after, WORD_IN_LINE_BEAM)
        if pools := [pool for pool in pool_guesses(guesses) if pool[0].chars][: 1 + ALTERNATIVES]:
            ranked.append((len(before), stretch, tuple(pools)))
            before += pools[0][0].chars + " "
    line_fit = sum(pools[0][0].log_likelihood for _, _, pools in ranked) / max(len(before), 1)
    return tuple(
        CursiveWord(start, stretch, pools, gather_clues(*pools[0], line_fit))
        for start, stretch, pools in ranked
    )


def gather_clues(guess: Guess, share: float, line_fit: float) -> tuple[float, ...]:
    """Measure the features from which a word's confidence is predicted.

    `share` is the guess's softmax probability among its rivals. `line_fit` is the line's mean
    log-likelihood for a character.
    """
    length, words = max(len(guess.chars), 1), _WORDS.findall(guess.chars)
    return (
        math.log((share + 0.002) / (1.002 - share)),  # how far it leads its rivals
        math.log(0.05 - min(guess.log_likelihood, 0)),  # how poorly the ink fits it
        math.log(0.02 - min(line_fit, 0)),  # how hard this hand is
        guess.language / (length + 1),  # how well it suits its neighbours
        float(all(map(is_known, words))),
        float(not words),  # a number or a sign, which the language cannot check
        math.log(length),
    )


def chance_to_be_right(clues: Sequence[float], weights: Sequence[float]) -> float:
    """Logistic regression over the clues. `weights` has one for each, and then the bias."""
    return float(0.5 + 0.5 * np.tanh(np.dot([*clues, 1], weights) / 2))


def _locate(trace: CursiveTrace, chars: str, steps: Sequence[int]) -> list[Box]:
    """Each character's box in the line image, found on the strip, whose paper is even."""
    (height, width), (rows, columns) = trace.grey.shape, trace.strip.shape
    centres = columns - STEP * np.add(steps, 0.5)
    boxes = np.array(locate_glyphs(255 - trace.strip[:, ::-1], chars, centres), float)
    boxes[:, 0::2] *= width / columns
    boxes[:, 1::2] = height / 2 + (boxes[:, 1::2] - rows / 2) * height / (2 * FOUND_SIZE)
    corners = np.hstack([np.floor(boxes[:, :2]), np.ceil(boxes[:, 2:])]).astype(int)
    return list(map(tuple, corners.clip(0, [width - 1, height - 1, width, height]).tolist()))
