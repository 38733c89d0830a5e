"""The Compare screen's experiment: spoil one line, and let five methods read it.

There is no Streamlit here: these functions run in the workers.
"""

import time
from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cache, partial

import numpy as np
from PIL import Image

from recognizer.alphabet import KASHIDA, split_subwords
from recognizer.errors import ImageError
from recognizer.lines.dictionaries.bodies import DotlessBody, find_bodies
from recognizer.lines.dictionaries.lookup import read_narrowed
from recognizer.lines.glyphs import LineReading
from recognizer.lines.holistic.strip import measure_line
from recognizer.lines.order import is_mostly_latin, to_logical
from recognizer.lines.readers import line_reader
from recognizer.lines.typeset import font_size_for, typeset_line
from recognizer.page.reading import read_page
from recognizer.storage import BUNDLED_FONT
from recognizer.training.scoring import count_errors
from recognizer.training.synthesis.trial_lines import lengthen_connectors, with_kashida
from recognizer.training.synthesis.wear import shrink, smooth_noise, to_grey
from recognizer.web.server.budget import Upload

# The ways to read print. On one line "both" would repeat "auto", and "cursive" is for handwriting.
COMPARED = ("auto", "contour", "network", "holistic", "columns")
RESOLUTIONS = (36, 42, 48, 60, 72, 96, 150, 300)  # dpi, of 14 pt type
FULL_SIZE = 58  # pixels to the em at the highest of them
FULL_STEP = 2.2  # what `measure_line` finds for such type
KASHIDA_WIDTH = 12  # pixels
WIDEST_UPLOAD = 2400  # pixels at the full size; the rest of a longer line is left out
INK_NOISE, PAPER_NOISE = 0.5, 0.11  # at 100%; page preparation would clear worse from the paper
GRAIN = 3  # pixels at the full size

Span = tuple[str, float, float]  # a sub-word, and its left and right column


@dataclass(frozen=True)
class SourceLine:
    """A text to typeset, or an uploaded line with what it says."""

    text: str
    grey: np.ndarray | None = None


@dataclass(frozen=True)
class Settings:
    dpi: int = 300
    noise: int = 0  # per cent
    slant: int = 0  # degrees
    kashida: int = 0
    dictionary: str | None = None  # narrows the holistic search


@dataclass(frozen=True)
class MethodResult:
    reading: LineReading
    text: str
    error: float  # the letter error rate, from 0 to 1
    seconds: float


@dataclass(frozen=True)
class LineTrial:
    truth: str
    grey: np.ndarray
    subwords: tuple[Span, ...]
    results: dict[str, MethodResult]
    bodies: list[DotlessBody]  # for the dictionaries


def _text_of(reading: LineReading) -> str:
    return to_logical(reading.chars, latin_line=is_mostly_latin(reading.chars))


def take_line(upload: Upload) -> SourceLine:
    """Cut out a picture's fullest line, scale it to the full size, and read it with the network."""
    pieces = [stages for line in read_page(upload, "network").lines for stages in line.stages]
    if pieces:
        picture = Image.fromarray(max(pieces, key=lambda p: len(p.reading.glyphs)).image.grey)
        scale = FULL_STEP / measure_line(np.asarray(picture))[1]
        size = tuple(max(round(side * scale), 1) for side in picture.size)
        grey = np.asarray(picture.resize((size[0], size[1])))[:, -WIDEST_UPLOAD:]
        if text := _text_of(line_reader("network")(grey)):
            return SourceLine(text, grey)
    raise ImageError(f"{upload}: no line of text was found")


def _set_text(text: str, kashida: int) -> tuple[np.ndarray, list[Span]]:
    line = typeset_line(with_kashida(text, kashida), size=FULL_SIZE)
    places = [place for place, char in enumerate(line.chars) if char not in (KASHIDA, "\u200c")]
    spans = []
    for subword in split_subwords(line.chars.replace(KASHIDA, "")):
        first, last = places[0], places[len(subword) - 1]
        del places[: len(subword)]
        own = [glyph for glyph in line.glyphs if first <= glyph.char_index <= last]
        if subword.isalnum() and own:
            spans.append((subword, own[-1].left, own[0].left + own[0].advance))
    return line.as_line_image(FULL_SIZE / font_size_for(BUNDLED_FONT, 1)), spans


def make_line(source: SourceLine, settings: Settings) -> tuple[np.ndarray, list[Span]]:
    """Stretch, slant, shrink and add noise to the line. Gives it, and its sub-words' places."""
    if source.grey is None:
        grey, spans = _set_text(source.text, settings.kashida)
    else:
        grey = lengthen_connectors(source.grey, KASHIDA_WIDTH * settings.kashida)
        trace = line_reader("holistic")(grey).trace
        spans = [(each.text, each.box[0], each.box[2]) for each in trace.subwords] if trace else []

    lean, (height, width) = np.tan(np.radians(settings.slant)), grey.shape
    margin = round(abs(lean) * height)
    shear = (1, lean, -margin - lean * 0.58 * height, 0, 1, 0)  # about the baseline
    slanted = Image.fromarray(255 - grey).transform(
        (width + 2 * margin, height), Image.Transform.AFFINE, shear, Image.Resampling.BILINEAR
    )
    scale = settings.dpi / RESOLUTIONS[-1]
    ink = shrink(np.asarray(slanted) / np.float32(255), scale)
    noise = smooth_noise(ink.shape, max(GRAIN * scale, 1), np.random.default_rng(0))
    noise = noise * (PAPER_NOISE + INK_NOISE * ink)
    moved = [
        (text, (left + margin) * scale, (right + margin) * scale) for text, left, right in spans
    ]
    return to_grey(ink + settings.noise / 100 * noise), moved


@cache
def _reader(method: str, dictionary: str | None) -> Callable[[np.ndarray], LineReading]:
    """A method's reading function, with its models loaded so that loading is not timed."""
    read = partial(read_narrowed, kind=dictionary) if dictionary else line_reader(method)
    read(typeset_line("سلام").grey)
    return read


def read_with(method: str, grey: np.ndarray, truth: str, settings: Settings) -> MethodResult:
    read = _reader(method, settings.dictionary if method == "holistic" else None)
    start = time.process_time()
    reading = read(grey)
    seconds = time.process_time() - start
    text = _text_of(reading)
    # Against a truth that is far too short, the extra letters alone would be many times 100%.
    return MethodResult(reading, text, min(count_errors(truth, text).ler, 1), seconds)


def run_trial(source: SourceLine, settings: Settings) -> LineTrial:
    grey, spans = make_line(source, settings)
    results = {method: read_with(method, grey, source.text, settings) for method in COMPARED}
    return LineTrial(source.text, grey, tuple(spans), results, find_bodies(grey))


def errors_by_resolution(
    source: SourceLine, settings: Settings, on_step: Callable[[int], None]
) -> dict[str, list[float]]:
    """Each method's error at each of RESOLUTIONS. `on_step` is told how many are done."""
    errors: dict[str, list[float]] = {method: [] for method in COMPARED}
    for done, dpi in enumerate(RESOLUTIONS):
        grey, _ = make_line(source, replace(settings, dpi=dpi))
        for method, own in errors.items():
            on_step(done)
            own.append(read_with(method, grey, source.text, settings).error)
    return errors
