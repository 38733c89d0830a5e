"""Known words and names, how common each is, and which words like to follow which."""

import math
import string
from bisect import bisect_left
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cache, lru_cache
from typing import Any

import numpy as np

from recognizer.storage import MODELS, pack_arrays, unpack_arrays

LEXICON_FILE = MODELS / "lexicon.npz"
FORMAT_VERSION = 2
GRADES = 8  # a share is stored as one byte: this many grades to each factor of e
PAIR_DISCOUNT = 1.5  # taken from each pair's count, and given to pairs that were never seen
UNKNOWN_LATIN = 0.3  # of Latin words are taken to be spelt rather than looked up
# Log-chances within a Latin word.
NEXT_LETTER, WORD_END = -3.6, -1.2  # of an unknown word
SIGN_AFTER, DIGIT_AFTER = -3.0, -7.0  # in the place of a space
INNER_CAPITAL = -4.0  # a capital and a small letter side by side, but at the word's head


@dataclass(frozen=True)
class Lexicon:
    """In alphabetical order, words that begin alike stand together, so no tree is needed."""

    words: list[str]
    shares_before: "memoryview[Any]"  # of running text, for all words before this one; ends with 1

    def share(self, word: str) -> float:
        """The word's share of running text, or 0 if it is unknown."""
        place = self.place_of(word)
        return 0.0 if place is None else self.shares_before[place + 1] - self.shares_before[place]

    def share_beginning(self, letters: str) -> float:
        """The share of all the words that begin with these letters."""
        start = bisect_left(self.words, letters)
        end = bisect_left(self.words, letters + "\uffff", start)
        return self.shares_before[end] - self.shares_before[start]

    def place_of(self, word: str) -> int | None:
        place = bisect_left(self.words, word)
        return place if self.words[place : place + 1] == [word] else None


@dataclass(frozen=True)
class WordPairs:
    """A word bigram: how often prose had one word of the lexicon right after another."""

    lexicon: Lexicon
    pairs: np.ndarray  # sorted; each is first place * the number of words + second place
    counts: np.ndarray
    totals: np.ndarray  # for each word, how often any word followed it
    unseen: np.ndarray  # for each word, the share that is left for pairs which are not listed

    def share_after(self, previous: str, word: str) -> float:
        """The share of this word among those that follow `previous`."""
        first, second = self.lexicon.place_of(previous), self.lexicon.place_of(word)
        if first is None or second is None:
            return self.lexicon.share(word)
        share = self.unseen[first] * self.lexicon.share(word)
        pair = first * len(self.lexicon.words) + second
        place = self.pairs.searchsorted(pair)
        if place < len(self.pairs) and self.pairs[place] == pair:
            share += (self.counts[place] - PAIR_DISCOUNT) / self.totals[first]
        return float(share)


def pack_lexicon(
    shares: Mapping[str, float],
    pairs: Mapping[tuple[str, str], int] | None = None,
    latin_shares: Mapping[str, float] | None = None,
    compound_shares: Mapping[str, float] | None = None,
) -> bytes:
    """The lexicon's file. `pairs` are counted in prose, and compounds hold a half-space.

    Latin words are spelt from the right, as readers meet them.
    """
    places = {word: place for place, word in enumerate(sorted(shares))}
    totals, listed = np.ones(len(places), np.int32), {}
    for (first, second), count in (pairs or {}).items():
        totals[places[first]] += count
        if count > PAIR_DISCOUNT:
            listed[places[first] * len(places) + places[second]] = count
    arrays: dict[str, np.ndarray] = {
        "pair_steps": np.diff(np.array(sorted(listed), np.int64), prepend=0),  # these compress well
        "pair_counts": np.array([listed[pair] for pair in sorted(listed)], np.int32),
        "pair_totals": totals,
    }
    arrays |= _pack_words(shares, "") | _pack_words(latin_shares or {}, "latin_")
    arrays |= _pack_words(compound_shares or {}, "compound_")
    return pack_arrays("lexicon", FORMAT_VERSION, arrays)


def _pack_words(shares: Mapping[str, float], prefix: str) -> dict[str, np.ndarray]:
    words = sorted(shares)
    rarity = np.rint(-GRADES * np.log([shares[word] for word in words])).clip(0, 255)
    text = np.frombuffer("\n".join(words).encode("utf-16-le"), np.uint8)
    return {f"{prefix}words": text, f"{prefix}rarity": rarity.astype(np.uint8)}


@cache
def _arrays(source: bytes | str) -> dict[str, np.ndarray]:
    return unpack_arrays(source, "lexicon", FORMAT_VERSION)


def unpack_lexicon(source: bytes | str, prefix: str = "") -> Lexicon:
    """The Persian words; or those with the prefix "latin_" or "compound_"."""
    arrays = _arrays(source)
    totals = np.cumsum(np.exp(np.arange(256) / -GRADES)[arrays[f"{prefix}rarity"]])
    words = arrays[f"{prefix}words"].tobytes().decode("utf-16-le").split("\n")
    return Lexicon(words, np.append(0, totals / totals[-1:]).data)


def unpack_pairs(source: bytes | str, lexicon: Lexicon) -> WordPairs:
    arrays = _arrays(source)
    pairs, counts = np.cumsum(arrays["pair_steps"]), arrays["pair_counts"]
    totals = arrays["pair_totals"]
    seen = np.bincount(pairs // len(totals), counts - PAIR_DISCOUNT, len(totals))
    return WordPairs(lexicon, pairs, counts, totals, 1 - seen / totals)


@cache
def shipped_lexicon() -> Lexicon:
    return unpack_lexicon(str(LEXICON_FILE))


@cache
def shipped_latin_lexicon() -> Lexicon:
    return unpack_lexicon(str(LEXICON_FILE), "latin_")


@cache
def shipped_compounds() -> Lexicon:
    return unpack_lexicon(str(LEXICON_FILE), "compound_")


@cache
def shipped_pairs() -> WordPairs:
    return unpack_pairs(str(LEXICON_FILE), shipped_lexicon())


@lru_cache(maxsize=20_000)
def log_chance_in_latin(letters: str, char: str) -> float:
    """That `char` follows these Latin letters, which are met from the end of their word."""

    def listed_or_spelt(listed: float, log_spelt: float) -> float:
        return math.log((1 - UNKNOWN_LATIN) * listed + UNKNOWN_LATIN * math.exp(log_spelt) + 1e-300)

    lexicon, small, spelt = shipped_latin_lexicon(), letters.lower(), NEXT_LETTER * len(letters)
    begun = listed_or_spelt(lexicon.share_beginning(small), spelt)
    if char in string.ascii_letters:
        listed, spelt = lexicon.share_beginning(small + char.lower()), spelt + NEXT_LETTER
        has_ended = letters[-1].isupper() and (char.islower() or letters[-2:-1].islower())
        oddity = INNER_CAPITAL * has_ended
    else:
        listed, spelt = lexicon.share(small), spelt + WORD_END
        oddity = 0 if char == " " else DIGIT_AFTER if char.isalnum() else SIGN_AFTER
    return listed_or_spelt(listed, spelt) - begun + oddity
