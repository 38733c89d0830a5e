import pytest
from hypothesis import given
from hypothesis import strategies as st

from recognizer import RecognizerError
from recognizer.training.scoring import count_errors, edit_distance, read_truth, right_words
from tests.letters import CHANGES, KEPT, damaged, quickly

TRUTH = "یک کتاب می‌خوانم،\nپس از چای 12 روز"


@pytest.mark.parametrize(
    ("a", "b", "distance"),
    [("kitten", "sitting", 3), ("", "ab", 2), ("ab", "", 2), ("ab", "xxab", 2)],
)
def test_edit_distance(a, b, distance):
    assert edit_distance(a, b) == edit_distance(b, a) == distance


def test_spacing_counts_for_words_but_not_for_letters():
    errors = count_errors("می‌روم به خانه.", "میروم به خانه")
    assert (errors.wrong_letters, errors.wrong_chars, errors.wrong_words, errors.words) == (
        0,
        2,
        2,
        4,
    )


def test_right_words_ignores_punctuation():
    assert right_words("آب سرد است.", ["آب", "سرو", "است،"]) == [True, False, True]


@pytest.mark.parametrize(
    "encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "cp1256"]
)
def test_truth_files_as_windows_saves_them(encoding, tmp_path):
    typed = TRUTH.replace("ی", "ي").replace("ک", "ك").replace("\n", "\r\n")
    (tmp_path / "a.gt.txt").write_bytes(typed.encode(encoding))
    errors = count_errors(read_truth(tmp_path / "a.gt.txt"), TRUTH)
    assert (errors.wrong_chars, errors.chars) == (0, len(TRUTH))


def test_damaged_utf8_is_not_taken_for_a_code_page(tmp_path):
    (tmp_path / "a.gt.txt").write_bytes(TRUTH.encode()[:-1])
    with pytest.raises(RecognizerError, match=r"a\.gt\.txt: damaged text"):
        read_truth(tmp_path / "a.gt.txt")


@quickly
@given(st.sampled_from(["utf-8", "utf-16", "utf-16-be", "utf-32"]), CHANGES, KEPT)
def test_a_damaged_truth_is_scored_or_refused(tmp_path_factory, encoding, changes, keep):
    path = tmp_path_factory.getbasetemp() / "a.gt.txt"
    path.write_bytes(damaged(TRUTH.encode(encoding), changes, keep))
    try:
        truth = read_truth(path)
    except RecognizerError as error:
        assert str(error).startswith(f"{path}: ")
    else:
        assert count_errors(truth, truth).wrong_chars == 0
