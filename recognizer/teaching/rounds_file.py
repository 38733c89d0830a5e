"""A curve as a zip, for the class folder and the browser's store.

rounds.json     the format's version, the pupils' roles, and what each round learnt from
models/N.npz    the model of round N, from 0
pupils/N.zip    a sample set for each name in "pupils"; only where the drawings have no other home

Scores are not stored: they are measured again from the models and the drawings.
"""

import io
import json
import zipfile
from dataclasses import dataclass, field
from typing import Any

from recognizer.errors import RecognizerError
from recognizer.letter.answers import LABELS
from recognizer.letter.model_file import load_model, model_to_bytes
from recognizer.storage import open_zip
from recognizer.teaching.rounds import KINDS, MOST_ROUNDS, Curve, Round
from recognizer.teaching.sample_sets import MAX_SAMPLES, SampleSet, load_samples

FORMAT_VERSION = 1
MANIFEST = "rounds.json"
LISTS = ("labels", "learnt", "pupils", "swapped")  # the fields of a round that hold strings


@dataclass(frozen=True)
class StoredRounds:
    curve: Curve = field(default_factory=Curve)
    by_pupil: dict[str, SampleSet] = field(default_factory=dict)


def rounds_to_bytes(stored: StoredRounds) -> bytes:
    curve = stored.curve
    manifest = {
        "version": FORMAT_VERSION,
        "learners": curve.learners,
        "testers": curve.testers,
        "pupils": list(stored.by_pupil),
        "rounds": [
            {name: getattr(each, name) for name in ("kind", *LISTS)} for each in curve.rounds
        ],
    }
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w") as archive:
        archive.writestr(MANIFEST, json.dumps(manifest))
        for index, each in enumerate(curve.rounds):
            archive.writestr(f"models/{index}.npz", model_to_bytes(each.model))
        for index, samples in enumerate(stored.by_pupil.values()):
            archive.writestr(f"pupils/{index}.zip", samples.to_zip())
    return buffer.getvalue()


def load_rounds(data: bytes, *, name: str) -> StoredRounds:
    """Open what `rounds_to_bytes` wrote, or raise a `RecognizerError` that calls it `name`."""
    try:
        with open_zip(data) as archive:
            members = archive.infolist()
            # We never compress this zip, so it cannot hold more than its own size.
            is_compressed = any(each.compress_type != zipfile.ZIP_STORED for each in members)
            if is_compressed or sum(each.compress_size for each in members) > len(data):
                raise ValueError("not packed as we pack it")
            return _read_archive(archive, name)
    except RecognizerError:
        raise
    except Exception as error:  # zip and JSON each fail in their own ways
        raise RecognizerError(f"{name}: damaged, so its rounds cannot be opened") from error


def _read_archive(archive: zipfile.ZipFile, name: str) -> StoredRounds:
    manifest = json.loads(archive.read(MANIFEST))
    if (version := int(manifest["version"])) > FORMAT_VERSION:
        raise RecognizerError(
            f"{name}: made by a newer Harfkhan (format {version}); please upgrade"
        )
    rounds = []
    for index, entry in enumerate(manifest["rounds"]):
        labels, learnt, pupils, swapped = (_strings(entry[each]) for each in LISTS)
        is_known = entry["kind"] in KINDS and labels and {*labels, *swapped} <= set(LABELS)
        if not is_known or len(swapped) != 2 * (entry["kind"] == "swapped") or index >= MOST_ROUNDS:
            raise ValueError("an impossible round")
        model = load_model(archive.read(f"models/{index}.npz"), name=name)
        rounds.append(Round(entry["kind"], labels, learnt, pupils, swapped, model))
    by_pupil, room_left = {}, MAX_SAMPLES
    for index, pupil in enumerate(_strings(manifest["pupils"])):
        packed = archive.read(f"pupils/{index}.zip")
        if not any(member.endswith(".png") for member in open_zip(packed).namelist()):
            continue  # a blank sheet, which older releases counted as a pupil
        by_pupil[pupil] = load_samples(packed, name=name, limit=room_left).samples
        room_left -= len(by_pupil[pupil])
    curve = Curve(tuple(rounds), _strings(manifest["learners"]), _strings(manifest["testers"]))
    return StoredRounds(curve, by_pupil)


def _strings(listed: Any) -> tuple[str, ...]:
    return tuple(map(str, listed))
