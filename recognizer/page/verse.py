"""Classical poems look like two columns, but are read across. Their rhyme gives them away."""

import re
from itertools import groupby

from recognizer.page.results import Line

RHYMING = 0.7  # the share of couplets that must rhyme


def ending(line: Line) -> str:
    return re.sub(r"[\W\d]", "", line.text)[-2:]


def side_by_side(right: Line, left: Line) -> bool:
    assert right.stages and left.stages
    first, second = right.stages.image.placement.ridge, left.stages.image.placement.ridge
    return bool(second.x[-1] < first.x[0] and abs(first.y[0] - second.y[-1]) < first.size)


def is_poem(right: list[Line], left: list[Line]) -> bool:
    if len(right) != len(left) or not all(map(side_by_side, right, left)):
        return False
    firsts, seconds = [ending(line) for line in right], [ending(line) for line in left]
    in_pairs = sum(a[-1:] == b[-1:] for a, b in zip(firsts, seconds, strict=True))  # masnavi
    throughout = max(map(seconds.count, seconds))  # ghazal
    return len(left) > 2 and max(in_pairs, throughout) >= RHYMING * len(left)


def join_couplets(lines: list[Line]) -> tuple[Line, ...]:
    """The same lines, with each half of a couplet followed by its other half."""
    by_block = groupby(lines, lambda line: line.stages and line.stages.image.block)
    blocks = [list(block) for _, block in by_block]
    ordered: list[Line] = []
    while blocks:
        block = blocks.pop(0)
        if blocks and is_poem(block, blocks[0]):
            block = [half for couplet in zip(block, blocks.pop(0), strict=True) for half in couplet]
        ordered += block
    return tuple(ordered)
