"""The server's end of the desk, without a browser."""

import io
import json
import math
import weakref
import zipfile
from dataclasses import replace
from pathlib import Path
from typing import get_args

import numpy as np
import pikepdf
import pypdfium2
import pytest
import streamlit as st
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as some
from PIL import Image

from recognizer.errors import ImageError, RetryableError
from recognizer.export.notices import WORDING
from recognizer.export.rescue import DAMAGE
from recognizer.lines.readers import METHODS
from recognizer.lines.typeset import typeset_page
from recognizer.page.document import PassageKind, map_lines
from recognizer.page.layout.regions import PictureKind
from recognizer.page.proofreading import Region
from recognizer.page.results import ADVICE
from recognizer.web.parts.language import all_strings
from recognizer.web.screens.page import desk as desk_module
from recognizer.web.screens.page import reading
from recognizer.web.screens.page.answers import answer
from recognizer.web.screens.page.desk import Desk
from recognizer.web.screens.page.downloads import MEDIA_TYPES
from recognizer.web.screens.page.opening import Locked, Opened, open_upload
from recognizer.web.screens.page.samples import sample_names
from recognizer.web.screens.page.search import find_matches
from recognizer.web.screens.page.tabs import Tab, my_tab, return_to_tab
from recognizer.web.server import workers
from recognizer.web.server.budget import DISK
from recognizer.web.server.upload_folder import delete_uploads
from tests.page.forms import FORM, as_scanned, line_at, paragraph, table
from tests.pages import STORY, saved, saved_pages, story_page
from tests.web.desks import (
    PAPER,
    download_of,
    form_desk,
    form_proof,
    paper_file,
    upload_of,
    work,
    written,
)


@pytest.fixture(autouse=True)
def no_workers(monkeypatch):
    """A job waits until the test finishes it."""
    monkeypatch.setattr(st, "session_state", {})
    monkeypatch.setattr(workers, "_enqueue", lambda job: None)
    yield
    delete_uploads()


def give(desk, *commands):
    numbered = [{"serial": 1, "desk": desk.id, **each} for each in commands]
    return answer(Tab(desk), {"commands": numbered}, 0)


def typing(word, text, page=1):
    return {"do": "type", "page": page, "method": "auto", "word": word, "text": text}


def finish(desk, error=None):
    (number, _), job = desk.job
    job.future.set_exception(error) if error else job.future.set_result(form_proof())
    desk.keep_working()
    return number


def desk_of(upload, method="auto", passwords=()):
    opened, desk = open_upload(upload, max, passwords), Desk(upload.name, [], method)
    desk.add(replace(opened, files=tuple(replace(file, upload=upload) for file in opened.files)))
    return desk


def test_reading_all_goes_on_from_the_page_on_show_and_can_be_stopped():
    desk = form_desk(5, read=1)
    give(desk, {"do": "turn", "page": 4}, {"do": "read_all"})
    assert [finish(desk), finish(desk, ImageError("a: damaged"))] == [4, 5]
    key, job = desk.job
    state = give(desk, {"do": "stop"})["desk"]
    assert (key, job.cancelled, desk.job) == ((2, "auto"), True, None)
    assert (list(state["doubts"]), state["failed"], state["progress"]) == ([1, 4], [5], None)
    give(desk, {"do": "read_all"})
    assert [finish(desk), finish(desk), desk.job, desk.read_all] == [2, 3, None, False]


def test_reading_all_stops_when_there_is_no_room_or_the_desk_has_had_its_share(monkeypatch):
    desk = form_desk(9, read=1)
    give(desk, {"do": "read_all"})
    finish(desk, RetryableError("a: no room"))
    assert (desk.job, str(desk.problem)) == (None, "a: no room")
    monkeypatch.setattr(desk_module, "FAIR_SHARE", 1.5 * form_proof().size)
    give(desk, {"do": "read_all"})
    assert (finish(desk), desk.job) == (2, None)
    assert "too long to read all" in str(desk.problem)


