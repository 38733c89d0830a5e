import io
import pickle

import numpy as np
import pytest

from recognizer import RecognizerError, read_letter
from recognizer.letter.model_file import shipped_model
from recognizer.teaching.adapting import (
    PUBLISHED_FEATURES,
    adapt,
    load_model,
    model_to_bytes,
    split_samples,
    train_from_nothing,
)
from recognizer.teaching.sample_sets import SampleSet, make_sample, starter_samples
from recognizer.teaching.scores import Score, Trial
from recognizer.training.letters.samples import draw_neatly
from tests.letters import STORED


def written(chars, times):
    return SampleSet().add(
        *(
            make_sample(char, draw_neatly(char, seed, side=64))
            for char in chars
            for seed in range(times)
        )
    )


def test_25_samples_learn_something_and_report_each_epoch():
    reports = []
    taught = train_from_nothing(starter_samples(), on_epoch=reports.append)
    assert reports == list(taught.history)
    assert [report.epoch for report in reports] == list(range(1, reports[0].epochs + 1))
    assert reports[-1].loss < reports[0].loss / 4
    assert (taught.trained_on, taught.held_out) == (25, None)
    assert 0.15 < taught.exam.accuracy < 0.8
    assert pickle.loads(pickle.dumps(taught)).exam == taught.exam


@pytest.mark.parametrize("features", [PUBLISHED_FEATURES, (), ("dots", "gradients")])
def test_any_choice_of_features_gives_a_model_that_can_be_saved(features):
    taught = train_from_nothing(written("احسه", 8), features=features, hidden=16)
    assert (taught.trained_on, len(taught.held_out.trials)) == (24, 8)
    assert taught.held_out.accuracy >= 0.75
    model = load_model(model_to_bytes(taught.model))
    assert (model.features, len(model.group_network.hidden_biases)) == (features, 16)
    assert read_letter(draw_neatly("س"), model=model).letter == "س"


def test_adapting_learns_a_new_habit_and_forgets_nothing():
    mirrored = [make_sample("ک", draw_neatly("ک", seed)[:, ::-1]) for seed in range(12)]
    before = model_to_bytes(shipped_model())
    taught = adapt(SampleSet().add(*mirrored))
    assert taught.held_out_before.accuracy < 0.5
    assert taught.held_out.accuracy == 1
    assert taught.exam.accuracy >= taught.exam_before.accuracy - 0.03
    assert model_to_bytes(shipped_model()) == before


@pytest.mark.parametrize(("drawn", "label"), [("۷", "۸"), ("ـعـ", "ـمـ")])
def test_teaching_wins_over_both_opinions(drawn, label):
    digits = label.isdigit()
    samples = SampleSet().add(*(make_sample(label, draw_neatly(drawn, seed)) for seed in range(2)))
    model = load_model(model_to_bytes(adapt(samples.merge(written("۱ب", 1)), digits=digits).model))
    result = read_letter(draw_neatly(drawn), model=model, digits=digits)
    assert result.letter == result.votes.second.letter == label.strip("ـ")


def test_adapting_an_older_model_keeps_its_stages_and_its_format():
    base = load_model(STORED / "model-format-2.npz")
    taught = adapt(written("۲۵", 2), base=base)
    assert np.load(io.BytesIO(model_to_bytes(taught.model)))["version"] == 2
    assert taught.exam.accuracy >= taught.exam_before.accuracy - 0.1


def test_from_nothing_learns_digits_or_joined_forms_out_of_one_set():
    samples = written(["۲", "۵", "ـعـ", "کـ"], 4)
    digits, letters = (train_from_nothing(samples, digits=each) for each in (True, False))
    assert digits.trained_on == letters.trained_on == 6
    assert read_letter(draw_neatly("۵"), model=digits.model, digits=True).letter == "۵"
    result = read_letter(draw_neatly("ـعـ"), model=letters.model)
    assert (result.letter, result.form) == ("ع", "medial")


def test_held_out_samples_are_not_trained_on_and_the_limit_is_fair():
    training, held_out = split_samples(written("ب", 20).merge(written("د", 4)), seed=0, limit=12)
    assert not set(training) & set(held_out)
    assert SampleSet((*training, *held_out)).counts() == {"ب": 8, "د": 4}


@pytest.mark.parametrize(
    ("call", "cause"),
    [
        (lambda: adapt(SampleSet()), "no samples"),
        (lambda: train_from_nothing(written("ب", 2)), "two letters"),
        (lambda: train_from_nothing(SampleSet(), hidden=0), "hidden size"),
        (lambda: train_from_nothing(SampleSet(), features=["smell"]), "smell"),
    ],
)
def test_what_cannot_be_trained_is_explained(call, cause):
    with pytest.raises(RecognizerError, match=cause):
        call()


def test_a_score_leads_to_its_mistakes():
    rows = [("ا", "آ", 1.0), ("ب", "ب", 0.8), ("ب", "پ", 0.8), ("ب", "?", 0.1)]
    score = Score(tuple(Trial(index, *row) for index, row in enumerate(rows)))
    assert (score.accuracy, score.unsure) == (0.5, 0.25)
    assert score.calibration_error == pytest.approx(0.2)
    labels, counts = score.confusion()
    assert labels == ("ا", "ب", "پ", "آ", "?")
    assert np.array_equal(counts[1], [0, 1, 1, 0, 1])
    assert {cell: trials[0].sample for cell, trials in score.mistakes().items()} == {
        ("ب", "پ"): 2,
        ("ب", "?"): 3,
    }
