"""How far a reading is from the truth."""

import codecs
import re
import unicodedata
from collections.abc import Hashable, Sequence
from dataclasses import astuple, dataclass
from difflib import SequenceMatcher
from pathlib import Path

import numpy as np

from recognizer.alphabet import DIGITS, KASHIDA, TO_PERSIAN
from recognizer.errors import ImageError
from recognizer.lines.symbols import RAISED_DIGITS

_UNPRINTED = re.compile(f"[\u064e-\u0652\u0670{KASHIDA}\u200d-\u200f\u202a-\u202e\ufeff]")


@dataclass(frozen=True)
class Errors:
    """Edit distances, each with the length of the truth that it is measured against."""

    wrong_letters: int = 0
    letters: int = 0  # and digits; spacing and punctuation do not count
    wrong_chars: int = 0
    chars: int = 0
    wrong_words: int = 0
    words: int = 0

    def __add__(self, other: "Errors") -> "Errors":
        return Errors(*(a + b for a, b in zip(astuple(self), astuple(other), strict=True)))

    @property
    def ler(self) -> float:
        return self.wrong_letters / max(self.letters, 1)

    @property
    def cer(self) -> float:
        return self.wrong_chars / max(self.chars, 1)

    @property
    def wer(self) -> float:
        return self.wrong_words / max(self.words, 1)

    def __str__(self) -> str:
        return f"LER {self.ler:.2%}\tCER {self.cer:.2%}\tWER {self.wer:.2%}"


def edit_distance(truth: Sequence[Hashable], found: Sequence[Hashable]) -> int:
    """Levenshtein's distance: the fewest insertions, deletions and swaps from one to the other."""
    codes = {item: code for code, item in enumerate({*truth, *found})}
    found_codes = np.array([codes[item] for item in found], int)
    steps = np.arange(len(found) + 1)
    row = steps
    for item in truth:
        swapped = row[:-1] + (found_codes != codes[item])
        row = np.r_[row[0] + 1, np.minimum(swapped, row[1:] + 1)]
        row = np.minimum.accumulate(row - steps) + steps  # insertions, all at once
    return int(row[-1])


def comparable(text: str) -> str:
    """The text with one spelling for what looks the same, and without short vowels or kashida."""
    text = unicodedata.normalize("NFC", text).replace("ۀ", "ه\u0654").translate(TO_PERSIAN)
    text = text.translate(str.maketrans(RAISED_DIGITS, DIGITS))  # a typed truth seldom raises them
    return " ".join(_UNPRINTED.sub("", text).split())


def bare_words(text: str) -> list[str]:
    """Words without punctuation; a half-space splits them as a space does."""
    unmarked = (char for char in comparable(text) if not unicodedata.combining(char))
    return "".join(char if char.isalnum() else " " for char in unmarked).split()


def count_errors(truth: str, found: str) -> Errors:
    counts: list[int] = []
    for view in (lambda text: "".join(bare_words(text)), comparable, bare_words):
        counts += [edit_distance(view(truth), view(found)), len(view(truth))]
    return Errors(*counts)


def right_words(truth: str, words: Sequence[str]) -> list[bool]:
    """For each word that was read: does the truth have it there? Punctuation does not count."""
    parts = [(index, part) for index, word in enumerate(words) for part in bare_words(word)]
    matcher = SequenceMatcher(None, bare_words(truth), [part for _, part in parts], autojunk=False)
    right = [True] * len(words)
    for change, _, _, start, end in matcher.get_opcodes():
        for index, _ in parts[start:end] if change != "equal" else ():
            right[index] = False
    return right


def decode_text(data: bytes) -> str:
    """UTF-8 or UTF-16, with or without a byte-order mark, or else the Windows code page."""
    if data.startswith((codecs.BOM_UTF32_LE, codecs.BOM_UTF32_BE)):
        return data.decode("utf-32")
    if data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        return data.decode("utf-16")
    # In UTF-16, every other byte of Persian or Latin text is 6 or 0, which text never has.
    even, odd = (data[start::2].count(0) + data[start::2].count(6) for start in (0, 1))
    if max(even, odd) > len(data) / 4:
        return data.decode("utf-16-le" if odd > even else "utf-16-be")
    try:
        return data.decode("utf-8-sig")
    except UnicodeDecodeError:
        if data.startswith(codecs.BOM_UTF8) or re.search(rb"(?:[\xd8-\xdb][\x80-\xbf]){3}", data):
            raise  # damaged UTF-8: as a code page it would decode, to nonsense
        return data.decode("cp1256")


def read_truth(path: Path) -> str:
    try:
        return decode_text(path.read_bytes())
    except OSError as error:
        raise ImageError(f"{path}: cannot be read ({error.strerror})") from error
    except UnicodeDecodeError as error:
        raise ImageError(f"{path}: damaged text at byte {error.start}; save it as UTF-8") from error
