"""The first screen's three tabs: what each has to read, and moving it to a surer reader's tab."""

from dataclasses import dataclass
from functools import partial

import numpy as np
import streamlit as st

from recognizer.imaging.ink import shrink
from recognizer.imaging.load import load_grey
from recognizer.letter.model_file import shipped_model
from recognizer.letter.pipeline import LetterResult, decide, read_letter
from recognizer.lines.cursive.word import WordResult
from recognizer.web.parts import strokes
from recognizer.web.parts.canvas import Pad
from recognizer.web.parts.inbox import Inbox, get_inbox, show_inbox
from recognizer.web.parts.language import isolate, t
from recognizer.web.parts.widgets import button_html
from recognizer.web.server import workers
from recognizer.web.server.budget import Upload

TABS = ("letter", "digit", "word")
WORD_CANVAS = (720, 360)  # word.css repeats these proportions
WORD_PEN_WIDTH = 8
KEPT_SIDE = 2048  # pixels; a larger upload is shrunk, as the readers work on far less still
LEAST_CONFIDENCE = 0.7  # of another tab's reader, for it to be offered
SURE_WORD = 0.9  # the confidence from which a word is not taken for one letter


@dataclass
class Tab:
    """A pad, and the upload that stands in for its drawing until the pad is used again."""

    name: str
    pad: Pad
    inbox: Inbox
    upload: np.ndarray | None = None
    pad_changes: int = 0  # when the upload came

    def picture(self) -> np.ndarray | None:
        """What there is to read. An upload, even one on its way, is dropped if the pad was used."""
        if self.pad_changes != self.pad.changes:
            self.upload, self.pad_changes = None, self.pad.changes
            self.inbox.clear()
        return self.pad.picture() if self.pad.drawing else self.upload

    def put_picture(self, grey: np.ndarray) -> None:
        self.pad.clear()
        self.upload, self.pad_changes = grey, self.pad.changes


def get_tab(name: str) -> Tab:
    pad = Pad("handwriting", (), WORD_PEN_WIDTH, WORD_CANVAS) if name == "word" else Pad(name)
    return st.session_state.setdefault(f"tab-{name}", Tab(name, pad, get_inbox(f"{pad.name}-file")))


def switch_to(name: str) -> None:
    """Show another tab. The address keeps the choice, so a link or a reload leads back to it."""
    st.query_params["draw"] = name


def show_upload_box(tab: Tab, label: str) -> None:
    def accept(upload: Upload, grey: np.ndarray) -> str:
        tab.put_picture(grey)
        return t("shell.opened", file=isolate(upload.name))

    show_inbox(f"{tab.pad.name}-file", label, partial(workers.start, load_picture), accept)


def load_picture(upload: Upload) -> np.ndarray:
    """Open an upload as a small grey picture. Runs in a worker process."""
    return shrink(load_grey(upload), KEPT_SIDE)[0]


def surer_character(result: LetterResult, *, digits: bool) -> str | None:
    """What the digit reader makes of a letter, or the letter reader of a digit, if it is surer."""
    if result.stages is None:
        return None
    other = decide(result.stages, shipped_model(digits=not digits)).decision
    to_beat = max(result.confidence if result.letter else 0, LEAST_CONFIDENCE)
    return other.letter if other.confidence > to_beat else None


def lone_letter(grey: np.ndarray, word: WordResult) -> str | None:
    """The letter that was written in place of a word, if that is what it seems to be."""
    if word.sure and len(word.text) > 1 and word.confidence >= SURE_WORD:
        return None  # the letter reader knows no words, so its 99% for one says nothing
    result = read_letter(grey)
    if result.letter == word.text:
        return result.letter
    to_beat = max(word.confidence if word.sure else 0, LEAST_CONFIDENCE)
    return result.letter if result.confidence > to_beat else None


def offer_html(name: str, char: str = "") -> str:
    """A button that takes the picture to another tab, where it may be read as `char`."""
    return button_html(t(f"letter.as_{name}", char=isolate(char)), f"move:{name}", primary=not char)


def move_picture(source: Tab, name: str) -> None:
    """Copy a drawing, or the upload in its place, to another tab, and show that."""
    target = get_tab(name)
    if source.pad.drawing:
        largest_scale = max(target.pad.pen_width / source.pad.pen_width, 1)
        target.pad.load(strokes.centred(source.pad.drawing, target.pad.size, largest_scale))
    elif (grey := source.picture()) is not None:
        target.put_picture(grey)
    switch_to(name)
