"""Reading a page: prepare it, turn it upright, and read each line."""

from collections.abc import Callable

import numpy as np

from recognizer.errors import ImageError
from recognizer.imaging.load import Source, load_grey, name_of
from recognizer.page.layout import LARGEST_PRINT, Layout, clean_page, lay_out, likely_turns
from recognizer.page.layout.line_image import LineImage
from recognizer.page.methods import line_reader
from recognizer.page.probe import PLAINLY_TEXT, page_evidence, sort_out_text
from recognizer.page.results import Line, Page
from recognizer.page.verse import join_couplets
from recognizer.page.words import assemble_line

Progress = Callable[[int, int], None]  # lines done, lines in all

SMALL_PRINT = 7.5  # pixels of print size; 14 pt type at 72 dpi
DUST = 2.5  # smaller still, it is only specks on a blank page
POOR_PAGE = 0.3  # the share of doubtful words


def prepare_page(grey: np.ndarray) -> Layout:
    """The page's lines, whichever way up it came."""
    page = clean_page(grey)
    turns, size = likely_turns(page)
    if size > LARGEST_PRINT:
        page = clean_page(grey, page.zoom * int(2 * size / LARGEST_PRINT))
    best, best_evidence = Layout((), 0, size * page.zoom), -np.inf
    for degrees in (turn + flip for turn in turns for flip in (0, 180)):
        layout = lay_out(page, round((degrees + 180) % 360 - 180, 1))
        evidence = page_evidence(layout)
        if evidence >= PLAINLY_TEXT:
            return layout
        # A lone ۷ is a fine ۸ upside down: turn a page only for a clear gain.
        evidence += 1.5 if abs(layout.degrees) < 45 else 0
        if evidence > best_evidence:
            best, best_evidence = layout, evidence
    return best


def could_be_words(line: LineImage, layout: Layout) -> bool:
    """Enough ink, about as tall as the print, that the reader should hear it was left out."""
    rows, columns = (side * line.placement.zoom / layout.size for side in line.grey.shape)
    return line.pieces >= 3 and rows > 1.5 and columns > 2.5


def find_warnings(layout: Layout, lines: list[Line], skipped: list[LineImage]) -> tuple[str, ...]:
    words = [word for line in lines for word in line.words]
    doubtful = sum(word.doubtful for word in words)
    found = {
        "small_print": DUST < layout.size < SMALL_PRINT,
        "poor_print": doubtful > max(POOR_PAGE * len(words), 2),
        "skipped_lines": any(could_be_words(line, layout) for line in skipped),
    }
    return tuple(warning for warning, applies in found.items() if applies)


def read_page(
    image: Source, method: str = "auto", *, progress: Progress | None = None, name: str = ""
) -> Page:
    """Read one printed page from a path, bytes, an open file, a Pillow image or an array.

    `progress(done, total)` is called after each line. Errors call the input `name`.
    """
    read_line = line_reader(method)
    grey = load_grey(image, name=name)
    height, width = grey.shape
    try:
        layout = prepare_page(grey)
    except ImageError as error:
        raise ImageError(f"{name or name_of(image)}: {error}") from error

    text_lines, others = sort_out_text(layout)
    lines = []
    for number, picture in enumerate(text_lines, start=1):
        block = [other for other in text_lines if other.block == picture.block]
        line = assemble_line(read_line(picture.grey), picture, block, (width, height))
        if line:
            lines.append(line)
        else:
            others.append(picture)
        if progress:
            progress(number, len(text_lines))

    skipped = tuple(line.placement.boxes_on_page([line.box], width, height)[0] for line in others)
    warnings = find_warnings(layout, lines, others)
    return Page(width, height, join_couplets(lines), method, layout.degrees, warnings, skipped)
