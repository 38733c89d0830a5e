"""A whole class at once: how long answers take, whether a sample is lost, and the memory.

    python -m benchmarks.classroom [--pupils 150] [--seconds 45] [--uploaders 0]

Each pupil draws a stroke on the Letter screen every three seconds, sends each finished letter,
and follows the class's news as a browser does. Every fifth has the stages in view, and so asks for
them after each answer. The teacher watches the board, and runs one round of learning after
another; each goes out to all pupils. Uploaders each send a 170 MB scan to the Page screen at the
same moment, wait for its text, and stay until the last has it.
"""

import argparse
import asyncio
import itertools
import random
import re
import sys
import time
from contextlib import AsyncExitStack
from dataclasses import dataclass, field
from pathlib import Path
from tempfile import TemporaryDirectory
from urllib.request import Request

import numpy as np
import psutil
from PIL import Image
from streamlit.proto.BackMsg_pb2 import BackMsg
from streamlit.proto.ForwardMsg_pb2 import ForwardMsg

from benchmarks.tabs import Fetcher, Tab, open_tab, peak_memory_during, spread
from recognizer.lines.typeset import typeset_page
from recognizer.teaching.rounds import KINDS
from recognizer.teaching.sample_sets import load_samples
from recognizer.web.parts import strokes
from recognizer.web.parts.class_news import BOARD_EVERY, PUPIL_EVERY
from recognizer.web.server.class_routes import PUPIL_COOKIE, TEACHER_COOKIE
from recognizer.web.server.classroom import open_classroom
from tests.pages import STORY
from tests.web.harness import DIRECT, App, app_command, running_app

STROKE_EVERY = 3.0  # seconds
WATCHER_EVERY = 5  # of the pupils; on a phone, the stages are below the edge of the screen
ARRIVING = 0.1  # seconds from one pupil's opening the app to the next one's
SENDINGS_BEFORE_ROUNDS = 10
SCAN_SIZE = (6330, 8950)  # 170 MB as an uncompressed colour TIFF
SCAN_PATIENCE = 1200  # seconds
MEMORY_PROMISE = 2000  # megabytes
LETTERS = {label: drawing for label, drawing in strokes.examples().values() if label != "?"}


@dataclass
class Tally:
    answers: list[float] = field(default_factory=list)  # seconds from stroke to answer
    stages: list[float] = field(default_factory=list)  # from the answer to the stage cards
    stages_put_off: int = 0  # because the server was busy
    sendings: list[float] = field(default_factory=list)
    trainings: list[float] = field(default_factory=list)
    scans: list[float] = field(default_factory=list)  # from the upload's start to its text
    cpu: float = 0.0  # seconds of the server, without its workers, once everyone has arrived
    errors: list[str] = field(default_factory=list)


@dataclass
class Phone:
    """What `live.js` and `news.js` do for one pupil."""

    tab: Tab
    http: Fetcher
    tally: Tally
    sees_stages: bool
    strokes: list = field(default_factory=list)
    revision: str = "first"
    reply: dict = field(default_factory=dict)  # the last one
    heard_at: float = 0.0  # when that came
    posting: asyncio.Lock = field(default_factory=asyncio.Lock)
    stages: asyncio.Task | None = None

    async def post(self, action: str, argument: str = "") -> None:
        async with self.posting:
            message = {"action": action, "argument": argument}
            message |= {"revision": self.revision, "strokes": self.strokes}
            self.reply = await self.http.fetch(self.tab.route, message)
        self.heard_at = time.perf_counter()
        if drawing := self.reply.get("drawing"):
            self.revision, self.strokes = drawing["revision"], drawing["strokes"]
        if self.reply["rerun"] or 'role="alert"' in self.reply["slots"]["send"]:
            raise RuntimeError(
                f"a rerun or a refusal after {action}: {self.reply['slots']['send']}"
            )
        if self.sees_stages and self.strokes and (self.stages is None or self.stages.done()):
            if self.stages:
                self.stages.result()  # raises if the last request failed
            self.stages = asyncio.create_task(self.ask_for_stages())

    async def ask_for_stages(self) -> None:
        asked = time.perf_counter()
        if (await self.http.fetch(f"{self.tab.route}/stages", {"insist": False}))["isBusy"]:
            self.tally.stages_put_off += 1
        else:
            self.tally.stages.append(time.perf_counter() - asked)

    async def draw(self, start: float, end: float, rng: random.Random) -> None:
        """One letter after another, as the task asks, and never twice the same."""
        due = start + rng.uniform(0, STROKE_EVERY)
        await self.post("label", rng.choice(list(LETTERS)))
        while True:
            label = self.reply["label"]
            for stroke in LETTERS[label]:
                if due > end:
                    return
                await asyncio.sleep(due - time.perf_counter())
                shaky = [[round(z + rng.gauss(), 1) for z in point] for point in stroke]
                self.strokes = [*self.strokes, shaky]
                await self.post("draw")
                if not re.search('class="(glyph|unsure)"', self.reply["slots"]["reading"]):
                    raise RuntimeError("a stroke got no answer")
                # Timed from when the stroke was due, so that falling behind counts too.
                self.tally.answers.append(time.perf_counter() - due)
                due += STROKE_EVERY
            await asyncio.sleep(due - STROKE_EVERY / 2 - time.perf_counter())
            pressed = time.perf_counter()
            await self.post("send", label)
            self.tally.sendings.append(time.perf_counter() - pressed)

    async def follow_news(self, end: float) -> None:
        """A pupil who is drawing gets the news with their next answer; another asks for it."""
        while time.perf_counter() < end:
            await asyncio.sleep(PUPIL_EVERY / 1000)
            if time.perf_counter() - self.heard_at < PUPIL_EVERY / 1000:
                continue
            if (await self.http.fetch("/class/news"))["pupil"] != self.reply.get("news"):
                await self.post("look")


