"""Learning a hand: finding each line's text, and tuning the network on the lines."""

from dataclasses import replace
from functools import cache
from random import Random

import numpy as np
import pypdfium2
import pytest
from hypothesis import given, settings
from hypothesis import strategies as some
from PIL import Image

from recognizer import read_document, read_page
from recognizer.alphabet import DIGITS, LETTERS, form_at
from recognizer.cli import main
from recognizer.errors import ImageError, RecognizerError
from recognizer.export.proofread import ProofreadPage, SourceFile
from recognizer.export.saved_file import write_saved
from recognizer.imaging.load import load_grey
from recognizer.lines.cursive.hand import WrittenLine, hand_to_bytes, load_hand, shipped_hand
from recognizer.lines.cursive.line_strip import make_line_strip
from recognizer.lines.order import to_logical
from recognizer.lines.typeset import typeset_page
from recognizer.page.placeholders import with_placeholders
from recognizer.page.proofreading import Corrections, numbered_lines
from recognizer.sheets.sentences import SENTENCES, draw_sentence_pages
from recognizer.teaching.hands import learning, sources
from recognizer.teaching.hands.learning import error_rate, learn_hand
from recognizer.teaching.hands.matching import match_lines
from recognizer.teaching.hands.sources import gather_lines, lines_with_text
from recognizer.web.screens.page.samples import sample_page
from tests.handwriting import stored_hand, written_strip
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


def test_the_sentences_are_printed_on_two_pages(tmp_path):
    command = ["worksheet", "--sentences", "-o", str(file := tmp_path / "sheet.pdf")]
    assert main([*command, "--digits"]) == 2 and not file.exists()
    assert main(command) == 0 and len(pypdfium2.PdfDocument(file.read_bytes())) == 2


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
    learnt = texts_of(gather_lines(file, "copy", max))  # a line may be found in pieces
    assert " ".join(learnt) == f"{SENTENCES[8]} {SENTENCES[10]}"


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
    with pytest.raises(RecognizerError, match=r"too little writing.*2 lines, 20 letters"):
        learn_hand(odd_lines()[:2], max)


def test_the_command_learns_from_a_folder_and_a_hand_and_names_what_it_cannot_use(
    tmp_path, monkeypatch, capsys
):
    monkeypatch.setattr(learning, "EFFORT", 1)
    monkeypatch.setattr(learning, "error_rate", lambda hand, lines: 0.1)  # no better than before
    monkeypatch.setattr(sources, "read_scan", lambda *_: diary())
    for name, data in {
        "diary.jpg": sample_page("handwriting"),
        "diary.gt.txt": " ".join(DIARY[:4]).encode("utf-16"),
        "no-text.jpg": sample_page("handwriting"),
        "friend.hand": stored_hand(),
        "cut.hand": stored_hand()[:999],
    }.items():
        (tmp_path / name).write_bytes(data)
    assert main(["train", "hand", str(tmp_path), "-o", str(tmp_path / "class.hand")]) == 1
    printed, said = capsys.readouterr()
    assert len(load_hand(tmp_path / "class.hand").lines) == 6 and "% before" in printed
    remarks = ["diary.jpg, page 1, line 5: left out", "put its text in no-text.gt.txt"]
    remarks += ["cut.hand: damaged", "did not help", "contains the writing"]
    assert [remark for remark in remarks if remark not in said] == []

    assert main(["train", "hand", str(tmp_path), "-o", str(tmp_path / "cut.hand")]) == 1
    assert (tmp_path / "cut.hand").read_bytes() == stored_hand()[:999]


def test_a_hand_reads_the_handwriting_and_leaves_the_print_alone(tmp_path, capsys):
    notebook, print_ = load_grey(sample_page("handwriting"))[:270], typeset_page(DIARY[2:], size=36)
    page = np.pad(notebook, ((len(print_), 0), (0, 0)), constant_values=255)
    page[: len(print_), -print_.shape[1] :] = print_
    (file := tmp_path / "page.png").write_bytes(saved(Image.fromarray(page)))
    hand = shipped_hand()
    swapped = replace(hand, symbols=hand.symbols.translate(str.maketrans("ود", "دو")))
    (tmp_path / "odd.hand").write_bytes(hand_to_bytes(swapped))
    (read,) = read_document(file, hand=tmp_path / "odd.hand")
    *printed, _, by_hand = (line.text for line in read.lines)
    assert printed == DIARY[2:] and "درختان" not in by_hand and "معلم" in by_hand
    assert main(["page", str(file), "--hand", str(tmp_path / "odd.hand")]) == 0
    assert capsys.readouterr().out == read.text + "\n"
    assert main(["page", str(file), "--hand", str(file)]) == 1
    assert "page.png: damaged" in capsys.readouterr().err
