"""A visitor's work on Teach is copied into their own browser, and comes back after a reload.

The other end is `assets/browser_store.js`. What a browser sends is checked like an upload.
"""

import json
import secrets
from base64 import b64decode, b64encode
from dataclasses import dataclass, field
from functools import partial
from typing import Any

import streamlit as st

from recognizer.errors import RecognizerError, blamed_on
from recognizer.imaging.load import load_grey
from recognizer.letter.answers import LABELS
from recognizer.letter.model_file import load_model, model_to_bytes
from recognizer.letter.networks import LetterModel
from recognizer.teaching.rounds_file import StoredRounds, load_rounds, rounds_to_bytes
from recognizer.teaching.sample_sets import MAX_SAMPLES, SampleSet, store_sample
from recognizer.web.parts.components import component
from recognizer.web.parts.widgets import show_error, wait_for
from recognizer.web.parts.workbench import Workbench, get_workbench
from recognizer.web.server import workers
from recognizer.web.server.budget import DISK, MEMORY, Upload, new_upload

NAME = "the work kept in this browser"
AT_ONCE = 400  # samples in one message


@dataclass(frozen=True)
class StoredWork:
    samples: SampleSet
    model: LetterModel | None
    rounds: StoredRounds | None
    errors: tuple[RecognizerError, ...]  # about the parts that could not be opened


@dataclass
class BrowserStore:
    """What the server knows of one browser's store."""

    session: str = field(default_factory=partial(secrets.token_hex, 8))
    has_received: bool = False  # what the browser had stored before this session
    job: workers.Job[StoredWork] | None = None
    errors: list[RecognizerError] = field(default_factory=list)
    ids: set[str] = field(default_factory=set)  # of the samples that the browser has
    model: LetterModel | None = None  # and its model
    rounds: StoredRounds = field(default_factory=StoredRounds)  # and its rounds on paper
    must_forget: bool = False
    changes: dict[str, Any] | None = None  # on their way, until the browser confirms them


def get_store() -> BrowserStore:
    return st.session_state.setdefault("browser-store-state", BrowserStore())


def forget_everything(bench: Workbench) -> None:
    store = get_store()
    bench.samples, bench.model, bench.model_in_a_file = SampleSet(), None, True
    bench.last_reading, bench.paper_rounds = None, StoredRounds()
    st.session_state["browser-store-state"] = BrowserStore(
        store.session, has_received=True, must_forget=True
    )


def open_stored_work(upload: Upload) -> StoredWork:
    """Open what a browser has kept, in a worker. One damaged part does not cost the others."""
    with blamed_on(NAME):
        kept = json.loads(upload.path.read_bytes())
        pairs, packed = list(kept["samples"])[:MAX_SAMPLES], kept.get("model")
    samples, model, rounds, errors = [], None, None, []
    for pair in pairs:
        try:
            with blamed_on(NAME):
                label = LABELS[LABELS.index(pair[0])]
                samples.append(store_sample(label, load_grey(b64decode(pair[1]), name=NAME)))
        except RecognizerError as error:
            errors = [error]
    try:
        with blamed_on(NAME):
            model = load_model(b64decode(packed), name=NAME) if packed else None
    except RecognizerError as error:
        errors.append(error)
    try:
        with blamed_on(NAME):
            rounds = load_rounds(b64decode(kept["rounds"]), name=NAME) if "rounds" in kept else None
    except RecognizerError as error:
        errors.append(error)
    return StoredWork(SampleSet().add(*samples), model, rounds, tuple(errors))


def _receive(store: BrowserStore) -> None:
    sent = st.session_state["browser-store"].get("kept")
    if isinstance(sent, str) and not store.has_received:
        store.has_received = True
        try:
            DISK.check(len(sent), NAME)
            DISK.charge(upload := new_upload(NAME), len(sent))
            with blamed_on(NAME):
                upload.path.write_text(sent, "utf-8")
            store.job = workers.start(open_stored_work, upload)
        except RecognizerError as error:
            store.errors.append(error.with_traceback(None))


def _restore(store: BrowserStore, job: workers.Job[StoredWork], bench: Workbench) -> None:
    try:
        kept = job.result()
        bench.samples = kept.samples.merge(bench.samples)
        for sample in kept.samples.samples:  # they outlive `kept`, to which they were charged
            MEMORY.charge(sample, len(sample.png))
        store.ids |= {sample.id for sample in kept.samples.samples}
        store.errors += kept.errors
        if kept.model and not bench.model:
            bench.model = store.model = kept.model
            bench.model_in_a_file = False
        if kept.rounds and not bench.paper_rounds.curve.rounds:
            bench.paper_rounds = store.rounds = kept.rounds
            for own in kept.rounds.by_pupil.values():
                MEMORY.charge(own, sum(len(sample.png) for sample in own.samples))
    except RecognizerError as error:
        store.errors.append(error.with_traceback(None))
    store.job = None


def _next_changes(store: BrowserStore, bench: Workbench) -> dict[str, Any] | None:
    """The next batch of what the browser has yet to store or delete, if any."""
    now = {sample.id: sample for sample in bench.samples.samples}
    added = [sample for sample in now.values() if sample.id not in store.ids][:AT_ONCE]
    removed = store.ids - now.keys()
    model = bench.model if bench.model is not store.model else None
    rounds = bench.paper_rounds
    has_new_rounds = rounds != store.rounds
    if not (added or removed or model or has_new_rounds or store.must_forget):
        return None
    changes = {
        "stamp": secrets.token_hex(8),
        "forget": store.must_forget,
        "add": {each.id: [each.label, b64encode(each.png).decode()] for each in added},
        "remove": list(removed),
        "model": model and b64encode(model_to_bytes(model)).decode(),
    }
    if has_new_rounds:  # None deletes them
        changes["rounds"] = (
            b64encode(rounds_to_bytes(rounds)).decode() if rounds.curve.rounds else None
        )
    store.ids = store.ids - removed | {sample.id for sample in added}
    store.model, store.rounds, store.must_forget = bench.model, rounds, False
    return changes


@st.fragment
def keep_in_browser() -> None:
    """Send the browser what has changed, and take back what it kept from earlier visits."""
    store, bench = get_store(), get_workbench()
    saved = (st.session_state.get("browser-store") or {}).get("saved")
    if saved == "failed" and bench.is_kept:
        bench.is_kept = False
        st.rerun()  # the header now has to warn of unsaved work
    if store.changes is None or store.changes["stamp"] == saved:
        store.changes = _next_changes(store, bench)
    changes = store.changes if bench.is_kept else None
    component("browser_store")(
        key="browser-store",
        data={"session": store.session, "hasReceived": store.has_received, "changes": changes},
        on_kept_change=partial(_receive, store),
        on_saved_change=lambda: None,
    )
    if (job := store.job) and wait_for(job):
        _restore(store, job, bench)
        st.rerun()
    for error in store.errors:
        show_error(error)
