"""A whole class at once: how long answers take, and how much memory the app needs.

    python -m benchmarks.classroom [--visitors 30] [--seconds 60] [--trainers 2] [--uploaders 0]

Each visitor speaks Streamlit's WebSocket protocol over loopback, as a browser would, and draws a
stroke on the Letter screen every three seconds. Meanwhile the trainers, who are further visitors,
train one model after another on the Teach screen. Uploaders each send a 170 MB scan to the Page
screen at the same moment, wait for its text, and stay until the last has it.
"""

import argparse
import asyncio
import itertools
import json
import random
import sys
import time
from collections.abc import Iterator
from contextlib import AsyncExitStack, suppress
from dataclasses import dataclass, field
from pathlib import Path
from tempfile import TemporaryDirectory
from urllib.request import Request

import numpy as np
import psutil
from PIL import Image
from streamlit.proto.BackMsg_pb2 import BackMsg
from streamlit.proto.ForwardMsg_pb2 import ForwardMsg
from websockets.asyncio.client import ClientConnection, connect

from recognizer.training.synthesis.typeset import typeset_page
from recognizer.web.parts import strokes
from recognizer.web.parts.canvas import Pad
from tests.pages import STORY
from tests.web.harness import DIRECT, App, is_end_of_run, running_app

STROKE_EVERY = 3.0  # seconds
GIVE_UP = 30.0
SCAN_SIZE = (6330, 8950)  # 170 MB as an uncompressed colour TIFF
SCAN_PATIENCE = 1200  # seconds
MEMORY_PROMISE = 2_000_000_000


@dataclass
class Tally:
    answers: list[float] = field(default_factory=list)  # seconds from stroke to answer
    screens: list[float] = field(default_factory=list)  # and to the pictures, if it got them
    trainings: list[float] = field(default_factory=list)
    scans: list[float] = field(default_factory=list)  # from the upload's start to its text
    errors: list[str] = field(default_factory=list)
    peak_bytes: int = 0


@dataclass
class Tab:
    """As much of a browser as the server can tell."""

    socket: ClientConnection
    path: str
    session: str = ""
    page_hash: str = ""
    widgets: dict[str, tuple[str, str]] = field(default_factory=dict)  # id and fragment, by key
    timer: tuple[float, str] | None = None  # a fragment that asks to be rerun, and how soon
    answered_at: float | None = None
    has_pictures: bool = False
    has_text: bool = False

    async def rerun(self, key: str | None = None, fragment: str = "", **value: object) -> None:
        """Report a widget's new value, and read what comes back until the script has finished."""
        request = BackMsg()
        request.rerun_script.page_name = self.path
        request.rerun_script.page_script_hash = self.page_hash
        if key:
            widget, fragment = self.widgets[key]
            request.rerun_script.widget_states.widgets.add(id=widget, **value)
        request.rerun_script.fragment_id = fragment
        self.answered_at, self.has_pictures = None, False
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
        elif kind in ("bidi_component", "button", "file_uploader"):
            widget = getattr(element, kind).id
            self.widgets[widget.split("-", 2)[2]] = widget, message.delta.fragment_id
            self.has_text |= '"outline"' in element.bidi_component.json  # of a word on the desk
        elif 'class="glyph"' in element.html.body or 'class="unsure"' in element.html.body:
            self.answered_at = time.perf_counter()
        elif 'class="cards stages"' in element.html.body:
            self.has_pictures = True


def canvases(rng: random.Random) -> Iterator[str]:
    """What the canvas sends after each stroke of one letter after another, never twice the same."""
    while True:
        _, drawing = rng.choice(list(strokes.examples().values()))
        shaky = [[(x + rng.gauss(), y + rng.gauss()) for x, y in stroke] for stroke in drawing]
        for count in range(1, len(shaky) + 1):
            raw = {"objects": strokes.to_canvas(shaky[:count]), "background": Pad("letter").stamp}
            yield json.dumps({"drawing": {"raw": raw, "data": None}})


async def draw(tab: Tab, tally: Tally, end: float, rng: random.Random) -> None:
    first = time.perf_counter() + rng.uniform(0, STROKE_EVERY)
    for due, canvas in zip(itertools.count(first, STROKE_EVERY), canvases(rng), strict=False):
        if due > end:
            return
        await asyncio.sleep(due - time.perf_counter())
        await tab.rerun("canvas-letter", json_value=canvas)
        if tab.answered_at is None:
            raise RuntimeError("a stroke got no answer")
        # Timed from when the stroke was due, so that falling behind counts too.
        tally.answers.append(tab.answered_at - due)
        if tab.has_pictures:
            tally.screens.append(time.perf_counter() - due)


async def train(tab: Tab, tally: Tally, end: float, _: random.Random) -> None:
    await tab.rerun("starter", trigger_value=True)
    while (started := time.perf_counter()) < end:
        tab.widgets.pop("use-model", None)  # the button that comes with a finished model
        await tab.rerun("train", trigger_value=True)
        while tab.timer and "use-model" not in tab.widgets:
            await asyncio.sleep(tab.timer[0])
            await tab.rerun(fragment=tab.timer[1])
            if time.perf_counter() > end + GIVE_UP:
                raise RuntimeError("a training never ended")
        tally.trainings.append(time.perf_counter() - started)