def test_pages_wait_on_disk_and_go_with_their_desk():
    desk, before = form_desk(2, read=1), DISK.used
    give(desk, {"do": "turn", "page": 2})
    finish(desk)
    proof = desk.proofs[desk.shown]
    packed = (proof.reading.page, proof.display.view, proof.display.stages)
    files = [each.content.path for each in packed]
    assert DISK.used - before == sum(file.stat().st_size for file in files) > 0
    del desk, proof, packed
    assert not any(file.exists() for file in files)


def test_corrections_outlive_a_full_disk_and_cleared_temporary_files(monkeypatch):
    desk = form_desk(2, read=1)
    give(desk, {"do": "turn", "page": 2})
    finish(desk)
    give(desk, typing(0, "نو", page=2))
    delete_uploads()
    assert "page" not in give(desk)["parcels"]
    monkeypatch.setattr(DISK, "limit", 0)
    assert finish(desk) == 2
    assert "\fنو در مدرسه\n" in written(desk).decode()


def test_a_command_counts_once_and_only_at_its_own_desk():
    desk = form_desk()
    give(desk, typing(0, "نو") | {"desk": "another"}, typing(1, "نو") | {"serial": 0})
    assert (desk.proofs[desk.shown].corrections.typed, desk.is_downloaded) == ({}, True)


def test_a_tree_with_numpy_values_reaches_the_browser_and_the_saved_file():
    body = map_lines(FORM.body, lambda line: replace(line, left_to_right=np.False_))
    desk = form_desk(page=replace(FORM, body=body, rotation=np.float32(0.5)))
    assert '"latin": false' in json.dumps(give(desk))
    assert written(desk_of(upload_of("a", written(desk, "harfkhan")))) == written(desk)


def test_a_parcel_is_sent_only_until_the_browser_has_it():
    tab = Tab(form_desk())
    first = answer(tab, {"overlays": ["words"]}, 0)["parcels"]
    sent = [name for name in first if "content" in first[name]]
    assert sent == ["setup", "files", "page", "blocks", "overlay"]
    has = [parcel["stamp"] for parcel in first.values()]
    assert len(json.dumps(answer(tab, {"overlays": ["words"], "has": has}, 0))) < 1200


@pytest.mark.parametrize("degrees", [0, 90, 180, -90])
def test_boxes_go_by_the_upright_page_and_lose_no_correction(degrees):
    desk = form_desk(page=as_scanned(FORM, degrees))
    give(desk, typing(0, "نو"), typing(4, "سرد"))
    regions = (Region(True, 0.5, 0, 1, 0.21), Region(False, 0.77, 0, 1, 0.15))
    desk.correct(desk.shown, regions=regions)
    assert written(desk).decode() == "در مدرسه\nآب سرد است\n"
    assert not give(desk)["desk"]["hasTable"]
    with pytest.raises(ImageError, match="no table"):
        written(desk, "xlsx")
    desk.correct(desk.shown, regions=())
    assert written(desk).decode().startswith("نو در مدرسه\nآب سرد است و نان\n")


@pytest.mark.parametrize("file_format", ["docx", "xlsx"])
def test_only_words_that_are_still_doubtful_are_highlighted(file_format):
    row = FORM.lines[3]
    unsure = replace(row, words=(replace(row.words[0], confidence=0.1), *row.words[1:]))
    desk = form_desk(page=replace(FORM, lines=(unsure,), skipped=()))

    def contents(highlight):
        file = zipfile.ZipFile(io.BytesIO(written(desk, file_format, highlight)))
        return file.read("word/document.xml" if file_format == "docx" else "xl/styles.xml")

    assert contents(True) != contents(False)
    give(desk, typing(0, "کالا"))
    assert contents(True) == contents(False)


@pytest.mark.parametrize("file_format", sorted(MEDIA_TYPES.keys() - {"harfkhan"}))
def test_a_cell_that_was_typed_in_reaches_every_format(file_format):
    def text_of(data):
        if file_format == "pdf":
            return pypdfium2.PdfDocument(data)[0].get_textpage().get_text_range()
        inside = {"docx": "word/document.xml", "xlsx": "xl/sharedStrings.xml"}.get(file_format)
        return (zipfile.ZipFile(io.BytesIO(data)).read(inside) if inside else data).decode()

    desk = form_desk()
    give(desk, typing(16, "دوازده"), typing(15, ""))
    text = text_of(written(desk, file_format))
    assert "دوازده" in text and "دفتر" not in text and "مداد" in text


