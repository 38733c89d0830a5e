import io
import struct
import zlib

import numpy as np
import pillow_heif
import pytest
from hypothesis import given
from hypothesis import strategies as st
from hypothesis.extra.numpy import array_shapes, arrays, scalar_dtypes
from PIL import Image, ImageOps

from recognizer.errors import ImageError
from recognizer.imaging.documents import count_pages
from recognizer.imaging.load import MAX_PIXELS, load_grey
from tests.letters import CHANGES, KEPT, KHE, damaged, grey_of, quickly, saved

GREY = grey_of(KHE, zoom=2, margin=8)
PICTURE = Image.fromarray(GREY)


def on_nothing(colour, hidden=(0, 0, 0)):
    rgb = np.where(GREY[..., None] == 0, colour, hidden)
    return Image.fromarray(np.dstack([rgb, 255 - GREY]).astype(np.uint8))


def as_heic():
    file = io.BytesIO()
    pillow_heif.from_pillow(PICTURE.convert("RGB")).save(file, quality=90)
    return file.getvalue()


FORMS = {
    "png": lambda: saved(PICTURE),
    "dark ink on nothing": lambda: saved(on_nothing((0, 0, 0))),
    "grey with alpha": lambda: saved(on_nothing((0, 0, 0)).convert("LA")),
    "palette": lambda: saved(PICTURE.convert("RGB").quantize(4)),
    "palette with a clear colour": lambda: saved(on_nothing((0, 0, 0)).quantize(4)),
    "16-bit png": lambda: saved(GREY.astype(np.uint16) * 257),
    "16-bit tiff": lambda: saved(GREY.astype(np.uint16) * 257, "TIFF"),
    "float tiff": lambda: saved((GREY / 255).astype(np.float32), "TIFF"),
    "cmyk": lambda: saved(PICTURE.convert("CMYK"), "JPEG", quality=95),
    "fax tiff": lambda: saved(PICTURE.convert("1"), "TIFF", compression="group4"),
    "webp": lambda: saved(PICTURE, "WEBP"),
    "bmp": lambda: saved(PICTURE, "BMP"),
    "gif": lambda: saved(PICTURE, "GIF", save_all=True, append_images=[ImageOps.flip(PICTURE)]),
    "avif": lambda: saved(PICTURE, "AVIF"),
    "heic": as_heic,
    "ico": lambda: saved(PICTURE, "ICO", sizes=[PICTURE.size]),
}


@pytest.mark.parametrize("form", FORMS)
def test_every_form_shows_the_same_picture(form):
    grey = load_grey(FORMS[form]())
    assert grey.dtype == np.uint8
    assert np.array_equal(grey > 127, GREY > 127)


def test_light_ink_on_nothing_gets_a_dark_page():
    assert np.array_equal(load_grey(saved(on_nothing((255, 255, 255)))), 255 - GREY)


def test_opaque_paper_with_clear_corners_stays_paper():
    alpha = np.full(GREY.shape, 255, np.uint8)
    alpha[:4, :4] = 0
    assert np.array_equal(load_grey(np.dstack([GREY, alpha])), GREY)


def test_sixteen_bits_keep_their_shades():
    assert load_grey(saved(np.array([[0, 257 * 100, 65535]], np.uint16))).tolist() == [
        [0, 100, 255]
    ]


@pytest.mark.parametrize("orientation", range(1, 9))
@pytest.mark.parametrize("file_format", ["JPEG", "PNG", "TIFF", "WEBP"])
def test_exif_orientation_is_applied_once(orientation, file_format):
    exif = Image.Exif()
    exif[0x0112] = orientation
    upright = ImageOps.exif_transpose(Image.open(io.BytesIO(saved(PICTURE, exif=exif))))
    grey = load_grey(saved(PICTURE, file_format, exif=exif))
    assert np.array_equal(grey > 127, np.asarray(upright) > 127)