def make_scan(path: Path) -> None:
    """A page of text on grainy, tinted paper, which compresses no better than a real scan."""
    page = Image.fromarray(typeset_page(STORY * 7, size=58)).resize(SCAN_SIZE)
    grain = np.random.default_rng(0).integers(0, 20, SCAN_SIZE[::-1], np.uint8)
    grey = Image.fromarray(np.maximum(np.asarray(page), 40) - grain)
    Image.merge("RGB", [grey, grey, grey.point(lambda level: level * 0.9)]).save(path)


def put_file(url: str, route: str, path: Path) -> None:
    with DIRECT.open(f"{url}/_stcore/health") as answer:
        cookie = answer.headers["set-cookie"].partition(";")[0]
    head = b'--cut\r\nContent-Disposition: form-data; name="f"; filename="scan.tif"\r\n\r\n'
    tail = b"\r\n--cut--\r\n"
    headers = {
        "Cookie": cookie,
        "X-Xsrftoken": cookie.partition("=")[2],
        "Content-Type": "multipart/form-data; boundary=cut",
        "Content-Length": str(len(head) + path.stat().st_size + len(tail)),
    }
    with path.open("rb") as file:
        body = itertools.chain([head], iter(lambda: file.read(2**20), b""), [tail])
        DIRECT.open(Request(url + route, body, headers, method="PUT")).close()


async def upload(tab: Tab, tally: Tally, url: str, scan: Path) -> None:
    started, request = time.perf_counter(), BackMsg()
    request.file_urls_request.session_id = tab.session
    request.file_urls_request.file_names.append(scan.name)
    await tab.socket.send(request.SerializeToString())
    while not (
        reply := ForwardMsg.FromString(await tab.socket.recv())
    ).file_urls_response.file_urls:
        tab.note(reply)
    [place] = reply.file_urls_response.file_urls
    await asyncio.to_thread(put_file, url, place.upload_url, scan)
    chosen = {"uploaded_file_info": [{"name": scan.name, "file_id": place.file_id}]}
    await tab.rerun("page-file-0", file_uploader_state_value=chosen)
    async with asyncio.timeout(SCAN_PATIENCE):
        while not tab.has_text:
            await asyncio.sleep(2)
            await tab.rerun()
    tally.scans.append(time.perf_counter() - started)


async def watch_memory(app: App, tally: Tally) -> None:
    server = psutil.Process(app.process.pid)
    while True:
        with suppress(psutil.NoSuchProcess):
            family = [server, *server.children(recursive=True)]
            tally.peak_bytes = max(tally.peak_bytes, sum(each.memory_info().rss for each in family))
        await asyncio.sleep(0.1)


async def hold_class(
    app: App, visitors: int, trainers: int, scans: list[Path], seconds: float
) -> Tally:
    tally, end = Tally(), time.perf_counter() + seconds
    address = app.url.replace("http", "ws") + "/_stcore/stream"

    async def visit(number: int) -> None:
        path, behave = ("", draw) if number < visitors else ("teach", train)
        try:
            async with connect(address, max_size=None, proxy=None) as socket:
                tab = Tab(socket, path)
                await tab.rerun()
                await behave(tab, tally, end, random.Random(number))
        except Exception as error:
            tally.errors.append(repr(error))

    async def visit_with(scan: Path, staying: AsyncExitStack) -> None:
        try:
            socket = await staying.enter_async_context(connect(address, max_size=None, proxy=None))
            tab = Tab(socket, "page")
            await tab.rerun()
            await upload(tab, tally, app.url, scan)
        except Exception as error:
            tally.errors.append(repr(error))

    watcher = asyncio.create_task(watch_memory(app, tally))
    async with AsyncExitStack() as staying:
        uploads = (visit_with(scan, staying) for scan in scans)
        await asyncio.gather(*map(visit, range(visitors + trainers)), *uploads)
    watcher.cancel()
    return tally


def spread(seconds: list[float]) -> str:
    if not seconds:
        return "none"
    median, most, worst = np.percentile(seconds, [50, 95, 100])
    return f"{len(seconds)}; median {median:.2f} s, 95% within {most:.2f} s, worst {worst:.2f} s"


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--visitors", type=int, default=30)
    parser.add_argument("--trainers", type=int, default=2)
    parser.add_argument("--uploaders", type=int, default=0)
    parser.add_argument("--seconds", type=float, default=60)
    options = parser.parse_args()
    with running_app() as app, TemporaryDirectory() as folder:
        scans = [Path(folder, "scan.tif")] * options.uploaders
        if scans:
            make_scan(scans[0])
        server = psutil.Process(app.process.pid)
        cpu_before = sum(server.cpu_times()[:2])
        tally = asyncio.run(
            hold_class(app, options.visitors, options.trainers, scans, options.seconds)
        )
        cpu = sum(server.cpu_times()[:2]) - cpu_before
        if "Traceback" in app.log:
            tally.errors.append(app.log)
    print(f"answers: {spread(tally.answers)}")
    print(f"with all stage pictures: {spread(tally.screens)}")
    print(f"trainings meanwhile: {spread(tally.trainings)}")
    print(f"scans read: {spread(tally.scans)}")
    if tally.answers:
        print(f"server CPU: {1000 * cpu / len(tally.answers):.0f} ms a stroke")
    if tally.peak_bytes > MEMORY_PROMISE:
        tally.errors.append(f"more than {MEMORY_PROMISE / 1e9:.0f} GB of memory")
    print(f"peak memory of the server and its workers: {tally.peak_bytes / 1e6:.0f} MB")
    print(f"errors: {len(tally.errors)}", *tally.errors[:5], sep="\n")
    return 1 if tally.errors else 0


if __name__ == "__main__":
    sys.exit(main())
