"""`harfkhan app`: the screens, in a browser."""

import argparse
from pathlib import Path

from recognizer.web.server.serving import serve

HIGHEST_PORT = 65535


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--host",
        metavar="H",
        help="the address to listen on (default: localhost); 0.0.0.0 lets in everyone on the "
        "same network, and shows the address as a QR code. Any host brings a class board",
    )
    parser.add_argument(
        "--port", type=port, metavar="P", help="default: 8501, or the next one that is free"
    )
    parser.add_argument(
        "--allow-host",
        action="append",
        default=[],
        metavar="NAME",
        help="answer to this name too, beside IP addresses and this computer's own names "
        "(may be repeated)",
    )
    parser.add_argument(
        "--class-folder",
        type=Path,
        metavar="DIR",
        help="where the class's drawings are saved (default: harfkhan-class in your home folder)",
    )
    parser.add_argument("--no-browser", action="store_true", help="do not open a browser")


def port(text: str) -> int:
    if not text.isdecimal() or int(text) > HIGHEST_PORT:
        raise argparse.ArgumentTypeError(f"{text} is not a number from 0 to {HIGHEST_PORT}")
    return int(text)


def run(options: argparse.Namespace) -> int:
    serve(
        options.host,
        options.port,
        open_browser=not options.no_browser,
        allowed_hosts=options.allow_host,
        class_folder=options.class_folder,
    )
    return 0
