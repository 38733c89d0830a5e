"""The web server around the screens: its settings, its start and its end."""

import gc
import socket
import sys
import threading
import tomllib
import webbrowser
from collections.abc import AsyncIterator, Iterator, Mapping, Sequence
from contextlib import asynccontextmanager
from pathlib import Path
from typing import Any

import streamlit as st
from starlette.middleware import Middleware
from starlette.routing import Mount
from starlette.staticfiles import StaticFiles
from streamlit.web.server.starlette import starlette_server
from threadpoolctl import threadpool_limits

from recognizer.errors import RecognizerError
from recognizer.inference import import_runtime
from recognizer.web.server import (
    addresses,
    class_routes,
    classroom,
    lifetime,
    pad_routes,
    spool,
    workers,
)
from recognizer.web.server.guard import keep_to_this_site
from recognizer.web.server.start_page import extend_start_page

WEB = Path(__file__).parents[1]
INSTALLED_SETTINGS = WEB / "config.toml"
CHECKOUT_SETTINGS = WEB.parents[1] / ".streamlit" / "config.toml"

_bind_socket = starlette_server._bind_socket


def app_options(allowed_hosts: Sequence[str] = ()) -> dict[str, Any]:
    """The arguments of `st.App`, however the app is started."""
    try:
        import_runtime()  # nothing can be read without it, and here the message has no traceback
    except RecognizerError as error:
        sys.exit(f"harfkhan: {error}")
    # There is no public way in. Streamlit's version is pinned, and a test covers this.
    starlette_server._bind_socket = _bind_without_delay
    assets = Mount("/assets", StaticFiles(directory=WEB / "assets"))
    return {
        "script_path": WEB / "script.py",
        "routes": [assets, *class_routes.ROUTES, *pad_routes.ROUTES],
        "middleware": [
            Middleware(keep_to_this_site, allowed_hosts),
            Middleware(extend_start_page),
            Middleware(spool.spool_uploads),
        ],
        "lifespan": _lifespan,
    }


def _bind_without_delay(address: str, port: int, backlog: int) -> socket.socket:
    """Streamlit's listening socket, with Nagle's algorithm switched off.

    Otherwise the body of a small reply waits until its headers are acknowledged, 40 ms or more.
    """
    listener = _bind_socket(address, port, backlog)
    listener.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
    return listener


def serve(
    host: str | None,
    port: int | None,
    *,
    open_browser: bool = True,
    allowed_hosts: Sequence[str] = (),
    class_folder: Path | None = None,
) -> None:
    """Run the app until Ctrl-C. With a `host` or a `class_folder`, it runs a live class."""
    settings = read_settings()
    if host:
        settings["server.address"] = host
        class_folder = class_folder or default_class_folder()
    if port is not None:
        settings["server.port"] = port
    if not open_browser:
        settings["server.headless"] = True
    if class_folder:
        classroom.current = classroom.open_classroom(class_folder)
    try:
        st.App(**app_options(allowed_hosts)).run(config=settings)
    except OSError as error:
        address = settings["server.address"]
        raise RecognizerError(f"cannot listen on {address} ({error.strerror})") from error


def default_class_folder() -> Path:
    return Path.home() / "harfkhan-class"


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


def announce(host: str, port: int) -> None:
    """Say where the app is and who can connect."""
    print(f"Harfkhan is at {addresses.own_url(host, port)} (Ctrl-C stops it).")
    if urls := addresses.class_urls(host, port):
        print(f"Anyone on the same network can join at {' or '.join(urls)}")
        addresses.print_qr_code(urls[0])
    elif host in addresses.WILDCARDS:
        print("This computer is on no network yet, so no other device can join.")
    else:
        print("Only this computer can connect. For a class: harfkhan app --host 0.0.0.0")
    if room := classroom.current:
        link = addresses.own_url(host, port) + class_routes.teacher_path(room)
        print(f"The class board, for the teacher only; keep this link off the projector:\n{link}")
        print(f"What the class sends is saved in {room.folder}")
    sys.stdout.flush()


@asynccontextmanager
async def _lifespan(_: st.App) -> AsyncIterator[None]:
    from recognizer.web.screens.letter import warm_up

    warm_up()
    gc.freeze()  # so a garbage collection, which stops every visitor, skips all that is loaded
    threadpool_limits(1)  # visitors already run side by side; more threads only contend
    host, port = st.get_option("server.address"), st.get_option("server.port")
    if not (classroom.current or addresses.is_loopback(host)):  # `streamlit run` has no flags
        try:
            classroom.current = classroom.open_classroom(default_class_folder())
        except RecognizerError as error:
            print(f"harfkhan: there is no class board: {error}", file=sys.stderr)
    announce(host, port)
    if not st.get_option("server.headless"):
        url = addresses.own_url(host, port)
        threading.Thread(target=webbrowser.open, args=[url], daemon=True).start()
    async with lifetime.limit_lifetimes():
        try:
            yield
        finally:
            workers.stop()