def test_every_kind_of_source(tmp_path):
    path = tmp_path / "حرف خ.jpg"  # a Persian name, and the wrong suffix
    path.write_bytes(saved(PICTURE))
    with path.open("rb") as file:
        for source in (path, str(path), file, file, PICTURE, GREY, GREY / 255, GREY > 0):
            assert np.array_equal(load_grey(source), GREY)
        assert not file.closed


def png_header(width, height):
    chunks = b"IHDR" + struct.pack(">IIBBBBB", width, height, 8, 0, 0, 0, 0), b"IDAT"
    return b"\x89PNG\r\n\x1a\n" + b"".join(
        struct.pack(">I", len(each) - 4) + each + struct.pack(">I", zlib.crc32(each))
        for each in chunks
    )


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        (b"", "empty"),
        (b"hello", "not a picture"),
        (b"%PDF-1.7", "PDF"),
        (saved(PICTURE)[:90], "cut short"),
        (png_header(9000, 9000), "too large"),
        (png_header(90_000, 90_000), "too large"),
    ],
    ids=range(6),
)
def test_a_refusal_names_the_file_and_the_cause(tmp_path, data, cause):
    (tmp_path / "bad.png").write_bytes(data)
    with pytest.raises(ImageError, match=f"bad.png: .*{cause}"):
        load_grey(tmp_path / "bad.png")


@pytest.mark.parametrize(
    "inner", [png_header(9000, 9000), struct.pack("<IiiHH24x", 40, 9000, 18_000, 1, 32)], ids="pb"
)
def test_an_icon_is_refused_by_its_true_size_not_its_listed_one(inner):
    listing = struct.pack("<3H4B2H2I", 0, 1, 1, 16, 16, 0, 0, 1, 32, len(inner), 22)
    with pytest.raises(ImageError, match=r"icon: too large \(9000 x"):
        load_grey(listing + inner, name="icon")


def test_missing_files_and_folders(tmp_path):
    with pytest.raises(ImageError, match="no such file"):
        load_grey(tmp_path / "gone.png")
    with pytest.raises(ImageError, match="folder"):
        load_grey(tmp_path)


def test_a3_at_600_dpi_is_within_the_limit():
    assert MAX_PIXELS > 7016 * 9921


def loads_or_is_refused(source):
    try:
        grey = load_grey(source, name="upload")
    except ImageError as error:
        return str(error).startswith("upload: ")
    return grey.dtype == np.uint8 and grey.ndim == 2 and grey.size > 0


@quickly
@given(st.sampled_from(["png", "cmyk", "fax tiff", "webp", "bmp", "gif"]), CHANGES, KEPT)
def test_a_damaged_file_loads_or_is_refused(form, changes, keep):
    assert loads_or_is_refused(damaged(FORMS[form](), changes, keep))


@quickly
@given(arrays(scalar_dtypes(), array_shapes(min_dims=0, max_dims=4, min_side=0, max_side=5)))
def test_any_array_loads_or_is_refused(array):
    assert loads_or_is_refused(array)


@quickly
@given(arrays(np.uint8, array_shapes(min_dims=2, max_dims=2)), st.sampled_from(["PNG", "TIFF"]))
def test_lossless_files_come_back_exactly(grey, file_format):
    assert np.array_equal(load_grey(saved(grey, file_format)), grey)


@pytest.mark.parametrize("kind", ["PNG", "JPEG", "GIF"])
def test_a_cut_off_picture_is_refused_on_opening_in_our_own_words(kind):
    noise = np.random.default_rng(0).integers(0, 256, (90, 90), np.uint8)
    Image.fromarray(noise).save(file := io.BytesIO(), kind)
    assert count_pages(file.getvalue() + b"a phone's own data", "whole") == 1
    with pytest.raises(ImageError, match=r"^cut: damaged or cut short; copy or download it again$"):
        count_pages(file.getvalue()[:-500], "cut")
