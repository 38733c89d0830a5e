"""Grey morphology for printed pages: minimum and maximum filters, dilation and opening.

SciPy's filters give the same, and all other readers use those. A page is read without them only
because it is quicker so; docs/architecture.md has the figures.
"""

import numpy as np


def window_filter(
    choose: np.ufunc, values: np.ndarray, before: int, after: int, axis: int
) -> np.ndarray:
    """The minimum or maximum of the pixels from `before` to `after` each pixel, along one axis.

    `choose` is `np.minimum` or `np.maximum`. Each step doubles the stretch that is covered.
    """
    shape, inner = list(values.shape), values.swapaxes(0, axis)
    shape[axis] += before + after
    values, end = np.empty(shape, values.dtype).swapaxes(0, axis), before + len(inner)
    values[:before], values[before:end], values[end:] = inner[0], inner, inner[-1]
    covered = 1
    while step := min(covered, before + after + 1 - covered):
        values, covered = choose(values[step:], values[:-step]), covered + step
    return values.swapaxes(0, axis)


def line_filter(choose: np.ufunc, values: np.ndarray, length: float, axis: int) -> np.ndarray:
    """A minimum or maximum filter along one axis, centred, over `length` made odd."""
    reach = max(int(length / 2), 1)
    return window_filter(choose, values, reach, reach, axis)


def opening(values: np.ndarray, length: float, *axes: int) -> np.ndarray:
    """An erosion, then a dilation: it removes the high stretches shorter than `length`."""
    for choose in (np.minimum, np.maximum):
        for axis in axes:
            values = line_filter(choose, values, length, axis)
    return values


def dilation(values: np.ndarray, length: float) -> np.ndarray:
    """The greatest value in the square of side `length` around each pixel."""
    return line_filter(np.maximum, line_filter(np.maximum, values, length, 0), length, 1)
