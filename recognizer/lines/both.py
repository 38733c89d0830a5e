"""The method `both`: the contour segmenter reads every word, and is weighed against the network.

It is for finding mistakes, so it also takes the time to gather one more clue to them: whether the
network reads the same when the line is stretched.
"""

from collections.abc import Sequence

import numpy as np
from PIL import Image

from recognizer.lines import printed
from recognizer.lines.confidence import (
    Clues,
    agreement_clues,
    contest_clues,
    log_odds,
    word_confidence,
)
from recognizer.lines.contest import (
    Contest,
    hold_contests,
    join_winners,
    matching_words,
)
from recognizer.lines.glyphs import LineReading

VIEWS = ((0.85, 0.9), (1.2, 1.08))  # how much wider and taller the type is made for another look


def every_word(reading: LineReading, start: int, end: int) -> bool:
    return True


def stretched(grey: np.ndarray, wider: float, taller: float) -> np.ndarray:
    """A line image of the same height, with its type stretched about the line's centre."""
    height, width = grey.shape
    size = (max(round(width * wider), 1), max(round(height * taller), 1))
    picture = Image.new("L", (size[0], height), 255)
    scaled = Image.fromarray(grey).resize(size, Image.Resampling.BILINEAR)
    picture.paste(scaled, (0, (height - size[1]) // 2))
    return np.asarray(picture)


def gather_clues(
    grey: np.ndarray, by_network: LineReading, contests: Sequence[Contest]
) -> list[Clues]:
    """Each word's clues to a mistake, with those from reading the line narrower and wider."""
    if not contests:
        return []
    winners = [contest.winner for contest in contests]
    views = [matching_words(winners, printed.read_line(stretched(grey, *view))) for view in VIEWS]
    line = log_odds(float(np.mean([glyph.confidence for glyph in by_network.glyphs])))
    clues = []
    for contest, *others in zip(contests, *views, strict=True):
        kind, values = contest_clues(contest, by_network)
        again = [clue for other in others for clue in agreement_clues(contest.winner, other)]
        clues.append(Clues(f"both_{kind}", (*values, *again, line)))
    return clues


def read_line(grey: np.ndarray) -> LineReading:
    """Read one printed line with both readers, and keep the likelier of each two words."""
    by_network = printed.read_line(grey)
    contests, trace = hold_contests(grey, by_network, every_word)
    confidences = [word_confidence(clues) for clues in gather_clues(grey, by_network, contests)]
    return join_winners(by_network, contests, confidences, trace)
