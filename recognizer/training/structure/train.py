"""Laying out made-up pages with the true answers, and fitting the classifiers to their clues."""

from collections import Counter
from collections.abc import Sequence
from random import Random

import numpy as np
from sklearn.neural_network import MLPClassifier
from tqdm import tqdm

from recognizer.page.structure import Seen, find_parts
from recognizer.page.structure.classifiers import ANSWERS, KIND, LAYERS, VERSION, Question, squashed
from recognizer.page.structure.parts import Item
from recognizer.storage import pack_arrays
from recognizer.training.structure.documents import Author
from recognizer.training.structure.sheet import Truth

HIDDEN = (64, 32)
MEMBERS = 4  # of each ensemble. They agree on made-up pages, and even out each other on real ones.
EPOCHS, BATCH = 24, 256
SURE, EASY_SHARE = 0.995, 0.3  # of the examples that it is so sure of, only this share are shown

Examples = dict[Question, list[tuple[np.ndarray, int]]]  # clues, and the number of their answer


def true_answer(question: Question, before: Sequence[Truth], own: Sequence[Truth]) -> str:
    """The answer, from the truth about the items on the two sides of what is asked about."""
    if question == "kind":
        return Counter(truth.kind for truth in own).most_common(1)[0][0]
    if question == "start":
        return "same" if before[0].block == own[0].block else "new"
    if question == "gap":
        pairs = [(a.cell, b.cell) for a, b in zip(before, own, strict=True)]
        parted = sum(bool(a and b and a[0] == b[0] and a[2] != b[2]) for a, b in pairs)
        return "column" if 2 * parted > len(pairs) else "space"
    if not (cell := own[0].cell):
        return "outside"
    return "same" if before and before[-1].cell and before[-1].cell[:2] == cell[:2] else "new"


def add_examples(author: Author, examples: Examples) -> None:
    """Lay a page out with a judge who knows the truth and notes each question: teacher forcing."""
    paper, sheet = author.page(), author.sheet
    items, truths = sheet.items()

    def truths_of(items: Sequence[Item]) -> list[Truth]:
        return [truths[item.number][item.glyphs[0] if item.glyphs else 0] for item in items]

    def judge(
        question: Question, clues: Sequence[float], before: Sequence[Item], own: Sequence[Item]
    ) -> str:
        answer = true_answer(question, truths_of(before), truths_of(own))
        examples[question].append((np.array(clues, np.float32), ANSWERS[question].index(answer)))
        return answer

    find_parts(Seen(items, paper, sheet.rules, sheet.blanks, sheet.markers, sheet.pictures), judge)


def fit_network(
    clues: np.ndarray, answers: np.ndarray, classes: int, seed: int
) -> list[np.ndarray]:
    """The weights of each layer of one perceptron, and then its biases."""
    batch = min(BATCH, len(clues) // 8 + 1)
    network = MLPClassifier(HIDDEN, alpha=0.03, batch_size=batch, random_state=seed)
    rng, history, chosen = np.random.default_rng(seed), [], np.ones(len(answers), bool)
    for epoch in range(EPOCHS):
        network.partial_fit(clues[chosen], answers[chosen], classes=range(classes))
        history.append([each.copy() for each in (*network.coefs_, *network.intercepts_)])
        if epoch % 3 == 2:
            # Hard-example mining. Most lines are plain cases, which would drown the rare ones.
            right = network.predict_proba(clues)[np.arange(len(answers)), answers]
            chosen = (right <= max(SURE, right.min())) | (rng.random(len(right)) < EASY_SHARE)
    # The mean of the last epochs' weights is steadier than the very last (Polyak averaging).
    return [np.mean(each, axis=0) for each in zip(*history[2 * EPOCHS // 3 :], strict=True)]


def fit(question: Question, examples: Examples, seed: int) -> dict[str, np.ndarray]:
    """The arrays of one classifier. Standardising the clues is folded into its first layer."""
    clues, answers = (np.array(column) for column in zip(*examples[question], strict=True))
    clues, classes = squashed(clues), len(ANSWERS[question])
    mean, spread = clues.mean(axis=0), clues.std(axis=0) + 0.2
    seeds = range(MEMBERS * seed, MEMBERS * (seed + 1))
    members = [fit_network((clues - mean) / spread, answers, classes, own) for own in seeds]
    arrays = [np.stack(each) for each in zip(*members, strict=True)]
    weights, biases = arrays[:LAYERS], [bias[:, None] for bias in arrays[LAYERS:]]
    weights[0] = weights[0] / spread[:, None]
    biases[0] = biases[0] - mean[None] @ weights[0]
    if classes == 2:  # scikit-learn gives two classes one output: the log-odds
        weights[-1], biases[-1] = weights[-1] * (0, 1), biases[-1] * (0, 1)
    return {
        f"{question}{layer}{name}": values.astype(np.float16)
        for name, layers in (("", weights), ("_bias", biases))
        for layer, values in enumerate(layers)
    }


def train_structure(
    sentences: Sequence[str], latin: Sequence[str], *, pages: int, seed: int
) -> bytes:
    """Gives the model's file. `latin` is a list of English words."""
    rng, examples = Random(seed), Examples({question: [] for question in ANSWERS})
    persian = [word for sentence in sentences for word in sentence.split() if word[0].isalpha()]
    persian = [word.strip(".،:؛!؟»)") for word in persian if not word.isascii()]
    for _ in tqdm(range(pages), unit=" pages", mininterval=5):
        add_examples(Author(persian, latin, rng), examples)
    fitted = [fit(question, examples, seed) for question in ANSWERS]
    return pack_arrays(KIND, VERSION, {name: each[name] for each in fitted for name in each})