def test_an_uploaded_pdf_keeps_its_own_pages():
    pdf = saved_pages([story_page()], "PDF", resolution=150, title="قصه")
    desk = desk_of(upload_of("a.pdf", pdf), "network")
    work(desk)
    assert pikepdf.open(io.BytesIO(written(desk, "pdf"))).docinfo.Title == "قصه"


@pytest.mark.parametrize(("method", "is_for_show"), [("auto", True), ("both", False)])
def test_cuts_that_took_no_part_say_so(method, is_for_show):
    desk = desk_of(upload_of("a.png", saved(typeset_page(STORY[:1], size=30))), method)
    work(desk)
    overlay = answer(Tab(desk), {"overlays": ["cuts"]}, 0)["parcels"]["overlay"]["content"]
    assert overlay["notes"] == [all_strings()["how.overlay_for_show"]["fa"]] * is_for_show


def test_the_browser_hears_what_the_writer_had_to_say():
    desk = form_desk(page=replace(FORM, body=(table({0: ("بها", "۵۰۰|۵۰")}),), skipped=()))
    give(desk, {"do": "write", "format": "xlsx", "highlight": False})
    desk.writing.future.set_result(download_of(desk, "xlsx"))
    assert [notice["key"] for notice in give(desk)["desk"]["notices"]] == ["doubtful_numbers"]


def marking(word, kind, page=1):
    edit = {"action": "mark", "word": word, "kind": kind}
    return {"do": "edit", "page": page, "method": "auto", "edits": [edit]}


def read_otherwise(monkeypatch, page):
    monkeypatch.setattr(reading, "read_scan", lambda *_: page)


NEWER = replace(FORM, body=map_lines(FORM.body, lambda line: replace(line, words=line.words[-1:])))


def test_a_saved_document_opens_as_it_was_left_whatever_the_models_read_now(monkeypatch):
    desk = form_desk(3, read=2)
    desk.proofs[1, "contour"] = form_proof(replace(FORM, method="contour"))
    give(desk, typing(4, "سرد"), marking(3, "heading", 2), typing(0, "نو") | {"method": "contour"})
    again = desk_of(upload_of("work.zip", written(desk, "harfkhan")), "network")
    assert (again.method, again.page_count, written(again, "md")) == (
        "auto",
        3,
        written(desk, "md"),
    )
    assert again.proofs[1, "contour"].corrections.typed == {0: "نو"}
    assert [file.digest for file in again.files] == [file.digest for file in desk.files]

    read_otherwise(monkeypatch, NEWER)
    work(again)
    parcels = give(again)["parcels"]
    assert [word["text"] for word in parcels["page"]["content"]["words"]][:2] == ["OCR", "در"]
    asking = {"how": [parcels["page"]["stamp"], 0]}
    assert answer(Tab(again), asking, 0)["desk"]["progress"]
    work(again)
    how = answer(Tab(again), asking, 0)["parcels"]["how"]["content"]
    assert all_strings()["page.no_stages"]["fa"] in how
    assert (again.job, written(again, "md")) == (None, written(desk, "md"))

    read_otherwise(monkeypatch, FORM)  # the very same words, so these are their stages
    again.number = 2
    work(again)
    work(again)
    assert again.proofs[again.shown].display.stages and written(again) == written(desk)

    folder = again.files[0].upload.unpacked
    assert len(list(folder.iterdir())) == 3
    del again
    assert not folder.exists()


@pytest.mark.parametrize("degrees", [4, 94])
def test_without_its_stages_a_word_is_still_outlined_as_it_lies(degrees):
    view = form_proof(as_scanned(FORM, degrees)).display.view.load()
    (left, high), (right, low), *_ = view["words"][0]["outline"]
    assert math.degrees(math.atan2(low - high, right - left)) == pytest.approx(4, abs=0.2)
    assert 700 < left < right < 950 and high < 200


