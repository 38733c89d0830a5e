"""The route to which the Letter screen's pad posts: its guards, its queue, and its sendings."""

import asyncio
import json
import socket
import threading
from concurrent.futures import ThreadPoolExecutor
from types import SimpleNamespace
from urllib.error import HTTPError
from urllib.request import Request

import pytest
from playwright.sync_api import expect
from starlette import requests
from streamlit.web.server.starlette import starlette_server

from recognizer.errors import WriteError
from recognizer.web.parts import strokes
from recognizer.web.parts.canvas import MAX_STROKES, Pad
from recognizer.web.parts.class_news import Member
from recognizer.web.parts.inbox import Inbox
from recognizer.web.parts.workbench import Workbench
from recognizer.web.screens.letter.tabs import Tab
from recognizer.web.screens.letter.workspace import Workspace
from recognizer.web.server import class_folder, classroom, pad_routes, serving, waiting_line
from tests.web.harness import DIRECT, example


def status_of(url, body, **headers):
    try:
        with DIRECT.open(Request(url, body, headers)) as reply:
            return reply.status
    except HTTPError as refusal:
        return refusal.code


def test_a_stroke_costs_no_rerun_and_stages_come_when_they_are_wanted(visit, app):
    pupil, posts = visit("/?lang=en", phone=True), []
    pupil.page.on("request", lambda request: posts.append(request.url))
    reruns, stages = pupil.asked, pupil.part("stages")
    pupil.draw(example("khe"))
    expect(pupil.part("answer").locator(".glyph")).to_have_text("خ")
    [route] = {url for url in posts if "/pad/" in url}  # nobody has asked for stages yet

    def as_if_busy(request):  # what the server answers in a rush, unless the pupil insists
        reply = request.fetch().json()
        if not request.request.post_data_json["insist"]:
            reply |= {"isBusy": True, "html": '<button value="stages">Busy</button>'}
        request.fulfill(json=reply)

    pupil.page.route("**/stages", as_if_busy)
    stages.scroll_into_view_if_needed()
    stages.get_by_role("button", name="Busy").tap()
    expect(stages).to_contain_text("one dot above")
    assert pupil.asked == reruns

    sound = json.dumps({"action": "look"}).encode()
    for url in (route, f"{route}/stages"):
        assert status_of(url, sound, Origin=app.url) == 200
        assert status_of(url, sound, Origin="http://other.example") == 403
        assert status_of(url, sound, Host="other.example") == 403
        assert status_of(url, b" " * pad_routes.LARGEST_MESSAGE + sound) == 413
        assert [status_of(url, body) for body in (b"[]", b"\xff", b"[" * 99_999)] == [400] * 3
    assert status_of(f"{app.url}/pad/unknown", sound) == 404


def test_replies_are_not_held_back_by_nagles_algorithm(monkeypatch):
    monkeypatch.setattr(starlette_server, "_bind_socket", starlette_server._bind_socket)
    serving.app_options()
    listener, _ = starlette_server._bind_server_socket("127.0.0.1", "127.0.0.1", 0, 1)
    with listener:
        assert listener.getsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY)


def test_only_the_newest_stroke_waits_stages_go_last_and_long_waits_mean_busy(monkeypatch):
    clock = SimpleNamespace(now=0.0)
    monkeypatch.setattr(waiting_line, "time", SimpleNamespace(monotonic=lambda: clock.now))
    line, gate, done = waiting_line.WaitingLine(), threading.Event(), []
    line.join("teacher", lambda: "quick").result()
    assert not line.is_busy_for("sara")

    line.join("teacher", gate.wait)
    stages = line.join("ali", lambda: done.append("stages"), urgent=False)
    older = line.join("sara", lambda: done.append("sara's first"))
    line.join("nima", lambda: done.append("nima's"))
    line.join("sara", lambda: done.append("sara's second"))
    clock.now += 2 * waiting_line.LONG_WAIT  # a starved server gets nothing done meanwhile
    gate.set()
    assert stages.result() is older.result() is None
    assert done == ["sara's second", "nima's", "stages"] and line.is_busy_for("ali")

    clock.now += waiting_line.BUSY_FOR + 1
    line.join("sara", lambda: setattr(clock, "now", clock.now + 1)).result()
    assert line.is_busy_for("nima") and not line.is_busy_for("sara")
    with pytest.raises(ZeroDivisionError):
        line.join("sara", lambda: 1 / 0).result()
    assert line.join("sara", lambda: "goes on").result() == "goes on"


