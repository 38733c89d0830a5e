"""What lies between two cuts, measured for the corrections and for naming letters."""

from collections.abc import Sequence
from dataclasses import dataclass
from math import inf

from recognizer.page.methods.contour.cuts import Cut, Outline
from recognizer.page.methods.contour.dots import Dots

# In pen widths.
LOW_TOOTH = 1.5
TALLEST_TOOTH = 3.0
WIDEST_TOOTH = 1.7
TALL = 3.8
LONG_BOWL = 3.0


@dataclass(frozen=True)
class Body:
    """A sub-word's outline, with the dots and the holes that belong to it."""

    outline: Outline
    dots: tuple[Dots, ...]
    holes: tuple[float, ...]  # the middle column of each
    bottom: int  # the row just under its ink


@dataclass(frozen=True)
class Segment:
    """Sizes are in pen widths."""

    left: int
    right: int
    rise: float  # above the band
    rise_width: float  # of what stands above the band
    foot: float  # how far it goes on, left of its highest point
    fall: float  # of the ink below the band, for the last segment
    fall_length: float  # of its `d` paths
    has_hole: bool
    has_dent: bool  # the stroke's underside lifts beneath the rise
    dots_above: int
    dots_below: int
    width: float

    @property
    def is_bare(self) -> bool:
        return not (self.dots_above or self.dots_below or self.has_hole)

    @property
    def is_tall(self) -> bool:
        return self.rise >= TALL

    @property
    def has_tooth(self) -> bool:
        """A small rise. Many faces draw no dent, so it only speaks for a doubtful, higher one."""
        highest = TALLEST_TOOTH if self.has_dent else (LOW_TOOTH + TALLEST_TOOTH) / 2
        return self.rise <= highest and not self.has_hole

    @property
    def is_tooth(self) -> bool:
        return self.has_tooth and self.rise_width <= WIDEST_TOOTH and not self.is_bowl

    @property
    def is_bowl(self) -> bool:
        return self.fall_length > LONG_BOWL


def measure_segment(body: Body, before: Cut | None, after: Cut | None) -> Segment:
    """The segment between two cuts; None stands for an end of the sub-word."""
    outline = body.outline
    (top, bottom), pen = outline.band, outline.pen
    start, end = before.index if before else 0, after.index + 1 if after else len(outline.points)
    x, y = outline.points[start:end].T.tolist()
    risen = [column for column, row in zip(x, y, strict=True) if row < top - pen / 2]
    strokes = zip(y, outline.thickness[start:end].tolist(), strict=True)
    from_column, to_column = after.column if after else -inf, before.column if before else inf
    dots = [dots for dots in body.dots if from_column <= dots.column < to_column]
    left, right = min(x), max(x) + 1
    return Segment(
        left=left,
        right=right,
        rise=(top - min(y)) / pen,
        rise_width=(max(risen) - min(risen) + 1) / pen if risen else 0,
        foot=(x[y.index(min(y))] - left) / pen,
        fall=0 if after else (body.bottom - 1 - bottom) / pen,
        fall_length=outline.labels.count("d", start, end) / pen,
        has_hole=any(from_column <= column < to_column for column in body.holes),
        has_dent=any(depth > pen and row + depth <= bottom for row, depth in strokes),
        dots_above=sum(group.count for group in dots if group.above),
        dots_below=sum(group.count for group in dots if not group.above),
        width=(right - left) / pen,
    )


def measure_segments(body: Body, cuts: Sequence[Cut]) -> list[Segment]:
    """From the right. Cut number n lies between segments n and n + 1."""
    sides = zip([None, *cuts], [*cuts, None], strict=True)
    return [measure_segment(body, before, after) for before, after in sides]
