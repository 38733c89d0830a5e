"""The network in NumPy, and the file that holds a hand."""

import io
from contextlib import suppress
from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as some

from recognizer.errors import ModelError
from recognizer.lines.ctc import columns_of, log_likelihood
from recognizer.lines.cursive import read_line
from recognizer.lines.cursive.hand import WrittenLine, hand_to_bytes, load_hand, shipped_hand
from recognizer.lines.cursive.layers import Weights, cursive_network
from recognizer.lines.cursive.line_strip import make_line_strip
from recognizer.lines.cursive.network import score_strip
from recognizer.teaching.hands.learning import ctc_loss
from tests.handwriting import stored_hand, written_strip

GREY = written_strip("سلام بر شما")
STRIP = make_line_strip(GREY)
HAND = replace(shipped_hand(), lines=(WrittenLine(STRIP, "سلام بر شما"),) * 2)
DATA = hand_to_bytes(HAND)
ARRAYS = dict(np.load(io.BytesIO(DATA)))


def labels_of(chars):
    return [1 + HAND.symbols.index(char) for char in chars]


def file_with(**changes):
    arrays = {key: value for key, value in (ARRAYS | changes).items() if value is not None}
    np.savez(file := io.BytesIO(), **arrays)
    return file.getvalue()


def test_numpy_scores_a_strip_as_onnxruntime_does():
    ours, theirs = score_strip(STRIP, HAND), score_strip(STRIP)
    np.testing.assert_allclose(ours.log_chances, theirs.log_chances, atol=2e-3)


@pytest.mark.parametrize("chars", ["سلام بر شما", "سللام", "س"])
def test_the_loss_is_minus_the_log_likelihood_that_the_readers_use(chars):
    log_chances = score_strip(STRIP).log_chances
    loss, gradient = ctc_loss(log_chances, columns_of(chars))
    assert -loss == pytest.approx(log_likelihood(log_chances, chars), abs=1e-3)
    np.testing.assert_allclose(gradient.sum(axis=1), -1, atol=1e-5)  # a path takes one symbol


def test_a_text_too_long_for_its_strip_has_no_gradient():
    loss, gradient = ctc_loss(HAND.score(STRIP)[:3], labels_of("سسس"))
    assert loss == np.inf and not gradient.any()


def test_every_gradient_agrees_with_finite_differences():
    rng, nudge = np.random.default_rng(0), 1e-7
    weights = {name: Weights(value.astype(float)) for name, value in HAND.weights.items()}
    pixels = Weights(rng.random((28, 48)))

    def loss_and_backward():
        log_chances, backward = cursive_network(weights)(pixels.value)
        loss, gradient = ctc_loss(log_chances[:, 0], labels_of("ممد"))
        return loss, lambda: backward(gradient[:, np.newaxis])

    pixels.gradient = loss_and_backward()[1]()
    for name, each in (weights | {"pixels": pixels}).items():
        start, direction, losses = each.value, rng.standard_normal(each.value.shape), []
        for side in (1, -1):
            each.value = start + side * nudge * direction
            losses.append(loss_and_backward()[0])
        each.value = start
        slope = (losses[0] - losses[1]) / (2 * nudge)
        assert np.vdot(each.gradient, direction) == pytest.approx(slope, rel=1e-4), name


def test_a_hand_comes_back_from_its_file():
    hand = load_hand(DATA)
    assert [line.chars for line in hand.lines] == ["سلام بر شما"] * 2
    assert np.array_equal(hand.lines[1].strip, STRIP)
    assert read_line(GREY, hand).chars == read_line(GREY).chars == "سلام بر شما"


def test_a_hand_of_format_1_scores_as_it_did():
    hand = load_hand(stored_hand())
    assert [line.chars for line in hand.lines] == ["سلام", "آب و نان"]
    scores = [[-8.591, -10.921, -5.126], [-9.178, -16.163, -3.945], [-7.038, -12.901, -4.567]]
    np.testing.assert_allclose(hand.score(hand.lines[0].strip)[[0, 5, -1], :3], scores, atol=2e-3)


@pytest.mark.parametrize(
    ("changes", "cause"),
    [
        ({"version": np.array(2)}, "newer Harfkhan"),
        ({"kind": np.array("letter")}, "letter model"),
        ({"weights.mix": None}, "damaged"),
        ({"weights.mix": np.zeros((192, 384))}, "damaged"),
        ({"weights.norm": np.full(192, np.nan)}, "damaged"),
        ({"texts": np.array("one line")}, "damaged"),
        ({"texts": np.array("\x1b[2J\nسلام")}, "damaged"),
        ({"widths": ARRAYS["widths"] + [1, -1]}, "damaged"),
        ({"symbols": np.array("ab")}, "damaged"),
    ],
)
def test_a_file_that_is_no_hand_is_refused_by_name(changes, cause):
    with pytest.raises(ModelError, match=f"^mine.hand: .*{cause}"):
        load_hand(file_with(**changes), name="mine.hand")


@settings(max_examples=30, derandomize=True, deadline=None)
@given(some.data())
def test_a_mangled_file_is_refused_or_reads(data):
    others = [key for key in ARRAYS if not key.startswith("weights.")]
    key = data.draw(some.sampled_from([*others, "weights.norm", "weights.lstm", "weights.scores"]))
    shape = data.draw(some.sampled_from([ARRAYS[key].shape, (), (0,), (2, 0), (48, 8)]))
    kind = data.draw(some.sampled_from([ARRAYS[key].dtype, "f8", "i8", "u1", "U1", "S2", "?"]))
    value = data.draw(some.sampled_from([0, 1, -4, 999, 2**62]))
    with np.errstate(all="ignore"):
        mangled = bytearray(file_with(**{key: np.full(shape, value).astype(kind)}))
    for place in data.draw(some.lists(some.integers(-3000, 300), max_size=1)):
        mangled[place] ^= 0x55
    with suppress(ModelError):
        hand = load_hand(bytes(mangled))
        assert all(0 <= glyph.confidence <= 1 for glyph in read_line(GREY[:, :60], hand).glyphs)
