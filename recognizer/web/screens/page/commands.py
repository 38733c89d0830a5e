"""What the browser may ask of its tab. Anything else that it sends is ignored.

A command is numbered, and is sent again until the server has said that it is done.
"""

from contextlib import suppress
from dataclasses import replace
from typing import Any

from recognizer.errors import RecognizerError
from recognizer.export import WRITERS
from recognizer.export.saved_page import LONGEST_TEXT, corrections_from_json
from recognizer.export.source_page import writable
from recognizer.lines.readers import METHODS
from recognizer.web.screens.page.desk import Desk
from recognizer.web.screens.page.opening import Key
from recognizer.web.screens.page.proof import Proof, StoredEntry, page_from_browser
from recognizer.web.screens.page.tabs import Tab
from recognizer.web.server.budget import DISK

BROWSER_STORE_VERSION = 1


def follow_commands(tab: Tab, commands: object, done: int) -> None:
    for command in commands if isinstance(commands, list) else ():
        match command:
            case {"serial": int(serial)} if serial > done:
                tab.hands.follow(command, tab.desk)
                if tab.desk and command.get("desk") == tab.desk.id:
                    with suppress(ValueError, OSError):  # no such value, or the page's file is gone
                        _follow(tab.desk, command)


def _follow(desk: Desk, command: dict[str, Any]) -> None:
    pages = range(1, desk.page_count + 1)
    match command:
        case {"do": "restore", "page": int(page), "stored": dict(stored)} if page in pages:
            _restore(desk, int(page), stored)  # int(), as True passes for 1
        case {"page": int(page), "method": str(method)} if (page, method) in desk.proofs:
            _correct(desk, (int(page), method), command)
        case {"do": "turn", "page": int(page)} if page in pages:
            desk.number, desk.problem = int(page), None
        case {"do": "arrange", "files": list(ids)}:
            _arrange(desk, ids)
        case {"do": "read_all"}:
            desk.forget_setbacks()
            desk.read_all = True
        case {"do": "stop"}:
            desk.read_all = False
        case {"do": "write", "format": str(name), "highlight": bool(highlight)} if name in WRITERS:
            desk.start_writing(name, highlight)
        case {"do": "drop_file"}:
            desk.file = None
        case {"do": "drop_notices"}:
            desk.notices = ()
        case {"do": "drop_conflicts"}:
            desk.drop_conflicts()


def _correct(desk: Desk, key: Key, command: dict[str, Any]) -> None:
    proof = desk.proofs[key]
    match command:
        case {"do": "type", "word": int(word), "text": None | str() as text}:
            typed = {n: old for n, old in proof.corrections.typed.items() if n != word}
            if text is None:  # no text at all takes a correction back
                desk.correct(key, typed=typed)
            elif word in range(len(proof.reading.texts)) and len(text) <= LONGEST_TEXT:
                desk.correct(key, typed=typed | {int(word): writable(text)})
        case {"do": "box", "regions": regions}:
            desk.correct(key, regions=corrections_from_json({"regions": regions}).regions)
        case {"do": "edit", "edits": edits}:
            desk.correct(key, edits=corrections_from_json({"edits": edits}).edits)


def _arrange(desk: Desk, ids: list[object]) -> None:
    files = [file for wanted in ids for file in desk.files if file.id == wanted]
    if 0 < len(ids) == len(files) == len({file.id for file in files}):
        desk.arrange(files)


def _restore(desk: Desk, number: int, stored: dict[str, Any]) -> None:
    """Take back a page and its corrections, as `assets/desk/keeping.js` has stored them."""
    problem = f"{desk.name}, page {number}: the corrections kept in this browser are damaged"
    match stored:
        case {"version": int(version)} if version > BROWSER_STORE_VERSION:
            problem = f"{desk.name}: its corrections were made by a newer Harfkhan; please upgrade"
        case {"method": str(method), "read": str(read), "corrections": corrections}:
            try:
                if method in METHODS:
                    page = replace(page_from_browser(read), method=method)
                    proof = Proof.of(page, corrections_from_json(corrections))
                    key, time = stored.get("key"), stored.get("time")
                    if isinstance(key, str) and isinstance(time, int) and len(key) < LONGEST_TEXT:
                        proof.merged = (StoredEntry(key, time),)
                    DISK.check(proof.size, desk.name)
                    return desk.restore((number, method), proof)
            except ValueError:
                pass
            except RecognizerError as error:
                problem = str(error)
    desk.problem = RecognizerError(problem)
