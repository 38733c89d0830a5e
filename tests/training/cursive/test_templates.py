from random import Random

import numpy as np
import pytest

from recognizer.alphabet import BY_CHAR, CARRIERS, joins_next
from recognizer.training.cursive.pieces import write_form, write_piece
from recognizer.training.cursive.shapes import TEMPLATES, all_ways, ways_in
from recognizer.training.cursive.writer import tidy_writer
from recognizer.training.synthesis.strokes.characters import read_templates


def forms_of(char):
    return ["isolated", "final", *(["initial", "medial"] if joins_next(char) else [])]


def test_every_form_has_a_way_and_every_part_is_used():
    used = set()
    for char in [*BY_CHAR, *CARRIERS]:
        for form in forms_of(char):
            assert ways_in(TEMPLATES, char, form, ("", "")), (char, form)
            ways = all_ways(TEMPLATES, char, form)
            used.update(part for way in ways for part in way.parts)
    assert used | {"hamza"} == set(read_templates(TEMPLATES)["parts"])


@pytest.mark.parametrize(("char", "side"), [("ب", 1), ("ی", 1), ("ج", 1), ("ن", -1), ("غ", -1)])
def test_dots_stand_on_their_side_of_the_line(char, side):
    rng = Random(0)
    for _ in range(20):
        piece = write_piece(f"ل{char}ا", tidy_writer(), rng)
        join = np.median(piece.bodies[0].imag)
        assert side * (np.concatenate(piece.marks).imag.mean() - join) > 0


def test_the_same_seed_writes_the_same_form():
    first, again, other = (
        np.concatenate(write_form("ع", "medial", tidy_writer(), Random(seed)).bodies)
        for seed in (1, 1, 2)
    )
    assert np.array_equal(first, again)
    assert not np.array_equal(first, other)
