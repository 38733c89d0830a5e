"""What the ink tells of a formula: how far a bar reaches, and whether an index hangs low."""

import re
from collections.abc import Sequence

import numpy as np

from recognizer.alphabet import DIGITS
from recognizer.imaging.areas import Box
from recognizer.lines.ctc import columns_of
from recognizer.lines.formulas import is_one_factor
from recognizer.lines.glyphs import Glyph
from recognizer.lines.symbols import LOWERED

# The parts of a line image's height in which each bar lies.
FRACTION_ROWS, ROOT_ROWS = (0.38, 0.58), (0.08, 0.4)
INK = 190  # a darker grey than this; a bar is a hairline
CLEAR_LEAD = 3.0  # log-odds; an index that leads the plain digit by more is not doubted
_INDEX_OF_A_CAPITAL = re.compile("[₀-₉](?=[A-PR-Z])")  # from the right; Q has a tail

Ordered = list[tuple[int, str]]  # characters in logical order, each with the number of its glyph


def level_strokes(ink: np.ndarray, part: tuple[float, float]) -> tuple[np.ndarray, np.ndarray]:
    """The first and last columns of each level run of ink. One may wander over two rows."""
    rows = ink[round(part[0] * len(ink)) : round(part[1] * len(ink))]
    edges = np.diff(rows[1:] | rows[:-1], prepend=False, append=False)
    starts, ends = edges.nonzero()[1].reshape(-1, 2).T
    return starts, ends


def fraction_bar(ink: np.ndarray, column: float) -> tuple[int, int]:
    """The ends of the longest level stroke at mid-height near this column."""
    starts, ends = level_strokes(ink, FRACTION_ROWS)
    if not starts.size:
        return int(column), int(column) + 1
    away = np.maximum(starts - column, column - ends).clip(0)
    best = (ends - starts - 2 * away).argmax()
    return starts[best], ends[best]


def end_of_root(grey: np.ndarray, sign: Glyph) -> int:
    """The column at which the bar of this root sign ends."""
    left, _, right, _ = sign.box
    starts, ends = level_strokes(grey < INK, ROOT_ROWS)
    return int(ends[(starts >= left) & (starts <= right + len(grey) / 8)].max(initial=right))


def with_root_brackets(ordered: Ordered, glyphs: Sequence[Glyph], grey: np.ndarray) -> Ordered:
    """Put brackets round what stands under a root's bar, if it is more than one factor."""
    for place in reversed([n for n, (_, char) in enumerate(ordered) if char == "√"]):
        sign, end = ordered[place][0], place + 1
        bar_end = end_of_root(grey, glyphs[sign])
        for after, (index, char) in enumerate(ordered[end:], end + 1):
            left, _, right, _ = glyphs[index].box
            if index > sign or (left + right) / 2 > bar_end:
                break
            end = end if char == " " else after
        under = ordered[place + 1 : end]
        text = "".join(char for _, char in under)
        # Now and then the network writes one of the brackets itself.
        if text.startswith("(") and text.count("(") > text.count(")"):
            if ordered[end : end + 1] and ordered[end][1] == ")":
                continue
            under, text = under[1:], text[1:]
        elif text.endswith(")") and text.count(")") > text.count("("):
            under, text = under[:-1], text[:-1]
        if under and not is_one_factor(text):
            under = [(under[0][0], "("), *under, (under[-1][0], ")")]
        ordered = [*ordered[: place + 1], *under, *ordered[end:]]
    return ordered


def without_false_indices(
    grey: np.ndarray, log_chances: np.ndarray, chars: str, steps: Sequence[int], boxes: list[Box]
) -> str:
    """Make a doubtful index a plain digit if it stands on the baseline.

    Beside a Latin capital, as in B۱۲, a Persian digit is as small as an index.
    """
    for place in (found.start() for found in _INDEX_OF_A_CAPITAL.finditer(chars)):
        plain = LOWERED[chars[place]]
        rivals = chars[place] + plain + DIGITS[int(plain)]
        own, *others = log_chances[steps[place], columns_of(rivals)].tolist()
        left, _, right, _ = boxes[place + 1]
        capital = np.flatnonzero((grey[:, left : (left + right) // 2 + 1] < INK).any(axis=1))
        if own - max(others) < CLEAR_LEAD and boxes[place][3] <= capital.max(initial=0) + 1:
            chars = chars[:place] + rivals[1 + int(np.argmax(others))] + chars[place + 1 :]
    return chars
