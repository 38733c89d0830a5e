"""CPU time a page beside Tesseract's, one thread each, and peak memory on an A4 page.

python -m benchmarks.page_speed ../shared/data/pages/book [METHOD...]
"""

import shutil
import sys
import tempfile
import time
from pathlib import Path

import numpy as np
from PIL import Image

from benchmarks.processes import HARFKHAN_PAGE, measure
from recognizer.cli.parts.inputs import documents_in
from recognizer.page.layout import find_lines
from recognizer.page.methods import METHODS
from recognizer.training.synthesis.typeset import typeset_page
from recognizer.web.screens.page.samples import recipes

ROUNDS = 5  # the quickest counts


def full_a4_page() -> Image.Image:
    """34 full lines of 14 pt type at 300 dpi."""
    words = " ".join(recipe["text"] for recipe in recipes().values()).split() * 4
    text = typeset_page([" ".join(words[n : n + 14]) for n in range(0, 14 * 34, 14)], size=54)
    page = Image.new("L", (2480, 3508), 255)
    page.paste(Image.fromarray(text), (2400 - text.shape[1], 60))
    return page.rotate(0.7, Image.Resampling.BICUBIC, fillcolor=255)


def finder_seconds(page: Image.Image) -> float:
    times = []
    for _ in range(ROUNDS + 1):
        start = time.process_time()
        find_lines(page)
        times.append(time.process_time() - start)
    return min(times)


def main() -> None:
    pages, methods = documents_in(Path(sys.argv[1])), sys.argv[2:] or list(METHODS)
    if not shutil.which("tesseract"):
        sys.exit("needs Tesseract: apt-get install tesseract-ocr-fas")
    print(f"finding the lines of an A4 page: {finder_seconds(full_a4_page()):.3f} CPU s")
    with tempfile.TemporaryDirectory() as scratch:
        folder = Path(scratch)
        # Both engines read the pages in one run, and one word to show the cost of starting.
        Image.fromarray(typeset_page(["کتاب"])).save(folder / "word.png")
        full_a4_page().save(folder / "a4.png")

        def command(engine: str, files: list[Path]) -> list:
            if engine != "tesseract":
                return [*HARFKHAN_PAGE, "--method", engine, *files]
            (folder / "list.txt").write_text("".join(f"{file}\n" for file in files))
            return ["tesseract", folder / "list.txt", "-", "-l", "fas", "--psm", "6"]

        times: dict[str, list] = {engine: [] for engine in ["tesseract", *methods]}
        for _ in range(ROUNDS):
            for engine, rounds in times.items():
                runs = [measure(command(engine, files)) for files in ([folder / "word.png"], pages)]
                assert runs[1].status == 0 and runs[1].output.strip(), runs[1].messages
                rounds.append([run.cpu_seconds for run in runs])

        print("engine      start s   s a page   to Tesseract   with start   A4 peak MB")
        best = {engine: np.min(rounds, axis=0) for engine, rounds in times.items()}
        their_start, their_total = best["tesseract"]
        for engine, (start, total) in best.items():
            ratio = (total - start) / (their_total - their_start)
            peak = measure(command(engine, [folder / "a4.png"])).peak_megabytes
            print(
                f"{engine:10} {start:8.2f} {(total - start) / len(pages):10.2f} {ratio:14.2f}"
                f" {total / their_total:12.2f} {peak:12.0f}"
            )


if __name__ == "__main__":
    main()
