"""A column of pixels as one whole number, and back.

row above   2^3
row above   2^1       So a column that holds only the connector is 1,
baseline    2^0       the odd bits are the part above the baseline,
row below   2^2       and the even bits are the part below it.
row below   2^4
"""

import numpy as np

ABOVE, BELOW = 28, 18  # rows; with the baseline they fit in 64 bits
CONNECTOR, PAPER = 1, 0
POWERS = np.r_[np.arange(2 * ABOVE - 1, 0, -2), 0, np.arange(2, 2 * BELOW + 1, 2)]
COMPARED_COLUMNS = 14


def encode(ink: np.ndarray, powers: np.ndarray = POWERS) -> np.ndarray:
    """One code for each column. `powers` has the power of two that each row weighs."""
    return np.bitwise_or.reduce(ink.astype(np.uint64) << powers.astype(np.uint64)[:, None], axis=0)


def decode(codes: np.ndarray, powers: np.ndarray = POWERS) -> np.ndarray:
    return (codes >> powers.astype(np.uint64)[:, None] & 1).astype(bool)


def stretch(codes: np.ndarray) -> np.ndarray:
    """Bring codes to COMPARED_COLUMNS columns, merging those that fall together."""
    starts = np.arange(COMPARED_COLUMNS) * len(codes) // COMPARED_COLUMNS
    return np.bitwise_or.reduceat(codes, starts)


def thicken(codes: np.ndarray) -> np.ndarray:
    """Dilate codes of (columns, patterns) by one pixel on every side."""
    tall = codes | codes << 2 | codes >> 2 | (codes & 1) << 1 | (codes & 2) >> 1
    wide = tall.copy()
    wide[1:] |= tall[:-1]
    wide[:-1] |= tall[1:]
    return wide


def count_bits(codes: np.ndarray) -> np.ndarray:
    """The pixels of ink in each pattern of (columns, patterns)."""
    return np.bitwise_count(codes).sum(axis=0, dtype=np.uint16)
