"""How well word confidence points at mistakes, and how many words a PDF viewer finds.

python -m benchmarks.page_words [--method both] SETS/pages/{book,wild,documents}
"""

import argparse
import re
import subprocess
from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from itertools import pairwise
from pathlib import Path

import numpy as np
import pypdfium2

from recognizer import Page, Word, read_document
from recognizer.alphabet import DIGITS
from recognizer.cli.parts.inputs import documents_in
from recognizer.export import WRITERS
from recognizer.export.source_page import SourcePage, compress_picture
from recognizer.imaging.documents import open_document
from recognizer.lines.contest import ContestTrace
from recognizer.lines.symbols import RAISED_DIGITS
from recognizer.page.text import DOUBTFUL
from recognizer.training.confidence import right_letters
from recognizer.training.scoring import bare_words, read_truth, right_words

EDGES = (0, 0.5, 0.8, 0.95, 0.99, 1.01)
LOWERED = str.maketrans(RAISED_DIGITS, DIGITS)  # most truths have footnote marks as plain digits

Judged = list[tuple[float, bool]]  # each word's confidence, and whether it is right


def words_in_pdf(file: Path, page: Page) -> dict[str, Counter]:
    with open_document(file) as document:
        sheet = SourcePage(page, file.name, compress_picture(document.load(1)))
    pdf = b"".join(WRITERS["pdf"]([sheet]))
    poppler = subprocess.run(["pdftotext", "-", "-"], input=pdf, capture_output=True, check=True)
    texts = {
        "pdftotext": poppler.stdout.decode(),
        "PDFium": pypdfium2.PdfDocument(pdf)[0].get_textpage().get_text_range(),
    }
    return {
        name: Counter(bare_words(re.sub("[\u202a-\u202c]", "", text)))
        for name, text in texts.items()
    }


def right_in_any_order(truth: str, words: Sequence[str]) -> list[bool]:
    """As `right_letters`, but a word that only stands in another place is right.

    That is one which the truth has at least as often as it was read.
    """
    surplus = Counter(bare_words(" ".join(words))) - Counter(bare_words(truth))
    in_place = right_letters(truth, words)
    return [
        right or not any(surplus[part] for part in bare_words(word))
        for word, right in zip(words, in_place, strict=True)
    ]


def judged_numbers(truth: str, words: Sequence[Word]) -> Iterator[tuple[float, bool]]:
    """A number is right if the truth has the same digits in one word, in whatever place."""

    def digits(text: str) -> str:
        return "".join(str(int(char)) for char in text if char.isdecimal())

    wanted = set(map(digits, truth.split()))
    yield from ((w.confidence, digits(w.text) in wanted) for w in words if digits(w.text))


def outcomes_of(page: Page) -> Iterator[str]:
    for stages in (stages for line in page.lines for stages in line.stages):
        if isinstance(trace := stages.reading.trace, ContestTrace):
            yield from (word.outcome for word in trace.words)


def report(name: str, judged: Judged) -> None:
    confidence, right = map(np.array, zip(*judged, strict=True))
    marked = confidence < DOUBTFUL
    counts = [(np.sum(marked & among), np.sum(among)) for among in (~right, right)]
    wrong, good = (f"{part} of {whole} ({part / max(whole, 1):.1%})" for part, whole in counts)
    print(f"{name:24} marked: {wrong} wrong words, {good} right ones")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folders", type=Path, nargs="+")
    parser.add_argument("--method", choices=("auto", "both"), default="auto")
    parser.add_argument("--no-pdf", action="store_true", help="leave out the PDF viewers")
    options = parser.parse_args()
    judged: dict[str, Judged] = defaultdict(list)
    found, outcomes = Counter[str](), Counter[str]()
    for folder in options.folders:
        for file in documents_in(folder):
            page = next(read_document(file, options.method))
            truth = read_truth(file.with_suffix(".gt.txt")).translate(LOWERED)
            texts = [word.text.translate(LOWERED) for word in page.words]
            confidences = [word.confidence for word in page.words]
            in_any_order = right_in_any_order(truth, texts)
            for name, right in (
                (folder.name, in_any_order),
                ("wrong letter", in_any_order),
                ("letter or place", right_letters(truth, texts)),
                ("letter, place or space", right_words(truth, texts)),
            ):
                judged[name] += zip(confidences, right, strict=True)
            judged["numbers"] += judged_numbers(truth, page.words)
            outcomes.update(outcomes_of(page))
            wanted = Counter(bare_words(page.text))
            found["the text"] += wanted.total()
            for viewer, words in ({} if options.no_pdf else words_in_pdf(file, page)).items():
                found[viewer] += (wanted & words).total()
        report(folder.name, judged.pop(folder.name))
    for name, words in judged.items():
        if words:
            report(f"all: {name}", words)
    for low, high in pairwise(EDGES):
        if band := [word for word in judged["letter, place or space"] if low <= word[0] < high]:
            claimed, true = np.mean(band, axis=0)
            print(f"from {low:.2f}: {len(band):5} words, mean {claimed:.1%}, right {true:.1%}")
    asked, total = outcomes.total() - outcomes["alone"], max(outcomes.total(), 1)
    print(f"the segmenter read {asked / total:.1%} of {total} words, and won {outcomes['contour']}")
    in_text = found.pop("the text")
    for viewer, count in found.items():
        print(f"{viewer} finds {count / in_text:.2%} of the words in the PDF")


if __name__ == "__main__":
    main()
