"""Wrong letters on handwritten or Nastaliq pages, and how well the marks point at wrong words.

python -m benchmarks.cursive_doubts SETS/pages/{written,notebooks,nastaliq,manuscripts}
"""

import sys
import time
from pathlib import Path

import numpy as np

from recognizer import read_page
from recognizer.cli.parts.inputs import documents_in
from recognizer.training.scoring import Errors, bare_words, count_errors, read_truth, right_words


def report(folder: Path) -> None:
    judged: list[tuple[bool, bool]] = []
    errors, started = Errors(), time.process_time()
    for file in documents_in(folder):
        truth, page = read_truth(file.with_suffix(".gt.txt")), read_page(file)
        errors += count_errors(truth, page.text)
        words = [word for word in page.words if bare_words(word.text)]
        rights = right_words(truth, [word.text for word in words])
        judged += zip(rights, (word.doubtful for word in words), strict=True)
    right, marked = np.array(judged).T
    print(
        f"{folder.name}: LER {errors.ler:.1%} in {time.process_time() - started:.1f} CPU s. "
        f"Marked: {marked[~right].mean():.0%} of {np.sum(~right)} wrong words, "
        f"{marked[right].mean():.0%} of {right.sum()} right ones."
    )


if __name__ == "__main__":
    for name in sys.argv[1:]:
        report(Path(name))
