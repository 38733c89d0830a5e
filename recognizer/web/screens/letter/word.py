"""The first screen's Word tab: write a word, get the answer, and see how it was read."""

from html import escape

import streamlit as st

from recognizer.figures.word import stage_pictures
from recognizer.lines.cursive.guesses import letters_of
from recognizer.lines.cursive.word import Alternative, WordResult, WordStages, read_word
from recognizer.web.parts.canvas import Pad, show_pad
from recognizer.web.parts.language import isolate, t
from recognizer.web.parts.letter_names import MOST_SURE, percent
from recognizer.web.parts.widgets import (
    as_markdown,
    bars_html,
    card,
    choose,
    picture_card,
    show_cards,
)
from recognizer.web.screens.letter.tabs import get_tab, lone_letter, move_picture, show_upload_box

DOUBTFUL = 0.5  # below this confidence, the answer says that it is only a guess


@st.fragment
def show_word() -> None:
    """Show the pad, the answer and the stages. A stroke reruns this fragment alone."""
    tab = get_tab("word")
    pad, grey = tab.pad, tab.picture()
    result = None if grey is None else read_word(grey)
    # A tapped alternative holds until the writing changes.
    changes, rank = st.session_state.get("word-tapped", (None, None))
    if changes != pad.changes or rank is None:
        rank = 0 if result and result.sure else None  # a scribble's guesses are only offered

    with st.container(key="word-workspace"):
        with st.container(key="pad", gap="xsmall"):
            show_pad(pad)
        with st.container(key="answer", gap="xsmall"):
            st.html(answer_html(result, rank))
            if result and len(result.alternatives) > (1 if result.sure else 0):
                _offer_alternatives(result, rank, pad)
            if grey is not None and result and (letter := lone_letter(grey, result)):
                words = t("letter.as_letter", char=isolate(letter))
                if st.button(words, "as-letter", width="stretch"):
                    move_picture(tab, "letter")
                    st.rerun()
        with st.container(key="sources"):
            show_upload_box(tab, t("word.upload"))
    if result and result.stages and result.alternatives:
        st.subheader(t("letter.how"), anchor=False)
        with st.container(key="stages"):
            show_cards(_stage_cards(result, result.stages, rank or 0), "lines")


def answer_html(result: WordResult | None, rank: int | None) -> str:
    """The answer box for the alternative of this rank; without a rank, it says "not sure"."""
    if result is None:
        content = f'<div class="waiting">{escape(t("word.waiting"))}</div>'
    elif rank is None:
        reason = t("letter.reason.blank" if result.reason == "blank" else "word.scribble")
        content = f'<div class="unsure">{escape(t("letter.not_sure"))}</div><p>{escape(reason)}</p>'
    else:
        shown = result.alternatives[rank]
        share = percent(shown.confidence)
        if rank or not result.sure:
            remark = t("word.picked", share=share)
        elif shown.confidence < DOUBTFUL:
            remark = t("word.doubtful", share=share)
        else:
            remark = t("letter.confidence", share=share)
        text = f'<div class="text" lang="fa" dir="auto">{escape(shown.text)}</div>'
        content = f"{text}<p>{escape(remark)}</p>"
    return f'<div class="answer" aria-live="polite">{content}</div>'


def _offer_alternatives(result: WordResult, rank: int | None, pad: Pad) -> None:
    texts = [each.text for each in result.alternatives]

    def tap(text: str | None) -> None:
        st.session_state["word-tapped"] = pad.changes, texts.index(text) if text in texts else None

    choose(
        st.pills,
        t("word.alternatives"),
        texts,
        None if rank is None else texts[rank],
        tap,
        key="alternatives",
        format_func=lambda text: as_markdown(isolate(text)),
        wrap=True,
    )


def _stage_cards(result: WordResult, stages: WordStages, rank: int) -> list[str]:
    rows, columns = stages.strip.ink.shape
    sentences = {
        "input": t("word.says.input"),
        "skeleton": t("word.says.skeleton"),
        "strip": t("word.says.strip", rows=rows, columns=columns),
        "letters": t("word.says.letters", steps=len(stages.log_chances)),
    }
    cards = [
        picture_card(t(f"word.stage.{name}"), picture, sentences[name])
        for name, picture in stage_pictures(result, rank).items()
    ]
    bars = bars_html((each.text, min(each.confidence, MOST_SURE)) for each in result.alternatives)
    ranking = card(t("word.stage.ranking"), bars, t("word.says.ranking"))
    return [*cards, _lexicon_card(stages.unaided, result.alternatives[0]), ranking]


def _lexicon_card(unaided: str, best: Alternative) -> str:
    if letters_of(unaided) == letters_of(best.text):
        sentence = t("word.says.unchanged")
    else:
        sentence = t("word.says.changed", before=isolate(unaided or "…"), after=isolate(best.text))
    if any(map(str.isalpha, best.text)):
        sentence += " " + t("word.says.known" if best.in_lexicon else "word.says.unknown")
    content = "".join(
        f'<div><small>{escape(label)}</small><bdi lang="fa">{escape(text)}</bdi></div>'
        for label, text in ((t("word.unaided"), unaided or "…"), (t("word.aided"), best.text))
    )
    return card(t("word.stage.lexicon"), f'<div class="before-after">{content}</div>', sentence)
