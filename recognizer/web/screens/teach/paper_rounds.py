"""The lesson on paper: the open sheets, and rounds that learn from each worksheet as one pupil."""

from contextlib import suppress
from dataclasses import dataclass, field
from typing import Literal

import streamlit as st

from recognizer.errors import RecognizerError
from recognizer.letter.answers import LABELS
from recognizer.letter.networks import LetterModel
from recognizer.sheets.worksheet import ALPHABET
from recognizer.teaching.rounds import Round
from recognizer.teaching.rounds_file import StoredRounds
from recognizer.teaching.sample_sets import SampleSet
from recognizer.web.parts.components import Notes
from recognizer.web.parts.language import t
from recognizer.web.parts.rounds import show_curve, show_round_buttons
from recognizer.web.parts.widgets import choose, wait_for
from recognizer.web.parts.workbench import Workbench
from recognizer.web.screens.teach.sheets import OpenSheet, Place
from recognizer.web.server.round_runner import RoundRunner

SHEETS_REMEMBERED = 300  # with their corrections; the oldest make room


@dataclass
class Paper:
    """What a visitor has open under "On paper"."""

    labels: list[str] = field(default_factory=lambda: list(ALPHABET[:10]))  # of the worksheet
    digits: bool = False  # True if the next sheets hold digits; a worksheet says so itself
    sheets: list[OpenSheet] = field(default_factory=list)
    closed: set[str] = field(default_factory=set)  # ids of sheets that the rounds must drop
    # Of every sheet that has been open, by its id. The browser keeps them, for a new upload of it.
    corrections: dict[str, dict[Place, str | None]] = field(default_factory=dict)
    shown: int = 0
    reader: Literal["shipped", "round", "own"] = "shipped"  # of the sheet on show
    own_model: LetterModel | None = None  # the visitor's, when this was last drawn
    outcome: str | RecognizerError = ""  # of adding samples; it is shown once
    runner: RoundRunner = field(default_factory=RoundRunner)
    stored: StoredRounds = field(default_factory=StoredRounds)  # as last given to the workbench

    @property
    def worksheets(self) -> list[OpenSheet]:
        return [sheet for sheet in self.sheets if sheet.result.is_worksheet]

    def by_pupil(self) -> dict[str, SampleSet]:
        """What the rounds learn from: the open worksheets, and those stored before a reload."""
        opened = {sheet.id: SampleSet(tuple(sheet.samples())) for sheet in self.worksheets}
        sheets = self.stored.by_pupil | opened
        return {name: own for name, own in sheets.items() if own and name not in self.closed}

    def is_test(self, sheet: OpenSheet) -> bool:
        return sheet.id in self.runner.curve.testers

    def add_sheet(self, sheet: OpenSheet) -> bool:
        """Open a sheet; False if it is open already. Letters may be opened again as digits."""
        as_digits = sheet.digits and not sheet.result.is_worksheet
        sheet.corrections = self.corrections.setdefault(sheet.id + "-digits" * as_digits, {})
        self.closed.discard(sheet.id)
        for index, other in enumerate(self.sheets):
            if other.id == sheet.id:
                if other.digits == sheet.digits or other.result.is_worksheet:
                    return False
                self.sheets[index] = sheet
                return True
        self.sheets.append(sheet)
        return True

    def close(self, *ids: str) -> None:
        self.sheets = [sheet for sheet in self.sheets if sheet.id not in ids]
        self.closed.update(ids)

    def notes(self) -> Notes:
        """The corrections as [row, cell, label or None], by the sheet's id."""
        corrected = [(name, own) for name, own in self.corrections.items() if own]
        return {
            name: [[*place, label] for place, label in own.items()]
            for name, own in corrected[-SHEETS_REMEMBERED:]
        }

    def recall(self, notes: Notes) -> None:
        for name, cells in list(notes.items())[-SHEETS_REMEMBERED:]:
            own = self.corrections.setdefault(name, {})
            with suppress(TypeError, ValueError, OverflowError):
                for row, cell, label in cells:
                    if label in (None, *LABELS):
                        own.setdefault((int(row), int(cell)), label)


def get_paper() -> Paper:
    return st.session_state.setdefault("paper", Paper())


def show(paper: Paper, bench: Workbench) -> None:
    if bench.paper_rounds != paper.stored:  # the browser has brought earlier rounds back
        paper.stored, paper.runner = bench.paper_rounds, RoundRunner(bench.paper_rounds.curve)
    runner, by_pupil = paper.runner, paper.by_pupil()
    if runner.update(by_pupil):
        paper.reader = "round"
        paper.shown = _a_test_sheet(paper)
    if runner.curve.rounds:
        runner.curve = runner.curve.with_pupils(by_pupil)
        if (now := StoredRounds(runner.curve, by_pupil)) != paper.stored:
            paper.stored = bench.paper_rounds = now
            st.rerun()  # the browser's store, higher on the screen, has to hear of it
    elif not by_pupil:
        return
    st.subheader(t("teach.paper.rounds"), anchor=False)
    st.caption(t("teach.paper.rounds_means", count=len(by_pupil)))
    show_round_buttons(runner, by_pupil)
    if runner.rounds or runner.training or runner.error:
        show_curve(runner, by_pupil)
    with st.container(horizontal=True, gap="xsmall"):
        if chosen := runner.chosen:
            if chosen.model is not bench.model:
                words = t("teach.paper.take_model")
                st.button(words, "take-model", on_click=_take_model, args=[bench, chosen])
            with st.popover(t("board.keep.clear"), key=f"clearing-{id(runner)}"):
                st.write(t("teach.paper.clear_means"))
                st.button(t("board.keep.yes"), "clear", on_click=_clear, args=[paper, bench])
        if earlier := list(by_pupil.keys() - {sheet.id for sheet in paper.sheets}):
            words = t("teach.paper.close_earlier", count=len(earlier))
            st.button(words, "close-earlier", on_click=paper.close, args=earlier)
    if (job := runner.reading) and (job.done or wait_for(job)):
        st.rerun()


def _a_test_sheet(paper: Paper) -> int:
    """The sheet to show after a round: the one on show if it is a test sheet, or else the first."""
    tests = [index for index, sheet in enumerate(paper.sheets) if paper.is_test(sheet)]
    return tests[0] if tests and paper.shown not in tests else paper.shown


def offer_as_test(paper: Paper, sheet: OpenSheet) -> None:
    runner = paper.runner

    def set_role(tests: bool) -> None:
        """Give every open sheet its role, so that no other becomes a test sheet by itself."""
        for each in paper.worksheets:
            if each is sheet or not paper.is_test(each):
                runner.curve = runner.curve.with_role(each.id, tests=tests and each is sheet)

    is_learnt = runner.curve.has_learnt_from(sheet.id)
    choose(
        lambda label, _, **more: st.toggle(label, **more),
        t("teach.paper.keep_for_test"),
        (),
        paper.is_test(sheet),
        set_role,
        key="keep-for-test",
        disabled=is_learnt or runner.training is not None,
        help=t("teach.paper.learnt_already") if is_learnt else None,
    )


def _take_model(bench: Workbench, chosen: Round) -> None:
    bench.model, bench.model_in_a_file = chosen.model, False


def _clear(paper: Paper, bench: Workbench) -> None:
    paper.stored = bench.paper_rounds = StoredRounds()
    paper.runner = RoundRunner()
