"""Step 10: the letters that the segmenter can name without a classifier."""

from collections.abc import Sequence
from dataclasses import dataclass

from recognizer.lines.contour.corrections import LONG_TAIL, Correction
from recognizer.lines.contour.segments import Segment, SubwordOutline

# In pen widths, but for the lean.
WIDEST_STEM = 2.2
NARROWEST_KAF = 3.5
LONGEST_LAM = 8.0  # its bowl; that of ی winds further
NARROWEST_SAD = 4.0  # its loop; that of م in می is narrower
KAF_LEAN = 0.7  # the share of its width that lies left of its highest point
NARROWEST_HE = 1.5


@dataclass(frozen=True, slots=True)
class NamedLetter:
    char: str
    left: int
    right: int


def name_segment(segment: Segment, rules: set[str], *, is_last: bool, has_bar: bool) -> str | None:
    """The letter that a segment must be by its shape alone, if there is one.

    `rules` are the corrections that made this segment; `has_bar` is for a mark at its top.
    """
    if rules & {"sin_start", "sin_middle", "sin_end"}:
        return "ش" if segment.dots_above else "س"
    if "mim_tail" in rules:
        return "م"
    if segment.is_tall and not segment.has_hole:
        if segment.is_bowl:
            return (
                "ل" if is_last and segment.is_bare and segment.fall_length < LONGEST_LAM else None
            )
        if segment.rise_width <= WIDEST_STEM:
            return "ل" if not is_last else "ا" if segment.foot <= WIDEST_STEM else None
        leans_right = (
            segment.foot > KAF_LEAN * segment.width and segment.rise_width >= NARROWEST_KAF
        )
        if leans_right and not segment.is_bowl:
            return "گ" if has_bar else "ک"
    if is_last and segment.has_hole and not segment.is_tall:
        if "lone_tooth" in rules and segment.is_bowl and segment.rise_width >= NARROWEST_SAD:
            return "ض" if segment.dots_above else "ص"
        if segment.fall < 1 and segment.rise_width > NARROWEST_HE and not segment.dots_above:
            return "ه"
        if segment.fall > LONG_TAIL and segment.rise < 1 and not segment.dots_above:
            return "م"
    return None


def name_letters(
    segments: Sequence[Segment], corrections: Sequence[Correction], body: SubwordOutline
) -> tuple[NamedLetter, ...]:
    """The segments of a sub-word that the rules can name, with their letters."""
    named = []
    for segment in segments:
        columns = range(segment.left, segment.right)
        rules: set[str] = {fix.rule for fix in corrections if fix.cuts[0].column in columns}
        peak = body.outline.band[0] - (segment.rise - 1) * body.outline.pen
        has_bar = any(mark.box[1] <= peak and int(mark.column) in columns for mark in body.dots)
        char = name_segment(segment, rules, is_last=segment is segments[-1], has_bar=has_bar)
        if char:
            named.append(NamedLetter(char, segment.left, segment.right))
    return tuple(named)
