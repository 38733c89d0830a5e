"""The invisible text of a searchable PDF.

A PDF holds characters where their ink is, and each viewer guesses the logical order back.
Every character gets a code of its own, لا too: as one ligature it would come out as ال.
Numbers and Latin phrases on a Persian line need more help, and the two big engines differ:

- Poppler goes by position. It runs a number together with whatever stands left of it, unless a
  right-to-left mark comes between. PDFium passes over that mark because it has no width.
- PDFium goes by the order in the file, and takes the parts of a phrase last first. So a phrase's
  parts are written last first, each at its true position.
"""

import re
from dataclasses import dataclass, replace
from itertools import chain, groupby

import numpy as np

from recognizer.export.source_page import writable
from recognizer.imaging.areas import Box
from recognizer.lines.order import LATIN, MIRROR, PERSIAN, left_to_right_spans, printed_order
from recognizer.lines.symbols import PICTURE
from recognizer.page.results import Line, Page

GLYPH_WIDTH = 0.5  # ems
RIGHT_TO_LEFT_MARK = "\u200f"
NO_WIDTH = 0.002  # pixels

_NUMERIC = "[-+0-9۰-۹.,:/،%٪٫٬#$]"  # PDFium keeps a run of these together
_PARTS = re.compile(f"[{LATIN}]+|{_NUMERIC}+|(?:(?!{_NUMERIC})[^{LATIN}])+")


@dataclass(frozen=True)
class GlyphRun:
    """Characters of equal width that fill `left` to `right`, in the order they are written."""

    chars: str
    slots: tuple[int, ...]  # each one's position, counted from the left
    left: float
    right: float


def upright_box(box: Box, page: Page, quarter_turns: int) -> Box:
    """The box after the page's quarter turns anticlockwise, with y growing upwards as in PDF."""
    left, top, right, bottom = box
    width, height = page.width, page.height
    for _ in range(quarter_turns):
        left, top, right, bottom = top, width - right, bottom, width - left
        width, height = height, width
    return left, height - bottom, right, height - top


def _char_edges(printed: str, boxes: np.ndarray, size: float) -> np.ndarray:
    """Where each character begins, and the last ends: each printed word fills its box."""
    words = list(re.finditer("[^ ]+", printed))
    sides = np.sort(boxes[:, [0, 2]], axis=0)
    if len(words) != len(sides):  # a correction has split a word
        return np.linspace(sides.min(), sides.max(), len(printed) + 1)
    x = sides.ravel().copy()
    x[1:-1:2] = np.minimum(x[1:-1:2], x[2::2] - 0.2 * size)  # every space must be seen
    for number in range(1, len(x)):
        x[number] = max(x[number], x[number - 1] + 0.2 * size)
    ends = [end for word in words for end in word.span()]
    return np.interp(range(len(printed) + 1), ends, np.ceil(x))


def _mark(x: float) -> GlyphRun:
    return GlyphRun(RIGHT_TO_LEFT_MARK, (0,), x - 2 * NO_WIDTH, x - NO_WIDTH)


def _line_runs(line: Line, boxes: np.ndarray, size: float) -> list[GlyphRun]:
    text = " ".join(writable(line.text.replace("\t", " ")).split())
    from_left = printed_order(text, latin_line=line.left_to_right)[::-1]
    printed = "".join(char for _, char in from_left).translate(MIRROR)
    slot_of = {index: slot for slot, (index, _) in enumerate(from_left)}
    edges = _char_edges(printed, boxes, size)

    runs: list[GlyphRun] = []
    persian, latin = (len(re.findall(f"[{script}]+", text)) for script in (PERSIAN, LATIN))
    for start, end in left_to_right_spans(text) if persian and not line.left_to_right else []:
        first, last = slot_of[start], slot_of[end - 1]
        # To PDFium, a comma or a percent sign after a number is a part of that number.
        tail = len(re.findall(f"^{_NUMERIC}(?= |$)", text[end:])) if text[end - 1].isdigit() else 0
        parts = list(_PARTS.finditer(text, start, end + tail))[:: -1 if persian > latin else 1]
        indices = [index for part in parts for index in range(*part.span())]
        slots = tuple(slot_of[index] - (first - tail) for index in indices)
        left, right = edges[first - tail], edges[last + 1]
        runs.append(GlyphRun("".join(text[index] for index in indices), slots, left, right))
        runs.append(_mark(left + (right - left) * tail / len(slots)))
        printed = printed[: first - tail] + "\0" * len(slots) + printed[last + 1 :]
    for match in re.finditer(" |[^ \0]+", printed):
        start, end = match.span()
        runs.append(GlyphRun(match[0], tuple(range(end - start)), edges[start], edges[end]))
    if persian and not line.left_to_right:
        after_space = re.finditer(f"(?<= )[^{PERSIAN}]", printed)
        runs += [_mark(edges[match.start()]) for match in after_space]
    return sorted(set(runs), key=lambda run: run.left)


def _show(run: GlyphRun, size: int, pen: float) -> tuple[str, float]:
    """The commands for a run, and where it starts. Few digits keep the file small."""
    width = (run.right - run.left) / len(run.chars)
    codes, at = "", run.slots[0]
    for char, slot in zip(run.chars, run.slots, strict=True):
        if slot != at:
            codes += f"> {(at - slot) * GLYPH_WIDTH * 1000:.0f} <"
        codes, at = codes + f"{min(ord(char), 0xFFFD):04X}", slot + 1
    stretch, x = 100 * width / (GLYPH_WIDTH * size), round(run.left + run.slots[0] * width, 3)
    stretch = int(stretch) or round(stretch, 4)
    return f"{stretch:g} Tz {round(x - pen, 3):g} 0 Td[<{codes}>]TJ", x


def printed_lines(line: Line) -> list[Line]:
    """Split a table's row into its printed lines, if a cell wraps. Each is set on its own."""
    parts = (tuple(word for word in part if word.text != PICTURE) for part in line.parts)
    line = replace(line, parts=tuple(parts))
    pieces = [tuple(words) for _, words in groupby(line.words, lambda word: word.piece)]
    if line.wraps:
        return [replace(line, parts=(words,)) for words in pieces]
    return [line] if line.text.strip() else []


def text_layer(page: Page, quarter_turns: int) -> str:
    """PDF commands for the page's text, in pixels of the upright page."""
    commands = ["BT 3 Tr"]
    for line in chain.from_iterable(map(printed_lines, page.lines)):
        boxes = np.array([upright_box(word.box, page, quarter_turns) for word in line.words], float)
        size = max(round(np.median(boxes[:, 3] - boxes[:, 1])), 1)
        baseline = np.median(boxes[:, 3] + boxes[:, 1]) / 2 - size / 4
        commands.append(f"/Hidden {size} Tf 1 0 0 1 0 {baseline:.0f} Tm")
        pen = 0.0
        for run in _line_runs(line, boxes, size):
            shown, pen = _show(run, size, pen)
            commands.append(shown)
    return "\n".join([*commands, "ET"])
