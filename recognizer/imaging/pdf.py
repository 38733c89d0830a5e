"""Drawing the pages of a PDF as a viewer shows them, with their filled fields and annotations."""

import io
import math
import threading
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass, field
from pathlib import Path
from typing import IO, Any

from PIL import Image

from recognizer.errors import ImageError, PasswordError, WrongPasswordError
from recognizer.imaging.load import MAX_PIXELS, PIXEL_LIMIT, SQUARE_ENOUGH
from recognizer.imaging.pdf_claims import Claims, read_claims

PDF_DPI = 300  # for pages of live text
PDF_PIXELS = 36_000_000  # a poster is drawn at fewer dots per inch
POINTS_PER_INCH = 72
DEEPEST_FORM = 100  # PDFium itself gives up sooner

_PDFIUM = threading.Lock()  # PDFium must never run in two threads at once


@dataclass(frozen=True)
class PdfFile:
    content: Path | bytes
    password: str = field(default="", repr=False)

    def stream(self) -> IO[bytes]:
        content = self.content
        return io.BytesIO(content) if isinstance(content, bytes) else content.open("rb")


def inspect_pdf(file: PdfFile, name: str) -> tuple[int, bool]:
    """The number of pages, and whether each needs a closer look before it is drawn."""
    with open_pdfium(file, name) as pdf, file.stream() as stream:
        claims = read_claims(stream)
        is_plain = claims.largest_picture <= MAX_PIXELS and claims.user_unit == 1
        return len(pdf), not (is_plain and claims.is_complete)


def draw_pdf_page(
    file: PdfFile, number: int, where: str, *, look_closer: bool
) -> tuple[Image.Image, float, bool]:
    """The page in colour, its dots per inch, and whether it draws any text of its own."""
    claims = _claims_of_page(file, number, where) if look_closer else Claims()
    _check_pixels(claims.largest_picture, where)
    # Opened anew for each page, because PDFium keeps all that it has parsed.
    with open_pdfium(file, where) as pdf:
        _draw_fields_too(pdf)
        page = pdf[number - 1]
        units_per_inch = POINTS_PER_INCH / claims.user_unit
        live_text = _has_live_text(page)
        scale = _pixels_per_unit(page, PDF_DPI / units_per_inch, live_text, where)
        # PDFium rounds sizes up; a hair less keeps a scan's exact size.
        picture = page.render(scale=scale * (1 - 1e-5), rev_byteorder=True).to_pil()
        return picture.convert("RGB"), scale * units_per_inch, live_text


@contextmanager
def open_pdfium(file: PdfFile, name: str) -> Iterator[Any]:
    """The file as a pypdfium2 document. PDFium's errors become ours, and call the file `name`."""
    import pypdfium2

    with _PDFIUM:
        try:
            with _unlock(file, name) as pdf:
                yield pdf
        except pypdfium2.PdfiumError as error:
            raise ImageError(f"{name}: a damaged or cut-off PDF") from error
        except OSError as error:
            raise ImageError(f"{name}: cannot be read ({error.strerror})") from error


def _unlock(file: PdfFile, name: str) -> Any:
    """Open the file with its password, or else without: one may be given for many files."""
    import pypdfium2
    import pypdfium2.raw as pdfium

    if file.password:
        with suppress(pypdfium2.PdfiumError, UnicodeError):
            return pypdfium2.PdfDocument(file.content, file.password)
    # A PDF without pages sets no error code, and would get an earlier file's. This resets it.
    pdfium.FPDF_LoadMemDocument64(b"?", 1, None)
    try:
        return pypdfium2.PdfDocument(file.content)
    except pypdfium2.PdfiumError as error:
        if error.err_code == pdfium.FPDF_ERR_SECURITY:
            cause = "encrypted with a certificate or a publisher's lock; save an unlocked copy"
            raise ImageError(f"{name}: {cause}") from error
        if error.err_code != pdfium.FPDF_ERR_PASSWORD:
            raise
        if file.password:
            raise WrongPasswordError(f"{name}: wrong password") from error
        raise PasswordError(f"{name}: encrypted; it needs a password") from error


def _claims_of_page(file: PdfFile, number: int, where: str) -> Claims:
    """The claims of one page, from a copy that PDFium saves with just its objects, uncompressed."""
    import pypdfium2

    with open_pdfium(file, where) as pdf, pypdfium2.PdfDocument.new() as copy:
        copy.import_pages(pdf, [number - 1])
        copy.save(saved := io.BytesIO())
        return read_claims(saved)


def _draw_fields_too(pdf: Any) -> None:
    """Have form fields drawn, also if the file says it is no form, as merged PDFs often do."""
    import pypdfium2.raw as pdfium

    pdf.get_formtype = lambda: pdfium.FORMTYPE_ACRO_FORM
    pdf.init_forms()


def _check_pixels(pixels: float, where: str) -> None:
    if pixels > MAX_PIXELS:
        raise ImageError(f"{where}: a picture in it is too large; {PIXEL_LIMIT}")


def _has_live_text(page: Any) -> bool:
    """Is there any text but the invisible kind, which OCR programs lay over a scan?"""
    import pypdfium2.raw as pdfium

    texts = page.get_objects([pdfium.FPDF_PAGEOBJ_TEXT], max_depth=DEEPEST_FORM)
    modes = (pdfium.FPDFTextObj_GetTextRenderMode(item.raw) for item in texts)
    return any(mode != pdfium.FPDF_TEXTRENDERMODE_INVISIBLE for mode in modes)


def _pixels_per_unit(page: Any, usual: float, live_text: bool, where: str) -> float:
    """The scale to draw a page at: a scan's own, so that nothing is blurred, or else `usual`."""
    import pypdfium2.raw as pdfium

    area = max(math.prod(page.get_size()), 1)
    scans = []
    for item in page.get_objects([pdfium.FPDF_PAGEOBJ_IMAGE], max_depth=DEEPEST_FORM):
        width, height = item.get_px_size()
        _check_pixels(width * height, where)  # a picture can also stand inside the page's text
        a, b, c, d, _, _ = item.get_matrix().get()
        if item.level == 0 and abs(a * d - b * c) > 0.9 * area and width * height:
            across, down = width / math.hypot(a, b), height / math.hypot(c, d)
            is_fax = max(across, down) > SQUARE_ENOUGH * min(across, down)
            scans.append(max(across, down) if is_fax else math.sqrt(across * down))
    # One picture alone is a scan. With anything else it may be a coarse background.
    alone = len(scans) == 1 and not live_text and math.sqrt(area) * scans[0] > 1000
    wanted = scans[0] if alone else max([usual, *scans])
    return min(wanted, math.sqrt(PDF_PIXELS / area))
