"""The stages of reading a page, as numbered picture files."""

from collections.abc import Iterator
from pathlib import Path

import numpy as np
from PIL import Image

from recognizer.figures import contour
from recognizer.figures.cells import write_pictures
from recognizer.figures.network import draw_scores
from recognizer.figures.page import draw_line_images, draw_page, preview_of, trace_of
from recognizer.page.results import Page


def page_stages(grey: np.ndarray, page: Page) -> Iterator[tuple[str, Image.Image]]:
    preview = preview_of(Image.fromarray(grey))
    yield "grey", preview
    yield "finder", draw_page(preview, page, ["finder"])
    yield "lines", draw_page(preview, page, ["lines"])
    yield "level-lines", draw_line_images(page)
    if not page.lines:
        return
    # One line and its longest word stand for the rest.
    line = max(page.lines, key=lambda line: len(line.text))
    longest = max(line.words, key=lambda word: len(word.text))
    stages, word = line.stages[longest.piece], longest.columns
    if cuts := trace_of(stages, "contour", longest):
        for overlay in ("subwords", "band", "cuts"):
            yield overlay, draw_page(preview, page, [overlay])
        yield "word-contour", contour.draw_contour(cuts, *word)
        yield "word-first-cuts", contour.draw_first_cuts(cuts, *word)
        for figure in contour.draw_corrections(cuts, *word):
            yield f"word-correction-{figure.rule.replace('_', '-')}", figure.picture
        yield "word-final-cuts", contour.draw_final_cuts(cuts, *word)
    if scores := trace_of(stages, "network"):
        yield "network-scores", draw_scores(scores)
    yield "words", draw_page(preview, page, ["words", "doubtful"])


def write_page_stages(grey: np.ndarray, page: Page, folder: Path) -> None:
    write_pictures(page_stages(grey, page), folder)
