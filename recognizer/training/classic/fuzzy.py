"""Fuzzy c-means of one feature, with m = 2. Neither SciPy nor scikit-learn has it."""

import numpy as np
from scipy.special import entr

MOST_ROUNDS = 200
SETTLED = 1e-10  # the sum of the centres' squared moves


def memberships(values: np.ndarray, centres: np.ndarray) -> np.ndarray:
    """(values, centres): how much each value belongs to each centre. Rows add up to 1."""
    nearness = 1 / ((values[:, None] - centres) ** 2 + 1e-12)
    return nearness / nearness.sum(axis=1, keepdims=True)


def fuzzy_c_means(values: np.ndarray, count: int) -> np.ndarray:
    """The centres, lowest first."""
    lowest, highest = np.percentile(values, (5, 99))
    centres = np.linspace(lowest, highest, count)
    for _ in range(MOST_ROUNDS):
        weights = memberships(values, centres) ** 2
        centres, before = values @ weights / weights.sum(axis=0), centres
        if ((centres - before) ** 2).sum() < SETTLED:
            break
    return np.sort(centres)


def normalised_entropy(values: np.ndarray, count: int) -> float:
    """0 if every value belongs wholly to one of `count` labels, 1 if equally to all."""
    shares = memberships(values, fuzzy_c_means(values, count))
    return float(entr(shares).sum(axis=1).mean() / np.log(count))
