"""One run of `harfkhan page`: plan the pages, read them, and write each document."""

import argparse
import gc
import sys
from collections import deque
from collections.abc import Iterable, Iterator
from contextlib import ExitStack, closing
from dataclasses import dataclass, replace
from functools import cache, partial
from itertools import chain, groupby, islice
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np

from recognizer.cli.parts.inputs import (
    PICTURE_FOLDER,
    Input,
    Passwords,
    gather_inputs,
    name_joined,
    name_outputs,
)
from recognizer.cli.parts.jobs import Outcome, Task, run_in_turn, run_side_by_side
from recognizer.cli.parts.messages import Report, name_pages
from recognizer.errors import ImageError, UsageError, WriteError, blame_temporary_folder, blamed_on
from recognizer.export import WRITERS, is_saved
from recognizer.export.source_page import SourcePage, compress_picture
from recognizer.imaging.documents import Scan, open_document
from recognizer.lines.readers import method_named, open_hand
from recognizer.page.documents import check_page_number
from recognizer.page.results import Page
from recognizer.storage import (
    check_writable,
    explain_write_errors,
    remove_abandoned_drafts,
    write_atomically,
)

BINARY_FORMATS = ("pdf", "docx", "xlsx", "harfkhan")
FORMATS_WITH_CROPS = ("docx", "md", "harfkhan")
FLOWING_FORMATS = ("docx", "md", "xlsx")  # a paragraph or a table goes on from page to page
HOW_TO_SHOW_DOUBTS = "see them with `--format docx --highlight`, or on Page in `harfkhan app`"
WHERE_DOUBTS_SHOW = {
    "json": "their confidence is below 0.8",
    "hocr": "their x_wconf is below 80",
    "harfkhan": "open the result on Page in `harfkhan app` to check them",
}
MEANT_FORMATS = {"doc": "docx", "xls": "xlsx", "html": "hocr", "text": "txt"}  # by file suffix


def plan_pages(
    source: Input, options: argparse.Namespace, explain: Path | None, password: str
) -> list[Task]:
    if source.path.is_dir():
        raise ImageError(f"{source.name}: no pictures or PDFs in this folder")
    with open_document(source.path, name=source.name, password=password) as document:
        numbers = list(range(1, document.page_count + 1))
        if options.pages:
            check_page_number(document, min(wanted.start for wanted in options.pages))
            numbers = [n for n in numbers if any(n in wanted for wanted in options.pages)]
    is_kept = options.format == "harfkhan"
    if options.format == "pdf":
        from recognizer.export.pdf import can_be_kept

        is_kept = can_be_kept(source.path, document.page_count, password)
    keep_picture = options.format == "pdf" and not is_kept
    return [
        Task(
            source,
            number,
            options.method,
            in_colour=keep_picture or options.format in FORMATS_WITH_CROPS,
            keep_picture=keep_picture,
            explain=explain / f"page-{number}" if explain and document.page_count > 1 else explain,
            original=source.path if is_kept else None,
            password=password,
            hand=options.hand,
        )
        for number in numbers
    ]


def blank_sheet(task: Task) -> SourcePage:
    """A white page that stands in for a damaged one, so that the later pages keep their places."""
    picture = compress_picture(Scan(np.full((842, 595), 255, np.uint8), None, 72))
    page = Page(595, 842, (), task.method, number=task.number)
    return SourcePage(page, task.source.name, picture, task.original, password=task.password)


def sheets_of(
    tasks: list[Task], results: Iterator[Outcome], report: Report
) -> Iterator[SourcePage]:
    """One document's pages; nothing at all if none of them can be read."""
    missing: list[Task] = []
    any_read = False
    for task, outcome in zip(tasks, islice(results, len(tasks)), strict=True):
        if outcome.error:
            report.fail(outcome.error)
        if (result := outcome.sheet) is None:
            missing.append(task)
            continue
        report.warn_about(result.page, task.where if len(tasks) > 1 else result.source)
        yield from map(blank_sheet, missing)
        yield result
        missing, any_read = [], True
    if any_read:
        yield from map(blank_sheet, missing)


def save_beside(markdown: Path, name: str, picture: bytes) -> str:
    """Write one of a Markdown file's pictures, and give its path from there."""
    path = f"{markdown.stem}{PICTURE_FOLDER}/{name}"
    write_atomically(markdown.parent / path, picture)
    return path


