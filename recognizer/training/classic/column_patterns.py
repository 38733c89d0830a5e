"""Making the patterns of column codes, by cutting typeset sub-words as a reader would."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import pairwise

import numpy as np
from scipy import ndimage
from tqdm import tqdm

from recognizer.alphabet import BY_CHAR, CARRIERS, SHORT_VOWELS, joins_next, split_subwords
from recognizer.lines.columns.connectors import Cutting, cut_line
from recognizer.lines.columns.patterns import FORMAT_VERSION, make_patterns, nearest_label
from recognizer.lines.columns.runs import (
    MARK_KINDS,
    MARK_LIMITS,
    MOST_PIECES,
    FragmentRun,
    count_marks,
    make_run,
)
from recognizer.lines.dotless import dotless
from recognizer.lines.typeset import PlacedGlyph, has_char
from recognizer.storage import pack_arrays
from recognizer.training.classic.specimens import SIGNS, set_specimens
from recognizer.training.synthesis.fonts import FontFile

LINES_PER_FONT = 6  # for a font of weight 1
PATTERNS_PER_FONT = 3  # of one body in one form, likewise
MOST_MERGED_LETTERS = 3
CUT_SLACK = 1.0  # pen widths between a connector and the true edge of a letter
MISCOUNT = 0.03  # the chance, in an unseen font, of one dot more or fewer than ever seen
OWN_BODIES = "گآأئؤۀة"  # their marks often touch them
LETTERS = [*BY_CHAR, "ئ"]
MARK_OF = {"گ": "stroke", "آ": "stroke", "أ": "hamza", "ئ": "hamza", "ؤ": "hamza"}


@dataclass(frozen=True)
class PatternExample:
    text: str
    run: FragmentRun
    cutting: Cutting  # without its pictures
    font: int


def line_of_subwords(prose: Sequence[str], rng: np.random.Generator) -> list[str]:
    """Prose, made-up sub-words so that rare letters get their turn, signs and vowel marks."""
    start = int(rng.integers(max(len(prose) - 45, 1)))
    joining = [letter for letter in LETTERS if joins_next(letter)]
    made_up = [
        "".join(rng.choice(joining, length)) + rng.choice(LETTERS[:-1])
        for length in rng.choice([0, 1, 1, 2, 2], 22)
    ]
    vowelled = [rng.choice(list("دسمه")) + vowel for vowel in rng.choice(list(SHORT_VOWELS[:4]), 2)]
    others = [*rng.choice(list(SIGNS), 8), *rng.choice(["آ", "أ", "ؤ", "لا", "ء"], 2)]
    return [str(text) for text in (*prose[start : start + 45], *made_up, *vowelled, *others)]


def split_into_letters(
    text: str, glyphs: Sequence[PlacedGlyph], cutting: Cutting, pieces: Sequence[int]
) -> Iterator[tuple[str, FragmentRun]]:
    """Cut at the connector nearest each letter's edge. Letters with none between stay together."""
    joints = {n: joint for n in pieces if (joint := cutting.pieces[n].joint)}
    cuts = {0: pieces[0]}
    for glyph in glyphs:
        edge = (glyph.left + glyph.advance) * cutting.zoom
        away = {n: max(left - edge, edge - right) for n, (left, right) in joints.items()}
        if glyph.advance and glyph.char_index > max(cuts) and away:
            nearest = min(away, key=away.__getitem__)
            if away[nearest] < CUT_SLACK * cutting.pen and nearest > max(cuts.values()):
                cuts[glyph.char_index] = nearest
    for (first, start), (last, end) in pairwise([*cuts.items(), (len(text), pieces[-1] + 1)]):
        if last - first <= MOST_MERGED_LETTERS and end - start <= MOST_PIECES:
            yield text[first:last], make_run(cutting, start, end)


def gather_examples(
    sentences: Sequence[str], fonts: Sequence[FontFile], rng: np.random.Generator
) -> list[PatternExample]:
    """Typeset and cut lines, and gather each letter's column codes and marks."""
    words = " ".join(sentences[:4000]).split()
    known = {*LETTERS, *CARRIERS, *SIGNS}
    prose = [part for word in words for part in split_subwords(word) if set(part) <= known]
    examples = []
    for number, font in enumerate(tqdm(fonts, "Fonts", disable=None)):
        for _ in range(round(LINES_PER_FONT * font.weight**0.7)):
            texts = line_of_subwords(prose, rng)
            texts = [text for text in texts if all(has_char(font.path, char) for char in text)]
            specimens = set_specimens(texts, font.path, rng.uniform(24, 36))
            blurred = ndimage.gaussian_filter(specimens.grey, rng.uniform(0.2, 0.9), truncate=2)
            cutting = cut_line(blurred)
            if cutting is None:
                continue
            cutting = replace(cutting, ink=np.empty(0), connectors=np.empty(0))
            middles = np.array([(p.box[0] + p.box[2]) / 2 for p in cutting.pieces]) / cutting.zoom
            for text, span, glyphs in zip(texts, specimens.spans, specimens.glyphs, strict=True):
                if pieces := np.flatnonzero((middles >= span[0]) & (middles < span[1])).tolist():
                    letters = split_into_letters(text, glyphs, cutting, pieces)
                    examples += [
                        PatternExample(part, run, cutting, number) for part, run in letters
                    ]
    return examples


