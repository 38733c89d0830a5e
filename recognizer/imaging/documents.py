"""Files that may hold many pages: PDF and TIFF. Any other picture is a document of one page."""

import io
import os
import warnings
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np
from PIL import Image

from recognizer.errors import ImageError
from recognizer.imaging.load import (
    Source,
    explained,
    load_grey,
    name_of,
    open_image,
    refuse_if_cut_off,
    starts_like_a_picture,
    stated_dpi,
    to_grey,
    turn_upright,
)

MAX_PAGES = 5000
SUBFILE_TYPE, THUMBNAIL = 254, 1  # a TIFF tag, and its bit for a small copy of another frame


@dataclass(frozen=True)
class Scan:
    """One page as a viewer shows it."""

    grey: np.ndarray
    colour: Image.Image | None  # only when asked for, and only if the page has colour
    dpi: float | None
    # If it is a PDF's page with text of its own, this fetches the glyphs that can be seen.
    own_glyphs: Callable[[], Sequence[Any]] | None = None


@dataclass(frozen=True)
class Document:
    name: str
    page_count: int
    load: Callable[..., Scan]  # load(number, colour=False); the first page is number 1


@contextmanager
def open_document(
    source: Source, *, name: str | None = None, password: str | None = None
) -> Iterator[Document]:
    """Open a file and count its pages. Each is decoded only when it is loaded.

    A locked PDF raises `PasswordError` without a `password`, and `WrongPasswordError` with a wrong
    one. Any other file ignores the password.
    """
    name = name or name_of(source)
    if isinstance(source, np.ndarray):
        yield Document(name, 1, lambda *_, **__: Scan(load_grey(source, name=name), None, None))
    elif isinstance(source, Image.Image):
        yield _picture_document(source, name)
    elif _is_pdf(content := _rereadable(source)):
        yield _pdf_document(content, name, password or "")
    else:
        with open_image(content, name=name) as image:
            refuse_if_cut_off(image, name)
            yield _picture_document(image, name)


def _rereadable(source: Any) -> Any:
    """A path stays a path; an open file becomes its bytes."""
    if isinstance(source, str | os.PathLike):
        return Path(source)
    if isinstance(source, io.IOBase) and source.seekable():
        source.seek(0)
    content = source.read() if hasattr(source, "read") else source
    return bytes(content) if isinstance(content, bytearray) else content


def _is_pdf(content: Any) -> bool:
    start = content
    if isinstance(content, Path):
        with suppress(OSError):  # opening it as a picture will say what is wrong
            if content.is_file():
                with content.open("rb") as file:
                    start = file.read(1024)
    # Mail programs sometimes leave a few bytes before the header.
    if not isinstance(start, bytes) or b"%PDF-" not in start[:1024]:
        return False
    # A picture may have "%PDF-" in its comment.
    return start.startswith(b"%PDF-") or not starts_like_a_picture(start)


def _check_page_count(count: int, name: str) -> None:
    if count > MAX_PAGES:
        raise ImageError(f"{name}: too many pages; the limit is {MAX_PAGES:,}")
    if count == 0:
        raise ImageError(f"{name}: it has no pages")


def _tiff_frames(image: Any, name: str) -> list[int]:
    """The frames that are pages. A broken chain of them must not pass for a shorter document."""
    frames: list[int] = []
    try:
        with warnings.catch_warnings(action="ignore"):
            for frame in range(2 * MAX_PAGES + 1):
                image.seek(frame)
                if not (frame and image.tag_v2.get(SUBFILE_TYPE, 0) & THUMBNAIL):
                    frames.append(frame)
                if not image.tag_v2.next or len(frames) > MAX_PAGES:
                    break
    except Exception as error:
        raise ImageError(f"{name}: damaged or cut short after page {len(frames)}") from error
    _check_page_count(len(frames), name)
    return frames


def _picture_document(image: Image.Image, name: str) -> Document:
    frames = _tiff_frames(image, name) if image.format == "TIFF" else [image.tell()]

    def load(number: int, *, colour: bool = False) -> Scan:
        where = f"{name}, page {number}" if len(frames) > 1 else name
        with explained(where):
            image.seek(frames[number - 1])
        grey = to_grey(image, name=where)
        coloured = _colour_of(image, (grey.shape[1], grey.shape[0])) if colour else None
        if coloured is image and len(frames) > 1:
            coloured = image.copy()  # the next page is decoded into the same place
        dpi = max(stated_dpi(image) or [0])
        return Scan(grey, coloured, dpi if 90 <= dpi <= 2400 else None)  # cameras always claim 72

    return Document(name, len(frames), load)


def _colour_of(image: Image.Image, size: tuple[int, int]) -> Image.Image | None:
    """The upright picture in RGB at this size, or None if it is grey. Copied only if need be."""
    if image.mode not in ("RGB", "RGBA", "P", "CMYK", "YCbCr"):
        return None
    if image.has_transparency_data and image.convert("RGBA").getchannel("A").getextrema()[0] != 255:
        return None  # the grey page has the right background for its ink
    colour = turn_upright(image, like=image)
    colour = colour if colour.mode == "RGB" else colour.convert("RGB")
    return colour if colour.size == size else colour.resize(size, Image.Resampling.BICUBIC)


def _pdf_document(content: Path | bytes, name: str, password: str) -> Document:
    # Imported here, so that pictures need not wait for PDFium.
    from recognizer.imaging.pdf import PdfFile, draw_pdf_page, inspect_pdf
    from recognizer.imaging.pdf_glyphs import visible_glyphs

    file = PdfFile(content, password)
    count, look_closer = inspect_pdf(file, name)
    _check_page_count(count, name)

    def load(number: int, *, colour: bool = False) -> Scan:
        where = f"{name}, page {number}"
        picture, dpi, has_text = draw_pdf_page(file, number, where, look_closer=look_closer)
        glyphs = partial(visible_glyphs, file, number, where, picture.size) if has_text else None
        return Scan(to_grey(picture, name=where), picture if colour else None, dpi, glyphs)

    return Document(name, count, load)


def named_pages(source: Source, name: str, password: str = "") -> Iterator[tuple[str, np.ndarray]]:
    """Each page in grey, with what to call it in a message."""
    with open_document(source, name=name, password=password) as document:
        for number in range(1, document.page_count + 1):
            own_name = f"{name}, page {number}" if document.page_count > 1 else name
            yield own_name, document.load(number).grey


def count_pages(source: Source, name: str, password: str = "") -> int:
    with open_document(source, name=name, password=password) as document:
        return document.page_count
