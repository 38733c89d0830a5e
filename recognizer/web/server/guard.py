"""The guard in front of every address: it checks each request's host and origin."""

import re
import sys
from collections.abc import Sequence
from functools import lru_cache
from http import HTTPStatus

import streamlit as st
from starlette.datastructures import Headers, MutableHeaders
from starlette.requests import cookie_parser
from starlette.responses import PlainTextResponse, Response
from starlette.types import ASGIApp, Message, Receive, Scope, Send

from recognizer.web.parts.language import all_strings
from recognizer.web.server import addresses, classroom
from recognizer.web.server.class_routes import PUPIL_COOKIE, new_pupil_cookie

# Browsers load nothing from any other site, whatever a later Streamlit may ask of them.
CONTENT_POLICY = "default-src 'self' ws://{host} data: blob: 'unsafe-inline' 'unsafe-eval'"
POLICY_VIOLATION = 1008  # a WebSocket close code
FORWARDING_HEADERS = (
    "forwarded",
    "x-forwarded-for",
    "x-forwarded-host",
    "x-forwarded-proto",
    "x-real-ip",
)


def keep_to_this_site(app: ASGIApp, allowed_hosts: Sequence[str] = ()) -> ASGIApp:
    """Middleware: our pages talk to this server only, and only our pages talk to it.

    Streamlit has its own check of a WebSocket's origin, but for a foreign origin that check asks
    an outside service for this machine's address. So those are turned away before it sees them.
    """

    async def guarded(scope: Scope, receive: Receive, send: Send) -> None:
        if scope["type"] == "lifespan":
            return await app(scope, receive, send)
        headers = Headers(scope=scope)
        host, origin = headers.get("host", ""), headers.get("origin")
        listed = [*allowed_hosts, st.get_option("server.address") or ""]
        listed += st.get_option("server.allowedHosts")  # `streamlit run` has none of our flags
        # A page can add these headers to a plain request, but not to the WebSocket of a session.
        is_proxied = any(name in headers for name in FORWARDING_HEADERS)
        is_ours = is_proxied or addresses.is_own_host(host, listed)
        # Only with a page: the many requests for its files would each bring another cookie.
        is_new_pupil = (
            classroom.current is not None
            and "text/html" in headers.get("accept", "")
            and PUPIL_COOKIE not in cookie_parser(headers.get("cookie", ""))
        )

        async def send_with_policy(message: Message) -> None:
            if message["type"] == "http.response.start":
                policy = CONTENT_POLICY.format(host=host)
                MutableHeaders(scope=message)["content-security-policy"] = policy
                if is_new_pupil:
                    MutableHeaders(scope=message).append("set-cookie", new_pupil_cookie())
                if scope["path"].startswith("/assets/"):  # or old scripts would outlive an upgrade
                    MutableHeaders(scope=message)["cache-control"] = "no-cache"
            await send(message)

        is_from_our_page = origin is None or origin.partition("://")[2] == host
        if scope["type"] == "http":
            answer = app
            if not is_ours:
                answer = PlainTextResponse(_refusal(host), HTTPStatus.FORBIDDEN)
            elif scope.get("method") == "POST" and not is_from_our_page:
                answer = Response(status_code=HTTPStatus.FORBIDDEN)
            await answer(scope, receive, send_with_policy)
        elif is_ours and is_from_our_page:
            await app(scope, receive, send)
        else:
            if not is_ours:
                _refusal(host)
            await send({"type": "websocket.close", "code": POLICY_VIOLATION})

    return guarded


@lru_cache(maxsize=100)
def _refusal(host: str) -> str:
    """Say why a host is refused, in both languages. It is printed once for each name."""
    name = re.sub(r"[^\w.-]", "", addresses.name_in(host), flags=re.ASCII)[:253]
    texts = {code: text.format(name=name) for code, text in all_strings()["shell.host"].items()}
    print(texts["en"], file=sys.stderr, flush=True)
    return "\n\n".join(texts.values())
