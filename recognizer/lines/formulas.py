"""Finding the formulas in a line of text. They read from the left, whatever their digits."""

import re

from recognizer.lines.symbols import (
    ACCENTS,
    LOWERED,
    NUMBER_SETS,
    PICTURE,
    RAISED,
    RAISED_DIGITS,
    RELATIONS,
)

LATIN = "A-Za-zÀ-ÖØ-öø-ɏΑ-ω"  # with Greek, which runs the same way
SCRIPTS = "".join(RAISED) + "".join(LOWERED)
OPENING, CLOSING = "([{", ")]}"

_OPERAND = f"[{LATIN}0-9۰-۹{NUMBER_SETS}∞∅{PICTURE}]"
_BINARY = "+−±÷·∩∪=<>" + RELATIONS.replace("←", "")  # an arrow to the left is Persian prose
_PREFIX = "−√∑∫∂∀∃∠"
_SIGNS = re.escape(_BINARY + _PREFIX + SCRIPTS + ACCENTS + OPENING + CLOSING + "×|'°!%*^.,:/٫-")
_CHUNK = f"(?:{_OPERAND}|[{_SIGNS}])+"
# The spaces that lie within a formula: beside an operator, in a bracketed list, after a function.
_SPACE = (
    rf"(?<=[{_BINARY}×|]) | (?=[{_BINARY}×|])| (?=[-/] )|(?<= [-/]) |(?<=,) (?=[^(\[{{]*[)\]}}])"
    r"|(?:(?<=sin|cos|tan|cot|log)|(?<=sin²|cos²)) "
)
_CANDIDATE = re.compile(f"{_CHUNK}(?:(?:{_SPACE}){_CHUNK})*")
# Without letters, it takes one of these to tell a formula from a date, a size or a footnote's mark.
_SURE_SIGN = re.compile(
    f"[{_PREFIX}{SCRIPTS.removeprefix(RAISED_DIGITS)}]|[^{_BINARY}] ?[{_BINARY}].*{_OPERAND}"
    rf"|×.*[{RAISED_DIGITS}]|\{{.*,.*\}}|\)[{RAISED_DIGITS}]$"
)
# ۱۲ = ۴ × ۳, with its result at the left, was typed to be read from the right.
_RESULT_FIRST = re.compile(r"[\d./٫]+ ?= ?[\d./٫]+(?: ?[-+×÷*] ?[\d./٫]+)+")
_HAS_LATIN, _HAS_OPERAND = re.compile(f"[{LATIN}]"), re.compile(_OPERAND)
MAY_HOLD_ONE = re.compile(f"[{LATIN}{_BINARY}{_PREFIX}{SCRIPTS}{{}}]")  # a quick first look


def find_formulas(from_left: str) -> list[tuple[int, int]]:
    """The start and end of each formula in characters that are given as seen from the left."""
    spans = (_trimmed(from_left, *match.span()) for match in _CANDIDATE.finditer(from_left))
    return [(start, end) for start, end in spans if _is_formula(from_left[start:end])]


def is_one_factor(text: str) -> bool:
    """Whether a root of this needs no brackets: a number, a product, or what has its own."""
    return bool(re.fullmatch(rf"[\w.٫'{ACCENTS}{PICTURE}]+|\d+/\d+|\([^()]*\)", text))


def _is_formula(text: str) -> bool:
    if not _HAS_OPERAND.search(text) or _RESULT_FIRST.fullmatch(text):
        return False
    return bool(_SURE_SIGN.search(text) or (_HAS_LATIN.search(text) and " - " not in text))


def _trimmed(text: str, start: int, end: int) -> tuple[int, int]:
    """Leave to the sentence its punctuation, and the brackets that have no partner here."""
    while start < end:
        inside = text[start:end]
        unclosed = sum(map(inside.count, OPENING)) - sum(map(inside.count, CLOSING))
        has_sign = re.match(rf"[-+±][^ ].*[{_BINARY}]|\+∞", inside)  # as in -x + 2 = 0
        may_open = _PREFIX + OPENING * (unclosed <= 0) + "|" * (inside.count("|") > 1)
        may_close = (
            SCRIPTS + ACCENTS + "'°" + CLOSING * (unclosed >= 0) + "|" * (inside.count("|") > 1)
        )
        is_question = inside.endswith("=") and _SURE_SIGN.search(inside[:-1])  # ۲ + ۳ =
        if not (_HAS_OPERAND.match(inside) or inside[0] in may_open or has_sign):
            start += 1
        elif not (_HAS_OPERAND.match(inside[-1]) or inside[-1] in may_close or is_question):
            end -= 1
        else:
            break
    return start, end
