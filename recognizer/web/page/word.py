"""One word, enlarged: how the segmenter cut it, and what the network scored along it."""

from collections.abc import Iterator
from html import escape

import streamlit as st
from PIL import Image

from recognizer.alphabet import HALF_SPACE
from recognizer.figures import contour
from recognizer.figures.network import ScoreTable, draw_scores, score_table
from recognizer.figures.page import trace_of
from recognizer.page.methods.contour import ContourTrace
from recognizer.page.results import Word
from recognizer.web.language import isolate, number, t
from recognizer.web.page.desk import Reading
from recognizer.web.parts import (
    as_markdown,
    bars_html,
    card,
    picture_card,
    picture_html,
    show_cards,
)

SHOWN_AS = {"": "·", " ": "␣", HALF_SPACE: "¦"}


def show_word(reading: Reading) -> None:
    row, place = reading.picked_place
    line = reading.page.lines[row]
    word = line.words[place]
    _show_word_bar(reading, word)
    stages = line.stages[word.piece] if line.stages else None
    cuts, scores = (stages and trace_of(stages, method) for method in ("contour", "network"))
    with st.container(key="word-stages"):
        if cuts:
            st.subheader(t("page.cutting"), anchor=False)
            show_cards(_segmenter_cards(cuts, word), "wide")
        if scores:
            st.subheader(t("page.scoring"), anchor=False)
            along = f'<div class="along" dir="rtl">{picture_html(draw_scores(scores))}</div>'
            table = _score_table_html(score_table(scores, *word.columns))
            for name, content in (("line", along), ("ctc", table)):
                show_cards([card(t(f"page.{name}.title"), content, t(f"page.{name}.says"))], "wide")
        if not cuts and not scores:
            shares = bars_html((letter.text, letter.confidence) for letter in word.letters)
            show_cards([card(t("page.letters.title"), shares, t("page.other_method"))], "wide")


def _show_word_bar(reading: Reading, word: Word) -> None:
    words = reading.page.words
    onward = [(reading.picked + step) % len(words) for step in range(1, len(words) + 1)]
    doubtful = [index for index in onward[:-1] if words[index].doubtful]

    def pick_button(name: str, index: int, icon: str | None) -> None:
        arguments = (reading, "picked", index)
        st.button(
            t(f"page.{name}"), key=f"{name}-word", icon=icon, on_click=setattr, args=arguments
        )

    with st.container(key="word-bar", horizontal=True, vertical_alignment="center"):
        sure = t("page.confidence", share=number(min(word.confidence, 0.99), ".0%"))
        st.html(f'<div class="picked-word"><bdi>{escape(word.text)}</bdi>{escape(sure)}</div>')
        if word.alternative:
            st.button(
                as_markdown(t("page.use", word=isolate(word.alternative))),
                key="use-alternative",
                type="primary" if word.doubtful else "secondary",
                on_click=reading.replace_picked,
                args=[word.alternative],
            )
        pick_button("back", (reading.picked - 1) % len(words), ":material/arrow_back:")
        pick_button("next", onward[0], ":material/arrow_forward:")
        if doubtful:
            pick_button("doubt", doubtful[0], None)


def _stage(key: str, picture: Image.Image) -> str:
    return picture_card(t(f"{key}.title"), picture, t(f"{key}.says"))


def _segmenter_cards(trace: ContourTrace, word: Word) -> Iterator[str]:
    yield _stage("page.contour", contour.draw_contour(trace, *word.columns))
    yield _stage("page.first_cuts", contour.draw_first_cuts(trace, *word.columns))
    for figure in contour.draw_corrections(trace, *word.columns):
        yield _stage(f"rules.{figure.rule}", figure.picture)
    yield _stage("page.candidates", contour.draw_candidates(trace, *word.columns))
    yield _stage("page.final_cuts", contour.draw_final_cuts(trace, *word.columns))
    sentence = t("page.letters.says")
    named = [letter.char for part in trace.subwords_in(*word.columns) for letter in part.named]
    if named:
        sentence += " " + t("page.letters.named", letters=isolate(" ".join(named)))
    shares = [(letter.text, letter.score) for letter in trace.letters_in(*word.columns)]
    yield card(t("page.letters.title"), bars_html(shares), sentence)


def _score_table_html(table: ScoreTable) -> str:
    def shown(symbol: str) -> str:
        return escape(SHOWN_AS.get(symbol, symbol))

    def cell(chance: float) -> str:
        tenths = number(round(10 * chance)) if chance >= 0.05 else ""
        return (
            f'<td class="{"strong" * (chance > 0.55)}" style="--chance:{chance:.0%}">{tenths}</td>'
        )

    steps = len(table.best)
    rows = [f'<th></th><td class="ink" colspan="{steps}">{picture_html(table.picture)}</td>']
    for symbol, chances in zip(table.symbols, table.chances.tolist(), strict=True):
        name = shown(symbol) if symbol else escape(t("page.ctc.blank"))
        rows.append(f"<th>{name}</th>" + "".join(map(cell, chances)))
    for name, symbols in (("best", table.best), ("kept", table.collapsed)):
        cells = (shown(symbol) if symbol or name == "best" else "" for symbol in symbols)
        heading = f"<th>{escape(t(f'page.ctc.{name}'))}</th>"
        rows.append(heading + "".join(f'<td class="{name}">{text}</td>' for text in cells))
    body = "".join(f"<tr>{row}</tr>" for row in rows)
    return f'<div class="along" dir="rtl"><table style="--steps:{steps}">{body}</table></div>'
