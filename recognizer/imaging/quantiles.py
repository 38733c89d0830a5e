"""Medians and other quantiles. NumPy's spend far longer on preparing than on a few values."""

import numpy as np


def quantiles(values: np.ndarray, *shares: float) -> list[float]:
    """For each share from 0 to 1, the value that this share of the values are below."""
    ranked = np.sort(values, axis=None, kind="stable" if values.itemsize == 1 else None)
    found = []
    for share in shares:
        below, beyond = divmod(share * (ranked.size - 1), 1)
        low, high = ranked.item(int(below)), ranked.item(min(int(below) + 1, ranked.size - 1))
        found.append(low + beyond * (high - low))
    return found


def median(values: np.ndarray) -> float:
    return quantiles(values, 0.5)[0]


def weighted_quantile(values: np.ndarray, weights: np.ndarray, share: float) -> float:
    """The least value that, with those below it, has this share of the weight."""
    order = values.argsort()
    totals = weights[order].cumsum(dtype=float)
    return float(values[order[totals.searchsorted(share * totals[-1])]])
