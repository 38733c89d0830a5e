"""From maps to pieces, markers and pictures, on maps that are drawn here."""

import numpy as np
import pytest

from recognizer.page.layout.maps import COARSE, FILLERS, REGIONS, SCRIPTS, Maps
from recognizer.page.layout.pictures import find_pictures, formulas_within, without_pictures
from recognizer.page.layout.rules import trace_fillers, trace_rules, without_false_rules
from recognizer.page.layout.tracing import trace_pieces


def maps_of_one_line(script="print"):
    """In type of ten cells."""
    band, across, down, filler, light = np.zeros((5, 60, 160), np.float32)
    band[18:22, 20:60] = 0.9
    classes = {name: np.zeros((count, 30, 80)) for name, count in COARSE.items()}
    classes["script"][SCRIPTS.index(script)] = classes["region"][0] = 9
    size = np.full_like(band, 10)
    return Maps(
        band,
        across,
        down,
        filler,
        size,
        light,
        **classes,
        cell=2,
        turns=0,
        grey=np.full((120, 320), 255, np.uint8),
    )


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


@pytest.mark.parametrize(
    ("script", "ruled", "pieces"),
    [
        ("print", False, 2),
        ("nastaliq", False, 2),
        ("handwriting", False, 1),
        ("handwriting", True, 2),
    ],
)
def test_only_handwriting_is_joined_across_a_wide_space_and_never_across_a_rule(
    script, ruled, pieces
):
    maps = maps_of_one_line(script)
    maps.band[20:24, 80:130] = 0.9
    maps.down[:, 70] = ruled
    assert [piece.script for piece in trace_pieces(maps)] == [script] * pieces


@pytest.mark.parametrize(("script", "pieces"), [("print", 2), ("handwriting", 1)])
def test_the_dots_over_a_handwritten_line_are_no_line(script, pieces):
    maps = maps_of_one_line(script)
    maps.band[10:14, 30:36] = 0.9
    assert len(trace_pieces(maps)) == pieces


@pytest.mark.parametrize(("score", "script"), [(9.5, "print"), (18, "handwriting")])
def test_a_word_differs_from_its_page_in_script_only_when_that_is_clear(score, script):
    maps = maps_of_one_line()
    maps.band[18:22, 20:150], maps.band[40:44, 20:36] = 0.9, 0.9
    maps.script[SCRIPTS.index("handwriting"), 18:] = score
    assert [piece.script for piece in trace_pieces(maps)] == ["print", script]


@pytest.mark.parametrize(("score", "rules"), [(0, 1), (12, 0)])
def test_a_notebooks_ruling_is_no_rule(score, rules):
    maps = maps_of_one_line()
    maps.across[26], maps.region[REGIONS.index("ruling")] = 1, score
    across, _ = trace_rules(without_false_rules(maps), 20)
    assert len(across) == rules


def test_a_long_filler_is_a_leader_whatever_it_looks_like():
    maps = maps_of_one_line()
    maps.filler[18:24, 70:76] = maps.filler[40:44, 20:90] = 1
    maps.filler_kind[FILLERS.index("check_box")] = 9
    leaders, markers = trace_fillers(maps, 20)
    assert len(leaders) == 1 and [kind for kind, _ in markers] == ["check_box"]


def test_a_rough_region_is_fitted_to_its_own_ink():
    maps, page = maps_of_one_line(), np.full((120, 320), 255, np.uint8)
    page[20:90, 100:220] = 90  # the picture
    page[104:112, 120:200] = 0  # its caption
    maps.region[REGIONS.index("figure"), 7:24, 28:52] = 15
    assert find_pictures(page, maps, maps, 20) == [("figure", (99, 19, 221, 91))]


def test_the_table_that_a_page_lies_on_is_no_figure():
    maps, page = maps_of_one_line(), np.full((120, 320), 255, np.uint8)
    page[4:116, 4:316], page[16:104, 30:290] = 90, 250
    maps.region[REGIONS.index("figure"), 1:29, 1:79] = 15
    maps.region[REGIONS.index("figure"), 4:26, 8:72] = 0
    assert len(find_pictures(page, maps, maps, 20)) == 1
    for row in range(10, 50, 8):
        maps.band[row : row + 4, 20:140] = 0.9
    assert find_pictures(page, maps, maps, 20) == []


def test_formulas_far_apart_in_a_row_are_two_and_a_pale_bar_holds_a_fraction_together():
    page = np.full((60, 200), 255, np.uint8)
    for left in (10, 150):
        page[10:24, left : left + 20] = page[34:48, left : left + 20] = 0
        page[29, left : left + 20] = 160
    assert formulas_within(page, (0, 0, 200, 60), 20) == [(9, 10, 31, 48), (149, 10, 171, 48)]


@pytest.mark.parametrize(("corner", "formulas"), [(False, 1), (True, 0)])
def test_two_numbers_round_the_side_of_a_cell_are_no_fraction(corner, formulas):
    maps, page = maps_of_one_line(), np.full((120, 320), 255, np.uint8)
    page[56:70, 200:240] = page[75:77, 196:244] = page[82:96, 200:240] = 0
    maps.region[REGIONS.index("formula"), 14:24, 49:61] = 20
    maps.across[37:39, 98:126] = 1
    maps.down[37:52, 125:127] = corner
    assert len(find_pictures(page, maps, maps, 20)) == formulas


def test_a_line_ends_at_a_photograph_but_a_label_within_it_stays():
    maps = maps_of_one_line()
    maps.band[18:22, 20:110], maps.band[40:44, 110:140] = 0.9, 0.9
    maps.region[REGIONS.index("figure"), :, 50:] = 15
    pieces = trace_pieces(without_pictures(maps, [("figure", (200, 0, 320, 120))], 20))
    assert [round(piece.centre[-1, 0]) for piece in pieces] == [200, 280]


@pytest.mark.parametrize(("size", "figures"), [(10, 2), (6, 1)])
def test_a_caption_parts_two_figures_and_a_small_label_does_not(size, figures):
    maps, page = maps_of_one_line(), np.full((120, 320), 255, np.uint8)
    page[2:46, 20:300] = page[74:118, 20:300] = 90
    page[56:64, 120:200] = 0
    maps.band[:], maps.size[:] = 0, size / 2
    maps.band[29:31, 60:100], maps.region[REGIONS.index("figure")] = 0.9, 15
    assert len(find_pictures(page, maps, maps, 10)) == figures
