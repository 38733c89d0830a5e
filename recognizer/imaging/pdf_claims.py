"""Two things that a PDF states and PDFium does not tell: its pictures' sizes, and its unit.

PDFium lists the pictures that a page draws, but not their masks, nor those in patterns, stamps or
fonts. All of them are streams, whose sizes stand in the file as plain text, so we look there.
"""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from typing import IO

CHUNK, OVERLAP = 4_000_000, 100_000  # bytes; the overlap is longer than any picture's dictionary
# A value is a number, or "12 0 R" for the number that is stored as object 12.
VALUE = rb"\s+\+?(\d{1,10}(?:\.\d+)?)(\s+\d+\s+R)?"
KEYS = {key: re.compile(b"/" + key.encode() + VALUE) for key in ("Width", "Height", "UserUnit")}
STORED_NUMBER = re.compile(rb"\s*(\d+) \d+ obj\s+(\d{1,10}(?:\.\d+)?)\s*")


@dataclass(frozen=True)
class Claims:
    largest_picture: float = 0  # pixels
    user_unit: float = 1  # points; a page too large to measure in points has a larger unit
    is_complete: bool = True  # False if more may be hidden in compressed objects


def read_claims(file: IO[bytes]) -> Claims:
    stored: dict[bytes, float] = {}
    stated: list[dict[str, re.Match[bytes]]] = []
    is_complete = True
    for text in _objects(file):
        is_complete &= b"/ObjStm" not in text
        if number := STORED_NUMBER.fullmatch(text):
            stored[number[1]] = float(number[2])
        elif found := {key: match for key, rule in KEYS.items() if (match := rule.search(text))}:
            stated.append(found)

    def value(match: re.Match[bytes] | None) -> float:
        return 0 if match is None else stored.get(match[1], 0) if match[2] else float(match[1])

    sizes = [value(each.get("Width")) * value(each.get("Height")) for each in stated]
    units = [unit for each in stated if (unit := value(each.get("UserUnit")))]
    is_complete &= not any(match[2] for each in stated for match in each.values())
    unit = next((unit for unit in units if unit != 1), 1)
    return Claims(max(sizes, default=0), unit, is_complete)


def _objects(file: IO[bytes]) -> Iterator[bytes]:
    """The text of each object, without its stream. Those at a seam come twice."""
    file.seek(0)
    text = b""
    while chunk := file.read(CHUNK):
        text = text[-OVERLAP:] + chunk
        for part in text.split(b"endobj"):
            dictionary = re.split(rb">>\s*stream", part, maxsplit=1)[0]
            if b"/" in dictionary or b" obj" in dictionary:
                yield dictionary
