"""Gathering written lines with their text: from pictures, from proofreading, and from hands."""

import os
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import groupby
from operator import attrgetter
from pathlib import Path
from tempfile import TemporaryDirectory

from recognizer.errors import ImageError, blamed_on
from recognizer.export.proofread import ProofreadPage, SourceFile, locate_page, scan_as_read
from recognizer.export.saved_file import is_saved, open_saved
from recognizer.imaging.areas import Box, enclosing
from recognizer.imaging.documents import open_document
from recognizer.lines.cursive.guesses import letters_of
from recognizer.lines.cursive.hand import (
    SCRIBBLE,
    WIDEST_LINE,
    WrittenLine,
    is_hand,
    load_hand,
    shipped_hand,
)
from recognizer.lines.cursive.line import CursiveTrace, trace_line
from recognizer.lines.order import from_the_right, to_logical
from recognizer.page.document import leaves_of
from recognizer.page.documents import read_scan
from recognizer.page.proofreading import checked_handwriting, same_place
from recognizer.page.reading import Progress
from recognizer.page.results import Line, Page
from recognizer.page.text_filter import is_convincing
from recognizer.sheets.sentences import SENTENCES
from recognizer.teaching.hands.matching import match_lines
from recognizer.training.scoring import comparable, edit_distance

WORST_FIT = 0.6  # the share of a line's letters that may have been misread
UNLIKE_PRINT = 0.25  # the share of a line's words that are doubtful
LEAST_FITTING = 0.4  # of the characters on a picture, or else its lines fit by chance
MOST_PAIRS = 10_000_000  # lines times characters, which is some twenty full pages
# Signs and dotless letters that the network lacks, and what it has in their place.
TO_WRITTEN = str.maketrans(",;?%–—٫“”ٮڡٯں", '،؛؟٪--/""بفقن')


@dataclass(frozen=True)
class LinePlace:
    page: int
    line: int  # from 1, in reading order
    text: str  # as it was read, to know it by


@dataclass(frozen=True)
class Gathered:
    name: str  # of the file
    lines: tuple[WrittenLine, ...]
    left_out: tuple[LinePlace, ...] = ()  # as they do not fit their text


@dataclass(frozen=True)
class _Piece:
    """A line, or a part of one, that the cursive network has read."""

    place: LinePlace
    box: Box
    latin: bool
    trace: CursiveTrace


def gather_lines(
    path: os.PathLike[str], name: str, progress: Progress, text: str | None = None
) -> Gathered:
    """From a NAME.hand, saved proofreading, or a picture or PDF that shows `text`.

    A picture without a text must be a copy of the worksheet's sentences.
    """
    with blamed_on(name):
        if is_hand(path):
            return Gathered(name, load_hand(path).lines)
        if not is_saved(path):
            with open_document(path, name=name) as document:
                numbers = range(1, document.page_count + 1)
                pages = (read_scan(document.load(n), name, n, "auto", progress) for n in numbers)
                return lines_with_text(name, pages, text)
        with open_saved(path, name) as saved, TemporaryDirectory() as folder:
            files = saved.unpack_files(Path(folder))
            corrected = [n for n, page in enumerate(saved.contents.pages) if page.corrections]
            return proofread_lines(name, files, saved.whole_pages(corrected), progress)


def lines_with_text(name: str, pages: Iterable[Page], text: str | None) -> Gathered:
    """The handwriting on pages that have just been read. `text` needs no line breaks."""
    pieces = [piece for page in pages for piece in _cursive_pieces(page)]
    if not pieces:
        raise ImageError(f"{name}: no handwriting was found")
    text_lines = SENTENCES if text is None else list(map(_writable, text.splitlines()))
    if len(pieces) * sum(map(len, text_lines)) > MOST_PAIRS:
        raise ImageError(f"{name}: too large to match with its text; give a few pages at a time")
    texts = match_lines([piece.place.text for piece in pieces], text_lines)
    found = _gathered(name, zip(pieces, texts, strict=True))
    misfits = sum(len(place.text) for place in found.left_out)
    if misfits > (1 - LEAST_FITTING) * sum(len(piece.place.text) for piece in pieces):
        what = "is no copy of the sentences" if text is None else "does not fit its text"
        raise ImageError(f"{name}: the writing {what}")
    return found


