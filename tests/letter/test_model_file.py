import io
import tracemalloc
import zipfile
from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from hypothesis.extra.numpy import array_shapes, arrays, scalar_dtypes

from recognizer import ModelError, read_letter
from recognizer.letter.model_file import SHIPPED_MODEL, load_model, model_to_bytes, shipped_model
from recognizer.letter.pipeline import analyse, decide
from recognizer.storage import pack_arrays
from recognizer.teaching.adapting import MAX_HIDDEN
from recognizer.teaching.labelled_files import find_labelled_files
from tests.letters import CHANGES, KEPT, KHE, STORED, damaged, grey_of, quickly

MODEL = (STORED / "model-format-1.npz").read_bytes()
ARRAYS = {k: v for k, v in np.load(io.BytesIO(MODEL)).items() if k not in ("kind", "version")}
MODEL_2 = (STORED / "model-format-2.npz").read_bytes()
ARRAYS_2 = {k: v for k, v in np.load(io.BytesIO(MODEL_2)).items() if k not in ("kind", "version")}
MODEL_3 = (STORED / "model-format-3.npz").read_bytes()


def read_stored(name, model):
    pictures = sorted(find_labelled_files(STORED / name), key=lambda file: file.label)
    return [read_letter(file.read(), model=model) for file in pictures]


def works_or_is_refused(data):
    try:
        model = load_model(data, name="mine.npz")
    except ModelError as error:
        return str(error).startswith("mine.npz: ")
    return 0 <= read_letter(grey_of(KHE), model=model).confidence <= 1


def test_a_model_of_format_1_still_reads_its_letters():
    """This also fails if a change to the features would spoil the models that people have saved."""
    model = load_model(MODEL)
    results = read_stored("samples-format-1.zip", model)
    assert [result.letter for result in results] == list("ابتخسمه")
    as_first_released = [0.95652, 0.72657, 0.77361, 0.93518, 0.7696, 0.98205, 0.62809]
    assert [result.confidence for result in results] == pytest.approx(as_first_released, abs=1e-4)
    assert np.load(io.BytesIO(model_to_bytes(model)))["version"] == 1


def test_a_model_of_format_2_still_reads_its_digits_with_its_own_filters():
    results = read_stored("samples-format-2.zip", load_model(MODEL_2))[-3:]
    assert [(each.letter, each.votes.second.letter) for each in results] == [(d, d) for d in "۲۵۷"]
    as_first_released = [0.9988, 0.99999, 0.99986]
    assert [result.confidence for result in results] == pytest.approx(as_first_released, abs=1e-4)


def test_a_model_of_format_3_still_reads_its_letters():
    """If this fails, the refined stages or the mark finder have changed: that needs a format 4."""
    results = read_stored("samples-format-1.zip", load_model(MODEL_3))
    assert [result.letter for result in results] == list("ابتخسمه")
    as_first_released = [0.9289, 0.8482, 0.8479, 0.9813, 0.6304, 0.9352, 0.8839]
    assert [result.confidence for result in results] == pytest.approx(as_first_released, abs=1e-3)


def test_an_older_model_reads_its_own_stages_whichever_it_is_given():
    model, grey = load_model(MODEL), grey_of(KHE)
    assert (
        decide(analyse(grey), model).decision.candidates
        == read_letter(grey, model=model).candidates
    )
    assert not read_letter(grey, model=model).stages.prepared.refined
    assert read_letter(grey).stages.prepared.refined


@pytest.mark.parametrize(
    "data", [MODEL, MODEL_2, MODEL_3], ids=["format 1", "format 2", "format 3"]
)
def test_a_saved_model_answers_just_the_same(data):
    model = replace(load_model(data), temperature=1.7, vote_weights=(0.3, 0.9))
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
        ({"letter_network.output_biases": np.zeros(3)}, "output_biases should be"),
        ({"pixel_network.output_biases": np.full(11, np.inf)}, "impossible numbers"),
        ({"repertoire": np.array("runes")}, "unknown repertoire"),
        ({"vote_weights": np.array([-1.0, 1])}, "vote weights"),
        ({"filters2.weights": np.zeros((3, 3))}, "filters2.weights should be"),
        ({"filters0.biases": np.zeros(257)}, "256 filters"),
    ],
)
def test_unsound_contents_are_refused(change, cause):
    with pytest.raises(ModelError, match=cause):
        load_model(pack_arrays("letter", 2, ARRAYS_2 | change))


