import pytest

from recognizer.web.server import addresses
from recognizer.web.server import serving as server


@pytest.fixture
def adapters(monkeypatch):
    found = ["127.0.0.1", "169.254.3.3", "10.0.0.5", "192.168.1.20"]
    monkeypatch.setattr(addresses, "adapter_addresses", lambda: found)
    return found


def test_a_wildcard_offers_every_adapter_the_likeliest_first(adapters):
    assert addresses.class_urls("0.0.0.0", 80) == [
        "http://192.168.1.20:80",
        "http://10.0.0.5:80",
        "http://169.254.3.3:80",
    ]
    assert addresses.own_url("0.0.0.0", 80) == "http://localhost:80"


@pytest.mark.parametrize("host", ["localhost", "127.0.0.1", "127.0.0.2", "::1"])
def test_loopback_invites_nobody(adapters, host):
    assert addresses.class_urls(host, 80) == []


def test_one_address_is_offered_alone(adapters):
    assert addresses.class_urls("10.0.0.5", 80) == ["http://10.0.0.5:80"]
    assert addresses.own_url("::1", 80) == "http://[::1]:80"


def test_this_machines_adapters_are_found_without_connecting(monkeypatch):
    for method in ("connect", "sendto"):
        monkeypatch.setattr(f"socket.socket.{method}", lambda *_: pytest.fail("it went out"))
    assert "127.0.0.1" in addresses.adapter_addresses()


def test_a_class_is_told_the_address_with_a_qr_code(adapters, capsys):
    server.announce("0.0.0.0", 8501)
    printed = capsys.readouterr().out
    assert "can join at http://192.168.1.20:8501" in printed
    assert printed.count("█") > 100


def test_without_a_network_the_teacher_is_told_so(adapters, capsys):
    del adapters[1:]
    server.announce("0.0.0.0", 8501)
    assert "no other device can join" in capsys.readouterr().out