def proofread_lines(
    name: str, files: Sequence[SourceFile], pages: Iterable[ProofreadPage], progress: Progress
) -> Gathered:
    """The handwritten lines that a person has seen to.

    Saved work keeps no strips, so each page that has such lines is read again.
    """
    pairs: list[tuple[_Piece, str]] = []
    for page in pages:
        if checked := list(checked_handwriting(page.read, page.corrections)):
            index, number = locate_page(files, page.number)
            file = files[index]
            with open_document(file.content, name=file.name, password=file.password) as document:
                scan = scan_as_read(page.read, document, number)
            fresh = read_scan(scan, file.name, page.number, page.read.method, progress)
            pairs += _with_strips(checked, list(_cursive_pieces(fresh)))
    return _gathered(name, pairs)


def _with_strips(
    checked: Iterable[tuple[Line, list[str]]], pieces: Sequence[_Piece]
) -> Iterator[tuple[_Piece, str]]:
    """Pair the corrected text of each piece of these lines with the piece at the same place."""
    for line, texts in checked:
        typed = zip(line.words, texts, strict=True)
        # Ink that was skipped has no strip, so what was typed in its place is passed over.
        was_read = ((word, text) for word, text in typed if word.text)
        for _, group in groupby(was_read, lambda pair: pair[0].piece):
            words, own = zip(*group, strict=True)
            index = same_place(enclosing(word.box for word in words), [p.box for p in pieces])
            if index is not None and any(own):
                yield pieces[index], _writable(" ".join(own))


def _cursive_pieces(page: Page) -> Iterator[_Piece]:
    """Also "print" that reads badly: the finder takes a tidy hand for print, beside real print."""
    lines = (line for leaf in leaves_of(page.body) for line in leaf.lines)
    for number, line in enumerate(lines, 1):
        was_read = (word for word in line.words if word.piece >= 0)
        for index, group in groupby(was_read, attrgetter("piece")):
            words, stages, latin = list(group), line.stages[index], line.left_to_right
            trace = stages.reading.trace
            if not isinstance(trace, CursiveTrace):
                is_unsure = len(words) > 2 and not is_convincing(stages.reading)
                if not is_unsure and sum(word.doubtful for word in words) < UNLIKE_PRINT * len(
                    words
                ):
                    continue
                trace = trace_line(stages.image.grey)
            text = to_logical(" ".join(word.best.chars for word in trace.words), latin_line=latin)
            box = enclosing(word.box for word in words)
            yield _Piece(LinePlace(page.number, number, text), box, latin, trace)


def _gathered(name: str, pairs: Iterable[tuple[_Piece, str]]) -> Gathered:
    lines, left_out = [], []
    for piece, text in pairs:
        if _fits(piece, text):
            lines.append(
                WrittenLine(piece.trace.strip, from_the_right(text, latin_line=piece.latin))
            )
        else:
            left_out.append(piece.place)
    return Gathered(name, tuple(lines), tuple(left_out))


def _writable(text: str) -> str:
    """The text in the network's own symbols, without vowels and other signs that it lacks."""
    text = comparable(text).replace("ه\u0654", "ۀ").translate(TO_WRITTEN)
    known = shipped_hand().symbols.removesuffix(SCRIBBLE)
    return " ".join("".join(char for char in text if char in known).split())


def _fits(piece: _Piece, text: str) -> bool:
    truth, read = letters_of(text), letters_of(piece.place.text)
    is_near = edit_distance(truth, read) < WORST_FIT * max(len(truth), len(read))
    return is_near and piece.trace.strip.shape[1] <= WIDEST_LINE
