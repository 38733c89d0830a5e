"""The one loader: any picture, as a viewer shows it, in shades of grey."""

import errno
import io
import math
import os
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from importlib import import_module
from pathlib import Path
from typing import Any, BinaryIO

import numpy as np
from PIL import Image, UnidentifiedImageError

from recognizer.errors import ImageError

__all__ = ["MAX_PIXELS", "Source", "load_grey", "name_of", "open_image", "to_grey"]

Source = str | os.PathLike[str] | bytes | bytearray | BinaryIO | Image.Image | np.ndarray

MAX_PIXELS = 80_000_000  # A3 at 600 dpi is 70 million
PIXEL_LIMIT = f"the limit is {MAX_PIXELS // 1_000_000} megapixels"
# Pillow knows more, but some of those start other programs (EPS runs Ghostscript).
FORMATS = ("PNG", "JPEG", "TIFF", "WEBP", "BMP", "GIF", "PPM", "AVIF", "JPEG2000", "ICO")
HEIF_BRANDS = (b"heic", b"heix", b"heim", b"heis", b"hevc", b"hevx", b"mif1", b"msf1")
LAST_BYTES = {"PNG": b"IEND\xaeB`\x82", "JPEG": b"\xff\xd9", "MPO": b"\xff\xd9", "GIF": b"\0;"}
ICON = b"\0\0\1\0"
EXIF_ORIENTATION = 0x0112
UPRIGHT = {
    2: Image.Transpose.FLIP_LEFT_RIGHT,
    3: Image.Transpose.ROTATE_180,
    4: Image.Transpose.FLIP_TOP_BOTTOM,
    5: Image.Transpose.TRANSPOSE,
    6: Image.Transpose.ROTATE_270,
    7: Image.Transpose.TRANSVERSE,
    8: Image.Transpose.ROTATE_90,
}
SQUARE_ENOUGH = 1.05  # a pixel's long side over its short one; more, and the picture is stretched
LONGEST_PIXEL = 4.5  # the largest such ratio that we believe; a coarse fax has 2.1
LIGHT_INK = 170  # grey level; lighter ink on a transparent ground was meant for a dark page
FLAT_COLOUR = 24  # grey levels; opaque parts that vary less than this are all ink


def load_grey(source: Source, *, name: str | None = None) -> np.ndarray:
    """A (height, width) array from 0 (black) to 255 (white). Of several frames, the first.

    Arrays may be grey, RGB or RGBA: bytes, 16-bit, floats in 0..1, or booleans (True is white).
    Every failure is an `ImageError` that starts with `name`.
    """
    name = name or name_of(source)
    if isinstance(source, np.ndarray):
        return _array_to_grey(source, name)
    if isinstance(source, Image.Image):
        return to_grey(source, name=name)
    with open_image(source, name=name) as image:
        image.draft("L", None)  # a JPEG then skips its colour, which halves the work
        return to_grey(image, name=name)


def name_of(source: object) -> str:
    """What to call an input in a message."""
    if isinstance(source, str | os.PathLike):
        return str(source)
    name = getattr(source, "name", None) or getattr(source, "filename", None)
    return name if isinstance(name, str) else "image"


@contextmanager
def open_image(
    source: str | os.PathLike[str] | bytes | bytearray | BinaryIO, *, name: str | None = None
) -> Iterator[Image.Image]:
    """Open a file by its content, whatever its suffix. Only the header is read so far."""
    name = name or name_of(source)
    with explained(name):
        file = _binary_file(source, name)
    with file:
        with explained(name):
            start = file.read(16)
            if start.startswith(ICON):
                _check_size(*_icon_size(file), name)
            image = Image.open(file, formats=_formats_for(start, name))
        yield image


def refuse_if_cut_off(image: Any, name: str) -> None:
    """Raise `ImageError` if the file of a picture that was just opened stops too early.

    Decoding is slow, so it is tried only if the file lacks its format's last bytes. Such a file
    may still be whole: phones add data of their own after a JPEG.
    """
    if ending := LAST_BYTES.get(image.format):
        with explained(name):
            image.fp.seek(-len(ending), os.SEEK_END)
            if image.fp.read() != ending:
                _check_size(image.width, image.height, name)
                image.load()


