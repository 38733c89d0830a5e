"""Finding a word or a phrase in all the pages that have been read, as they stand corrected."""

import re
import string
from bisect import bisect_right
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import accumulate

from recognizer.alphabet import BY_CHAR, DIGITS, HALF_SPACE, KASHIDA, TO_PERSIAN
from recognizer.web.screens.page.desk import Desk
from recognizer.web.screens.page.proof import Proof

# One for one, so that offsets hold: every digit to a Persian one, and Arabic letters to Persian.
FOLDED = TO_PERSIAN | str.maketrans(string.digits, DIGITS)
MARKS = f"[{KASHIDA}\u064b-\u0652\u0670]*"  # short vowels, which a text may have or not
IN_A_WORD = r"[\w\u200c\u064b-\u0654]"  # a half-space or a vowel mark does not end a word
# Inside a phrase. People type a space for a half-space, and older books print one, or none.
SPELLINGS = {" ": f"[ {HALF_SPACE}]", HALF_SPACE: f"[ {HALF_SPACE}]?", "ۀ": "(?:ۀ|ه\u0654)"}


@dataclass(frozen=True)
class PhraseMatch:
    page: int
    words: list[int]  # the numbers of the words that it touches
    texts: list[str]  # those words as they stand
    typed: list[str | None]  # and what has been typed in them, so that replacing can be undone
    start: int  # where it begins in the first of the words
    end: int  # and where it ends in the last


def find_matches(desk: Desk, phrase: str, whole_words: bool) -> Iterator[PhraseMatch]:
    """Find a phrase on every page. It may run over a line's end, but not out of its passage."""
    if not phrase.strip():
        return
    wanted = _pattern_for(phrase)
    pattern = f"(?<!{IN_A_WORD}){wanted}(?!{IN_A_WORD})" if whole_words else wanted
    for number, proof in desk.finished().items():
        yield from _matches_in(proof, number, re.compile(pattern, re.IGNORECASE))


def _pattern_for(phrase: str) -> str:
    """A regular expression for the phrase, in all the spellings that read the same."""
    phrase = phrase.translate(FOLDED).replace("ه\u0654", "ۀ")
    parts = []
    # A run of spaces counts as one. At the phrase's ends, they are meant as they are.
    for found in re.finditer(f"(?s)[ {HALF_SPACE}]+|.", phrase):
        char, is_at_an_end = found[0][0], found.start() == 0 or found.end() == len(phrase)
        if char in (" ", HALF_SPACE):
            parts.append(re.escape(found[0]) if is_at_an_end else SPELLINGS[char])
        else:
            parts.append(SPELLINGS.get(char, re.escape(char)) + MARKS * (char in BY_CHAR))
    return "".join(parts)


def _matches_in(proof: Proof, page: int, pattern: re.Pattern[str]) -> Iterator[PhraseMatch]:
    left_out = proof.left_out
    for passage in proof.structure.passages:
        words = [word for word in passage if word not in left_out and proof.text_of(word)]
        texts = [proof.text_of(word) for word in words]
        starts = list(accumulate((len(text) + 1 for text in texts), initial=0))
        for found in pattern.finditer(" ".join(texts).translate(FOLDED)):
            first, last = (bisect_right(starts, place) - 1 for place in found.span())
            touched = words[first : last + 1]
            typed = [proof.corrections.typed.get(word) for word in touched]
            start, end = found.start() - starts[first], found.end() - starts[last]
            yield PhraseMatch(page, touched, texts[first : last + 1], typed, start, end)
