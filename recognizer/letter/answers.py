"""Everything the reader can answer, and the marks that tell a group's letters apart."""

from dataclasses import dataclass, replace
from typing import Literal

import numpy as np

from recognizer.alphabet import BY_CHAR, GROUPS, LETTERS, Letter, Place

Sign = Literal["bar", "madda"]


@dataclass(frozen=True)
class Pattern:
    """What stands beside a body: dots in a place, or the bar of گ, or the madda of آ."""

    dots: int = 0
    place: Place = "none"
    sign: Sign | None = None


def pattern_of(letter: Letter) -> Pattern:
    signs: dict[str, Sign] = {"گ": "bar", "آ": "madda"}
    if letter.char in signs:
        return Pattern(0, "above", signs[letter.char])
    return Pattern(letter.dots, letter.place)


# Stored models list their outputs in these orders, so the orders must never change.
ANSWERS = (*LETTERS, replace(BY_CHAR["ا"], char="آ", persian_name="آ", english_name="alef madda"))
PATTERNS = tuple(dict.fromkeys(pattern_of(letter) for letter in ANSWERS))

ANSWER_BY_CHAR = {letter.char: letter for letter in ANSWERS}
NOT_SURE = "?"
LABELS = (*ANSWER_BY_CHAR, NOT_SURE)  # the last stands for anything that is no Persian letter
NO_GROUP = len(GROUPS)  # the extra output of networks 1 and 2, likewise
GROUP_OF_LABEL = np.array([*(letter.group for letter in ANSWERS), NO_GROUP])
PATTERN_OF_LABEL = np.array(
    [*(PATTERNS.index(pattern_of(letter)) for letter in ANSWERS), len(PATTERNS)]
)
