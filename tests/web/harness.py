"""Running the app and using it as a visitor would. The benchmarks and the wheel check share it."""

import io
import json
import os
import re
import shutil
import subprocess
import sys
import tempfile
import time
import urllib.request
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from pathlib import Path

from PIL import Image
from playwright.sync_api import expect, sync_playwright
from streamlit.proto.BackMsg_pb2 import BackMsg
from streamlit.proto.ForwardMsg_pb2 import ForwardMsg

from recognizer.web.parts import strokes

# Seconds; enough for a training on a busy laptop. Only a failing test uses it up.
PATIENCE = int(os.environ.get("PATIENCE", 300))
HARFKHAN = (sys.executable, "-m", "recognizer")
DESKTOP = {"viewport": {"width": 1280, "height": 900}}
PHONE = {"viewport": {"width": 375, "height": 740}, "has_touch": True, "is_mobile": True}
OLDEST_BROWSER = Path(__file__).with_name("oldest_browser.js")  # every phone is as poor as this
DIRECT = urllib.request.build_opener(urllib.request.ProxyHandler({}))


@dataclass(frozen=True)
class App:
    url: str
    process: subprocess.Popen
    log_file: Path

    @property
    def log(self):
        return self.log_file.read_text(encoding="utf-8")

    @property
    def teacher_path(self):
        return re.search(r"/class/teacher/\S+", self.log)[0]


def app_command(harfkhan=HARFKHAN):
    return [*harfkhan, "app", "--port", "0", "--no-browser"]


@contextmanager
def running_app(command=None):
    """The app on a free port of this machine, started from an empty folder."""
    with tempfile.TemporaryDirectory() as folder:
        log_file = Path(folder, "app.log")
        with log_file.open("wb") as log:
            process = subprocess.Popen(
                command or app_command(),
                cwd=folder,
                stdin=subprocess.DEVNULL,
                stdout=log,
                stderr=log,
                env=os.environ | {"PYTHONUTF8": "1"},
            )
        try:
            yield App(_wait_for_url(process, log_file), process, log_file)
        finally:
            process.terminate()
            with suppress(subprocess.TimeoutExpired):
                process.wait(10)
            process.kill()


def _wait_for_url(process, log_file):
    deadline = time.monotonic() + PATIENCE
    while process.poll() is None and time.monotonic() < deadline:
        if found := re.search(r"is at (http://\S+) ", log_file.read_text("utf-8", "replace")):
            with suppress(OSError), DIRECT.open(f"{found[1]}/_stcore/health", timeout=5):
                return found[1]
        time.sleep(0.1)
    raise RuntimeError(f"the app did not start:\n{log_file.read_text('utf-8', 'replace')}")


def find_chromium():
    return next(filter(None, map(shutil.which, ("chromium", "chromium-browser"))), None)


@contextmanager
def running_browser():
    expect.set_options(timeout=PATIENCE * 1000)
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=find_chromium())
        try:
            yield browser
        finally:
            browser.close()


@contextmanager
def visits(browser, app):
    """Opens a path as a new visitor. A request to another site, or a crash, fails the test."""
    visitors = []
    logged_before = len(app.log)

    def open_as_new_visitor(path="/", *, phone=False, dark=False):
        visitors.append(Visitor(browser, app.url, phone=phone, dark=dark))
        return visitors[-1].open(path)

    try:
        yield open_as_new_visitor
    finally:
        print(app.log[logged_before:])  # pytest shows it if the test has failed
        for visitor in visitors:
            visitor.context.close()
    assert [fault for visitor in visitors for fault in visitor.faults] == []
    assert "Traceback" not in app.log[logged_before:]


