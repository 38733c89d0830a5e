"""What printing, scanning, photographing and saving do to clean ink.

Ink runs from 0 (paper) to 1, and grey from 255 to 0. `size` is the type size in pixels.
The two recipes at the end mix the steps: for a printed line, and for a page.
"""

import io

import numpy as np
from PIL import Image
from scipy import ndimage

Rng = np.random.Generator


def to_ink(grey: np.ndarray) -> np.ndarray:
    return 1 - grey.astype(np.float32) / 255


def to_grey(ink: np.ndarray) -> np.ndarray:
    return (255.5 - 255 * ink.clip(0, 1)).astype(np.uint8)


def smooth_noise(shape: tuple[int, ...], grain: float, rng: Rng) -> np.ndarray:
    """Value noise: random hills and hollows, about `grain` pixels wide and one unit high."""
    rows, columns = shape
    coarse = rng.standard_normal((int(rows / grain) + 2, int(columns / grain) + 2), np.float32)
    return np.asarray(Image.fromarray(coarse).resize((columns, rows), Image.Resampling.BILINEAR))


def shrink(ink: np.ndarray, factor: float) -> np.ndarray:
    rows, columns = ink.shape
    small = (max(1, round(columns * factor)), max(1, round(rows * factor)))
    return np.asarray(Image.fromarray(ink).resize(small, Image.Resampling.HAMMING))


def enlarge(grey: np.ndarray, shape: tuple[int, ...]) -> np.ndarray:
    return np.asarray(Image.fromarray(grey).resize((shape[1], shape[0]), Image.Resampling.BICUBIC))


def blur(ink: np.ndarray, reach: float | np.ndarray) -> np.ndarray:
    return ndimage.gaussian_filter(ink, reach, truncate=2.5)


def with_grain(ink: np.ndarray, amount: float, rng: Rng) -> np.ndarray:
    return ink + rng.standard_normal(ink.shape, np.float32) * amount


def with_specks(black: np.ndarray, count: int | np.integer, rng: Rng) -> np.ndarray:
    specks = np.zeros(black.shape, bool)
    specks.flat[rng.integers(black.size, size=count)] = True
    return black | specks


def with_skips(black: np.ndarray, grain: float, rng: Rng) -> np.ndarray:
    """The pen has left no ink here and there."""
    return black & (smooth_noise(black.shape, grain, rng) < rng.uniform(0.55, 1.35))


def through_jpeg(grey: np.ndarray, quality: int | np.integer) -> np.ndarray:
    file = io.BytesIO()
    Image.fromarray(grey).save(file, "JPEG", quality=int(quality))
    return np.array(Image.open(file))


def bend(size: float, rng: Rng, grey: np.ndarray, *labels: np.ndarray) -> list[np.ndarray]:
    """Distort a line a little, so that a few dozen fonts stand for thousands.

    `labels` are pictures of whole numbers, which move with the ink.
    """
    rows, columns = shape = grey.shape
    strength = size * rng.uniform(0, 0.03)
    # Taller or shorter ascenders, teeth and tails; and a baseline that wanders.
    y = np.arange(rows)[:, None] + smooth_noise((rows, 1), 0.3 * size, rng) * (0.045 * size)
    y = y + smooth_noise((1, columns), 6 * size, rng) * (size * rng.uniform(0, 0.04))
    y = y + smooth_noise(shape, 0.4 * size, rng) * (0.7 * strength)
    x = np.arange(columns) + smooth_noise(shape, 0.35 * size, rng) * strength
    nearest = (y + 0.5).astype(int) * columns + (x + 0.5).astype(int)
    bent = ndimage.map_coordinates(grey, (y, x), order=1, cval=255)
    return [bent, *(each.take(nearest, mode="clip") for each in labels)]


def spread_ink(ink: np.ndarray, size: float, rng: Rng) -> np.ndarray:
    """Bolder or lighter strokes. Uneven pressure makes the blots and breaks of letterpress."""
    blurred = blur(ink, size * rng.uniform(0.008, 0.03, 2))
    level = rng.uniform(0.24, 0.58) * blurred.max()
    if rng.random() < 0.35:
        pressure = smooth_noise(ink.shape, size * rng.uniform(0.05, 0.4), rng)
        blurred *= 1 + rng.uniform(0.08, 0.28) * pressure
    return ((blurred - level) * (0.9 / max(level, 0.1)) * rng.uniform(1, 2) + 0.5).clip(0, 1)