def to_grey(image: Image.Image, *, name: str = "image") -> np.ndarray:
    """The current frame of a Pillow image: upright, on a background, in square grey pixels."""
    _check_size(image.width, image.height, name)
    with explained(name):
        size = _size_in_square_pixels(image)  # first, as loading a TIFF forgets how it was turned
        if size:
            _check_size(*size, name)
        image.load()
        if image.mode.startswith(("I", "F")):
            grey = Image.fromarray(_to_bytes(np.asarray(image)))
            if _zero_is_white(image):
                grey = grey.point(lambda level: 255 - level)
        elif image.mode == "LAB":
            grey = image.getchannel("L")
        elif image.has_transparency_data:
            grey = _lay_on_background(image)
        else:
            grey = image if image.mode == "L" else image.convert("L")
        grey = turn_upright(grey, like=image)
        return np.array(grey.resize(size, Image.Resampling.BICUBIC) if size else grey)


def turn_upright(picture: Image.Image, *, like: Image.Image) -> Image.Image:
    """Rotate or mirror the picture as the EXIF orientation of `like` asks."""
    turn = UPRIGHT.get(_orientation(like))
    return picture if turn is None else picture.transpose(turn)


def stated_dpi(image: Image.Image) -> tuple[float, float] | None:
    """Dots per inch across and down, if the file states two sound numbers."""
    try:
        across, down = map(float, image.info["dpi"])
    except (KeyError, TypeError, ValueError, ZeroDivisionError):
        return None
    return (across, down) if 1 < across < math.inf and 1 < down < math.inf else None


def starts_like_a_picture(start: bytes) -> bool:
    Image.init()
    accepts = (Image.OPEN[kind][1] for kind in FORMATS if kind in Image.OPEN)
    return start[4:8] == b"ftyp" or any(accept and accept(start) for accept in accepts)


@contextmanager
def explained(name: str) -> Iterator[None]:
    """Turn the many ways in which a decoder fails into one error that a user can act on."""
    try:
        with warnings.catch_warnings(action="ignore"):  # about odd metadata, or our own limit
            yield
    except ImageError:
        raise
    except FileNotFoundError as error:
        raise ImageError(f"{name}: no such file") from error
    except PermissionError as error:
        raise ImageError(f"{name}: no permission to read it") from error
    except (Image.DecompressionBombError, MemoryError) as error:
        raise ImageError(f"{name}: too large; {PIXEL_LIMIT}") from error
    except UnidentifiedImageError as error:
        kinds = "PNG, JPEG, TIFF, WebP, BMP, GIF, HEIC or AVIF"
        raise ImageError(f"{name}: damaged, or not a picture (use {kinds})") from error
    except Exception as error:
        if isinstance(error, OSError) and error.errno not in (
            None,
            errno.EINVAL,
        ):  # the disk's fault
            raise ImageError(f"{name}: cannot be read ({error.strerror})") from error
        raise ImageError(f"{name}: damaged or cut short; copy or download it again") from error


def _check_size(width: int, height: int, name: str) -> None:
    if width * height > MAX_PIXELS:
        raise ImageError(f"{name}: too large ({width} x {height} pixels); {PIXEL_LIMIT}")
    if width * height == 0:
        raise ImageError(f"{name}: the picture has no pixels")


def _binary_file(source: object, name: str) -> BinaryIO:
    """A file of our own that can be rewound, so that the caller's is never closed."""
    if isinstance(source, str | os.PathLike):
        path = Path(source)
        if path.is_dir():
            raise ImageError(f"{name}: this is a folder, not a picture")
        return path.open("rb") if path.is_file() else io.BytesIO(path.read_bytes())
    if isinstance(source, io.IOBase) and source.seekable():
        source.seek(0)
    data = source.read() if hasattr(source, "read") else source
    if not isinstance(data, bytes | bytearray):
        raise ImageError(f"{name}: expected a path, bytes, a binary file, an image or an array")
    return io.BytesIO(data)


