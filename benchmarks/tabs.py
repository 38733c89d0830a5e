"""Visitors without a browser: they speak Streamlit's WebSocket protocol over loopback."""

import asyncio
import gzip
import json
from collections.abc import AsyncIterator, Awaitable
from contextlib import asynccontextmanager, suppress
from dataclasses import dataclass, field

import numpy as np
import psutil
from streamlit.proto.BackMsg_pb2 import BackMsg
from streamlit.proto.ForwardMsg_pb2 import ForwardMsg
from websockets.asyncio.client import ClientConnection, connect

from tests.web.harness import App, is_end_of_run

GIVE_UP = 30.0  # seconds


@dataclass
class Tab:
    """As much of a browser as the server can tell."""

    socket: ClientConnection
    path: str
    query: str = ""
    session: str = ""
    page_hash: str = ""
    widgets: dict[str, tuple[str, str]] = field(default_factory=dict)  # id and fragment, by key
    timer: tuple[float, str] | None = None  # a fragment that asks to be rerun, and how soon
    has_text: bool = False
    route: str = ""  # to which the pad posts

    async def rerun(self, key: str | None = None, fragment: str = "", **value: object) -> None:
        """Report a widget's new value, and read what comes back until the script has finished."""
        request = BackMsg()
        request.rerun_script.page_name = self.path
        request.rerun_script.query_string = self.query
        request.rerun_script.page_script_hash = self.page_hash
        if key:
            widget, fragment = self.widgets[key]
            request.rerun_script.widget_states.widgets.add(id=widget, **value)
        request.rerun_script.fragment_id = fragment
        await self.socket.send(request.SerializeToString())
        async with asyncio.timeout(GIVE_UP):
            while not is_end_of_run(message := ForwardMsg.FromString(await self.socket.recv())):
                self.note(message)

    def note(self, message: ForwardMsg) -> None:
        element = message.delta.new_element
        kind = element.WhichOneof("type")
        if message.HasField("new_session"):
            self.session = message.new_session.initialize.session_id
        elif message.HasField("navigation"):
            self.page_hash = message.navigation.page_script_hash
        elif message.HasField("auto_rerun"):
            self.timer = message.auto_rerun.interval, message.auto_rerun.fragment_id
        elif kind == "exception" or 'role="alert"' in element.html.body:
            raise RuntimeError(f"an error on /{self.path}: {element.html.body}")
        elif kind in ("bidi_component", "button", "button_group", "file_uploader"):
            widget = getattr(element, kind).id
            self.widgets[widget.split("-", 2)[2]] = widget, message.delta.fragment_id
            if widget.endswith("canvas-letter"):
                self.route = json.loads(element.bidi_component.json)["route"]
            self.has_text |= '"outline"' in element.bidi_component.json  # of a word on the desk


@asynccontextmanager
async def open_tab(app: App, path: str, cookie: str = "") -> AsyncIterator[Tab]:
    address, headers = app.url.replace("http", "ws") + "/_stcore/stream", {"Cookie": cookie}
    async with connect(address, max_size=None, proxy=None, additional_headers=headers) as socket:
        tab = Tab(socket, path)
        await tab.rerun()
        yield tab


@dataclass
class Fetcher:
    """A browser's connections for plain requests. A library would take CPU from the server."""

    app: App
    cookie: str
    idle: list[tuple[asyncio.StreamReader, asyncio.StreamWriter]] = field(default_factory=list)

    async def fetch(self, path: str, message: dict | None = None) -> dict:
        """GET the JSON at `path`, or POST `message` to it."""
        host, port = self.app.url.removeprefix("http://").split(":")
        body = b"" if message is None else json.dumps(message, separators=(",", ":")).encode()
        head = (
            f"{'POST' if body else 'GET'} {path} HTTP/1.1\r\nHost: {host}:{port}\r\n"
            f"Origin: {self.app.url}\r\nCookie: {self.cookie}\r\nAccept-Encoding: gzip\r\n"
            f"Content-Length: {len(body)}\r\n\r\n"
        )
        async with asyncio.timeout(GIVE_UP):
            while True:
                is_reused = bool(self.idle)
                reader, writer = (
                    self.idle.pop() if is_reused else await asyncio.open_connection(host, port)
                )
                try:
                    writer.write(head.encode() + body)
                    headers = (await reader.readuntil(b"\r\n\r\n")).decode()
                    break
                except (asyncio.IncompleteReadError, ConnectionError):
                    writer.close()  # the server closes a connection that has been idle for long
                    if not is_reused:
                        raise
            content = await reader.readexactly(int(headers.split("content-length:")[1].split()[0]))
        self.idle.append((reader, writer))
        if not headers.startswith("HTTP/1.1 200"):
            raise RuntimeError(f"{path}: {headers.splitlines()[0]}")
        return json.loads(gzip.decompress(content) if "encoding: gzip" in headers else content)


async def peak_memory_during(work: Awaitable[object], app: App) -> float:
    """Of the server and its workers, in megabytes."""
    server, peak, task = psutil.Process(app.process.pid), 0, asyncio.ensure_future(work)
    while not task.done():
        with suppress(psutil.NoSuchProcess):
            family = [server, *server.children(recursive=True)]
            peak = max(peak, sum(each.memory_info().rss for each in family))
        await asyncio.wait([task], timeout=0.25)
    task.result()
    return peak / 1e6


def spread(seconds: list[float]) -> str:
    if not seconds:
        return "none"
    median, most, worst = np.percentile(seconds, [50, 95, 100])
    return f"{len(seconds)}; median {median:.2f} s, 95% within {most:.2f} s, worst {worst:.2f} s"
