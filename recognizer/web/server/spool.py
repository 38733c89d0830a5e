"""Uploads go to disk as they arrive. Streamlit, which keeps files in memory, gets only a ticket."""

import secrets
import shutil
import time
from contextlib import suppress
from pathlib import Path

import streamlit as st
from starlette.concurrency import run_in_threadpool
from starlette.datastructures import Headers, MutableHeaders, UploadFile
from starlette.exceptions import HTTPException
from starlette.requests import ClientDisconnect, Request
from starlette.types import ASGIApp, Message, Receive, Scope, Send

from recognizer.errors import RetryableError
from recognizer.web.server.budget import DISK, FULL, Upload, new_upload

UPLOAD_ROUTE = "/_stcore/upload_file/"
UNCLAIMED_SECONDS = 900  # a screen claims its files when the last of them has arrived
TICKET_TYPE = "multipart/form-data; boundary=ticket"
TICKET_FORM = (
    '--ticket\r\nContent-Disposition: form-data; name="file"; filename="file"\r\n\r\n'
    "{}\r\n--ticket--\r\n"
)

_waiting: dict[str, tuple[float, Upload | str]] = {}  # by ticket: when, and the file or a refusal


def claim(ticket: bytes) -> Upload:
    """The file that an upload box's ticket stands for. A ticket is good once."""
    lost = "the upload has expired; please choose the file again"
    _, upload = _waiting.pop(ticket.decode(errors="replace"), (0, lost))
    if isinstance(upload, str):
        raise RetryableError(upload)
    return upload


def spool_uploads(app: ASGIApp) -> ASGIApp:
    """Middleware that writes an upload to disk, once Streamlit has checked the request."""

    async def spooling(scope: Scope, receive: Receive, send: Send) -> None:
        if scope.get("method") != "PUT" or UPLOAD_ROUTE not in scope["path"]:
            return await app(scope, receive, send)

        async def receive_ticket() -> Message:
            ticket = secrets.token_hex(16)
            upload = await _receive_file(scope, receive)
            _waiting[ticket] = time.monotonic(), upload
            return {"type": "http.request", "body": TICKET_FORM.format(ticket).encode()}

        headers = MutableHeaders(raw=list(scope["headers"]))
        headers["content-type"] = TICKET_TYPE
        with suppress(ClientDisconnect):  # the visitor has called the upload off
            await app({**scope, "headers": headers.raw}, receive_ticket, send)

    return spooling


def drop_unclaimed() -> None:
    """Delete the files that arrived long ago and that no screen has asked for."""
    for ticket, (arrived, _) in list(_waiting.items()):
        if time.monotonic() - arrived > UNCLAIMED_SECONDS:
            _waiting.pop(ticket, None)


async def _receive_file(scope: Scope, receive: Receive) -> Upload | str:
    """The file of a request, or the reason why it was not kept."""
    # A proxy may leave the length out. One more megabyte allows for the form around the file.
    largest = (st.get_option("server.maxUploadSize") + 1) * 2**20
    size = left = int(Headers(scope=scope).get("content-length", largest))
    has_more = True

    async def receive_no_more_than_said() -> Message:
        nonlocal left, has_more
        message = await receive()
        left, has_more = left - len(message.get("body", b"")), message.get("more_body", False)
        if left < 0:
            raise HTTPException(413, "File too large")
        return message

    request = Request(scope, receive_no_more_than_said)
    try:
        DISK.check(size, "upload")
        DISK.charge(request, size)  # now, as others may be arriving at the same time
        async with request.form(max_files=1, max_fields=0) as form:
            file = next(iter(form.values()), None)
            if not isinstance(file, UploadFile):
                raise HTTPException(400, "Expected one file")
            upload = new_upload(file.filename or "upload")
            await run_in_threadpool(_save, file, upload.path)
        DISK.charge(upload, size - left)
        return upload
    except (RetryableError, OSError):  # the budget is spent, or the disk itself is full
        while has_more:  # a browser hears no answer until it has sent everything
            await receive_no_more_than_said()
        return f"upload: {FULL}"


def _save(file: UploadFile, path: Path) -> None:
    with path.open("wb") as copy:
        shutil.copyfileobj(file.file, copy)
