"""What printing, scanning and saving do to a clean line."""

import io

import numpy as np
from PIL import Image
from scipy import ndimage


def wear(grey: np.ndarray, size: float, rng: np.random.Generator) -> np.ndarray:
    """A worn copy of the same shape. `size` is the type size in pixels: twice an alef's height."""
    ink = 1 - grey.astype(np.float32) / 255
    if rng.random() < 0.6:
        ink = spread_ink(ink, size, rng)
    fate = rng.random()
    if fate < 0.3:
        return scan_in_black_and_white(ink, size, rng)
    if fate < 0.75:
        return save_small(ink, size, rng)
    return to_grey(ink)


def to_grey(ink: np.ndarray) -> np.ndarray:
    return (255.5 - 255 * ink.clip(0, 1)).astype(np.uint8)


def smooth_noise(shape: tuple[int, ...], grain: float, rng: np.random.Generator) -> np.ndarray:
    """Random hills and hollows, about `grain` pixels wide and one unit high."""
    rows, columns = shape
    coarse = rng.standard_normal((int(rows / grain) + 2, int(columns / grain) + 2), np.float32)
    return np.asarray(Image.fromarray(coarse).resize((columns, rows), Image.Resampling.BILINEAR))


def spread_ink(ink: np.ndarray, size: float, rng: np.random.Generator) -> np.ndarray:
    """Bolder or lighter strokes. Uneven pressure makes the blots and breaks of letterpress."""
    blurred = ndimage.gaussian_filter(ink, size * rng.uniform(0.008, 0.03, 2), truncate=2.5)
    level = rng.uniform(0.24, 0.58) * blurred.max()
    if rng.random() < 0.35:
        pressure = smooth_noise(ink.shape, size * rng.uniform(0.05, 0.4), rng)
        blurred *= 1 + rng.uniform(0.08, 0.28) * pressure
    return ((blurred - level) * (0.9 / max(level, 0.1)) * rng.uniform(1, 2) + 0.5).clip(0, 1)


def shrink(ink: np.ndarray, factor: float) -> np.ndarray:
    rows, columns = ink.shape
    small = (max(1, round(columns * factor)), max(1, round(rows * factor)))
    return np.asarray(Image.fromarray(ink).resize(small, Image.Resampling.HAMMING))


def enlarge(grey: np.ndarray, shape: tuple[int, ...]) -> np.ndarray:
    return np.asarray(Image.fromarray(grey).resize((shape[1], shape[0]), Image.Resampling.BICUBIC))


def scan_in_black_and_white(ink: np.ndarray, size: float, rng: np.random.Generator) -> np.ndarray:
    """Ragged edges and specks, as from a one-bit scanner at 150 to 300 dpi."""
    small = shrink(ink, min(1, rng.uniform(26, 56) / size))
    noise = rng.standard_normal(small.shape, np.float32) * rng.uniform(0.02, 0.1)
    black = small + noise > rng.uniform(0.35, 0.6)
    if rng.random() < 0.3:
        black.flat[rng.integers(black.size, size=rng.integers(black.size // 700 + 1))] = True
    return enlarge(to_grey(black.astype(np.float32)), ink.shape)


def save_small(ink: np.ndarray, size: float, rng: np.random.Generator) -> np.ndarray:
    """A screenshot or a photo: few pixels, some blur and noise, perhaps JPEG."""
    small = shrink(ink, min(1, 12 * 2.8 ** rng.random() / size))
    if rng.random() < 0.4:
        small = ndimage.gaussian_filter(small, rng.uniform(0.3, 0.7), truncate=2.5)
    small = small ** rng.uniform(0.7, 1.3) * rng.uniform(0.65, 1.1)
    noise = rng.standard_normal(small.shape, np.float32) * (0.045 * rng.random() ** 2)
    grey = to_grey(small + noise)
    if rng.random() < 0.6:
        file = io.BytesIO()
        Image.fromarray(grey).save(file, "JPEG", quality=int(rng.integers(35, 90)))
        grey = np.asarray(Image.open(file))
    return enlarge(grey, ink.shape)
