"""A small word processor. It places words as rectangles, and notes the truth about each.

Lengths are in type sizes of the body. `Sheet.items` then imitates the finder and the readers, with
their errors.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import accumulate, count, groupby, pairwise
from random import Random
from typing import NamedTuple

from recognizer.imaging.areas import Area
from recognizer.lines.order import MIRROR
from recognizer.page.layout.regions import Marker, PictureRegion
from recognizer.page.structure.parts import Item, Space

PEN = 0.05  # the width of the body's strokes
BULLET = "•"


class Truth(NamedTuple):
    block: int
    kind: str
    cell: tuple[int, int, int] | None  # its table, row and column


@dataclass(frozen=True)
class Style:
    """How a paragraph is set."""

    pitch: float  # from line to line
    align: str = "start"  # or "justified", "centre" or "end"
    size: float = 1.0
    weight: float = 1.0  # of its strokes
    indent: float = 0.0  # of the first line
    hang: float = 0.0  # of the others
    latin: bool = False  # it runs from the left
    cell: tuple[int, int, int] | None = None


class PlacedWord(NamedTuple):
    y: float
    right: float
    left: float
    chars: str  # as met from the right
    size: float
    weight: float
    truth: Truth


class Sheet:
    def __init__(self, rng: Random) -> None:
        self.rng, self.blocks = rng, count()
        self.words: list[PlacedWord] = []
        self.rules: list[Area] = []
        self.blanks: list[Area] = []
        self.markers: list[Marker] = []
        self.pictures: list[PictureRegion] = []
        # The page's two faces.
        self.letter, self.latin_letter = 1 / rng.uniform(2.1, 3.0), 1 / rng.uniform(1.7, 2.5)
        self.latin_weight, self.latin_size = rng.uniform(1.0, 1.38), rng.uniform(0.88, 1.06)
        self.space = rng.uniform(0.18, 0.35)
        self.latin_leading = rng.choice([0, 0, rng.uniform(-0.1, 0.25)])
        self.missed_bullets = rng.choice([0, 0.05, 0.2, 0.4])

    def width_of(self, word: str, size: float) -> float:
        letter = self.latin_letter if word.isascii() else self.letter
        return (
            size
            * (0.12 + letter * (len(word) - 0.3))
            * (0.85 + hash(tuple(map(ord, word))) % 31 / 100)
        )

    def wrapped(self, words: Sequence[str], width: float, style: Style) -> list[list[str]]:
        lines: list[list[str]] = [[]]
        room = width - style.indent
        for word in words:
            needed = self.width_of(word, style.size)
            if needed > room and lines[-1]:
                lines.append([])
                room = width - style.hang
            lines[-1].append(word)
            room -= needed + self.space
        return lines

    def paragraph(
        self,
        words: Sequence[str],
        area: Area,
        style: Style,
        kind: str = "paragraph",
        *,
        label: str = "",
        bold_words: int = 0,
    ) -> float:
        """Set the words from the top of `area`, and give the y below them.

        A `label` hangs before the first line. The first `bold_words` are a run-in head.
        """
        truth, y = Truth(next(self.blocks), kind, style.cell), area.top
        if label:
            start = style.indent
            tab = start + self.width_of(label, style.size) + self.rng.uniform(0.25, 0.5)
            style = replace(style, indent=max(style.hang, tab))
        lines = self.wrapped(words, area.width, style)
        for number, line in enumerate(lines):
            widths = [self.width_of(word, style.size) for word in line]
            inset, gap = style.hang if number else style.indent, self.space
            spare = max(area.width - inset - sum(widths) - gap * (len(line) - 1), 0)
            if style.align == "justified" and number < len(lines) - 1 and line[1:]:
                gap += spare / (len(line) - 1)
            inset += spare * {"centre": 0.5, "end": 1}.get(style.align, 0)
            extra = self.latin_leading * any(word.isascii() for word in line)
            middle = y + extra + style.pitch * style.size / 2
            y += extra + style.pitch * style.size
            if label and not number:
                self.place(label, area, inset - style.indent + start, middle, style, truth)
            offsets = accumulate((width + gap for width in widths), initial=inset)
            for word, offset in zip(line, offsets, strict=False):
                own = replace(style, weight=1.5) if (bold_words := bold_words - 1) >= 0 else style
                self.place(word, area, offset, middle, own, truth)
        return y

    def place(
        self, word: str, area: Area, offset: float, y: float, style: Style, truth: Truth
    ) -> None:
        """Put a word at `offset` from the side of the area where its lines begin."""
        width = self.width_of(word, style.size)
        right = area.left + offset + width if style.latin else area.right - offset
        if word == BULLET:
            if self.rng.random() > self.missed_bullets:
                self.markers.append(
                    Marker("bullet", Area(right - width, y, right, y), (0, 0, 1, 1))
                )
        elif word.startswith("…"):
            self.blanks.append(Area(right - width, y, right, y))
        else:
            is_latin = word.isascii() and any(map(str.isalpha, word))
            chars = word[::-1].translate(MIRROR) if is_latin or style.latin else word
            size = style.size * (self.latin_size if is_latin else 1)
            weight = style.weight * (self.latin_weight if is_latin else 1)
            self.words.append(PlacedWord(y, right, right - width, chars, size, weight, truth))

    def rule(self, left: float, top: float, right: float, bottom: float) -> None:
        self.rules.append(Area(left, top, right, bottom))

    def pieces(self) -> Iterator[list[PlacedWord]]:
        """The words as the finder groups them: a narrow gap between two cells is a space to it."""
        walls = [rule for rule in self.rules if rule.height]
        ordered = sorted(self.words, key=lambda word: (round(word.y * 3), -word.right))
        for _, group in groupby(ordered, lambda word: round(word.y * 3)):
            first, *line = group
            piece = [first]
            for word in line:
                gap = Area(word.right, word.y, piece[-1].left, word.y)
                is_cell = word.truth.cell != piece[-1].truth.cell
                widest = self.rng.uniform(0.3, 0.9) if is_cell else self.rng.uniform(0.55, 1.1)
                is_walled = is_cell and any(wall.meets(gap, 0) for wall in walls)
                if gap.width > widest or is_walled or self.rng.random() < 0.004:
                    yield piece
                    piece = []
                piece.append(word)
            yield piece

    def items(self) -> tuple[list[Item], list[dict[int, Truth]]]:
        """The items, and for each the truth about its words, by their first glyphs."""
        items, truths, rng = list[Item](), [], self.rng
        for piece in self.pieces():
            chars = " ".join(word.chars for word in piece)
            if chars.endswith(".") and rng.random() < 0.06:
                chars = chars[:-1] + rng.choice("،۰")
            starts = list(accumulate((len(word.chars) + 1 for word in piece), initial=0))
            doubt = 1 + 6 / len(chars)  # a short piece shows its size and weight badly
            size = (
                sum(word.size for word in piece) / len(piece) * rng.gauss(1, 0.04 * min(doubt, 2))
            )
            stroke = PEN * sum(word.weight * word.size**0.7 for word in piece) / len(piece)
            stroke *= rng.lognormvariate(0, 0.065 * min(doubt, 3))
            y, spare = piece[0].y + rng.gauss(0, 0.07), (rng.gauss(0.04, 0.06) for _ in "lr")
            area = Area(
                piece[-1].left - next(spare),
                y - size / 2,
                piece[0].right + next(spare),
                y + size / 2,
            )
            pairs = zip(starts[1:], pairwise(piece), strict=False)
            spaces = tuple(
                Space(start - 1, b.right + rng.gauss(0, 0.05), a.left + rng.gauss(0, 0.05))
                for start, (a, b) in pairs
            )
            items.append(Item(area, size, chars, len(items), stroke / size, spaces=spaces))
            truths.append({start: word.truth for start, word in zip(starts, piece, strict=False)})
        return items, truths