def test_other_files_are_refused():
    pickled = io.BytesIO()
    np.savez(pickled, kind="letter", version=1, features=np.array([{}], object))
    for data, cause in (
        (pack_arrays("letter", 4, ARRAYS), "newer"),
        (pack_arrays("language", 1, ARRAYS), "not a letter model"),
        (pack_arrays("letter", 1, {}), "lacks"),
        (pickled.getvalue(), "damaged"),
    ):
        with pytest.raises(ModelError, match=cause):
            load_model(data)


def with_hidden(count, arrays):
    """The arrays with this many hidden neurons in each network."""
    shapes = {"hidden_weights": lambda old: (len(old), count), "hidden_biases": lambda _: count}
    shapes |= {"output_weights": lambda old: (count, old.shape[1]), "output_biases": len}
    return arrays | {
        key: np.zeros(shapes[key.partition(".")[2]](old), np.float16)
        for key, old in arrays.items()
        if "_network." in key
    }


def with_features_header(**header):
    """A model whose list of features has this header, and nothing after it."""
    file = io.BytesIO(pack_arrays("letter", 1, {}))
    with zipfile.ZipFile(file, "a") as archive, archive.open("features.npy", "w") as member:
        np.lib.format.write_array_header_1_0(member, {"fortran_order": False, **header})
    return file.getvalue()


def with_false_size(packing):
    """A member that declares 1,000 bytes and unpacks to 30 million."""
    file = io.BytesIO()
    with zipfile.ZipFile(file, "w", packing) as archive:
        archive.writestr("kind.npy", bytes(30_000_000))
        archive.getinfo("kind.npy").file_size = 1000
    return file.getvalue()


@pytest.mark.parametrize(
    ("make", "cause"),
    [
        (lambda: with_false_size(zipfile.ZIP_BZIP2), "damaged"),
        (lambda: with_false_size(zipfile.ZIP_DEFLATED), "damaged"),
        (lambda: with_features_header(descr="|V0", shape=(10**7,)), "damaged"),
        (lambda: with_features_header(descr="<U0", shape=(10**7,)), "damaged"),
        (lambda: with_features_header(descr="<U6", shape=(10**7, 0)), "damaged"),
        (lambda: with_features_header(descr="<f8", shape=(10**7,)), "damaged"),
        (lambda: pack_arrays("letter", 1, with_hidden(20_000, ARRAYS)), "too large"),
        (lambda: pack_arrays("letter", 1, with_hidden(2049, ARRAYS)), "2,048 hidden"),
    ],
)
def test_a_small_file_that_claims_much_memory_is_refused_without_it(make, cause):
    data = make()
    tracemalloc.start()
    try:
        with pytest.raises(ModelError, match=rf"^mine\.npz: .*{cause}"):
            load_model(data, name="mine.npz")
        assert tracemalloc.get_traced_memory()[1] < 20_000_000
    finally:
        tracemalloc.stop()


def test_the_largest_model_that_training_makes_is_within_the_limits():
    shipped = {k: v for k, v in np.load(SHIPPED_MODEL).items() if k not in ("kind", "version")}
    model = load_model(pack_arrays("letter", 2, with_hidden(MAX_HIDDEN, shipped)))
    assert len(model.group_network.hidden_biases) == MAX_HIDDEN


@quickly
@given(CHANGES, KEPT)
def test_a_damaged_file_works_or_is_refused(changes, keep):
    assert works_or_is_refused(damaged(MODEL, changes, keep))


@quickly
@given(
    st.sampled_from(sorted(ARRAYS_2)),
    st.none() | arrays(scalar_dtypes(), array_shapes(min_dims=0, min_side=0)),
)
def test_any_array_in_any_place_works_or_is_refused(key, array):
    changed = {k: v for k, v in (ARRAYS_2 | {key: array}).items() if v is not None}
    assert works_or_is_refused(pack_arrays("letter", 2, changed))
