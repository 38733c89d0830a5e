"""The Compare screen's readings, chart and inside views. Every text in the HTML is escaped."""

from collections.abc import Iterable, Mapping, Sequence
from difflib import SequenceMatcher
from html import escape
from typing import Any

from recognizer.figures import palette
from recognizer.figures.columns import draw_codes, draw_connectors, letters_between
from recognizer.figures.contour import draw_three_ways
from recognizer.figures.dictionaries import draw_loci, draw_paths, draw_rebuilt_contour
from recognizer.figures.holistic import draw_block_grid
from recognizer.lines.columns import ColumnsTrace
from recognizer.lines.columns.reader import CodedLetter
from recognizer.lines.contour import ContourTrace
from recognizer.lines.dictionaries.bodies import DotlessBody
from recognizer.lines.dictionaries.features import PATH_NAMES, describe
from recognizer.lines.dictionaries.lookup import load_dictionaries
from recognizer.lines.dotless import dotless
from recognizer.lines.holistic.trace import HolisticTrace, ReadSubword
from recognizer.web.parts.language import isolate, number, t
from recognizer.web.parts.widgets import card, picture_card, picture_html
from recognizer.web.screens.compare.trial import RESOLUTIONS, MethodResult

# Each method's colour, and the shape of its points on the chart.
LOOKS = {
    "auto": (palette.RULE, "cross"),
    "contour": (palette.GREEN, "square"),
    "network": (palette.SKY_BLUE, "circle"),
    "holistic": (palette.ORANGE, "diamond"),
    "columns": (palette.PURPLE, "triangle-up"),
}
NEIGHBOURS_SHOWN = 18
PAIRS_SHOWN = 5


def method_name(method: str) -> str:
    return t(f"page.method.{method}")


def marked_text(truth: str, found: str) -> str:
    """`found` as HTML, with wrong letters marked, and a gap where letters are missing."""
    places = [place for place, char in enumerate(found) if char.isalnum()]
    wanted = [char for char in truth if char.isalnum()]
    parts = [escape(char) for char in found] + [""]
    matcher = SequenceMatcher(None, wanted, [found[place] for place in places], autojunk=False)
    for change, _, _, start, end in matcher.get_opcodes():
        if change == "delete":
            place = places[start] if start < len(places) else len(found)
            parts[place] = '<mark class="missing"></mark>' + parts[place]
        elif change != "equal":
            for place in places[start:end]:
                parts[place] = f"<mark>{parts[place]}</mark>"
    return "".join(parts).replace("</mark><mark>", "")


def reading_card(method: str, result: MethodResult, truth: str) -> str:
    error = t("compare.error", share=number(result.error, ".0%"))
    time = t("compare.time", milliseconds=round(1000 * result.seconds))
    return (
        f'<section class="reading" style="--method:{LOOKS[method][0]}">'
        f"<h3>{escape(method_name(method))}</h3>"
        f'<p dir="auto">{marked_text(truth, result.text)}</p>'
        f"<footer><b>{escape(error)}</b><span>{escape(time)}</span></footer></section>"
    )


def chart_spec(errors: Mapping[str, Sequence[float]]) -> dict[str, Any]:
    """The Vega-Lite chart of error by resolution. The labels are ours, to have Persian digits."""
    names = [method_name(method) for method in errors]
    steps = [number(dpi) for dpi in reversed(RESOLUTIONS)]
    points = [
        {"method": name, "dpi": number(dpi), "error": error, "label": number(error, ".0%")}
        for name, own in zip(names, errors.values(), strict=True)
        for dpi, error in zip(RESOLUTIONS, own, strict=True)
    ]
    quarters = [0, 0.25, 0.5, 0.75, 1]
    labels = f"{[number(share, '.0%') for share in quarters]}[round(4 * datum.value)]"
    colours, shapes = zip(*(LOOKS[method] for method in errors), strict=True)
    by_method = {"field": "method", "type": "nominal", "title": None}
    return {
        "data": {"values": points},
        "height": 410,
        "background": "transparent",
        "config": {"legend": {"orient": "bottom", "columns": 2, "labelFontSize": 13}},
        "encoding": {
            "x": {
                "field": "dpi",
                "type": "ordinal",
                "sort": steps,
                "axis": {"title": t("compare.dpi"), "labelAngle": 0},
            },
            "y": {
                "field": "error",
                "type": "quantitative",
                "scale": {"domain": [0, 1]},
                "axis": {"title": None, "values": quarters, "labelExpr": labels},
            },
            "color": {**by_method, "scale": {"domain": names, "range": colours}},
        },
        "layer": [
            {"mark": {"type": "line", "strokeWidth": 2.5}},
            {
                "mark": {"type": "point", "filled": True, "size": 90, "opacity": 1},
                "encoding": {
                    "shape": {**by_method, "scale": {"domain": names, "range": shapes}},
                    "tooltip": {"field": "label"},
                },
            },
        ],
    }


