"""Words that are printed or written once, and then used on many pages, as a printer's type is."""

import string
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import partial
from random import Random

import numpy as np
from PIL import Image

from recognizer.alphabet import DIGITS
from recognizer.lines.glyphs import Script
from recognizer.lines.order import from_the_right
from recognizer.training.cursive.lines import InkedLine, handwritten_line, nastaliq_line
from recognizer.training.cursive.writer import choose_writer
from recognizer.training.synthesis import line_text
from recognizer.training.synthesis.document_text import TO_PERSIAN_DIGITS, number
from recognizer.training.synthesis.fonts import FontFile
from recognizer.training.synthesis.printing import Materials, as_printed, pick_font, print_line
from recognizer.training.synthesis.scenery import as_image
from recognizer.training.synthesis.wear import as_dot_matrix

CAST_SIZE = 36  # pixels; words are made at this type size, and scaled for each use
USUAL_SPACE = 0.27  # type sizes
DOT_MATRIX_SHARE = 0.06  # of the faces


@dataclass(frozen=True)
class Typecase:
    """Words of one face or hand: ink from 0 to 255, two type sizes high, centred on the line."""

    words: dict[str, list[np.ndarray]]  # by kind: word, latin, code, number, digit, letter, label
    script: Script = "print"


@dataclass(frozen=True)
class Stock:
    """All that pages are made from."""

    faces: list[Typecase]
    hands: list[Typecase]  # handwriting and Nastaliq
    formulas: list[np.ndarray]  # ink, at CAST_SIZE
    photographs: list[Image.Image]


@dataclass(frozen=True)
class Typesetting:
    typecase: Typecase
    size: float
    ground: float  # the grey behind the text
    tone: int  # and of the text
    outlined: bool = False


