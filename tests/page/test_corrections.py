from hypothesis import given, settings
from hypothesis import strategies as st

from recognizer import Line, Page, Word
from recognizer.page.corrections import apply_corrections


def line(top, *texts):
    words = [
        Word(text, (200 - 100 * n, top, 290 - 100 * n, top + 30), 0.5)
        for n, text in enumerate(texts)
    ]
    return Line(tuple(words), (0, top, 290, top + 30))


PAGE = Page(300, 100, (line(0, "آب", "سرو", "است"), line(50, "نانگرم", "بود")))


def test_a_retyped_word_keeps_its_box_and_remembers_the_old_one():
    page = apply_corrections(PAGE, "آب سرد است\nنانگرم بود")
    assert page.words[1] == Word("سرد", (100, 0, 190, 30), 1.0, alternative="سرو")
    assert page.lines[1] == PAGE.lines[1]


def test_a_split_word_divides_its_box_from_the_right():
    page = apply_corrections(PAGE, "آب سرو است نان گرم بود")
    assert [word.box for word in page.lines[1].words[:2]] == [
        (245, 50, 290, 80),
        (200, 50, 245, 80),
    ]


def test_text_typed_on_a_blank_page_is_kept():
    assert apply_corrections(Page(300, 100, ()), "یک دو").text == "یک دو"


@settings(derandomize=True, max_examples=300, deadline=None)
@given(st.lists(st.sampled_from(["آب", "سرو", "است", "بود", "نو", "<b>", "\n"]), max_size=12))
def test_every_typed_word_comes_back_in_order_with_a_box(tokens):
    text = " ".join(tokens)
    words = apply_corrections(PAGE, text).words
    assert [word.text for word in words] == text.split()
    assert all(0 <= word.box[0] < word.box[2] <= PAGE.width for word in words)
