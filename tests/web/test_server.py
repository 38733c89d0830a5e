import sys
from pathlib import Path
from urllib.parse import urlsplit

import psutil
import pytest
import streamlit as st
from streamlit import net_util
from streamlit.web import bootstrap

from recognizer.cli import main
from recognizer.web import server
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
def test_host_chooses_the_address():
    with running_app([*app_command(), "--host", "127.0.0.2"]) as app:
        assert listening_addresses(app) == {"127.0.0.2"}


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


@pytest.mark.parametrize(
    ("origin", "expected"),
    [(b"http://localhost:8501", "passed on"), (b"http://other.example", "websocket.close")],
)
def test_only_our_own_pages_reach_streamlit(origin, expected):
    events = []

    async def streamlit(scope, receive, send):
        events.append("passed on")

    async def send(message):
        events.append(message["type"])

    scope = {"type": "websocket", "headers": [(b"host", b"localhost:8501"), (b"origin", origin)]}
    with pytest.raises(StopIteration):  # nothing in it waits, so it needs no event loop
        server.keep_to_this_site(streamlit)(scope, None, send).send(None)
    assert events == [expected]
