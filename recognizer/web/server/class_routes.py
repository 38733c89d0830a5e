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
from recognizer.web.server.people import SCHOOL_DAY

TEACHER_COOKIE, PUPIL_COOKIE = "harfkhan-teacher", "harfkhan-pupil"


def teacher_path(room: classroom.Classroom) -> str:
    return f"/class/teacher/{room.keys.secret}"


def phone_path(room: classroom.Classroom) -> str:
    return f"/class/phone/{room.keys.ticket}"


def pupil_tag(cookie: str) -> str:
    """A short hash of the cookie, which is stored beside the pupil's drawings in its place."""
    return hashlib.sha256(cookie.encode()).hexdigest()[:10]


def new_pupil_cookie() -> str:
    terms = f"Max-Age={SCHOOL_DAY}; HttpOnly; SameSite=Lax; Path=/"
    return f"{PUPIL_COOKIE}={secrets.token_hex(16)}; {terms}"


def _refusal(reason: str = "board.locked") -> Response:
    words = "\n\n".join(all_strings()[reason].values())
    return PlainTextResponse(words, HTTPStatus.FORBIDDEN)


async def _let_teacher_in(request: Request) -> Response:
    room = classroom.current
    key = room.keys.let_board_in(request.path_params["key"]) if room else None
    return _to_the_board(request, room, key) if room and key else _refusal()


async def _let_phone_in(request: Request) -> Response:
    room = classroom.current
    key = room.keys.let_phone_in(request.path_params["ticket"]) if room else None
    return _to_the_board(request, room, key) if room and key else _refusal("board.phone.expired")


def _to_the_board(request: Request, room: classroom.Classroom, key: str) -> Response:
    """Redirect to the board. The key moves into a cookie, so the projector does not show it."""
    room.save_keys()
    query = "?lang=en" if request.query_params.get("lang") == "en" else ""
    answer = RedirectResponse(f"../../board{query}")
    answer.set_cookie(TEACHER_COOKIE, key, httponly=True)
    return answer


async def _tell_news(request: Request) -> Response:
    """Give counters that change with the class: far cheaper than a rerun that finds nothing new."""
    news = {}
    if room := classroom.current:
        room.attendance.note_heard_from(pupil_tag(request.cookies.get(PUPIL_COOKIE, "")))
        news["pupil"] = room.pupil_news
        if room.keys.is_teacher(request.cookies.get(TEACHER_COOKIE)):
            news["board"] = room.board_news
    return JSONResponse(news, headers={"cache-control": "no-store"})


async def _send_drawing(request: Request) -> Response:
    room = classroom.current
    if not (room and room.keys.is_teacher(request.cookies.get(TEACHER_COOKIE))):
        return _refusal()
    if (drawing := room.drawings.get(request.path_params["id"])) is None:
        return Response(status_code=HTTPStatus.NOT_FOUND)
    cached = {"cache-control": "private, max-age=3600"}
    return Response(drawing.sample.png, media_type="image/png", headers=cached)


ROUTES = [
    Route("/class/teacher/{key}", _let_teacher_in),
    Route("/class/phone/{ticket}", _let_phone_in),
    Route("/class/news", _tell_news),
    Route("/class/drawings/{id}.png", _send_drawing),
]
