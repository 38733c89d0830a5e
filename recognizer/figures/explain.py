"""The stages of reading a page, as numbered picture files."""

import textwrap
from collections.abc import Iterator
from pathlib import Path

import numpy as np
from PIL import Image, ImageDraw, ImageFont

from recognizer.figures import contour, palette
from recognizer.figures.cells import write_pictures
from recognizer.figures.network import draw_scores
from recognizer.figures.page import (
    SEGMENTER_OVERLAYS,
    contour_trace,
    draw_line_images,
    draw_page,
    glyphs_of,
    has_cuts_for_show,
    network_trace,
    preview_of,
    segmenter_took_part,
)
from recognizer.figures.word import word_stage_pictures
from recognizer.lines.contour import ContourTrace
from recognizer.lines.cursive.line import CursiveTrace
from recognizer.page.results import LineStages, Page, Word
from recognizer.storage import BUNDLED_FONT

NamedPictures = Iterator[tuple[str, Image.Image]]

NOTE_SIZE, NARROWEST_NOTE = 22, 520  # pixels
USE_BOTH = " With --method both, the segmenter reads every word."
SOME_FOR_SHOW = "What is grey took no part in the reading: the network read those words alone."
WORD_FOR_SHOW = "These cuts took no part in the reading: the network read this word alone."
PICTURES_KEY = "Blue: a figure. Yellow and dashed: a formula."
SCRIPTS_KEY = "Blue frame: print. Green and underlined: Nastaliq. Pink and dashed: handwriting."


def with_note(picture: Image.Image, note: str) -> Image.Image:
    """The picture with a few lines of English under it."""
    width = max(picture.width, NARROWEST_NOTE)
    lines = textwrap.wrap(note, round(1.9 * width / NOTE_SIZE) - 2)
    height = picture.height + round(NOTE_SIZE * (1.4 * len(lines) + 1))
    noted = Image.new("RGB", (width, height), palette.PAPER)
    noted.paste(picture, ((width - picture.width) // 2, 0))
    pen, font = ImageDraw.Draw(noted), ImageFont.truetype(BUNDLED_FONT, NOTE_SIZE)
    pen.rectangle((0, picture.height, width, height), palette.YELLOW)
    for number, line in enumerate(lines):
        place = (NOTE_SIZE / 2, picture.height + NOTE_SIZE * (1.4 * number + 0.4))
        pen.text(place, line, palette.INK, font)
    return noted


def example_word(page: Page, *, cursive: bool) -> tuple[LineStages, Word] | None:
    """The longest word of the longest line stands for the rest: cursive, or in print."""
    lines = (
        [
            (line.stages[word.piece], word)
            for word in line.words
            if line.stages
            and isinstance(line.stages[word.piece].reading.trace, CursiveTrace) == cursive
        ]
        for line in page.lines
    )
    longest = max(lines, key=lambda words: sum(len(word.text) for _, word in words), default=[])
    return max(longest, key=lambda pair: len(pair[1].text), default=None)


def cut_stages(trace: ContourTrace, left: int, right: int) -> NamedPictures:
    yield "word-contour", contour.draw_contour(trace, left, right)
    yield "word-first-cuts", contour.draw_first_cuts(trace, left, right)
    for figure in contour.draw_corrections(trace, left, right):
        yield f"word-correction-{figure.rule.replace('_', '-')}", figure.picture
    yield "word-final-cuts", contour.draw_final_cuts(trace, left, right)


def print_stages(preview: Image.Image, page: Page, stages: LineStages, word: Word) -> NamedPictures:
    if cuts := contour_trace(stages, word):
        all_used = not has_cuts_for_show(page)
        for overlay in SEGMENTER_OVERLAYS:
            picture = draw_page(preview, page, [overlay])
            yield overlay, picture if all_used else with_note(picture, SOME_FOR_SHOW + USE_BOTH)
        used = segmenter_took_part(stages, sum(word.columns) / 2)
        for name, picture in cut_stages(cuts, *word.columns):
            yield name, picture if used else with_note(picture, WORD_FOR_SHOW + USE_BOTH)
    if scores := network_trace(stages):
        yield "network-scores", draw_scores(scores)


def page_stages(grey: np.ndarray, page: Page) -> NamedPictures:
    """The name and the picture of each stage of reading a page, in order."""
    preview = preview_of(Image.fromarray(grey))
    yield "grey", preview
    yield "finder", draw_page(preview, page, ["finder"])
    yield "lines", draw_page(preview, page, ["lines"])
    yield "level-lines", draw_line_images(page)
    if page.pictures:
        yield "pictures", with_note(draw_page(preview, page, ["pictures"]), PICTURES_KEY)
    if any(line.script != "print" for line in page.lines):
        yield "scripts", with_note(draw_page(preview, page, ["scripts"]), SCRIPTS_KEY)
    if cursive := example_word(page, cursive=True):
        pictures = word_stage_pictures(cursive[0].reading, *glyphs_of(*cursive))
        yield from ((f"cursive-word-{name}", picture) for name, picture in pictures.items())
    if example := example_word(page, cursive=False):
        yield from print_stages(preview, page, *example)
    if page.lines:
        yield "words", draw_page(preview, page, ["words", "doubtful"])


def write_page_stages(grey: np.ndarray, page: Page, folder: Path) -> None:
    write_pictures(page_stages(grey, page), folder)
