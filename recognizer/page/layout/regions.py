"""What the finder sees on a page besides lines and rules."""

from dataclasses import dataclass
from typing import Literal

from recognizer.imaging.areas import Area, Box

PictureKind = Literal["figure", "formula"]
MarkerKind = Literal["bullet", "check_box", "checked_box", "circle"]


@dataclass(frozen=True)
class PictureRegion:
    """A photograph, chart or diagram with its labels, or a formula on a line of its own."""

    kind: PictureKind
    area: Area  # on the upright, level page
    box: Box  # in pixels of the input


@dataclass(frozen=True)
class Marker:
    """A bullet, a check box, or the circle beside an exam's answer."""

    kind: MarkerKind
    area: Area
    box: Box
