"""The text of the line network's training lines, as a reader meets it from the right.

It may hold vowel marks and bullets, which are printed but not read: see `answer_for`.
"""

import re
import string
from random import Random

from recognizer.alphabet import SHORT_VOWELS
from recognizer.lines.order import from_the_right
from recognizer.lines.symbols import CHECK_BOXES, CIRCLE, FILL_IN, RAISED_DIGITS, TICK
from recognizer.training.synthesis import document_text, line_text
from recognizer.training.synthesis.drawn_signs import BULLET, CROSS
from recognizer.training.synthesis.line_text import Vocabulary

_NOT_READ = re.compile(f"[{SHORT_VOWELS}\u064c\u064d]|{BULLET} ?")
_END_OF_WORD = re.compile(r"[^\W\d][.،»)]?(?=[.،:]?(?: |$))")


def answer_for(text: str) -> str:
    """What the network should read. A blank to fill in stands for the spaces beside it too."""
    return re.sub(f" ?{FILL_IN} ?", FILL_IN, _NOT_READ.sub("", text)).replace(CROSS, "×")


def few_words(vocabulary: Vocabulary, rng: Random, most: int = 3) -> str:
    return from_the_right(line_text.persian_line(vocabulary, rng, rng.randint(1, most)))


def footnote_mark(rng: Random) -> str:
    units, tens = rng.choice(RAISED_DIGITS), rng.choice(RAISED_DIGITS[1:4] * 3 + RAISED_DIGITS[4:])
    return units + tens if rng.random() < 0.3 else rng.choice(RAISED_DIGITS[1:])


def with_footnote_marks(vocabulary: Vocabulary, rng: Random) -> str:
    """Marks after words, on either side of a number, or at the start of the note itself."""
    kind, mark = rng.random(), footnote_mark(rng)
    if kind < 0.35:
        year = rng.choice(["13", "14", ""]) + document_text.digits(rng, 2, 2)
        year = year.translate(document_text.TO_PERSIAN_DIGITS) if rng.random() < 0.8 else year
        marked = year[::-1] + mark if rng.random() < 0.75 else mark + year[::-1]
        return f"{few_words(vocabulary, rng, 2)} {marked} {few_words(vocabulary, rng, 1)}"
    if kind < 0.47:
        note = line_text.latin_phrase(vocabulary, rng, rng.randint(1, 2))
        return from_the_right(note, latin_line=True) + rng.choice([" ", " ", "", " ."]) + mark
    if kind < 0.55:
        return mark + rng.choice([" ", " ", ". ", "- "]) + few_words(vocabulary, rng)
    text = few_words(vocabulary, rng, 5)
    ends = [match.end() for match in _END_OF_WORD.finditer(text)]
    for end in sorted(rng.sample(ends, min(len(ends), 2)), reverse=True):
        text = text[:end] + footnote_mark(rng) + text[end:]
    return text


def with_check_boxes(vocabulary: Vocabulary, rng: Random) -> str:
    pattern = rng.choice(["{0} {1}"] * 4 + ["{1} {0}"] * 3 + ["{0}{1}", "{1}{0}"])
    boxes = rng.choice([CHECK_BOXES, CHECK_BOXES, CIRCLE])
    choices = [
        pattern.format(rng.choice(boxes), rng.choice(vocabulary.persian))
        for _ in range(rng.randint(1, 3))
    ]
    label = [rng.choice(document_text.LABELS) + ":"] * (rng.random() < 0.3)
    return rng.choice(boxes) if rng.random() < 0.15 else " ".join(label + choices)


def with_fill_in(vocabulary: Vocabulary, rng: Random) -> str:
    before, after = few_words(vocabulary, rng), few_words(vocabulary, rng, 2)
    before, after = before.rstrip(".-_ "), after.lstrip(".-_ ")
    pattern = rng.choice(["{0} {1} {2}"] * 4 + ["{0}{1}{2}", "{0}:{1} {2}", "{0} {1}", "{0}{1}"])
    return pattern.format(before, FILL_IN, after)


def signed_number(vocabulary: Vocabulary, rng: Random) -> str:
    """The sign mostly stands at the left of its number, alone in a cell or in a sentence."""
    number = document_text.digits(rng, 1, 3)
    if rng.random() < 0.4:
        number += rng.choice("./") + document_text.digits(rng, 1, 2)
    number = document_text.amount(rng, ",") if rng.random() < 0.15 else number
    if rng.random() < 0.75:
        number = number.translate(document_text.TO_PERSIAN_DIGITS).replace(",", "٬")
    sign = rng.choice("-----+")
    signed = number[::-1] + sign if rng.random() < 0.85 else sign + number[::-1]
    if rng.random() < 0.7:
        return signed
    return f"{few_words(vocabulary, rng, 2)} {signed} {few_words(vocabulary, rng, 1)}"


