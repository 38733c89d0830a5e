"""Otsu's measure of a threshold (1979), for letters and for pages."""

import numpy as np


def separation_by_level(counts: np.ndarray) -> np.ndarray:
    """For each level of a histogram, how well a threshold there parts it into two classes."""
    below = np.cumsum(counts, dtype=float)
    below_sum = np.cumsum(counts * np.arange(len(counts)), dtype=float)
    above = below[-1] - below
    return (below_sum[-1] * below - below_sum * below[-1]) ** 2 / np.maximum(below * above, 1)
