"""One connected piece of a word, such as نشگا, chained from the stroke templates."""

from cmath import rect
from dataclasses import dataclass
from math import exp
from random import Random

import numpy as np

from recognizer.alphabet import Form, form_at
from recognizer.training.cursive.marks import bars, mark_at, mark_of, moved_clear, spot_beside
from recognizer.training.cursive.shapes import RUNNING, TEMPLATES, Way, pick_part, ways_in
from recognizer.training.cursive.writer import Writer
from recognizer.training.synthesis.strokes.paths import SPACING, Stroke

USUAL_EXTENT = 38  # a part of this size neither shrinks nor grows with the writer's contrast
STRETCHED = 0.025  # of the joins are drawn out long
PEN_LIFTED = 0.04  # of the joins leave a small gap
DOTTED_YE = 0.02  # of the final ی get two dots, as in Arabic and in old books


@dataclass(frozen=True)
class WrittenPiece:
    """Strokes about the line y = 0."""

    bodies: list[Stroke]  # the first one is where the pen lands
    marks: list[Stroke]
    end: complex | None = None  # where the pen leaves the last letter, if it may run on


def leaned(strokes: list[Stroke], size: float, amount: float, rng: Random) -> list[Stroke]:
    """Scale strokes about (0, 0), and stretch, slant and turn them at random by `amount`."""
    # z * a + conj(z) * b is any linear map: a scales and turns, b stretches and slants.
    turn = rect(size * exp(rng.gauss(0, 0.14 * amount)), rng.gauss(0, 0.09 * amount))
    skew = size * amount * complex(rng.gauss(0, 0.085), rng.gauss(0, 0.06))
    return [stroke * turn + stroke.conj() * skew for stroke in strokes]


def write_piece(letters: str, writer: Writer, rng: Random) -> WrittenPiece:
    """Letters that all join, with their marks."""
    runs: list[list[Stroke]] = [[]]  # the pen stays down within a run
    others: list[Stroke] = []
    written: list[tuple[str, Form, Way, list[Stroke]]] = []
    end = level = 0j
    for index, char in enumerate(letters):
        form = form_at(letters, index)
        neighbours = letters[max(index - 1, 0) : index], letters[index + 1 : index + 2]
        way = _choose_way(char, form, neighbours, writer, rng)
        if index:
            length = writer.reach * rng.expovariate(1)
            length += (rng.random() < STRETCHED) * 50 * rng.random()
            runs[-1].append(end + _join(length, writer, rng))
            end = level = runs[-1][-1][-1]
            if rng.random() < PEN_LIFTED * writer.mess:
                runs.append([])
                end += complex(-rng.uniform(0, 7), rng.gauss(0, 3))
        parts, loose = _write_parts(way, end if index else None, writer, rng)
        others += loose
        end = parts[-1][-1]
        runs[-1] += parts
        written.append((char, form, way, parts))

    ink = np.concatenate([part for run in runs for part in run])
    marks = [mark for letter in written for mark in _write_marks(*letter, ink, writer, rng)]
    haste = writer.haste * rng.lognormvariate(0, 0.3)
    bodies = [_hurried(np.concatenate(run), haste) for run in runs]
    # Where letters are stacked, it is mostly the last that stands on the line.
    lift = 1j * level.imag * rng.uniform(0.5, 1)
    turn = rect(1, -writer.climb * min(1, 4 / len(letters)))
    pivot = lift + level.real * rng.uniform(0.5, 1)
    return WrittenPiece(
        [(stroke - pivot) * turn for stroke in bodies + others],
        [(stroke - pivot) * turn for stroke in marks],
        (bodies[-1][-1] - pivot) * turn,
    )


def write_form(char: str, form: Form, writer: Writer, rng: Random) -> WrittenPiece:
    """One form on its own, as in a primer: بـ or ـعـ, with stubs where its neighbours would be."""
    way = _choose_way(char, form, ("", ""), writer, rng)
    parts, loose = _write_parts(way, None, writer, rng)
    stroke = np.concatenate(parts)
    marks = _write_marks(char, form, way, parts, stroke, writer, rng)
    if form in ("medial", "final"):
        stub = _join(rng.uniform(3, 40), writer, rng)
        stroke = np.append(stub - stub[-1] + stroke[0], stroke)
    if form in ("initial", "medial"):
        stroke = np.append(stroke, stroke[-1] + _join(rng.uniform(3, 45), writer, rng))
    return WrittenPiece([_hurried(stroke, writer.haste), *loose], marks)


def _write_parts(
    way: Way, start: complex | None, writer: Writer, rng: Random
) -> tuple[list[Stroke], list[Stroke]]:
    """A letter's parts end to end from `start`, and the strokes that it lifts the pen for."""
    parts: list[Stroke] = []
    loose: list[Stroke] = []
    for name in way.parts:
        shape = pick_part(name, rng)
        size = (max(shape.extent, 15) / USUAL_EXTENT) ** writer.contrast
        first, *rest = leaned(shape.strokes, size, writer.mess, rng)
        shift = 0 if start is None else start - first[0]
        parts.append(first + shift)
        loose += [stroke + shift for stroke in rest]
        start = parts[-1][-1]
    return parts, loose


def _choose_way(
    char: str, form: Form, neighbours: tuple[str, str], writer: Writer, rng: Random
) -> Way:
    ways = ways_in(TEMPLATES, char, form, neighbours)
    if rng.random() * (1 + writer.running) > 1:
        ways = ways_in(RUNNING, char, form, neighbours) or ways
    return rng.choices(ways, [way.weight for way in ways])[0]


def _write_marks(
    char: str,
    form: Form,
    way: Way,
    parts: list[Stroke],
    ink: np.ndarray,
    writer: Writer,
    rng: Random,
) -> list[Stroke]:
    """The marks of the letter made of `parts`. `ink` is that of its whole piece."""
    part = parts[way.marked_part]
    if char in "کگ":
        return bars(part, writer, rng, second=char == "گ")
    name, place = mark_of(char, form)
    if char == "ی" and not name and rng.random() < DOTTED_YE:
        name, place = "two", "below"
    if not name or any(each.endswith("-dotted") for each in way.parts):
        return []
    if place == "within":
        spot = parts[-1].mean() + complex(rng.gauss(8, 4), rng.gauss(-4, 4))
    else:
        spot = spot_beside(name, part, way.marks_across, writer, rng, below=place == "below")
        spot = moved_clear(spot, ink, writer, below=place == "below")
    return mark_at(name, spot, writer, rng, below=place != "above")


def _join(length: float, writer: Writer, rng: Random) -> Stroke:
    """The line from one letter to the next. It starts at (0, 0) and sags a little."""
    count = int(min(length, 60) / SPACING) + 1
    sag, slope = rng.uniform(0, 0.35), rng.gauss(0.04, 0.12 * writer.mess)
    steps = (step / count for step in range(1, count + 1))
    return min(length, 60) * np.array([t * complex(-1, sag * (1 - t) + slope) for t in steps])


def _hurried(stroke: Stroke, haste: float) -> Stroke:
    """Each point becomes a weighted mean of those around it, which cuts corners."""
    weights = [exp(-0.5 * (step * SPACING / max(haste, 0.1)) ** 2) for step in range(-3, 4)]
    padded = stroke.take(np.arange(-3, len(stroke) + 3), mode="clip")
    return np.convolve(padded, weights, "valid") / sum(weights)
