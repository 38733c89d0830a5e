"""How one word was read: its cuts, its scores or its cursive stages, as a row of cards."""

from collections.abc import Iterator, Sequence
from html import escape

from PIL import Image

from recognizer.alphabet import HALF_SPACE
from recognizer.figures import contour
from recognizer.figures.network import ScoreTable, draw_scores, score_table
from recognizer.figures.page import contour_trace, glyphs_of, network_trace, segmenter_took_part
from recognizer.figures.word import word_stage_pictures
from recognizer.lines.auto import SURE
from recognizer.lines.contest import ContestTrace, WordOutcome
from recognizer.lines.contour import ContourTrace
from recognizer.lines.cursive.guesses import best_path, letters_of
from recognizer.lines.cursive.line import CursiveTrace
from recognizer.lines.order import to_logical
from recognizer.page.results import LineStages, Page, Word
from recognizer.web.parts.language import isolate, number, t
from recognizer.web.parts.letter_names import MOST_SURE, percent
from recognizer.web.parts.widgets import bars_html, card, picture_card, picture_html

SHOWN_AS = {"": "·", " ": "␣", HALF_SPACE: "¦"}


def how_it_was_read(page: Page, word_number: int) -> str:
    """The cards for one word of a page, as HTML with all text escaped."""
    line, word = [(line, word) for line in page.lines for word in line.words][word_number]
    if not word.text:
        return f'<p class="note">{escape(t("how.nothing_read"))}</p>'
    if word.piece < 0:
        return f'<p class="note">{escape(t("how.not_by_a_reader"))}</p>'
    return _source_card(word) + _stage_cards(line.stages[word.piece], word, line.left_to_right)


def _source_card(word: Word) -> str:
    """Say so if a PDF's own text had a part in the word."""
    if word.source == "picture":
        return ""
    sentence = t(f"how.source.{word.source}")
    if word.source == "pdf" and word.alternative:
        sentence += " " + t("how.source.alone", word=isolate(word.alternative))
    content = f'<div class="readers"><bdi lang="fa">{escape(word.text)}</bdi></div>'
    return card(t("how.source.title"), content, sentence)


def _stage_cards(stages: LineStages, word: Word, latin: bool) -> str:
    if isinstance(stages.reading.trace, CursiveTrace):
        return "".join(_cursive_cards(stages, word, latin=latin))
    cards = []
    if isinstance(trace := stages.reading.trace, ContestTrace):
        cards.append(_readers_card(trace.word_at(sum(word.columns) / 2), word))
    if cuts := contour_trace(stages, word):
        cards += _segmenter_cards(cuts, word, segmenter_took_part(stages, sum(word.columns) / 2))
    if scores := network_trace(stages):
        table = _score_table_html(score_table(scores, *word.columns))
        along = f'<div class="along" dir="rtl">{picture_html(draw_scores(scores))}</div>'
        for name, content in (("ctc", table), ("line", along)):
            cards.append(card(t(f"how.{name}.title"), content, t(f"how.{name}.says")))
    if not cards:
        letters = _letters_html([(letter.text, letter.confidence) for letter in word.letters])
        cards.append(card(t("how.letters.title"), letters, t("how.other_method")))
    return "".join(cards)


def _readers_card(seen: WordOutcome, word: Word) -> str:
    """Who read the word, and how sure the result is."""
    case: str = seen.outcome
    if case == "alone" and seen.certainty < SURE:
        case = "alone_unsure"
    elif case == "alone" and word.doubtful:
        case = "alone_doubtful"
    content = f'<div class="readers">{escape(t(f"how.readers.{seen.outcome}"))}</div>'
    return card(t("how.readers"), content, f"{t(f'how.readers.{case}.says')} {_verdict(word)}")


def _verdict(word: Word) -> str:
    share = percent(word.confidence)
    return t("how.doubtful", share=share) if word.doubtful else t("how.trusted", share=share)


def _cursive_cards(stages: LineStages, word: Word, *, latin: bool) -> Iterator[str]:
    """The stages that the Word tab shows. A page's lines are not thinned to a skeleton."""
    trace: CursiveTrace = stages.reading.trace
    start, end = glyphs_of(stages, word)
    seen = trace.word_at(start)
    log_chances = trace.log_chances[seen.steps]
    sentences = {
        "input": t("how.cursive.input"),
        "strip": t("how.cursive.strip", rows=len(trace.strip)),
        "letters": t("word.says.letters", steps=len(log_chances)),
    }
    for name, picture in word_stage_pictures(stages.reading, start, end).items():
        yield picture_card(t(f"word.stage.{name}"), picture, sentences[name])

    guesses = [(to_logical(guess.chars, latin_line=latin), share) for guess, share in seen.guesses]
    unaided, best = to_logical(best_path(log_chances), latin_line=latin), guesses[0][0]
    if letters_of(unaided) == letters_of(best):
        sentence = t("word.says.unchanged")
    else:
        sentence = t("word.says.changed", before=isolate(unaided or "…"), after=isolate(best))
    content = f'<div class="readers"><bdi lang="fa">{escape(best)}</bdi></div>'
    yield card(t("word.stage.lexicon"), content, sentence)
    bars = bars_html((text, min(share, MOST_SURE)) for text, share in guesses)
    yield card(t("word.stage.ranking"), bars, f"{t('word.says.ranking')} {_verdict(word)}")


def _segmenter_cards(trace: ContourTrace, word: Word, took_part: bool) -> Iterator[str]:
    def title(key: str) -> str:
        name = t(f"{key}.title")
        return name if took_part else t("how.for_show", title=name)

    def stage(key: str, picture: Image.Image) -> str:
        return picture_card(title(key), picture, t(f"{key}.says"))

    yield stage("how.contour", contour.draw_contour(trace, *word.columns))
    yield stage("how.first_cuts", contour.draw_first_cuts(trace, *word.columns))
    for figure in contour.draw_corrections(trace, *word.columns):
        yield stage(f"rules.{figure.rule}", figure.picture)
    yield stage("how.candidates", contour.draw_candidates(trace, *word.columns))
    sentence = t("how.final_cuts.says")
    named = [letter.char for part in trace.subwords_in(*word.columns) for letter in part.named]
    if named:
        sentence += " " + t("how.letters.named", letters=isolate(" ".join(named)))
    picture = picture_html(contour.draw_final_cuts(trace, *word.columns))
    letters = [(letter.text, letter.score) for letter in trace.letters_in(*word.columns)]
    yield card(title("how.final_cuts"), picture + _letters_html(letters, "rtl"), sentence)


def _letters_html(letters: Sequence[tuple[str, float]], direction: str = "auto") -> str:
    """Side by side. The segmenter meets them from the right, so "rtl" sets them as printed."""
    each = (
        f"<span><b>{escape(text)}</b><small>{number(score, '.0%')}</small></span>"
        for text, score in letters
    )
    return f'<div class="letters" dir="{direction}">{"".join(each)}</div>'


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
        name = shown(symbol) if symbol else escape(t("how.ctc.blank"))
        rows.append(f"<th>{name}</th>" + "".join(map(cell, chances)))
    for name, symbols in (("best", table.best), ("kept", table.collapsed)):
        cells = (shown(symbol) if symbol or name == "best" else "" for symbol in symbols)
        heading = f"<th>{escape(t(f'how.ctc.{name}'))}</th>"
        rows.append(heading + "".join(f'<td class="{name}">{text}</td>' for text in cells))
    body = "".join(f"<tr>{row}</tr>" for row in rows)
    return f'<div class="along" dir="rtl"><table style="--steps:{steps}">{body}</table></div>'
