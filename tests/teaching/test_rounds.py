"""The rounds of learning: who is tested on, what each round is given, and what it then reads."""

import io
import json
import zipfile

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as some

from recognizer import RecognizerError
from recognizer.letter.model_file import model_to_bytes, shipped_model
from recognizer.teaching.rounds import (
    KINDS,
    MOST_ROUNDS,
    Curve,
    Round,
    plan_round,
    read_samples,
    score_answers,
    train_round,
)
from recognizer.teaching.rounds_file import StoredRounds, load_rounds, rounds_to_bytes
from recognizer.teaching.sample_sets import Sample, SampleSet, store_sample
from recognizer.training.letters.samples import draw_neatly
from recognizer.web.server.round_runner import RoundRunner


def class_of(pupils, labels):
    return {
        str(pupil): SampleSet(
            tuple(store_sample(c, draw_neatly(c, pupil, side=64)) for c in labels)
        )
        for pupil in range(pupils)
    }


def unseen_class(written):
    """Drawings without pictures, from a string of labels for each pupil."""
    return {
        str(pupil): SampleSet(tuple(Sample(c, f"{pupil}-{n}", b"") for n, c in enumerate(labels)))
        for pupil, labels in enumerate(written)
    }


def as_round(plan):
    learnt = tuple(sample.id for sample in plan.samples)
    return Round(plan.kind, plan.labels, learnt, plan.pupils, plan.swapped, shipped_model())


@settings(max_examples=60, derandomize=True, deadline=None)
@given(some.lists(some.text("ادس۲", min_size=1, max_size=6), max_size=9), some.randoms())
def test_no_round_learns_from_a_tester_however_pupils_come_and_go(written, random):
    everyone, curve = unseen_class(written), Curve()
    for _ in range(MOST_ROUNDS + 4):
        here = {
            p: everyone[p] for p in random.sample(list(everyone), random.randint(0, len(everyone)))
        }
        curve = curve.with_pupils(here)
        try:
            plan = plan_round(random.choice(KINDS), curve, here, digits=False)
        except RecognizerError:
            continue
        curve = curve.with_round(as_round(plan))
        curve = curve.with_role(random.choice(list(here)), tests=True)
        tests = {sample.id for sample in curve.tests(everyone)}
        assert tests.isdisjoint(each for own in curve.rounds for each in own.learnt)
        assert "۲" not in plan.labels and len(curve.rounds) <= MOST_ROUNDS


def test_a_learner_replaces_a_tester_who_has_gone_and_no_round_is_scored_on_a_hand_it_knows():
    everyone = unseen_class(["ادس"] * 4)
    curve = Curve().with_pupils(everyone)
    for kind in ("one_pupil", "all"):
        curve = curve.with_round(as_round(plan_round(kind, curve, everyone, digits=False)))
    rest = {pupil: own for pupil, own in everyone.items() if pupil not in curve.testers}
    assert curve.with_both_roles(everyone) == curve
    curve = curve.with_both_roles(rest)
    [tester] = curve.test_pupils(rest)
    assert [each.has_seen([tester]) for each in curve.rounds] == [False, True]
    assert tester not in plan_round("all", curve, rest, digits=False).pupils
    assert curve.test_pupils(everyone) == ["1"]  # back by Undo, and known to no round
    only_testers = {pupil: everyone[pupil] for pupil in curve.testers}
    assert plan_round("all", curve.with_both_roles(only_testers), only_testers, digits=False)

    runner = RoundRunner(curve)
    answers = {each.id: each.label for own in everyone.values() for each in own.samples}
    runner.answers = dict.fromkeys((None, *curve.rounds), answers)
    assert list(runner.scores(rest)) == [None, curve.rounds[0]]
    assert list(runner.scores(everyone)) == [None, *curve.rounds]


