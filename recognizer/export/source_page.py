"""What the formats are written from."""

import io
import re
import zlib
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, field
from pathlib import Path

import numpy as np
from PIL import Image

from recognizer.export.notices import Notice, ignore
from recognizer.imaging.documents import Scan
from recognizer.page.results import Page

LOSSLESS_BITS = 1.5  # a page that needs more per pixel is a photograph, and JPEG suits it
LONGEST_JPEG = 65_000  # pixels
BAND = 256  # rows
A4_INCHES = 11.69
# Control characters, and the lone surrogates that stand for undecodable bytes of a file name.
_UNWRITABLE = re.compile("[\x00-\x1f\x7f\ud800-\udfff\ufffe\uffff]")


@dataclass(frozen=True)
class PageImage:
    """A page image, compressed the way a PDF stores it."""

    data: bytes
    compression: str
    colour_space: str
    bits: int
    dpi: float


@dataclass(frozen=True)
class SourcePage:
    page: Page
    source: str  # the name of the file that it came from
    picture: PageImage | None = None  # for a PDF: the page as a picture,
    original: Path | bytes | None = None  # or else the PDF that it came from
    highlight: bool = False  # mark doubtful words, in the formats that can
    password: str = field(default="", repr=False)  # opens `original`
    notify: Callable[[Notice], None] = ignore
    # Keeps a picture (its file name, its bytes) beside a Markdown file, and gives its relative
    # path. Without it, pictures are embedded in the Markdown.
    save_picture: Callable[[str, bytes], str] | None = None


def writable(text: str) -> str:
    """The text with U+FFFD for each character that XML or UTF-8 cannot hold."""
    return _UNWRITABLE.sub("\ufffd", text)


def _bands(image: Image.Image) -> Iterator[np.ndarray]:
    """The image in bands of rows: a whole copy of a large scan takes hundreds of megabytes."""
    for top in range(0, image.height, BAND):
        yield np.asarray(image.crop((0, top, image.width, min(top + BAND, image.height))))


def _deflate(bands: Iterable[np.ndarray], level: int) -> bytes:
    packer = zlib.compressobj(level)
    return b"".join([*(packer.compress(band.tobytes()) for band in bands), packer.flush()])


def compress_picture(scan: Scan) -> PageImage:
    dpi = scan.dpi or max(max(scan.grey.shape) / A4_INCHES, 96)
    if scan.colour and any((band != band[..., :1]).any() for band in _bands(scan.colour)):
        image, space = scan.colour, "DeviceRGB"
    else:
        image, space = Image.fromarray(scan.grey), "DeviceGray"
        if not any(image.histogram()[1:255]):
            bits = (np.packbits(band > 0, axis=1) for band in _bands(image))
            return PageImage(_deflate(bits, 6), "FlateDecode", space, 1, dpi)
    some_rows = _deflate((band[::16] for band in _bands(image)), 1)
    is_flat = 8 * len(some_rows) < LOSSLESS_BITS * scan.grey[::16].size
    if is_flat or max(image.size) > LONGEST_JPEG:
        return PageImage(_deflate(_bands(image), 4), "FlateDecode", space, 8, dpi)
    file = io.BytesIO()
    image.save(file, "JPEG", quality=88, comment=b"")
    return PageImage(file.getvalue(), "DCTDecode", space, 8, dpi)
