"""XLSX: a sheet for each table, with sums as numbers that can be added up."""

import io
import re
from collections.abc import Iterable, Iterator, Sequence
from functools import cache
from itertools import pairwise
from typing import Any

import xlsxwriter
from xlsxwriter.utility import xl_rowcol_to_cell

from recognizer.errors import ImageError
from recognizer.export.body import join_pages
from recognizer.export.notices import Notice
from recognizer.export.source_page import SourcePage, writable
from recognizer.page.document import Cell, Table, tables_in

PERSIAN_DIGITS = "[$-3000429]"  # in a number format: digit shapes 03, language 0429
LONGEST_PLAIN, LONGEST_EXACT = 9, 15  # digits; ten in a row are a code, and Excel rounds past 15
NUMBER = re.compile(
    r"(?P<sign>-?) ?(?P<whole>\d{1,3}(?:[٬،,]\d{3})+|\d{1,3}(?:\.\d{3}){2,}|\d+)"
    r"(?:(?:٫|\.(?!\d{3}\b))(?P<fraction>\d+))? ?(?P<unit>[%٪]|ریال|تومان)?"
)
# Ledgers print a minus last, or put a negative sum in brackets. (۲) is more likely a reference.
MINUS_LAST = re.compile(
    r"^(?:\((?=.*\d[٬،,]\d{3}))?(\d[\d٬،,.٫]*)(?:(?<=\d) ?-|(?<=[٬،,]\d{3})\))$"
)
MOST_NAMED = 20  # doubtful cells, in a notice


def may_be_a_list(text: str) -> bool:
    """Could its groups be numbers of their own, as in ۱۲۰،۱۲۱،۱۲۵ or an IP address?"""
    groups = re.split("[،.]", text)
    if len(groups) < 2 or not all(group.isdecimal() and int(group[0]) for group in groups):
        return False
    is_address = text.count(".") == 3 and all(
        int(group) < 256 for group in groups if len(group) < 4
    )
    return is_address or all(len(group) == 3 for group in groups)


def row_labels(texts: Sequence[str]) -> bool:
    """Is this a column of labels that count up, such as ۱- ۲- ۳-? They are no negative numbers."""
    matches = [re.fullmatch(r"-?(\d{1,3}) ?-?", text) for text in texts if re.search(r"\d", text)]
    counts = [int(match[1]) for match in matches if match and "-" in match[0]]
    rising = sum(after == before + 1 for before, after in pairwise(counts))
    return 2 * rising > max(len(matches) - 1, 1)


def numbers_in(table: Table) -> dict[tuple[int, int], tuple[float, str]]:
    """The value and the format of each cell that is a number, judged with its whole column."""
    numbers: dict[tuple[int, int], tuple[float, str]] = {}
    for column in range(table.column_count):
        texts = {cell.row: cell.text for cell in table.cells if cell.column == column}
        values = {row: value for row, text in texts.items() if (value := as_number(text))}
        lists = {row for row in values if may_be_a_list(texts[row])}
        has_sums = any("#,##0" in values[row][1] for row in values.keys() - lists)
        if not row_labels(list(texts.values())):
            numbers |= {
                (row, column): values[row] for row in values if has_sums or row not in lists
            }
    return numbers


def as_number(text: str) -> tuple[float, str] | None:
    """The value and its number format. None for codes, dates, and what could be read two ways."""
    if not (match := NUMBER.fullmatch(MINUS_LAST.sub(r"-\1", text.replace("−", "-")))):
        return None
    whole, fraction, unit = (
        re.sub(r"\D", "", match["whole"]),
        match["fraction"] or "",
        match["unit"],
    )
    grouped = whole != match["whole"]
    longest = LONGEST_EXACT - len(fraction) if grouped or unit or fraction else LONGEST_PLAIN
    if len(whole) > longest or (len(whole) > 1 and int(whole[0]) == 0):
        return None
    value = float(f"{match['sign']}{whole}.{fraction}")
    shown = "" if whole.isascii() else PERSIAN_DIGITS
    shown += ("#,##0" if grouped else "0") + ("." + "0" * len(fraction)) * bool(fraction)
    if unit in ("%", "٪"):
        return value / 100, shown + "%"
    return value, shown + (f' "{unit}"' if unit else "")


def column_widths(table: Table) -> list[int]:
    """In characters. A long cell wraps, and a merged one widens no column."""
    widths = [4] * table.column_count
    for cell in (cell for cell in table.cells if cell.columns == 1):
        widths[cell.column] = max(widths[cell.column], min(len(cell.text), 36) + 4)
    return widths


def has_doubtful_number(cell: Cell) -> bool:
    """A doubtful word with a digit, or any doubtful word in a cell that is mostly digits."""
    is_numeric = 2 * sum(map(str.isdecimal, cell.text)) >= len(cell.text)
    return any(w.doubtful and (is_numeric or re.search(r"\d", w.text)) for w in cell.words)


def write_workbook(sheets: Iterable[SourcePage]) -> Iterator[bytes]:
    file, body = io.BytesIO(), join_pages(sheets, for_tables=True)
    first, doubts = body.first, []
    workbook = xlsxwriter.Workbook(file, {"in_memory": True})

    @cache
    def style(shown: str, marked: bool) -> Any:
        look = {"num_format": shown, "border": 1, "text_wrap": True, "valign": "vcenter"}
        return workbook.add_format(look | ({"bg_color": "yellow"} if marked else {}))

    tables = (table for table in tables_in(body.nodes) if any(cell.words for cell in table.cells))
    for number, table in enumerate(tables, start=1):
        worksheet = workbook.add_worksheet(f"جدول {number}")
        if not table.left_to_right:
            worksheet.right_to_left()
        worksheet.fit_to_pages(1, 0)
        for column, width in enumerate(column_widths(table)):
            worksheet.set_column(column, column, width)
        numbers = numbers_in(table)
        for cell in table.cells:
            text, value = writable(cell.text), numbers.get((cell.row, cell.column))
            marked = first.highlight and any(word.doubtful for word in cell.words)
            if has_doubtful_number(cell):
                marked = True
                doubts.append(f"{worksheet.name}!{xl_rowcol_to_cell(cell.row, cell.column)}")
            look = style(value[1] if value else "@" if text else "General", marked)
            if cell.rows * cell.columns > 1:
                last = (cell.row + cell.rows - 1, cell.column + cell.columns - 1)
                worksheet.merge_range(cell.row, cell.column, *last, "", look)
            if value:
                worksheet.write_number(cell.row, cell.column, value[0], look)
            elif text:  # never plain `write`, which takes "=..." for a formula
                worksheet.write_string(cell.row, cell.column, text, look)
            else:
                worksheet.write_blank(cell.row, cell.column, None, look)
    found = bool(workbook.worksheets())
    workbook.close()
    if not found:
        raise ImageError(f"{first.source}: no table was found in it; for its text, choose docx")
    if doubts:
        named = (*doubts[:MOST_NAMED], *["…"] * (len(doubts) > MOST_NAMED))
        first.notify(Notice("doubtful_numbers", first.source, details=named))
    yield file.getvalue()
