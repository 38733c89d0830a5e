"""The stages show what is on the paper: its gaps, its dots, its loops and its crossings."""

from dataclasses import replace

import numpy as np
import pytest
from PIL import Image, ImageDraw

from benchmarks.letter_deduction import COUNTS, counts_fit
from recognizer import read_letter
from recognizer.alphabet import GROUPS
from recognizer.imaging.ink import find_pieces
from recognizer.letter.answers import Pattern
from recognizer.letter.features import find_crossings, find_forks, find_loops
from recognizer.letter.prepare import prepare
from recognizer.letter.thinning import thin, thin_every_stroke
from recognizer.training.synthesis.pen import ink_strokes
from recognizer.training.synthesis.strokes.characters import write_letter

DISH = [(330, 150), (335, 205), (300, 235), (110, 240), (70, 210), (72, 160)]
KAF = [(340, 90), (240, 170), (275, 215), (270, 265), (90, 275), (65, 225)]


def drawn(*strokes, pen=12, scale=1.0, shades=None):
    """Black strokes through these points, on a white square of 400 x `scale` pixels."""
    picture = Image.new("L", (round(400 * scale),) * 2, 255)
    draw = ImageDraw.Draw(picture)
    for stroke, shade in zip(strokes, shades or [0] * len(strokes), strict=True):
        points = [(x * scale, y * scale) for x, y in stroke]
        draw.line(points, shade, round(pen * scale))
        for point in points:
            draw.circle(point, pen * scale / 2 - 0.5, shade)
    return np.asarray(picture)


def written(char, seed, *, bare=False):
    """In one of many hands, pens and sizes."""
    rng = np.random.default_rng([seed, ord(char)])
    writing = write_letter(char, rng.uniform(3, 7), rng, mess=0.6)
    writing = replace(writing, strokes=writing.body, mark_kinds=()) if bare else writing
    ink = ink_strokes(writing, rng, scale=rng.uniform(0.7, 2.5))
    return np.pad(255 - np.asarray(ink), 12, constant_values=255)


def counted(grey):
    prepared = prepare(grey)
    skeleton = thin_every_stroke(prepared.binary, prepared.pen_width).skeleton
    crossings = find_crossings(skeleton, prepared.pen_width)
    return find_loops(prepared.binary).count, crossings.count


@pytest.mark.parametrize("scale", [0.5, 1, 2.5])
def test_the_bars_of_gaf_stay_apart_at_any_size(scale):
    grey = drawn(KAF, [(325, 82), (250, 142)], scale=scale)
    assert len(find_pieces(grey < 128)[2]) == 2
    result = read_letter(grey)
    assert len(find_pieces(result.stages.prepared.binary)[2]) == 2
    assert (result.deduced, result.mark_kinds) == ("گ", ("bar",))
    assert (result.stages.features.loops.count, result.stages.features.crossings.count) == (0, 0)
    assert len(find_pieces(prepare(grey, refined=False).binary)[2]) == 1  # as old models see it


@pytest.mark.parametrize(
    ("dot", "shade"),
    [([(200, 252)], 0), ([(200, 285)], 175)],
    ids=["touching", "faint"],
)
def test_a_dot_is_found_in_the_ink_and_boxed_where_it_is(dot, shade):
    result = read_letter(drawn(DISH, dot, pen=15, shades=[0, shade]))
    assert result.deduced == "ب"
    (mark,), parts = result.stages.parts.marks, result.stages.parts
    left, top, right, bottom = mark.box
    assert left < 32 < right < left + 8 and bottom > parts.body_box[3] >= top - 12
    assert (result.stages.prepared.grey[mark.ink] < 235).all()


def test_the_pieces_of_a_broken_stroke_are_body_and_no_dots():
    broken = [(330, 150), (333, 185)], [(335, 205), *DISH[2:5], (71, 195)], [(72, 176), (72, 150)]
    result = read_letter(drawn(*broken, [(200, 285)], pen=9))
    assert len(find_pieces(result.stages.parts.body)[2]) == 3
    assert (result.deduced, result.mark_kinds) == ("ب", ("one",))


def test_a_caret_that_is_larger_than_its_body_is_still_the_mark():
    result = read_letter(
        drawn([(240, 215), (225, 280), (165, 335)], [(175, 175), (225, 85), (280, 170)])
    )
    assert (result.deduced, result.mark_kinds) == ("ژ", ("three",))


def test_bodies_without_their_dots_get_none():
    bodies = [written(char, seed, bare=True) for char in "بثجخذژشضظغفقن" for seed in range(8)]
    assert sum(read_letter(body).deduction.pattern != Pattern() for body in bodies) <= 1


@pytest.mark.parametrize("pen", [8, 20, 36])
def test_one_crossing_where_there_is_one(pen):
    middle = 200 + 200j
    for first in np.exp(1j * np.radians([0, 20, 45, 70])):
        for second in first * np.exp(1j * np.radians([60, 90])):
            ends = [middle + 160 * way * np.array([-1, 1]) for way in (first, second)]
            cross = [list(zip(each.real, each.imag, strict=True)) for each in ends]
            assert counted(drawn(*cross, pen=pen)) == (0, 1)


def test_no_crossings_from_spurs_and_no_loop_from_a_pinhole():
    grey = drawn([(80, 90), (320, 200), (80, 310)], pen=56).copy()
    grey[136:149, 194:207] = 255
    as_published = prepare(grey, refined=False).binary
    assert find_loops(as_published).count == 1 and find_forks(thin(as_published).skeleton).count
    assert counted(grey) == (0, 0)


def test_loops_and_crossings_are_those_of_the_table_in_many_hands_and_sizes():
    assert list(COUNTS) == [group[0] for group in GROUPS]
    for char in "".join(GROUPS):
        bodies = [written(char, seed, bare=True) for seed in range(5)]
        # Some hands leave the loop of ص, ط or ه open on the paper, and then it is no loop.
        closed = [body for body in bodies if char not in "صضطظه" or find_loops(body < 128).count]
        assert closed and all(counts_fit(char, *counted(body)) for body in closed), char