def as_dot_matrix(ink: np.ndarray, size: float, rng: Rng) -> np.ndarray:
    """Ink from 0 to 255, as the pins of a receipt printer would strike it."""
    pitch, finer = size / rng.uniform(11, 22), 5  # a pin's cell is drawn `finer` pixels wide
    pins = shrink(ink, 1 / pitch)
    struck = pins > rng.uniform(0.3, 0.5) * pins.max()
    away = np.hypot(*np.mgrid[:finer, :finer] - finer // 2)
    dot = (finer * rng.uniform(0.28, 0.55) - away + 0.5).clip(0, 1)
    dots = Image.fromarray(np.kron(struck, 255 * dot).astype(np.uint8))
    return np.asarray(dots.resize(ink.shape[::-1], Image.Resampling.HAMMING))


def dithered(grey: np.ndarray, size: float, rng: Rng) -> np.ndarray:
    """A line on a grey ground, in black and white dots, as a fax or a copier renders it."""
    ground = rng.uniform(0.02, 0.35)
    ink = ground + (rng.uniform(0.75, 1) - ground) * blur(to_ink(grey), size * rng.uniform(0, 0.02))
    zoom = rng.uniform(30, 64) / size
    fine = enlarge(to_grey(ink), tuple(max(round(zoom * side), 1) for side in grey.shape))
    if rng.random() < 0.6:
        dots = Image.fromarray(fine).convert("1")  # error diffusion
    else:  # a halftone screen
        rows, columns = np.indices(fine.shape) * rng.uniform(1.2, 2.4)
        dots = Image.fromarray(fine > 128 + 62 * (np.sin(rows) + np.sin(columns)))
    return np.asarray(dots.convert("L").resize(grey.shape[::-1], Image.Resampling.BILINEAR))


def wear_line(grey: np.ndarray, size: float, rng: Rng, *, small: float = 0.45) -> np.ndarray:
    """A worn copy of a printed line. The share `small` are saved with too few pixels."""
    ink, fate = to_ink(grey), rng.random()
    scanned = 0.75 * (1 - small) - 0.1
    if fate < scanned / 3:  # a light scan, in which the hairlines break
        ink = blur(ink, size * rng.uniform(0.012, 0.025))
        ink = (ink / max(ink.max(), 0.1)) ** rng.uniform(1.0, 1.6)
    elif rng.random() < 0.6:
        ink += (spread_ink(ink, size, rng) - ink) * min(rng.uniform(0.25, 0.8 + small), 1)

    if fate < scanned:  # in black and white, at 150 to 300 dpi
        fewer = shrink(ink, min(1, rng.uniform(26, 56) / size))
        black = with_grain(fewer, rng.uniform(0.02, 0.1), rng) > rng.uniform(0.35, 0.6)
        specks = rng.integers(black.size // 700 + 1) * (rng.random() < 0.3)
        return enlarge(to_grey(with_specks(black, specks, rng).astype(np.float32)), ink.shape)
    if fate > scanned + small:
        return to_grey(ink)
    fewer = shrink(ink, min(1, 12 * 2.8 ** rng.random() / size))
    if rng.random() < 0.4:
        fewer = blur(fewer, rng.uniform(0.3, 0.7))
    fewer = fewer.clip(0) ** rng.uniform(0.7, 1.3) * rng.uniform(0.65, 1.1)
    grey = to_grey(with_grain(fewer, 0.045 * rng.random() ** 2, rng))
    grey = through_jpeg(grey, rng.integers(35, 90)) if rng.random() < 0.6 else grey
    return enlarge(grey, ink.shape)


def wear_page(grey: np.ndarray, rng: Rng) -> np.ndarray:
    """A page in uneven light, through a lens and into a file."""
    light = (grey.clip(0, 255) / np.float32(255)) ** rng.choice([1, 2 ** rng.uniform(-0.6, 0.9)])
    if rng.random() < 0.16:  # the other side of the leaf shows through
        behind = np.roll(blur(light[:, ::-1], rng.uniform(0, 0.8)), rng.integers(4, 40), axis=0)
        light = light * (1 - rng.uniform(0.05, 0.19) * (1 - behind))
    if rng.random() < 0.3:
        patches = smooth_noise(grey.shape, max(grey.shape) * rng.uniform(0.25, 1), rng)
        shade = (patches * rng.uniform(0.03, 0.15) + rng.uniform(0.55, 1)).clip(0.3, 1.05)
        light = light * shade + rng.uniform(0, 0.1)
    if rng.random() < 0.08:  # the shadow in a book's gutter
        away = (np.arange(grey.shape[1]) - rng.uniform(0, grey.shape[1])) / rng.uniform(6, 40)
        light = light * (1 - rng.uniform(0.3, 0.75) * np.exp(-(away**2)))
    if rng.random() < 0.3:
        light = blur(light, rng.uniform(0.3, 0.9))
    if rng.random() < 0.4:
        light = with_grain(light, 0.043 * rng.random() ** 2, rng)
    worn = to_grey(1 - light)
    return through_jpeg(worn, rng.integers(30, 86)) if rng.random() < 0.25 else worn
