"""The addresses to which the Letter screen's pad posts, so that a stroke costs no rerun.

    POST /pad/KEY           the drawing and what was pressed; gives the screen's parts as HTML
    POST /pad/KEY/stages    gives the stage cards

KEY is random, reaches the browser only through its Streamlit session, and ends with that session.
The browser's end is `assets/live.js`.
"""

import asyncio
import json
import secrets
from collections.abc import Callable
from http import HTTPStatus
from typing import Any, Protocol
from weakref import WeakValueDictionary

from starlette.exceptions import HTTPException
from starlette.requests import ClientDisconnect, Request
from starlette.responses import JSONResponse, Response
from starlette.routing import Route

from recognizer.web.parts.strokes import MAX_POINTS
from recognizer.web.server.waiting_line import WaitingLine

Message = dict[str, Any]

LARGEST_MESSAGE = 20 * MAX_POINTS  # bytes; a point such as [-123.4,567.8], takes 15
READINGS = WaitingLine()
SENDINGS = WaitingLine()  # these wait for the disk, which must not hold up the readings


class Listener(Protocol):
    """What stands behind one KEY."""

    def answer(self, message: Message) -> Message: ...

    def draw_stages(self, *, is_busy: bool) -> Message: ...


_listeners: WeakValueDictionary[str, Listener] = WeakValueDictionary()


def open_route(listener: Listener) -> str:
    """A new address, which leads to `listener` for as long as someone else holds that."""
    key = secrets.token_urlsafe(16)
    _listeners[key] = listener
    return f"/pad/{key}"


async def _answer(request: Request) -> Response:
    key, listener, message = await _receive(request)
    line = SENDINGS if message.get("action") == "send" else READINGS
    return await _reply(line, key, lambda: listener.answer(message))


async def _draw_stages(request: Request) -> Response:
    """Stages cost as much as eight answers, so they wait until no answer does."""
    key, listener, message = await _receive(request)

    def is_busy() -> bool:
        return READINGS.is_busy_for(key) and not message.get("insist")

    if is_busy():  # say so at once: in a rush, the turn may be long in coming
        return JSONResponse(listener.draw_stages(is_busy=True))
    return await _reply(
        READINGS, key, lambda: listener.draw_stages(is_busy=is_busy()), urgent=False
    )


async def _receive(request: Request) -> tuple[str, Listener, Message]:
    """The key, its listener and the JSON object. A stranger's message is not even read."""
    key, body = request.path_params["key"], bytearray()
    if (listener := _listeners.get(key)) is None:
        raise HTTPException(HTTPStatus.NOT_FOUND)
    try:
        async for piece in request.stream():
            body += piece
            if len(body) > LARGEST_MESSAGE:
                raise HTTPException(HTTPStatus.REQUEST_ENTITY_TOO_LARGE)
        message = json.loads(body)
    except (ValueError, RecursionError, ClientDisconnect):
        message = None
    if not isinstance(message, dict):
        raise HTTPException(HTTPStatus.BAD_REQUEST)
    return key, listener, message


async def _reply(
    line: WaitingLine, key: str, work: Callable[[], Message], *, urgent: bool = True
) -> Response:
    reply = await asyncio.wrap_future(line.join(key, work, urgent=urgent))
    if reply is None:  # a newer message has taken its place
        raise HTTPException(HTTPStatus.CONFLICT)
    return JSONResponse(reply)


ROUTES = [
    Route("/pad/{key}", _answer, methods=["POST"]),
    Route("/pad/{key}/stages", _draw_stages, methods=["POST"]),
]
