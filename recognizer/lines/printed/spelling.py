"""Checking printed words against the lexicon: to mend their dots, and to doubt what is left.

Dots are the first thing that wear and underlines spoil.
"""

import math
import re
from collections.abc import Iterator, Sequence
from functools import lru_cache

import numpy as np

from recognizer.alphabet import BY_CHAR, HALF_SPACE
from recognizer.lines import ctc
from recognizer.lines.dotless import dotless
from recognizer.lines.language import log_probability
from recognizer.lines.lexicon import shipped_compounds, shipped_latin_lexicon, shipped_lexicon
from recognizer.lines.order import PERSIAN

# Letters that differ, at least when joined, only in their dots or their bar.
_BODIES = {letter: dotless(letter, goes_on=True) for letter in BY_CHAR}
TWINS = {
    letter: "".join(other for other in _BODIES if other != letter and _BODIES[other] == body)
    for letter, body in _BODIES.items()
} | {"ا": "آ"}  # a thin madda looks like a vowel mark
KNOWN_WORD = 2.0  # log-odds by which a word of the lexicon is likelier than one that is not
RULED_OUT = 3.0  # log-odds; when the network leads by more, it has seen the dots clearly
# Shares of running text.
COMMON = 5e-7  # only so common a word may replace what was read; the lists' long tail may not
RARE = 3e-6  # a rarer word is compared with its twins
FAR_COMMONER = 30  # times
UNKNOWN = 1e-8  # what a word that is in no list is given

_PREFIXES = "می|نمی|بی|هم|برمی|درمی|فرامی"
_ENDINGS = "ها(?:یی?|ی[متش](?:ان)?)?|تر(?:ی|ین)?|ای?[مد]?|ا[تش]|اند|است|ی|[متش]ان"
_INFLECTED = re.compile(f"^(?:{_PREFIXES}){HALF_SPACE}|{HALF_SPACE}(?:{_ENDINGS})$")
_WORD = re.compile(f"[{PERSIAN}]+(?:{HALF_SPACE}[{PERSIAN}]+)*")
_LATIN_WORD = re.compile("[a-z]{3,}[A-Z]?")  # from the right; a capital ends it


def stem_of(word: str) -> str:
    """Without the prefix and the ending that a half-space sets off, as any word may take those."""
    return _INFLECTED.sub("", word)


def with_other_dots(word: str) -> Iterator[str]:
    """Every word that differs from this one in the dots of one letter."""
    for place, letter in enumerate(word):
        for twin in TWINS.get(letter, ""):
            yield word[:place] + twin + word[place + 1 :]


@lru_cache(maxsize=20_000)
def spelling_clues(word: str) -> tuple[float, ...]:
    """What the lexicons know of a word, which is given from the right.

    The clues are: it has no Persian; it has unknown Latin; it has unknown Persian; it is an unknown
    compound; how rare it is; and how much commoner it would be with other dots.
    """
    latin = _LATIN_WORD.findall(word)
    unknown_latin = not all(shipped_latin_lexicon().share(each.lower()) for each in latin)
    if not (persian := _WORD.findall(word)):
        return True, unknown_latin, False, False, 0.0, 0.0
    lexicon = shipped_lexicon()
    parts = [part for each in persian for part in each.split(HALF_SPACE)]
    share, rarest = min((lexicon.share(part), part) for part in parts)
    stems = map(stem_of, persian)
    odd_compound = any(HALF_SPACE in stem and not shipped_compounds().share(stem) for stem in stems)
    twin = max(map(lexicon.share, with_other_dots(rarest)), default=0) if share < RARE else 0
    commoner = max(math.log((twin + UNKNOWN) / (share + UNKNOWN)), 0)
    return False, unknown_latin, share == 0, odd_compound, -math.log(share + UNKNOWN), commoner


def unknown_words(chars: str, rarer_than: float = UNKNOWN) -> list[re.Match[str]]:
    """The Persian words of three letters or more that the lexicon lacks, or has seldom met."""
    words = re.finditer(f"[{PERSIAN}]{{3,}}", chars)
    return [word for word in words if shipped_lexicon().share(word[0]) < rarer_than]


def twins_seen(log_chances: np.ndarray, letter: str, step: int) -> Iterator[tuple[str, float]]:
    """Each twin that the network did not rule out at this step, and the letter's lead over it."""
    twins = TWINS.get(letter, "")
    near = log_chances[max(step - 1, 0) : step + 2, ctc.columns_of(letter + twins)]
    own, *others = near.max(axis=0).tolist()
    for twin, score in zip(twins, others, strict=True):
        if own - score < RULED_OUT:
            yield twin, own - score


def with_likelier_dots(log_chances: np.ndarray, chars: str, steps: Sequence[int]) -> str:
    """Change one letter's dots in a rare word, if that gives a far commoner and likelier one."""
    for word in unknown_words(chars, RARE):
        least = max(COMMON, FAR_COMMONER * shipped_lexicon().share(word[0]))
        start, end = word.span()
        before, after = " " + chars[:start], chars[end : end + 1] or " "
        scores = {word[0]: 0.0}
        for place in range(start, end):
            for twin, lead in twins_seen(log_chances, chars[place], steps[place]):
                rival = chars[start:place] + twin + chars[place + 1 : end]
                if shipped_lexicon().share(rival) > least:
                    usual, own = (
                        log_probability(each + after, before) for each in (rival, word[0])
                    )
                    scores[rival] = KNOWN_WORD + ctc.LANGUAGE_WEIGHT * (usual - own) - lead
        chars = chars[:start] + max(scores, key=scores.__getitem__) + chars[end:]
    return chars
