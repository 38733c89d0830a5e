"""Inside the two networks. The step picks a hidden neuron of network 1: 1 is the most active."""

import numpy as np

from recognizer.figures.lessons import draw_chosen_neuron
from recognizer.figures.letter import draw_grid, draw_hidden_layer, draw_neuron
from recognizer.letter.model_file import shipped_model
from recognizer.letter.networks import Network, run_networks, softmax
from recognizer.web.parts.answer import group_name, scores_card
from recognizer.web.parts.language import t
from recognizer.web.parts.widgets import picture_card, show_cards
from recognizer.web.screens.lessons.controls import Seen, show_letter_bench, show_slider
from recognizer.web.screens.lessons.place import Place

SOURCE = (Network, run_networks, softmax)
RIGHT_OPTION = 3


def show(place: Place) -> None:
    show_letter_bench(place, _show_view)


def _show_view(place: Place, seen: Seen) -> None:
    first, second = seen.networks.pixel_network, seen.networks.group_network
    network, count = shipped_model().pixel_network, len(first.hidden)
    rank = max(place.step_within(count + 1), 1)
    show_slider(place, t("lessons.networks.pick"), count, rank, first=1)
    neuron = int(np.argsort(-first.hidden, kind="stable")[rank - 1])
    favourite = group_name(int(np.argmax(network.output_weights[neuron])))
    show_cards(
        [
            picture_card(
                t("letter.stage.grid"), draw_grid(seen.stages.features.grid), t("letter.says.grid")
            ),
            picture_card(
                t("lessons.networks.hidden1"),
                draw_chosen_neuron(first.hidden, neuron),
                _firing(first.hidden),
            ),
            picture_card(
                t("lessons.networks.neuron", number=neuron + 1),
                draw_neuron(network, neuron),
                t("lessons.networks.responds", group=favourite),
            ),
        ]
    )
    hidden = draw_hidden_layer(second.hidden)
    show_cards([scores_card("network1", first.scores)], "wide")
    show_cards(
        [
            picture_card(t("lessons.networks.hidden2"), hidden, _firing(second.hidden)),
            scores_card("network2", second.scores),
        ],
        "lopsided",
    )


def _firing(hidden: np.ndarray) -> str:
    return t("lessons.networks.firing", active=int(np.count_nonzero(hidden)), all=len(hidden))
