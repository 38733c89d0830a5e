"""A class's rounds of learning: from a model that knows nothing to one that has seen everyone.

    curve = Curve().with_pupils(by_pupil)
    plan = plan_round("few", curve, by_pupil, digits=False)
    curve = curve.with_round(train_round(plan))

Every round starts from random weights, so rounds differ only in the drawings that they are given.
Some pupils are testers: no round learns from them, and all rounds are scored on their drawings.
If the testers' drawings are removed, a learner takes their place, and the rounds that have learnt
from that pupil get no score.
"""

from collections.abc import Callable, Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import chain, combinations, zip_longest
from typing import Literal, get_args

import numpy as np

from recognizer.alphabet import DIGITS
from recognizer.letter.answers import LABELS, NOT_SURE, char_of
from recognizer.letter.features import FEATURE_NAMES
from recognizer.letter.networks import LetterModel
from recognizer.letter.pipeline import analyse, decide
from recognizer.teaching.adapting import Progress, only, recipe_from_nothing
from recognizer.teaching.sample_sets import Sample, SampleError, SampleSet
from recognizer.teaching.scores import Score, Trial
from recognizer.training.letters.fitting import fit_model
from recognizer.training.letters.samples import draw_neatly
from recognizer.training.letters.table import tabulate

RoundKind = Literal["untrained", "one", "few", "all", "one_pupil", "swapped"]
ByPupil = Mapping[str, SampleSet]  # in the order in which the pupils first wrote
Answers = dict[str, str]  # what one model read, by sample id

KINDS: tuple[RoundKind, ...] = get_args(RoundKind)
EXPERIMENTS: tuple[RoundKind, ...] = ("one_pupil", "swapped")  # they show bias and bad data
DRAWINGS_OF_EACH = {"one": 1, "few": 3}
TESTER_EVERY = 3  # of the pupils
MOST_SAMPLES = 1200  # in one round; more would keep the class waiting
MOST_ROUNDS = 12  # more do not fit on the chart
HIDDEN = 64  # neurons in each network
NO_LEARNING = 1e-9  # a learning rate that leaves the random weights as they are
RULED_OUT = -100.0  # an output bias that no input can make up for
GUESSING_TEMPERATURE = 0.2  # sharpens nearly even scores, so that the model names a letter


@dataclass(frozen=True)
class RoundPlan:
    """What a round is to learn from."""

    kind: RoundKind
    labels: tuple[str, ...]
    samples: tuple[Sample, ...] = ()
    pupils: tuple[str, ...] = ()  # who drew them
    swapped: tuple[str, ...] = ()  # two labels that are taught as each other, or none


@dataclass(frozen=True, eq=False)
class Round:
    kind: RoundKind
    labels: tuple[str, ...]
    learnt: tuple[str, ...]  # sample ids
    pupils: tuple[str, ...]
    swapped: tuple[str, ...]
    model: LetterModel

    def repeats(self, other: "Round") -> bool:
        """Is it the same round again? Training is seeded, so equal drawings give equal models."""
        mine, theirs = ((r.kind, r.labels, r.learnt, r.swapped) for r in (self, other))
        return mine == theirs

    def has_seen(self, pupils: Iterable[str]) -> bool:
        """Has it learnt from any of them? Then a score on their drawings would flatter it."""
        return not set(self.pupils).isdisjoint(pupils)


