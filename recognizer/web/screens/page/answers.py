"""What the server says to the browser's end of the desk, which is in `assets/desk/`.

The browser edits, zooms and moves about by itself, and sends its commands after the fact. Each
answer holds the desk's small state. Large parts are parcels: the browser lists the stamps of those
that it has, and only the others are made and sent.
"""

import base64
import io
from collections.abc import Callable
from functools import cache, partial
from html import escape
from itertools import islice
from typing import Any

from PIL import Image

from recognizer.export.proofread import locate_page
from recognizer.export.saved_page import LONGEST_TEXT, MOST_EDITS, MOST_REGIONS, to_json
from recognizer.figures.page import SEGMENTER_OVERLAYS, draw_page, has_cuts_for_show
from recognizer.page.corrections import apply_corrections
from recognizer.page.merging import Conflict
from recognizer.page.results import Page, quarter_turns_of
from recognizer.pool import Job
from recognizer.sheets.sentences import SENTENCES, make_sentence_sheet
from recognizer.teaching.hands.learning import FEWEST_LINES
from recognizer.web.parts import language
from recognizer.web.parts.language import all_strings, t
from recognizer.web.parts.letter_names import percent
from recognizer.web.screens.page.commands import follow_commands
from recognizer.web.screens.page.desk import Desk
from recognizer.web.screens.page.downloads import MEDIA_TYPES
from recognizer.web.screens.page.opening import HandFile, Key
from recognizer.web.screens.page.proof import Display, Proof, fingerprint
from recognizer.web.screens.page.search import find_matches
from recognizer.web.screens.page.tabs import Tab
from recognizer.web.screens.page.view import blocks_of, jpeg_address
from recognizer.web.screens.page.word import how_it_was_read

MOST_MATCHES = 2000  # that are sent, until the browser asks for all in order to replace them
PAGES_AT_ONCE = 10  # on their way to the browser's store, or back from it

Message = dict[str, Any]
Parcel = tuple[str, Callable[[], object]]  # its stamp, and how to make it


def answer(tab: Tab, message: Message, done: int) -> Message:
    """Follow a message's commands, and reply. `done` is the serial of the last one answered."""
    with tab.lock:
        follow_commands(tab, message.get("commands"), done)
        tab.hands.keep_working()
        if desk := tab.desk:
            desk.wants_stages = bool(message.get("how") or message.get("overlays"))
            desk.keep_working()
        if isinstance(serial := message.get("serial"), int):
            done = max(done, serial)
        parcels, states = _pack(tab, message), {"desk": desk and _state(desk), "hands": _hands(tab)}
        return {"key": tab.key, "done": done, "parcels": parcels, **states}


def _hands(tab: Tab) -> dict[str, Any]:
    hands, proofs = tab.hands, tab.desk.finished().values() if tab.desk else ()
    progress = None
    if job := hands.learning:
        stage, done, total = job.reports[-1] if job.reports else ("reading", 0, 1)
        share = done / total if stage == "learning" else 0
        label = t(f"page.hand.{stage}", share=percent(share)) if job.started else t("shell.queued")
        progress = {"share": share, "label": label}
    return {
        "chosen": hands.chosen.id if hands.chosen else "",
        "held": list(hands.held),
        "learning": progress,
        "hasTrouble": hands.problem is not None,
        "written": sum(len(proof.reading.written) for proof in proofs),
        "checked": sum(proof.checked_lines for proof in proofs if proof.corrections),
    }


def _new_hand(file: HandFile, report: dict[str, Any] | None) -> dict[str, Any]:
    about = {"id": file.id, "name": file.name, "lines": file.line_count, "report": report}
    return about | {"data": base64.b64encode(file.data).decode()}


@cache
def _sentence_sheet(language_code: str) -> str:
    return base64.b64encode(make_sentence_sheet(language_code)).decode()


