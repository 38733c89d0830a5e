"""One visitor's samples and model. They live in that visitor's session, and nowhere else."""

from dataclasses import dataclass, field
from typing import Literal

import numpy as np
import streamlit as st

from recognizer.letter.answers import LABELS, NOT_SURE
from recognizer.letter.networks import LetterModel
from recognizer.letter.pipeline import LetterResult, read_letter
from recognizer.training.letters.sample_sets import SampleSet
from recognizer.web.language import t

Reader = Literal["shipped", "rule", "own"]
ALPHABET = sorted(LABELS, key=lambda label: label != "آ")  # as a class recites it


@dataclass
class Workbench:
    samples: SampleSet = field(default_factory=SampleSet)
    in_a_file: set[str] = field(default_factory=set)  # ids of samples downloaded or loaded
    model: LetterModel | None = None
    model_in_a_file: bool = True
    reader: Reader = "shipped"  # what the Letter screen reads with

    @property
    def unsaved_samples(self) -> int:
        return sum(sample.id not in self.in_a_file for sample in self.samples.samples)

    @property
    def has_unsaved_work(self) -> bool:
        return self.unsaved_samples > 0 or not self.model_in_a_file

    def add_saved(self, samples: SampleSet) -> None:
        """Add samples that could be had again if they were lost."""
        self.samples = self.samples.merge(samples)
        self.mark_saved(samples)

    def mark_saved(self, samples: SampleSet) -> None:
        self.in_a_file |= {sample.id for sample in samples.samples}

    def read(self, grey: np.ndarray) -> LetterResult:
        model = self.model if self.reader == "own" else None
        return read_letter(grey, model=model, dots="rule" if self.reader == "rule" else "learned")


def get_workbench() -> Workbench:
    return st.session_state.setdefault("workbench", Workbench())


def label_name(label: str) -> str:
    """One of LABELS, as a visitor reads it."""
    return t("teach.no_letter") if label == NOT_SURE else label
