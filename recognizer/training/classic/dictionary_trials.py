"""The dictionaries' paper's table, and what narrowing does to the holistic search."""

from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from pathlib import Path

import numpy as np

from recognizer.lines import holistic
from recognizer.lines.dictionaries.lookup import KINDS, read_narrowed
from recognizer.lines.holistic.model import load_model
from recognizer.training.classic.dictionaries import (
    SIZES,
    DescribedBody,
    build_dictionary,
    feature_values,
    normalised_entropy,
    print_and_describe,
    subwords_by_body,
)
from recognizer.training.classic.specimens import sample_lines
from recognizer.training.scoring import Errors, count_errors

BODIES = 147
VERDICTS = ("right", "wrong", "rejected")
PUBLISHED = {
    "loci": "-\t18.60\t98.20 / 1.80 / 0.00\t85.43 / 14.03 / 0.54",
    "fourier": "-\t23.92\t98.65 / 1.35 / 0.00\t90.65 / 9.31 / 0.03",
    "labels": "-\t17.79\t99.40 / 0.60 / 0.00\t94.89 / 4.35 / 0.82",
}


def leave_one_out(
    kind: str, samples: Sequence[DescribedBody], part: Callable[[DescribedBody], object]
) -> str:
    """Look up each part of the samples in a dictionary made of the other parts."""
    verdicts: Counter[str] = Counter()
    for held_out in dict.fromkeys(map(part, samples)):
        rest = [sample for sample in samples if part(sample) != held_out]
        if not rest:
            return "needs more fonts"
        dictionary = build_dictionary(kind, rest)
        for sample in (sample for sample in samples if part(sample) == held_out):
            found = dictionary.neighbourhood(sample.description)
            verdicts["right" if sample.body in found else "wrong" if found else "rejected"] += 1
    return " / ".join(f"{100 * verdicts[name] / len(samples):.2f}" for name in VERDICTS)


def paper_table(samples: Sequence[DescribedBody]) -> Iterator[str]:
    yield "dictionary\tentries\tmean neighbourhood\tknown font\tnew font (right / wrong / rejected)"
    for kind in KINDS:
        sizes = list(map(len, build_dictionary(kind, samples).neighbourhoods.values()))
        known = leave_one_out(kind, samples, lambda sample: sample.size)
        new = leave_one_out(kind, samples, lambda sample: sample.font)
        yield f"{kind}\t{len(sizes)}\t{np.mean(sizes):.2f}\t{known}\t{new}"
        yield f"  published\t{PUBLISHED[kind]}"
    for kind in KINDS[:2]:
        values = feature_values(kind, samples)
        means = (np.mean([normalised_entropy(row, n) for row in values]) for n in range(2, 7))
        yield f"{kind}: entropy with 2 to 6 labels\t" + " ".join(f"{mean:.3f}" for mean in means)


def narrowing_table(fonts: Sequence[Path]) -> Iterator[str]:
    yield "holistic search narrowed by\tshare of the lexicon left\tLER"
    lines = sample_lines(fonts)
    for kind in (None, *KINDS):
        errors, shares = Errors(), []
        for line in lines:
            reading = read_narrowed(line.grey, kind) if kind else holistic.read_line(line.grey)
            errors += count_errors(line.chars, reading.chars)
            shares += [subword.searched for subword in reading.trace.subwords]
        yield f"{kind or 'nothing'}\t{np.mean(shares):.0%}\t{errors.ler:.2%}"


def report(fonts: Sequence[Path]) -> Iterator[str]:
    pairs = (subword for subword in load_model().lexicon.subwords if len(subword) == 2)
    texts = list(subwords_by_body(pairs).values())[:BODIES]
    samples = list(print_and_describe(texts, fonts, SIZES))
    names = ", ".join(font.stem for font in fonts)
    yield f"{len(samples)} pictures of {len(texts)} two-letter bodies in {names}"
    yield from paper_table(samples)
    yield from narrowing_table(fonts)
