"""Open Persian prose, tidied into what a printed page would show."""

import re
import unicodedata
from collections import Counter
from collections.abc import Iterable
from pathlib import Path

from recognizer.alphabet import HALF_SPACE, KASHIDA, SHORT_VOWELS, TO_PERSIAN, joins_next
from recognizer.errors import RecognizerError
from recognizer.lines.symbols import PLAIN_SYMBOLS, TANWIN

_IN_PROSE = set(PLAIN_SYMBOLS)
_MARKS = SHORT_VOWELS + "\u064c\u064d"
# The Quran's own spelling has other signs for sukun, the tanwins and a silent alef.
_AS_IN_SCHOOLBOOKS = str.maketrans("\u06e1\u0657\u065e\u0656ٱ", "\u0652\u064b\u064c\u064dا")
_SILENT = re.compile(f"[{SHORT_VOWELS}{KASHIDA}\u064c\u064d\u200d-\u200f\u2066-\u2069\ufeff]")


def tidy_sentence(sentence: str) -> str:
    """Persian ی and ک, no vowel marks, and punctuation set close to its word."""
    text = unicodedata.normalize("NFKC", sentence).translate(TO_PERSIAN)
    text = _SILENT.sub("", text).replace("ه\u0654", "ۀ")
    text = " ".join("".join(char for char in text if char in _IN_PROSE).split())
    text = re.sub(r"^([.!؟،]+) ?(.*)", r"\2\1", text)  # typed at the wrong end of the line
    text = re.sub(r" ([.،؛:!؟)\]»])", r"\1", text)
    text = re.sub(r"([(\[«]) ", r"\1", text)
    return drop_unseen_half_spaces(text)


def drop_unseen_half_spaces(text: str) -> str:
    """A half-space shows only where it stops two letters from joining."""
    return re.sub(
        f"(.?){HALF_SPACE}+(?=(.?))",
        lambda match: match[1] + HALF_SPACE * (joins_next(match[1]) and match[2].isalpha()),
        text,
    )


def read_text(file: Path) -> str:
    try:
        return file.read_text(encoding="utf-8-sig")
    except OSError as error:
        raise RecognizerError(f"{file}: cannot be read ({error.strerror})") from error
    except UnicodeDecodeError as error:
        raise RecognizerError(f"{file}: not UTF-8 text") from error


def read_counts(files: Iterable[Path]) -> Counter[str]:
    """From files that have a word, a tab and its count on each line."""
    counts: Counter[str] = Counter()
    for file in files:
        for number, line in enumerate(read_text(file).splitlines(), 1):
            if found := re.fullmatch(r"(.+)\t *(\d+)", line.strip()):
                counts[found[1]] += int(found[2])
            elif line.strip():
                raise RecognizerError(f"{file}: line {number} is not a word, a tab and a count")
    return +counts


def vowelled_words(text: str) -> list[str]:
    """The words of a text with vowel marks, in their order, with the marks that books print."""
    text = unicodedata.normalize("NFC", text.translate(_AS_IN_SCHOOLBOOKS)).translate(TO_PERSIAN)
    text = re.sub(f"[^ء-غف-يپچژکگیۀ{TANWIN}{_MARKS}{HALF_SPACE}\\s]", "", text)
    text = re.sub(f"([{_MARKS}])\\1+", r"\1", text)
    text = re.sub(f"{TANWIN}(\u0651?)ا", f"\\1ا{TANWIN}", text)  # Persian sets it on the alef
    return [word for word in drop_unseen_half_spaces(text).split() if word[0].isalpha()]


def read_sentences(files: Iterable[Path]) -> list[str]:
    """The tidied lines of the files, each once."""
    sentences = [tidy_sentence(line) for file in files for line in read_text(file).splitlines()]
    sentences = [sentence for sentence in dict.fromkeys(sentences) if sentence]
    if not sentences:
        raise RecognizerError("the text files hold no Persian text")
    return sentences
