"""What the formats are written from."""

import io
import re
import zlib
from dataclasses import dataclass

import numpy as np
from PIL import Image

from recognizer.imaging.documents import Scan
from recognizer.page.results import Page

LOSSLESS_BITS = 1.5  # a page that needs more per pixel is a photograph, and JPEG suits it
A4_INCHES = 11.69
# Control characters, and the lone surrogates that stand for undecodable bytes of a file name.
_UNWRITABLE = re.compile("[\x00-\x1f\x7f\ud800-\udfff\ufffe\uffff]")


@dataclass(frozen=True)
class Picture:
    """A page image, compressed the way a PDF stores it."""

    data: bytes
    compression: str
    colour_space: str
    bits: int
    dpi: float


@dataclass(frozen=True)
class Sheet:
    page: Page
    source: str  # the name of the file that it came from
    picture: Picture | None = None  # only a PDF needs it


def writable(text: str) -> str:
    return _UNWRITABLE.sub("\ufffd", text)


def compress_picture(scan: Scan) -> Picture:
    dpi = scan.dpi or max(max(scan.grey.shape) / A4_INCHES, 96)
    pixels = np.asarray(scan.colour) if scan.colour else scan.grey
    if pixels.ndim == 3 and all(np.array_equal(pixels[..., n], scan.grey) for n in range(3)):
        pixels = scan.grey
    space = "DeviceRGB" if pixels.ndim == 3 else "DeviceGray"
    if pixels.ndim == 2 and ((pixels == 0) | (pixels == 255)).all():
        bits = np.packbits(pixels > 0, axis=1).tobytes()
        return Picture(zlib.compress(bits), "FlateDecode", space, 1, dpi)
    some_rows = pixels[::16]
    if 8 * len(zlib.compress(some_rows.tobytes(), 1)) < LOSSLESS_BITS * scan.grey[::16].size:
        return Picture(zlib.compress(pixels.tobytes(), 4), "FlateDecode", space, 8, dpi)
    if max(scan.grey.shape) > 65_000:  # more than JPEG can hold
        return Picture(zlib.compress(pixels.tobytes(), 1), "FlateDecode", space, 8, dpi)
    file = io.BytesIO()
    Image.fromarray(pixels).save(file, "JPEG", quality=88)
    return Picture(file.getvalue(), "DCTDecode", space, 8, dpi)
