"""What a PDF's own text adds: each page is read once, and scored without that text and with it.

    python benchmarks/own_text.py DIR [--show] [--cache FILE]

A PDF that has a NAME.gt.txt is scored against it. `--show` lists every changed word.
"""

import argparse
import pickle
import time
from collections import Counter
from pathlib import Path

from recognizer.imaging.documents import open_document
from recognizer.page.own_text import with_own_text
from recognizer.page.reading import read_page
from recognizer.page.results import without_stages
from recognizer.training.scoring import Errors, count_errors, read_truth


def readings(file):
    """Each page as read from its picture, with its glyphs."""
    with open_document(file) as document:
        for number in range(1, document.page_count + 1):
            scan = document.load(number)
            yield without_stages(read_page(scan.grey)), scan.own_glyphs() if scan.own_glyphs else []


def main():
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("folder", type=Path)
    parser.add_argument("--show", action="store_true")
    parser.add_argument("--cache", type=Path, help="keep the readings here, for the next run")
    options = parser.parse_args()
    if options.cache and options.cache.exists():
        read = pickle.loads(options.cache.read_bytes())
    else:
        read = {file: list(readings(file)) for file in sorted(options.folder.glob("*.pdf"))}
        if options.cache:
            options.cache.write_bytes(pickle.dumps(read))
    totals, counts, seconds = [Errors(), Errors()], Counter(), 0.0
    for file, pages in read.items():
        start = time.process_time()
        both = [page for page, _ in pages], [with_own_text(*pair) for pair in pages]
        seconds += time.process_time() - start
        before, after = ([word for page in each for word in page.words] for each in both)
        counts.update(word.source for word in after)
        counts.update({"doubtful before": sum(word.doubtful for word in before)})
        counts.update({"doubtful after": sum(word.doubtful for word in after), "pages": len(pages)})
        taken = [word for word in after if word.source == "pdf"]
        print(f"{file.name}: {len(taken)} of {len(after)} words taken", end="")
        if (truth := file.with_suffix(".gt.txt")).exists():
            texts = ("\n".join(page.text for page in each) for each in both)
            old, new = (count_errors(read_truth(truth), text) for text in texts)
            totals = [totals[0] + old, totals[1] + new]
            is_worse = new.wrong_chars > old.wrong_chars or new.wrong_words > old.wrong_words
            counts.update({"files scored": 1, "files worse": is_worse})
            print(f"; wrong characters {old.wrong_chars} -> {new.wrong_chars}", end="")
            print(f", words {old.wrong_words} -> {new.wrong_words}{' WORSE' * is_worse}", end="")
        print()
        if options.show and taken:
            print("   ", " | ".join(f"{word.alternative} -> {word.text}" for word in taken))
    print(f"picture alone\t{totals[0]}\nwith own text\t{totals[1]}\n{dict(counts)}")
    print(f"comparing took {seconds / counts['pages']:.3f} CPU seconds a page")


if __name__ == "__main__":
    main()
