"""Labelled pictures of letters: in memory, and as a zip with a folder per letter.

    samples = SampleSet().add(make_sample("ب", picture))
    data = samples.to_zip()
    samples = samples.merge(load_samples(data, name="sara.zip").samples)

Sets never change: every method returns a new one, so a refused file costs nothing. Refusals are
`RecognizerError`s that name the file and the cause.
"""

import hashlib
import io
import json
import os
import zipfile
from collections import Counter
from dataclasses import dataclass, field

import numpy as np
from PIL import Image

from recognizer.errors import ImageError
from recognizer.imaging.ink import shrink
from recognizer.imaging.load import Source, load_grey, name_of
from recognizer.letter.answers import ISOLATED_LETTERS, LABELS, NOT_SURE
from recognizer.letter.prepare import Prepared, prepare
from recognizer.teaching.labelled_files import (
    FORMAT_VERSION,
    KIND,
    MANIFEST,
    SLUGS,
    SampleError,
    find_labelled_files,
)
from recognizer.training.letters.samples import draw_neatly

__all__ = [
    "MAX_SAMPLES",
    "LoadedSamples",
    "Sample",
    "SampleError",
    "SampleSet",
    "load_samples",
    "make_sample",
    "starter_samples",
]

MAX_SAMPLES = 5000  # in a set that the app holds in memory
MAX_PIXELS_PER_SAMPLE = 400_000  # on average; bounds the time that one file can take to load
STORED_SIZE = 192  # pixels; a larger picture is cropped to its letter and shrunk
STARTER_LETTERS = "ابپتجچحخدذرزسشصطعفکگلموهی"  # 25, as many as the report trained on


@dataclass(frozen=True)
class Sample:
    label: str  # a letter, a joined form such as بـ, a digit, or NOT_SURE for none of these
    id: str  # from the label and the pixels, so a sample is the same however it was zipped
    png: bytes = field(repr=False, compare=False)

    @property
    def grey(self) -> np.ndarray:
        return load_grey(self.png)


@dataclass(frozen=True)
class SampleSet:
    samples: tuple[Sample, ...] = ()  # oldest first

    def __len__(self) -> int:
        return len(self.samples)

    def add(self, *samples: Sample) -> "SampleSet":
        """The set with these samples added. One that is already here is not added twice."""
        together = tuple(dict.fromkeys((*self.samples, *samples)))
        if len(together) > MAX_SAMPLES:
            raise SampleError(f"too many samples; a set holds {MAX_SAMPLES:,} at most")
        return SampleSet(together)

    def merge(self, *others: "SampleSet") -> "SampleSet":
        return self.add(*(sample for other in others for sample in other.samples))

    def remove(self, *ids: str) -> "SampleSet":
        return SampleSet(tuple(sample for sample in self.samples if sample.id not in ids))

    def counts(self) -> dict[str, int]:
        """How many samples each label has, in alphabetical order."""
        counts = Counter(sample.label for sample in self.samples)
        return {label: counts[label] for label in LABELS if counts[label]}

    def to_zip(self) -> bytes:
        """A zip with a folder per letter. The same samples always give the same bytes."""
        buffer = io.BytesIO()
        # Isolated letters alone need only version 1, which older releases open too.
        version = 1 if set(self.counts()) <= set(ISOLATED_LETTERS.labels) else FORMAT_VERSION
        with zipfile.ZipFile(buffer, "w") as archive:
            manifest = json.dumps({"kind": KIND, "version": version})
            archive.writestr(zipfile.ZipInfo(MANIFEST), manifest)
            for sample in self.samples:
                slug = SLUGS[sample.label]
                folder = slug if sample.label == NOT_SURE else sample.label  # Windows forbids "?"
                archive.writestr(zipfile.ZipInfo(f"{folder}/{slug}-{sample.id}.png"), sample.png)
        return buffer.getvalue()


@dataclass(frozen=True)
class LoadedSamples:
    samples: SampleSet
    left_out: tuple[str, ...]  # pictures that were in no letter's folder


def make_sample(label: str, image: Source, *, name: str | None = None) -> Sample:
    """Label a picture. `label` is one of `answers.LABELS`; a blank picture is refused."""
    name = name or name_of(image)
    if label not in LABELS:
        raise SampleError(f"{name}: {label!r} is not a Persian letter or digit")
    grey = load_grey(image, name=name)
    if (prepared := prepare(grey)) is None:
        raise ImageError(f"{name}: there is nothing drawn in this picture")
    return store_sample(label, grey, prepared)


def load_samples(
    source: str | os.PathLike[str] | bytes, *, name: str = "samples", limit: int = MAX_SAMPLES
) -> LoadedSamples:
    """Read a zip (bytes or a path) or a folder, with up to `limit` samples: all of it, or none."""
    name = name if isinstance(source, bytes) else str(source)
    files = find_labelled_files(source, name=name)
    if sum(file.label is not None for file in files) > limit:
        raise SampleError(f"{name}: too many samples; the limit is {limit:,}")
    samples, pixels = [], 0
    for file in files:
        if file.label:
            grey = load_grey(file.read(), name=file.name)
            pixels += grey.size
            if pixels > limit * MAX_PIXELS_PER_SAMPLE:
                raise SampleError(f"{name}: too many large pictures; please shrink them")
            samples.append(store_sample(file.label, grey))
    left_out = tuple(file.name for file in files if not file.label)
    return LoadedSamples(SampleSet(tuple(dict.fromkeys(samples))), left_out)


def starter_samples() -> SampleSet:
    """25 model-made samples that cover all 16 groups."""
    return SampleSet(tuple(store_sample(char, draw_neatly(char)) for char in STARTER_LETTERS))


def store_sample(label: str, grey: np.ndarray, prepared: Prepared | None = None) -> Sample:
    """Crop and shrink a picture into a sample, without the checks of `make_sample`."""
    if max(grey.shape) > STORED_SIZE and (prepared := prepared or prepare(grey)):
        left, top, right, bottom = prepared.box
        margin = max(right - left, bottom - top) // 5 + 2
        grey = grey[max(top - margin, 0) : bottom + margin, max(left - margin, 0) : right + margin]
    grey = shrink(grey, STORED_SIZE)[0]
    png = io.BytesIO()
    Image.fromarray(grey).save(png, "PNG")
    digest = hashlib.sha256(f"{label}{grey.shape}".encode() + grey.tobytes())
    return Sample(label, digest.hexdigest()[:12], png.getvalue())
