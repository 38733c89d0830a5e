import io
from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from hypothesis.extra.numpy import array_shapes, arrays, scalar_dtypes

from recognizer import ModelError, read_letter
from recognizer.letter.model_file import SHIPPED_MODEL, load_model, model_to_bytes, shipped_model
from recognizer.storage import pack_arrays
from recognizer.training.letters.labelled_files import find_labelled_files
from tests.letters import CHANGES, KEPT, KHE, STORED, damaged, grey_of, quickly

MODEL = (STORED / "model-format-1.npz").read_bytes()
ARRAYS = {k: v for k, v in np.load(io.BytesIO(MODEL)).items() if k not in ("kind", "version")}


def works_or_is_refused(data):
    try:
        model = load_model(data, name="mine.npz")
    except ModelError as error:
        return str(error).startswith("mine.npz: ")
    return 0 <= read_letter(grey_of(KHE), model=model).confidence <= 1


def test_a_model_of_format_1_still_reads_its_letters():
    """This also fails if a change to the features would spoil the models that people have saved."""
    model = load_model(MODEL)
    pictures = sorted(find_labelled_files(STORED / "samples-format-1.zip"), key=lambda f: f.label)
    assert [read_letter(file.read(), model=model).letter for file in pictures] == list("ابتخسمه")


def test_a_saved_model_answers_just_the_same():
    model = replace(load_model(MODEL), temperature=1.7)
    before, after = (
        read_letter(grey_of(KHE), model=each) for each in (model, load_model(model_to_bytes(model)))
    )
    assert before.candidates == after.candidates


def test_the_shipped_model_is_small_and_cannot_be_changed():
    assert sum(path.stat().st_size for path in SHIPPED_MODEL.parent.glob("letters*")) < 5_000_000
    with pytest.raises(ValueError, match="read-only"):
        shipped_model().group_network.hidden_weights[0, 0] = 1


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        ({"features": np.array(["smell"])}, "unknown features"),
        ({"temperature": np.array(np.nan)}, "temperature"),
        ({"dot_network.output_biases": np.zeros(3)}, "output_biases should be"),
        ({"pixel_network.output_biases": np.full(17, np.inf)}, "impossible numbers"),
    ],
)
def test_unsound_contents_are_refused(change, cause):
    with pytest.raises(ModelError, match=cause):
        load_model(pack_arrays("letter", 1, ARRAYS | change))


def test_other_files_are_refused():
    pickled = io.BytesIO()
    np.savez(pickled, kind="letter", version=1, features=np.array([{}], object))
    for data, cause in (
        (pack_arrays("letter", 2, ARRAYS), "newer"),
        (pack_arrays("language", 1, ARRAYS), "not a letter model"),
        (pack_arrays("letter", 1, {}), "lacks"),
        (pickled.getvalue(), "damaged"),
    ):
        with pytest.raises(ModelError, match=cause):
            load_model(data)


@quickly
@given(CHANGES, KEPT)
def test_a_damaged_file_works_or_is_refused(changes, keep):
    assert works_or_is_refused(damaged(MODEL, changes, keep))


@quickly
@given(
    st.sampled_from(sorted(ARRAYS)),
    st.none() | arrays(scalar_dtypes(), array_shapes(min_dims=0, min_side=0)),
)
def test_any_array_in_any_place_works_or_is_refused(key, array):
    changed = {k: v for k, v in (ARRAYS | {key: array}).items() if v is not None}
    assert works_or_is_refused(pack_arrays("letter", 1, changed))
