"""The whole way from a picture to a letter."""

import os
from dataclasses import dataclass, replace
from typing import Literal

import numpy as np

from recognizer.alphabet import Form
from recognizer.errors import UsageError
from recognizer.imaging.load import Source, load_grey
from recognizer.letter.answers import Pattern, Shape
from recognizer.letter.deduction import Deduction, deduce, fits_no_group, look_up
from recognizer.letter.dots import MarkKind, count_dots, name_marks
from recognizer.letter.features import Features, measure_features
from recognizer.letter.filters import Filtered, apply_filters, view_of
from recognizer.letter.mark_finder import label_pixels
from recognizer.letter.marks import Parts, measure_parts, separate_marks
from recognizer.letter.model_file import load_model, shipped_model
from recognizer.letter.necks import find_necked_dot
from recognizer.letter.networks import Activities, LetterModel, run_networks
from recognizer.letter.prepare import Prepared, prepare
from recognizer.letter.resolve import Candidate, Decision, Reason, Votes, resolve, resolve_by_rule
from recognizer.letter.thinning import Thinned, thin, thin_every_stroke

DotMethod = Literal["learned", "rule"]


@dataclass(frozen=True)
class Stages:
    """What the stages before the networks made."""

    grey: np.ndarray  # the input
    prepared: Prepared
    thinned: Thinned
    parts: Parts
    mark_kinds: tuple[MarkKind, ...]  # what each of the marks was taken for
    features: Features
    view: np.ndarray  # what the second opinion is given


@dataclass(frozen=True)
class LetterResult:
    letter: str | None  # None is "not sure"
    confidence: float  # how likely the first candidate is to be right, from 0 to 1
    reason: Reason | None  # why it is not sure
    candidates: tuple[Candidate, ...]  # the best first; given even when not sure
    grey: np.ndarray  # the input as it was loaded
    # For a blank picture, the rest are None.
    deduction: Deduction | None = None  # the group and the dots as seen, whatever the answer
    stages: Stages | None = None
    networks: Activities | None = None
    form: Form | None = None  # of the letter; None for a digit, and with the dot rule
    votes: Votes | None = None  # None if no second opinion was asked
    filtered: Filtered | None = None  # likewise
    is_word: bool = False  # "not sure", because this looks like several letters
    scores: tuple[float, ...] = ()  # the confidence of every character, not just the candidates
    shape: Shape | None = None  # the first candidate's group and marks; None with the dot rule
    deduced: str | None = None  # the letter that the deduction makes, if it makes one
    mark_kinds: tuple[MarkKind, ...] = ()  # what each mark was taken for; none with the dot rule


@dataclass(frozen=True)
class Classification:
    """What the stages after the features made."""

    networks: Activities
    decision: Decision
    votes: Votes | None
    filtered: Filtered | None
    by_rule: Deduction | None = None  # only with the dot rule, where it settles the answer


def read_letter(
    image: Source,
    *,
    model: LetterModel | str | os.PathLike[str] | None = None,
    dots: DotMethod = "learned",
    digits: bool = False,
) -> LetterResult:
    """Read one Persian letter from a path, bytes, an open file, an image or an array.

    `digits=True` reads a digit instead. `model` replaces the shipped model. `dots="rule"` counts
    dots by the published rule, and asks no second opinion.
    """
    if dots not in ("learned", "rule"):
        raise UsageError(f"dots must be 'learned' or 'rule', not {dots!r}")
    model = choose_model(model, digits=digits)
    grey = load_grey(image)
    stages = analyse(grey, refined=model.refined)
    if stages is None:
        return LetterResult(None, 0.0, "blank", (), grey)

    classification = decide(stages, model, dots)
    decision = classification.decision
    deduction, deduced, mark_kinds = conclude(stages, classification)
    return LetterResult(
        letter=decision.letter,
        confidence=decision.confidence,
        reason=decision.reason,
        candidates=decision.candidates,
        grey=grey,
        deduction=deduction,
        stages=stages,
        networks=classification.networks,
        form=decision.form if decision.letter else None,
        votes=classification.votes,
        filtered=classification.filtered,
        is_word=decision.is_word,
        scores=decision.scores,
        shape=decision.shape,
        deduced=deduced,
        mark_kinds=mark_kinds,
    )


def choose_model(
    model: LetterModel | str | os.PathLike[str] | None, *, digits: bool
) -> LetterModel:
    """The given model, opened if it is a file; without one, the shipped model."""
    if model is None:
        return shipped_model(digits=digits)
    opened = model if isinstance(model, LetterModel) else load_model(model)
    if digits and not opened.reads_digits:
        name = "model" if opened is model else model
        raise UsageError(f"{name}: this model reads letters, not digits")
    return opened


def analyse(grey: np.ndarray, *, refined: bool = True) -> Stages | None:
    """Run every stage before the networks; training does too. None if the picture is blank.

    Without `refined`, they are the stages that models of formats 1 and 2 learnt from.
    """
    prepared = prepare(grey, refined=refined)
    if prepared is None:
        return None
    binary, pen_width = prepared.binary, prepared.pen_width
    thinned = thin_every_stroke(binary, pen_width) if refined else thin(binary)
    chances = label_pixels(prepared)
    parts = separate_marks(prepared, chances if refined else None)
    kinds = name_marks(parts, chances, pen_width)
    if refined and not kinds and (dot := find_necked_dot(grey, prepared)) is not None:
        parts, kinds = measure_parts(parts.body & ~dot, dot, pen_width), ("one",)
    features = measure_features(prepared, thinned.skeleton, parts, kinds)
    return Stages(grey, prepared, thinned, parts, kinds, features, view_of(prepared))


def decide(stages: Stages, model: LetterModel, dots: DotMethod = "learned") -> Classification:
    """Run the networks and choose a letter. A model without a dot network counts dots by rule."""
    if stages.prepared.refined != model.refined:  # a model reads only the stages that it learnt
        stages = analyse(stages.grey, refined=model.refined) or stages
    vectors = stages.features.vectors
    if not model.reads_digits and (dots == "rule" or model.dot_network is None):
        networks = run_networks(replace(model, second_network=None), vectors)
        decision, deduction = resolve_by_rule(networks, stages.parts)
        return Classification(networks, decision, None, None, deduction)
    filtered = apply_filters(model.filters, stages.view) if model.filters else None
    networks = run_networks(model, vectors | ({"learnt": filtered.features} if filtered else {}))
    return Classification(networks, *resolve(networks, model), filtered)


def conclude(
    stages: Stages, classification: Classification
) -> tuple[Deduction, str | None, tuple[MarkKind, ...]]:
    """The deduction, the letter that it makes, and what each mark was taken for."""
    if classification.by_rule:
        return classification.by_rule, classification.decision.letter, ()
    networks, repertoire = classification.networks, classification.networks.repertoire
    has_marks = repertoire.patterns != (Pattern(),)  # digits have none
    kinds = stages.mark_kinds if has_marks else ()
    deduction = deduce(networks, count_dots(stages.parts, kinds) if kinds else Pattern())
    letter = look_up(deduction.group, deduction.pattern, repertoire.shapes)
    return deduction, None if fits_no_group(networks) else letter, kinds
