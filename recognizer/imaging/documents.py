"""Files that may hold many pages: PDF and TIFF. Any other picture is a document of one page."""

import io
import math
import os
import threading
import warnings
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np
from PIL import Image, ImageOps

from recognizer.errors import ImageError
from recognizer.imaging.load import MAX_PIXELS, Source, load_grey, name_of, open_image, to_grey

MAX_PAGES = 5000
PDF_DPI = 300  # for pages of live text
PDF_PIXELS = 36_000_000  # a poster is drawn at fewer dots per inch
POINTS_PER_INCH = 72
SUBFILE_TYPE, THUMBNAIL = 254, 1  # a TIFF tag, and its bit for a small copy of another frame

_PDFIUM = threading.Lock()  # PDFium must never run in two threads at once


@dataclass(frozen=True)
class Scan:
    """One page as a viewer shows it."""

    grey: np.ndarray
    colour: Image.Image | None  # only when asked for, and only if the page has colour
    dpi: float | None


@dataclass(frozen=True)
class Document:
    name: str
    page_count: int
    load: Callable[..., Scan]  # load(number, colour=False); the first page is number 1


@contextmanager
def open_document(source: Source, *, name: str | None = None) -> Iterator[Document]:
    """Count the pages now; each is decoded only when it is loaded."""
    name = name or name_of(source)
    if isinstance(source, np.ndarray):
        yield Document(name, 1, lambda *_, **__: Scan(load_grey(source, name=name), None, None))
    elif isinstance(source, Image.Image):
        yield _picture_document(source, name)
    elif _is_pdf(content := _rereadable(source)):
        with _open_pdf(content, name) as pdf:
            count = len(pdf)
        _check_page_count(count, name)
        yield Document(name, count, partial(_load_pdf_page, content, name))
    else:
        with open_image(content, name=name) as image:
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
    if isinstance(content, Path) and content.is_file() and os.access(content, os.R_OK):
        with content.open("rb") as file:
            content = file.read(1024)
    # Mail programs sometimes leave a few bytes before the header.
    return isinstance(content, bytes) and b"%PDF-" in content[:1024]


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
        with warnings.catch_warnings(action="ignore"):
            image.seek(frames[number - 1])
        where = f"{name}, page {number}" if len(frames) > 1 else name
        grey = to_grey(image, name=where)
        dpi = float(image.info.get("dpi", (0, 0))[0])
        # Cameras claim 72 dpi, whatever they show.
        return Scan(grey, _colour_of(image) if colour else None, dpi if 90 <= dpi <= 2400 else None)

    return Document(name, len(frames), load)


def _colour_of(image: Image.Image) -> Image.Image | None:
    if image.mode not in ("RGB", "RGBA", "P", "CMYK", "YCbCr"):
        return None
    if image.has_transparency_data and image.convert("RGBA").getchannel("A").getextrema()[0] != 255:
        return None  # the grey page has the right background for its ink
    try:
        return ImageOps.exif_transpose(image).convert("RGB")
    except Exception:  # broken metadata; the grey page is still right
        return None


@contextmanager
def _open_pdf(content: Path | bytes, name: str) -> Iterator[Any]:
    import pypdfium2

    with _PDFIUM:
        try:
            with pypdfium2.PdfDocument(content) as pdf:
                yield pdf
        except pypdfium2.PdfiumError as error:
            if "password" in str(error).lower() or "security" in str(error).lower():
                raise ImageError(f"{name}: encrypted; save a copy without its password") from error
            raise ImageError(f"{name}: a damaged or cut-off PDF") from error
        except OSError as error:
            raise ImageError(f"{name}: cannot be read ({error.strerror})") from error


def _pixels_per_point(page: Any, where: str) -> float:
    """A scanned page is drawn at the scan's own resolution, so that nothing is blurred."""
    import pypdfium2.raw as pdfium

    area = max(math.prod(page.get_size()), 1)
    scans, live_text = [], False
    for item in page.get_objects(max_depth=4):
        if item.type == pdfium.FPDF_PAGEOBJ_TEXT:
            mode = pdfium.FPDFTextObj_GetTextRenderMode(item.raw)
            live_text |= mode != pdfium.FPDF_TEXTRENDERMODE_INVISIBLE
        elif item.type == pdfium.FPDF_PAGEOBJ_IMAGE:
            pixels = math.prod(item.get_px_size())
            if pixels > MAX_PIXELS:
                raise ImageError(
                    f"{where}: too large; the limit is {MAX_PIXELS // 10**6} megapixels"
                )
            left, bottom, right, top = item.get_bounds()
            covered = (right - left) * (top - bottom)
            if item.level == 0 and covered > 0.9 * area:
                scans.append(math.sqrt(pixels / covered))
    usual = PDF_DPI / POINTS_PER_INCH
    # One picture alone is a scan. With anything else it may be a coarse background.
    alone = len(scans) == 1 and not live_text and math.sqrt(area) * scans[0] > 1000
    wanted = scans[0] if alone else max([usual, *scans])
    return min(wanted, math.sqrt(PDF_PIXELS / area))


def _load_pdf_page(content: Path | bytes, name: str, number: int, *, colour: bool = False) -> Scan:
    where = f"{name}, page {number}"
    # Opened anew for each page, because PDFium keeps all that it has parsed.
    with _open_pdf(content, where) as pdf:
        page = pdf[number - 1]
        scale = _pixels_per_point(page, where)
        # PDFium rounds sizes up; a hair less keeps a scan's exact size.
        picture = page.render(scale=scale * (1 - 1e-5), rev_byteorder=True).to_pil().convert("RGB")
    return Scan(to_grey(picture, name=where), picture if colour else None, scale * POINTS_PER_INCH)