def _state(desk: Desk) -> dict[str, Any]:
    finished = desk.finished()
    shown = finished.get(desk.number)
    display = shown and shown.display
    return {
        "id": desk.id,
        "document": desk.document,
        "method": desk.method,
        "number": desk.number,
        "count": desk.page_count,
        "revision": desk.revision,
        "doubts": {number: proof.doubts for number, proof in finished.items()},
        "failed": [number for number, method in desk.failures if method == desk.method],
        "corrections": to_json(shown.corrections) if shown else None,
        "leftOut": sorted(shown.left_out) if shown else [],
        "overlays": [[name, t(key)] for name, key in display.overlays.items()] if display else [],
        "hasTrouble": desk.problem is not None or desk.shown in desk.failures,
        "readAll": desk.read_all,
        "progress": _progress(desk),
        "hasTable": any(each.structure.in_tables - each.left_out for each in finished.values()),
        "writing": desk.writing and _writing(desk.writing),
        "file": desk.file and desk.file.id,
        "notices": to_json(desk.notices),
        "conflicts": [_conflict(*each) for each in desk.conflicts()],
        "unsaved": not desk.is_downloaded,
    }


def _conflict(page: int, proof: Proof, conflict: Conflict) -> dict[str, Any]:
    kept = " ".join(filter(None, map(proof.text_of, conflict.words)))
    typed = [proof.corrections.typed.get(word) for word in conflict.words]
    return to_json(conflict) | {"page": page, "kept": kept, "typed": typed}


def _writing(job: Job) -> dict[str, Any]:
    if not job.reports:
        return {"share": 0, "label": t("page.writing" if job.started else "shell.queued")}
    done, total = job.reports[-1]
    return {"share": done / total, "label": t("page.writing.page", page=done + 1, total=total)}


def _progress(desk: Desk) -> dict[str, Any] | None:
    if not desk.job:
        return None
    (number, _), job = desk.job
    if not job.reports:
        return {"share": 0, "label": t("shell.working" if job.started else "shell.queued")}
    done, total = job.reports[-1]
    return {"share": done / total, "label": t("page.progress", page=number, done=done, total=total)}


def _pack(tab: Tab, message: Message) -> dict[str, Any]:
    """Offer every parcel's stamp, with the content of those that the browser lacks."""
    desk, code = tab.desk, language.current()
    parcels: dict[str, Parcel] = {"setup": (code, _setup)}
    if newest := tab.hands.newest:
        parcels["newHand"] = newest[0].id, partial(_new_hand, *newest)
    if message.get("sheet"):
        parcels["sheet"] = f"sheet {code}", partial(_sentence_sheet, code)
    proof = desk.finished().get(desk.number) if desk else None
    if desk:
        parcels |= _document_parcels(desk, message)
    if desk and proof and proof.display:
        parcels |= _page_parcels(desk, proof, proof.display, message)
    has = message["has"] if isinstance(message.get("has"), list) else []
    try:
        return {
            name: {"stamp": stamp} if stamp in has else {"stamp": stamp, "content": make()}
            for name, (stamp, make) in parcels.items()
        }
    except OSError:  # the system has cleared its temporary files, so the page is read again
        if not (desk and proof and proof.display):
            raise
        proof.display = None
        desk.keep_working()
        return _pack(tab, message)


def _setup() -> dict[str, Any]:
    code = language.current()
    strings = {key: texts[code] for key, texts in all_strings().items() if key.startswith("page.")}
    limits = {"longestText": LONGEST_TEXT, "mostRegions": MOST_REGIONS, "mostEdits": MOST_EDITS}
    limits |= {"mostMatches": MOST_MATCHES, "pagesAtOnce": PAGES_AT_ONCE}
    limits |= {"fewestLines": FEWEST_LINES}
    words = {"language": code, "strings": strings, "sentences": list(SENTENCES)}
    return {**words, "formats": list(MEDIA_TYPES), **limits}


