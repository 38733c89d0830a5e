"""Samples on paper: a worksheet to print, and photographs of sheets that become samples."""

from functools import partial

import streamlit as st

from recognizer.alphabet import DIGITS
from recognizer.errors import RecognizerError
from recognizer.letter.networks import LetterModel
from recognizer.sheets.worksheet import ALPHABET, make_worksheet
from recognizer.web.parts import language
from recognizer.web.parts.inbox import show_inbox
from recognizer.web.parts.labels import choose_labels, choose_letters_or_digits
from recognizer.web.parts.language import isolate, t
from recognizer.web.parts.round_chart import round_name
from recognizer.web.parts.widgets import as_markdown, choose, show_error, show_note, wait_for
from recognizer.web.parts.workbench import Workbench
from recognizer.web.screens.teach import paper_rounds
from recognizer.web.screens.teach.paper_rounds import Paper, get_paper
from recognizer.web.screens.teach.sheet_view import show_sheet
from recognizer.web.screens.teach.sheets import OpenedSheets, OpenSheet, open_sheets, reread
from recognizer.web.server import workers
from recognizer.web.server.budget import MEMORY, Upload


def show(bench: Workbench) -> None:
    paper = get_paper()
    with st.container(key="paper"):
        with st.container(gap="xsmall"):
            _offer_worksheet(paper)
        with st.container(gap="xsmall"):
            _show_upload(paper)
    with st.container():
        if isinstance(paper.outcome, RecognizerError):
            show_error(paper.outcome)
        elif paper.outcome:
            show_note(paper.outcome, "good")
        paper.outcome = ""
    with st.container():
        paper_rounds.show(paper, bench)
    if bench.model is not paper.own_model:  # open sheets are read with a new model at once
        paper.own_model = bench.model
        paper.reader = "own" if paper.sheets else paper.reader
    if paper.sheets:
        _show_sheets(paper, bench)


def _offer_worksheet(paper: Paper) -> None:
    pick = partial(setattr, paper, "labels")
    choose_labels(t("teach.paper.which"), paper.labels, pick, key="worksheet")
    with st.container(horizontal=True, gap="xsmall"):
        st.download_button(
            t("teach.paper.worksheet"),
            partial(make_worksheet, paper.labels, language.current()),
            "harfkhan-worksheet.pdf",
            "application/pdf",
            key="save-worksheet",
            icon=":material/print:",
            on_click="ignore",
            type="primary",
            disabled=not paper.labels,
        )
        for name, labels in (("letters", ALPHABET), ("digits", DIGITS)):
            st.button(t(f"board.task.{name}"), f"all-{name}", on_click=pick, args=[list(labels)])


def _show_upload(paper: Paper) -> None:
    def start(upload: Upload) -> workers.Job[OpenedSheets]:
        return workers.start(open_sheets, upload, paper.digits, workers.report)

    def accept(upload: Upload, opened: OpenedSheets) -> str:
        for sheet in opened.sheets:  # they outlive `opened`, to which they were charged
            MEMORY.charge(sheet, sheet.size)
        are_new = [paper.add_sheet(sheet) for sheet in opened.sheets]
        if opened.errors:
            raise RecognizerError("\n".join(opened.errors))
        return t(
            "shell.opened" if any(are_new) else "teach.paper.open_already",
            file=isolate(upload.name),
        )

    show_inbox("sheets", t("teach.paper.upload"), start, accept, many=True)
    pick = partial(setattr, paper, "digits")
    choose_letters_or_digits(t("teach.paper.script"), paper.digits, pick, key="sheet-script")


def _show_sheets(paper: Paper, bench: Workbench) -> None:
    paper.shown = min(paper.shown, len(paper.sheets) - 1)
    sheet = paper.sheets[paper.shown]
    if len(paper.sheets) > 1:
        _choose_sheet(paper)
    model = _choose_reader(paper, sheet, bench)
    # A worksheet's labels are known, so all of them go in together. Another sheet needs a look.
    is_ours = sheet.result.is_worksheet
    batch = [each for each in paper.worksheets if not paper.is_test(each)] if is_ours else [sheet]
    count = len({sample for each in batch for sample in each.samples()} - {*bench.samples.samples})
    with st.container(horizontal=True, gap="xsmall", vertical_alignment="center"):
        st.button(
            t("teach.paper.add" if is_ours else "teach.paper.confirm", count=count),
            "add-sheets",
            icon=":material/add:",
            type="secondary" if is_ours else "primary",  # worksheets are for the rounds first
            on_click=_add_samples,
            args=[paper, batch, bench],
            disabled=not count,
        )
        st.button(t("teach.paper.close"), "close-sheet", on_click=paper.close, args=[sheet.id])
        if is_ours:
            paper_rounds.offer_as_test(paper, sheet)
    with st.container():
        is_read = _read_with(sheet, model)
    if is_read:
        show_sheet(sheet)


def _choose_sheet(paper: Paper) -> None:
    def name_of(index: int) -> str:
        sheet = paper.sheets[index]
        role = f" · {t('teach.paper.test')}" * paper.is_test(sheet)
        return as_markdown(isolate(f"{index + 1}. {sheet.name[-24:]}") + role)

    choose(
        st.pills,
        t("teach.paper.sheets"),
        range(len(paper.sheets)),
        paper.shown,
        partial(setattr, paper, "shown"),
        key=f"sheet-{len(paper.sheets)}",
        format_func=name_of,
        required=True,
        wrap=True,
    )


def _choose_reader(paper: Paper, sheet: OpenSheet, bench: Workbench) -> LetterModel | None:
    """Ask which model is to read the sheet, and give it. None is the shipped one."""
    names, models = {"shipped": t("letter.reader.shipped")}, {}
    if (chosen := paper.runner.chosen) and sheet.suits(chosen.model):
        names["round"], models["round"] = round_name(chosen), chosen.model
    if bench.model and sheet.suits(bench.model):
        names["own"], models["own"] = t("letter.reader.own"), bench.model
    reader = paper.reader if paper.reader in names else "shipped"
    with st.container():
        if models:
            choose(
                st.pills,
                t("letter.reader"),
                list(names),
                reader,
                partial(setattr, paper, "reader"),
                key="sheet-reader",
                format_func=names.get,
                required=True,
                wrap=True,
            )
    return models.get(reader)


def _read_with(sheet: OpenSheet, model: LetterModel | None) -> bool:
    """Has the sheet been read with this model? If not, a worker reads it again."""
    if sheet.model is model:
        return True
    if sheet.rereading is None or sheet.rereading[0] is not model:
        sheet.rereading = model, workers.start(reread, sheet.result, model, sheet.digits)
    if not wait_for(job := sheet.rereading[1]):
        return False
    sheet.result, sheet.model, sheet.rereading = job.result(), model, None
    st.rerun()  # another sheet's labels follow what was read, and so does the count above


def _add_samples(paper: Paper, sheets: list[OpenSheet], bench: Workbench) -> None:
    """Add the sheets' cells to the visitor's samples. Worksheets stay open, for the rounds."""
    before = len(bench.samples)
    try:
        bench.samples = bench.samples.add(*(each for sheet in sheets for each in sheet.samples()))
    except RecognizerError as error:
        paper.outcome = error.with_traceback(None)
    else:
        paper.outcome = t("teach.paper.added", count=len(bench.samples) - before)
        paper.close(*(each.id for each in sheets if not each.result.is_worksheet))
