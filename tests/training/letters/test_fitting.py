from dataclasses import replace

import numpy as np

from recognizer.letter.model_file import shipped_model
from recognizer.training.letters.fitting import Learner, Recipe, calibrate
from recognizer.training.letters.samples import make_samples
from recognizer.training.letters.table import tabulate
from recognizer.training.synthesis.strokes.paths import parse_path, smooth

INPUTS = np.random.default_rng(0).random((50, 6), np.float32)


def test_the_forward_pass_agrees_with_scikit_learn():
    learner = Learner(5, 3, INPUTS, Recipe(), None)
    learner.learn(INPUTS, np.arange(50) % 3, 0.05)
    expected = learner.mlp.predict_proba(INPUTS - learner.mean)
    assert np.allclose(learner.network().run(INPUTS).scores, expected, atol=0.005)


def test_learning_goes_on_from_the_given_weights_at_the_given_rate():
    start = Learner(5, 3, INPUTS, Recipe(seed=1), None).network()
    learner = Learner(5, 3, INPUTS, Recipe(), start)
    for rate, is_unchanged in ((0, True), (0.1, False)):
        learner.learn(INPUTS, np.arange(50) % 3, rate)
        scores = learner.network().run(INPUTS).scores
        assert np.allclose(scores, start.run(INPUTS).scores, atol=0.005) == is_unchanged


def test_calibration_tempers_a_model_that_is_often_wrong():
    table = tabulate(make_samples(100, seed=5))
    assert set(table.labels) > {"ا", "word", "?"}
    mislabelled = replace(table, labels=np.where(np.arange(len(table)) % 3, table.labels, "ا"))
    sound, unsound = (calibrate(shipped_model(), each) for each in (table, mislabelled))
    assert unsound.temperature > 1.5 * sound.temperature
    assert sum(unsound.vote_weights) < sum(sound.vote_weights)


def test_a_path_passes_through_its_points_and_breaks_at_corners():
    (first, second), (dot,) = parse_path("0,0 5,1 10,0! 10,10; 3,4")
    assert (first.tolist(), second.tolist(), dot.tolist()) == (
        [0, 5 + 1j, 10],
        [10, 10 + 10j],
        [3 + 4j],
    )
    assert np.allclose(smooth(first)[::4], first)
