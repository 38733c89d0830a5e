"""The hands that a tab has at the server, and learning one. The browser's end is `hands.js`.

The browser keeps hands. The server holds only the few that are in use, until the tab goes.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from functools import partial
from pathlib import Path
from typing import Any

from recognizer.errors import RecognizerError, blamed_on
from recognizer.export.proofread import ProofreadPage, SourceFile
from recognizer.lines.cursive.hand import hand_to_bytes, is_hand, load_hand
from recognizer.page.reading import Progress
from recognizer.teaching.hands.learning import learn_hand
from recognizer.teaching.hands.sources import Gathered, gather_lines, proofread_lines
from recognizer.web.screens.page.desk import Desk
from recognizer.web.screens.page.downloads import PageToWrite
from recognizer.web.screens.page.opening import HandFile
from recognizer.web.server import workers
from recognizer.web.server.budget import MEMORY, Upload

AT_HAND = 2  # hands that are held besides the chosen one, so that going back is quick


@dataclass(frozen=True)
class Lesson:
    """What came of learning."""

    file: HandFile
    report: dict[str, Any]  # for the browser


@dataclass
class Hands:
    chosen: HandFile | None = None
    held: dict[str, HandFile] = field(default_factory=dict)  # by id, the newest last
    learning: workers.Job[Lesson] | None = None
    newest: tuple[HandFile, dict[str, Any] | None] | None = None  # until the browser has kept it
    problem: RecognizerError | None = None

    def follow(self, command: dict[str, Any], desk: Desk | None) -> None:
        match command:
            case {"do": "use_hand", "id": str(id)} if not id or id in self.held:
                self.chosen, self.problem = self.held.get(id), None
                if desk:
                    desk.change_hand(self.chosen)
            case {"do": "learn_hand", "add": bool(add)} if desk:
                pages = [
                    PageToWrite(number, proof.reading.page, proof.corrections)
                    for number, proof in desk.finished().items()
                    if proof.checked_lines
                ]
                proofread = partial(_gather_proofread, desk.name, tuple(desk.files), pages)
                self._learn([], proofread, self.chosen if add else None, desk.files[0].upload)
            case {"do": "stop_learning"}:
                self.learning = None  # which cancels it
            case {"do": "kept_hand", "id": id} if self.newest and id == self.newest[0].id:
                self.newest = None
            case {"do": "forget_hand", "id": str(id)} if not self.chosen or id != self.chosen.id:
                self.held.pop(id, None)

    def take(self, opened: Sequence[HandFile | Gathered]) -> None:
        """A hand that is uploaded alone is ready for use. From anything else, one is learnt."""
        if len(opened) == 1 and isinstance(opened[0], HandFile):
            self._hold(opened[0], None)
        else:
            self._learn(opened)

    def _learn(
        self,
        opened: Sequence[HandFile | Gathered],
        gather: Callable[[Progress], Gathered] | None = None,
        also: HandFile | None = None,
        upload: Upload | None = None,
    ) -> None:
        sources = [*opened, *filter(None, [also])]
        self.learning = workers.start(learn, upload, sources, gather, workers.report)
        self.problem = None

    def keep_working(self) -> None:
        if self.learning and self.learning.done:
            job, self.learning = self.learning, None
            try:
                lesson = job.result()
                self._hold(lesson.file, lesson.report)
            except RecognizerError as error:
                self.problem = error.with_traceback(None)

    def _hold(self, file: HandFile, report: dict[str, Any] | None) -> None:
        if file.id not in self.held:
            MEMORY.charge(file, len(file.data))
        self.held[file.id] = self.held.pop(file.id, file)
        self.newest, self.problem = (file, report), None
        spare = [id for id, each in self.held.items() if each is not self.chosen]
        for id in spare[:-AT_HAND]:
            del self.held[id]


# The rest runs in a worker process.


def open_source(upload: Upload, progress: Progress) -> HandFile | Gathered:
    """Open a hand, or gather the lines of saved work or of a copy of the sentences."""
    if not is_hand(upload):
        return gather_lines(upload, upload.name, progress)
    line_count = len(load_hand(upload).lines)
    with blamed_on(upload.name):
        return HandFile(Path(upload.name).stem, upload.path.read_bytes(), line_count)


def _gather_proofread(
    name: str, files: Sequence[SourceFile], pages: Sequence[PageToWrite], progress: Progress
) -> Gathered:
    with blamed_on(name):
        loaded = (ProofreadPage(page.number, page.read.load(), page.corrections) for page in pages)
        return proofread_lines(name, files, loaded, progress)


def learn(
    upload: Upload | None,
    sources: Sequence[HandFile | Gathered],
    gather: Callable[[Progress], Gathered] | None,
    report: Callable[[str, int, int], None],
) -> Lesson:
    """Learn from the sources and from what `gather` finds. By the `upload` the job is budgeted."""
    found = [
        Gathered(each.name, load_hand(each.data).lines) if isinstance(each, HandFile) else each
        for each in sources
    ]
    found += [gather(partial(report, "reading"))] if gather else []
    learnt = learn_hand(
        (line for each in found for line in each.lines), partial(report, "learning")
    )
    left_out = [vars(line) | {"name": each.name} for each in found for line in each.left_out]
    figures = {"keptBack": learnt.kept_back, "before": learnt.before, "after": learnt.after}
    file = HandFile("", hand_to_bytes(learnt.hand), len(learnt.hand.lines))
    return Lesson(file, figures | {"hasHelped": learnt.has_helped, "leftOut": left_out})
