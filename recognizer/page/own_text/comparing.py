"""Aligning a spot's two texts, and learning from a whole page which glyphs the PDF names rightly.

A PDF names each glyph of a font once, so a wrong name is wrong wherever that glyph is drawn. Our
own mistakes come and go. A glyph that we mostly read as the PDF names it can therefore be trusted
at the place where we did not.
"""

import re
import string
import unicodedata
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from difflib import SequenceMatcher
from functools import cache
from typing import Any, NamedTuple

from recognizer.alphabet import CARRIERS, DIGITS, HALF_SPACE, KASHIDA, TO_PERSIAN
from recognizer.lines.order import printed_order, to_logical
from recognizer.lines.symbols import FILL_IN, LOWERED, RAISED, SYMBOLS
from recognizer.page.own_text.places import Placed, Spot

SOUND_FONT = 0.75  # the share of its glyphs of one kind that we mostly read as they are named
FEWEST_GLYPHS = 3  # different ones, from which to judge a font
SOUND_PAGE = 0.8  # the share of all glyphs that were read as they are named
# Fonts that name their Latin letters rightly, unless the whole page is scrambled.
TEXT_FACES = re.compile(
    "Times|Arial|Helvetica|Calibri|Cambria|Courier|Consolas|Georgia|Tahoma|Verdana|Liberation"
    r"|DejaVu|Nimbus|LM(Roman|Sans|Mono)|CM(R|MI|TI|TT|BX)\d"
)
AS_WE_SPELL = str.maketrans("‐‑‒–—“”„‘’ھہە∆∗\u2126", '-----"""\'\'هههΔ*Ω')
# A PDF often has the one for the other: the font decides what a digit or a bracket looks like.
LOOK_ALIKES = str.maketrans(DIGITS + ")]}>»≥،؛؟٪٫٬−", "0123456789([{<«≤,;?%/,-")
LOOK_ALIKES |= str.maketrans("".join(CARRIERS), "".join(CARRIERS.values()))
LATIN_TWINS = ("Il1i|", "Oo0")  # in many fonts, no reader can tell these apart
LIGATURES = ("ff", "fi", "fl", "ffi", "ffl", "...")
GAP_AND_CHAR = re.compile(f"([ {HALF_SPACE}]?)([^ {HALF_SPACE}][\u0300-\u036f\u064b-\u0655]*)")
PAIRED = "()[]{}<>«»≤≥"


class Context(NamedTuple):
    """The surroundings to imagine for a word. They decide how its digits and signs are ordered."""

    before: str = ""
    after: str = ""
    latin_line: bool = False

    def from_the_right(self, text: str) -> list[tuple[int, str]]:
        """The text's characters as they are printed, each with its index in the text."""
        chars = printed_order(self.before + text + self.after, latin_line=self.latin_line)
        start = len(self.before)
        return [(n - start, char) for n, char in chars if start <= n < start + len(text)]

    def in_logical_order(self, from_right: str) -> str:
        text = to_logical(self.before + from_right + self.after, latin_line=self.latin_line)
        return text.removeprefix(self.before).removesuffix(self.after)


CONTEXTS = (Context("ا ", " ا"), Context("", " ا"), Context(), Context(latin_line=True))


class Char(NamedTuple):
    """A character of one of the two texts, as met from the right."""

    text: str  # ours with any marks that follow it
    before: str  # "", a space or a half-space
    glyph: Placed | None = None  # of the PDF's; its `before` is then unused


class Step(NamedTuple):
    """A stretch of the alignment. Where the texts agree, it has one character of each."""

    ours: list[Char]
    theirs: list[Char]
    agrees: bool


@dataclass(frozen=True)
class Alignment:
    spot: Spot
    steps: list[Step]
    context: Context

    def is_loose_end(self, index: int) -> bool:
        """Is this step only punctuation, at either end, that the two texts disagree about?

        That is no mistake of ours: we leave out bullets and dotted blanks, and a bracket may be
        printed beside another word than its own.
        """
        step = self.steps[index]
        is_end = index in (0, len(self.steps) - 1) and not step.agrees
        return is_end and not any(char.text[0].isalnum() for char in (*step.ours, *step.theirs))

    def disputed(self, index: int) -> list[Placed]:
        """The glyphs that a step is about: its own, or those beside a letter that only we saw."""
        around = self.steps[max(index - 1, 0) : index + 2]
        chars = self.steps[index].theirs or [char for step in around for char in step.theirs]
        return [char.glyph for char in chars if char.glyph]


