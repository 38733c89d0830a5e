"""However a letter was written, lit and saved, the answer is the same."""

import numpy as np
import pytest
from PIL import Image, ImageDraw, ImageOps
from scipy import ndimage

from recognizer import read_letter
from recognizer.alphabet import LETTERS
from recognizer.letter.thinning import thin
from recognizer.training.letters.samples import draw_neatly
from tests.letters import saved


def coloured(grey, ink, paper):
    return np.asarray(ImageOps.colorize(Image.fromarray(grey), ink, paper))


def grainy(picture, amount):
    return (picture + np.random.default_rng(0).normal(0, amount, picture.shape)).clip(0, 255)


def resized(grey, side):
    return np.asarray(Image.fromarray(grey).resize((side, side), Image.Resampling.LANCZOS))


def with_margin(grey, margin):
    return np.pad(grey, margin, constant_values=255)


def cropped(grey):
    picture = Image.fromarray(grey)
    return np.asarray(picture.crop(ImageOps.invert(picture).getbbox()))


def boxed(grey, inset):
    picture = Image.fromarray(with_margin(grey, 50))
    ImageDraw.Draw(picture).rectangle((inset, inset, 355 - inset, 355 - inset), outline=0, width=4)
    return picture


def ruled(grey, *, squared=False):
    paper = np.full(grey.shape, 245, np.uint8)
    paper[20::60] = paper[21::60] = paper[22::60] = 130
    return np.minimum(grey, np.minimum(paper, paper.T) if squared else paper)


def speckled(grey):
    return np.where(np.random.default_rng(0).random(grey.shape) < 0.004, 0, grey)


RAMP = np.linspace(0.35, 1, 256)
VIGNETTE = np.outer(*[1 - 0.3 * np.linspace(-1, 1, 256) ** 2] * 2)
VARIANTS = {
    "chalk on a board": lambda g: grainy(coloured(g, "#e8e8e0", "#24452f"), 8),
    "chalk in uneven light": lambda g: (255 - 0.7 * g) * RAMP,
    "light ink on nothing": lambda g: saved(np.dstack([0 * g + 255] * 3 + [255 - g])),
    "pencil": lambda g: grainy(coloured(g, "#b4b4b4", "#ebebeb"), 6),
    "pencil in uneven light": lambda g: grainy((180 + 0.22 * g) * RAMP, 2),
    "dark corners": lambda g: grainy((140 + 0.4 * g) * VIGNETTE, 2),
    "red pen": lambda g: saved(coloured(g, "#e02020", "#fff8e0"), "JPEG", quality=40),
    "yellow pen": lambda g: coloured(g, "#ffe000", "white"),
    "uneven light": lambda g: grainy((60 + 0.7 * g) * RAMP, 3),
    "a sharp shadow": lambda g: (50 + 0.75 * g) * np.where(np.arange(256) < 110, 0.5, 1),
    "40 pixels": lambda g: resized(g[18:-18, 18:-18], 40),
    "cropped to the ink": cropped,
    "small in a large picture": lambda g: with_margin(resized(g, 70), ((100, 1300), (1500, 300))),
    "small in a grainy picture": lambda g: grainy(0.8 * with_margin(resized(g, 90), 300), 8),
    "a hairline": lambda g: ~ndimage.binary_dilation(thin(g < 128).skeleton, np.ones((2, 2))),
    "a fat marker": lambda g: ndimage.minimum_filter(g, 7),
    "a box at the rim": lambda g: boxed(g, 0),
    "a box around it": lambda g: boxed(g, 40),
    "ruled paper": ruled,
    "squared paper": lambda g: ruled(g, squared=True),
    "specks": speckled,
}


@pytest.mark.parametrize("variant", VARIANTS)
def test_the_answer_is_the_same(variant):
    chars = "ابخدسکلنهی"
    answers = [read_letter(VARIANTS[variant](draw_neatly(char))).letter for char in chars]
    assert answers == list(chars)


def test_nine_in_ten_are_read_at_20_pixels_where_a_dot_is_one_faint_pixel():
    drawn = [(each.char, draw_neatly(each.char, seed)) for each in LETTERS for seed in range(6)]
    right = [read_letter(resized(g[18:-18, 18:-18], 20)).letter == char for char, g in drawn]
    assert np.mean(right) >= 0.9


def test_a_50_megapixel_photo():
    photo = Image.new("L", (8192, 6144), 200)
    photo.paste(Image.fromarray(resized(draw_neatly("ش"), 1500) // 2 + 73), (5000, 900))
    result = read_letter(saved(photo, "JPEG"))
    left, top, right, bottom = result.stages.prepared.box
    assert result.letter == "ش"
    assert 5000 < left < right < 6500 and 900 < top < bottom < 2400


@pytest.mark.parametrize(
    "picture",
    [
        np.full((100, 100), 255),
        np.zeros((100, 100)),
        np.zeros((1, 1)),
        np.zeros((80, 80, 4)),
        grainy(np.full((256, 256), 220) * RAMP, 2),
        grainy(np.full((56, 56), 180), 8),
        with_margin(np.zeros((2, 2)), 60),
    ],
)
def test_blank_paper_is_not_a_letter(picture):
    result = read_letter(picture)
    assert (result.letter, result.reason, result.stages) == (None, "blank", None)


@pytest.mark.parametrize("grain", [0, 5, 10])
def test_shadows_and_heavy_grain_are_never_read_as_a_letter(grain):
    for light in (VIGNETTE, np.tile(RAMP, (256, 1))):
        assert read_letter(grainy(220 * light, grain)).letter is None
