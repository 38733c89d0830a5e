"""Training on a visitor's own samples, in a few seconds.

    taught = train_from_nothing(starter_samples(), features=PUBLISHED_FEATURES, hidden=32)
    taught = adapt(samples, on_epoch=print)
    read_letter(picture, model=taught.model)
    load_model(model_to_bytes(taught.model), name="mine.npz")

Everything that goes in or comes out can be pickled, so these may run in another process.
"""

from collections.abc import Callable, Collection, Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cache

import numpy as np
from PIL import Image

from recognizer.alphabet import DIGITS, KASHIDA, LETTERS
from recognizer.errors import UsageError
from recognizer.letter.answers import (
    ALL_DIGITS,
    ALL_FORMS,
    ISOLATED_LETTERS,
    NOT_SURE,
    REPERTOIRES,
    char_of,
)
from recognizer.letter.features import FEATURE_NAMES
from recognizer.letter.model_file import load_model, model_to_bytes, shipped_model
from recognizer.letter.networks import LetterModel
from recognizer.letter.pipeline import Stages, analyse, decide
from recognizer.letter.prepare import prepare
from recognizer.teaching.sample_sets import Sample, SampleError, SampleSet, store_sample
from recognizer.teaching.scores import Score, Trial
from recognizer.training.letters.fitting import (
    PUBLISHED_FEATURES,
    ROLES,
    Epoch,
    Recipe,
    fit_model,
)
from recognizer.training.letters.samples import Fonts, make_picture, make_samples
from recognizer.training.letters.table import FeatureTable, join_tables, tabulate
from recognizer.training.synthesis.pen import lean_picture

__all__ = [
    "FEATURE_NAMES",
    "HIDDEN_SIZES",
    "PUBLISHED_FEATURES",
    "Progress",
    "Taught",
    "adapt",
    "load_model",
    "model_to_bytes",
    "only",
    "train_from_nothing",
]

HIDDEN_SIZES = (4, 8, 16, 32, 64, 128)  # worth offering; any from 1 to MAX_HIDDEN works
MAX_HIDDEN = 512
QUICK_LIMIT = 800  # more samples than this would keep a class waiting
HOLD_OUT_EVERY = 4  # of each letter's samples; a letter with fewer than three keeps them all
EXAM = {"letters": 4 * [letter.char for letter in LETTERS], "digits": 12 * list(DIGITS)}
REHEARSED_PER_CHARACTER = 17  # under MOST_COPIES, so that even one sample outweighs them
VARIED_SAMPLES = 300  # few samples are copied, each copy a little bent, until there are this many
MOST_COPIES = 24
FROM_NOTHING = Recipe(epochs=30, learning_rate=0.01, weight_decay=0.001, dropout=0.1)
ADAPTING = Recipe(epochs=8, learning_rate=3e-4, batch_size=128, weight_decay=0)
DIGIT_LEARNING_RATE = 1e-3  # the digit networks are small, and hardly change at the usual rate

Examples = list[tuple[Sample, Stages | None]]


@dataclass(frozen=True)
class Progress:
    epoch: int  # from 1
    epochs: int
    loss: float  # the mean over the networks
    losses: dict[str, float]  # by network, named as in LetterModel

    @classmethod
    def after(cls, epoch: Epoch) -> "Progress":
        loss = sum(epoch.losses.values()) / len(epoch.losses)
        return cls(epoch.number, epoch.total, loss, epoch.losses)


@dataclass(frozen=True)
class Taught:
    model: LetterModel
    trained_on: int  # how many of the samples; the others were held out, or over the limit
    history: tuple[Progress, ...]
    held_out: Score[Sample] | None  # on samples kept from training; None if there were too few
    exam: Score[Sample]  # on model-made samples of all 32 letters or ten digits, new to the model
    # When adapting, the same two for the model as it was before.
    held_out_before: Score[Sample] | None = None
    exam_before: Score[Sample] | None = None


def train_from_nothing(
    samples: SampleSet,
    *,
    features: Iterable[str] = FEATURE_NAMES,
    hidden: int = 32,
    digits: bool = False,
    seed: int = 0,
    limit: int = QUICK_LIMIT,
    on_epoch: Callable[[Progress], None] | None = None,
) -> Taught:
    """Train networks on these samples only. Without the "dots" feature, dots go by rule.

    They learn the set's letters, or with `digits` its digits. They get no second opinion, as
    filters need far more samples than a class can write.
    """
    features = set(features)
    if unknown := features - set(FEATURE_NAMES):
        raise UsageError(f"unknown features {sorted(unknown)}; choose from {FEATURE_NAMES}")
    if not 1 <= hidden <= MAX_HIDDEN:
        raise UsageError(f"the hidden size must be from 1 to {MAX_HIDDEN}")
    training, held_out = split_samples(only(samples, digits=digits), seed, limit)
    table = _require_ink(tabulate((sample.label, sample.grey) for sample in training))
    recipe = recipe_from_nothing(table, features=features, hidden=hidden, digits=digits, seed=seed)
    return _teach(table, recipe, None, len(training), held_out, on_epoch)


