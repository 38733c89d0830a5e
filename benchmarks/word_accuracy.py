"""Accuracy on handwritten words. Only letters and digits count.

python -m benchmarks.word_accuracy SETS/words/{words,numbers,phrases}
"""

import sys
from pathlib import Path

import numpy as np

from recognizer import read_word
from recognizer.training.scoring import count_errors


def measure(picture: Path, truth: str) -> tuple[float, ...]:
    result = read_word(picture)
    texts = [result.text, result.stages.unaided if result.stages else ""]
    best, unaided = (count_errors(truth, text) for text in texts)
    among = any(not count_errors(truth, each.text).wrong_letters for each in result.alternatives)
    return best.letters, best.wrong_letters, unaided.wrong_letters, among, result.confidence


def main() -> None:
    for folder in map(Path, sys.argv[1:]):
        rows = [row.split("\t") for row in (folder / "truth.tsv").read_text("utf-8").splitlines()]
        measured = np.array([measure(folder / row[0], row[1]) for row in rows])
        letters, wrong, unaided, among, confidence = measured.T
        sure = confidence >= 0.9
        print(
            f"{folder.name} ({len(rows)}): LER {wrong.sum() / letters.sum():.1%}, "
            f"in the unstudied half {wrong[1::2].sum() / letters[1::2].sum():.1%}, "
            f"network alone {unaided.sum() / letters.sum():.1%}; exact {np.mean(wrong == 0):.1%}, "
            f"among five {among.mean():.1%}; {sure.mean():.0%} are 0.9 sure, "
            f"and {np.mean(wrong[sure] == 0):.0%} of those right",
            flush=True,
        )


if __name__ == "__main__":
    main()
