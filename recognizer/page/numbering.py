"""The numbers that begin list items, headings, captions and footnotes."""

import re

from recognizer.lines.symbols import RAISED, RAISED_DIGITS

_COUNT = r"\d{1,3}|الف|[آبپتثجچحخدذرزسشطهویa-hA-H]|هـ|[ivx]{1,4}|[IVX]{1,4}"

# ۱- or (۲) or الف) or [3], but not the start of ۱.۵ or of ۲-۱
LIST_NUMBER = re.compile(
    rf"(?P<before>\(?|\[(?=\w+ ?\]))(?P<count>{_COUNT}) ?"
    r"(?P<after>[-.](?! ?\d[-.]|\d)|[)\]][-.]?)(?![a-z]\.) ?"
)
DASH = re.compile(r"[-*•](?: |$|(?=[^\W\d]))")
SECTION_NUMBER = re.compile(r"\d{1,2}(?: ?[-.] ?\d{1,2}){1,4}(?!\d) ?[-.)]?(?= |$|[^\W\d])")
CHAPTER = re.compile(r"(فصل|بخش|درس|گفتار|پیوست|Chapter) ?(\d|\S+م\b|اول|نخست)")
CAPTION = re.compile(
    r"\(?(شکل|جدول|نمودار|تصویر|نقشه|عکس|Fig(ure|\.)|Table) ?"
    r"(شمار[هۀ]\S* ?)?\(?(\d+(?: ?[-.] ?\d+)*)"
)
NOTE_NUMBER = re.compile(rf"[(\[]?(?P<count>[{RAISED_DIGITS}]+|\d{{1,3}}(?!\d)|\*+) ?[-.)\]]? ?")


def note_number(text: str) -> int | None:
    """The number that a footnote or its mark begins with. Stars are counted."""
    if not (match := NOTE_NUMBER.match(text)):
        return None
    count = match["count"]
    return len(count) if "*" in count else int(count.translate(str.maketrans(RAISED)))


def section_depth(text: str) -> int:
    """How many parts a heading's number has: 3 for ۲-۴-۱, and 0 if it has no number."""
    if match := SECTION_NUMBER.match(text):
        return len(re.findall(r"\d+", match.group()))
    return int(bool(CHAPTER.match(text) or re.match(r"\d{1,2} ?[-.) ]", text)))
