"""Features made by hand against features learnt. The step picks a filter of the first layer."""

from recognizer.figures.filters import (
    draw_filter_map,
    draw_filters,
    draw_what_mattered,
)
from recognizer.figures.letter import draw_features
from recognizer.letter.filters import apply_filters
from recognizer.letter.model_file import shipped_model
from recognizer.letter.probing import cover_patches
from recognizer.letter.resolve import combine_votes
from recognizer.web.parts.answer import vote_cards
from recognizer.web.parts.language import isolate, t
from recognizer.web.parts.widgets import picture_card, show_cards
from recognizer.web.screens.lessons.controls import Seen, show_letter_bench, show_slider
from recognizer.web.screens.lessons.place import Place

SOURCE = (apply_filters, cover_patches, combine_votes)
RIGHT_OPTION = 2


def show(place: Place) -> None:
    show_letter_bench(place, _show_view)


def _show_view(place: Place, seen: Seen) -> None:
    model, filtered, votes = shipped_model(), seen.result.filtered, seen.result.votes
    assert filtered and votes  # the shipped model has a second opinion
    count = len(filtered.first_maps)
    number = max(place.step_within(count + 1), 1)
    show_slider(place, t("lessons.learning.pick"), count, number, first=1)
    letter = votes.second.candidates[0].letter
    losses = cover_patches(model, seen.stages.view, letter)
    show_cards(
        [
            picture_card(
                t("lessons.learning.by_hand"),
                draw_features(seen.stages),
                t("lessons.learning.by_hand_says"),
            ),
            picture_card(
                t("lessons.learning.filters"),
                draw_filters(model.filters[0], number - 1),
                t("lessons.learning.filters_says", count=count),
            ),
            picture_card(
                t("lessons.learning.fired", number=number),
                draw_filter_map(filtered.first_maps[number - 1]),
                t("lessons.learning.fired_says"),
            ),
            picture_card(
                t("lessons.learning.mattered"),
                draw_what_mattered(seen.stages.view, losses),
                t("lessons.learning.mattered_says", letter=isolate(letter)),
            ),
        ]
    )
    show_cards(vote_cards(seen.result), "wide")
