import io
import socket
import sys
from pathlib import Path
from urllib.error import HTTPError
from urllib.parse import urlsplit
from urllib.request import Request

import psutil
import pytest
import segno
import streamlit as st
from streamlit import net_util
from streamlit.web import bootstrap

from recognizer.cli import main
from recognizer.web.server import serving as server
from recognizer.web.server.guard import keep_to_this_site
from tests.web.harness import DIRECT, app_command, running_app

APP_FILE = Path(__file__).parents[2] / "app.py"


def listening_addresses(app):
    connections = psutil.Process(app.process.pid).net_connections()
    return {each.laddr.ip for each in connections if each.status == psutil.CONN_LISTEN}


def test_by_default_only_this_machine_can_connect(app):
    assert urlsplit(app.url).hostname == "localhost"
    assert listening_addresses(app) in ({"127.0.0.1"}, {"::1"})
    assert "Only this computer can connect" in app.log


@pytest.mark.skipif(sys.platform == "darwin", reason="macOS has one loopback address only")
def test_flags_choose_the_address_and_the_names():
    flags = ["--host", "127.0.0.2", "--allow-host", "our.example", "--class-folder", "class"]
    with running_app([*app_command(), *flags]) as app:
        assert listening_addresses(app) == {"127.0.0.2"}
        with DIRECT.open(Request(app.url, headers={"Host": "our.example"})) as answer:
            assert answer.status == 200
        with pytest.raises(HTTPError, match="403"):
            DIRECT.open(Request(app.url, headers={"Host": "other.example"}))


def test_streamlit_run_serves_the_same_app_with_the_same_settings():
    options = ["--server.port=0", "--server.headless=true"]
    with running_app([sys.executable, "-m", "streamlit", "run", APP_FILE, *options]) as app:
        assert listening_addresses(app) in ({"127.0.0.1"}, {"::1"})
        with DIRECT.open(app.url + server.read_settings()["theme.fontFaces"][0]["url"]) as font:
            assert font.read(4) == b"wOF2"
            assert font.headers["content-security-policy"].startswith("default-src 'self'")


def test_a_wrong_port_is_a_wrong_call(capsys):
    with pytest.raises(SystemExit, match="2"):
        main(["app", "--port", "70000"])
    assert "70000 is not a number from 0 to 65535" in capsys.readouterr().err


def test_on_a_wildcard_address_streamlit_looks_nothing_up(monkeypatch):
    looked_up = []
    monkeypatch.setattr(net_util, "get_external_ip", lambda: looked_up.append("external"))
    monkeypatch.setattr(net_util, "get_internal_ip", lambda: looked_up.append("internal"))
    settings = server.read_settings() | {"server.address": "0.0.0.0", "server.headless": True}
    try:
        bootstrap.load_config_options(settings)
        assert st.get_option("browser.gatherUsageStats") is False
        bootstrap._print_url(is_running_hello=False)
    finally:
        bootstrap.load_config_options({})
    assert looked_up == []


def knock(kind, host, allowed=(), **headers):
    """What the guard does with a request: the messages that it sends, or "passed on"."""
    events = []

    async def streamlit(scope, receive, send):
        events.append("passed on")

    async def send(message):
        events.append(message.get("status") or message.get("body") or message["type"])

    headers = {"host": host, "origin": f"http://{host}"} | headers
    raw = [(name.replace("_", "-").encode(), value.encode()) for name, value in headers.items()]
    guard = keep_to_this_site(streamlit, allowed)
    with pytest.raises(StopIteration):  # nothing in it waits, so it needs no event loop
        guard({"type": kind, "path": "/", "headers": raw}, None, send).send(None)
    return events


def test_only_our_own_pages_reach_streamlit():
    for origin in ("http://other.example", "null", "http://["):
        assert knock("websocket", "localhost:8501", origin=origin) == ["websocket.close"]


@pytest.mark.parametrize(
    "host",
    ["localhost:8501", "LOCALHOST.", "192.168.1.20:80", "[::1]:8501", "lab-7", "Lab-7.local:1"],
)
def test_addresses_and_this_machines_names_are_answered(host, monkeypatch):
    monkeypatch.setattr(socket, "gethostname", lambda: "LAB-7.school.example")
    assert knock("websocket", host) == knock("http", host) == ["passed on"]


@pytest.mark.parametrize(
    "name", ["other.example", "localhost.other.example", "127.0.0.1.example", "lab-7.other.example"]
)
def test_another_sites_name_needs_the_flag_or_a_proxy(name, monkeypatch, capsys):
    monkeypatch.setattr(socket, "gethostname", lambda: "lab-7")
    host = f"{name}:8501"
    assert knock("websocket", host) == ["websocket.close"]
    assert f"--allow-host {name}" in capsys.readouterr().err
    status, words = knock("http", host)
    assert status == 403 and f"--allow-host {name}" in words.decode()
    assert knock("websocket", host, [name.upper()]) == ["passed on"]
    assert knock("websocket", host, x_forwarded_for="192.168.1.9") == ["passed on"]


def test_the_qr_code_is_printed_in_any_code_page(monkeypatch):
    stream = io.TextIOWrapper(io.BytesIO(), "cp1252")
    monkeypatch.setattr(sys, "stdout", stream)
    server.announce("192.168.1.20", 8501)
    rows = segno.make_qr("http://192.168.1.20:8501").symbol_size(border=2)[1]
    assert len(stream.buffer.getvalue().splitlines()) == 2 + rows
