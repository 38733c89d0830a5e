"""The class's own addresses, and the cookies that tell the teacher and the pupils apart.

Nobody is trusted for where they connect from: behind a proxy, everyone is on this computer.
"""

import hashlib
import secrets
from http import HTTPStatus

from starlette.requests import Request
from starlette.responses import JSONResponse, PlainTextResponse, RedirectResponse, Response
from starlette.routing import Route

from recognizer.web.parts.language import all_strings
from recognizer.web.server import classroom

TEACHER_COOKIE, PUPIL_COOKIE = "harfkhan-teacher", "harfkhan-pupil"
SCHOOL_DAY = 12 * 3600  # seconds


def teacher_path(room: classroom.Classroom) -> str:
    return f"/class/teacher/{room.secret}"


def pupil_tag(cookie: str) -> str:
    """What is stored beside a pupil's drawings. It does not lead back to the cookie."""
    return hashlib.sha256(cookie.encode()).hexdigest()[:10]


def new_pupil_cookie() -> str:
    terms = f"Max-Age={SCHOOL_DAY}; HttpOnly; SameSite=Lax; Path=/"
    return f"{PUPIL_COOKIE}={secrets.token_hex(16)}; {terms}"


def _refusal() -> Response:
    words = "\n\n".join(all_strings()["board.locked"].values())
    return PlainTextResponse(words, HTTPStatus.FORBIDDEN)


async def _let_teacher_in(request: Request) -> Response:
    """The secret moves into a cookie, so that the projector does not show it in the address."""
    room = classroom.current
    if not (room and room.is_teacher(request.path_params["key"])):
        return _refusal()
    query = "?lang=en" if request.query_params.get("lang") == "en" else ""
    answer = RedirectResponse(f"../../board{query}")
    answer.set_cookie(TEACHER_COOKIE, room.secret, httponly=True)
    return answer


async def _tell_news(_: Request) -> Response:
    """Asking here costs the server far less than rerunning sixty screens to find nothing new."""
    room = classroom.current
    news = {"pupil": room.pupil_news, "board": room.board_news} if room else {}
    return JSONResponse(news, headers={"cache-control": "no-store"})


async def _send_drawing(request: Request) -> Response:
    room = classroom.current
    if not (room and room.is_teacher(request.cookies.get(TEACHER_COOKIE))):
        return _refusal()
    if (drawing := room.drawings.get(request.path_params["id"])) is None:
        return Response(status_code=HTTPStatus.NOT_FOUND)
    cached = {"cache-control": "private, max-age=3600"}
    return Response(drawing.sample.png, media_type="image/png", headers=cached)


ROUTES = [
    Route("/class/teacher/{key}", _let_teacher_in),
    Route("/class/news", _tell_news),
    Route("/class/drawings/{id}.png", _send_drawing),
]
