"""The whole way from a picture to a handwritten word, number or short phrase."""

import re
from dataclasses import dataclass
from typing import Literal

import numpy as np

from recognizer.imaging.load import Source, load_grey
from recognizer.lines.cursive.expectation import is_known
from recognizer.lines.cursive.guesses import Guess, best_path, find_guesses, pool_guesses
from recognizer.lines.cursive.ink import FoundInk, find_ink
from recognizer.lines.cursive.network import WORD_NETWORK_FILE, Scores, score_strip
from recognizer.lines.cursive.strip import WordStrip, make_word_strip
from recognizer.lines.order import to_logical
from recognizer.lines.symbols import PERSIAN_LETTERS

ALTERNATIVES = 5
# (widen, slant): a mistake that the network makes in one view, it seldom makes in all.
VIEWS = ((1.1, 0.0), (1.3, 0.15), (0.92, -0.1))
# The network for lines gives a second opinion. It is used to narrower writing.
SECOND_VIEWS = ((0.85, 0.0), (1.0, -0.08))
SCRIBBLE_CHANCE = 0.5  # the mean over the views, above which the network has seen a scribble
LOWEST_LOG_LIKELIHOOD = -2.2  # a log-chance for each character; ink that fits worse is no text

_WORD = re.compile(f"[{PERSIAN_LETTERS}]+")


@dataclass(frozen=True)
class Alternative:
    text: str
    confidence: float  # how likely its letters and digits are to be the ones written, from 0 to 1
    in_lexicon: bool  # it has words, and the lexicon knows them all
    guess: Guess  # its scores, and where each character was seen


@dataclass(frozen=True)
class WordStages:
    found: FoundInk
    strip: WordStrip  # the first of the views
    log_chances: np.ndarray  # for that strip: (steps, blank + SYMBOLS); step 0 is at the right
    unaided: str  # what the network reads there without lexicon and n-gram


@dataclass(frozen=True)
class WordResult:
    text: str  # empty if nothing is written
    confidence: float
    alternatives: tuple[Alternative, ...]  # the best first; that one is `text`
    grey: np.ndarray  # the input as it was loaded
    stages: WordStages | None = None  # None for a blank picture
    reason: Literal["blank", "scribble"] | None = None  # why it is not sure; `text` is then a guess

    @property
    def sure(self) -> bool:
        return self.reason is None


def read_word(image: Source) -> WordResult:
    """Read one line of handwriting from a path, bytes, an open file, an image or an array."""
    grey = load_grey(image)
    found = find_ink(grey)
    if found is None:
        return WordResult("", 0.0, (), grey, reason="blank")
    strips = [make_word_strip(found.ink, widen=widen, slant=slant) for widen, slant in VIEWS]
    second = [_second_opinion(found, *view) for view in SECOND_VIEWS]
    first = [score_strip(strip.ink, WORD_NETWORK_FILE) for strip in strips]
    views = [scores.log_chances for scores in first + second]
    pools = [(guess, share) for guess, share in pool_guesses(find_guesses(views)) if guess.chars]
    alternatives = tuple(_alternative(*pool) for pool in pools[:ALTERNATIVES])
    stages = WordStages(found, strips[0], views[0], as_text(best_path(views[0])))
    if not alternatives:
        return WordResult("", 0.0, (), grey, stages, "scribble")
    best = alternatives[0]
    if _is_scribble(second, best.guess):
        return WordResult(best.text, best.confidence, alternatives, grey, stages, "scribble")
    return WordResult(best.text, best.confidence, alternatives, grey, stages)


def _second_opinion(found: FoundInk, widen: float, slant: float) -> Scores:
    return score_strip(make_word_strip(found.ink, widen=widen, slant=slant).ink, persian_only=True)


def _is_scribble(scores: list[Scores], best: Guess) -> bool:
    """Whether the network names a scribble, or no text fits the ink."""
    seen = np.mean([min(each.scribble.sum(), 1) for each in scores])
    fits_no_text = best.log_likelihood < LOWEST_LOG_LIKELIHOOD * (len(best.chars) + 1)
    return bool(seen > SCRIBBLE_CHANCE or fits_no_text)


def as_text(chars: str) -> str:
    """Put characters in logical order. A line without letters, like a sum, runs from the left."""
    return to_logical(chars, latin_line=not _WORD.search(chars))


def _alternative(guess: Guess, confidence: float) -> Alternative:
    words = _WORD.findall(guess.chars)
    in_lexicon = bool(words) and all(map(is_known, words))
    return Alternative(as_text(guess.chars), confidence, in_lexicon, guess)
