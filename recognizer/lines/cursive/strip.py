"""The picture that the word network sees. Training and reading both make it here.

Whatever the pen and the size of the writing, the strip shows a level line of one height, with its
skeleton inked afresh. The first ink shows faintly under it: a filled م has no skeleton to speak of.
"""

from dataclasses import dataclass

import numpy as np
from PIL import Image

from recognizer.lines.printed.strip import STEP

HEIGHT = 48
DETAIL = 2  # thinning works on a picture this many times as large as the strip
SPREAD = 8.5  # rows of the strip to one standard deviation of the ink's height
MARGIN = 6  # columns
FLATTEST = 40  # a line is taken to be at most this many times as long as it is high
LONG_LINE = 3  # times its height; the slope of anything shorter belongs to its letters
USUAL_CROSSINGS = 1.3  # strokes that the rows of a strip meet, for each of its columns
SKELETON_SHARE = 0.65  # of the strip's brightness


@dataclass(frozen=True)
class WordStrip:
    binary: np.ndarray  # the levelled writing, DETAIL * HEIGHT rows; True is ink
    skeleton: np.ndarray  # the same, one pixel wide
    ink: np.ndarray  # uint8 (HEIGHT, width), 255 is ink; mirrored, so column 0 is the right end


def make_word_strip(ink: np.ndarray, *, widen: float = 1, slant: float = 0) -> WordStrip:
    """Level, scale and thin the ink (True), and ink it afresh. `widen` and `slant` vary it."""
    from skimage.morphology import skeletonize  # slow to import, and only words need it

    binary = _scale(_level(_crop(ink), slant), widen)
    skeleton = skeletonize(binary)
    shades = thicken(skeleton, 1) * np.uint8(255 * SKELETON_SHARE)
    shades += binary * np.uint8(255 * (1 - SKELETON_SHARE))
    return WordStrip(binary, skeleton, np.asarray(Image.fromarray(shades).reduce(DETAIL))[:, ::-1])


def thicken(ink: np.ndarray, pixels: int) -> np.ndarray:
    """Dilate the ink, by turns with a cross and a square, which together make a round pen."""
    for turn in range(pixels):
        dilated = ink.copy()
        dilated[1:] |= ink[:-1]
        dilated[:-1] |= ink[1:]
        source = dilated.copy() if turn % 2 else ink
        dilated[:, 1:] |= source[:, :-1]
        dilated[:, :-1] |= source[:, 1:]
        ink = dilated
    return ink


def _crop(ink: np.ndarray) -> np.ndarray:
    rows, columns = np.flatnonzero(ink.any(axis=1)), np.flatnonzero(ink.any(axis=0))
    return ink[rows[0] : rows[-1] + 1, columns[0] : columns[-1] + 1]


def _level(ink: np.ndarray, slant: float) -> np.ndarray:
    """Slide the columns of a long line until it runs level, and its rows by `slant`."""
    rows, columns = np.divmod(np.flatnonzero(ink), ink.shape[1])
    across, down = columns - columns.mean(), rows - rows.mean()
    slope = (across @ down) / max(across @ across, 1)
    length = across.std() / max((down - slope * across).std(), 1)
    slope *= np.clip(length / LONG_LINE - 1, 0, 1)
    rows = rows - np.rint(slope * across).astype(int)
    columns = columns - np.rint(slant * down).astype(int)
    rows, columns = rows - rows.min(), columns - columns.min()
    level = np.zeros((rows.max() + 1, columns.max() + 1), bool)
    level[rows, columns] = True
    return level


def _scale(ink: np.ndarray, widen: float) -> np.ndarray:
    """Centre on the ink and scale by its spread. Cramped writing is drawn out, loose is pressed."""
    height, width = ink.shape
    profile = np.count_nonzero(ink, axis=1)
    profile = np.minimum(profile, profile.max() / 2)  # long joins should not shrink the spread
    rows = np.arange(height) + 0.5
    centre = rows @ profile / profile.sum()
    spread = np.sqrt((rows - centre) ** 2 @ profile / profile.sum())
    reach = max(spread * HEIGHT / SPREAD, width / FLATTEST, 2) / 2
    top, bottom = min(int(centre - reach), -1), max(int(centre + reach), height + 1)

    crossings = np.count_nonzero(ink[:, 1:] > ink[:, :-1]) / width
    widen *= np.clip(np.sqrt(crossings / USUAL_CROSSINGS), 0.7, 1.5)
    per_column = (bottom - top) / HEIGHT / widen
    margin = int(MARGIN * per_column) + 1
    columns = STEP * round((width + 2 * margin) / per_column / STEP)
    window = Image.fromarray(ink * np.uint8(255)).crop((-margin, top, width + margin, bottom))
    cover = np.asarray(
        window.resize((DETAIL * columns, DETAIL * HEIGHT), Image.Resampling.BILINEAR)
    )
    return cover > 0.4 * cover.max()
