"""From maps to pieces, on maps that are drawn here."""

import numpy as np
import pytest

from recognizer.page.layout.maps import Maps
from recognizer.page.layout.tracing import trace_pieces, without_false_rules


def maps_of_one_line():
    """In type of ten cells."""
    band, across, down, filler, light = np.zeros((5, 40, 80), np.float32)
    band[18:22, 20:60] = 0.9
    size, turn = np.full_like(band, 10), np.zeros((4, *band.shape))
    return Maps(band, across, down, filler, size, light, turn, cell=2, turns=0)


@pytest.mark.parametrize(("height", "pieces"), [(8, 1), (14, 2)])
def test_only_a_stroke_taller_than_the_type_parts_a_line(height, pieces):
    maps = maps_of_one_line()
    maps.down[20 - height // 2 : 20 + height // 2, 40] = 0.9
    assert len(trace_pieces(without_false_rules(maps))) == pieces


@pytest.mark.parametrize(("columns", "pieces"), [(np.s_[:], 0), (np.s_[:30], 1)])
def test_a_stretch_of_a_leader_is_no_text_but_the_word_at_its_end_is(columns, pieces):
    maps = maps_of_one_line()
    maps.filler[18:22, columns] = 1
    assert len(trace_pieces(maps)) == pieces
