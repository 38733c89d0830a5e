"""The two networks as one SVG drawing, lit by a letter: its grid at the top, its group at the foot.

A connection's signal is its input times its weight. There are too many to draw, so only those
with the strongest signals are: blue where they excite a neuron, and vermilion where they calm it.
"""

from collections.abc import Mapping, Sequence
from html import escape

import numpy as np

from recognizer.figures import palette
from recognizer.letter.features import GRID
from recognizer.letter.networks import Activities, Activity, LetterModel, Network

WIDTH, HEIGHT = 360, 404
CELL = 5.5  # of the grid
GRID_TOP, FEATURES_PLACE = 8, (292, 236)
HIDDEN_TOPS, GROUP_ROWS = (138, 290), (198, 382)  # of network 1 and network 2
NEURONS_IN_A_ROW, NEURON_PITCH = 48, 7.1
STRONGEST = 40  # connections drawn from one layer to the next


def draw_wiring(
    model: LetterModel,
    activities: Activities,
    chosen: int,
    group_labels: Sequence[str],
    words: Mapping[str, str],
) -> str:
    """Draw both networks with this letter's activations, and ring network 1's neuron `chosen`.

    `words` has the drawing's "title" and the labels "network1", "network2", "grid" and "features".
    """
    first, second, groups = activities.pixel_network, activities.group_network, len(group_labels)
    cells = np.indices((GRID, GRID))[::-1].reshape(2, -1).T + 0.5
    pixels = CELL * cells + ((WIDTH - CELL * GRID) / 2, GRID_TOP)
    hidden1, hidden2 = map(_hidden_places, (first, second), HIDDEN_TOPS)
    across = np.linspace(WIDTH - 16, 16, groups)  # the first group on the right, as Persian runs
    groups1, groups2 = (np.column_stack([across, np.full(groups, y)]) for y in GROUP_ROWS)
    into_second = _signals_in(model.group_network, second)
    from_features = into_second[groups:].sum(axis=0, keepdims=True)  # all of them as one bundle
    layers = [
        _panel(0, GROUP_ROWS[0] + 15, words["network1"]),
        _panel(GROUP_ROWS[0] + 20, HEIGHT, words["network2"]),
        _wires(pixels, hidden1, _signals_in(model.pixel_network, first)),
        _grid(first.inputs, pixels),
        _wires(hidden1, groups1, _signals_out(model.pixel_network, first)),
        _wires(groups1, hidden2, into_second[:groups], STRONGEST // 2),
        _wires(np.array([FEATURES_PLACE]), hidden2, from_features, STRONGEST // 2),
        _wires(hidden2, groups2, _signals_out(model.group_network, second)),
        _neurons(hidden1, first.hidden),
        _neurons(hidden2, second.hidden),
        _circle(hidden1[chosen], 6, f'fill="none" stroke="{palette.ORANGE}" stroke-width="3"'),
        _groups(groups1, first.scores, group_labels),
        _groups(groups2, second.scores, group_labels),
        _text((FEATURES_PLACE[0], GRID_TOP + CELL * GRID / 2), words["grid"]),
        _features_box(words["features"]),
    ]
    frame = f'viewBox="0 0 {WIDTH} {HEIGHT}" role="img" aria-label="{escape(words["title"])}"'
    return f'<svg class="wiring" {frame} text-anchor="middle">{"".join(layers)}</svg>'


def strongest_signals(signals: np.ndarray, count: int) -> list[tuple[int, int]]:
    """The (from, to) of the connections with the largest signals, the strongest last."""
    order = np.argsort(abs(signals), axis=None)[-count:]
    return [divmod(int(each), signals.shape[1]) for each in order if signals.flat[each]]


def _signals_in(network: Network, activity: Activity) -> np.ndarray:
    """Input times weight for each connection, as (inputs, hidden neurons); 0 into a silent one."""
    return activity.inputs[:, None] * network.hidden_weights * (activity.hidden > 0)


def _signals_out(network: Network, activity: Activity) -> np.ndarray:
    return activity.hidden[:, None] * network.output_weights


def _hidden_places(activity: Activity, top: float) -> np.ndarray:
    rows, columns = np.divmod(np.arange(len(activity.hidden)), NEURONS_IN_A_ROW)
    left = (WIDTH - NEURON_PITCH * (NEURONS_IN_A_ROW - 1)) / 2
    return np.column_stack([left + NEURON_PITCH * columns, top + NEURON_PITCH * rows])


def _wires(
    starts: np.ndarray, ends: np.ndarray, signals: np.ndarray, count: int = STRONGEST
) -> str:
    lines, strongest = [], abs(signals).max()
    for start, end in strongest_signals(signals, count):
        share = signals[start, end] / strongest
        (x1, y1), (x2, y2) = starts[start], ends[end]
        colour = palette.BLUE if share > 0 else palette.VERMILION
        look = f'stroke="{colour}" stroke-width="{1.8 * abs(share):.1f}" opacity="0.6"'
        lines.append(f'<path d="M{x1:.0f} {y1:.0f}L{x2:.1f} {y2:.1f}" {look}/>')
    return "".join(lines)


def _grid(inks: np.ndarray, places: np.ndarray) -> str:
    (left, top), side = places[0] - CELL / 2, CELL * GRID
    paper = f'fill="{palette.PAPER}" fill-opacity="0.55" stroke="{palette.RULE}"'
    return f'<rect x="{left}" y="{top}" width="{side}" height="{side}" {paper}/>' + "".join(
        f'<rect x="{x}" y="{y}" width="{CELL}" height="{CELL}" opacity="{ink:.2f}"/>'
        for (x, y), ink in zip((places - CELL / 2).tolist(), inks.tolist(), strict=True)
        if ink > 0.01
    )


def _neurons(places: np.ndarray, firing: np.ndarray) -> str:
    """Draw neurons as grey discs: the darker, the higher the activation."""
    levels = np.round(255 * (1 - firing / (firing.max() + 1e-9))).astype(int)
    discs = "".join(
        _circle(place, 3.1, f'fill="#{f"{level:02x}" * 3}"')
        for place, level in zip(places, levels.tolist(), strict=True)
    )
    return f'<g stroke="{palette.RULE}" stroke-width="0.5">{discs}</g>'


def _groups(places: np.ndarray, scores: np.ndarray, labels: Sequence[str]) -> str:
    return "".join(
        _circle(place, 9.6, f'fill="{palette.PAPER}" stroke="{palette.RULE}" stroke-width="0.6"')
        + _circle(place, 9.6, f'fill="{palette.BLUE}" opacity="{score:.2f}"')
        + _text(place, label, palette.PAPER if score > 0.6 else palette.INK)
        for place, score, label in zip(places, scores.tolist(), labels, strict=True)
    )


def _panel(top: float, bottom: float, title: str) -> str:
    box = f'<rect y="{top}" width="{WIDTH}" height="{bottom - top}" rx="10" fill="#F1F5F8"/>'
    return box + f'<g font-weight="800">{_text((42, top + 16), title)}</g>'


def _features_box(label: str) -> str:
    x, y = FEATURES_PLACE
    look = f'rx="6" fill="{palette.PAPER}" stroke="{palette.RULE}"'
    return f'<rect x="{x - 60}" y="{y - 11}" width="120" height="22" {look}/>' + _text(
        (x, y), label
    )


def _circle(place: np.ndarray, radius: float, look: str) -> str:
    return f'<circle cx="{place[0]:.1f}" cy="{place[1]:.1f}" r="{radius}" {look}/>'


def _text(place: np.ndarray | tuple[float, float], text: str, colour: str = palette.INK) -> str:
    spot = f'x="{place[0]:.1f}" y="{place[1] + 3.5:.1f}"'
    return f'<text {spot} font-size="12" fill="{colour}">{escape(text)}</text>'
