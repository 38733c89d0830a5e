"""Step 2: the drawings, letter by letter, with the mistakes marked. A tap selects a drawing."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import partial
from html import escape
from math import ceil

import streamlit as st

from recognizer.letter.answers import LABELS
from recognizer.teaching.rounds import Round, is_for
from recognizer.web.parts.components import show_clickable
from recognizer.web.parts.language import isolate, number, t
from recognizer.web.parts.widgets import choose, show_note
from recognizer.web.screens.board.steps import attempt
from recognizer.web.server.class_folder import Drawing
from recognizer.web.server.classroom import Classroom

ASPECT = 2.3  # the wall's width over its height, as in board.css
FEWEST_LINES, MOST_LINES = 5, 11  # of tiles; beyond that they are too small for a classroom
MOST_COLUMNS = 8


@dataclass(frozen=True)
class WallLayout:
    columns: int  # of letters, side by side
    tiles_across: int  # in one letter's line, after its heading
    lines: int  # for one letter

    @property
    def capacity(self) -> int:
        """How many tiles one letter has room for."""
        return self.tiles_across * self.lines


def fit_wall(letters: int, most_drawings: int) -> WallLayout:
    """Choose the largest tiles at which the fullest letter fits a projector; else the smallest."""
    for lines in range(FEWEST_LINES, MOST_LINES + 1):
        across = lines * ASPECT
        layouts = [
            WallLayout(columns, ceil(across / columns) - 1, lines // ceil(letters / columns))
            for columns in range(1, min(letters, MOST_COLUMNS) + 1)
        ]
        roomiest = max(layouts, key=lambda layout: layout.capacity)
        if roomiest.capacity >= most_drawings:
            return roomiest
    # With a great many letters not even one line each fits, and the wall scrolls.
    return roomiest if roomiest.capacity else WallLayout(MOST_COLUMNS, 2, 1)


def show(room: Classroom) -> None:
    waiting = room.all_in("waiting")
    has_held = room.holds_back or bool(waiting)
    # Off at first, and only for this screen: what is held back is not for the projector.
    shows_held = has_held and st.session_state.get("board-shows-held", False)
    drawings = waiting if shows_held else room.all_in("pool")
    answers = {each.sample.id: each.answer for each in drawings}
    with st.container(key="wall-tools", horizontal=True, gap="xsmall", vertical_alignment="center"):
        tally = st.container(width="stretch")
        if shows_held:
            # It approves those that were on the screen, and none that has come since.
            approve = partial(attempt, room.approve, waiting)
            st.button(t("board.wall.approve_all"), "approve-all", type="primary", on_click=approve)
        elif (marker := room.runner.chosen) and _marks_by(marker):
            # A round of letters leaves the digits to the shipped model, and the other way round.
            others = {d.sample.id: d.answer for d in drawings if not is_for(marker.model, d.sample)}
            answers = others | room.runner.answers.get(marker, {})
        _show_tally(tally, drawings, answers)
        if has_held:
            _offer_held(len(waiting), shows_held)
        if room.removals:
            undo = partial(attempt, room.undo)
            st.button(t("board.wall.undo"), "undo-removal", icon=":material/undo:", on_click=undo)
    chosen = room.drawings.get(st.session_state.get("board-chosen", ""))
    with st.container():
        if drawings:
            _show_drawings(drawings, answers, chosen)
        elif not shows_held:
            show_note(t("board.wall.empty" if room.task else "board.wall.closed"))
    if chosen and chosen.place != "removed":
        with st.container(key="chosen-drawing"):
            _show_actions(room, chosen)


def _offer_held(count: int, shows_held: bool) -> None:
    st.button(
        t("board.wall.back") if shows_held else t("board.wall.waiting", count=count),
        "show-held",
        icon=":material/visibility_off:" if shows_held else ":material/visibility:",
        help=None if shows_held else t("board.wall.waiting_means"),
        on_click=st.session_state.update,
        args=[{"board-shows-held": not shows_held, "board-chosen": "", "board-opened": ""}],
    )


def _marks_by(its_round: Round) -> bool:
    """Ask whose mistakes are to be marked. True for this round's, False for the shipped model's.

    The shipped model's come first: they point to bad drawings, which an early round's would hide.
    """
    reader = st.session_state.get("board-marks", "shipped")
    names = {"shipped": t("letter.reader.shipped"), "class": t(f"rounds.kind.{its_round.kind}")}
    choose(
        st.pills,
        t("board.wall.marks"),
        list(names),
        reader,
        partial(st.session_state.__setitem__, "board-marks"),
        key=f"marks-{its_round.kind}",
        format_func=names.get,
        required=True,
        label_visibility="collapsed",
    )
    return reader == "class"


def _mistakes(drawings: Sequence[Drawing], answers: Mapping[str, str]) -> dict[str, str]:
    """The wrong answers, by sample id. A round has none yet for a drawing that has just come."""
    given = ((each, answers.get(each.sample.id)) for each in drawings)
    return {each.sample.id: read for each, read in given if read and not each.is_read_as(read)}


def _show_tally(
    place: st.delta_generator.DeltaGenerator, drawings: list[Drawing], answers: Mapping[str, str]
) -> None:
    words = t(
        "board.wall.tally",
        count=len(drawings),
        pupils=len({each.pupil for each in drawings}),
        wrong=len(_mistakes(drawings, answers)),
    )
    if unread := sum(each.sample.id not in answers for each in drawings):
        words += f" ({t('board.wall.unread', count=unread)})"
    place.html(f'<div class="tally"><strong>{escape(words)}</strong></div>')


def _show_drawings(
    drawings: list[Drawing], answers: Mapping[str, str], chosen: Drawing | None
) -> None:
    mistakes, opened = _mistakes(drawings, answers), st.session_state.get("board-opened")

    def tile(drawing: Drawing) -> str:
        sample, read_as = drawing.sample, mistakes.get(drawing.sample.id)
        is_by_same_pupil = chosen is not None and chosen.pupil == drawing.pupil
        kinds = ["wrong"] * bool(read_as) + ["same"] * is_by_same_pupil
        return (
            f'<button value="{sample.id}" class="{" ".join(kinds)}" '
            f'aria-pressed="{str(drawing == chosen).lower()}">'
            f'<img src="/class/drawings/{sample.id}.png" alt="{sample.label}">'
            + (f"<b>{escape(read_as)}</b>" if read_as else "")
            + "</button>"
        )

    by_label: dict[str, list[Drawing]] = {}
    for drawing in drawings:
        by_label.setdefault(drawing.sample.label, []).append(drawing)
    if opened in by_label:
        by_label = {opened: by_label[opened]}
    layout = fit_wall(len(by_label), max(map(len, by_label.values())))
    sections = []
    for label in sorted(by_label, key=LABELS.index):
        own = shown = by_label[label]
        if len(own) > layout.capacity and label != opened:  # the newest, and a button for the rest
            shown = own[len(own) - layout.capacity + 1 :]
        hidden = len(own) - len(shown)
        more = f'<button value="{label}" class="more">+{number(hidden)}</button>' * bool(hidden)
        if label == opened:
            more = f'<button value="{label}" class="more">{escape(t("board.wall.close"))}</button>'
        head = f"<h3><bdi>{label}</bdi><small>{number(len(own))}</small></h3>"
        sections.append(f"<section>{head}<div>{more}{''.join(map(tile, shown))}</div></section>")
    style = f"--columns:{layout.columns};--across:{layout.tiles_across}"
    show_clickable(f'<div class="wall" style="{style}">{"".join(sections)}</div>', "wall", _pick)


def _pick(value: str) -> None:
    """Select a drawing, or open all of one letter's. A second tap undoes that."""
    name = "board-opened" if value in LABELS else "board-chosen"
    st.session_state[name] = "" if st.session_state.get(name) == value else value


def _show_actions(room: Classroom, chosen: Drawing) -> None:
    theirs = [each for each in room.all_in("pool", "waiting") if each.pupil == chosen.pupil]
    actions = {
        "approve": partial(room.approve, [chosen]),
        "remove": partial(room.remove, [chosen]),
        "remove_all": partial(room.remove, theirs),
        "close": partial(_pick, chosen.sample.id),
    }
    if chosen.place != "waiting":
        del actions["approve"]
    with st.container(horizontal=True, gap="xsmall", vertical_alignment="center"):
        letters = {"label": isolate(chosen.sample.label), "answer": isolate(chosen.answer)}
        st.html(f"<b>{escape(t('board.wall.chosen', **letters))}</b>", width="content")
        for name, action in actions.items():
            words = t(f"board.wall.{name}", count=len(theirs))
            st.button(words, f"drawing-{name}", on_click=attempt, args=[action])
