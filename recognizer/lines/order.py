"""The one place that converts between logical order and the order of ink on the page.

Readers walk along a line from right to left. For Persian letters that is already logical order,
but numbers and Latin words come out backwards:

    logical     سال 1403        on the page, from the right     سال 3041

Turning those stretches round converts either way. The rules follow the Unicode bidirectional
algorithm, so the text looks like the page when an editor shows it. Formulas, signed numbers, rows
of numbers and footnote marks depart from it, and are spelled as they are read: -۱۲ and ۱۳۲۴¹.
"""

import re
from typing import NamedTuple

from recognizer.lines.formulas import LATIN, MAY_HOLD_ONE, find_formulas
from recognizer.lines.symbols import RAISED_DIGITS

PERSIAN = "\u0621-\u0655\u0670-\u06d3"
DIGIT = "0-9۰-۹"
MIRROR = str.maketrans("()[]{}<>«»≤≥", ")(][}{><»«≥≤")

_HAS_PERSIAN = re.compile(f"[{PERSIAN}]")
_HAS_LATIN = re.compile(f"[{LATIN}]")
_HAS_DIGIT = re.compile(f"[{DIGIT}{RAISED_DIGITS}]")
_PERSIAN_STRETCH = re.compile(f"[{PERSIAN}۰-۹](?:[^{LATIN}]*[{PERSIAN}۰-۹؟])?")
_NUMBER = f"[{DIGIT}]+(?:[.,:/،٫٬][{DIGIT}]+)*"
_SECTION, _UNIT = f"[{DIGIT}]+(?:[-+.,:/،٫٬][{DIGIT}]+)*", "[%٪°€£]?"
_RAISED = f"[{RAISED_DIGITS}]+"
# Raised digits that are met first belong to what follows, unless they end the word before.
_RAISED_FIRST = f"(?:(?<![\\w.،»)]){_RAISED})?"
# Persian digits belong to a Latin name that they are tied to, as in B۱۲ and COVID-۱۹.
_LATIN_STRETCH = (
    f"(?:[۰-۹]+[-_/.]?(?=[{LATIN}]))?[{LATIN}0-9](?:[^{PERSIAN}؛؟]*[{LATIN}0-9])?"
    f"(?:(?<=[{LATIN}])[-_/.]?[۰-۹]+)?"
)
_NOTHING_BEFORE, _NOTHING_AFTER = r"(?<![^\s(«\[{:=،])", r"(?![^\s)»\]}.،؛])"
_FRACTION = re.compile(f"[٫٬]|^[-+]?[{DIGIT}]+/[{DIGIT}]+[-+]?$")
_LIST_LABEL = re.compile(f"[{DIGIT}]{{1,2}}(?:[-.][{DIGIT}]{{1,2}})*-")
_OPENING_LABEL = re.compile(f"^{_LIST_LABEL.pattern} (?![=<>≤≥≠≈] )")  # but not the -۱ of x = -۱
# Words that follow a value, and seldom begin an item of a list or a part of an address.
_AFTER_A_VALUE = re.compile(
    r" (?:درجه|درصد|ریال|تومان|دلار|متر|ولت|است|بود|شد|باشد|رسید|می|و|تا|را)(?!\w)"
)
# What Unicode's rules show from the left by themselves: a plain number, or a Latin phrase.
_STAYS_WHOLE = re.compile(
    rf"{_NUMBER}{_UNIT}{_RAISED}|{_NUMBER}{_UNIT}|{_RAISED}|\([^()]*[{LATIN}][^()]*\)"
    rf"|(?=.*[{LATIN}])[{LATIN}0-9](?:.*[\w)\]])?"
)

Span = tuple[int, int]


class _Patterns(NamedTuple):
    """What runs from left to right within Persian text, as it is spelled in one of the orders."""

    latin: re.Pattern[str]
    row: re.Pattern[str]  # 12, 15, 18: the side of the space shows which way the row runs
    signed: re.Pattern[str]
    opening: re.Pattern[str]  # before any Persian letter, a hyphen or a unit is part of a number
    number: re.Pattern[str]


_LOGICAL = _Patterns(
    latin=re.compile(f"{_LATIN_STRETCH}(?:{_RAISED})?"),
    row=re.compile(f"(?:{_NOTHING_BEFORE}-)?{_NUMBER}(?:, -?{_NUMBER})+(?:,$)?"),
    signed=re.compile(f"{_NOTHING_BEFORE}[-+]{_NUMBER}{_UNIT}{_NOTHING_AFTER}"),
    opening=re.compile(f"{_SECTION}{_UNIT}"),
    number=re.compile(f"{_NUMBER}|{_RAISED}"),
)
_PRINTED = _Patterns(
    latin=re.compile(f"{_RAISED_FIRST}{_LATIN_STRETCH}"),
    row=re.compile(f"(?:^,)?(?:{_NUMBER}-? ,)+{_NUMBER}(?:-{_NOTHING_AFTER})?"),
    signed=re.compile(f"{_NOTHING_BEFORE}{_UNIT}{_NUMBER}[-+]{_NOTHING_AFTER}"),
    opening=re.compile(f"{_RAISED_FIRST}{_UNIT}{_SECTION}"),
    number=re.compile(f"{_RAISED_FIRST}{_NUMBER}|{_RAISED}"),
)


