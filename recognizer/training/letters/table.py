"""Pictures as rows of numbers, ready for fitting."""

from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np

from recognizer.letter.answers import LABELS
from recognizer.letter.features import FEATURE_SIZES, GRID
from recognizer.letter.pipeline import analyse


@dataclass(frozen=True)
class Table:
    vectors: dict[str, np.ndarray]  # by feature name, a row for each sample
    labels: np.ndarray  # indices into LABELS
    origins: np.ndarray  # which of the pictures each row came from; blank ones have no row

    def __len__(self) -> int:
        return len(self.labels)

    def take(self, rows: np.ndarray | slice) -> "Table":
        vectors = {name: values[rows] for name, values in self.vectors.items()}
        return Table(vectors, self.labels[rows], self.origins[rows])


def tabulate(samples: Iterable[tuple[str, np.ndarray]]) -> Table:
    """Measure (label, grey picture) pairs exactly as reading does."""
    sizes = {"pixels": GRID * GRID, **FEATURE_SIZES}
    columns = {name: bytearray() for name in sizes}
    labels, origins = [], []
    for origin, (label, grey) in enumerate(samples):
        if stages := analyse(grey):
            labels.append(LABELS.index(label))
            origins.append(origin)
            for name, column in columns.items():
                column += stages.features.vectors[name].tobytes()
    vectors = {
        name: np.frombuffer(column, np.float32).reshape(-1, sizes[name])
        for name, column in columns.items()
    }
    return Table(vectors, np.array(labels, int), np.array(origins, int))


def join_tables(*tables: Table) -> Table:
    return Table(
        {name: np.concatenate([t.vectors[name] for t in tables]) for name in tables[0].vectors},
        np.concatenate([table.labels for table in tables]),
        np.concatenate([table.origins for table in tables]),
    )
