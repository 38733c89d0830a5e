"""What the server says to the browser's end of the desk, which is in `assets/desk/`.

The browser edits, zooms and moves about by itself, and sends its orders after the fact. Each
answer holds the desk's small state. Large parts are parcels: the browser lists the stamps of those
that it has, and only the others are made and sent.
"""

import base64
import io
from collections.abc import Callable
from dataclasses import asdict
from typing import Any

from PIL import Image

from recognizer.figures.page import SEGMENTER_OVERLAYS, draw_page
from recognizer.page.corrections import apply_corrections
from recognizer.page.results import quarter_turns_of
from recognizer.web.parts import language
from recognizer.web.parts.language import all_strings, t
from recognizer.web.screens.page.desk import Desk
from recognizer.web.screens.page.files import MEDIA_TYPES
from recognizer.web.screens.page.orders import LONGEST_TEXT, MOST_REGIONS, follow_orders
from recognizer.web.screens.page.reading import Reading
from recognizer.web.screens.page.seats import Seat
from recognizer.web.screens.page.view import OVERLAYS, jpeg_address
from recognizer.web.screens.page.word import how_it_was_read

Message = dict[str, Any]
Parcel = tuple[str, Callable[[], object]]  # its stamp, and how to make it


def answer(seat: Seat, message: Message, done: int) -> Message:
    """`done` is the serial number of the last message that was answered."""
    with seat.lock:
        if desk := seat.desk:
            follow_orders(desk, message.get("orders"), done)
            desk.keep_working()
        if isinstance(serial := message.get("serial"), int):
            done = max(done, serial)
        parcels = _pack(desk, message)
        return {"key": seat.key, "done": done, "parcels": parcels, "desk": desk and _state(desk)}


def _state(desk: Desk) -> dict[str, Any]:
    finished = desk.finished()
    tables = (each.in_tables - desk.left_out(n, each) for n, each in finished.items())
    shown = finished.get(desk.number)
    return {
        "id": desk.id,
        "method": desk.method,
        "number": desk.number,
        "count": desk.opened.page_count,
        "doubts": {n: desk.doubts(n, each) for n, each in finished.items()},
        "failed": [n for n, method in desk.readings if method == desk.method and n not in finished],
        "typed": dict(desk.typed.get(desk.shown, {})),
        "regions": [asdict(region) for region in desk.regions.get(desk.number, [])],
        "leftOut": sorted(desk.left_out(desk.number, shown)) if shown else [],
        "hasTrouble": desk.problem is not None or (desk.shown in desk.readings and not shown),
        "readAll": desk.read_all,
        "progress": _progress(desk),
        "hasTable": any(tables),
        "writing": desk.writing is not None,
        "file": desk.file and desk.file.id,
        "unsaved": not desk.is_downloaded,
    }


def _progress(desk: Desk) -> dict[str, Any] | None:
    if not desk.job:
        return None
    (number, _), job = desk.job
    if not job.reports:
        return {"share": 0, "label": t("shell.working" if job.started else "shell.queued")}
    done, total = job.reports[-1]
    return {"share": done / total, "label": t("page.progress", page=number, done=done, total=total)}


def _pack(desk: Desk | None, message: Message) -> dict[str, Any]:
    parcels: dict[str, Parcel] = {"setup": (language.current(), _setup)}
    if desk and isinstance(reading := desk.readings.get(desk.shown), Reading):
        parcels |= _page_parcels(f"{desk.id} {desk.number} {desk.method}", reading, message)
    has = message["has"] if isinstance(message.get("has"), list) else []
    try:
        return {
            name: {"stamp": stamp} if stamp in has else {"stamp": stamp, "content": make()}
            for name, (stamp, make) in parcels.items()
        }
    except OSError:  # the system has cleared its temporary files; the corrections still fit
        if not desk:
            raise
        del desk.readings[desk.shown]
        desk.keep_working()
        return _pack(desk, message)


def _setup() -> dict[str, Any]:
    code = language.current()
    strings = {key: texts[code] for key, texts in all_strings().items() if key.startswith("page.")}
    limits = {"longestText": LONGEST_TEXT, "mostRegions": MOST_REGIONS}
    return {"language": code, "strings": strings, "formats": list(MEDIA_TYPES), **limits}


def _page_parcels(stamp: str, reading: Reading, message: Message) -> dict[str, Parcel]:
    parcels: dict[str, Parcel] = {"page": (stamp, reading.view.load)}
    wanted = message["overlays"] if isinstance(message.get("overlays"), list) else []
    if overlays := [name for name in OVERLAYS + SEGMENTER_OVERLAYS if name in wanted]:
        parcels["overlay"] = f"{stamp} {overlays}", lambda: _overlay(reading, overlays)
    match message.get("how"):
        case [page, int(word)] if page == stamp and word in range(len(reading.middles)):
            own = f"{stamp} {word} {language.current()}"
            parcels["how"] = own, lambda: how_it_was_read(reading.stages.load(), word)
    return parcels


def _overlay(reading: Reading, overlays: list[str]) -> str:
    page = apply_corrections(reading.stages.load(), {})
    jpeg = base64.b64decode(reading.view.load()["picture"].partition(",")[2])
    preview = Image.open(io.BytesIO(jpeg)).rotate(-90 * quarter_turns_of(page), expand=True)
    return jpeg_address(draw_page(preview, page, overlays))