def as_one_source(documents: Iterable[Iterator[SourcePage]], name: str) -> Iterator[SourcePage]:
    """Give all pages one name and running numbers, so a paragraph goes on in the next picture."""
    number = 0
    for sheets in documents:
        before = number
        for sheet in sheets:
            number = before + sheet.page.number
            yield replace(sheet, source=name, page=replace(sheet.page, number=number))


def make_document(file_format: str, sheets: Iterable[SourcePage]) -> Iterator[bytes]:
    """The format's bytes, in pieces. Some writers keep a draft in the temporary folder."""
    with blame_temporary_folder():
        yield from WRITERS[file_format](sheets)


@dataclass
class Batch:
    options: argparse.Namespace
    report: Report
    passwords: Passwords
    unpacked: ExitStack  # the sources inside saved files, which a writer needs until it has ended

    def run(self, inputs: list[Input]) -> None:
        options, suffix = self.options, f".{self.options.format}"
        joined, targets = None, {}
        if options.join:
            joined = name_joined(inputs, options.output, options.join, suffix)
            if self.is_done(joined):
                return
            self.check_target(joined)
        elif options.output:
            targets = name_outputs(inputs, options.output, suffix)
        plans = self.plan(inputs, targets)
        tasks = list(chain.from_iterable(plans.values()))
        gc.freeze()  # or every collection would walk through all of NumPy again
        cores = min(options.jobs, len(tasks))
        reading = run_side_by_side(tasks, cores) if cores > 1 else run_in_turn(tasks)
        with closing(reading), closing(self.report.counted(reading, len(tasks))) as results:
            documents = {
                source: sheets_of(plan, results, self.report) if plan else self.saved(source)
                for source, plan in plans.items()
            }
            sheets: Iterator[SourcePage] = chain.from_iterable(documents.values())
            if not options.output:
                return self.write(sheets, None)
            if joined:
                if options.format in FLOWING_FORMATS:
                    sheets = as_one_source(documents.values(), str(joined))
                with blamed_on(str(joined)):
                    return self.write(sheets, joined)
            for source, sheets in documents.items():
                try:
                    with blamed_on(source.name):
                        self.write(sheets, targets[source])
                except (ImageError, WriteError) as error:
                    self.report.fail(error)
                    if plans[source]:  # its remaining pages stand before the next document's
                        deque(sheets, maxlen=0)

    def is_done(self, target: Path) -> bool:
        """Should --skip-existing leave this result as it is? An empty one is made again."""
        with explain_write_errors(target):
            return self.options.skip_existing and target.is_file() and target.stat().st_size > 0

    def check_target(self, target: Path) -> None:
        """Raise `WriteError` if the result cannot or must not be written there."""
        check_writable(target)
        if self.options.format == "harfkhan":
            from recognizer.export.saved_file import check_replaceable

            check_replaceable(target)

    def check_again(self, target: Path) -> Iterator[bytes]:
        """No bytes, but a last check: somebody may have saved corrections there while we read."""
        if self.options.format == "harfkhan":
            self.check_target(target)
        yield b""

    def plan(self, inputs: list[Input], targets: dict[Input, Path]) -> dict[Input, list[Task]]:
        """The pages to read of each input that can be used. A saved file has none."""
        options = self.options
        explained = name_outputs(inputs, options.explain, "") if options.explain else {}
        plans: dict[Input, list[Task]] = {}
        for source in inputs:
            try:
                with blamed_on(source.name):
                    if (target := targets.get(source)) and self.is_done(target):
                        continue
                    tasks = []
                    if source.path.is_dir() or not is_saved(source.path):
                        plan = partial(plan_pages, source, options, explained.get(source))
                        tasks = self.passwords.unlock(plan)
                    if target:
                        self.check_target(target)
                    plans[source] = tasks
            except (ImageError, WriteError) as error:
                self.report.fail(error)
        return plans

    def saved(self, source: Input) -> Iterator[SourcePage]:
        """A saved file's pages. Only as they come does it show whether they need a password."""
        from recognizer.export.saved_file import saved_sheets

        sheets: Iterator[SourcePage] | None = None
        done, tell_once = 0, cache(self.report.notify)
        open_sheets = partial(
            saved_sheets, source.path, source.name, self.options.format, on_damage=tell_once
        )

        def next_sheet(password: str) -> SourcePage | None:
            nonlocal sheets
            if sheets is None:
                opened = open_sheets(pages=self.options.pages, password=password)
                sheets = islice(self.unpacked.enter_context(opened), done, None)
            going, sheets = sheets, None  # after a refusal, it is opened again
            sheet, sheets = next(going, None), going
            return sheet

        try:
            with blame_temporary_folder():
                while sheet := self.passwords.unlock(next_sheet):
                    done += 1
                    yield sheet
        except ImageError as error:
            if self.options.output and (done or not self.options.join):
                raise  # so that no half of a document is written
            self.report.fail(error)

    def noting_doubts(self, sheets: Iterable[SourcePage]) -> Iterator[SourcePage]:
        """Pass the pages on, and after each file say how many of its numbers are doubtful."""
        for source, own in groupby(sheets, lambda sheet: sheet.source):
            numbers, last = [], 0  # for each doubtful number, its page
            for sheet in own:
                doubtful = (word.text for word in sheet.page.words if word.doubtful)
                last = sheet.page.number
                numbers += [last for text in doubtful if any(map(str.isdigit, text))]
                yield sheet
            if numbers:
                where = f"{source}, {name_pages(numbers)}" if last > 1 else source
                counted = f"{len(numbers)} doubtful number{'s' * (len(numbers) > 1)}"
                if self.options.highlight:
                    advice = "doubtful words are marked in yellow"
                else:
                    advice = WHERE_DOUBTS_SHOW.get(self.options.format, HOW_TO_SHOW_DOUBTS)
                self.report.say(f"{where}: warning: {counted}; {advice}")

    def write(self, sheets: Iterator[SourcePage], target: Path | None) -> None:
        """One document, to a file or to standard output."""
        with self.unpacked:
            if (first := next(sheets, None)) is None:
                return
            settings = {
                "highlight": self.options.highlight,
                "notify": self.report.notify,
                "save_picture": partial(save_beside, target) if target else None,
            }
            all_sheets = (replace(sheet, **settings) for sheet in chain([first], sheets))
            pieces = make_document(self.options.format, self.noting_doubts(all_sheets))
            if target:
                return write_atomically(target, chain(pieces, self.check_again(target)))
            for piece in pieces:
                with self.report.clear_of_bar():
                    sys.stdout.buffer.write(piece)
                    sys.stdout.buffer.flush()