def recipe_from_nothing(
    table: FeatureTable, *, features: Collection[str], hidden: int, digits: bool, seed: int = 0
) -> Recipe:
    """The networks and the batch size that suit these samples."""
    if len(set(table.labels.tolist())) < 2:
        raise SampleError("training from nothing needs samples of two letters at least")
    has_forms = any(KASHIDA in label for label in table.labels)
    # Group and dots do not tell the forms of a letter apart; the letter network does.
    letter_neurons = hidden if has_forms else 0
    return replace(
        FROM_NOTHING,
        repertoire=ALL_DIGITS if digits else ALL_FORMS if has_forms else ISOLATED_LETTERS,
        features=tuple(name for name in FEATURE_NAMES if name in features),
        hidden=(
            hidden,
            hidden,
            hidden if "dots" in features and not digits else 0,
            letter_neurons,
            0,
        ),
        batch_size=int(np.clip(len(table) // 8, 4, 64)),
        seed=seed,
    )


def adapt(
    samples: SampleSet,
    *,
    base: LetterModel | None = None,
    digits: bool = False,
    seed: int = 0,
    limit: int = QUICK_LIMIT,
    on_epoch: Callable[[Progress], None] | None = None,
) -> Taught:
    """Fine-tune a copy of `base` (the shipped model) on these samples.

    Model-made samples of every letter are rehearsed beside them, so that none is forgotten.
    The second opinion learns too, or it would overrule the lesson: its filters stay as they are,
    and the network after them is tuned like the others.
    """
    base = base or shipped_model(digits=digits)
    training, held_out = split_samples(only(samples, digits=base.reads_digits), seed, limit)
    pictures = _with_bent_copies(training, np.random.default_rng(seed), base.refined)
    own = _require_ink(tabulate(pictures, refined=base.refined))
    rehearsed = max(REHEARSED_PER_CHARACTER * len(base.repertoire.chars), len(own) // 2)
    table = join_tables(own, _rehearsal(rehearsed, base.repertoire.name, base.refined))
    networks = [getattr(base, role) for role in ROLES]
    hidden = tuple(len(network.hidden_biases) if network else 0 for network in networks)
    recipe = replace(
        ADAPTING,
        learning_rate=DIGIT_LEARNING_RATE if base.reads_digits else ADAPTING.learning_rate,
        batch_size=min(len(table) // 12, ADAPTING.batch_size),
        repertoire=base.repertoire,
        features=base.features,
        hidden=hidden,
        seed=seed,
    )
    return _teach(table, recipe, base, len(training), held_out, on_epoch)


def only(samples: SampleSet, *, digits: bool) -> SampleSet:
    """The digits, or all the rest: each kind has a model of its own."""
    return SampleSet(tuple(each for each in samples.samples if (each.label in DIGITS) == digits))


def split_samples(samples: SampleSet, seed: int, limit: int) -> tuple[list[Sample], list[Sample]]:
    """Samples to train on, and samples to hold out: `limit` in all, shared between the letters."""
    rng = np.random.default_rng(seed)
    counts = samples.counts()
    turns = dict.fromkeys(counts, 0)
    ranked = []  # each sample with its turn among those of its label
    for index in rng.permutation(len(samples)):
        sample = samples.samples[index]
        turns[sample.label] += 1
        ranked.append((turns[sample.label], sample))
    ranked = sorted(ranked, key=lambda pair: pair[0])[:limit]
    is_held = [turn % HOLD_OUT_EVERY == HOLD_OUT_EVERY - 1 for turn, _ in ranked]
    return (
        [sample for (_, sample), held in zip(ranked, is_held, strict=True) if not held],
        [sample for (_, sample), held in zip(ranked, is_held, strict=True) if held],
    )


def _teach(
    table: FeatureTable,
    recipe: Recipe,
    base: LetterModel | None,
    trained_on: int,
    held_out: list[Sample],
    on_epoch: Callable[[Progress], None] | None,
) -> Taught:
    history: list[Progress] = []

    def record(epoch: Epoch) -> None:
        history.append(Progress.after(epoch))
        if on_epoch:
            on_epoch(history[-1])

    model = fit_model(table, recipe, start=base, on_epoch=record)
    own, exam = analysed(held_out), _exam("digits" if model.reads_digits else "letters")
    return Taught(
        model=model,
        trained_on=trained_on,
        history=tuple(history),
        held_out=score_model(model, own) if own else None,
        exam=score_model(model, exam),
        held_out_before=score_model(base, own) if base and own else None,
        exam_before=score_model(base, exam) if base else None,
    )


def _require_ink(table: FeatureTable) -> FeatureTable:
    if not len(table):
        raise SampleError("there are no samples to train on yet")
    return table


def _with_bent_copies(
    samples: Sequence[Sample], rng: np.random.Generator, refined: bool
) -> Iterator[tuple[str, np.ndarray]]:
    """Augment the samples: if they are few, each is followed by slanted and stretched copies."""
    copies = min(VARIED_SAMPLES // max(len(samples), 1), MOST_COPIES)
    for sample in samples:
        grey = sample.grey
        yield sample.label, grey
        if copies > 1 and (prepared := prepare(grey, refined=refined)):
            ink = Image.fromarray(255 - prepared.grey)
            for _ in range(copies - 1):
                yield sample.label, 255 - np.asarray(lean_picture(ink, rng))


@cache
def _rehearsal(count: int, repertoire: str, refined: bool) -> FeatureTable:
    samples = make_samples(count, seed=101, repertoire=REPERTOIRES[repertoire])
    return tabulate(samples, refined=refined)


@cache
def _exam(kind: str) -> Examples:
    rng = np.random.default_rng(102)
    return analysed([store_sample(char, make_picture(char, rng, Fonts())) for char in EXAM[kind]])


def analysed(samples: Sequence[Sample]) -> Examples:
    return [(sample, analyse(sample.grey)) for sample in samples]


def score_model(model: LetterModel, examples: Examples) -> Score[Sample]:
    """Read every example, and compare the answer with its label."""
    trials = []
    for sample, stages in examples:
        answer, confidence = None, 0.0
        if stages:
            decision = decide(stages, model).decision
            answer, confidence = decision.letter, decision.confidence
        trials.append(Trial(sample, char_of(sample.label), answer or NOT_SURE, confidence))
    return Score(tuple(trials))
