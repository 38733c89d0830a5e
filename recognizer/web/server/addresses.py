"""Where the app can be reached, as URLs and QR codes. Nothing is asked of the network."""

import io
import ipaddress
import socket
import struct
import sys
from collections.abc import Iterable
from contextlib import suppress
from fnmatch import fnmatchcase
from functools import lru_cache
from html import escape
from urllib.parse import urlsplit

import segno
import streamlit as st

WILDCARDS = ("0.0.0.0", "::")
# Adapters that lead to containers, virtual machines or a VPN, not to the pupils' phones.
VIRTUAL_ADAPTERS = ("docker", "br-", "veth", "virbr", "vmnet", "vbox", "tun", "utun")


def own_url(host: str, port: int) -> str:
    """The address for a browser on this machine."""
    return _url("localhost" if host in WILDCARDS else host, port)


def class_urls(host: str, port: int) -> list[str]:
    """The addresses for other devices, the likeliest first; none if only this machine is let in."""
    hosts = sorted(adapter_addresses(), key=_unlikeliness) if host in WILDCARDS else [host]
    return [_url(address, port) for address in hosts if not is_loopback(address)]


def is_loopback(host: str) -> bool:
    try:
        return ipaddress.ip_address(host).is_loopback
    except ValueError:
        return host == "localhost"


def name_in(host: str) -> str:
    """The name in a Host header or a URL, without its port and in one spelling."""
    try:
        return (urlsplit(host if "://" in host else f"//{host}").hostname or "").removesuffix(".")
    except ValueError:
        return ""


def is_own_host(host: str, listed: Iterable[str] = ()) -> bool:
    """Is a request with this Host header meant for us?

    Any site can point its own name at this machine (DNS rebinding). It cannot do that with an IP
    address, or with a name that belongs to this machine.
    """
    name, machine = name_in(host), name_in(socket.gethostname())
    with suppress(ValueError):
        ipaddress.ip_address(name)
        return True
    short = machine.partition(".")[0]
    known = ["localhost", "*.localhost", machine, short, f"{short}.local", *map(name_in, listed)]
    return bool(name) and any(fnmatchcase(name, pattern) for pattern in known)


def adapter_addresses() -> list[str]:
    """The IPv4 address of each network adapter."""
    addresses: list[str] = []
    if sys.platform == "win32":
        with suppress(OSError):  # Windows answers for its own name from its list of adapters
            addresses = socket.gethostbyname_ex(socket.gethostname())[2]
    else:
        import fcntl

        get_address = 0x8915 if sys.platform == "linux" else 0xC0206921  # SIOCGIFADDR
        with socket.socket(socket.AF_INET, socket.SOCK_DGRAM) as handle:
            for _, name in socket.if_nameindex():
                if not name.startswith(VIRTUAL_ADAPTERS):
                    with suppress(OSError):  # the adapter is not connected
                        reply = fcntl.ioctl(handle, get_address, struct.pack("64s", name.encode()))
                        addresses.append(socket.inet_ntoa(reply[20:24]))
    return addresses


def _unlikeliness(address: str) -> tuple[bool, bool, bool]:
    """A sort key that puts 192.168 addresses first, as routers and hotspots hand them out."""
    parsed = ipaddress.ip_address(address)
    return parsed.is_link_local, not parsed.is_private, not address.startswith("192.168.")


def _url(host: str, port: int) -> str:
    return f"http://[{host}]:{port}" if ":" in host else f"http://{host}:{port}"


def urls_for_phones() -> list[str]:
    """The app's addresses for phones, the likeliest first; none if they cannot connect."""
    return class_urls(st.get_option("server.address"), st.get_option("server.port"))


@lru_cache(maxsize=16)
def qr_code_html(url: str, caption: str = "") -> str:
    picture = segno.make_qr(url).svg_data_uri(scale=12, light="white", border=3)
    return f'<div class="invite"><img src="{picture}" alt="QR"><bdi>{escape(caption)}</bdi></div>'


def print_qr_code(url: str) -> None:
    code, small = segno.make_qr(url), io.StringIO()
    code.terminal(out=small, compact=True, border=2)
    try:
        print(small.getvalue(), end="")
    except UnicodeEncodeError:  # a Windows code page has no half blocks; coloured spaces will do
        code.terminal(out=sys.stdout, border=2)
