"""How likely a text is before anyone looks at the ink.

Each word either comes from the lexicon, given the word before it, or is spelt letter by letter by
the character n-gram. The second way is what lets an unknown word be read.
"""

import math
import re
import string
from functools import lru_cache

from recognizer.alphabet import DIGITS, HALF_SPACE
from recognizer.lines.language import ORDER, probability_of_next
from recognizer.lines.lexicon import (
    log_chance_in_latin,
    shipped_latin_lexicon,
    shipped_lexicon,
    shipped_pairs,
)
from recognizer.lines.symbols import PERSIAN_LETTERS

LANGUAGE_WEIGHT = 0.6  # higher than in print, where the network is surer
UNKNOWN_SHARE = 0.2  # of words are taken to be spelt rather than looked up
MEMORY = 20  # characters; enough for a word and the one before it
# Log-chances, where handwritten notes differ from the prose that the n-gram knows.
RAREST_SIGN = -7.0  # people write sums, dates and English terms more often than prose shows
NEXT_DIGIT = -3.0  # prose would have every number end after a digit or two

_INSIDE_A_NUMBER = re.compile(f"[{DIGITS}/][{DIGITS}]|[{DIGITS}]/|[0-9][0-9A-Za-z]")


def language_gain(before: str, char: str) -> float:
    """What the language adds to a reading's score for `char` after these characters."""
    return LANGUAGE_WEIGHT * log_chance_of_next(before[-MEMORY:], char)


def language_score(text: str, before: str = "") -> float:
    """The same for several characters."""
    return sum(language_gain(before + text[:place], char) for place, char in enumerate(text))


@lru_cache(maxsize=100_000)
def log_chance_of_next(chars: str, char: str) -> float:
    """That `char` follows these characters, from the right. A space ends a word."""
    if _INSIDE_A_NUMBER.fullmatch(chars[-1:] + char):
        return NEXT_DIGIT
    if latin := chars[len(chars.rstrip(string.ascii_letters)) :]:
        return log_chance_in_latin(latin, char)
    before = chars.rstrip(PERSIAN_LETTERS)
    word, context = chars[len(before) :], (" " + before)[1 - ORDER :]
    if char in PERSIAN_LETTERS:
        return _log_begun(context, word + char) - _log_begun(context, word)
    if not word:
        return max(_log_spelt(context, char), RAREST_SIGN)
    listed = shipped_pairs().share_after(_last_word(before), word)
    ending = (context + word)[1 - ORDER :]
    listed *= probability_of_next(ending, char) / _chance_of_word_end(ending)
    return _log_either_way(listed, _log_spelt(context, word + char)) - _log_begun(context, word)


def is_known(word: str) -> bool:
    """Whether the lexicon has these letters, from the right, as a word."""
    lexicon = shipped_latin_lexicon() if word.isascii() else shipped_lexicon()
    return lexicon.share(word.lower()) > 0


@lru_cache(maxsize=50_000)
def _log_begun(context: str, letters: str) -> float:
    """That a word begins with these letters."""
    if not letters:
        return 0.0
    listed = shipped_lexicon().share_beginning(letters)
    return _log_either_way(listed, _log_spelt(context, letters))


def _log_either_way(listed: float, log_spelt: float) -> float:
    return math.log(max((1 - UNKNOWN_SHARE) * listed + UNKNOWN_SHARE * math.exp(log_spelt), 1e-300))


@lru_cache(maxsize=50_000)
def _log_spelt(context: str, word: str) -> float:
    if not word:
        return 0.0
    last = probability_of_next(context + word[:-1], word[-1])
    return _log_spelt(context, word[:-1]) + math.log(last)


def _last_word(before: str) -> str:
    """The word that only a space or a half-space parts from the next one, or ""."""
    if not before.endswith((" ", HALF_SPACE)):
        return ""
    return before[len(before[:-1].rstrip(PERSIAN_LETTERS)) : -1]


@lru_cache(maxsize=20_000)
def _chance_of_word_end(chars: str) -> float:
    """That a space or a sign follows these characters, and no letter."""
    return max(1 - sum(probability_of_next(chars, letter) for letter in PERSIAN_LETTERS), 1e-12)