def format_meant_by(name: str) -> str | None:
    """The format that a file of this name would have, if it is one of ours."""
    suffix = Path(name).suffix[1:].lower()
    return meant if (meant := MEANT_FORMATS.get(suffix, suffix)) in WRITERS else None


def settle_options(options: argparse.Namespace) -> None:
    """Fill in the defaults that depend on other options, and refuse those that do not agree."""
    options.format = options.format or format_meant_by(options.join or "") or "txt"
    if options.join:
        options.output = options.output or Path()
    if options.skip_existing and not options.output:
        raise UsageError("--skip-existing needs -o DIR")
    if options.format in BINARY_FORMATS and not options.output and sys.stdout.isatty():
        advice = "add -o DIR, or --join NAME for one file"
        raise UsageError(f"{options.format.upper()} cannot be shown in a terminal; {advice}")
    if options.highlight and options.format not in ("docx", "xlsx"):
        raise UsageError("--highlight needs --format docx or xlsx")
    if options.hand and not method_named(options.method).reader_for("handwriting"):
        raise UsageError(f"--hand needs a method that reads handwriting; {options.method} does not")
    options.hand = open_hand(options.hand)


def run_batch(options: argparse.Namespace) -> int:
    settle_options(options)
    report = Report()
    if (folder := options.output) and (meant := format_meant_by(folder.name)):
        report.say(
            f"warning: -o takes a folder, so the results go into a folder named {folder}. "
            f"For that one file, use `--join {folder.stem}.{meant} -o {folder.parent}`"
        )
    with TemporaryDirectory(ignore_cleanup_errors=True) as scratch:
        ours = [folder for folder in (options.output, options.explain) if folder]
        inputs = gather_inputs(options.files, Path(scratch), ours)
        Batch(options, report, Passwords(options.password), ExitStack()).run(inputs)
    if options.output:
        remove_abandoned_drafts(options.output)
    return int(report.failed)
