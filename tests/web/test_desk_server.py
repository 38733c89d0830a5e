"""The server's end of the desk, without a browser."""

import io
import json
import weakref
import zipfile
from dataclasses import replace

import pikepdf
import pypdfium2
import pytest
import streamlit as st
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as some

from recognizer.errors import ImageError, RetryableError
from recognizer.web.screens.page import desk as desk_module
from recognizer.web.screens.page.answers import answer
from recognizer.web.screens.page.desk import Desk
from recognizer.web.screens.page.files import MEDIA_TYPES
from recognizer.web.screens.page.reading import Region, open_upload, read_one_page
from recognizer.web.screens.page.seats import Seat, my_seat, return_to_seat
from recognizer.web.server import workers
from recognizer.web.server.budget import DISK, delete_uploads, new_upload
from tests.page.forms import FORM, as_scanned
from tests.pages import saved_pages, story_page
from tests.web.desks import form_desk, form_reading, written


@pytest.fixture(autouse=True)
def no_workers(monkeypatch):
    """A job waits until the test finishes it."""
    monkeypatch.setattr(st, "session_state", {})
    monkeypatch.setattr(workers, "_enqueue", lambda job: None)
    yield
    delete_uploads()


def give(desk, *orders):
    numbered = [{"serial": 1, "desk": desk.id, **order} for order in orders]
    return answer(Seat(desk), {"orders": numbered}, 0)


def typing(word, text, page=1):
    return {"do": "type", "page": page, "method": "auto", "word": word, "text": text}


def finish(desk, error=None):
    (number, _), job = desk.job
    job.future.set_exception(error) if error else job.future.set_result(form_reading(number))
    desk.keep_working()
    return number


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
    monkeypatch.setattr(desk_module, "FAIR_SHARE", 1.5 * form_reading().size)
    give(desk, {"do": "read_all"})
    assert (finish(desk), desk.job) == (2, None)
    assert "too long to read all" in str(desk.problem)


def test_pages_wait_on_disk_and_go_with_their_desk():
    desk, before = form_desk(2, read=1), DISK.used
    give(desk, {"do": "turn", "page": 2})
    finish(desk)
    reading = desk.readings[desk.shown]
    files = [each.packed.path for each in (reading.view, reading.sheet, reading.stages)]
    assert DISK.used - before == sum(file.stat().st_size for file in files) > 0
    del desk, reading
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


def test_an_order_counts_once_and_only_at_its_own_desk():
    desk = form_desk()
    give(desk, typing(0, "نو") | {"desk": "another"}, typing(1, "نو") | {"serial": 0})
    assert (desk.typed, desk.is_downloaded) == ({}, True)


def test_a_parcel_is_sent_only_until_the_browser_has_it():
    seat = Seat(form_desk())
    first = answer(seat, {"overlays": ["words"]}, 0)["parcels"]
    assert [name for name in first if "content" in first[name]] == ["setup", "page", "overlay"]
    has = [parcel["stamp"] for parcel in first.values()]
    assert len(json.dumps(answer(seat, {"overlays": ["words"], "has": has}, 0))) < 1000


@pytest.mark.parametrize("degrees", [0, 90, 180, -90])
def test_boxes_go_by_the_upright_page_and_lose_no_correction(degrees):
    desk = form_desk()
    desk.readings[desk.shown] = form_reading(page=as_scanned(FORM, degrees))
    give(desk, typing(0, "نو"), typing(4, "سرد"))
    desk.regions[1] = [Region(True, 0.5, 0, 1, 0.21), Region(False, 0.77, 0, 1, 0.15)]
    assert written(desk).decode() == "در مدرسه\nآب سرد است\n"
    assert not give(desk)["desk"]["hasTable"]
    with pytest.raises(ImageError, match="no table"):
        written(desk, "xlsx")
    desk.regions.clear()
    assert written(desk).decode().startswith("نو در مدرسه\nآب سرد است و نان\n")


@pytest.mark.parametrize("file_format", ["docx", "xlsx"])
def test_only_words_that_are_still_doubtful_are_highlighted(file_format):
    row = FORM.lines[3]
    unsure = replace(row, words=(replace(row.words[0], confidence=0.1), *row.words[1:]))
    desk = form_desk()
    desk.readings[desk.shown] = form_reading(page=replace(FORM, lines=(unsure,), skipped=()))

    def contents(highlight):
        file = zipfile.ZipFile(io.BytesIO(written(desk, file_format, highlight)))
        return file.read("word/document.xml" if file_format == "docx" else "xl/styles.xml")

    assert contents(True) != contents(False)
    give(desk, typing(0, "کالا"))
    assert contents(True) == contents(False)


@pytest.mark.parametrize("file_format", MEDIA_TYPES)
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
    upload = new_upload("a.pdf")
    upload.path.write_bytes(saved_pages([story_page()], "PDF", resolution=150, title="قصه"))
    desk = Desk("a.pdf", upload, open_upload(upload), "network")
    desk.readings[desk.shown] = read_one_page(upload, "a.pdf", desk.opened, *desk.shown, None)
    assert pikepdf.open(io.BytesIO(written(desk, "pdf"))).docinfo.Title == "قصه"


def test_only_its_key_leads_back_to_a_seat_and_only_while_a_session_holds_it(monkeypatch):
    first_session = st.session_state
    my_seat().desk = form_desk()
    key, desk = my_seat().key, weakref.ref(my_seat().desk)
    monkeypatch.setattr(st, "session_state", second_session := {})
    assert not any(return_to_seat(wrong) for wrong in (None, "", key[:-1], desk().id, [key]))
    assert return_to_seat(key) and my_seat().desk is desk()
    first_session.clear()
    second_session.clear()
    assert desk() is None and not return_to_seat(key)


anything = some.recursive(
    some.one_of(some.none(), some.booleans(), some.integers(-2, 30), some.floats(), some.text()),
    lambda inner: some.lists(inner, max_size=2) | some.dictionaries(some.text(), inner, max_size=2),
    max_leaves=3,
)
region = {"keep": True, "left": 0, "top": 0, "right": 1, "bottom": 0.5}
READ = form_desk(2)
ORDERS = [
    typing(3, "\ud800\0"),
    {"do": "box", "page": 1, "regions": [region]},
    {"do": "turn", "page": 2},
    {"do": "write", "format": "txt", "highlight": False},
]


def spoiled(good):
    return some.builds(lambda key, bad: good | {key: bad}, some.sampled_from(list(good)), anything)


@settings(derandomize=True, max_examples=60, deadline=None, suppress_health_check=[*HealthCheck])
@given(some.data())
def test_a_malformed_message_breaks_nothing_and_loses_nothing(data):
    desk = Desk("a", b"", READ.opened, readings=dict(READ.readings))
    desk.typed[2, "auto"] = {0: "نو"}
    good = {"serial": 1, "desk": desk.id} | data.draw(some.sampled_from(ORDERS))
    odd_box = good | ORDERS[1] | {"regions": [data.draw(spoiled(region))]}
    orders = [good, data.draw(spoiled(good)), odd_box, data.draw(anything)]
    how = [f"{desk.id} 1 auto", data.draw(anything.filter(lambda n: n not in range(22)))]
    message = {"serial": 1, "orders": orders, "has": [], "overlays": [], "how": how}
    json.dumps(answer(Seat(desk), data.draw(spoiled(message)), 0), allow_nan=False)
    assert desk.number in (1, 2)
    assert "\fنو در" in written(desk).decode()
