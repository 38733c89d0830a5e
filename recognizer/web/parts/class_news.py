"""A visitor in a live class: who they are, and keeping their screen up to date with its news."""

import secrets
from collections.abc import Sequence
from dataclasses import dataclass
from html import escape

import streamlit as st

from recognizer.letter.networks import LetterModel
from recognizer.web.parts.components import component
from recognizer.web.parts.language import isolate, t
from recognizer.web.parts.round_chart import round_name
from recognizer.web.parts.widgets import as_markdown
from recognizer.web.parts.workbench import Workbench, get_workbench
from recognizer.web.server import classroom
from recognizer.web.server.class_routes import PUPIL_COOKIE, TEACHER_COOKIE, pupil_tag
from recognizer.web.server.classroom import Classroom

BOARD_EVERY, PUPIL_EVERY = 1500, 3000  # milliseconds between a browser's questions
LABELS_NAMED = 10  # of a longer task, only the first are named


@dataclass
class Member:
    """One visitor, and the state of the class that their screen shows."""

    tag: str  # under which this browser's drawings are kept
    teacher_key: str | None
    task: tuple[str, ...] = ()
    model: LetterModel | None = None
    board_news: int = 0

    def catch_up(self, room: Classroom, bench: Workbench) -> list[str]:
        """Take over the class's task and model, and tell the board. Gives the news in words."""
        task, model, news = room.task, room.model, []
        if task != self.task:
            news.append(task_in_words(task) if task else t("board.pupil.task_over"))
        if model is not self.model:
            name = class_model_name(room, model)
            news.append(
                t("board.pupil.new_model", model=name) if model else t("board.pupil.model_gone")
            )
        self.task, self.model = task, model
        bench.receive(model)
        if room.keys.is_teacher(self.teacher_key):
            room.attendance.forget(self.tag)
        else:
            room.attendance.note_screen(self.tag, model)
        return news


def get_member() -> Member:
    """This visitor. Without cookies, a pupil's tag lasts for one visit."""
    if "member" not in st.session_state:
        cookies, room = st.context.cookies, classroom.current
        tag = pupil_tag(cookies.get(PUPIL_COOKIE) or secrets.token_hex(16))
        task, model = (room.task, room.model) if room else ((), None)
        st.session_state["member"] = Member(tag, cookies.get(TEACHER_COOKIE), task, model)
    return st.session_state["member"]


def is_teacher() -> bool:
    room = classroom.current
    return room is not None and room.keys.is_teacher(get_member().teacher_key)


def watch_the_class(*, on_board: bool) -> None:
    """Tell of the class's news, and have the browser ask for more.

    Call this before anything of the class is drawn, or a change in between would be missed.
    """
    if (room := classroom.current) is None:
        return
    member, on_board = get_member(), on_board and is_teacher()
    for words in member.catch_up(room, get_workbench()):
        if not on_board:
            st.toast(as_markdown(words), icon=":material/co_present:")
    member.board_news = room.board_news if on_board else 0
    _listen(room, on_board=on_board)


@st.fragment
def _listen(room: Classroom, *, on_board: bool) -> None:
    """The browser reruns this fragment when there is news, and the fragment reruns the screen.

    If the browser asked for the whole screen itself, Streamlit would drop a tap that was still
    waiting for its turn.
    """
    member, news = get_member(), room.board_news if on_board else room.pupil_news
    if on_board:
        is_stale = news != member.board_news
    else:
        is_stale = room.task != member.task or room.model is not member.model
    if is_stale:
        st.rerun()
    kind, every = ("board", BOARD_EVERY) if on_board else ("pupil", PUPIL_EVERY)
    data = {"kind": kind, "shown": news, "every": every}
    component("news")(key="news", data=data, on_news_change=lambda: None)


def class_model_name(room: Classroom, model: LetterModel | None) -> str:
    """Name a model, such as "The class's model: One of each (6 drawings)"."""
    name, its_round = t("letter.reader.class"), room.round_of(model)
    return f"{name}: {round_name(its_round)}" if its_round else name


def task_in_words(task: Sequence[str]) -> str:
    labels = " ".join(task[:LABELS_NAMED]) + " …" * (len(task) > LABELS_NAMED)
    return t("board.pupil.join", labels=isolate(labels))


def show_class_strip(letter_page: st.Page, *, says_who_reads: bool) -> None:
    """Name the class's task and model, with a link to them, on a screen that has neither."""
    room, model = classroom.current, get_workbench().class_model
    if room is None or not (room.task or model):
        return
    sentences = [task_in_words(room.task)] if room.task else []
    if model:
        sentences.append(t("board.pupil.model_waits", model=class_model_name(room, model)))
    if says_who_reads:
        sentences.append(t("board.pupil.shipped_reads_here"))
    with st.container(
        key="class-strip", horizontal=True, vertical_alignment="center", gap="xsmall"
    ):
        st.html(f'<p role="status">{escape(" · ".join(sentences))}</p>', width="stretch")
        st.page_link(letter_page, label=t("board.pupil.go"), icon=":material/stylus_note:")