def with_citation(vocabulary: Vocabulary, rng: Random) -> str:
    """[۲], [۳, ۵] or [۱۲-۱۴] after a few words, on the line or raised above it."""
    numbers = [str(rng.randint(1, rng.choice([9, 60]))) for _ in range(rng.choice([1, 1, 1, 2, 3]))]
    raised = str.maketrans(string.digits, RAISED_DIGITS)
    script = rng.choice([document_text.TO_PERSIAN_DIGITS] * 2 + [raised, {}])
    between = rng.choice(",-" if script is raised else [",", ", ", "-", " و ", "، "])
    cited = between.join(number[::-1] for number in numbers).translate(script)
    before, after = few_words(vocabulary, rng), few_words(vocabulary, rng, 1)
    ending = rng.choice([".", ".", f". {after}", f" {after}", f"، {after}"])
    return f"{before}{rng.choice(['', ' ', ' '])}[{cited}]{ending}"


def with_ornaments(vocabulary: Vocabulary, rng: Random) -> str:
    verse = line_text.arabic_line(vocabulary, rng, rng.randint(1, 2))
    middle = rng.choice([f"﴿{verse}﴾", f"﴿{verse}﴾", f"﴿{verse}", f"{verse}﴾", "ﷺ", "ﷺ"])
    return f"{few_words(vocabulary, rng, 1)} {middle} {few_words(vocabulary, rng, 1)}"


def with_sign(vocabulary: Vocabulary, rng: Random) -> str:
    """A tick or a cross, mostly alone in its cell; or a price, an arrow or a row of numbers."""
    sign = rng.choice([TICK, TICK, CROSS])
    if rng.random() < 0.4:
        return sign if rng.random() < 0.8 else f"{few_words(vocabulary, rng, 2)} {sign}"
    first, second, third = (document_text.digits(rng, 1, 3) for _ in range(3))
    money = rng.choice("$$€£¥")
    row = rng.choice([", ", ","]).join((first, second, third))
    inline = rng.choice([money + first, money + first, first + money, row, *"←→|"])
    printed = from_the_right(inline, latin_line=True)
    return f"{few_words(vocabulary, rng, 2)} {printed} {few_words(vocabulary, rng, 1)}"


def list_item(vocabulary: Vocabulary, rng: Random) -> str:
    """A bullet, or a letter or number with its dash or bracket, and then a few words."""
    if rng.random() < 0.5:
        return f"{BULLET} {few_words(vocabulary, rng)}"
    label = rng.choice(["الف", "الف", *"آببججددهو۱۲۳۴۵۶۷۸۹"])
    ending = rng.choice(["- ", "- ", "- ", "-", " - ", ") ", ". "])
    words = vowelled_line(vocabulary, rng) if rng.random() < 0.3 else few_words(vocabulary, rng)
    return (f"({label}) " if rng.random() < 0.2 else label + ending) + words


def vowelled_line(vocabulary: Vocabulary, rng: Random) -> str:
    """Words with the vowel marks that they really have."""
    words = rng.choice(vocabulary.vowelled or [vocabulary.prose])
    start = rng.randrange(len(words))
    text = " ".join(words[start : start + rng.randint(2, 5)])
    return from_the_right(text + rng.choice(["", "", "", ".", ":", "،"]))


# The share of all lines that each of the rarer kinds has.
SPECIAL_LINES = {
    with_footnote_marks: 0.05,
    vowelled_line: 0.06,
    with_citation: 0.02,
    with_ornaments: 0.008,
    with_sign: 0.02,
    signed_number: 0.025,
    with_check_boxes: 0.025,
    with_fill_in: 0.025,
    list_item: 0.04,
}


def choose_text(vocabulary: Vocabulary, rng: Random) -> tuple[str, float]:
    """Characters from the right, and the share of letters that get a vowel mark at random."""
    if rng.random() < sum(SPECIAL_LINES.values()):
        (make,) = rng.choices(list(SPECIAL_LINES), list(SPECIAL_LINES.values()))
        return make(vocabulary, rng), 0
    length = rng.choice([1, 1, 2, 3, 4, 4, 5, 5, 5, 6, 6, 7])
    kind = rng.random()
    if kind < 0.28:
        return from_the_right(line_text.document_line(vocabulary, rng)), 0
    if kind < 0.33:
        return line_text.arabic_line(vocabulary, rng, length), rng.choice([0, 0.3, 0.8])
    vowels = rng.choice([0] * 20 + [0.05, 0.05, 0.4])
    return from_the_right(line_text.persian_line(vocabulary, rng, length)), vowels