def left_to_right_spans(text: str, *, printed: bool = False) -> list[Span]:
    """The Latin phrases, formulas and numbers of a right-to-left line, logical or as `printed`."""
    patterns = _PRINTED if printed else _LOGICAL
    spans: list[Span] = []
    rest = text  # with what is already in a span blotted out

    def take(found: list[Span]) -> None:
        nonlocal rest
        for start, end in found:
            spans.append((start, end))
            rest = rest[:start] + "\0" * (end - start) + rest[end:]

    if MAY_HOLD_ONE.search(text):
        # A comma stands close to the word before it, which shows which way a list of names runs.
        parted = re.sub("(?<=\\S)،(?= )", "؛", text) if printed else text
        phrases = (m for m in patterns.latin.finditer(parted) if _HAS_LATIN.search(m.group()))
        latin = [_with_partner_brackets(text, *phrase.span()) for phrase in phrases]
        take(_merged(latin + _formula_spans(text, printed)))
    if _HAS_DIGIT.search(rest):
        first_letter = _HAS_PERSIAN.search(text)
        opening_end = first_letter.start() if first_letter else len(text)
        take([match.span() for match in patterns.row.finditer(rest)])
        take([match.span() for match in patterns.signed.finditer(rest) if _is_signed(match)])
        take([match.span() for match in patterns.opening.finditer(rest, 0, opening_end)])
        take([match.span() for match in patterns.number.finditer(rest)])
    return sorted(spans)


def _formula_spans(text: str, printed: bool) -> list[Span]:
    text = _OPENING_LABEL.sub(lambda label: " " * len(label[0]), text)
    if not printed:
        return find_formulas(text)
    spans = find_formulas(text[::-1].translate(MIRROR))
    return [(len(text) - end, len(text) - start) for start, end in spans]


def _merged(spans: list[Span]) -> list[Span]:
    """Spans that overlap become one."""
    merged: list[Span] = []
    for start, end in sorted(spans):
        if merged and start < merged[-1][1]:
            start, end = merged[-1][0], max(end, merged.pop()[1])
        merged.append((start, end))
    return merged


def _is_signed(number: re.Match[str]) -> bool:
    """Is the dash beside this number its minus? On paper, it looks like that of a list's label."""
    before, after = number.string[: number.start()], number.string[number.end() :]
    if "+" in number.group() or _FRACTION.search(number.group()) or not after.startswith(" "):
        return True
    return bool(before and _AFTER_A_VALUE.match(after))


def is_list_label(from_right: str) -> bool:
    """۱- or ۲-۳-, and nothing else. Where it opens a line or a row, it is no negative number."""
    return bool(_LIST_LABEL.fullmatch(from_right))


def numbers_to_isolate(line: str) -> list[Span]:
    """The numbers and formulas of one printed Persian line that an editor would take apart.

    Each was printed from left to right as a whole: -۱۲, ۲x + ۱, a row such as 1, 2, 3, or ۰۲۱-۸۸۷۷
    at the start of the line. A format that joins lines must mark them as left-to-right.
    """
    spans = left_to_right_spans(line)
    return [(start, end) for start, end in spans if not _STAYS_WHOLE.fullmatch(line[start:end])]


def _with_partner_brackets(text: str, start: int, end: int) -> Span:
    """In `Kant (1781)` the last bracket belongs to the phrase, because its partner does."""
    inside = text[start:end]
    for opening, closing in ("()", "[]"):
        surplus = inside.count(opening) - inside.count(closing)
        if surplus > 0 and text[end : end + 1] == closing:
            end += 1
        elif surplus < 0 and start > 0 and text[start - 1] == opening:
            start -= 1
    return start, end


def _turned(chars: list[tuple[int, str]]) -> list[tuple[int, str]]:
    return [(index, char.translate(MIRROR)) for index, char in reversed(chars)]


def _turn_spans(chars: list[tuple[int, str]], printed: bool) -> list[tuple[int, str]]:
    chars = list(chars)
    for start, end in left_to_right_spans("".join(char for _, char in chars), printed=printed):
        chars[start:end] = _turned(chars[start:end])
    return chars


def right_to_left_spans(text: str) -> list[Span]:
    """The Persian phrases of a Latin line."""
    matches = _PERSIAN_STRETCH.finditer(text)
    return [match.span() for match in matches if _HAS_PERSIAN.search(match.group())]


def _reordered(text: str, latin_line: bool, printed: bool) -> list[tuple[int, str]]:
    """A Latin line starts at the left edge, and its Persian phrases are the stretches that turn."""
    chars = list(enumerate(text))
    if not latin_line:
        return _turn_spans(chars, printed)
    turned = _turned(chars)
    for start, end in right_to_left_spans(text):
        turned[len(chars) - end : len(chars) - start] = _turn_spans(chars[start:end], printed)
    return turned


def logical_order(from_right: str, *, latin_line: bool = False) -> list[tuple[int, str]]:
    """The characters in logical order, each with its place in `from_right`."""
    return _reordered(from_right, latin_line, printed=True)


def printed_order(text: str, *, latin_line: bool = False) -> list[tuple[int, str]]:
    """The characters as met from the right, each with its place in the logical `text`."""
    return _reordered(text, latin_line, printed=False)


def to_logical(from_right: str, *, latin_line: bool = False) -> str:
    return "".join(char for _, char in logical_order(from_right, latin_line=latin_line))


def from_the_right(text: str, *, latin_line: bool = False) -> str:
    """Logical text as a reader meets it, walking along the printed line from the right."""
    return "".join(char for _, char in printed_order(text, latin_line=latin_line))


def count_letters(text: str) -> tuple[int, int]:
    """How many are Persian, and how many Latin."""
    return len(_HAS_PERSIAN.findall(text)), len(_HAS_LATIN.findall(text))


def is_mostly_latin(text: str) -> bool:
    persian, latin = count_letters(text)
    return latin > persian