@dataclass(frozen=True)
class Curve:
    """The rounds so far, oldest first, and which pupils they may learn from."""

    rounds: tuple[Round, ...] = ()
    learners: tuple[str, ...] = ()
    testers: tuple[str, ...] = ()

    def with_pupils(self, pupils: Collection[str]) -> "Curve":
        """Give each new pupil a role: the second is a tester, then every third. Roles stay."""
        curve, placed = self, {*self.learners, *self.testers} & set(pupils)
        for pupil in pupils:
            if pupil not in placed:
                placed.add(pupil)
                wanted = (len(placed) + 1) // TESTER_EVERY
                curve = curve.with_role(pupil, tests=len(placed & set(curve.testers)) < wanted)
        return curve

    def with_both_roles(self, pupils: Collection[str]) -> "Curve":
        """Change one pupil's role if these pupils, two or more, lack a tester or a learner.

        The new tester is the one from whom the fewest rounds have learnt.
        """
        learners = [each for each in self.learners if each in pupils]
        testers = [each for each in self.testers if each in pupils]
        if len(learners) > 1 and not testers:
            times = {each: sum(each in own.pupils for own in self.rounds) for each in learners}
            return self._moved(min(reversed(learners), key=times.__getitem__), tests=True)
        if len(testers) > 1 and not learners:
            return self._moved(testers[-1], tests=False)
        return self

    def with_role(self, pupil: str, *, tests: bool) -> "Curve":
        """Make a pupil a tester or a learner. One whom a round has learnt from stays a learner."""
        return self._moved(pupil, tests=tests and not self.has_learnt_from(pupil))

    def _moved(self, pupil: str, *, tests: bool) -> "Curve":
        learners = [each for each in self.learners if each != pupil]
        testers = [each for each in self.testers if each != pupil]
        (testers if tests else learners).append(pupil)
        return Curve(self.rounds, tuple(learners), tuple(testers))

    def has_learnt_from(self, pupil: str) -> bool:
        return any(pupil in each.pupils for each in self.rounds)

    def with_round(self, new: Round) -> "Curve":
        """Add a round. On a full chart, the oldest of a kind that was run again makes room."""
        rounds = [*(each for each in self.rounds if not each.repeats(new)), new]
        if len(rounds) > MOST_ROUNDS:
            kinds = [(each.kind, each.model.reads_digits) for each in rounds]
            del rounds[next(index for index, kind in enumerate(kinds) if kinds.count(kind) > 1)]
        return replace(self, rounds=tuple(rounds))

    def test_pupils(self, pupils: Collection[str]) -> list[str]:
        """The testers among `pupils`: those whom no round has learnt from, if there are any."""
        placed = self.with_pupils(pupils)
        testers = [each for each in pupils if each in placed.testers]
        return [each for each in testers if not self.has_learnt_from(each)] or testers

    def tests(self, by_pupil: ByPupil) -> list[Sample]:
        """The drawings on which the rounds are scored."""
        return [each for pupil in self.test_pupils(by_pupil) for each in by_pupil[pupil].samples]


def of_one_script(by_pupil: ByPupil, *, digits: bool) -> dict[str, SampleSet]:
    """Only the digits or only the letters, without the pupils who have none."""
    return {pupil: own for pupil, each in by_pupil.items() if (own := only(each, digits=digits))}


def plan_round(
    kind: RoundKind, curve: Curve, by_pupil: ByPupil, *, digits: bool, task: Iterable[str] = ()
) -> RoundPlan:
    """Choose a round's drawings. An untrained round guesses among `task`, or what was written."""
    by_pupil = of_one_script(by_pupil, digits=digits)
    if kind == "untrained":
        asked = [label for label in task if (label in DIGITS) == digits]
        written = _labels_of(each for own in by_pupil.values() for each in own.samples)
        return _checked(RoundPlan(kind, tuple(asked) or written))
    learners = {pupil: own for pupil, own in by_pupil.items() if pupil in curve.learners}
    if not learners or not set(curve.testers) & set(by_pupil):
        raise SampleError("a round needs two pupils at least, one to learn from and one to test on")
    # Each time that an experiment is run again, it takes the next pupil or pair of labels.
    turn = sum(each.kind == kind for each in curve.rounds)
    if kind == "one_pupil":
        most_labels = max(len(own.counts()) for own in learners.values())
        complete = [pupil for pupil, own in learners.items() if len(own.counts()) == most_labels]
        pupil = complete[turn % len(complete)]
        learners = {pupil: learners[pupil]}
    samples = _pick_evenly(list(learners.values()), DRAWINGS_OF_EACH.get(kind))
    picked = set(samples)
    pupils = tuple(pupil for pupil, own in learners.items() if not picked.isdisjoint(own.samples))
    plan = _checked(RoundPlan(kind, _labels_of(samples), samples, pupils))
    if kind == "swapped":
        pairs = list(combinations(plan.labels, 2))
        pairs = [pair for pair in pairs if char_of(pair[0]) != char_of(pair[1])] or pairs
        plan = replace(plan, swapped=pairs[turn % len(pairs)])
    return plan


