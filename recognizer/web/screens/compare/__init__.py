"""The Compare screen: five methods read one line, which sliders make harder."""

from collections.abc import Callable, Hashable
from contextlib import suppress
from dataclasses import dataclass, field, replace
from functools import partial
from html import escape
from typing import Any

import streamlit as st
from PIL import Image, ImageDraw

from recognizer.errors import RecognizerError
from recognizer.figures import palette
from recognizer.figures.network import draw_scores
from recognizer.lines.dictionaries.bodies import largest_between
from recognizer.lines.dictionaries.lookup import KINDS
from recognizer.training.synthesis.corpus import tidy_sentence
from recognizer.training.synthesis.trial_lines import SAMPLE_LINES
from recognizer.web.parts.inbox import show_inbox
from recognizer.web.parts.language import isolate, number, t
from recognizer.web.parts.widgets import (
    choose,
    picture_card,
    picture_html,
    show_cards,
    show_error,
    show_heading,
    show_note,
    wait_for,
)
from recognizer.web.screens.compare import views
from recognizer.web.screens.compare.trial import (
    RESOLUTIONS,
    LineTrial,
    Settings,
    SourceLine,
    Span,
    errors_by_resolution,
    run_trial,
    take_line,
)
from recognizer.web.server import workers
from recognizer.web.server.budget import Upload

LONGEST_TEXT, LONGEST_TRUTH = 80, 400
QUICK_ANSWER = 2.0  # seconds that a rerun waits for the readings before it shows progress instead
SLIDERS = {
    "dpi": RESOLUTIONS,
    "noise": range(0, 101, 10),
    "slant": range(-30, 31, 5),
    "kashida": range(5),
}


@dataclass
class KeptJob:
    """A job that starts again only when its question changes, and keeps its last answer."""

    question: Hashable = None
    job: workers.Job | None = None
    answer: Any = None

    def ask(self, question: Hashable, *call: Any) -> workers.Job:
        if self.job is None or question != self.question:
            self.drop()
            self.question, self.job = question, workers.start(*call)
        return self.job

    def drop(self) -> None:
        if self.job:
            self.job.cancel()
        self.job = None


@dataclass
class Bench:
    """What this visitor has chosen. It outlives the screen's widgets."""

    kind: str = "sample"
    sample: str = SAMPLE_LINES[0]
    typed: str = ""
    settings: Settings = field(default_factory=Settings)
    subword: int | None = None
    descriptors: int = 7
    uploaded: SourceLine | None = None
    truth: str = ""  # what the upload says, as the visitor has corrected it
    upload_count: int = 0
    trial: KeptJob = field(default_factory=KeptJob)
    curves: KeptJob = field(default_factory=KeptJob)

    def set(self, name: str, value: Any) -> None:
        self.settings = replace(self.settings, **{name: value})


def show() -> None:
    show_heading(t("compare.title"), t("compare.lead"))
    bench: Bench = st.session_state.setdefault("compare-bench", Bench())
    try:
        with st.container(key="compare-controls"):
            with st.container():
                source = _choose_source(bench)
            with st.container(key="compare-sliders"):
                _show_sliders(bench)
        if source:
            _show_results(bench, source)
    except RecognizerError as error:
        show_error(error)


def _pick(widget: Callable[..., Any], bench: Bench, name: str, options: Any, **more: Any) -> None:
    label, keep = t(f"compare.{name}"), partial(setattr, bench, name)
    choose(widget, label, options, getattr(bench, name), keep, key=f"compare-{name}", **more)


def _slider(label: str, options: Any, **more: Any) -> None:
    st.select_slider(label, options, format_func=number, **more)


def _show_sliders(bench: Bench) -> None:
    for name, options in SLIDERS.items():
        label, value = t(f"compare.{name}"), getattr(bench.settings, name)
        choose(_slider, label, options, value, partial(bench.set, name), key=f"compare-{name}")


def _choose_source(bench: Bench) -> SourceLine | None:
    kinds = ("sample", "typed", "upload")
    names = {"format_func": lambda kind: t(f"compare.kind.{kind}"), "required": True}
    _pick(st.pills, bench, "kind", kinds, label_visibility="collapsed", **names)
    if bench.kind == "sample":
        _pick(st.selectbox, bench, "sample", SAMPLE_LINES)
        return SourceLine(bench.sample)
    if bench.kind == "upload":
        return _uploaded_source(bench)
    _ask_for_text(bench, "typed", LONGEST_TEXT, "compare-text")
    text = tidy_sentence(bench.typed[:LONGEST_TEXT])
    if any(char.isalnum() for char in text):
        return SourceLine(text)
    show_note(t("compare.no_letters" if bench.typed else "compare.waiting"))
    return None


def _uploaded_source(bench: Bench) -> SourceLine | None:
    def accept(upload: Upload, source: SourceLine) -> str:
        bench.uploaded, bench.upload_count = source, bench.upload_count + 1
        bench.truth = source.text
        return t("shell.opened", file=isolate(upload.name))

    show_inbox("compare-file", t("compare.upload"), partial(workers.start, take_line), accept)
    if (source := bench.uploaded) is None:
        return None
    _ask_for_text(bench, "truth", LONGEST_TRUTH, f"compare-truth-{bench.upload_count}")
    truth = tidy_sentence(bench.truth[:LONGEST_TRUTH])
    if any(char.isalnum() for char in truth):
        return replace(source, text=truth)
    show_note(t("compare.no_truth"))
    return source


