"""Reading a page: find the lines, cut them out, read them, and put them in order."""

from dataclasses import replace

from recognizer.imaging.load import Source, load_grey, name_of
from recognizer.lines.readers import HandSource
from recognizer.page.document import Passage, leaves_of
from recognizer.page.line_reading import Findings, Progress, read_lines
from recognizer.page.results import Page, PageStages
from recognizer.page.structure import build_tree

SMALL_PRINT = 12  # pixels of type size; 12 pt type at 72 dpi
PRINTED_PAGE = 0.75  # the share of printed pieces
POOR_PAGE = 0.3  # the share of doubtful words


def find_warnings(found: Findings, page: Page) -> tuple[str, ...]:
    """The keys of ADVICE that apply. A better scan is advised only for what is print."""
    passages = (leaf for leaf in leaves_of(page.body) if isinstance(leaf, Passage))
    lines = [line for passage in passages for line in passage.lines]
    printed = [word for line in lines if line.script == "print" for word in line.words]
    doubtful = sum(word.doubtful for word in printed)
    pieces = found.layout.pieces
    is_print = sum(piece.script == "print" for piece in pieces) > PRINTED_PAGE * len(pieces)
    applies = {
        "small_print": is_print and 0 < found.layout.size < SMALL_PRINT,
        "poor_print": is_print and doubtful > max(POOR_PAGE * len(printed), 2),
        "handwriting": any(line.script == "handwriting" for line in lines),
        "skipped_script": bool(found.unread_scripts),
        "skipped_lines": bool(page.skipped) and not found.unread_scripts,
    }
    return tuple(warning for warning in applies if applies[warning])


def read_page(
    image: Source,
    method: str = "auto",
    *,
    progress: Progress | None = None,
    name: str = "",
    hand: HandSource = None,
) -> Page:
    """Read one page from a path, bytes, an open file, a Pillow image or an array.

    `progress(done, total)` is called after each line. Errors call the input `name`.
    `hand` is the path or the bytes of a NAME.hand, with which handwriting is read.
    """
    grey = load_grey(image, name=name)
    found = read_lines(grey, method, name or name_of(image), progress, hand)
    return make_page(found, grey.shape[1], grey.shape[0], method)


def make_page(found: Findings, width: int, height: int, method: str) -> Page:
    layout = found.layout
    body = build_tree(found.items, layout, found.read, (width, height))
    skipped, stages = tuple(found.skipped), PageStages.of(layout.maps)
    page = Page(width, height, None, method, layout.degrees, (), skipped, stages=stages, body=body)
    return replace(page, warnings=find_warnings(found, page))
