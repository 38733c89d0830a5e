"""The whole way from a picture to a letter."""

import os
from dataclasses import dataclass
from typing import Literal

import numpy as np

from recognizer.errors import UsageError
from recognizer.imaging.load import Source, load_grey
from recognizer.letter.features import Features, measure_features
from recognizer.letter.marks import Parts, separate_marks
from recognizer.letter.model_file import load_model, shipped_model
from recognizer.letter.networks import Activities, LetterModel, run_networks
from recognizer.letter.prepare import Prepared, prepare
from recognizer.letter.resolve import (
    Candidate,
    Decision,
    Deduction,
    Reason,
    resolve,
    resolve_by_rule,
)
from recognizer.letter.thinning import Thinned, thin

DotMethod = Literal["learned", "rule"]


@dataclass(frozen=True)
class Stages:
    """What the stages before the networks made."""

    prepared: Prepared
    thinned: Thinned
    parts: Parts
    features: Features


@dataclass(frozen=True)
class LetterResult:
    letter: str | None  # None is "not sure"
    confidence: float  # how likely the first candidate is to be right, from 0 to 1
    reason: Reason | None  # why it is not sure
    candidates: tuple[Candidate, ...]  # the best first; given even when not sure
    grey: np.ndarray  # the input as it was loaded
    # For a blank picture, the rest are None.
    deduction: Deduction | None = None  # what led to the first candidate
    stages: Stages | None = None
    networks: Activities | None = None


def read_letter(
    image: Source,
    *,
    model: LetterModel | str | os.PathLike[str] | None = None,
    dots: DotMethod = "learned",
) -> LetterResult:
    """Read one isolated Persian letter from a path, bytes, an open file, an image or an array.

    `model` replaces the shipped model. `dots="rule"` counts dots by the published rule.
    """
    if dots not in ("learned", "rule"):
        raise UsageError(f"dots must be 'learned' or 'rule', not {dots!r}")
    if not isinstance(model, LetterModel):
        model = shipped_model() if model is None else load_model(model)
    grey = load_grey(image)
    stages = analyse(grey)
    if stages is None:
        return LetterResult(None, 0.0, "blank", (), grey)

    networks, decision = decide(stages, model, dots)
    return LetterResult(
        letter=decision.letter,
        confidence=decision.confidence,
        reason=decision.reason,
        candidates=decision.candidates,
        grey=grey,
        deduction=decision.deduction,
        stages=stages,
        networks=networks,
    )


def analyse(grey: np.ndarray) -> Stages | None:
    """Everything before the networks; training uses it too. None if the picture is blank."""
    prepared = prepare(grey)
    if prepared is None:
        return None
    thinned = thin(prepared.binary)
    parts = separate_marks(prepared)
    return Stages(prepared, thinned, parts, measure_features(prepared, thinned.skeleton, parts))


def decide(
    stages: Stages, model: LetterModel, dots: DotMethod = "learned"
) -> tuple[Activities, Decision]:
    """Everything after the features. A model without a dot network counts dots by rule."""
    networks = run_networks(model, stages.features.vectors)
    if dots == "rule" or model.dot_network is None:
        return networks, resolve_by_rule(networks, stages.parts)
    return networks, resolve(networks, model.temperature)
