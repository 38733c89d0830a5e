"""What reading a page returns. Boxes are (left, top, right, bottom) in pixels of the input."""

from dataclasses import dataclass, field

from recognizer.page.glyphs import Box, LineReading
from recognizer.page.layout.line_image import LineImage

DOUBTFUL = 0.8  # a word less sure than this is worth a look

ADVICE = {
    "small_print": "the print is very small; scan at 300 dpi, or photograph it from closer",
    "poor_print": "many words are doubtful; a sharper, evenly lit scan at 300 dpi would help",
    "skipped_lines": "some ink that lay in lines could not be read as text and was left out",
}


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
    # Its left and right edge in the line image. For the figures; may change between releases.
    columns: tuple[int, int] = field(default=(0, 0), repr=False)

    @property
    def doubtful(self) -> bool:
        return self.confidence < DOUBTFUL


@dataclass(frozen=True)
class LineStages:
    """What a line's reading was made from. For the figures; may change between releases."""

    image: LineImage
    reading: LineReading


@dataclass(frozen=True)
class Line:
    words: tuple[Word, ...]  # in logical order
    box: Box
    left_to_right: bool = False
    stages: LineStages | None = field(default=None, repr=False, compare=False)

    @property
    def text(self) -> str:
        return " ".join(word.text for word in self.words)


@dataclass(frozen=True)
class Page:
    width: int
    height: int
    lines: tuple[Line, ...]  # in reading order
    method: str = "auto"
    rotation: float = 0.0  # degrees anticlockwise that make the input upright
    warnings: tuple[str, ...] = ()  # keys of ADVICE
    skipped: tuple[Box, ...] = ()  # ink that lay in a line but was not text
    number: int = 1  # within its document

    @property
    def text(self) -> str:
        return "\n".join(line.text for line in self.lines)

    @property
    def words(self) -> tuple[Word, ...]:
        return tuple(word for line in self.lines for word in line.words)


def quarter_turns_of(page: Page) -> int:
    """The quarter turns anticlockwise, 0 to 3, that show the input upright."""
    return round(page.rotation / 90) % 4
