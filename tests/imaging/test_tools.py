"""Our own small tools, against the libraries that they stand in for."""

import numpy as np
from hypothesis import given, settings
from hypothesis import strategies as some
from hypothesis.extra.numpy import array_shapes, arrays
from scipy import ndimage

from recognizer.imaging.blobs import boxes_of, find_blobs
from recognizer.imaging.morphology import dilation, opening
from recognizer.imaging.quantiles import quantiles, weighted_quantile

SHAPES = array_shapes(min_dims=2, max_dims=2, max_side=14)


@settings(max_examples=150, derandomize=True, deadline=None)
@given(arrays(bool, SHAPES, fill=some.nothing()), some.booleans())
def test_blobs_are_scipys(ink, corners):
    numbers, count = ndimage.label(ink, np.ones((3, 3)) if corners else None)
    boxes = [[x.start, y.start, x.stop, y.stop] for y, x in ndimage.find_objects(numbers)]
    blobs = find_blobs(ink, corners=corners)
    assert blobs.count == count and np.array_equal(blobs.numbers(), numbers)
    assert blobs.boxes().tolist() == boxes_of(numbers).tolist() == boxes
    assert blobs.areas().tolist() == np.bincount(numbers.ravel())[1:].tolist()
    for number, pixels in enumerate(blobs.pixels(), 1):
        assert np.array_equal(pixels, np.nonzero(numbers == number))


@settings(max_examples=50, derandomize=True, deadline=None)
@given(arrays(np.uint8, SHAPES), some.floats(0, 1))
def test_quantiles_are_numpys(values, share):
    assert np.allclose(quantiles(values, share, 1), np.quantile(values, (share, 1)))
    values, weights = values.ravel(), np.arange(values.size) + 1
    theirs = np.quantile(values, 0.375, weights=weights, method="inverted_cdf")
    assert weighted_quantile(values, weights, 0.375) == theirs


@settings(max_examples=50, derandomize=True, deadline=None)
@given(arrays(np.uint8, SHAPES, fill=some.nothing()), some.sampled_from([3, 5, 11]))
def test_growing_and_opening_are_scipys(values, length):
    assert np.array_equal(dilation(values, length), ndimage.maximum_filter(values, length))
    assert np.array_equal(opening(values, length, 0, 1), ndimage.grey_opening(values, length))
