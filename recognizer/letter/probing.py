"""An experiment on the second opinion, which cannot say why it chose as it did."""

import numpy as np

from recognizer.letter.filters import VIEW, apply_filters
from recognizer.letter.networks import LetterModel

STEP = 4  # pixels from one patch to the next
PATCH = 3 * STEP


def cover_patches(model: LetterModel, view: np.ndarray, char: str) -> np.ndarray:
    """Hide one patch of the picture at a time. For each, how far the character's chance falls."""
    assert model.second_network is not None
    places = VIEW // STEP
    views = np.repeat(view[None], 1 + places * places, axis=0)  # the first stays whole
    for covered, place in zip(views[1:], np.ndindex(places, places), strict=True):
        top, left = np.array(place) * STEP - (PATCH - STEP) // 2
        covered[max(top, 0) : top + PATCH, max(left, 0) : left + PATCH] = 0
    scores = model.second_network.run(apply_filters(model.filters, views).features).scores
    its_forms = model.repertoire.char_of_label == model.repertoire.chars.index(char)
    chances = scores[:, its_forms].sum(axis=1)
    return np.maximum(chances[0] - chances[1:], 0).reshape(places, places)
