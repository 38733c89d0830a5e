"""A PDF's own text as one more reader, word by word.

    places.py      which visible glyphs lie on which of our words
    comparing.py   where the two texts differ, and which glyphs the PDF names rightly

A word is taken from the PDF only if every glyph that differs is trusted. Any other stays ours.
"""

import re
from collections.abc import Sequence
from dataclasses import replace
from typing import TYPE_CHECKING

from recognizer.alphabet import CARRIERS, HALF_SPACE, joins_next, joins_previous
from recognizer.imaging.areas import Box, around, enclosing
from recognizer.lines.symbols import LOWERED, PICTURE, RAISED
from recognizer.page.document import leaves_of, map_lines
from recognizer.page.own_text.comparing import Alignment, Char, Evidence, align, spelled
from recognizer.page.own_text.places import Placed, find_spots
from recognizer.page.results import Character, Line, Page, Word, quarter_turns_of

if TYPE_CHECKING:
    from recognizer.imaging.pdf_glyphs import PdfGlyph

CONFIDENCE = 0.995  # of a word that the PDF gives or confirms; 1 is kept for a proofreader's
STICKS_OUT = 0.25  # type sizes; ink that reaches further than the glyphs is not theirs


def with_own_text(page: Page, glyphs: Sequence["PdfGlyph"]) -> Page:
    """The page with its words confirmed or corrected by the glyphs that the PDF visibly draws."""
    lines = [line for leaf in leaves_of(page.body) for line in leaf.lines]
    spots = find_spots(lines, glyphs, quarter_turns_of(page))
    in_text = (spot for spot in spots if not any(PICTURE in word.text for word in spot.words))
    alignments = list(filter(None, map(align, in_text)))
    evidence = Evidence(alignments)
    successors: dict[int, Sequence[Word]] = {}  # by the id of each word that has any
    for alignment in alignments:
        if words := settle(alignment, evidence, page):
            first, *others = alignment.spot.words
            successors |= {id(first): words} | {id(word): () for word in others}

    def settled(line: Line) -> Line:
        parts = (
            tuple(new for w in part for new in successors.get(id(w), [w])) for part in line.parts
        )
        return replace(line, parts=tuple(parts))

    return replace(page, body=map_lines(page.body, settled))


def settle(alignment: Alignment, evidence: Evidence, page: Page) -> list[Word] | None:
    """The spot's words as the PDF confirms or corrects them, or None to leave them as they are."""
    if (chars := merged_text(alignment, evidence)) is None:
        return None
    old = alignment.spot.words
    text = alignment.context.in_logical_order("".join(char.before + char.text for char in chars))
    if text != " ".join(word.text for word in old):
        return new_words(text, chars, alignment, page)
    if not all(step.agrees for step in alignment.steps):
        return None
    # The comparison is blind to marks, so a word stays doubtful unless the PDF has its marks too.
    pairs = [(step.ours[0].text, step.theirs[0].text) for step in alignment.steps]
    if any(
        ours != theirs and ours[0].isalpha() and ours[0] not in RAISED | LOWERED
        for ours, theirs in pairs
    ):
        return None
    return [replace(w, source="both", confidence=max(w.confidence, CONFIDENCE)) for w in old]


def merged_text(alignment: Alignment, evidence: Evidence) -> list[Char] | None:
    """Our characters, with the PDF's where they differ; None if one of those cannot be trusted."""
    chars: list[Char] = []
    for index, step in enumerate(alignment.steps):
        if alignment.is_loose_end(index):
            chars += step.ours
        elif step.agrees:
            ours, theirs = step.ours[0], step.theirs[0]
            chars.append(Char(_better_form(ours, theirs, evidence), ours.before, theirs.glyph))
        elif _fits(alignment, index) and all(map(evidence.trusts, alignment.disputed(index))):
            for number, theirs in enumerate(step.theirs):
                if (text := evidence.spelling(theirs)) is None:
                    return None
                if text not in RAISED and _is_all_raised(alignment):
                    return None  # a footnote's mark that stands alone has no glyph to be above
                before = step.ours[number].before if number < len(step.ours) else ""
                chars.append(Char(text, before, theirs.glyph))
        else:
            return None
    if not chars or not any(char.glyph for char in chars):
        return None
    gaps = ["", *(_gap(chars[n - 1], chars[n], evidence) for n in range(1, len(chars)))]
    return [char._replace(before=gap) for char, gap in zip(chars, gaps, strict=True)]


def _is_all_raised(alignment: Alignment) -> bool:
    ours = [char.text for step in alignment.steps for char in step.ours if char.text.isalnum()]
    return bool(ours) and all(text in RAISED for text in ours)


