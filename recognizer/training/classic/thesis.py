"""The thesis's experiment: one known font at 96 dpi, 72 block means, and nothing added."""

from collections import Counter
from collections.abc import Iterator, Sequence
from pathlib import Path

import numpy as np
from scipy import ndimage

from recognizer.alphabet import split_subwords
from recognizer.lines.holistic.blocks import block_means, fit_into_frame, standardise
from recognizer.lines.holistic.lexicon import SubwordLexicon
from recognizer.lines.holistic.neighbours import (
    CLUSTERS_SEARCHED,
    NEIGHBOURS,
    Neighbours,
    find_neighbours,
)
from recognizer.lines.holistic.poss import SubwordOption, published_poss, smoothed_poss
from recognizer.lines.holistic.seams import ink_box
from recognizer.training.classic.comparison import compare, share_in_clusters
from recognizer.training.classic.fitting import build_index
from recognizer.training.classic.references import build_lexicon
from recognizer.training.classic.specimens import set_specimens, usual_size
from recognizer.training.synthesis.wear import enlarge, shrink

SIZES = (11, 12, 13, 14)  # points
DPI = 96
PICTURES = 12  # of each sub-word: in each size, two as if scanned and one straight from the font
TRAINING_PICTURES = 9
FINER = 3  # type is set this many times finer than the scanner sees it
SCANNER_BLUR, SCANNER_NOISE = (0.3, 0.55), 0.03
INK_LEVEL = 0.2  # of the darkest ink; thin strokes are pale at 96 dpi
HELD_OUT = 40  # every fortieth sentence is the running text
COMPARED_SUBWORDS = 500
LOOKS_WEIGHT = 100.0  # log chance for the whole range of correlation


def print_line(
    subwords: Sequence[str], font: Path, size: int, rng: np.random.Generator
) -> Iterator[list[np.ndarray]]:
    """The cropped ink of each sub-word, three times over."""
    specimens = set_specimens(subwords, font, FINER * size * DPI / 72 / usual_size(font))
    fine = 1 - specimens.grey / np.float32(255)
    for scanned in (True, True, False):
        shift = tuple(rng.integers(FINER, size=2).tolist())  # the paper never lies the same twice
        ink = shrink(np.roll(fine, shift, (0, 1)), 1 / FINER)
        if scanned:
            ink = ndimage.gaussian_filter(ink, rng.uniform(*SCANNER_BLUR), truncate=2)
            ink += SCANNER_NOISE * rng.standard_normal(ink.shape, np.float32)
        # Cropping to whole pixels of so small a picture would shift every block: enlarge it first.
        large = enlarge(ink, fine.shape)
        level = INK_LEVEL * large.max()
        yield [_cropped(large[:, start:end], level) for start, end in specimens.spans]


def _cropped(ink: np.ndarray, level: float) -> np.ndarray:
    left, top, right, bottom = ink_box(ink, level=level)
    return ink[top:bottom, left:right]


def make_frames(subwords: Sequence[str], font: Path, rng: np.random.Generator) -> np.ndarray:
    """(sub-words, PICTURES, 24, 48), with each sub-word's pictures in a random order."""
    copies = (copy for size in SIZES for copy in print_line(subwords, font, size, rng))
    frames = np.array([[fit_into_frame(ink) for ink in copy] for copy in copies])
    return np.array([rng.permutation(own) for own in frames.swapaxes(0, 1)])


def read_running_text(
    words: Sequence[str],
    lexicon: SubwordLexicon,
    found: Sequence[Neighbours],
    rng: np.random.Generator,
) -> dict[str, float]:
    """The share of sub-words read right, by each rule. One that the lexicon lacks is wrong."""
    right: Counter[str] = Counter()
    tests, total = PICTURES - TRAINING_PICTURES, 0
    for word in words:
        parts = split_subwords(word)
        total += len(parts)
        truth = [lexicon.numbers[part] for part in parts if part in lexicon.numbers]
        if not truth:
            continue
        seen = [found[(label - 1) * tests + int(rng.integers(tests))] for label in truth]
        ten = [each.first(NEIGHBOURS).candidates() for each in seen]
        options = [
            SubwordOption(place, place + 1, each.labels, LOOKS_WEIGHT * each.correlations)
            for place, each in enumerate(each.candidates() for each in seen)
        ]
        path = smoothed_poss(lexicon, options, np.zeros(len(options)))
        answers = {
            "nearest neighbour": [int(each.labels[0]) for each in seen],
            "POSS as published": published_poss(lexicon, [each.labels for each in ten]),
            "POSS smoothed": [choice.label for choice in path],
        }
        for rule, labels in answers.items():
            right[rule] += int(np.equal(labels, truth).sum())
    return {rule: count / total for rule, count in right.items()}


def report(
    sentences: Sequence[str], more_words: Sequence[str], font: Path, size: int
) -> Iterator[str]:
    """Run the thesis's experiment, and give the lines of its table."""
    rng = np.random.default_rng(0)
    kept = [sentence for number, sentence in enumerate(sentences) if number % HELD_OUT]
    lexicon = build_lexicon(kept, more_words, size)
    subwords = lexicon.subwords[1:]
    yield f"{len(subwords)} sub-words in {font.stem}, {PICTURES} pictures of each, at {DPI} dpi"

    features, some_frames = [], []
    for start in range(0, len(subwords), 60):
        frames = make_frames(subwords[start : start + 60], font, rng)
        features.append(block_means(frames.reshape(-1, *frames.shape[2:])))
        some_frames.append(frames[:: max(len(subwords) // COMPARED_SUBWORDS, 1)].copy())
    vectors = standardise(np.concatenate(features)).reshape(len(subwords), PICTURES, -1)
    labels = np.arange(1, len(subwords) + 1)
    training, tests = (
        part.reshape(-1, vectors.shape[2]) for part in np.split(vectors, [TRAINING_PICTURES], 1)
    )
    truth = labels.repeat(PICTURES - TRAINING_PICTURES)
    index = build_index(training, labels.repeat(TRAINING_PICTURES))
    parts = np.array_split(tests, len(tests) // 2000 + 1)
    found = [neighbours for part in parts for neighbours in find_neighbours(index, part)]

    clusters = np.repeat(np.arange(len(index.centres)), np.diff(index.bounds))
    near = share_in_clusters(tests, truth, index.centres, clusters, index.labels, CLUSTERS_SEARCHED)
    yield f"in the four nearest clusters\t{near:.2%}\tpublished 99.1%"
    for name, count, published in (("nearest neighbour", 1, 82.53), ("top ten", NEIGHBOURS, 98.01)):
        hits = [label in each.labels[:count] for label, each in zip(truth, found, strict=True)]
        yield f"{name}\t{np.mean(hits):.2%}\tpublished {published}%"
    words = " ".join(sentences[::HELD_OUT]).split()
    yield f"Running text: {len(words)} words of held-out sentences"
    for rule, share in read_running_text(words, lexicon, found, rng).items():
        yield f"{rule}\t{share:.2%}"
    yield from compare(np.concatenate(some_frames), TRAINING_PICTURES)
