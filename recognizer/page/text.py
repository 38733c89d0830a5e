"""Letters, words and lines. Boxes are (left, top, right, bottom) in pixels of the input."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, Literal

from recognizer.imaging.areas import Box
from recognizer.lines.glyphs import LineReading, Script
from recognizer.lines.readers import line_reader
from recognizer.lines.symbols import PICTURE
from recognizer.page.layout.strips import LineImage

NO_PIECE = -1  # the `piece` of a word that was not read from any of its line's stages
DOUBTFUL = 0.8  # a word less sure than this is worth a look


@dataclass(frozen=True)
class Character:
    text: str
    box: Box
    confidence: float


@dataclass(frozen=True)
class Word:
    text: str
    box: Box
    confidence: float  # the chance that the whole word is right
    letters: tuple[Character, ...] = ()
    alternative: str | None = None  # the other reader's word, where the two differ
    # The rest may change between releases.
    columns: tuple[int, int] = field(default=(0, 0), repr=False)  # its edges in the line image
    piece: int = field(default=0, repr=False)  # which of its line's `stages` it was read from
    alternatives: tuple[str, ...] = field(default=(), repr=False)  # ranked; see `alternative`
    # The lengths, in type sizes, of the dotted blanks that are printed before it and after it.
    blanks: tuple[float, float] = field(default=(0.0, 0.0), repr=False)
    bold: bool = field(default=False, repr=False)
    italic: bool = field(default=False, repr=False)
    # Where its text comes from: the picture, a PDF's own text, or both, which then agree.
    source: Literal["picture", "pdf", "both"] = field(default="picture", repr=False)

    @property
    def doubtful(self) -> bool:
        return self.confidence < DOUBTFUL


@dataclass(frozen=True)
class LineStages:
    """What one piece of a line was read from. For the figures; may change between releases."""

    image: LineImage
    reading: LineReading
    script: Script = "print"

    @cached_property
    def contour_for_show(self) -> Any:
        """The contour segmenter's trace of the whole piece, which took no part in `reading`."""
        return line_reader("contour")(self.image.grey).trace


Parts = tuple[tuple[Word, ...], ...]


@dataclass(frozen=True, init=False)
class Line:
    """A printed line. In `Page.lines`, a whole row of a table is one line too.

    It is made from its `words`, or from its `parts` if it has tabs. `replace` takes either.
    """

    parts: Parts  # the words between its tabs, in logical order
    box: Box
    left_to_right: bool
    script: Script
    stages: tuple[LineStages, ...] = field(repr=False, compare=False)
    wraps: bool = field(repr=False)  # it is a row, and a cell of it has several printed lines

    def __init__(
        self,
        words: Iterable[Word] | None = None,
        box: Box = (0, 0, 0, 0),
        left_to_right: bool = False,
        stages: tuple[LineStages, ...] = (),
        *,
        script: Script = "print",
        parts: Parts = ((),),
        wraps: bool = False,
    ) -> None:
        if words is not None:
            parts = _dealt(tuple(words), parts)
        vars(self).update(parts=parts, box=box, left_to_right=left_to_right)
        vars(self).update(script=script, stages=stages, wraps=wraps)

    @property
    def words(self) -> tuple[Word, ...]:
        return tuple(word for part in self.parts for word in part)

    @property
    def text(self) -> str:
        return "\t".join(map(text_of, self.parts)).rstrip("\t")


def text_of(words: Iterable[Word]) -> str:
    """The words with spaces between them. A small picture among them is no text."""
    return " ".join(word.text for word in words if word.text != PICTURE)


def find_again(new: Sequence[Box], old: Sequence[Box]) -> list[int]:
    """For each new box, the index of the old one that it stands for.

    That is the same box. Failing that, it is the one at the same index if none came or went,
    and otherwise the one that the box before it stands for.
    """
    places: list[int] = []
    for index, box in enumerate(new):
        same = [place for place, other in enumerate(old) if other == box]
        if len(new) == len(old) and (index in same or not same):
            places.append(index)
        else:
            places.append(same[0] if same else places[-1] if places else 0)
    return places


def _dealt(words: tuple[Word, ...], parts: Parts) -> Parts:
    """New words for a line, each between the same tabs as the word that it replaces."""
    old = [(number, word.box) for number, part in enumerate(parts) for word in part]
    if len(parts) == 1 or not old:
        return (words,)
    places = find_again([word.box for word in words], [box for _, box in old])
    dealt: list[list[Word]] = [[] for _ in parts]
    for word, place in zip(words, places, strict=True):
        dealt[old[place][0]].append(word)
    return tuple(map(tuple, dealt))
