"""Learning a hand: finding each line's text, and tuning the network on the lines."""

from dataclasses import replace
from functools import cache
from random import Random

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as some
from PIL import Image

from recognizer import read_page
from recognizer.alphabet import DIGITS, LETTERS, form_at
from recognizer.errors import ImageError, RecognizerError
from recognizer.export.proofread import ProofreadPage, SourceFile
from recognizer.export.saved_file import write_saved
from recognizer.lines.cursive.hand import WrittenLine, shipped_hand
from recognizer.lines.cursive.line_strip import make_line_strip
from recognizer.lines.order import to_logical
from recognizer.page.placeholders import with_placeholders
from recognizer.page.proofreading import Corrections, numbered_lines
from recognizer.sheets.sentences import SENTENCES, draw_sentence_pages
from recognizer.teaching.hands import learning
from recognizer.teaching.hands.learning import error_rate, learn_hand
from recognizer.teaching.hands.matching import match_lines
from recognizer.teaching.hands.sources import gather_lines, lines_with_text
from recognizer.web.screens.page.samples import sample_page
from tests.handwriting import written_strip
from tests.pages import saved

DIARY = [
    "امروز با کلاس به باغ گیاه‌شناسی رفتیم.",
    "معلم نام درختان را یکی یکی به ما گفت.",
    "من ۱۲ برگ برای دفتر علوم جمع کردم.",
    "ظهر کنار حوض نشستیم و ناهار خوردیم.",
    "هوا خنک بود و به همه خوش گذشت.",
]
WORDS = " ".join(SENTENCES).split()


@cache
def diary():
    return read_page(sample_page("handwriting"))


def texts_of(found):
    return [to_logical(line.chars) for line in found.lines]


def test_the_sentences_have_every_form_of_every_letter_and_every_digit():
    found = {(char, form_at(text, at)) for text in SENTENCES for at, char in enumerate(text)}
    for letter in LETTERS:
        forms = ["isolated", "final", *["initial", "medial"] * letter.joins_next]
        assert {(letter.char, form) for form in forms} <= found
    assert set(DIGITS) <= set("".join(SENTENCES)) <= set(shipped_hand().symbols)


@settings(max_examples=20, derandomize=True, deadline=None)
@given(some.lists(some.integers(0, len(WORDS) - 12), min_size=1, max_size=3), some.integers())
def test_misread_lines_find_their_words_whatever_was_skipped(starts, seed):
    rng, runs = Random(seed), [slice(at + n, at + n + 6) for at in starts for n in (0, 6)]

    def misread(word):
        return word[0] + "".join("x" if rng.random() < 0.25 else char for char in word[1:])

    readings = [" ".join([*map(misread, WORDS[run][:-1]), WORDS[run][-1]]) for run in runs]
    assert match_lines(readings, [" ".join(WORDS)]) == [" ".join(WORDS[run]) for run in runs]


def test_a_line_break_settles_where_a_word_belongs_of_which_little_was_read():
    text = ["از برای قوت آنچه", "بر او ظاهر شود"]
    assert match_lines(["از برای قوت", "و بر او ظاهر شود"], text) == text


@pytest.mark.parametrize("between", ["\n", " "])
def test_a_text_is_cut_into_its_lines_with_or_without_line_breaks(between):
    text = between.join(["یک سطر چاپی که در تصویر نیست", *DIARY]).replace("ی", "ي")
    found = lines_with_text("diary", [diary()], text)
    assert (texts_of(found), found.left_out) == (DIARY, ())


def test_a_line_that_does_not_fit_is_left_out_and_named_and_so_is_another_pages_text():
    found = lines_with_text("diary", [diary()], " ".join([*DIARY[:2], "چیز دیگری", *DIARY[3:]]))
    assert texts_of(found) == DIARY[:2] + DIARY[3:]
    assert [(each.line, "دفتر" in each.text) for each in found.left_out] == [(3, True)]
    with pytest.raises(ImageError, match=r"^diary: the writing is no copy of the sentences"):
        lines_with_text("diary", [diary()], None)


def test_a_copy_on_the_printed_sheet_needs_no_text_and_the_print_is_not_learnt(tmp_path):
    sheet = np.array(draw_sentence_pages()[1].crop((0, 0, 2480, 1580)).reduce(2))
    for top, sentence in ((310, SENTENCES[8]), (664, SENTENCES[10])):  # one is skipped
        ink = written_strip(sentence, size=40)
        sheet[top : top + len(ink), 1150 - ink.shape[1] : 1150] = ink
    (file := tmp_path / "copy.png").write_bytes(saved(Image.fromarray(sheet)))
    assert texts_of(gather_lines(file, "copy", max)) == [SENTENCES[8], SENTENCES[10]]


def test_saved_proofreading_gives_only_the_lines_that_a_person_has_seen_to(tmp_path):
    read = with_placeholders(diary())
    lines = [dict(zip(numbers, line.words, strict=True)) for line, numbers in numbered_lines(read)]
    typed = {number: word.text for line in lines[1:3] for number, word in line.items()}
    typed[min(lines[1])] = "معلمم"
    page = ProofreadPage(1, read, Corrections(typed))
    file = tmp_path / "diary.harfkhan"
    file.write_bytes(b"".join(write_saved([SourceFile("a", sample_page("handwriting"))], [page])))
    assert texts_of(gather_lines(file, "diary", max)) == ["معلمم" + DIARY[1][4:], DIARY[2]]


@cache
def odd_lines():
    """By a writer whose ر looks like a tidy writer's ل."""
    texts = ["در راه شیراز", "مرد درد دارد", "روز روشن", "برادر بزرگ", "پدر و مادر", "دریا آرام"]
    texts += ["شیر سرد", "کار هر روز", "ابر و باران", "درخت سرو", "شهر دور", "نور چراغ"]
    strips = (make_line_strip(written_strip(text.replace("ر", "ل"))) for text in texts)
    return list(map(WrittenLine, strips, texts))


def test_learning_mends_a_writers_habit_on_lines_that_it_has_not_seen(monkeypatch):
    monkeypatch.setattr(learning, "STEP_COLUMNS", 100)
    monkeypatch.setattr(learning, "EFFORT", 150)
    seen, unseen, reports = odd_lines()[:10], odd_lines()[10:], []
    monkeypatch.setattr(learning, "FEWEST_LETTERS", 50)
    learnt = learn_hand(seen + seen, lambda done, total: reports.append(done / total))
    assert (len(learnt.hand.lines), learnt.kept_back, learnt.has_helped) == (10, 2, True)
    assert error_rate(learnt.hand, unseen) < error_rate(shipped_hand(), unseen) / 2
    assert reports == sorted(reports) and reports[0] == 0 and reports[-1] > 0.9
    assert not replace(learnt, after=learnt.before).has_helped


def test_too_little_writing_is_refused():
    with pytest.raises(RecognizerError, match=r"too little writing.*lines: 2, letters: 20"):
        learn_hand(odd_lines()[:2], max)