def test_a_locked_pdf_stays_locked_in_the_saved_file(monkeypatch):
    locked = io.BytesIO()
    with pikepdf.open(io.BytesIO(saved(PAPER, "PDF", resolution=200))) as pdf:
        pdf.save(locked, encryption=pikepdf.Encryption(user="sesame", owner="sesame"))
    upload = upload_of("a.pdf", locked.getvalue())
    assert open_upload(upload, max) == open_upload(upload, max, ["wrong"]) == Locked("a.pdf")
    desk = desk_of(upload, passwords=["wrong", "sesame"])
    read_otherwise(monkeypatch, FORM)
    work(desk)
    assert "sesame" not in json.dumps(give(desk))
    with zipfile.ZipFile(io.BytesIO(data := written(desk, "harfkhan"))) as archive:
        assert not any(b"sesame" in archive.read(name) for name in archive.namelist())
    upload = upload_of("a.harfkhan", data)
    assert open_upload(upload, max) == Locked("a.pdf")
    again = desk_of(upload, passwords=["sesame"])
    assert pikepdf.open(io.BytesIO(written(again, "pdf")), password="sesame").is_encrypted


def test_corrections_follow_their_photographs_into_another_order():
    desk = form_desk(3)
    give(desk, *(typing(0, f"p{page}", page) for page in (1, 2, 3)), {"do": "turn", "page": 3})
    first, second, third = (file.id for file in desk.files)
    for wrong in ([], [first, first], [first, "other"]):
        give(desk, {"do": "arrange", "files": wrong})
    give(desk, {"do": "arrange", "files": [third, first]}, typing(0, "late", 2))
    desk.add(Opened((paper_file(4),)))
    assert [page.split()[0] for page in written(desk).decode().split("\f")] == ["p3", "p1"]
    assert (desk.number, desk.page_count, second in desk.first_pages()) == (1, 3, False)


def test_the_browser_gets_each_corrected_page_once_and_can_bring_it_back():
    desk = form_desk(2)
    give(desk, typing(4, "سرد", 2), marking(3, "heading", 2))
    changes = give(desk)["parcels"]["changes"]["content"]
    assert "changes" not in answer(Tab(desk), {"stored": changes["upTo"]}, 0)["parcels"]
    (stored,) = json.loads(json.dumps(changes["pages"]))

    later = form_desk(2, page=NEWER)
    later.method = "network"
    give(later, {"do": "restore", "page": 2, "stored": stored})
    assert later.shown == (2, "auto")
    assert written(later).split(b"\f")[1] == written(desk).split(b"\f")[1]
    assert "# آب سرد است" in written(later, "md").decode()
    for spoilt, cause in (({"read": "AAAA"}, "damaged"), ({"version": 2}, "newer Harfkhan")):
        give(later, {"do": "restore", "page": 1, "stored": stored | spoilt})
        assert cause in str(later.problem) and not later.proofs[1, "auto"].corrections


def stored_page(desk):
    return json.loads(json.dumps(give(desk)["parcels"]["changes"]["content"]["pages"][0]))


def test_stored_corrections_are_merged_with_a_pages_own_and_disagreements_are_listed():
    older, newer = form_desk(), form_desk()
    give(older, typing(4, "زرد"), typing(7, "پنیر"), typing(0, "نو"), marking(3, "heading"))
    give(newer, typing(4, "سرد"), typing(11, "بود"), typing(0, "نو"))
    stored = stored_page(older) | {"key": "older", "time": 5}
    (conflict,) = give(newer, {"do": "restore", "page": 1, "stored": stored})["desk"]["conflicts"]
    assert (conflict["kept"], conflict["texts"], conflict["words"]) == ("سرد", ["زرد"], [4])
    assert "# آب سرد است و پنیر گر م بود\n" in written(newer, "md").decode()
    assert stored_page(newer)["merged"] == [{"key": "older", "time": 5}]
    assert give(newer, typing(4, "زرد"))["desk"]["conflicts"] == []


