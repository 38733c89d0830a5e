"""Harfkhan: a Persian OCR that shows its work. What `__all__` names is the public interface."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from recognizer.errors import ImageError, ModelError, PasswordError, RecognizerError, UsageError

if TYPE_CHECKING:
    from recognizer.letter.pipeline import LetterResult, read_letter
    from recognizer.lines.cursive.word import WordResult, read_word
    from recognizer.page.documents import read_document
    from recognizer.page.reading import read_page
    from recognizer.page.results import Block, Character, Line, Page, Word
    from recognizer.sheets.reading import GridResult, read_grid

__version__ = "0.3.0"

__all__ = [
    "Block",
    "Character",
    "GridResult",
    "ImageError",
    "LetterResult",
    "Line",
    "ModelError",
    "Page",
    "PasswordError",
    "RecognizerError",
    "UsageError",
    "Word",
    "WordResult",
    "read_document",
    "read_grid",
    "read_letter",
    "read_page",
    "read_word",
]

_HOMES = {
    "sheets.reading": ("GridResult", "read_grid"),
    "lines.cursive.word": ("WordResult", "read_word"),
    "letter.pipeline": ("LetterResult", "read_letter"),
    "page.documents": ("read_document",),
    "page.reading": ("read_page",),
    "page.results": ("Block", "Character", "Line", "Page", "Word"),
}


def __getattr__(name: str) -> Any:
    """A name is imported on first use, so that reading a page does not wait for the letters."""
    for home, names in _HOMES.items():
        if name in names:
            return getattr(import_module(f"{__name__}.{home}"), name)
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")


def __dir__() -> list[str]:
    return sorted({*globals(), *__all__})
