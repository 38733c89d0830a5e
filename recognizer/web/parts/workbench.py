"""One visitor's samples and model. No other visitor can reach them."""

from dataclasses import dataclass, field
from typing import Literal

import numpy as np
import streamlit as st

from recognizer.letter.networks import LetterModel
from recognizer.letter.pipeline import DotMethod, LetterResult, read_letter
from recognizer.teaching.rounds_file import StoredRounds
from recognizer.teaching.sample_sets import SampleSet

Reader = Literal["shipped", "rule", "own", "class"]


@dataclass(frozen=True)
class LastReading:
    model: LetterModel | None
    dots: DotMethod
    digits: bool
    result: LetterResult

    def was_of(
        self, grey: np.ndarray, model: LetterModel | None, dots: DotMethod, digits: bool
    ) -> bool:
        same_reader = self.model is model and (self.dots, self.digits) == (dots, digits)
        return same_reader and np.array_equal(self.result.grey, grey)


@dataclass
class Workbench:
    samples: SampleSet = field(default_factory=SampleSet)
    in_a_file: set[str] = field(default_factory=set)  # ids of samples downloaded or loaded
    model: LetterModel | None = None
    model_in_a_file: bool = True
    reader: Reader = "shipped"  # what the Letter screen reads with
    is_kept: bool = True  # in the browser, unless that has refused
    class_model: LetterModel | None = None  # as the teacher has handed it out
    paper_rounds: StoredRounds = field(default_factory=StoredRounds)  # learnt from worksheets
    last_reading: LastReading | None = None

    @property
    def unsaved_samples(self) -> int:
        return sum(sample.id not in self.in_a_file for sample in self.samples.samples)

    @property
    def has_unsaved_work(self) -> bool:
        return not self.is_kept and (self.unsaved_samples > 0 or not self.model_in_a_file)

    def add_saved(self, samples: SampleSet) -> None:
        """Add samples that also exist elsewhere, and so are not unsaved work."""
        self.samples = self.samples.merge(samples)
        self.mark_saved(samples)

    def mark_saved(self, samples: SampleSet) -> None:
        self.in_a_file |= {sample.id for sample in samples.samples}

    def readers(self, *, digits: bool) -> list[Reader]:
        """The readers that this visitor can choose from, for a digit or for a letter."""
        readers: list[Reader] = ["shipped"] if digits else ["shipped", "rule"]
        models = self._trained_models().items()
        return readers + [name for name, model in models if model and model.reads_digits == digits]

    def _trained_models(self) -> dict[Reader, LetterModel | None]:
        return {"own": self.model, "class": self.class_model}

    def receive(self, class_model: LetterModel | None) -> None:
        """Read with the model that the teacher has handed out, until the pupil chooses another."""
        if class_model is not self.class_model:
            self.class_model, self.reader = class_model, "class" if class_model else "shipped"

    def reader_for(self, *, digits: bool) -> Reader:
        return self.reader if self.reader in self.readers(digits=digits) else "shipped"

    def read(self, grey: np.ndarray, *, digits: bool) -> LetterResult:
        """Read a picture with the chosen reader. The last result is reused if nothing changed."""
        reader = self.reader_for(digits=digits)
        model = self._trained_models().get(reader)
        dots: DotMethod = "rule" if reader == "rule" else "learned"
        if self.last_reading and self.last_reading.was_of(grey, model, dots, digits):
            return self.last_reading.result
        result = read_letter(grey, model=model, dots=dots, digits=digits)
        self.last_reading = LastReading(model, dots, digits, result)
        return result


def get_workbench() -> Workbench:
    return st.session_state.setdefault("workbench", Workbench())
