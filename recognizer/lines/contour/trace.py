"""What each stage made of one line, kept for the figures and the screens."""

from dataclasses import dataclass

import numpy as np

from recognizer.imaging.areas import Box
from recognizer.lines.contour.band import STRETCH, Band
from recognizer.lines.contour.candidates import CandidateCut
from recognizer.lines.contour.cuts import Cut
from recognizer.lines.contour.scale import Frame
from recognizer.lines.contour.segmenter import Segmentation, Subword


@dataclass(frozen=True)
class ReadLetter:
    """One letter of the best path, in working pixels."""

    text: str  # two characters for لا
    box: Box
    score: float  # the network's chance for it, from 0 to 1
    rivals: tuple[tuple[str, float], ...]  # other answers for the same ink, likeliest first
    cut: Cut | None  # at its left; None where the sub-word ends


@dataclass(frozen=True)
class ContourTrace:
    """Fields are in working pixels. Methods take and give pixels of the line image."""

    frame: Frame
    shape: tuple[int, int]  # rows and columns of the working picture
    packed: np.ndarray  # its ink and its bodies, eight pixels to the byte
    pen: int
    first_band: Band
    band: Band
    subwords: tuple[Subword, ...]
    candidates: tuple[CandidateCut, ...] = ()
    letters: tuple[ReadLetter, ...] = ()

    @property
    def ink(self) -> np.ndarray:
        return np.unpackbits(self.packed[0], axis=1, count=self.shape[1]).astype(bool)

    @property
    def bodies(self) -> np.ndarray:
        """The ink without dots and other marks."""
        return np.unpackbits(self.packed[1], axis=1, count=self.shape[1]).astype(bool)

    @property
    def final_cuts(self) -> tuple[Cut, ...]:
        return tuple(letter.cut for letter in self.letters if letter.cut)

    def pen_width(self) -> float:
        return self.pen / self.frame.scale

    def subword_boxes(self) -> list[Box]:
        return [self.frame.box(subword.box) for subword in self.subwords]

    def band_boxes(self) -> list[Box]:
        """The refined base band, stretch by stretch from the left."""
        boxes = []
        for left in range(0, self.shape[1], STRETCH):
            top, bottom = self.band.at(left)
            boxes.append(
                self.frame.box((left, top, min(left + STRETCH, self.shape[1]), bottom + 1))
            )
        return boxes

    def cut_boxes(self) -> list[Box]:
        """The ink that each final cut goes through, from the right."""
        return [self.frame.box((c.column, c.top, c.column + 1, c.bottom)) for c in self.final_cuts]

    def cut_columns(self) -> list[float]:
        return [self.frame.column(cut.column + 0.5) for cut in self.final_cuts]

    def subwords_in(self, left: float, right: float) -> list[Subword]:
        """Those whose middle lies between two columns."""
        return [each for each in self.subwords if self._is_between(each.box, left, right)]

    def letters_in(self, left: float, right: float) -> list[ReadLetter]:
        return [each for each in self.letters if self._is_between(each.box, left, right)]

    def _is_between(self, box: Box, left: float, right: float) -> bool:
        return left <= self.frame.column((box[0] + box[2]) / 2) <= right


def keep_stages(
    segmentation: Segmentation,
    candidates: tuple[CandidateCut, ...] = (),
    letters: tuple[ReadLetter, ...] = (),
) -> ContourTrace:
    """Pack what the stages made into a trace, with the pictures at one bit a pixel."""
    line = segmentation.line
    return ContourTrace(
        frame=line.frame,
        shape=(line.ink.shape[0], line.ink.shape[1]),
        packed=np.packbits([line.ink, line.ink & segmentation.shapes.solid], axis=2),
        pen=line.pen,
        first_band=segmentation.first_band,
        band=segmentation.band,
        subwords=segmentation.subwords,
        candidates=candidates,
        letters=letters,
    )