@pytest.fixture
def room(tmp_path, monkeypatch):
    monkeypatch.setattr(classroom, "current", classroom.open_classroom(tmp_path))
    classroom.current.set_task(["ه", "د"], holds_back=False)
    return classroom.current


def new_workspace():
    return Workspace(Tab("letter", Pad("letter"), Inbox()), Workbench(), Member("a1", None), "en")


OWN_HAND = list(strokes.moved(example("he"), 0.9, 0))
SENDING = {"action": "send", "argument": "ه", "revision": "r", "strokes": OWN_HAND}


def test_a_sending_that_is_repeated_is_stored_once_and_the_task_moves_on(room):
    space = new_workspace()
    for listener in (space, space, new_workspace()):  # the last is after a restart
        reply = listener.answer(SENDING)
        assert (reply["label"], reply["drawing"]["strokes"]) == ("د", ())
        assert "Sent" in reply["slots"]["prompt"] and "alert" not in reply["slots"]["send"]
    assert not space.answer({"action": "undo"})["drawing"]["strokes"]
    assert [each.sample.label for each in room.all_in("pool")] == ["ه"]


def test_a_refused_drawing_stays_on_the_pad_and_an_example_is_never_sent(room, monkeypatch):
    def fail(*_):
        raise WriteError(f"{room.folder}: cannot be written")

    space = new_workspace()
    assert "no longer writing" in space.answer(SENDING | {"argument": "ب"})["slots"]["send"]
    with monkeypatch.context() as patch:
        patch.setattr(class_folder, "save_drawing", fail)
        reply = space.answer(SENDING)
    assert "could not save it" in reply["slots"]["send"] and "drawing" not in reply
    assert str(room.folder) not in json.dumps(reply) and room.problems
    space.answer(SENDING | {"strokes": list(example("he"))})
    assert not room.drawings


@pytest.mark.parametrize("odd", [None, 7, "x", ["x"], {"x": 1}, [[[5, 5]]] * 2 * MAX_STROKES])
def test_any_message_gets_an_answer(room, odd):
    space = new_workspace()
    for action in ("draw", "example", "reader", "label", "move", "undo", odd):
        for name in ("argument", "strokes", "label", "revision"):
            reply = space.answer({"action": action, "revision": space.tab.pad.revision, name: odd})
            assert reply["label"] == "ه" and not reply["rerun"]
            assert len(space.tab.pad.drawing) <= MAX_STROKES


def test_a_busy_server_draws_stages_only_if_a_pupil_insists(room, monkeypatch):
    space = new_workspace()
    space.answer({"action": "example", "argument": "khe"})

    def ask(**message):
        async def receive():
            return {"type": "http.request", "body": json.dumps(message).encode()}

        scope = {"type": "http", "path_params": {"key": space.route.rpartition("/")[2]}}
        replying = pad_routes._draw_stages(requests.Request(scope, receive))
        with ThreadPoolExecutor(1) as thread:  # the browser tests have this thread's event loop
            return json.loads(thread.submit(asyncio.run, replying).result().body)["html"]

    assert "<img" in ask()
    monkeypatch.setattr(pad_routes.READINGS, "is_busy_for", lambda _: True)
    assert "is busy" in ask() and "<img" in ask(insist=True)


def test_a_route_ends_with_its_session():
    space = new_workspace()
    key = space.route.rpartition("/")[2]
    assert pad_routes._listeners[key] is space
    del space
    assert key not in pad_routes._listeners