@cache
def spelled(text: str) -> str:
    """A glyph's characters as we write them: plain letters, without vowel marks or kashida."""
    text = "".join(
        c if c in SYMBOLS and c != FILL_IN else unicodedata.normalize("NFKC", c) for c in text
    )
    kept = (c for c in text if unicodedata.category(c) not in ("Mn", "Cf", "Zs") and c != KASHIDA)
    return "".join(kept).translate(TO_PERSIAN).translate(AS_WE_SPELL)


def folded(char: Char) -> str:
    """What is compared of a character: its look-alikes, and its raised forms, count as the same."""
    first = char.text[0]
    return RAISED.get(first, LOWERED.get(first, first)).translate(LOOK_ALIKES)


def align(spot: Spot) -> Alignment | None:
    """Align our text with the glyphs, in whichever context puts it in the order that fits best.

    None if that order cannot be turned back into our text, for then a change might reorder it.
    """
    text = " ".join(word.text for word in spot.words)
    tried = []
    for context in CONTEXTS[:: -1 if spot.latin_line else 1]:
        printed = "".join(char for _, char in context.from_the_right(text))
        ours = [Char(char, gap) for gap, char in GAP_AND_CHAR.findall(printed)]
        steps = list(_steps(ours, _chars_of(spot, printed)))
        is_reversible = context.in_logical_order(printed) == text
        tried.append(((sum(step.agrees for step in steps), is_reversible), steps, context))
        if is_reversible and all(step.agrees for step in steps):
            break
    (_, is_reversible), steps, context = max(tried, key=lambda each: each[0])
    return Alignment(spot, steps, context) if is_reversible else None


def _chars_of(spot: Spot, printed: str) -> list[Char]:
    """The glyphs' characters from the right. A ligature's are in the order that we read, if any."""
    chars = []
    for placed in spot.glyphs:
        text = spelled(placed.glyph.text)
        if len(text) == 2 and text[1] == "ل" and CARRIERS.get(text[0], text[0]) == "ا":
            text = text[::-1]  # no font draws ال as one glyph
        elif text in LIGATURES or (text not in printed and text[::-1] in printed):
            text = text[::-1]
        chars += [Char(char, "", placed) for char in text]
    return chars


def _steps(ours: list[Char], theirs: list[Char]) -> Iterator[Step]:
    matcher = SequenceMatcher(None, [*map(folded, ours)], [*map(folded, theirs)], autojunk=False)
    for tag, a, b, c, d in matcher.get_opcodes():
        if tag == "equal":
            yield from (Step([x], [y], True) for x, y in zip(ours[a:b], theirs[c:d], strict=True))
        else:
            yield Step(ours[a:b], theirs[c:d], False)


def _kind(placed: Placed) -> tuple[str, str]:
    """The glyph's font, and what it is called. Fonts go wrong in one kind and not in another."""
    text = spelled(placed.glyph.text)
    is_persian = re.search("[\u0600-\u06ff]", text)
    return placed.glyph.font, "digit" if text.isdigit() else "persian" if is_persian else "other"


