"""A photographed sheet while it is open: what was read, and which label each cell will get."""

import base64
import hashlib
import io
from collections.abc import Callable
from dataclasses import dataclass, field, replace

from recognizer.errors import ImageError
from recognizer.figures.grid import brightened
from recognizer.imaging.documents import named_pages
from recognizer.letter.answers import NOT_SURE
from recognizer.letter.model_file import shipped_model
from recognizer.letter.networks import LetterModel
from recognizer.letter.pipeline import analyse
from recognizer.sheets.reading import GridCell, GridResult, model_for, read_cell, read_grid
from recognizer.teaching.sample_sets import Sample, store_sample
from recognizer.web.server import workers
from recognizer.web.server.budget import Upload

Place = tuple[int, int]  # the row, and the cell from the right
MOST_PAGES = 60  # of one file


@dataclass(eq=False)
class OpenSheet:
    name: str
    id: str  # from the photograph's pixels, so the same upload is known again
    result: GridResult
    picture: str  # the flat sheet, as the address of a JPEG
    shape: tuple[int, ...]  # of that picture
    digits: bool
    model: LetterModel | None = None  # that `result` was read with, if not the shipped one
    rereading: tuple[LetterModel | None, workers.Job[GridResult]] | None = None
    corrections: dict[Place, str | None] = field(default_factory=dict)  # None leaves a cell out
    chosen: Place | None = None
    _samples: dict[tuple[Place, str], Sample] = field(default_factory=dict)  # made so far

    @property
    def cells(self) -> dict[Place, GridCell]:
        """The cells with handwriting in them."""
        rows = enumerate(self.result.rows)
        return {
            (r, c): cell for r, row in rows for c, cell in enumerate(row) if cell.grey is not None
        }

    @property
    def size(self) -> int:
        return len(self.picture) + sum(getattr(c.grey, "size", 0) for c in self.cells.values())

    @property
    def labels(self) -> dict[Place, str]:
        """The label of each cell that will be a sample."""
        cells = self.cells.items()
        labels = {place: self.corrections.get(place, first_label(cell)) for place, cell in cells}
        return {place: label for place, label in labels.items() if label}

    def samples(self) -> list[Sample]:
        cells, labelled = self.cells, list(self.labels.items())
        for place, label in labelled:
            if (place, label) not in self._samples and (grey := cells[place].grey) is not None:
                self._samples[place, label] = store_sample(label, grey)
        return [self._samples[each] for each in labelled]

    def suits(self, model: LetterModel) -> bool:
        """Can the model read any of the cells? A worksheet may have both letters and digits."""
        cells = self.cells.values()
        return any(cell_model(cell, model, digits=self.digits) is model for cell in cells)


@dataclass(frozen=True)
class OpenedSheets:
    sheets: list[OpenSheet]
    errors: list[str]  # about the pages that held no grid, or no handwriting


def cell_model(cell: GridCell, model: LetterModel | None, *, digits: bool) -> LetterModel:
    """`model` if it reads this cell's kind of character, or else the shipped one that does."""
    shipped = model_for(cell.expected, shipped_model(digits=digits))
    return model if model and model.reads_digits == shipped.reads_digits else shipped


def first_label(cell: GridCell) -> str | None:
    """A cell's label until it is corrected: its row's, or what was read. A scribble has none."""
    label = cell.expected or cell.text
    return None if cell.crossed_out or label == NOT_SURE else label


def open_sheets(upload: Upload, digits: bool, report: Callable[[], None]) -> OpenedSheets:
    """Read each page of an upload with the shipped model. Runs in a worker process."""
    opened = OpenedSheets([], [])
    for number, (name, grey) in enumerate(named_pages(upload, upload.name)):
        if number == MOST_PAGES:
            opened.errors.append(f"{upload}: too many pages; only the first {number} were read")
            break
        report()
        try:
            result = read_grid(grey, digits=digits, name=name)
        except ImageError as error:
            opened.errors.append(str(error))
            continue
        if all(cell.grey is None for row in result.rows for cell in row):
            opened.errors.append(f"{name}: there is nothing drawn on this sheet")
            continue
        file = io.BytesIO()
        brightened(result.sheet).save(file, "JPEG", quality=70)
        picture = f"data:image/jpeg;base64,{base64.b64encode(file.getvalue()).decode()}"
        bare = replace(result, sheet=result.sheet[:0].copy(), sighting=None, ink=None)
        sheet_id = hashlib.sha256(grey.tobytes()).hexdigest()[:10]
        opened.sheets.append(OpenSheet(name, sheet_id, bare, picture, result.sheet.shape, digits))
    return opened


def reread(result: GridResult, model: LetterModel | None, digits: bool) -> GridResult:
    """Read a sheet with another model, in a worker process. Crossed-out cells stay so."""

    def read(cell: GridCell) -> GridCell:
        if cell.grey is None:
            return cell
        again = read_cell(cell, analyse(cell.grey), cell_model(cell, model, digits=digits))
        return replace(again, crossed_out=cell.crossed_out)

    return replace(result, rows=tuple(tuple(map(read, row)) for row in result.rows))
