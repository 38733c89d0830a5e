"""Reading whole sub-words, without cutting them into letters (Arab Yarmohammadi, 2014)."""

from recognizer.page.methods.holistic.reader import read_line
from recognizer.page.methods.holistic.trace import HolisticTrace

__all__ = ["HolisticTrace", "read_line"]
