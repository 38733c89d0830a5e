"""Time per word, from a file's bytes to the ranked answers.

python -m benchmarks.word_speed [SETS/words]
"""

import argparse
import io
from functools import partial
from pathlib import Path

import numpy as np
from PIL import Image

from benchmarks.letter_speed import timed
from recognizer import read_word
from recognizer.lines.lexicon import shipped_lexicon
from recognizer.training.words.samples import draw_neatly
from recognizer.web.screens.letter.word import CANVAS

FILES_PER_SET = 150


def canvas_drawing(word: str, seed: int) -> bytes:
    """The word as the Word tab hands it over: large, on a square of paper."""
    writing, paper = Image.fromarray(draw_neatly(word, seed)), Image.new("L", CANVAS[:1] * 2, 255)
    scale = min(CANVAS[0] / writing.width, CANVAS[1] / writing.height, 1.5)
    paper.paste(writing.resize([int(side * scale) for side in writing.size]), (0, CANVAS[1] // 2))
    file = io.BytesIO()
    paper.save(file, "PNG")
    return file.getvalue()


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path, nargs="?", help="holds sets of pictures")
    folder = parser.parse_args().folder
    words = [word for word in shipped_lexicon().words[::380] if word.isalpha()]
    sets = {"canvas": [canvas_drawing(word, seed) for seed, word in enumerate(words)]}
    for each in sorted(folder.iterdir()) if folder else []:
        if files := sorted(each.glob("*.png")):
            sets[each.name] = [
                file.read_bytes() for file in files[:: -(-len(files) // FILES_PER_SET)]
            ]

    read_word(sets["canvas"].pop())  # loads the models
    for name, pictures in sets.items():
        clock, processor = 1000 * np.array([timed(partial(read_word, p)) for p in pictures]).T
        print(
            f"{name}: {processor.mean():.0f} ms of CPU a picture, 95% within "
            f"{np.percentile(processor, 95):.0f} ms ({clock.mean():.0f} ms on the clock)"
        )


if __name__ == "__main__":
    main()