def _formats_for(start: bytes, name: str) -> tuple[str, ...]:
    if not start:
        raise ImageError(f"{name}: the file is empty")
    if start.startswith(b"%PDF"):
        raise ImageError(f"{name}: this is a PDF, not a picture")
    if start[4:8] == b"ftyp" and start[8:12] in HEIF_BRANDS:
        import pillow_heif

        pillow_heif.register_heif_opener()
        return (*FORMATS, "HEIF")
    if start[:2] in (b"II", b"MM"):
        import_module("PIL.TiffImagePlugin")  # or Pillow imports its plugins for all formats
    return FORMATS


def _icon_size(file: BinaryIO) -> tuple[int, int]:
    """An icon's true size. Its list of contents may lie, and Pillow decodes it as it opens it."""
    from PIL import BmpImagePlugin, IcoImagePlugin, PngImagePlugin

    file.seek(0)
    offset = IcoImagePlugin.IcoFile(file).entry[0].offset
    file.seek(offset)
    is_png = file.read(4) == b"\x89PNG"
    file.seek(offset)
    return (PngImagePlugin.PngImageFile if is_png else BmpImagePlugin.DibImageFile)(file).size


def _size_in_square_pixels(image: Image.Image) -> tuple[int, int] | None:
    """The size that makes the pixels square, or None if they are. A fax's are twice as tall."""
    dpi = stated_dpi(image) if image.format else None  # an edited copy keeps stale metadata
    if dpi is None or not SQUARE_ENOUGH < max(dpi) / min(dpi) < LONGEST_PIXEL:
        return None
    (across, down), (width, height) = dpi, image.size
    if _orientation(image) > 4:  # on its side
        across, down = down, across
        if image.format != "TIFF":  # Pillow has already swapped a TIFF's sides
            width, height = height, width
    return round(width * max(dpi) / across), round(height * max(dpi) / down)


def _orientation(image: Image.Image) -> int:
    try:
        return int(image.getexif().get(EXIF_ORIENTATION, 1))
    except Exception:  # a viewer still shows a picture whose metadata is broken
        return 1


def _zero_is_white(image: Image.Image) -> bool:
    """Does this TIFF count ink, not light? Pillow allows for that only up to 8 bits."""
    photometric_interpretation = 262
    return getattr(image, "tag_v2", {}).get(photometric_interpretation) == 0


def _lay_on_background(image: Image.Image) -> Image.Image:
    """Put white behind what is transparent, or black if the ink itself is light."""
    if image.mode not in ("LA", "RGBA"):
        image = image.convert("LA" if image.mode == "La" else "RGBA")
    grey, alpha = image.convert("L"), image.getchannel("A")
    faintest, strongest = alpha.getextrema()
    if faintest == 255:
        return grey
    solid = alpha.point(lambda level: 255 * (2 * level > strongest))
    counts = np.cumsum(grey.histogram(solid))
    darkest, middle, lightest = np.searchsorted(counts, counts[-1] * np.array([0.002, 0.5, 0.998]))
    # Opaque paper with dark writing on it is light too, but it is not of one colour.
    light_ink = middle > LIGHT_INK and (lightest - darkest < FLAT_COLOUR or darkest > LIGHT_INK)
    return Image.composite(grey, Image.new("L", image.size, 0 if light_ink else 255), alpha)


def _to_bytes(levels: np.ndarray) -> np.ndarray:
    """Bring any depth to 0..255. Pillow would clip 16-bit grey to a white page."""
    if levels.dtype == np.uint8:
        return levels
    levels = np.nan_to_num(levels.astype(np.float32), copy=False, posinf=0, neginf=0)
    brightest = float(levels.max())
    white = next((top for top in (1, 255, 4095, 65535) if brightest <= top * 1.001), brightest)
    levels *= 255 / white
    return np.rint(levels.clip(0, 255, out=levels), out=levels).astype(np.uint8)


def _array_to_grey(array: np.ndarray, name: str) -> np.ndarray:
    if array.ndim == 3 and array.shape[2] == 1:
        array = array[:, :, 0]
    is_picture = array.ndim == 2 or (array.ndim == 3 and array.shape[2] <= 4 and array.shape[2])
    if not is_picture or array.dtype.kind not in "buif":
        raise ImageError(f"{name}: a {array.dtype} array of shape {array.shape} is not a picture")
    _check_size(array.shape[1], array.shape[0], name)
    levels = _to_bytes(array)
    return levels if levels.ndim == 2 else to_grey(Image.fromarray(levels), name=name)
