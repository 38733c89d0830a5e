"""Pieces that the screens share. All text that passes through here is escaped."""

import base64
import io
import re
from collections.abc import Callable, Iterable, Mapping, Sequence
from html import escape
from typing import Any, Literal

import streamlit as st
from PIL import Image

from recognizer.errors import RecognizerError
from recognizer.web.parts import language
from recognizer.web.parts.language import all_strings, number, t
from recognizer.web.server.workers import Job

POLL_SECONDS = 0.5
Layout = Literal["pair", "stages", "wide", "lines", "beside"]  # style sheet classes
Tone = Literal["plain", "good", "bad", "unsaved"]


def show_heading(title: str, lead: str) -> None:
    st.html(f'<div class="heading"><h1>{escape(title)}</h1><p>{escape(lead)}</p></div>')


def note_html(text: str, tone: Tone = "plain") -> str:
    """A remark in a box. While an "unsaved" one shows, the browser asks before it leaves."""
    return f'<p class="note {tone}" role="status">{escape(text)}</p>'


def show_note(text: str, tone: Tone = "plain") -> None:
    st.html(note_html(text, tone))


def error_html(error: RecognizerError) -> str:
    """An error in a box. In Persian, it leads with the cause that `strings/errors.toml` knows.

    The English message follows only if it adds something: a file's name, or an unknown cause.
    """
    name, _, cause = (message := str(error)).partition(": ")
    content = f'<span dir="ltr">{escape(message)}</span>'
    if language.current() != "en":
        causes = (texts for key, texts in all_strings().items() if key.startswith("errors.cause."))
        known = next((texts for texts in causes if texts["en"] in (cause or name)), None)
        lead = f"<b>{escape(known[language.current()] if known else t('errors.other'))}</b>"
        content = lead if known and not cause else lead + content
    return f'<p class="note bad" role="alert">{content}</p>'


def show_error(error: RecognizerError) -> None:
    st.html(error_html(error))


def button_html(
    words: str, value: str, icon: str = "", *, primary: bool = False, disabled: bool = False
) -> str:
    """A button that looks like Streamlit's, for HTML that reports its presses."""
    picture = f'<i aria-hidden="true" data-icon="{icon}"></i>' if icon else ""
    return (
        f'<button type="button" class="button{" primary" * primary}" value="{escape(value)}" '
        f'aria-disabled="{str(disabled).lower()}">{picture}<span>{escape(words)}</span></button>'
    )


def choices_html(label: str, action: str, names: Mapping[str, str], current: str | None) -> str:
    """A row of choices like Streamlit's pills. Each button's value is "action:name"."""
    buttons = "".join(
        f'<button type="button" role="radio" value="{action}:{escape(name)}" '
        f'aria-checked="{str(name == current).lower()}"><span>{escape(words)}</span></button>'
        for name, words in names.items()
    )
    group = f'<div role="radiogroup" aria-label="{escape(label)}">{buttons}</div>'
    return f'<div class="choices of-{action}"><p>{escape(label)}</p>{group}</div>'


def as_markdown(text: str) -> str:
    """Escape a user's text, such as a file name, for a widget's label, which is Markdown."""
    return re.sub(r"([!-/:-@\[-`{-~])", r"\\\1", text)


def as_ascii(label: str) -> str:
    """Write a label as HTML entities: Streamlit is slow to look for emojis in any other text."""
    return label.encode("ascii", "xmlcharrefreplace").decode()


def picture_html(picture: Image.Image, alt: str = "") -> str:
    """An <img> that holds the figure itself, so it arrives with its caption. Not for photos."""
    # With a palette a figure is a third of the bytes, and so three times as quick to compress.
    few_colours = picture.quantize(128, Image.Quantize.FASTOCTREE, dither=Image.Dither.NONE)
    file = io.BytesIO()
    few_colours.save(file, "PNG", compress_level=1)
    data = base64.b64encode(file.getvalue()).decode()
    size = f'width="{picture.width}" height="{picture.height}"'
    return f'<img src="data:image/png;base64,{data}" {size} alt="{escape(alt)}">'


def card(title: str, content: str, sentence: str = "") -> str:
    """A picture or a chart (as HTML) with its title and the sentence that explains it."""
    caption = f"<figcaption><b>{escape(title)}</b> {escape(sentence)}</figcaption>"
    return f'<figure class="card">{content}{caption}</figure>'


def picture_card(title: str, picture: Image.Image, sentence: str = "") -> str:
    return card(title, picture_html(picture, title), sentence)


def cards_html(cards: Iterable[str], layout: Layout = "pair") -> str:
    return f'<div class="cards {layout}">{"".join(cards)}</div>'


def show_cards(cards: Iterable[str], layout: Layout = "pair") -> None:
    st.html(cards_html(cards, layout))


def bars_html(shares: Iterable[tuple[str, float]]) -> str:
    """A labelled bar for each share from 0 to 1."""
    rows = "".join(
        f'<bdi>{escape(label)}</bdi><span class="track"><i style="width:{share:.1%}"></i></span>'
        f"<small>{number(share, '.0%')}</small>"
        for label, share in shares
    )
    return f'<div class="bars">{rows}</div>'


def choose(
    widget: Callable[..., Any],
    label: str,
    options: Sequence[Any],
    current: Any,
    on_choice: Callable[[Any], object],
    *,
    key: str,
    **more: Any,
) -> None:
    """A widget that shows `current`, which is kept elsewhere, and calls `on_choice` on a change.

    Streamlit's own memory of a choice is lost with the screen, and goes by the translated label.
    """
    key = f"{key}-{language.current()}"
    st.session_state[key] = current
    widget(label, options, key=key, on_change=lambda: on_choice(st.session_state[key]), **more)


def show_switch(
    label: str, names: Mapping[str, str], current: str, on_choice: Callable[[str], object], key: str
) -> None:
    """A row of choices, of which one is always on. `names` has the words for each."""
    choose(
        st.segmented_control,
        label,
        list(names),
        current,
        on_choice,
        key=key,
        format_func=names.get,
        required=True,
        label_visibility="collapsed",
        width="stretch",
    )


def offer_retry(error: RecognizerError, retry: Callable[[], None], key: str) -> None:
    show_error(error)
    st.button(t("shell.retry"), f"retry-{key}", icon=":material/refresh:", on_click=retry)


def wait_for(job: Job, describe: Callable[[list[tuple]], tuple[float, str]] | None = None) -> bool:
    """Is the job done? Until it is, show its progress, and rerun the screen when it ends.

    `describe` turns the job's reports so far (never none) into the share done and a label.
    It may also draw, say, a chart of them. The rest of the screen keeps working meanwhile.
    A job whose worker died or hung is not done: the visitor is offered another try.
    """
    if job.done:
        if setback := job.setback:
            offer_retry(setback, job.retry, str(id(job)))
        return setback is None

    @st.fragment(run_every=POLL_SECONDS)
    def watch() -> None:
        if job.done:
            st.rerun()
        share, label = 0.0, t("shell.working" if job.started else "shell.queued")
        if describe and job.reports:
            share, label = describe(list(job.reports))
        st.progress(min(max(share, 0.0), 1.0), as_markdown(label))

    watch()
    return False
