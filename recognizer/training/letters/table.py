"""Pictures as rows of numbers, ready for fitting."""

import io
from collections.abc import Callable, Iterable
from dataclasses import dataclass, replace
from pathlib import Path
from zipfile import BadZipFile

import numpy as np
from tqdm import tqdm

from recognizer.errors import ModelError
from recognizer.letter.answers import Repertoire
from recognizer.letter.features import FEATURE_SIZES, GRID
from recognizer.letter.filters import VIEW, Filters, apply_filters
from recognizer.letter.pipeline import analyse
from recognizer.storage import write_atomically

FILTERED_AT_ONCE = 256
STORED_AT_ONCE = 5000

Arrays = dict[str, np.ndarray]


@dataclass(frozen=True)
class FeatureTable:
    vectors: dict[str, np.ndarray]  # by feature name, a row for each sample
    views: np.ndarray  # (samples, VIEW, VIEW)
    labels: np.ndarray  # strings
    origins: np.ndarray  # which of the pictures each row came from; blank ones have no row
    refined: bool = True  # which stages measured them; see `analyse`

    def __len__(self) -> int:
        return len(self.labels)

    def targets(self, repertoire: Repertoire) -> np.ndarray:
        """Which of the repertoire's labels each row has."""
        labels, rows = np.unique(self.labels, return_inverse=True)
        return np.array([repertoire.index_of(label) for label in labels.tolist()])[rows]

    def take(self, rows: np.ndarray | slice) -> "FeatureTable":
        vectors = {name: values[rows] for name, values in self.vectors.items()}
        return FeatureTable(
            vectors, self.views[rows], self.labels[rows], self.origins[rows], self.refined
        )

    def with_learnt_features(self, filters: Filters) -> "FeatureTable":
        if not filters:
            return self
        batches = np.array_split(self.views, len(self) // FILTERED_AT_ONCE + 1)
        learnt = np.concatenate([apply_filters(filters, views).features for views in batches])
        return replace(self, vectors=self.vectors | {"learnt": learnt})


def tabulate(samples: Iterable[tuple[str, np.ndarray]], *, refined: bool = True) -> FeatureTable:
    """Measure (label, grey picture) pairs exactly as reading does."""
    sizes = {"pixels": GRID * GRID, **FEATURE_SIZES}
    columns = {name: bytearray() for name in sizes}
    views, labels, origins = [], [], []
    for origin, (label, grey) in enumerate(samples):
        if stages := analyse(grey, refined=refined):
            views.append(stages.view)
            labels.append(label)
            origins.append(origin)
            for name, column in columns.items():
                column += stages.features.vectors[name].tobytes()
    vectors = {
        name: np.frombuffer(column, np.float32).reshape(-1, sizes[name])
        for name, column in columns.items()
    }
    pictures = np.array(views, np.uint8).reshape(-1, VIEW, VIEW)
    return FeatureTable(vectors, pictures, np.array(labels, str), np.array(origins, int), refined)


def join_tables(*tables: FeatureTable) -> FeatureTable:
    return FeatureTable(
        {name: np.concatenate([t.vectors[name] for t in tables]) for name in tables[0].vectors},
        np.concatenate([table.views for table in tables]),
        np.concatenate([table.labels for table in tables]),
        np.concatenate([table.origins for table in tables]),
        tables[0].refined,
    )


def made_in_chunks(
    make: Callable[[int, int], Arrays], count: int, seed: int, folder: Path
) -> Arrays:
    """Join the arrays of `make(count, seed)`. Each chunk is stored, so a stopped run can go on."""
    chunks = []
    for start in tqdm(range(0, count, STORED_AT_ONCE), "Writing samples", unit="chunk"):
        size = min(STORED_AT_ONCE, count - start)
        file = folder / f"samples-{seed}-{start}-{size}.npz"
        if not file.exists():
            packed = io.BytesIO()
            np.savez(packed, allow_pickle=False, **make(size, (seed << 32) + start))
            write_atomically(file, packed.getvalue())
        try:
            with np.load(file) as stored:
                chunks.append(dict(stored))
        except (BadZipFile, ValueError, EOFError) as error:
            raise ModelError(f"{file}: damaged; delete it, and it is made again") from error
    return {name: np.concatenate([chunk[name] for chunk in chunks]) for name in chunks[0]}
