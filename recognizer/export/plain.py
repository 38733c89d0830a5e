"""Plain text and JSON."""

import json
from collections.abc import Iterable, Iterator
from typing import Any

from recognizer.export.sheet import Sheet, writable
from recognizer.page.results import Character, Word


def write_text(sheets: Iterable[Sheet]) -> Iterator[bytes]:
    for index, sheet in enumerate(sheets):
        lines = "".join(line.text + "\n" for line in sheet.page.lines)
        yield (("\f" if index else "") + lines).encode()


def _located(item: Word | Character) -> dict[str, Any]:
    return {"text": item.text, "box": item.box, "confidence": round(item.confidence, 4)}


def _word(word: Word) -> dict[str, Any]:
    letters = [_located(letter) for letter in word.letters]
    return {**_located(word), "alternative": word.alternative, "letters": letters}


def write_json(sheets: Iterable[Sheet]) -> Iterator[bytes]:
    yield b'{"pages": ['
    for index, sheet in enumerate(sheets):
        page = sheet.page
        record = {
            "source": writable(sheet.source),
            "number": page.number,
            "width": page.width,
            "height": page.height,
            "method": page.method,
            "rotation": page.rotation,
            "warnings": page.warnings,
            "skipped": page.skipped,
            "lines": [
                {"text": line.text, "box": line.box, "words": [_word(word) for word in line.words]}
                for line in page.lines
            ],
        }
        yield ((",\n" if index else "\n") + json.dumps(record, ensure_ascii=False)).encode()
    yield b"\n]}\n"