def _ask_for_text(bench: Bench, name: str, longest: int, key: str) -> None:
    """A text box for this field of the bench. Streamlit forgets a box that is out of sight."""

    def keep() -> None:
        setattr(bench, name, st.session_state[key])

    st.text_input(t(f"compare.{name}"), getattr(bench, name), longest, key=key, on_change=keep)


def _show_results(bench: Bench, source: SourceLine) -> None:
    line = (source.text, None if source.grey is None else bench.upload_count)
    any_resolution = (line, replace(bench.settings, dpi=0))
    if any_resolution != bench.curves.question:
        bench.curves.drop()  # make way for the readings
    job = bench.trial.ask((line, bench.settings), run_trial, source, bench.settings)
    with suppress(TimeoutError):
        job.future.exception(QUICK_ANSWER)
    with st.container(key="compare-progress"):
        if ready := wait_for(job):
            bench.trial.answer = job.result()
    trial: LineTrial | None = bench.trial.answer
    if trial is None:
        return

    if bench.subword is None or bench.subword >= len(trial.subwords):
        lengths = [(len(text), place) for place, (text, _, _) in enumerate(trial.subwords[:2])]
        bench.subword = max(lengths)[1] if lengths else None  # the second has more to show of POSS
    span = None if bench.subword is None else trial.subwords[bench.subword]
    cards = (views.reading_card(*pair, trial.truth) for pair in trial.results.items())
    underlined = span if st.session_state.get("compare-inside") else None
    st.html(f'{_line_html(trial, underlined)}<div class="readings">{"".join(cards)}</div>')
    st.html(f'<p class="compare-key">{escape(t("compare.marks"))}</p>')

    _show_title(t("compare.chart"), t("compare.chart.about"))
    with st.container(key="compare-chart"):
        if ready:
            call = (errors_by_resolution, source, bench.settings, workers.report)
            curves = bench.curves.ask(any_resolution, *call)
            if wait_for(curves, lambda done: (done[-1][0] / len(RESOLUTIONS), t("shell.working"))):
                st.vega_lite_chart(views.chart_spec(curves.result()), width="stretch")
    inside = st.expander(t("compare.inside"), key="compare-inside", on_change="rerun")
    if span and inside.open:
        with inside:
            _show_inside(bench, trial, span)


def _line_html(trial: LineTrial, span: Span | None) -> str:
    """The line with its own pixels, and a bar under the chosen sub-word."""
    height, width = trial.grey.shape
    zoom = max(1200 // width, 1)
    picture = Image.fromarray(trial.grey).convert("RGB")
    picture = picture.resize((width * zoom, height * zoom), Image.Resampling.NEAREST)
    if span:
        bar = (span[1] * zoom, 0.95 * picture.height, max(span[1:]) * zoom, picture.height)
        ImageDraw.Draw(picture).rectangle(bar, palette.BLUE)
    return f'<div class="specimen">{picture_html(picture, trial.truth)}</div>'


def _show_title(title: str, about: str, method: str | None = None) -> None:
    tag, style = ("h3", f"--method:{views.LOOKS[method][0]}") if method else ("h2", "")
    heading = f"<{tag}>{escape(title)}</{tag}><p>{escape(about)}</p>"
    st.html(f'<div class="compare-title" style="{style}">{heading}</div>')


def _show_cards(cards: list[str] | None) -> None:
    if cards:
        show_cards(cards, "wide")
    else:
        show_note(t("compare.nothing"))


def _show_inside(bench: Bench, trial: LineTrial, span: Span) -> None:
    st.caption(t("compare.inside.about"))
    _pick(
        st.pills,
        bench,
        "subword",
        range(len(trial.subwords)),
        # Pills are told apart by their labels, so equal sub-words get unseen padding.
        format_func=lambda place: trial.subwords[place][0] + "\u2060" * place,
        required=True,
        label_visibility="collapsed",
    )
    subword, left, right = span

    def begin(method: str) -> Any:
        _show_title(views.method_name(method), t(f"compare.method.{method}"), method)
        return trial.results[method].reading.trace

    trace = begin("holistic")
    _show_cards(trace and views.holistic_cards(trace, left, right))

    _show_title(t("compare.dictionaries"), t("compare.dictionaries.about"), "holistic")
    with st.container(key="compare-dictionaries"):
        _pick(_slider, bench, "descriptors", (1, 2, 3, 4, 5, 6, 7, 10, 16, 32))
        choose(
            st.pills,
            t("compare.narrow"),
            KINDS,
            bench.settings.dictionary,
            partial(bench.set, "dictionary"),
            key="compare-narrow",
            format_func=lambda kind: t(f"compare.{kind}"),
        )
    body = largest_between(trial.bodies, left, right)
    _show_cards(views.dictionary_cards(body, subword, bench.descriptors) if body else None)

    trace = begin("columns")
    _show_cards(trace and views.columns_cards(trace, left, right))
    trace = begin("contour")
    _show_cards(trace and views.contour_cards(trace, left, right))
    scores = draw_scores(begin("network"))
    _show_cards([picture_card(t("how.line.title"), scores, t("how.line.says"))])
