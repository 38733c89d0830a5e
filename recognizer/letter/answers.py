"""Everything a reader can answer, and the marks that tell a group's letters apart."""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import Literal

import numpy as np

from recognizer.alphabet import BY_CHAR, DIGITS, GROUPS, KASHIDA, LETTERS, Form, Letter, Place

Sign = Literal["bar", "madda"]

NOT_SURE = "?"  # the label of anything that is not to be read
WORD = "word"  # and of several letters together, which one more reader can take over


@dataclass(frozen=True)
class Pattern:
    """What stands beside a body: dots in a place, or the bar of گ, or the madda of آ."""

    dots: int = 0
    place: Place = "none"
    sign: Sign | None = None


@dataclass(frozen=True)
class Shape:
    """A character in one of its forms."""

    char: str
    form: Form | None  # a digit has none
    group: int
    pattern: Pattern

    @property
    def label(self) -> str:
        return spell_form(self.char, self.form)


@dataclass(frozen=True)
class Repertoire:
    """What a model's outputs stand for. Stored models depend on every order here."""

    name: str
    shapes: tuple[Shape, ...]
    groups: tuple[str, ...]  # the characters of each; networks 1 and 2 add "none of these"
    refusals: tuple[str, ...] = (NOT_SURE,)

    @cached_property
    def labels(self) -> tuple[str, ...]:
        return (*(shape.label for shape in self.shapes), *self.refusals)

    @cached_property
    def chars(self) -> tuple[str, ...]:
        return tuple(dict.fromkeys(shape.char for shape in self.shapes))

    @cached_property
    def patterns(self) -> tuple[Pattern, ...]:
        return tuple(dict.fromkeys(shape.pattern for shape in self.shapes))

    # For each label, the index of its group, pattern and character. One past the last is "none".
    @cached_property
    def group_of_label(self) -> np.ndarray:
        return self._by_label([shape.group for shape in self.shapes], len(self.groups))

    @cached_property
    def pattern_of_label(self) -> np.ndarray:
        indices = [self.patterns.index(shape.pattern) for shape in self.shapes]
        return self._by_label(indices, len(self.patterns))

    @cached_property
    def char_of_label(self) -> np.ndarray:
        indices = [self.chars.index(shape.char) for shape in self.shapes]
        return self._by_label(indices, len(self.chars))

    def index_of(self, label: str) -> int:
        """A form that this repertoire lacks counts as its letter."""
        return self.labels.index(label if label in self.labels else char_of(label))

    def _by_label(self, indices: list[int], none: int) -> np.ndarray:
        return np.array(indices + [none] * len(self.refusals))


def spell_form(char: str, form: Form | None) -> str:
    """A form as a primer prints it, with a kashida where it joins: عـ, ـعـ, ـع."""
    before, after = form in ("medial", "final"), form in ("initial", "medial")
    return KASHIDA * before + char + KASHIDA * after


def char_of(label: str) -> str:
    return label.strip(KASHIDA)


def pattern_of(letter: Letter) -> Pattern:
    signs: dict[str, Sign] = {"گ": "bar", "آ": "madda"}
    if letter.char in signs:
        return Pattern(0, "above", signs[letter.char])
    return Pattern(letter.dots, letter.place)


def shape_of(letter: Letter, form: Form) -> Shape:
    shape = Shape(letter.char, form, letter.group, pattern_of(letter))
    if form in ("isolated", "final"):
        return shape
    if letter.char == "ی":  # یـ has the tooth of بـ, and two dots that ی has not
        return replace(shape, group=BY_CHAR["ب"].group, pattern=Pattern(2, "below"))
    if letter.place == "within":  # جـ has no bowl to hold its dot
        return replace(shape, pattern=Pattern(letter.dots, "below"))
    return shape


def joined_forms(letter: Letter) -> tuple[Form, ...]:
    return ("initial", "medial", "final") if letter.joins_next else ("final",)


ANSWERS = (*LETTERS, replace(BY_CHAR["ا"], char="آ", persian_name="آ", english_name="alef madda"))
ANSWER_BY_CHAR = {letter.char: letter for letter in ANSWERS}
DIGIT_NAMES = ("zero", "one", "two", "three", "four", "five", "six", "seven", "eight", "nine")

ISOLATED_SHAPES = tuple(shape_of(letter, "isolated") for letter in ANSWERS)
JOINED_SHAPES = tuple(shape_of(each, form) for each in LETTERS for form in joined_forms(each))
DIGIT_SHAPES = tuple(Shape(digit, None, value, Pattern()) for value, digit in enumerate(DIGITS))

ISOLATED_LETTERS = Repertoire("isolated", ISOLATED_SHAPES, GROUPS)
ALL_FORMS = Repertoire("forms", ISOLATED_SHAPES + JOINED_SHAPES, GROUPS, (WORD, NOT_SURE))
ALL_DIGITS = Repertoire("digits", DIGIT_SHAPES, tuple(DIGITS))  # each digit is a group of its own
REPERTOIRES = {each.name: each for each in (ISOLATED_LETTERS, ALL_FORMS, ALL_DIGITS)}

SHAPE_BY_LABEL = {shape.label: shape for shape in (*ALL_FORMS.shapes, *DIGIT_SHAPES)}
LABELS = (*SHAPE_BY_LABEL, NOT_SURE)  # all that a sample can be labelled with