def test_corrections_of_another_reading_are_merged_line_by_line():
    def run_together(line):
        word = replace(line.words[0], text="".join(each.text for each in line.words), box=line.box)
        return replace(line, words=(word,))

    lines = map_lines(FORM.body[:2], run_together)
    older = form_desk(page=replace(FORM, body=(*lines, paragraph(line_at(9, "ته"))), skipped=()))
    newer = form_desk()
    give(older, typing(0, "OCR در خانه"), typing(1, "آب سرد"), typing(3, "پایان"))
    give(newer, typing(2, "کلاس"))
    state = give(newer, {"do": "restore", "page": 1, "stored": stored_page(older)})["desk"]
    assert written(newer).decode().startswith("OCR در کلاس\nآب سرد\nگر م بوذ\n")
    assert [(each["words"], each["texts"]) for each in state["conflicts"]] == [
        ([0, 1, 2], ["OCR", "در", "خانه"]),
        ([], ["پایان"]),
    ]
    assert give(newer, {"do": "drop_conflicts"})["desk"]["conflicts"] == []


@pytest.mark.parametrize("kind", ["JPEG", "PNG", "BMP", "TIFF"])
def test_a_cut_off_picture_is_refused_before_it_reaches_the_desk(kind):
    data = saved(Image.fromarray(typeset_page(STORY[:1])), kind)
    with pytest.raises(ImageError, match=r"^cut: damaged") as refusal:
        open_upload(upload_of("cut", data[: len(data) * 2 // 3]), max)
    assert "truncated" not in str(refusal.value)


def test_what_was_not_whole_in_saved_work_is_named():
    data = written(form_desk(2), "harfkhan")
    at = data.index(b"pages/1.json") + 100
    desk = desk_of(upload_of("a.harfkhan", data[:at] + b"spoilt" + data[at + 6 :]))
    assert list(desk.finished()) == [1]
    assert [(each.key, each.pages) for each in desk.notices] == [("page_lost", (2,))]


def test_what_a_browser_stored_in_version_1_comes_back():
    stored = Path(__file__).parents[1] / "export" / "stored" / "browser-format-1.json"
    desk = form_desk(page=NEWER)
    give(desk, {"do": "restore", "page": 1, "stored": json.loads(stored.read_text("utf-8"))})
    assert written(desk).decode().startswith("در مدرسه\nآب سرد است و نان\nگر م و بوذ\n")
    assert "## آب سرد است و نان\n" in written(desk, "md").decode()


def test_a_phrase_is_found_as_the_text_stands_corrected():
    def found(phrase, whole=False):
        return [(m.page, m.words, m.start, m.end) for m in find_matches(desk, phrase, whole)]

    desk = form_desk(3, read=2)
    give(desk, typing(4, "سرد"), typing(9, "", 2), typing(0, "یک‌جا", 2))
    assert found("سرد است") == [(1, [4, 5], 0, 3)]
    assert found("ان گر") == [(1, [7, 8], 1, 2), (2, [7, 8], 1, 2)]  # over the end of a line
    assert found("گر بوذ") == [(2, [8, 11], 0, 3)]  # over a word that was taken out
    assert found("مدرسه آب") == found("کالا تعداد") == found(".") == found(" ") == []
    assert (found("ocr"), found("يك"), found("یک", True)) == (
        [(1, [0], 0, 3)],
        [(2, [0], 0, 2)],
        [],
    )
    give(desk, typing(0, "۲۰۲۳"), typing(1, "می‌شوند"), typing(2, "خانه\u0654 عِلــم"))
    give(desk, typing(0, "2023", 2), typing(1, "می", 2), typing(2, "شوند", 2))
    for phrase in ("2023", "۲۰۲۳", "٢٠٢٣"):
        assert found(phrase, True) == [(1, [0], 0, 4), (2, [0], 0, 4)]
    assert found("می شوند") == found("می‌شوند") == [(1, [1], 0, 7), (2, [1, 2], 0, 4)]
    assert found("خانۀ علم", True) == found("خانه\u0654 عِلم") == [(1, [2], 0, 12)]
    assert found("\u200c") == [(1, [1], 2, 3)]  # alone, it does not stand for a space
    give(desk, *(typing(word, None, page) for word in range(3) for page in (1, 2)))
    assert len(found("در")) == 2 * len(found("در", True)) == 4


def test_the_screen_has_words_for_all_that_the_library_may_name():
    keys = {f"warning.{name}" for name in ADVICE} | {f"notice.{name}" for name in WORDING | DAMAGE}
    keys |= {f"method.{name}" for name in METHODS} | {f"sample.{name}" for name in sample_names()}
    keys |= {f"kind.{kind}" for kind in (*get_args(PassageKind), *get_args(PictureKind))}
    assert {f"page.{key}" for key in keys} - all_strings().keys() == set()


def test_only_its_key_leads_back_to_a_tab_and_only_while_a_session_holds_it(monkeypatch):
    first_session = st.session_state
    my_tab().desk = form_desk()
    key, desk = my_tab().key, weakref.ref(my_tab().desk)
    monkeypatch.setattr(st, "session_state", second_session := {})
    assert not any(return_to_tab(wrong) for wrong in (None, "", key[:-1], desk().id, [key]))
    assert return_to_tab(key) and my_tab().desk is desk()
    first_session.clear()
    second_session.clear()
    assert desk() is None and not return_to_tab(key)


anything = some.recursive(
    some.one_of(some.none(), some.booleans(), some.integers(-2, 30), some.floats(), some.text()),
    lambda inner: some.lists(inner, max_size=2) | some.dictionaries(some.text(), inner, max_size=2),
    max_leaves=3,
)
region = {"keep": True, "left": 0, "top": 0, "right": 1, "bottom": 0.5}
edit = {"action": "mark", "word": 3, "last": 14, "kind": "table", "level": 0, "box": None}
READ = form_desk(2)
STORED = {
    "key": "k",
    "time": 1,
    "method": "auto",
    "read": READ.proofs[1, "auto"].reading.for_browser,
    "corrections": {},
}
COMMANDS = [
    typing(3, "\ud800\0"),
    {"do": "box", "page": 1, "method": "auto", "regions": [region]},
    {"do": "edit", "page": 1, "method": "auto", "edits": [edit]},
    {"do": "restore", "page": 1, "stored": STORED},
    {"do": "turn", "page": 2},
    {"do": "write", "format": "txt", "highlight": False},
]


def spoiled(good):
    return some.builds(lambda key, bad: good | {key: bad}, some.sampled_from(list(good)), anything)


@settings(derandomize=True, max_examples=60, deadline=None, suppress_health_check=[*HealthCheck])
@given(some.data())
def test_a_malformed_message_breaks_nothing_and_loses_nothing(data):
    desk = Desk("a", READ.files, "auto", proofs={k: replace(p) for k, p in READ.proofs.items()})
    desk.correct((2, "auto"), typed={0: "نو"})
    good = {"serial": 1, "desk": desk.id} | data.draw(some.sampled_from(COMMANDS))
    odd_box = good | COMMANDS[1] | {"regions": [data.draw(spoiled(region))]}
    odd_edit = good | COMMANDS[2] | {"edits": [data.draw(spoiled(edit))]}
    odd_page = good | COMMANDS[3] | {"stored": data.draw(spoiled(STORED))}
    commands = [good, data.draw(spoiled(good)), odd_page, odd_box, odd_edit, data.draw(anything)]
    stamp = f"{desk.id} 1 {desk.proofs[1, 'auto'].reading.id}"
    how = [stamp, data.draw(anything.filter(lambda n: n not in range(22)))]
    message = {"serial": 1, "commands": commands, "has": [], "overlays": [], "how": how}
    message |= {"stored": [desk.document, 0], "find": ["در", False, False]}
    json.dumps(answer(Tab(desk), data.draw(spoiled(message)), 0), allow_nan=False)
    assert desk.number in (1, 2)
    assert "\fنو در" in written(desk).decode()
