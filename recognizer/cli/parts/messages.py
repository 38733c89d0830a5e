"""What commands say beside their results: reasons, progress, warnings and failures."""

import re
import sys
from collections.abc import Generator, Iterable, Sequence
from contextlib import AbstractContextManager, nullcontext
from dataclasses import dataclass
from itertools import groupby
from typing import TYPE_CHECKING, Any, TypeVar

from recognizer.errors import RecognizerError

if TYPE_CHECKING:  # only `harfkhan page` should wait for these
    from recognizer.export.notices import Notice
    from recognizer.page.results import Page

Item = TypeVar("Item")

REASONS = {
    "blank": "nothing is drawn here",
    "not_a_letter": "this does not look like a Persian {kind}",
    "no_such_letter": "no letter has this body with these dots",
    "ambiguous": "no {kind} fits clearly better than the others",
}


def say(message: object) -> None:
    """Print one line on standard error. A file's name in it cannot steer the terminal."""
    line = re.sub("[\x00-\x09\x0b-\x1f\x7f\ud800-\udfff]", "\ufffd", str(message))
    print(f"harfkhan: {line}", file=sys.stderr)


@dataclass
class Report:
    """The messages of `harfkhan page`, above its progress bar. A failure sets the exit status."""

    failed: bool = False
    bar: Any = None

    def clear_of_bar(self) -> AbstractContextManager:
        return self.bar.external_write_mode() if self.bar else nullcontext()

    def say(self, message: str) -> None:
        with self.clear_of_bar():
            say(message.replace("\n", "\ufffd"))

    def fail(self, error: RecognizerError) -> None:
        self.failed = True
        self.say(str(error))

    def warn_about(self, page: "Page", where: str) -> None:
        from recognizer.page.results import advice_on

        if not page.words:
            self.say(f"{where}: warning: no text was found")
        for warning in page.warnings:
            self.say(f"{where}: warning: {advice_on(page, warning)}")

    def notify(self, notice: "Notice") -> None:
        """Pass on what a format's writer has to tell, or what was damaged in a saved file."""
        from recognizer.export.notices import WORDING
        from recognizer.export.rescue import DAMAGE

        self.failed |= notice.key in DAMAGE
        pages = f", {name_pages(notice.pages)}" if notice.pages else ""
        details = f": {', '.join(notice.details)}" if notice.details else ""
        self.say(f"{notice.source}{pages}: {(WORDING | DAMAGE)[notice.key]}{details}")

    def counted(self, pages: Iterable[Item], total: int) -> Generator[Item]:
        """The pages as they come, with a progress bar if this is a terminal."""
        if total < 2 or not sys.stderr.isatty():
            yield from pages
            return
        from tqdm import tqdm  # slow to import

        with tqdm(total=total, unit="page", leave=False) as self.bar:
            for page in pages:
                self.bar.update()
                yield page


def name_pages(numbers: Sequence[int]) -> str:
    """Word page numbers as "pages 1-3,7", in the form that --pages takes."""
    places = enumerate(sorted(set(numbers)))
    runs = [[n for _, n in run] for _, run in groupby(places, lambda pair: pair[1] - pair[0])]
    listed = ",".join(f"{run[0]}-{run[-1]}" if run[1:] else str(run[0]) for run in runs)
    return f"page {listed}" if listed.isdecimal() else f"pages {listed}"