def _document_parcels(desk: Desk, message: Message) -> dict[str, Parcel]:
    parcels: dict[str, Parcel] = {"files": (f"{desk.id} {len(desk.files)}", lambda: _files(desk))}
    match message.get("stored"):
        case [desk.document, int(revision)]:
            since = revision
        case _:
            since = 0
    changed = sorted((proof.revision, key) for key, proof in desk.proofs.items())
    if unstored := [each for each in changed if each[0] > max(since, 0)][:PAGES_AT_ONCE]:
        stamp = f"{desk.id} {since} to {unstored[-1][0]}"
        parcels["changes"] = stamp, lambda: _changes(desk, unstored)
    match message.get("find"):
        case [str(phrase), bool(whole), bool(every)] if len(phrase) <= LONGEST_TEXT:
            stamp = f"{desk.id} {desk.method} {desk.revision} {len(desk.finished())}"
            stamp += f" {whole} {every} {phrase!a}"
            parcels["found"] = stamp, lambda: _found(desk, phrase, whole, every)
    return parcels


def _files(desk: Desk) -> list[dict[str, Any]]:
    """Describe the files, with their corrections, so that the browser does not offer those back."""
    firsts = desk.first_pages()
    files = [
        {"id": file.id, "name": file.name, "digest": file.digest, "thumbnail": file.thumbnail}
        | {"first": firsts[file.id], "count": file.page_count}
        for file in desk.files
    ]
    known: list[dict[str, Any]] = [{} for _ in files]
    for (number, method), proof in desk.proofs.items():
        if proof.corrections:
            index, own_number = locate_page(desk.files, number)
            known[index][f"{own_number} {method}"] = to_json(proof.corrections)
    return [file | {"corrections": own} for file, own in zip(files, known, strict=True)]


def _changes(desk: Desk, changed: list[tuple[int, Key]]) -> dict[str, Any]:
    """The pages that have been corrected since the browser last stored any, oldest first."""
    proofs = {key: desk.proofs[key] for _, key in changed}
    pages = [
        {"page": number, "method": method, "read": proof.reading.for_browser}
        | {"corrections": to_json(proof.corrections), "merged": to_json(proof.merged)}
        | {"isReread": proof.is_reread}
        for (number, method), proof in proofs.items()
        if proof.reading.page.is_there()
    ]
    return {"upTo": [desk.document, changed[-1][0]], "pages": pages}


def _found(desk: Desk, phrase: str, whole: bool, every: bool) -> dict[str, Any]:
    matches = islice(find_matches(desk, phrase, whole), None if every else MOST_MATCHES)
    return {"find": [phrase, whole, every], "matches": [vars(match) for match in matches]}


def _page_parcels(
    desk: Desk, proof: Proof, display: Display, message: Message
) -> dict[str, Parcel]:
    reading, corrections = proof.reading, proof.corrections
    stamp = f"{desk.id} {desk.number} {reading.id}"
    shaped = f"{stamp} {fingerprint((corrections.edits, corrections.regions))} blocks"
    parcels: dict[str, Parcel] = {
        "page": (stamp, lambda: display.view.load() | {"read": reading.for_browser}),
        "blocks": (shaped, lambda: blocks_of(reading.page.load(), corrections)),
    }
    stages = display.stages
    wanted = message["overlays"] if isinstance(message.get("overlays"), list) else []
    if stages and (names := [name for name in display.overlays if name in wanted]):
        own = f"{stamp} {names} {language.current()}"
        parcels["overlay"] = own, lambda: _overlay(stages.load(), display, names)
    match message.get("how"):
        case [page, int(word)] if page == stamp and word in range(len(reading.texts)):
            own = f"{stamp} {word} {language.current()}"
            if stages:
                parcels["how"] = own, lambda: how_it_was_read(stages.load(), word)
            else:
                note = t("page.retracing" if display.may_get_stages else "page.no_stages")
                parcels["how"] = f"{own} {note}", lambda: f'<p class="note">{escape(note)}</p>'
    return parcels


def _overlay(page: Page, display: Display, names: list[str]) -> dict[str, Any]:
    page = apply_corrections(page, {})
    jpeg = base64.b64decode(display.view.load()["picture"].partition(",")[2])
    preview = Image.open(io.BytesIO(jpeg)).rotate(-90 * quarter_turns_of(page), expand=True)
    notes = [t("how.overlay.scripts_key")] if "scripts" in names else []
    if set(names) & set(SEGMENTER_OVERLAYS) and has_cuts_for_show(page):
        notes.append(t("how.overlay_for_show"))
    return {"picture": jpeg_address(draw_page(preview, page, names)), "notes": notes}
