"""Make the app's handwritten and Nastaliq sample pages, and the manual's picture of two hands.

python -m benchmarks.cursive_samples IranNastaliq.ttf
"""

import argparse
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path
from random import Random

import numpy as np
from PIL import Image

from recognizer.lines.order import from_the_right
from recognizer.lines.typeset import typeset_line
from recognizer.training.cursive.lines import InkedLine, handwritten_line
from recognizer.training.cursive.paper import ruling
from recognizer.training.cursive.writer import tidy_writer
from recognizer.training.synthesis.wear import to_grey, to_ink

ROOT = Path(__file__).parents[1]
SAMPLES = ROOT / "recognizer" / "web" / "screens" / "page" / "sample_pages"
DIARY = [
    "امروز با کلاس به باغ گیاه‌شناسی رفتیم.",
    "معلم نام درختان را یکی یکی به ما گفت.",
    "من ۱۲ برگ برای دفتر علوم جمع کردم.",
    "ظهر کنار حوض نشستیم و ناهار خوردیم.",
    "هوا خنک بود و به همه خوش گذشت.",
]
DEDICATION = [
    "تقدیم به آموزگار مهربانم",
    "که خواندن و نوشتن را به من آموخت",
    "و با صبر و لبخند",
    "چراغ دانش را در دلم روشن کرد",
    "همیشه سپاسگزار شما هستم",
]
SIZE, EM, PITCH, MARGIN = 62, 54, 104, 70  # pixels
BALLPOINT, RULE, PAPER = np.array([(25, 40, 130), (120, 160, 205), (250, 248, 240)])


def lay_out(lines: Sequence[InkedLine], *, centred: bool = False) -> np.ndarray:
    """The ink of a page, with its lines PITCH rows apart."""
    width = max(line.ink.shape[1] for line in lines) + 2 * MARGIN
    page = np.zeros((PITCH * (len(lines) + 1), width), np.float32)
    for number, line in enumerate(lines, 1):
        (rows, columns), top = line.ink.shape, round(number * PITCH - line.centre)
        left = (width - columns) // 2 if centred else width - MARGIN - columns
        page[top : top + rows, left : left + columns] += line.ink
    return page.clip(0, 1)


def in_notebook(lines: Sequence[InkedLine]) -> Image.Image:
    ink = lay_out(lines)[..., None]
    rules = ruling(ink.shape[:2], PITCH, Random(2), first=0.2 * SIZE, kind="ruled")[..., None]
    paper = PAPER + (RULE - PAPER) * 0.7 * rules / rules.max()
    return Image.fromarray((paper + (BALLPOINT - paper) * ink).astype(np.uint8))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("font", type=Path, help="a Nastaliq font")
    font, rng, tidy = parser.parse_args().font, Random(4), tidy_writer()
    diary = [handwritten_line(from_the_right(text), tidy, SIZE, rng) for text in DIARY]
    in_notebook(diary).save(SAMPLES / "handwriting.jpg", quality=82)

    hasty = replace(tidy, mess=1.15, running=3, haste=3.5, gap=3, space=8, linking=0.4)
    hasty = replace(hasty, tuck=1, climb=0.15, forgetful=0.35, bar_gap=18)
    hurried = handwritten_line(from_the_right(DIARY[1]), hasty, SIZE, rng)
    in_notebook([diary[1], hurried]).save(ROOT / "docs" / "images" / "two-hands.jpg", quality=75)

    typeset = [typeset_line(text, font, EM) for text in DEDICATION]
    printed = [InkedLine(to_ink(line.grey), line.baseline - EM / 4, SIZE) for line in typeset]
    Image.fromarray(to_grey(lay_out(printed, centred=True))).save(SAMPLES / "nastaliq.png")


if __name__ == "__main__":
    main()