class Visitor:
    """One browser tab. `page` is Playwright's; the methods are what every screen needs."""

    def __init__(self, browser, url, *, phone=False, dark=False):
        self.url, self.phone = url, phone
        self.context = browser.new_context(
            **(PHONE if phone else DESKTOP), color_scheme="dark" if dark else "light"
        )
        self.context.set_default_timeout(PATIENCE * 1000)
        if phone:
            self.context.add_init_script(path=OLDEST_BROWSER)
        self.page = self.context.new_page()
        self.faults = []  # requests to other sites, and uncaught errors in the page
        self.page.on("request", self._note_request)
        self.page.on("pageerror", lambda error: self.faults.append(str(error)))
        self.page.on("console", self._note_message)
        self.asked = self.begun = self.answered = 0  # requests for a run, counted at each step
        self.page.on("websocket", self._listen)
        self.posted = 0  # strokes and presses that the Letter screen's pad has sent to its route
        self.page.on("dialog", lambda dialog: dialog.accept())

    def open(self, path="/"):
        with self.rerun():
            self.page.goto(self.url + path)
        return self

    def part(self, key):
        """The container or widget with this Streamlit key."""
        return self.page.locator(f".st-key-{key}")

    def press(self, target):
        """Tap or click a locator, or the button or link with this label, and await the result."""
        if isinstance(target, str):
            target = self.page.locator("button:visible, a:visible, label:visible").filter(
                has=self.page.get_by_text(target, exact=True)
            )
        with self.rerun():
            target.tap() if self.phone else target.click()

    def upload(self, within, *files):
        """Give the upload box in the part with this key some (name, bytes) files."""
        payloads = [
            {"name": name, "mimeType": "application/octet-stream", "buffer": data}
            for name, data in files
        ]
        with self.rerun():
            self.part(within).locator("input[type=file]").set_input_files(payloads)

    def download(self, key):
        """The name and the bytes of what this download button gives."""
        button = self.part(key).locator("button:visible")
        expect(button).to_be_enabled()
        self.settle()  # a run that is under way may still move the button, or replace its file
        with self.page.expect_download() as arrival:
            button.tap() if self.phone else button.click()
        return arrival.value.suggested_filename, Path(arrival.value.path()).read_bytes()

    def draw(self, drawing):
        """Draw strokes, given in the canvas's own pixels, with a finger or the mouse."""
        for stroke in drawing:
            with self.rerun():
                self.draw_stroke(stroke)

    def draw_stroke(self, stroke):
        canvas = self.page.locator("canvas.pad")
        canvas.evaluate("canvas => canvas.scrollIntoView({block: 'center'})")
        canvas.hover(trial=True)  # waits until it has stopped moving
        box = canvas.bounding_box()
        scale = box["width"] / canvas.evaluate("canvas => Number(canvas.dataset.width)")
        thinned_out = (*stroke[:-1:4], stroke[-1])  # each event is a trip to the browser
        points = [{"x": box["x"] + x * scale, "y": box["y"] + y * scale} for x, y in thinned_out]
        (self._touch if self.phone else self._drag)(points)

    @contextmanager
    def rerun(self):
        """Wait until the app has dealt with what is done inside the `with`."""
        asked_before, posted_before = self.asked, self.posted
        deadline = time.monotonic() + PATIENCE
        yield
        while self.answered <= asked_before and self.posted == posted_before:
            assert time.monotonic() < deadline, "the app did not respond"
            self.page.wait_for_timeout(20)
        self.settle()

    def settle(self):
        self.page.evaluate("new Promise(requestAnimationFrame)")
        expect(self.page.locator("canvas.pad[aria-busy]")).to_have_count(0)
        expect(self.page.locator("[data-test-script-state=notRunning]")).to_be_attached()
        expect(self.page.get_by_test_id("stSkeleton")).to_have_count(0)
        assert self.page.get_by_test_id("stException").count() == 0, "the screen raised an error"

    def wait_until_kept(self):
        """Until the browser has stored the visitor's samples and model."""
        self.settle()
        expect(self.part("unseen").locator(".unsaved")).to_have_count(0)

    def overflows(self):
        """Is the screen wider than the window?"""
        main = self.page.get_by_test_id("stMain")
        return main.evaluate("main => main.scrollWidth > main.clientWidth")

    def _drag(self, points):
        self.page.mouse.move(**points[0])
        self.page.mouse.down()
        for point in points[1:]:
            self.page.mouse.move(**point)
        self.page.mouse.up()

    def _touch(self, points):
        device = self.context.new_cdp_session(self.page)
        moves = [("touchMove", [point]) for point in points[1:]]
        for kind, fingers in [("touchStart", points[:1]), *moves, ("touchEnd", [])]:
            device.send("Input.dispatchTouchEvent", {"type": kind, "touchPoints": fingers})
        device.detach()

    def _listen(self, socket):
        socket.on("framesent", self._note_sent)
        socket.on("framereceived", self._note_received)

    def _note_sent(self, frame):
        message = BackMsg.FromString(frame)
        self.asked += message.HasField("rerun_script") and not message.rerun_script.is_auto_rerun

    def _note_received(self, frame):
        """A run that was already under way, or that a timer asked for, answers no request."""
        message = ForwardMsg.FromString(frame)
        if message.HasField("new_session"):
            self.begun = self.asked
        if is_end_of_run(message):
            self.answered = self.begun

    def _note_request(self, request):
        if not request.url.startswith((self.url, "data:", "blob:")):
            self.faults.append(f"asked for {request.url}")
        elif "/pad/" in request.url:
            message = json.loads(request.post_data)
            self.posted += message.get("action", "look") != "look" or message.get("insist", False)

    def _note_message(self, message):
        if "Content Security Policy" in message.text:
            self.faults.append(message.text)


def png_of(drawing):
    file = io.BytesIO()
    Image.fromarray(strokes.render(drawing)).save(file, "PNG")
    return file.getvalue()


def is_end_of_run(message):
    finished = message.WhichOneof("type") == "script_finished"
    return finished and message.script_finished != ForwardMsg.FINISHED_EARLY_FOR_RERUN


def example(name):
    """The strokes of one of the app's ready examples."""
    return strokes.examples()[name][1]
