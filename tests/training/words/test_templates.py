import numpy as np
import pytest

from recognizer.alphabet import BY_CHAR, CARRIERS, joins_next
from recognizer.training.synthesis.strokes.characters import read_templates
from recognizer.training.synthesis.strokes.forms import TEMPLATES, ways_to_write
from recognizer.training.synthesis.strokes.hand import choose_hand
from recognizer.training.synthesis.strokes.pieces import write_joined, write_piece


def forms_of(char):
    return ["isolated", "final", *(["initial", "medial"] if joins_next(char) else [])]


def test_every_form_has_a_way_and_every_part_is_used():
    used = set()
    for char in [*BY_CHAR, *CARRIERS]:
        for form in forms_of(char):
            ways = ways_to_write(char, form)
            assert any(way.suits("", "") for way in ways), (char, form)
            used.update(part for way in ways for part in way.parts)
    assert used | {"hamza"} == set(read_templates(TEMPLATES)["parts"])


@pytest.mark.parametrize(("char", "side"), [("ب", 1), ("ی", 1), ("ج", 1), ("ن", -1), ("غ", -1)])
def test_dots_stand_on_their_side_of_the_line(char, side):
    rng = np.random.default_rng(0)
    for _ in range(20):
        piece = write_piece(f"ل{char}ا", choose_hand(4, rng, 0.5), rng)
        join = np.median(piece.bodies[0].imag)
        assert side * (np.concatenate(piece.marks).imag.mean() - join) > 0


def test_the_same_seed_writes_the_same_form():
    first, again, other = (
        np.concatenate(write_joined("ع", "medial", 4, np.random.default_rng(seed), 1).strokes)
        for seed in (1, 1, 2)
    )
    assert np.array_equal(first, again)
    assert not np.array_equal(first, other)
