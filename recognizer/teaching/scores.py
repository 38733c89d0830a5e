"""How well a model did on labelled pictures."""

import csv
import io
from dataclasses import dataclass
from typing import Generic, TypeVar

import numpy as np

from recognizer.letter.answers import LABELS, NOT_SURE

Picture = TypeVar("Picture")

CONFIDENCE_BINS = 10


@dataclass(frozen=True)
class Trial(Generic[Picture]):
    sample: Picture
    label: str
    answer: str  # NOT_SURE if there was none
    confidence: float

    @property
    def is_right(self) -> bool:
        """Is the answer the label? آ for ا counts too, as collections often file them together."""
        return self.answer == self.label or (self.answer, self.label) == ("آ", "ا")


@dataclass(frozen=True)
class Score(Generic[Picture]):
    trials: tuple[Trial[Picture], ...]  # never empty

    def __str__(self) -> str:
        return (
            f"accuracy {self.accuracy:.2%}, not sure {self.unsure:.2%}, "
            f"calibration error {self.calibration_error:.2%} ({len(self.trials)} pictures)"
        )

    @property
    def accuracy(self) -> float:
        """The share of right answers, from 0 to 1. "Not sure" about a letter is wrong."""
        return float(np.mean([trial.is_right for trial in self.trials]))

    @property
    def unsure(self) -> float:
        return float(np.mean([trial.answer == NOT_SURE for trial in self.trials]))

    @property
    def calibration_error(self) -> float:
        """The expected calibration error: the mean gap between stated confidence and accuracy."""
        given = [trial for trial in self.trials if trial.answer != NOT_SURE]
        confidences = np.array([trial.confidence for trial in given])
        bins = np.minimum(confidences * CONFIDENCE_BINS, CONFIDENCE_BINS - 1).astype(int)
        gaps = np.bincount(bins, confidences - [trial.is_right for trial in given])
        return float(abs(gaps).sum() / max(len(given), 1))

    def confusion(self) -> tuple[tuple[str, ...], np.ndarray]:
        """The labels that occur, and the confusion matrix, counts[true label, answer]."""
        seen = {label for trial in self.trials for label in (trial.label, trial.answer)}
        labels = tuple(label for label in LABELS if label in seen)
        counts = np.zeros((len(labels), len(labels)), int)
        for trial in self.trials:
            counts[labels.index(trial.label), labels.index(trial.answer)] += 1
        return labels, counts

    def mistakes(self) -> dict[tuple[str, str], list[Trial[Picture]]]:
        """The wrong trials by (true label, answer), the commonest mistake first."""
        cells: dict[tuple[str, str], list[Trial[Picture]]] = {}
        for trial in self.trials:
            if not trial.is_right:
                cells.setdefault((trial.label, trial.answer), []).append(trial)
        return dict(sorted(cells.items(), key=lambda cell: -len(cell[1])))

    def confusion_csv(self) -> bytes:
        labels, counts = self.confusion()
        text = io.StringIO()
        rows = [[label, *row] for label, row in zip(labels, counts.tolist(), strict=True)]
        csv.writer(text).writerows([["true \\ read as", *labels], *rows])
        return text.getvalue().encode("utf-8-sig")  # Excel needs the mark to show Persian
