"""How often scribbles and Latin letters get "not sure".

    python -m benchmarks.letter_rejection [--fonts DIR] [--hand-fonts FILE...]

Nothing here is made the way the training samples are: the scribbles are of other kinds and drawn
by other code, and the fonts are of families that the model never saw in Latin.
"""

import argparse
from collections import Counter
from collections.abc import Iterator, Sequence
from pathlib import Path
from string import ascii_letters

import numpy as np
from PIL import Image, ImageDraw, ImageFont

from recognizer import read_letter
from recognizer.letter.model_file import PUBLISHED_DESIGN, load_model, shipped_model
from recognizer.training.synthesis.fonts import find_fonts

CANVAS = 340
UNSEEN_IN_LATIN = ("Amiri-R", "Rubik", "Cairo", "Markazi", "IBMPlex", "Baloo", "Mada", "FreeMono")
Pictures = Iterator[tuple[str, Image.Image]]


def scribble_paths(rng: np.random.Generator) -> dict[str, list[np.ndarray]]:
    """One scribble of each kind, as strokes of complex points."""
    time = np.linspace(0, 2 * np.pi, 200)
    circle, line = np.exp(1j * time), np.linspace(-1, 1, 20)
    across, down = rng.choice([2, 3, 4, 5], 2, replace=False)
    heading = np.cumsum(np.convolve(rng.normal(0, 0.16, 230), np.ones(12), "valid")) / 2
    points = rng.choice([5, 7])
    grid = np.linspace(-0.6, 0.6, rng.integers(2, 5))
    return {
        "wandering": [np.cumsum(np.exp(1j * heading))],
        "figure of waves": [np.sin(across * time + rng.random()) + 1j * np.sin(down * time)],
        "star": [np.exp(4j * np.pi * np.arange(points + 1) / points)],
        "flower": [np.cos(rng.integers(2, 6) * time) * circle],
        "grid": [line + 1j * at for at in grid] + [1j * line + at for at in grid],
        "face": [circle, 0.6 * circle[20:80], *(0.05 * circle + x - 0.3j for x in (-0.4, 0.4))],
        "rings": [circle * rng.uniform(0.4, 1) + complex(*rng.normal(0, 0.7, 2)) for _ in range(3)],
        "rubbing out": [np.sin(rng.uniform(4, 9) * time) * (1 + 0.5j) + 0.2j * time],
    }


def scribbles(of_each_kind: int = 60) -> Pictures:
    rng = np.random.default_rng(2024)
    for _ in range(of_each_kind):
        for kind, strokes in scribble_paths(rng).items():
            turn = np.exp(1j * rng.normal(0, 0.4))
            middle = np.concatenate(strokes).mean()
            scale = rng.uniform(90, 150) / abs(np.concatenate(strokes) - middle).max()
            picture, width = Image.new("L", (CANVAS, CANVAS), 255), int(rng.integers(4, 13))
            for stroke in strokes:
                placed = (stroke - middle) * scale * turn + CANVAS / 2 * (1 + 1j)
                path = [(point.real, point.imag) for point in placed]
                ImageDraw.Draw(picture).line(path, 0, width, joint="curve")
            yield kind, picture


def latin_letters(fonts: Sequence[Path]) -> Pictures:
    """All 52, also those that look just like a Persian letter."""
    for path in fonts:
        font = ImageFont.truetype(path, 180)
        for char in ascii_letters:
            picture = Image.new("L", (CANVAS, CANVAS), 255)
            ImageDraw.Draw(picture).text((CANVAS / 2, CANVAS / 2), char, 0, font, anchor="mm")
            yield char, picture


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--fonts", type=Path, action="append", default=[], metavar="DIR")
    parser.add_argument("--hand-fonts", type=Path, nargs="+", default=[], metavar="FILE")
    parser.add_argument("--model", type=Path, help="measure this model alone")
    options = parser.parse_args()
    printed = [f.path for f in find_fonts(options.fonts) if f.path.name.startswith(UNSEEN_IN_LATIN)]
    sets = {
        "scribbles": list(scribbles()),
        "printed Latin": list(latin_letters(printed)),
        "handwriting-font Latin": list(latin_letters(options.hand_fonts)),
    }
    models = {"shipped": shipped_model(), "published": load_model(PUBLISHED_DESIGN)}
    if options.model:
        models = {options.model.name: load_model(options.model)}
    for design, model in models.items():
        for name, pictures in sets.items():
            if pictures:
                taken = Counter(k for k, each in pictures if read_letter(each, model=model).letter)
                share = 1 - taken.total() / len(pictures)
                worst = ", ".join(f"{kind} {count}" for kind, count in taken.most_common(14))
                print(f"{design}: {name}: {share:.1%} of {len(pictures)} not sure (read: {worst})")


if __name__ == "__main__":
    main()