def _checked(plan: RoundPlan) -> RoundPlan:
    if len(plan.labels) < 2:
        raise SampleError("a round needs two letters at least")
    return plan


def _labels_of(samples: Iterable[Sample]) -> tuple[str, ...]:
    return tuple(sorted({sample.label for sample in samples}, key=LABELS.index))


def _pick_evenly(pupils: Sequence[SampleSet], of_each: int | None) -> tuple[Sample, ...]:
    """Up to `of_each` drawings of every label, from as many different hands as possible."""
    by_label = []
    for index, label in enumerate(_labels_of(each for own in pupils for each in own.samples)):
        first = index % len(pupils)  # each label starts with another pupil
        hands = [*pupils[first:], *pupils[:first]]
        drawings = _in_turns([each for each in own.samples if each.label == label] for own in hands)
        by_label.append(drawings[:of_each])
    return tuple(_in_turns(by_label)[:MOST_SAMPLES])


def _in_turns(lists: Iterable[list[Sample]]) -> list[Sample]:
    """Interleave lists (round robin): the first of each, then the second of each, and so on."""
    return [sample for sample in chain(*zip_longest(*lists)) if sample]


def taught_label(label: str, swapped: Sequence[str]) -> str:
    """The label under which a round is given a drawing."""
    return swapped[1 - swapped.index(label)] if label in swapped else label


def train_round(plan: RoundPlan, on_epoch: Callable[[Progress], None] | None = None) -> Round:
    digits = plan.labels[0] in DIGITS
    if plan.kind == "untrained":
        model = _untrained_model(plan.labels, digits=digits)
    else:
        table = tabulate((taught_label(s.label, plan.swapped), s.grey) for s in plan.samples)
        recipe = recipe_from_nothing(table, features=FEATURE_NAMES, hidden=HIDDEN, digits=digits)
        report = on_epoch or (lambda _: None)
        model = fit_model(table, recipe, on_epoch=lambda epoch: report(Progress.after(epoch)))
    learnt = tuple(sample.id for sample in plan.samples)
    return Round(plan.kind, plan.labels, learnt, plan.pupils, plan.swapped, model)


def _untrained_model(labels: Sequence[str], *, digits: bool) -> LetterModel:
    """Networks with the random weights that training starts from. They can answer only `labels`."""
    table = tabulate((label, draw_neatly(label)) for label in labels)  # only to size the networks
    recipe = recipe_from_nothing(table, features=FEATURE_NAMES, hidden=HIDDEN, digits=digits)
    with_letter_network = (*recipe.hidden[:3], HIDDEN, *recipe.hidden[4:])
    recipe = replace(recipe, hidden=with_letter_network, epochs=1, learning_rate=NO_LEARNING)
    model = fit_model(table, recipe)
    assert model.letter_network
    biases = np.where(np.isin(model.repertoire.labels, labels), 0, RULED_OUT).astype(np.float32)
    letter_network = replace(model.letter_network, output_biases=biases)
    return replace(model, letter_network=letter_network, temperature=GUESSING_TEMPERATURE)


def read_samples(models: Sequence[LetterModel], samples: Iterable[Sample]) -> list[Answers]:
    """Each model's answers. A digit model is given only the digits, a letter model the rest."""
    answers: list[Answers] = [{} for _ in models]
    for sample in samples:
        stages = analyse(sample.grey)
        for model, own in zip(models, answers, strict=True):
            if is_for(model, sample):
                own[sample.id] = (stages and decide(stages, model).decision.letter) or NOT_SURE
    return answers


def is_for(model: LetterModel, sample: Sample) -> bool:
    return model.reads_digits == (sample.label in DIGITS)


def score_answers(answers: Answers, samples: Iterable[Sample]) -> Score[Sample] | None:
    """The score on those of `samples` that have an answer; None if none has."""
    read = [sample for sample in samples if sample.id in answers]
    trials = tuple(Trial(each, char_of(each.label), answers[each.id], 0.0) for each in read)
    return Score(trials) if trials else None
