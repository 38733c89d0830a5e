"""Reading a ruled sheet with a character in each cell, from a photograph or a scan."""

import os
from dataclasses import dataclass, field, replace

import numpy as np

from recognizer.alphabet import DIGITS
from recognizer.errors import ImageError
from recognizer.imaging.areas import Box
from recognizer.imaging.load import Source, load_grey, name_of
from recognizer.letter.answers import NOT_SURE, char_of
from recognizer.letter.filters import apply_filters, view_of
from recognizer.letter.model_file import shipped_model
from recognizer.letter.networks import LetterModel
from recognizer.letter.pipeline import Stages, analyse, choose_model, decide
from recognizer.letter.prepare import prepare
from recognizer.sheets.cells import SheetWriting, find_writing
from recognizer.sheets.flattening import FlatSheet, Sighting, find_sheet, lay_flat
from recognizer.sheets.row_codes import read_code

NO_GRID = "no grid was found; photograph the whole ruled sheet, flat and from above"
SMALLEST_LETTER = 0.14  # of a cell. A smaller mark is dirt; among digits it is a zero.
CELLS_TRIED = 36
AS_IT_CAME = 1.0  # log-odds in favour of not turning; a sheet of ۷ is a fine sheet of ۸


@dataclass(frozen=True)
class GridCell:
    text: str  # a character, "?" for not sure, or "" where nothing is written
    confidence: float
    box: Box  # in `GridResult.sheet`
    expected: str | None = None  # on our worksheets: what the row asks for
    # The rest may change between releases.
    grey: np.ndarray | None = field(default=None, repr=False)  # what the letter reader was given
    crossed_out: bool = field(default=False, repr=False)  # or scribbled: like no character at all

    @property
    def differs(self) -> bool:
        """Is there writing here that was not read as its row asks?"""
        if self.expected is None or self.grey is None:
            return False
        return char_of(self.expected) not in (self.text, self.text.replace("آ", "ا"))


@dataclass(frozen=True)
class GridResult:
    rows: tuple[tuple[GridCell, ...], ...]  # from the top, each from the right
    sheet: np.ndarray  # grey, flat and upright
    turns: int  # the quarter turns anticlockwise that made it upright
    # For the figures; may change between releases.
    sighting: Sighting | None = field(default=None, repr=False)
    ink: np.ndarray | None = field(default=None, repr=False)  # of `sheet`; True is writing

    @property
    def text(self) -> str:
        return "\n".join("\t".join(cell.text for cell in row) for row in self.rows)

    @property
    def is_worksheet(self) -> bool:
        return any(row[0].expected for row in self.rows)


def read_row_codes(sheet: FlatSheet, darkness: np.ndarray) -> list[str | None]:
    """For each row of an upright worksheet, its label. Other sheets have none."""
    heads = (sheet.box(row, len(sheet.xs) - 2) for row in range(len(sheet.ys) - 1))
    labels = [read_code(darkness[top:bottom, left:right]) for left, top, right, bottom in heads]
    return labels if 2 * labels.count(None) <= len(labels) else [None] * len(labels)


def turns_needed(sheet: FlatSheet, writing: SheetWriting, *, digits: bool) -> int:
    """Find the quarter turns anticlockwise that make a sheet upright.

    Our worksheets say so by their row codes. Any other sheet is upright when it reads best.
    """
    for turns in range(4):
        if any(read_row_codes(sheet.turned(turns), np.rot90(writing.darkness, turns))):
            return turns
    pictures = [mark.grey for place, mark in writing.marks().items() if not writing.covered[place]]
    some = np.random.default_rng(0).permutation(len(pictures))[:CELLS_TRIED]
    views = [view_of(prepared) for index in some if (prepared := prepare(pictures[index]))]
    model = shipped_model(digits=digits)
    if not views or model.second_network is None:
        return 0
    # The second opinion alone, because its picture can be turned without measuring all anew.
    turned = np.array([np.rot90(np.array(views), turns, (1, 2)) for turns in range(4)])
    chances = model.second_network.run(apply_filters(model.filters, turned).features).scores
    best = chances[..., : len(model.repertoire.shapes)].max(axis=2)
    return int(np.argmax(np.log(best + 0.05).sum(axis=1) + np.array([AS_IT_CAME, 0, 0, 0])))


def read_cell(cell: GridCell, stages: Stages | None, model: LetterModel) -> GridCell:
    if stages is None:
        return replace(cell, grey=None)
    decision = decide(stages, model).decision
    text, crossed_out = decision.letter or NOT_SURE, decision.reason == "not_a_letter"
    return replace(cell, text=text, confidence=decision.confidence, crossed_out=crossed_out)


def read_row(cells: list[GridCell], model: LetterModel) -> tuple[GridCell, ...]:
    """Read a row's cells. All are measured first, so that the networks stay in the CPU's cache."""
    measured = [None if cell.grey is None else analyse(cell.grey) for cell in cells]
    return tuple(read_cell(*both, model) for both in zip(cells, measured, strict=True))


def model_for(expected: str | None, chosen: LetterModel) -> LetterModel:
    """Choose the letter model or the digit model. A worksheet's row overrules the caller."""
    digits = chosen.reads_digits if expected is None else expected in DIGITS
    return chosen if digits == chosen.reads_digits else shipped_model(digits=digits)


def read_grid(
    image: Source,
    *,
    digits: bool = False,
    model: LetterModel | str | os.PathLike[str] | None = None,
    name: str = "",
) -> GridResult:
    """Read a sheet of letters, or with `digits` of digits. Errors call the input `name`."""
    chosen = choose_model(model, digits=digits)
    sighting = find_sheet(load_grey(image, name=name))
    if sighting is None:
        raise ImageError(f"{name or name_of(image)}: {NO_GRID}")
    sheet = lay_flat(sighting)
    writing = find_writing(sheet)
    turns = turns_needed(sheet, writing, digits=chosen.reads_digits)
    sheet, writing = sheet.turned(turns), writing.turned(turns)
    labels, marks = read_row_codes(sheet, writing.darkness), writing.marks()

    def cell_at(row: int, column: int) -> GridCell:
        box, label = sheet.box(row, column), labels[row]
        if any(labels) and column == len(sheet.xs) - 2:  # the printed head of a worksheet's row
            return GridCell(char_of(label or NOT_SURE), float(bool(label)), box, label)
        if writing.covered[row, column]:
            return GridCell(NOT_SURE, 0.0, box, label)
        mark, reader = marks.get((row, column)), model_for(label, chosen)
        if mark is None or (mark.size < SMALLEST_LETTER * sheet.cell and not reader.reads_digits):
            return GridCell("", 0.0, box, label)
        return GridCell("", 0.0, box, label, mark.grey)

    from_the_right = range(len(sheet.xs) - 2, -1, -1)
    rows = tuple(
        read_row([cell_at(row, column) for column in from_the_right], model_for(label, chosen))
        for row, label in enumerate(labels)
    )
    return GridResult(rows, sheet.grey, turns, sighting, writing.owners > 0)
