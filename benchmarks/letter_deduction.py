"""Does the deduction tell what was seen? On real letters, and on them with their dots rubbed out.

    python -m benchmarks.letter_deduction ../shared/data/letters [--half studied]

The pen paths of `tablet-strokes.json` are drawn as the pad draws them, at three sizes.
"""

import argparse
import json
from collections import Counter
from collections.abc import Iterator
from pathlib import Path

import numpy as np
from PIL import Image
from scipy import ndimage

from recognizer import LetterResult, read_letter
from recognizer.imaging.ink import find_pieces
from recognizer.imaging.load import load_grey
from recognizer.letter.answers import ALL_FORMS, ANSWER_BY_CHAR
from recognizer.letter.prepare import FRAME, LETTER_SIZE
from recognizer.web.parts import strokes

# Letters without a dot in any of their forms.
DOTLESS = set(ALL_FORMS.chars) - {shape.char for shape in ALL_FORMS.shapes if shape.pattern.dots}
RUBBER = 5  # pixels of the frame; it takes a mark's grey rim too
PAD_SIZES = (200, 260, 320)  # pixels
HALVES = {"studied": (0,), "unseen": (1,), "both": (0, 1)}  # errors were studied on every second
# For each group, the fewest and the most (loops, crossings) that a person counts on its isolated
# body. A small loop may be filled or left open, and a stroke that turns back on itself is a fork.
COUNTS = {
    "ا": ((0, 0), (0, 0)),
    "ب": ((0, 0), (0, 0)),
    "ج": ((0, 1), (0, 2)),
    "د": ((0, 0), (0, 0)),
    "ر": ((0, 0), (0, 0)),
    "س": ((0, 0), (0, 2)),
    "ص": ((1, 1), (1, 3)),
    "ط": ((1, 1), (1, 3)),
    "ع": ((0, 1), (0, 2)),
    "ف": ((0, 1), (0, 1)),
    "ک": ((0, 0), (0, 1)),
    "ل": ((0, 0), (0, 0)),
    "م": ((0, 1), (0, 2)),
    "و": ((0, 1), (0, 1)),
    "ه": ((1, 2), (0, 3)),
    "ی": ((0, 0), (0, 0)),
}
Pictures = Iterator[tuple[str, np.ndarray]]


def rub_out_marks(result: LetterResult) -> np.ndarray:
    """The input picture, with paper in place of all but the largest piece of the body."""
    prepared, parts = result.stages.prepared, result.stages.parts
    # The frame is a square about the letter's box, which fills LETTER_SIZE of its FRAME pixels.
    left, top, right, bottom = prepared.box
    scale = LETTER_SIZE / max(right - left, bottom - top)
    pieces, _, areas = find_pieces(parts.body)
    body = pieces == areas.argmax() + 1
    others = (prepared.binary | parts.mark_ink) & ~body
    rubbed = ndimage.maximum_filter(others, RUBBER + 2 * int(scale / 2)) & ~body
    x, y = FRAME / 2 - scale * (left + right) / 2, FRAME / 2 - scale * (top + bottom) / 2
    size, to_frame = result.grey.shape[::-1], (scale, 0, x, 0, scale, y)
    mask = np.asarray(Image.fromarray(rubbed).transform(size, Image.Transform.AFFINE, to_frame))
    paper = np.quantile(result.grey, 0.3 if prepared.light_ink else 0.7)
    return np.where(mask, paper, result.grey).astype(np.uint8)


def counts_fit(char: str, loops: int, crossings: int) -> bool:
    """Does this letter have so many loops and crossings, by the table?"""
    ranges = list(COUNTS.values())[ANSWER_BY_CHAR[char].group]
    return all(low <= n <= high for n, (low, high) in zip((loops, crossings), ranges, strict=True))


def in_folder(folder: Path, halves: tuple[int, ...]) -> Pictures:
    for letter in sorted(folder.iterdir()):
        for index, file in enumerate(sorted(letter.iterdir())):
            if index % 2 in halves:
                yield letter.name, load_grey(file)


def on_pad(file: Path, halves: tuple[int, ...]) -> Pictures:
    """Each writer's 32 letters follow one another, so both halves get all writers and letters."""
    for index, entry in enumerate(json.loads(file.read_text(encoding="utf-8"))):
        extent = np.ptp(np.concatenate(entry["strokes"]), axis=0).max()
        for size in PAD_SIZES if (index + index // 32) % 2 in halves else ():
            pad = strokes.WIDTH, strokes.HEIGHT
            yield (
                entry["letter"],
                strokes.render(strokes.centred(entry["strokes"], pad, size / extent)),
            )


def count(truth: str, grey: np.ndarray) -> Counter[str]:
    result = read_letter(grey)
    counts = Counter(letters=1, answered=result.letter == truth, deduced=result.deduced == truth)
    if result.stages is None:
        return counts
    features = result.stages.features
    counts.update(counted=counts_fit(truth, features.loops.count, features.crossings.count))
    if truth in DOTLESS:
        counts.update(dotless=1, dotless_with_dots=result.deduction.dots > 0)
    elif truth != "ی" and result.stages.parts.marks:
        bare = read_letter(rub_out_marks(result)).deduction
        counts.update(rubbed=1, rubbed_with_dots=bare is not None and bare.dots > 0)
    return counts


def report(name: str, counts: Counter[str]) -> None:
    def share(part: str, whole: str) -> str:
        return f"{counts[part] / max(counts[whole], 1):.1%} of {counts[whole]}"

    print(
        f"{name}: answer right {share('answered', 'letters')};"
        f" deduction right {share('deduced', 'letters')};"
        f" it names dots for {share('rubbed_with_dots', 'rubbed')} with their dots rubbed out,"
        f" and for {share('dotless_with_dots', 'dotless')} that have none;"
        f" loops and crossings fit the isolated letter in {share('counted', 'letters')}"
    )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path, help="holds sets with a folder per letter")
    parser.add_argument("--half", choices=HALVES, default="both")
    options = parser.parse_args()
    total: Counter[str] = Counter()
    for path in sorted(options.folder.iterdir()):
        if path.name != "digits":
            pictures = (in_folder if path.is_dir() else on_pad)(path, HALVES[options.half])
            counts = sum((count(*each) for each in pictures), Counter())
            report(path.name, counts)
            total += counts
    report("all", total)


if __name__ == "__main__":
    main()
