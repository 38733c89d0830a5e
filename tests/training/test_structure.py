"""The made-up documents, and the classifiers that learn from them."""

from random import Random

import numpy as np

from recognizer.page.structure import classifiers
from recognizer.page.structure.classifiers import ANSWERS, KIND, VERSION, classify
from recognizer.storage import unpack_arrays
from recognizer.training.structure.documents import Author
from recognizer.training.structure.train import add_examples, train_structure
from tests.pages import STORY

PERSIAN = " ".join(STORY * 20).replace(".", "").split()
LATIN = ["page", "line", "reader", "of", "network", "table"]


def test_the_shipped_classifiers_are_right_about_new_pages():
    rng, examples = Random("not the training's seed"), {question: [] for question in ANSWERS}
    for _ in range(40):
        add_examples(Author(PERSIAN, LATIN, rng), examples)
    for question, own in examples.items():
        right = [classify(question, clues) == ANSWERS[question][answer] for clues, answer in own]
        assert len(right) > 50 and np.mean(right) > 0.88, question


def test_a_short_training_gives_a_model_like_the_shipped_one():
    trained = unpack_arrays(train_structure(STORY * 20, LATIN, pages=14, seed=0), KIND, VERSION)
    shipped = unpack_arrays(classifiers.MODEL_FILE, KIND, VERSION)
    assert all(shipped[name].shape == weights.shape for name, weights in trained.items())