def with_footnote_mark(word: np.ndarray, digit: np.ndarray, rng: Random) -> np.ndarray:
    """The word with a small raised digit at one of its ends."""
    zoom = rng.uniform(0.55, 0.72)
    small = Image.fromarray(digit).resize([max(round(zoom * n), 1) for n in digit.shape[::-1]])
    mark = Image.new("L", (small.width + 2 * rng.randint(1, 4), len(word)))
    top = (len(word) - small.height) / 2 - CAST_SIZE * rng.uniform(0.2, 0.42)
    mark.paste(small, ((mark.width - small.width) // 2, round(top)))
    after = [np.asarray(mark), word]
    return np.hstack(after if rng.random() < 0.8 else after[::-1])


def item_label(rng: Random) -> str:
    """What stands before a numbered item or heading."""
    levels = rng.choice("-.").join(str(rng.randint(1, 9)) for _ in range(rng.choice([1, 1, 2, 3])))
    letters = rng.choice(["الف", "آ", "ب", "ج", "د"]), rng.choice(["a", "b", "o", "I", "II", "iii"])
    label = rng.choice([levels.translate(TO_PERSIAN_DIGITS)] * 3 + [levels, *letters])
    return rng.choice([label + rng.choice("..--))")] * 6 + [f"({label})", f"[{levels[0]}]"])


def code_word(word: str, rng: Random) -> str:
    """A Latin word as a program or an address has it."""
    forms = ("{}", "{}();", "({})", "{}_id", "{}[i]", '"{}"', "{}.Data", "p->{}", "{}:", "{} =")
    return rng.choice(forms).format(word)


def cast_type(materials: Materials, rng: Random) -> Typecase:
    """Print some words of each kind in one face."""
    font, latin_font = (pick_font(f, rng) for f in (materials.persian_fonts, materials.latin_fonts))
    vocabulary, persian = materials.vocabulary, rng.random() < 0.8
    prose = " ".join(line_text.persian_line(vocabulary, rng, 6) for _ in range(7))
    # Persian zeros are dots, and must not pass for a leader.
    round_sums = [rng.choice(DIGITS[1:]) + "۰" * rng.randint(3, 8) for _ in range(2)]
    latin = line_text.latin_phrase(vocabulary, rng, 16).split()
    # Round capitals must not pass for check boxes, nor straight ones for rules.
    capitals = ["".join(rng.choices("CDOQUITHLEP", k=rng.randint(2, 5))) for _ in range(2)]
    texts = {
        "word": prose.split(),
        "latin": [rng.choice([word, word.capitalize()]) for word in latin] + capitals,
        "code": [code_word(word, rng) for word in latin[:8]],
        "letter": rng.choices(string.ascii_letters + "{}{}{}=+✓✓✓××", k=10),
        "number": [number(rng, persian=persian) for _ in range(8)] + round_sums,
        "digit": rng.choices(DIGITS + "۰۰۰۰۱۱۱*-" if persian else "0123456789*", k=10),
        "label": [item_label(rng) for _ in range(6)],
    }
    vowels = rng.choice([0] * 10 + [0.1, 0.7, 0.9])

    def cast(text: str) -> np.ndarray:
        printed = as_printed(from_the_right(text), font, vowels, rng)
        return print_line(printed, font, latin_font, CAST_SIZE, rng)

    words = {kind: [cast(text) for text in each] for kind, each in texts.items()}
    for kind in ("word", "word", "latin", "number"):
        marked = with_footnote_mark(rng.choice(words[kind]), cast(rng.choice(DIGITS[1:])), rng)
        words[kind].append(marked)
    words["number"].append(np.hstack((cast("-"), rng.choice(words["number"]))))
    if rng.random() < DOT_MATRIX_SHARE:
        printer = rng.getrandbits(32)  # the same pins strike every word
        words = {
            kind: [as_dot_matrix(word, CAST_SIZE, np.random.default_rng(printer)) for word in each]
            for kind, each in words.items()
        }
    return Typecase(words)


def centred(line: InkedLine) -> np.ndarray:
    """The line's ink as a typecase keeps it."""
    top = round(line.centre) - CAST_SIZE
    ink = as_image(255 * line.ink)
    return np.asarray(ink.crop((0, top, ink.width, top + 2 * CAST_SIZE)))


def write_phrases(
    vocabulary: line_text.Vocabulary, write: Callable[[str], InkedLine], rng: Random
) -> dict[str, list[np.ndarray]]:
    """Some phrases of each kind, inked by `write`."""
    prose = " ".join(line_text.persian_line(vocabulary, rng, 6) for _ in range(8)).split()
    prose = [word for word in prose if not word.isascii()]
    texts = {
        "word": [" ".join(rng.choices(prose, k=rng.choice([1, 2, 2, 3]))) for _ in range(14)],
        "latin": line_text.latin_phrase(vocabulary, rng, 3).split()[:3],
        "number": [number(rng, persian=True) for _ in range(2)],
        "digit": rng.choices(DIGITS[1:] + "ابحدسطعکلمنوهی", k=4),
    }
    words = {
        kind: [centred(write(from_the_right(t))) for t in each] for kind, each in texts.items()
    }
    return words | {"label": words["number"], "code": words["latin"], "letter": words["digit"]}


def cast_hand(vocabulary: line_text.Vocabulary, fonts: Sequence[FontFile], rng: Random) -> Typecase:
    """One person's handwriting. Some people's follows the skeleton of one of the `fonts`."""
    write = partial(handwritten_line, writer=choose_writer(rng, fonts), size=CAST_SIZE, rng=rng)
    return Typecase(write_phrases(vocabulary, write, rng), "handwriting")


def cast_nastaliq(
    vocabulary: line_text.Vocabulary, fonts: Sequence[FontFile], rng: Random
) -> Typecase:
    """Nastaliq as it is printed, or as a scribe writes it. It has no Latin words."""
    font, by_hand = pick_font(fonts, rng), rng.random() < 0.35
    write = partial(nastaliq_line, font=font, size=CAST_SIZE, rng=rng, by_hand=by_hand)
    words = write_phrases(vocabulary, write, rng)
    return Typecase(words | {"latin": words["word"], "code": words["word"]}, "nastaliq")


def pick_words(style: Typesetting, kind: str, room: float, rng: Random) -> list[np.ndarray]:
    """As many words as fit in `room` pixels. Prose has a number or a Latin word here and there."""
    case, free = style.typecase.words, room * CAST_SIZE / style.size
    words: list[np.ndarray] = []
    for _ in range(60 if kind in ("word", "latin", "code") else 1):
        salted = kind == "word" and rng.random() < 0.07
        tried = rng.choices(case[rng.choice(["latin", "number"]) if salted else kind], k=4)
        word = next((word for word in tried if word.shape[1] <= free), None)
        if word is None:
            return words or [d for d in rng.sample(case["digit"], 1) if d.shape[1] < free]
        words.append(word)
        free -= word.shape[1] + USUAL_SPACE * CAST_SIZE
    return words


def width_of(words: list[np.ndarray], size: float, gap: float) -> float:
    return sum(word.shape[1] for word in words) * size / CAST_SIZE + gap * (len(words) - 1)


def side_by_side(words: list[np.ndarray], size: float, gap: float) -> Image.Image:
    """The ink of the words from the right, `gap` pixels apart, at this type size."""
    space = np.zeros((2 * CAST_SIZE, round(gap * CAST_SIZE / size)), np.uint8)
    ink = Image.fromarray(np.hstack([part for word in words for part in (space, word)][:0:-1]))
    shape = (max(round(width_of(words, size, gap)), 1), round(2 * size))
    return ink.resize(shape, Image.Resampling.HAMMING)
