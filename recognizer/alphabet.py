"""The one table of Persian letters: their names, shape groups, dots and joining."""

from dataclasses import dataclass
from typing import Literal

Place = Literal["none", "above", "within", "below"]
Form = Literal["isolated", "initial", "medial", "final"]

HALF_SPACE = "\u200c"
KASHIDA = "\u0640"
DIGITS = "۰۱۲۳۴۵۶۷۸۹"
SHORT_VOWELS = "\u064e\u064f\u0650\u0651\u0652\u0670"


@dataclass(frozen=True)
class Letter:
    char: str
    persian_name: str
    english_name: str
    group: int  # index into GROUPS; letters of one group share a body
    dots: int = 0
    place: Place = "none"
    joins_next: bool = True


LETTERS = (
    Letter("ا", "الف", "alef", 0, joins_next=False),
    Letter("ب", "بِ", "be", 1, 1, "below"),
    Letter("پ", "پِ", "pe", 1, 3, "below"),
    Letter("ت", "تِ", "te", 1, 2, "above"),
    Letter("ث", "ثِ", "se", 1, 3, "above"),
    Letter("ج", "جیم", "jim", 2, 1, "within"),
    Letter("چ", "چِ", "che", 2, 3, "within"),
    Letter("ح", "حِ", "he (jimi)", 2),
    Letter("خ", "خِ", "khe", 2, 1, "above"),
    Letter("د", "دال", "dal", 3, joins_next=False),
    Letter("ذ", "ذال", "zal", 3, 1, "above", joins_next=False),
    Letter("ر", "رِ", "re", 4, joins_next=False),
    Letter("ز", "زِ", "ze", 4, 1, "above", joins_next=False),
    Letter("ژ", "ژِ", "zhe", 4, 3, "above", joins_next=False),
    Letter("س", "سین", "sin", 5),
    Letter("ش", "شین", "shin", 5, 3, "above"),
    Letter("ص", "صاد", "sad", 6),
    Letter("ض", "ضاد", "zad", 6, 1, "above"),
    Letter("ط", "طا", "ta", 7),
    Letter("ظ", "ظا", "za", 7, 1, "above"),
    Letter("ع", "عین", "eyn", 8),
    Letter("غ", "غین", "gheyn", 8, 1, "above"),
    Letter("ف", "فِ", "fe", 9, 1, "above"),
    Letter("ق", "قاف", "qaf", 9, 2, "above"),
    Letter("ک", "کاف", "kaf", 10),
    Letter("گ", "گاف", "gaf", 10),
    Letter("ل", "لام", "lam", 11),
    Letter("م", "میم", "mim", 12),
    Letter("ن", "نون", "nun", 1, 1, "above"),
    Letter("و", "واو", "vav", 13, joins_next=False),
    Letter("ه", "هِ", "he", 14),
    Letter("ی", "یِ", "ye", 15),
)
BY_CHAR = {letter.char: letter for letter in LETTERS}
GROUPS = tuple(
    "".join(letter.char for letter in LETTERS if letter.group == group) for group in range(16)
)

# Letters with a madda or a hamza, and the plain letter that carries it.
CARRIERS = {"آ": "ا", "أ": "ا", "إ": "ا", "ؤ": "و", "ئ": "ی", "ۀ": "ه", "ة": "ه"}

# Arabic keyboards give look-alikes with other code points.
TO_PERSIAN = str.maketrans("يىك٠١٢٣٤٥٦٧٨٩", "ییک" + DIGITS)


def joins_previous(char: str) -> bool:
    """Can this character be joined to the one before it (on its right)?"""
    return char in BY_CHAR or char in CARRIERS


def joins_next(char: str) -> bool:
    """Does this character reach out to the one after it (on its left)?"""
    letter = BY_CHAR.get(CARRIERS.get(char, char))
    return letter is not None and letter.joins_next and char not in "ۀة"


def form_at(text: str, index: int) -> Form:
    """The shape that the character takes between its neighbours."""
    char = text[index]
    before = index > 0 and joins_next(text[index - 1]) and joins_previous(char)
    after = index + 1 < len(text) and joins_next(char) and joins_previous(text[index + 1])
    if before:
        return "medial" if after else "final"
    return "initial" if after else "isolated"


def split_subwords(word: str) -> list[str]:
    """The connected pieces of a word: دانشگاه is د، ا، نشگا، ه."""
    pieces: list[str] = []
    for index, char in enumerate(word):
        if form_at(word, index) in ("medial", "final"):
            pieces[-1] += char
        elif char != HALF_SPACE:
            pieces.append(char)
    return pieces