def test_rounds_that_were_stored_with_a_blank_sheet_open():
    by_pupil = {"blank": SampleSet()} | class_of(1, "ا")
    stored = load_rounds(rounds_to_bytes(StoredRounds(Curve(), by_pupil)), name="rounds")
    assert list(stored.by_pupil) == ["0"]


def test_each_round_is_given_what_its_name_says():
    by_pupil = unseen_class(["ادس" * 2] * 7)
    curve = Curve().with_pupils(by_pupil)
    assert curve.testers == ("1", "4")
    plans = {kind: plan_round(kind, curve, by_pupil, digits=False) for kind in KINDS}
    assert [len(plan.samples) for plan in plans.values()] == [0, 3, 9, 30, 6, 30]
    assert [len(plan.pupils) for plan in plans.values()] == [0, 3, 5, 5, 1, 5]
    assert set(plans["one"].samples) < set(plans["few"].samples) < set(plans["all"].samples)
    for plan in plans.values():
        curve = curve.with_round(as_round(plan))
    again = {kind: plan_round(kind, curve, by_pupil, digits=False) for kind in KINDS}
    assert again["one_pupil"].pupils != plans["one_pupil"].pupils
    assert (plans["swapped"].swapped, again["swapped"].swapped) == (("ا", "د"), ("ا", "س"))
    assert len(curve.with_round(as_round(again["all"])).rounds) == len(KINDS)


@pytest.mark.parametrize(
    ("written", "cause"), [(["اد"], "two pupils"), (["ا", "ا"], "two letters")]
)
def test_a_round_without_enough_to_learn_from_says_so(written, cause):
    by_pupil = unseen_class(written)
    with pytest.raises(RecognizerError, match=cause):
        plan_round("all", Curve().with_pupils(by_pupil), by_pupil, digits=False)


@pytest.mark.parametrize("labels", [["ا", "د", "س", "م"], list("۱۲۵۷"), ["بـ", "ـعـ", "ه", "ل"]])
def test_it_guesses_then_learns_and_believes_wrong_labels(labels):
    by_pupil = class_of(8, labels)
    curve, digits = Curve().with_pupils(by_pupil), labels[0] == "۱"
    kinds = ("untrained", "all", "swapped")
    rounds = [train_round(plan_round(kind, curve, by_pupil, digits=digits)) for kind in kinds]
    tests = curve.tests(by_pupil)
    answers = read_samples([each.model for each in rounds], tests)
    guessing, taught, misled = (score_answers(each, tests) for each in answers)
    assert {trial.answer for trial in guessing.trials} <= {label.strip("ـ") for label in labels}
    assert guessing.accuracy <= 0.6 and taught.accuracy >= 0.9
    first, second = (label.strip("ـ") for label in rounds[2].swapped)
    assert set(misled.mistakes()) >= {(first, second), (second, first)}


def stored_rounds():
    by_pupil = class_of(2, "اس")
    curve = Curve().with_pupils(by_pupil)
    plan = plan_round("swapped", curve, by_pupil, digits=False)
    return StoredRounds(curve.with_round(train_round(plan)), by_pupil)


def test_rounds_come_back_from_their_file_and_a_bad_file_is_named():
    stored = stored_rounds()
    data = rounds_to_bytes(stored)
    again = load_rounds(data, name="r.zip")
    [before], [after] = stored.curve.rounds, again.curve.rounds
    assert after.repeats(before) and model_to_bytes(after.model) == model_to_bytes(before.model)
    assert (again.by_pupil, again.curve.testers) == (stored.by_pupil, stored.curve.testers)

    newer = io.BytesIO()
    with zipfile.ZipFile(newer, "w") as archive:
        archive.writestr("rounds.json", json.dumps({"version": 99}))
    with pytest.raises(RecognizerError, match=r"r\.zip: made by a newer"):
        load_rounds(newer.getvalue(), name="r.zip")
    for length in np.linspace(0, len(data) - 1, 8, dtype=int):
        with pytest.raises(RecognizerError, match=r"r\.zip: damaged"):
            load_rounds(data[:length], name="r.zip")
