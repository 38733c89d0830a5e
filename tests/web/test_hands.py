"""Hands at the desk. Learning itself is in tests/teaching/test_hands.py."""

import json
from dataclasses import replace
from pathlib import Path

import pytest
import streamlit as st
from playwright.sync_api import expect

from recognizer.errors import ImageError, RetryableError
from recognizer.lines.cursive.hand import load_hand
from recognizer.page.document import map_lines
from recognizer.web.screens.page import reading
from recognizer.web.screens.page.answers import answer
from recognizer.web.screens.page.hands import Lesson, open_source
from recognizer.web.screens.page.opening import HandFile, open_upload
from recognizer.web.screens.page.tabs import Tab
from recognizer.web.server import workers
from tests.handwriting import stored_hand
from tests.page.forms import FORM, line_at, paragraph
from tests.web.desks import form_desk, upload_of, work, written

MINE = HandFile("mine", b"weights", 9)


def handwritten(*rows):
    body = [paragraph(*(line_at(number, *row.split()) for number, row in enumerate(rows)))]
    # Each line reaches from margin to margin, however many words it is read as.
    wide = map_lines(body, lambda x: replace(x, script="handwriting", box=(0, *x.box[1:])))
    return replace(FORM, body=wide, skipped=(), warnings=("handwriting",))


DRAFT = handwritten("ا ب سرو|سرد", "نان گر|گرم", "هوا خنک|تنک", "با ران")
BETTER = handwritten("آب سرد", "نان گرم", "هوای خنک", "باران")


@pytest.fixture
def tab(monkeypatch):
    monkeypatch.setattr(st, "session_state", {})
    monkeypatch.setattr(workers, "_enqueue", lambda job: None)
    monkeypatch.setattr(reading, "read_scan", lambda *given: BETTER if given[-1] else FORM)
    return Tab(form_desk(2, page=DRAFT))


def give(tab, *commands, **message):
    own = {"serial": 1, "desk": tab.desk.id, "page": 1, "method": "auto"}
    numbered = [
        own | each if each["do"] in ("type", "edit") else {"serial": 1} | each for each in commands
    ]
    return json.loads(json.dumps(answer(tab, {"commands": numbered} | message, 0)))


def pages_of(tab):
    return [page.split("\n")[:-1] for page in written(tab.desk).decode().split("\f")]


def test_a_hand_reads_the_uncorrected_lines_again_and_that_can_be_undone(tab):
    split = {"do": "edit", "edits": [{"action": "split", "word": 5}]}
    state = give(tab, {"do": "type", "word": 4, "text": "داغ"}, split)
    assert (state["hands"]["written"], state["hands"]["checked"]) == (8, 1)
    before, old_id = written(tab.desk, "md"), tab.desk.id
    tab.hands.take([MINE])
    late = {"do": "type", "word": 0, "text": "by the old numbers"}
    state = give(
        tab, {"do": "use_hand", "id": MINE.id}, late | {"desk": old_id}, find=["ا", False, True]
    )
    assert "page" not in state["parcels"] and not state["parcels"]["found"]["content"]["matches"]
    assert written(tab.desk, "md") == before  # until they are read again
    work(tab.desk)
    work(tab.desk)
    assert pages_of(tab) == [
        ["آب سرد", "نان داغ", "هوا خنک", "باران"],
        ["آب سرد", "نان گرم", "هوای خنک", "باران"],
    ]
    assert "نان داغ\n\nهوا" in written(tab.desk, "md").decode()
    (stored,) = give(tab)["parcels"]["changes"]["content"]["pages"]
    assert (stored["corrections"]["typed"], stored["isReread"]) == ({"3": "داغ"}, True)

    give(tab, {"do": "type", "word": 6, "text": "برف"}, {"do": "use_hand", "id": ""})
    work(tab.desk)
    work(tab.desk)  # from what was kept: reading would now give another page altogether
    assert pages_of(tab) == [
        ["ا ب سرو", "نان داغ", "هوا خنک", "برف"],
        ["ا ب سرو", "نان گر", "هوا خنک", "با ران"],
    ]


def test_print_is_not_read_again_and_a_page_that_fails_keeps_its_text(tab):
    tab.desk.proofs[2, "auto"] = form_desk().proofs[1, "auto"]
    before = written(tab.desk)
    tab.hands.take([MINE])
    assert list(give(tab, {"do": "use_hand", "id": MINE.id})["desk"]["doubts"]) == ["2"]
    tab.desk.job[1].future.set_exception(RetryableError("no memory"))
    assert "page" in give(tab)["parcels"]
    assert (tab.desk.job, written(tab.desk), str(tab.desk.problem)) == (None, before, "no memory")


def test_a_lesson_can_be_stopped_and_its_hand_goes_to_the_browser_once(tab):
    give(tab, {"do": "type", "word": 4, "text": "داغ"}, {"do": "learn_hand", "add": True})
    assert (
        give(tab)["hands"]["learning"]
        and not give(tab, {"do": "stop_learning"})["hands"]["learning"]
    )
    give(tab, {"do": "learn_hand", "add": True})
    tab.hands.learning.future.set_result(Lesson(MINE, {"before": 0.2}))
    assert give(tab)["parcels"]["newHand"]["content"]["report"] == {"before": 0.2}
    assert "newHand" not in give(tab, {"do": "kept_hand", "id": MINE.id})["parcels"]
    assert give(tab, {"do": "forget_hand", "id": MINE.id})["hands"]["held"] == []


def test_a_hand_is_known_by_its_content_and_is_no_document():
    renamed = upload_of("mine.zip", stored_hand())
    assert open_source(renamed, max).line_count == 2
    with pytest.raises(ImageError, match="open a hand under My handwriting"):
        open_upload(renamed, max)


def test_a_hand_is_opened_named_kept_chosen_downloaded_and_forgotten_on_a_phone(visit):
    visitor = visit("/page?lang=en", phone=True)
    page = visitor.page
    opener, rows = page.locator(".hands-alone > button"), page.locator(".hands ul li")
    opener.tap()
    file = {"name": "Sara.hand", "mimeType": "application/zip", "buffer": stored_hand()}
    page.locator("input.hand-open").set_input_files(file)
    expect(opener).to_contain_text("Sara")
    page.get_by_label("This hand's name").fill("<b>سارا")
    page.keyboard.press("Tab")
    expect(opener).to_contain_text("<b>سارا")
    assert not visitor.overflows()

    visitor.open("/page?lang=en")  # a new session, whose server holds no hand
    opener.tap()
    expect(rows.first.get_by_role("radio")).to_be_checked()
    rows.last.get_by_label("<b>سارا").tap()
    expect(opener).to_contain_text("is read with")
    expect(rows).to_have_count(2)
    with page.expect_download() as arrival:
        page.get_by_role("button", name="Download this hand").tap()
    assert arrival.value.suggested_filename == "_b_سارا.hand"
    assert len(load_hand(Path(arrival.value.path())).lines) == 2
    page.get_by_role("button", name="Forget this hand").tap()
    expect(rows).to_have_count(1)
    expect(opener).to_contain_text("Teach Harfkhan your hand")
