"""Made-up handwriting for tests."""

from dataclasses import replace
from pathlib import Path
from random import Random

import numpy as np
from PIL import Image, ImageDraw

from recognizer.lines.order import from_the_right
from recognizer.training.cursive.lines import handwritten_line
from recognizer.training.cursive.paper import ruling
from recognizer.training.cursive.writer import tidy_writer
from recognizer.training.synthesis.wear import to_grey


def written_strip(text, *, size=50, paper=None, centre_error=0.0, size_error=1.0, slant=0.1):
    """A tidy line as the finder cuts it: two type sizes high, with its centre halfway down."""
    rng = Random(0)
    line = handwritten_line(from_the_right(text), replace(tidy_writer(), slant=slant), size, rng)
    ink = np.pad(line.ink, ((2 * size, 2 * size), (size // 2, size // 2)))
    centre = 2 * size + line.centre
    if paper:
        rules = ruling(ink.shape, 1.4 * size, rng, first=centre + 0.2 * size, kind=paper)
        ink = np.maximum(ink, 0.6 * rules)
    top = round(centre + size * (centre_error - size_error))
    return to_grey(ink[top : top + round(2 * size * size_error)])


def stored_hand():
    """A NAME.hand of format 1, with two lines. Its weights repeat, which keeps it small."""
    return (Path(__file__).parent / "teaching" / "stored" / "hand-format-1.hand").read_bytes()


def scribbled(seed):
    """Straight strokes between random points, unlike anything in the training's doodles."""
    picture = Image.new("L", (360, 220), 255)
    points = np.random.default_rng(seed).uniform(20, (340, 200), (16, 2))
    ImageDraw.Draw(picture).line(points.ravel().tolist(), 0, 5)
    return np.asarray(picture)
