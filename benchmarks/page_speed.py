"""CPU time beside Tesseract's, one thread each and start-up included, and peak memory on A4.

python -m benchmarks.page_speed SETS/pages/book [METHOD...]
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
from recognizer.lines.readers import METHODS
from recognizer.lines.typeset import typeset_page
from recognizer.page.layout import find_lines
from recognizer.web.screens.page.samples import recipes

ROUNDS = 5  # the quickest counts
PAGES = 12  # in one command; the folder's pages are copied until there are so many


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
        many = [
            shutil.copy(pages[n % len(pages)], folder / f"{n}{pages[n % len(pages)].suffix}")
            for n in range(PAGES)
        ]
        jobs = [many, *([page] for page in pages)]
        full_a4_page().save(folder / "a4.png")

        def command(engine: str, files: list[Path]) -> list:
            if engine != "tesseract":
                return [*HARFKHAN_PAGE, "--method", engine, *files]
            (folder / "list.txt").write_text("".join(f"{file}\n" for file in files))
            return ["tesseract", folder / "list.txt", "-", "-l", "fas", "--psm", "6"]

        times: dict[str, list] = {engine: [] for engine in ["tesseract", *methods]}
        for _ in range(ROUNDS):
            for engine, rounds in times.items():
                runs = [measure(command(engine, files)) for files in jobs]
                assert all(run.status == 0 and run.output.strip() for run in runs), runs
                rounds.append([run.cpu_seconds for run in runs])

        print(f"engine     {PAGES} pages, s  to Tesseract  one page, s  to Tesseract  A4 peak MB")
        best = {engine: np.min(rounds, axis=0) for engine, rounds in times.items()}
        theirs = best["tesseract"]
        for engine, ours in best.items():
            peak = measure(command(engine, [folder / "a4.png"])).peak_megabytes
            print(
                f"{engine:10} {ours[0]:11.2f} {ours[0] / theirs[0]:13.2f} {ours[1:].mean():12.2f}"
                f" {ours[1:].mean() / theirs[1:].mean():13.2f} {peak:11.0f}"
            )


if __name__ == "__main__":
    main()