def label_marks(example: PatternExample) -> Iterator[tuple[np.ndarray, str]]:
    """The codes and the kind of each mark, where the letter leaves no doubt about them."""
    run, text = example.run, example.text
    marks = [mark for mark in example.cutting.marks if run.start <= mark.piece < run.end]
    marks.sort(key=lambda mark: len(mark.codes))
    kinds: Sequence[str] = ()
    if text in MARK_OF or text[-1] in SHORT_VOWELS:
        kinds = [MARK_OF.get(text, "vowel")]
    elif text in BY_CHAR and not run.joins_right and marks:
        dots = 2 if text == "ی" and run.joins_left else BY_CHAR[text].dots
        ways = {
            1: [["one"]],
            2: [["two"], ["one"] * 2],
            3: [["three"], ["one", "two"], ["one"] * 3],
        }
        kinds = next((way for way in ways.get(dots, []) if len(way) == len(marks)), ())
    if len(kinds) == len(marks):
        yield from zip((mark.codes for mark in marks), kinds, strict=True)


def body_of(text: str, form: int) -> tuple[str, int]:
    plain = dotless(text, goes_on=form % 2 == 1)
    return "".join(a if a in OWN_BODIES else b for a, b in zip(text, plain, strict=True)), form


def marks_expected(text: str, form: int) -> str:
    """Shapes that share this name share their counts of marks."""
    names = []
    for place, char in enumerate(text):
        if char == "ی" and (form % 2 or place < len(text) - 1):
            names.append("2below")
        elif char not in BY_CHAR or char in OWN_BODIES:
            names.append(char)
        elif BY_CHAR[char].dots:
            names.append(f"{BY_CHAR[char].dots}{BY_CHAR[char].place}")
    return " ".join(sorted(names))


def mark_costs(counts: np.ndarray) -> np.ndarray:
    """From how often each code of marks was seen, minus its log chance."""
    codes = np.indices(MARK_LIMITS).reshape(len(MARK_LIMITS), -1).T
    chances = MISCOUNT ** (np.abs(codes[:, None] - codes).sum(axis=2) ** 0.6) @ counts.ravel()
    return -np.log(chances / counts.sum()).reshape(MARK_LIMITS)


def _stored(name: str, rows: Sequence[np.ndarray], labels: Sequence[int]) -> dict[str, np.ndarray]:
    return {
        f"{name}_codes": np.concatenate(rows),
        f"{name}_widths": np.array([len(row) for row in rows], np.uint16),
        f"{name}_labels": np.array(labels, np.int32),
    }


def fit_patterns(examples: Sequence[PatternExample], fonts: Sequence[FontFile]) -> bytes:
    """Choose the stored patterns from the examples, and count which marks each shape has."""
    taken: Counter[object] = Counter()

    def has_room(kind: object, font: int) -> bool:
        taken[kind, font] += 1
        return taken[kind, font] <= PATTERNS_PER_FONT * max(fonts[font].weight, 0.4) ** 0.5

    marks = [
        (codes, MARK_KINDS.index(kind))
        for example in examples
        for codes, kind in label_marks(example)
        if has_room(kind, example.font)
    ]
    mark_rows, mark_labels = zip(*marks, strict=True)
    mark_patterns = make_patterns(mark_rows, np.array(mark_labels))

    examples = [example for example in examples if example.text[-1] not in SHORT_VOWELS]
    kinds: dict[int, list[int]] = {}  # of the marks of each line
    counts: dict[str, np.ndarray] = defaultdict(lambda: np.zeros(MARK_LIMITS))
    for example in examples:
        cutting, run = example.cutting, example.run
        if id(cutting) not in kinds:
            kinds[id(cutting)] = [nearest_label(m.codes, mark_patterns) for m in cutting.marks]
        seen = count_marks(cutting, kinds[id(cutting)], run)
        counts[marks_expected(example.text, run.form)][seen] += 1
    costs = {name: mark_costs(seen) for name, seen in counts.items()}

    shapes = sorted({(example.text, example.run.form) for example in examples})
    bodies = {body: n for n, body in enumerate(sorted({body_of(*shape) for shape in shapes}))}
    labelled = [(bodies[body_of(each.text, each.run.form)], each) for each in examples]
    kept = [(body, each.run) for body, each in labelled if has_room(body, each.font)]
    kept.sort(key=lambda pair: pair[0])  # like beside like compresses best
    arrays = {
        **_stored("mark", mark_rows, mark_labels),
        **_stored("body", [run.codes for _, run in kept], [body for body, _ in kept]),
        "body_forms": np.array([run.form for _, run in kept], np.uint8),
        "shape_texts": np.array([text for text, _ in shapes]),
        "shape_forms": np.array([form for _, form in shapes], np.uint8),
        "shape_bodies": np.array([bodies[body_of(*shape)] for shape in shapes], np.int32),
        "mark_costs": np.stack([costs[marks_expected(*shape)] for shape in shapes], -1).astype(
            np.float16
        ),
    }
    return pack_arrays("columns", FORMAT_VERSION, arrays)


def train_patterns(sentences: Sequence[str], fonts: Sequence[FontFile]) -> bytes:
    return fit_patterns(gather_examples(sentences, fonts, np.random.default_rng(0)), fonts)
