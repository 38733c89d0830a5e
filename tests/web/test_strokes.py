import json

import numpy as np
from hypothesis import given, settings
from hypothesis import strategies as some

from recognizer.letter.pipeline import read_letter
from recognizer.web.parts import strokes

points = some.tuples(some.integers(0, strokes.WIDTH), some.integers(0, strokes.HEIGHT))
drawings = some.lists(some.lists(points, min_size=2, max_size=6).map(tuple), max_size=3).map(tuple)


@settings(max_examples=30, derandomize=True, deadline=None)
@given(drawings)
def test_a_drawing_survives_the_trip_through_the_canvas(drawing):
    assert strokes.from_canvas(json.loads(json.dumps(drawing))) == drawing


def test_a_tap_leaves_a_dot_as_wide_as_the_pen():
    tap = [[[100, 50]]]
    rows, columns = np.nonzero(strokes.render(strokes.from_canvas(tap)) == 0)
    assert (rows.mean(), columns.mean()) == (50 + (strokes.WIDTH - strokes.HEIGHT) / 2, 100)
    assert np.ptp(columns) + 1 == strokes.PEN_WIDTH


def test_what_is_no_stroke_is_left_out():
    sent = [None, [], "x", {}, [[1]], [[1, "a"]], [[1e99, float("nan")]], [[3, 4]]]
    assert strokes.from_canvas(sent) == (((2 * strokes.WIDTH, 0),), ((3, 4),))
    assert strokes.from_canvas(7) == ()


def test_endless_scribbling_is_cut_short():
    drawing = strokes.from_canvas([[[5, 5]] * 15_000] * 3)
    assert sum(map(len, drawing)) == strokes.MAX_POINTS


def test_the_examples_read_as_their_labels():
    for label, drawing in strokes.examples().values():
        assert (read_letter(strokes.render(drawing)).letter or "?") == label
