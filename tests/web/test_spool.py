import asyncio
import gc
import random
from concurrent.futures import ThreadPoolExecutor

import pytest
from starlette.exceptions import HTTPException
from starlette.requests import Request

from recognizer.errors import RetryableError
from recognizer.web.parts.inbox import Inbox
from recognizer.web.server import spool
from recognizer.web.server.budget import DISK, Budget
from recognizer.web.server.upload_folder import LOCK, delete_uploads

HEAD = '--cut\r\nContent-Disposition: form-data; name="f"; filename="نامه.pdf"\r\n\r\n'.encode()


@pytest.fixture(autouse=True)
def clear_spool():
    yield
    delete_uploads()


def put(data, *, stated_length=None, called_off=False):
    """Upload in pieces, as a browser would. Gives what Streamlit would keep in memory."""
    body = HEAD + data + b"\r\n--cut--\r\n"
    messages = [
        {"type": "http.request", "body": body[at : at + 999], "more_body": at + 999 < len(body)}
        for at in range(0, len(body), 999)
    ]
    if called_off:
        messages[-1] = {"type": "http.disconnect"}
    headers = [
        (b"content-type", b"multipart/form-data; boundary=cut"),
        (b"content-length", b"%d" % (stated_length or len(body))),
    ]
    scope = {
        "type": "http",
        "method": "PUT",
        "path": "/_stcore/upload_file/a/b",
        "headers": headers,
    }
    kept = []

    async def receive():
        return messages.pop(0)

    async def streamlit(scope, receive, send):
        async with Request(scope, receive).form() as form:
            kept.append(await form["file"].read())

    with ThreadPoolExecutor(1) as thread:  # Playwright may be using this thread's event loop
        thread.submit(asyncio.run, spool.spool_uploads(streamlit)(scope, receive, None)).result()
    assert not messages, "the browser was not heard out"
    return kept[0] if kept else None


def test_a_file_is_on_disk_only_and_only_while_it_is_held():
    data, used_before = random.Random(0).randbytes(50_000), DISK.used
    ticket = put(data)
    assert len(ticket) < 100
    upload = spool.claim(ticket)
    path = upload.path
    assert (str(upload), path.read_bytes()) == ("نامه.pdf", data)
    with pytest.raises(RetryableError, match="expired"):
        spool.claim(ticket)
    del upload
    assert not path.exists()
    assert DISK.used == used_before


def test_past_the_budget_the_newcomer_is_refused_and_the_others_keep_their_files(monkeypatch):
    gc.collect()  # or the uploads of earlier tests would make room when they are freed
    monkeypatch.setattr(DISK, "limit", DISK.used + 15_000)
    first = spool.claim(put(b"1" * 10_000))
    with pytest.raises(RetryableError, match="no room"):
        spool.claim(put(b"2" * 10_000))
    assert first.path.read_bytes() == b"1" * 10_000
    del first
    upload = spool.claim(put(b"3" * 10_000))
    assert upload.path.read_bytes() == b"3" * 10_000


def test_files_that_no_screen_claims_are_dropped(monkeypatch):
    assert put(bytes(5000), called_off=True) is None
    forgotten = put(b"forgotten")
    upload = spool.claim(put(b"wanted"))
    monkeypatch.setattr(spool, "UNCLAIMED_SECONDS", -1)
    spool.drop_unclaimed()
    assert {path.name for path in upload.path.parent.iterdir()} == {upload.path.name, LOCK}
    with pytest.raises(RetryableError, match="expired"):
        spool.claim(forgotten)


def test_a_file_that_streamlit_reports_twice_is_taken_once():
    inbox, ticket = Inbox(), put(b"scan")
    for _ in range(2):
        inbox.take([ticket], lambda upload: upload.path.read_bytes(), many=False)
    assert ([job for _, job in inbox.jobs], inbox.errors) == ([b"scan"], [])


def test_a_file_longer_than_it_said_is_cut_off():
    with pytest.raises(HTTPException, match="413"):
        put(bytes(5000), stated_length=2000)


def test_a_budget_always_equals_what_is_still_held():
    class Thing:
        pass

    budget, held, rng = Budget(10**6), [], random.Random(0)
    for _ in range(300):
        if held and rng.random() < 0.4:
            del held[rng.randrange(len(held))]
        else:
            held.append((Thing(), rng.randrange(1000)))
            budget.charge(*held[-1])
        assert budget.used == sum(size for _, size in held)
