"""The learning curve as HTML: a column for each round, and a line for the shipped model."""

from collections.abc import Mapping, Sequence
from html import escape

from recognizer.letter.answers import char_of
from recognizer.teaching.rounds import EXPERIMENTS, KINDS, Round, RoundKind
from recognizer.web.parts.language import number, t

GRID_LINES = (0, 0.25, 0.5, 0.75, 1)


def round_name(each: Round) -> str:
    name = t(f"rounds.kind.{each.kind}")
    return t("rounds.name", kind=name, count=len(each.learnt)) if each.learnt else name


def chart_html(
    rounds: Sequence[Round],
    accuracies: Mapping[Round | None, float],
    chosen: Round | None,
) -> str:
    """Draw each round's accuracy as a column: a button whose value is the round's index.

    `accuracies[None]` is the shipped model's.
    The rounds that learn more and more are joined by a line. The experiments stand beside them.
    A kind of round that has not been run has an empty column, so that the others stay in place.
    """
    columns: list[tuple[RoundKind, Round | None]] = []
    for kind in KINDS:
        own = sorted((each for each in rounds if each.kind == kind), key=lambda r: len(r.learnt))
        columns += [(kind, each) for each in own] or [(kind, None)]
    buttons = "".join(
        _column(kind, each, rounds.index(each), accuracies.get(each), each is chosen)
        if each
        else f'<div class="column {_style_of(kind)}">{_caption(kind, "")}</div>'
        for kind, each in columns
    )
    points = " ".join(
        f"{(index + 0.5) / len(columns):.4f},{1 - accuracies[each]:.4f}"
        for index, (kind, each) in enumerate(columns)
        if each and each in accuracies and kind not in EXPERIMENTS
    )
    line = (
        '<svg viewBox="0 0 1 1" preserveAspectRatio="none" aria-hidden="true">'
        f'<polyline points="{points}"/></svg>'
    )
    levels = "".join(_level("grid", share, number(share, ".0%")) for share in GRID_LINES)
    legend = [f"<b>{escape(t('rounds.axis'))}</b>"]
    if None in accuracies:
        levels += _level("shipped", accuracies[None])
        legend.append(_key("shipped", t("rounds.shipped", share=number(accuracies[None], ".0%"))))
    if chosen:
        chance = 1 / len({char_of(label) for label in chosen.labels})
        levels += _level("chance", chance)
        legend.append(_key("chance", t("rounds.chance", share=number(chance, ".0%"))))
    return (
        f'<div class="curve{" dense" * (len(columns) > len(KINDS) + 1)}">'
        f'<p class="legend">{"".join(legend)}</p>'
        f'<div class="columns"><div class="plot">{levels}{line}</div>{buttons}</div></div>'
    )


def _column(
    kind: RoundKind, each: Round, index: int, accuracy: float | None, is_chosen: bool
) -> str:
    share = t("rounds.untested") if accuracy is None else number(accuracy, ".0%")
    count = t("rounds.drawings", count=len(each.learnt)) if each.learnt else t("rounds.no_drawings")
    point = f'<i class="{"untested" * (accuracy is None)}" style="bottom:{accuracy or 0:.1%}">'
    return (
        f'<button class="column {_style_of(kind)}" value="{index}" '
        f'aria-pressed="{str(is_chosen).lower()}">'
        f"{_caption(kind, count)}"
        f'<span class="point">{point}<b>{escape(share)}</b></i></span></button>'
    )


def _caption(kind: RoundKind, detail: str) -> str:
    name = escape(t(f"rounds.kind.{kind}"))
    return f'<span class="name" dir="auto">{name}<small>{escape(detail)}</small></span>'


def _style_of(kind: RoundKind) -> str:
    return "experiment" if kind in EXPERIMENTS else "learning"


def _level(style: str, share: float, words: str = "") -> str:
    return f'<div class="level {style}" style="bottom:{share:.1%}"><small>{words}</small></div>'


def _key(style: str, words: str) -> str:
    return f'<span><i class="{style}"></i>{escape(words)}</span>'
