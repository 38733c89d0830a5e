"""Harfkhan: a Persian OCR that shows its work."""

from recognizer.errors import ImageError, ModelError, RecognizerError, UsageError
from recognizer.letter.pipeline import LetterResult, read_letter

__all__ = [
    "ImageError",
    "LetterResult",
    "ModelError",
    "RecognizerError",
    "UsageError",
    "read_letter",
]