async def teach(tab: Tab, tally: Tally, end: float) -> None:
    """The board is redrawn as often as a browser would ask, and trains whenever it can."""
    started, kinds = None, itertools.cycle(KINDS)
    while time.perf_counter() < end or started:
        tab.timer = None
        await tab.rerun()
        if started and not tab.timer:  # the progress bar has gone
            tally.trainings.append(time.perf_counter() - started)
            started = None
        may_start = len(tally.sendings) >= SENDINGS_BEFORE_ROUNDS and time.perf_counter() < end
        if may_start and not started:
            started = time.perf_counter()
            await tab.rerun(f"round-{next(kinds)}", trigger_value=True)
        await asyncio.sleep(BOARD_EVERY / 1000)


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


async def hold_class(
    app: App, tally: Tally, pupils: int, scans: list[Path], seconds: float
) -> None:
    async def arrive(number: int) -> Phone:
        await asyncio.sleep(number * ARRIVING)
        cookie = f"{PUPIL_COOKIE}={number}"
        tab = await staying.enter_async_context(open_tab(app, "", cookie))
        return Phone(tab, Fetcher(app, cookie), tally, number % WATCHER_EVERY == 0)

    async def pupil(number: int, phone: Phone) -> None:
        await asyncio.gather(phone.draw(start, end, random.Random(number)), phone.follow_news(end))
        if phone.stages:
            await phone.stages

    async def uploader(scan: Path) -> None:
        await upload(await staying.enter_async_context(open_tab(app, "page")), tally, app.url, scan)

    async with AsyncExitStack() as staying:
        cookie = f"{TEACHER_COOKIE}={app.teacher_path.rpartition('/')[2]}"
        board = await staying.enter_async_context(open_tab(app, "board", cookie))
        board.query = "step=rounds"
        phones = await asyncio.gather(*map(arrive, range(pupils)))
        start = time.perf_counter() + 1  # the lesson starts when everyone has the screen open
        end = start + seconds
        everyone = [teach(board, tally, end), *map(uploader, scans)]
        everyone += itertools.starmap(pupil, enumerate(phones))
        server = psutil.Process(app.process.pid)
        cpu_before = sum(server.cpu_times()[:2])
        outcomes = await asyncio.gather(*everyone, return_exceptions=True)
        tally.cpu = sum(server.cpu_times()[:2]) - cpu_before
    tally.errors += [repr(outcome) for outcome in outcomes if outcome is not None]


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--pupils", type=int, default=150)
    parser.add_argument("--uploaders", type=int, default=0)
    parser.add_argument("--seconds", type=float, default=45)
    options, tally = parser.parse_args(), Tally()
    with TemporaryDirectory() as folder:
        open_classroom(Path(folder)).set_task(list(LETTERS), holds_back=False)
        scans = [Path(folder, "scan.tif")] * options.uploaders
        if scans:
            make_scan(scans[0])
        with running_app([*app_command(), "--class-folder", folder]) as app:
            lesson = hold_class(app, tally, options.pupils, scans, options.seconds)
            peak = asyncio.run(peak_memory_during(lesson, app))
            app.process.kill()  # what was sent must be on disk already
            if "Traceback" in app.log:
                tally.errors.append(app.log)
        saved = len(load_samples(Path(folder, "pool")).samples) if tally.sendings else 0
    print(f"answers: {spread(tally.answers)}")
    print(f"stages: {spread(tally.stages)}; put off while busy: {tally.stages_put_off}")
    print(f"letters sent: {spread(tally.sendings)}; on disk after a crash: {saved}")
    print(f"rounds meanwhile: {spread(tally.trainings)}")
    print(f"scans read: {spread(tally.scans)}")
    if tally.answers:
        each = 1000 * tally.cpu / len(tally.answers)
        print(f"server CPU, with the board, sendings, news and stages: {each:.0f} ms a stroke")
    if saved != len(tally.sendings):
        tally.errors.append("samples were lost")
    if peak > MEMORY_PROMISE:
        tally.errors.append(f"more than {MEMORY_PROMISE} MB of memory")
    print(f"peak memory of the server and its workers: {peak:.0f} MB")
    print(f"errors: {len(tally.errors)}", *tally.errors[:5], sep="\n")
    return 1 if tally.errors else 0


if __name__ == "__main__":
    sys.exit(main())
