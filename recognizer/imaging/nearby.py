"""The least or the greatest value near each pixel. This is several times as quick as SciPy's."""

import numpy as np


def running(choose: np.ufunc, values: np.ndarray, length: float, axis: int) -> np.ndarray:
    """Along one axis, over `length` made odd. Each step doubles the stretch that is covered."""
    reach = max(int(length / 2), 1)
    first, last = (values.take([end], axis).repeat(reach, axis) for end in (0, -1))
    values = np.concatenate((first, values, last), axis).swapaxes(0, axis)
    covered = 1
    while step := min(covered, 2 * reach + 1 - covered):
        values, covered = choose(values[step:], values[:-step]), covered + step
    return values.swapaxes(0, axis)


def opened(values: np.ndarray, length: float, *axes: int) -> np.ndarray:
    """What is left of the high values when all that is shorter than `length` is rubbed out."""
    for choose in (np.minimum, np.maximum):
        for axis in axes:
            values = running(choose, values, length, axis)
    return values


def grown(values: np.ndarray, length: float) -> np.ndarray:
    """The greatest value in the square around each pixel."""
    return running(np.maximum, running(np.maximum, values, length, 0), length, 1)


def closed(values: np.ndarray, length: float) -> np.ndarray:
    """With every dip filled in that is narrower than `length`."""
    values = grown(values, length)
    return running(np.minimum, running(np.minimum, values, length, 0), length, 1)
