"""The web server around the screens: its settings, its start and end, and whom it talks to."""

import io
import re
import sys
import threading
import tomllib
import webbrowser
from collections.abc import AsyncIterator, Iterator, Mapping, Sequence
from contextlib import asynccontextmanager
from functools import lru_cache
from http import HTTPStatus
from pathlib import Path
from typing import Any

import segno
import streamlit as st
from starlette.datastructures import Headers, MutableHeaders
from starlette.middleware import Middleware
from starlette.responses import PlainTextResponse
from starlette.routing import Mount
from starlette.staticfiles import StaticFiles
from starlette.types import ASGIApp, Message, Receive, Scope, Send
from threadpoolctl import threadpool_limits

from recognizer.errors import RecognizerError
from recognizer.web.parts.language import all_strings
from recognizer.web.server import addresses, budget, spool, workers

WEB = Path(__file__).parents[1]
INSTALLED_SETTINGS = WEB / "config.toml"
CHECKOUT_SETTINGS = WEB.parents[1] / ".streamlit" / "config.toml"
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


def app_options(allowed_hosts: Sequence[str] = ()) -> dict[str, Any]:
    """The arguments of `st.App`, however the app is started."""
    return {
        "script_path": WEB / "script.py",
        "routes": [Mount("/assets", StaticFiles(directory=WEB / "assets"))],
        "middleware": [
            Middleware(keep_to_this_site, allowed_hosts),
            Middleware(spool.spool_uploads),
        ],
        "lifespan": _lifespan,
    }


def serve(
    host: str | None,
    port: int | None,
    *,
    open_browser: bool = True,
    allowed_hosts: Sequence[str] = (),
) -> None:
    """Run the app until Ctrl-C."""
    settings = read_settings()
    if host:
        settings["server.address"] = host
    if port is not None:
        settings["server.port"] = port
    if not open_browser:
        settings["server.headless"] = True
    try:
        st.App(**app_options(allowed_hosts)).run(config=settings)
    except OSError as error:
        address = settings["server.address"]
        raise RecognizerError(f"cannot listen on {address} ({error.strerror})") from error


def read_settings() -> dict[str, Any]:
    """Streamlit's options by their dotted names, such as "server.address"."""
    path = INSTALLED_SETTINGS if INSTALLED_SETTINGS.exists() else CHECKOUT_SETTINGS
    return dict(_flatten(tomllib.loads(path.read_text(encoding="utf-8"))))


def _flatten(table: Mapping[str, Any], prefix: str = "") -> Iterator[tuple[str, Any]]:
    for name, value in table.items():
        if isinstance(value, dict):
            yield from _flatten(value, f"{prefix}{name}.")
        else:
            yield prefix + name, value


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

        async def send_with_policy(message: Message) -> None:
            if message["type"] == "http.response.start":
                policy = CONTENT_POLICY.format(host=host)
                MutableHeaders(scope=message)["content-security-policy"] = policy
                if scope["path"].startswith("/assets/"):  # or old scripts would outlive an upgrade
                    MutableHeaders(scope=message)["cache-control"] = "no-cache"
            await send(message)

        if scope["type"] == "http":
            answer = app if is_ours else PlainTextResponse(_refusal(host), HTTPStatus.FORBIDDEN)
            await answer(scope, receive, send_with_policy)
        elif is_ours and (origin is None or origin.partition("://")[2] == host):
            await app(scope, receive, send)
        else:
            if not is_ours:
                _refusal(host)
            await send({"type": "websocket.close", "code": POLICY_VIOLATION})

    return guarded


@lru_cache(maxsize=100)
def _refusal(host: str) -> str:
    """The words for the visitor. The terminal hears of each name once."""
    name = re.sub(r"[^\w.-]", "", addresses.name_in(host), flags=re.ASCII)[:253]
    texts = {code: text.format(name=name) for code, text in all_strings()["shell.host"].items()}
    print(texts["en"], file=sys.stderr, flush=True)
    return "\n\n".join(texts.values())


def print_qr_code(url: str) -> None:
    code, small = segno.make_qr(url), io.StringIO()
    code.terminal(out=small, compact=True, border=2)
    try:
        print(small.getvalue(), end="")
    except UnicodeEncodeError:  # a Windows code page has no half blocks; coloured spaces will do
        code.terminal(out=sys.stdout, border=2)


def announce(host: str, port: int) -> None:
    """Say where the app is and who can connect."""
    print(f"Harfkhan is at {addresses.own_url(host, port)} (Ctrl-C stops it).")
    if urls := addresses.class_urls(host, port):
        print(f"Anyone on the same network can join at {' or '.join(urls)}")
        print_qr_code(urls[0])
    elif host in addresses.WILDCARDS:
        print("This computer is on no network yet, so no other device can join.")
    else:
        print("Only this computer can connect. For a class: harfkhan app --host 0.0.0.0")
    sys.stdout.flush()


@asynccontextmanager
async def _lifespan(_: st.App) -> AsyncIterator[None]:
    from recognizer.web.screens.letter import warm_up

    warm_up()
    threadpool_limits(1)  # visitors already run side by side; more threads only contend
    host, port = st.get_option("server.address"), st.get_option("server.port")
    announce(host, port)
    if not st.get_option("server.headless"):
        url = addresses.own_url(host, port)
        threading.Thread(target=webbrowser.open, args=[url], daemon=True).start()
    try:
        yield
    finally:
        workers.stop()
        budget.delete_uploads()
