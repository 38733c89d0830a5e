"""Features made by hand against features learnt. The step picks a filter of the first layer."""

import streamlit as st

from recognizer.figures.filters import draw_what_mattered
from recognizer.figures.letter import draw_features
from recognizer.letter.filters import LAYOUT, VIEW, Filtered, apply_filters
from recognizer.letter.model_file import shipped_model
from recognizer.letter.networks import occlusion_sensitivity
from recognizer.letter.resolve import combine_votes
from recognizer.web.parts.language import isolate, t
from recognizer.web.parts.reasoning import vote_cards
from recognizer.web.parts.widgets import picture_card, show_cards
from recognizer.web.screens.lessons.controls import Seen, pack, show_letter_bench, show_live
from recognizer.web.screens.lessons.place import Place

SOURCE = (apply_filters, occlusion_sensitivity, combine_votes)
RIGHT_OPTION = 3


def show(place: Place) -> None:
    show_letter_bench(place, _show_view)


def _show_view(place: Place, seen: Seen) -> None:
    model, filtered, votes = shipped_model(), seen.result.filtered, seen.result.votes
    assert filtered and votes  # the shipped model has a second opinion
    _show_sliding_filter(place, seen, filtered)
    letter = votes.second.candidates[0].letter
    losses = occlusion_sensitivity(model, seen.stages.view, letter)
    show_cards(
        [
            picture_card(
                t("lessons.learning.by_hand"),
                draw_features(seen.stages),
                t("lessons.learning.by_hand_says"),
            ),
            picture_card(
                t("lessons.learning.mattered"),
                draw_what_mattered(seen.stages.view, losses),
                t("lessons.learning.mattered_says", letter=isolate(letter)),
            ),
        ]
    )
    show_cards(vote_cards(seen.result), "wide")


def _show_sliding_filter(place: Place, seen: Seen, filtered: Filtered) -> None:
    maps, weights = filtered.first_maps, shipped_model().filters[0].weights
    chosen = max(place.step_within(len(maps) + 1), 1) - 1  # a link counts the filters from 1

    def choose_filter() -> None:
        index = st.session_state["live-filter"].get("chosen")
        if isinstance(index, int) and 0 <= index < len(maps):
            place.go_to(index + 1)

    filter_side, stride = LAYOUT[0]
    data = {
        "view": pack(seen.stages.view / 255),
        "side": VIEW,
        "filters": weights.reshape(len(maps), -1).astype(float).round(3).tolist(),
        "filterSide": filter_side,
        "stride": stride,
        "chosen": chosen,
        "map": maps[chosen].ravel().astype(float).round(2).tolist(),
        "mapSide": maps.shape[1],
    }
    show_live("filter", "lessons.learning.live", data, on_chosen_change=choose_filter)
