"""What learning a hand gains: the letter error rate on pages that it was not learnt from.

    python -m benchmarks.hands writers/07 writers/08 --others writers/01 writers/02
    python -m benchmarks.hands --pages manuscripts

A writer's folder has `teach` and `test`, each with pictures and their NAME.gt.txt. With `--pages`,
each picture of a folder is read with the hand of all the others.
"""

import argparse
import time
from collections.abc import Sequence
from functools import cache
from pathlib import Path
from statistics import fmean

from threadpoolctl import threadpool_limits

from recognizer import read_page
from recognizer.errors import ImageError
from recognizer.lines.cursive.hand import Hand, WrittenLine
from recognizer.teaching.hands.learning import learn_hand
from recognizer.teaching.hands.sources import gather_lines
from recognizer.training.scoring import Errors, count_errors, read_truth

FEW = 8  # pictures


def pictures_in(folder: Path) -> list[Path]:
    return sorted(path for path in folder.iterdir() if path.suffix != ".txt")


def truth_of(picture: Path) -> str:
    return read_truth(picture.with_suffix(".gt.txt"))


@cache
def lines_of(picture: Path) -> tuple[WrittenLine, ...]:
    try:
        return gather_lines(picture, str(picture), max, truth_of(picture)).lines
    except ImageError as error:
        print(f"  {error}")
        return ()


def hand_from(pictures: Sequence[Path]) -> Hand:
    lines = [line for picture in pictures for line in lines_of(picture)]
    start, learnt = time.process_time(), learn_hand(lines, max)
    test = f"{learnt.before:.1%} to {learnt.after:.1%} on those kept back"
    print(f"  {len(lines)} lines, {test}, {time.process_time() - start:.0f} CPU s", flush=True)
    return learnt.hand


def error_on(pictures: Sequence[Path], hand: Hand | None) -> float:
    errors = (count_errors(truth_of(each), read_page(each, hand=hand).text) for each in pictures)
    return sum(errors, Errors()).ler


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("writers", nargs="*", type=Path)
    parser.add_argument("--others", nargs="+", type=Path, default=[], help="for a class's hand")
    parser.add_argument("--pages", type=Path)
    options, rows = parser.parse_args(), list[dict[str, float]]()

    def measure(name: Path, test: Sequence[Path], hands: dict[str, Hand | None]) -> None:
        rows.append({kind: error_on(test, hand) for kind, hand in hands.items()})
        print(name.name, *(f"{kind} {ler:.2%}" for kind, ler in rows[-1].items()), flush=True)

    others = [each for writer in options.others for each in pictures_in(writer / "teach")]
    shared = {"others": hand_from(others)} if others else {}
    for writer in options.writers:
        teach = pictures_in(writer / "teach")
        own = {"all": hand_from(teach), f"first-{FEW}": hand_from(teach[:FEW])}
        measure(writer, pictures_in(writer / "test"), {"none": None, **own, **shared})
    for page in (pages := pictures_in(options.pages) if options.pages else []):
        rest = [other for other in pages if other != page]
        measure(page, [page], {"none": None, "rest": hand_from(rest)})
    means = {kind: fmean(row[kind] for row in rows) for kind in rows[0]}
    print("mean", *(f"{kind} {ler:.2%} ({ler / means['none']:.2f})" for kind, ler in means.items()))


if __name__ == "__main__":
    with threadpool_limits(1):
        main()