def _cells(tag: str, texts: Iterable[str], marked: int = -1) -> str:
    return "".join(
        f"<{tag}{' class=chosen' * (place == marked)}>{escape(text)}</{tag}>"
        for place, text in enumerate(texts)
    )


def _neighbours_card(subword: ReadSubword) -> str:
    rows = "".join(
        f"<li{' class=chosen' * (text == subword.text)}><bdi>{escape(text)}</bdi>"
        f"<small>{number(1 - correlation, '.2f')}</small></li>"
        for text, correlation in zip(subword.neighbours, subword.correlations, strict=True)
    )
    verdict = t(f"compare.neighbours.{'settled' if subword.settled else 'open'}")
    sentence = t("compare.neighbours.about", votes=subword.votes) + " " + verdict
    if subword.searched < 1:
        sentence += " " + t("compare.neighbours.narrowed", share=number(subword.searched, ".0%"))
    return card(t("compare.neighbours"), f'<ol class="neighbours">{rows}</ol>', sentence)


def _poss_card(subword: ReadSubword, previous: str) -> str:
    def leading(texts: Sequence[str], chosen: str) -> list[int]:
        return sorted({*range(min(PAIRS_SHOWN, len(texts))), texts.index(chosen)})

    columns = leading(subword.neighbours, subword.text)
    chosen = columns.index(subword.neighbours.index(subword.text))
    head = _cells("th", ["", *(subword.neighbours[column] for column in columns)])
    rows = ""
    for row in leading(subword.before, previous):
        counts = (number(count) for count in subword.pair_counts[row, columns].tolist())
        name = _cells("th", [subword.before[row] or t("compare.poss.start")])
        marked = chosen if subword.before[row] == previous else -1
        rows += f"<tr>{name}{_cells('td', counts, marked)}</tr>"
    table = f'<div class="pairs"><table dir="rtl"><tr>{head}</tr>{rows}</table></div>'
    return card(t("compare.poss"), table, t("compare.poss.about"))


def holistic_cards(trace: HolisticTrace, left: float, right: float) -> list[str]:
    shared = [min(right, each.box[2]) - max(left, each.box[0]) for each in trace.subwords]
    place = shared.index(max(shared))
    subword = trace.subwords[place]
    return [
        picture_card(t("compare.grid"), draw_block_grid(subword), t("compare.grid.about")),
        _neighbours_card(subword),
        _poss_card(subword, "" if subword.starts_word else trace.subwords[place - 1].text),
    ]


def dictionary_cards(body: DotlessBody, subword: str, descriptors: int) -> list[str]:
    description, truth = describe(body), dotless(subword)
    pictures = {
        "loci": draw_loci(body),
        "fourier": draw_rebuilt_contour(body, descriptors),
        "labels": draw_paths(body),
    }
    paths = isolate(" ".join(PATH_NAMES[int(code) - 1] for code in description.labels))
    cards = []
    for kind, dictionary in load_dictionaries().items():
        found = dictionary.neighbourhood(description)
        verdict = "right" if truth in found else "wrong" if found else "rejected"
        shown = list(dict.fromkeys([*found[:NEIGHBOURS_SHOWN], *[truth] * (truth in found)]))
        summary = t(
            f"compare.entry.{verdict}", entry=dictionary.entry(description), count=len(found)
        )
        chips = _cells("bdi", shown, shown.index(truth) if truth in found else -1)
        content = picture_html(pictures[kind], t(f"compare.{kind}"))
        content += f'<div class="neighbourhood"><p>{escape(summary)}</p>{chips}</div>'
        about = t(f"compare.{kind}.about", count=descriptors, paths=paths)
        cards.append(card(t(f"compare.{kind}"), content, about))
    return cards


def _codes_row(letter: CodedLetter) -> str:
    above, below = letter.marks[:2]
    facts = t(
        "compare.codes.letter", form=t(f"compare.form.{letter.form}"), above=above, below=below
    )
    codes = _cells("span", map(str, letter.codes.tolist()))
    return (
        f"<dt><bdi>{escape(letter.text)}</bdi> <small>{escape(facts)}</small></dt>"
        f'<dd dir="ltr">{codes}</dd>'
    )


def columns_cards(trace: ColumnsTrace, left: float, right: float) -> list[str]:
    letters = letters_between(trace, left, right)
    if not letters:
        return []
    rows = f'<dl class="codes" tabindex="0">{"".join(map(_codes_row, letters))}</dl>'
    removed = draw_connectors(trace, letters)
    return [
        picture_card(t("compare.connectors"), removed, t("compare.connectors.about")),
        card(t("compare.codes"), rows, t("compare.codes.about")),
        picture_card(t("compare.decoded"), draw_codes(letters), t("compare.decoded.about")),
    ]


def contour_cards(trace: ContourTrace, left: float, right: float) -> list[str]:
    return [
        picture_card(t(f"compare.cut.{way}"), picture, t(f"compare.cut.{way}.about"))
        for way, picture in draw_three_ways(trace, left, right).items()
    ]