class Evidence:
    """How each glyph of a page was read, wherever it is drawn. A glyph is known by its shape."""

    def __init__(self, alignments: Iterable[Alignment]) -> None:
        self.readings: dict[Any, Counter[str]] = defaultdict(Counter)  # those that agree
        self.rivals: dict[Any, set[str]] = defaultdict(set)  # and those that do not
        self.disputes: Counter[Any] = Counter()  # how often a word that we were sure of disagrees
        self.shapes: dict[tuple[str, str], set[Any]] = defaultdict(set)  # by font and kind
        self.verdicts: dict[Any, bool] = {}
        agreed = count = 0
        for alignment in alignments:
            is_sure = not any(word.doubtful for word in alignment.spot.words)
            for index, step in enumerate(alignment.steps):
                glyphs = [] if alignment.is_loose_end(index) else alignment.disputed(index)
                agreed, count = agreed + step.agrees, count + len(glyphs)
                for number, placed in enumerate(glyphs):
                    self.shapes[_kind(placed)].add(shape := placed.glyph.shape)
                    if step.agrees:
                        self.readings[shape][step.ours[0].text[0]] += 1
                        continue
                    is_one_for_one = len(step.ours) == len(step.theirs)
                    ours = [step.ours[number]] if is_one_for_one else step.ours
                    self.rivals[shape].update(map(folded, ours))
                    # We miss raised and lowered signs too often to hold that against them.
                    self.disputes[shape] += is_sure and placed.level == "level"
        self.is_sound_page = agreed > SOUND_PAGE * count

    def is_confirmed(self, shape: Any) -> bool:
        """Was it read as it is named more often than it was surely read otherwise?"""
        return self.readings[shape].total() > self.disputes[shape] * len(spelled(shape[1]))

    def trusts(self, placed: Placed) -> bool:
        """Is the PDF's name for this glyph right?"""
        if (shape := placed.glyph.shape) not in self.verdicts:
            text = spelled(placed.glyph.text)
            is_writable = all(c in SYMBOLS or unicodedata.category(c) == "Sm" for c in text)
            self.verdicts[shape] = is_writable and (
                self.is_confirmed(shape) or self._font_vouches_for(placed)
            )
        return self.verdicts[shape]

    def _font_vouches_for(self, placed: Placed) -> bool:
        """Judge a glyph that has no good record by the others of its font and kind."""
        text, (font, kind) = spelled(placed.glyph.text), _kind(placed)
        if len(text) > 1 and text not in LIGATURES:
            return False
        others = self.shapes[font, kind]
        good = [other for other in others if self.is_confirmed(other)]
        bad = sum(self.disputes[other] > 0 for other in others.difference(good))
        # A font has one glyph for a Latin letter. If its g is another glyph, this one is no g.
        ruled_out = {spelled(other[1]) for other in good} if kind == "other" else set()
        ruled_out |= set(next((alike for alike in LATIN_TWINS if text in alike), text.swapcase()))
        rivals = self.rivals[placed.glyph.shape] - ruled_out
        could_be = str.isdigit if kind == "digit" else str.isalpha
        if kind == "persian" or any(map(could_be, rivals)):
            # Word misnames single glyphs. So none may be disputed, and we must have had doubts.
            return len(good) >= FEWEST_GLYPHS and not bad
        credit = len(good) + FEWEST_GLYPHS * bool(self.is_sound_page and TEXT_FACES.search(font))
        return credit >= max(FEWEST_GLYPHS, SOUND_FONT * (credit + bad))

    def spelling(self, char: Char) -> str | None:
        """A character of the PDF's as we write it; None if it might be one of its look-alikes."""
        assert char.glyph
        level, glyph = char.glyph.level, char.glyph.glyph
        if level != "level":
            forms = {"raised": RAISED, "lowered": LOWERED}.get(level, {})
            plain = {"-": "−"}.get(folded(char), folded(char))
            return next((form for form in forms if forms[form] == plain), None)
        text = spelled(glyph.text)
        if char.text in string.digits:
            return self._digit_as_printed(char.text, char.glyph)
        if text == "ة":  # many Persian fonts draw it as ۀ
            return None
        if len(text) > 1:  # the order of a Persian ligature's letters is unknown
            return char.text if text in LIGATURES or set(text) == set("لا") else None
        if char.text.isalnum():
            return char.text
        seen = [each for each, _ in self.readings[glyph.shape].most_common()]
        usual = [each for each in seen if each not in RAISED | LOWERED]
        if char.text in PAIRED:  # only our readings tell which way it faces
            return usual[0] if len(usual) == 1 else None
        return usual[0] if usual else char.text

    def _digit_as_printed(self, digit: str, placed: Placed) -> str | None:
        """A font may draw 2 as ۲. Go by how this glyph was read, or else by the font's others."""
        others = [shape for shape in self.shapes[_kind(placed)] if shape[1].isascii()]
        for shapes in ([placed.glyph.shape], others):
            seen = sum((self.readings[shape] for shape in shapes), Counter[str]())
            persian, latin = (sum(seen[d] for d in digits) for digits in (DIGITS, string.digits))
            if persian != latin:
                return DIGITS[int(digit)] if persian > latin else digit
        return digit if TEXT_FACES.search(placed.glyph.font) else None
