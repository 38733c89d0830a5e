"""Thinning. The step is the pass, from 0."""

from functools import partial
from html import escape

import numpy as np

from recognizer.figures import palette
from recognizer.figures.lessons import find_neighbourhood
from recognizer.figures.letter import draw_thinning_pass
from recognizer.letter.thinning import PixelFate, ThinningPass, judge_pixel, thinning_passes
from recognizer.web.parts.language import t
from recognizer.web.parts.widgets import card, picture_card, show_cards
from recognizer.web.screens.lessons.controls import Seen, show_letter_bench, show_player
from recognizer.web.screens.lessons.place import Place

SOURCE = (judge_pixel, thinning_passes)
RIGHT_OPTION = 3
MARKER_WIDTH = 29  # a fat pen leaves more to peel


def show(place: Place) -> None:
    place.pad.pen_width = MARKER_WIDTH
    show_letter_bench(place, _show_view)


def _show_view(place: Place, seen: Seen) -> None:
    passes = seen.stages.thinned.passes
    show_player(place, len(passes), partial(_show_pass, passes))


def _show_pass(passes: tuple[ThinningPass, ...], index: int) -> None:
    step = passes[index]
    side = "odd" if step.number % 2 else "even"
    sentence = t(f"lessons.thinning.{side}", count=int(step.removed.sum()))
    if step is passes[-1]:
        sentence = t("lessons.thinning.finished")
    title = t("lessons.thinning.pass", number=step.number)
    reasons = "".join(_reason(step, fate) for fate in PixelFate if fate != PixelFate.PAPER)
    show_cards(
        [
            picture_card(title, draw_thinning_pass(step), sentence),
            card(
                t("lessons.thinning.why"),
                f"<ul class='reasons'>{reasons}</ul>",
                t("lessons.thinning.each"),
            ),
        ],
        "wide",
    )


def _reason(step: ThinningPass, fate: PixelFate) -> str:
    """Show one pixel that got this fate in the pass, among its eight neighbours, and say why."""
    around = find_neighbourhood(step, fate)
    ink = np.zeros(9, bool) if around is None else around.ravel()
    colours = [palette.INK if is_ink else palette.PAPER for is_ink in ink]
    signs = [""] * 9
    if around is not None:
        colours[4], signs[4] = (
            (palette.REMOVED, "×") if fate == PixelFate.GOES else (palette.BLUE, "•")
        )
    cells = "".join(
        f'<i style="background:{colour}">{sign}</i>'
        for colour, sign in zip(colours, signs, strict=True)
    )
    count = int(np.count_nonzero(step.fates == fate))
    words = t(f"lessons.thinning.fate.{fate.name.lower()}", count=count)
    return f'<li><span class="nine">{cells}</span>{escape(words)}</li>'
