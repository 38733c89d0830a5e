"""Harfkhan: a Persian OCR that shows its work. What `__all__` names is the public interface."""

from recognizer.errors import ImageError, ModelError, RecognizerError, UsageError
from recognizer.handwriting.word import WordResult, read_word
from recognizer.letter.pipeline import LetterResult, read_letter
from recognizer.page.documents import read_document
from recognizer.page.reading import read_page
from recognizer.page.results import Block, Character, Line, Page, Word

__version__ = "0.1.0"

__all__ = [
    "Block",
    "Character",
    "ImageError",
    "LetterResult",
    "Line",
    "ModelError",
    "Page",
    "RecognizerError",
    "UsageError",
    "Word",
    "WordResult",
    "read_document",
    "read_letter",
    "read_page",
    "read_word",
]