def _better_form(ours: Char, theirs: Char, evidence: Evidence) -> str:
    """Of two look-alikes, ours; unless the PDF shows a mark, a level or a script that we missed."""
    assert theirs.glyph
    if ours.text[0] in RAISED | LOWERED or not evidence.trusts(theirs.glyph):
        return ours.text
    is_shifted = theirs.glyph.level in ("raised", "lowered")
    if (
        is_shifted
        or theirs.text.isdigit()
        or (theirs.text in CARRIERS and ours.text not in CARRIERS)
    ):
        return (evidence.spelling(theirs) or ours.text[0]) + ours.text[1:]
    return ours.text


def _fits(alignment: Alignment, index: int) -> bool:
    """Do this step's glyphs account for the ink that we read there, and stand side by side?"""
    spot, step, last = alignment.spot, alignment.steps[index], len(alignment.steps) - 1
    ink, slack = around(placed.ink for placed in spot.glyphs), STICKS_OUT * spot.size
    if step.ours and index == 0 and spot.area.right > ink.right + slack:
        return False
    if step.ours and index == last and spot.area.left < ink.left - slack:
        return False
    near = [char.glyph for each in alignment.steps[index : index + 2] for char in each.theirs]
    if len(step.ours) > len(step.theirs) and any(
        placed and placed is not spot.glyphs[0] and placed.gap != "touching" for placed in near
    ):
        return False  # what we read in the gap may be a drawing, or a glyph without a name
    lettered = [placed for placed in spot.glyphs if spelled(placed.glyph.text)]
    return not any(_is_stacked(placed, lettered) for placed in alignment.disputed(index))


def _is_stacked(placed: Placed, others: Sequence[Placed]) -> bool:
    """Is it wholly above or below another glyph, as in a fraction?"""
    ink = placed.ink
    return any(
        other.ink.left < ink.x < other.ink.right
        and (other.ink.bottom <= ink.top or ink.bottom <= other.ink.top)
        for other in others
        if other is not placed
    )


def _gap(right: Char, left: Char, evidence: Evidence) -> str:
    """What stands between two characters: ours, unless the places of trusted glyphs say more."""
    if not (right.glyph and left.glyph) or right.glyph is left.glyph:
        return left.before
    if not (evidence.trusts(right.glyph) and evidence.trusts(left.glyph)):
        return left.before
    pair = right.text[0] + left.text[0]
    if left.glyph.gap == "space" and pair.isalpha():
        return " "
    if left.glyph.gap == "touching" and left.before == " " and (pair.isalpha() or pair.isascii()):
        return HALF_SPACE * (joins_next(pair[0]) and joins_previous(pair[1]))  # we saw a break
    return left.before


def new_words(text: str, chars: Sequence[Char], alignment: Alignment, page: Page) -> list[Word]:
    """The words of a corrected spot. Each letter has the box of its glyph."""
    old = alignment.spot.words
    whole = enclosing(word.box for word in old)
    from_right = [char.glyph for char in chars for _ in char.before + char.text]
    places = [index for index, _ in alignment.context.from_the_right(text)]
    glyph_at = dict(zip(places, from_right, strict=False))

    def box_at(index: int) -> Box:
        if (placed := glyph_at.get(index)) is None:
            return whole
        limits = (page.width, page.height) * 2
        left, top, right, bottom = (
            min(max(round(n), 0), most) for n, most in zip(placed.glyph.ink, limits, strict=True)
        )
        return left, top, right, bottom

    is_settled = not any(map(alignment.is_loose_end, range(len(alignment.steps))))
    confidence = CONFIDENCE if is_settled else min(word.confidence for word in old)
    found = list(re.finditer("[^ ]+", text))
    ours = (" ".join(word.text for word in old),) if len(found) == 1 else ()
    words = []
    for number, match in enumerate(found):
        indices = [n for n in range(*match.span()) if text[n] != HALF_SPACE]
        letters = tuple(Character(text[n], box_at(n), CONFIDENCE) for n in indices)
        on_glyphs = [letter.box for letter in letters if letter.box is not whole]
        like = old[min(number, len(old) - 1)]
        words.append(
            replace(
                like,
                text=match[0],
                box=enclosing(on_glyphs) if len(found) > 1 and on_glyphs else whole,
                confidence=confidence,
                letters=letters,
                alternative=ours[0] if ours else None,
                alternatives=ours,
                blanks=(
                    old[0].blanks[0] * (match is found[0]),
                    old[-1].blanks[1] * (match is found[-1]),
                ),
                source="pdf",
            )
        )
    return words
