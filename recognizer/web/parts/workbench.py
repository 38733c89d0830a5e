"""One visitor's samples and model. They live in that visitor's session, and nowhere else."""

from dataclasses import dataclass, field
from typing import Literal

import numpy as np
import streamlit as st

from recognizer.letter.networks import LetterModel
from recognizer.letter.pipeline import DotMethod, LetterResult, read_letter
from recognizer.training.letters.sample_sets import SampleSet

Reader = Literal["shipped", "rule", "own"]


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

    def readers(self, *, digits: bool) -> list[Reader]:
        """Those that can read a digit, or a letter."""
        readers: list[Reader] = ["shipped"] if digits else ["shipped", "rule"]
        return [*readers, "own"] if self.model and self.model.reads_digits == digits else readers

    def reader_for(self, *, digits: bool) -> Reader:
        return self.reader if self.reader in self.readers(digits=digits) else "shipped"

    def read(self, grey: np.ndarray, *, digits: bool) -> LetterResult:
        reader = self.reader_for(digits=digits)
        model = self.model if reader == "own" else None
        dots: DotMethod = "rule" if reader == "rule" else "learned"
        return read_letter(grey, model=model, dots=dots, digits=digits)


def get_workbench() -> Workbench:
    return st.session_state.setdefault("workbench", Workbench())
