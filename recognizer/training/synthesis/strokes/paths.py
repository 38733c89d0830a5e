"""Pen paths: reading them from templates, and varying them as hands do.

A point is a complex number x + yj, so that adding moves it and multiplying turns and scales it.
"""

import numpy as np

Stroke = np.ndarray  # points that the pen passes without being lifted
Curves = list[np.ndarray]  # a stroke as written in a template: its smooth runs between corners

SPACING = 3.0  # between the points of a stroke, so that smoothing acts alike everywhere
STEPS = np.linspace(0, 1, 4, endpoint=False)[:, None]
# Catmull-Rom: each point of the curve is a weighted mean of the four nearest template points.
SPLINE = (STEPS ** np.arange(4)) @ np.array(
    [[0, 1, 0, 0], [-0.5, 0, 0.5, 0], [1, -2.5, 2, -0.5], [-0.5, 1.5, -1.5, 0.5]]
)


def parse_path(text: str) -> list[Curves]:
    """The strokes of a path such as "0,0 10,5! 20,0; 5,5"."""
    strokes = []
    for stroke in text.split(";"):
        curves: list[list[complex]] = [[]]
        for word in stroke.split():
            point = complex(*map(float, word.rstrip("!").split(",")))
            curves[-1].append(point)
            if word.endswith("!") and len(curves[-1]) > 1:
                curves.append([point])
        strokes.append([np.array(curve) for curve in curves])
    return strokes


def smooth(points: np.ndarray) -> Stroke:
    """A curve through the points."""
    if len(points) < 2:
        return points
    padded = np.concatenate([[2 * points[0] - points[1]], points, [2 * points[-1] - points[-2]]])
    fours = np.stack([padded[:-3], padded[1:-2], padded[2:-1], padded[3:]], axis=1)
    return np.append(fours @ SPLINE.T, points[-1])


def trace(curves: Curves, rng: np.random.Generator, shake: float) -> Stroke:
    """Write a template's stroke, missing each of its points by about `shake`."""
    return chain([smooth(curve + shake * random_points(rng, len(curve))) for curve in curves])


def chain(pieces: list[Stroke]) -> Stroke:
    """Join strokes into one, moving each to where the one before it ended."""
    stroke = pieces[0]
    for piece in pieces[1:]:
        stroke = np.concatenate([stroke, piece[1:] - piece[0] + stroke[-1]])
    return stroke


def blend(stroke: Stroke, other: Stroke, share: float) -> Stroke:
    """A stroke that is `share` of the way to being the other."""
    return (1 - share) * stroke + share * np.interp(_progress(stroke), _progress(other), other)


def evenly_spaced(stroke: Stroke) -> Stroke:
    """Resample the stroke, with a point every SPACING along it."""
    along = np.append(0, np.cumsum(abs(np.diff(stroke))))
    return np.interp(np.linspace(0, along[-1], int(along[-1] / SPACING) + 2), along, stroke)


def random_points(rng: np.random.Generator, count: int | np.integer) -> np.ndarray:
    return rng.standard_normal(2 * count).view(complex)


def box_of(points: np.ndarray) -> tuple[complex, complex]:
    """The top left corner, and the size as width + height j."""
    corner = complex(points.real.min(), points.imag.min())
    return corner, complex(points.real.max(), points.imag.max()) - corner


def extent(points: np.ndarray) -> float:
    size = box_of(points)[1]
    return max(size.real, size.imag, 1e-6)


def lean(strokes: list[Stroke], rng: np.random.Generator, amount: float) -> list[Stroke]:
    """Stretch, slant and turn strokes together about (0, 0). `amount` is 1 for most hands."""
    stretch, slant, turn = amount * rng.standard_normal(3).clip(-2.3, 2.3) * (0.17, 0.14, 0.085)
    rotation = np.exp(1j * turn)
    across, down = np.exp(stretch / 2) * rotation, (1j - slant) / np.exp(stretch / 2) * rotation
    return [stroke.real * across + stroke.imag * down for stroke in strokes]


def warp(strokes: list[Stroke], rng: np.random.Generator, amount: float) -> list[Stroke]:
    """Bend strokes together, as if they were drawn on a rubber sheet."""
    size = extent(np.concatenate(strokes))
    waves = random_points(rng, 4) * 3 / size
    phases, pulls = rng.uniform(0, 2 * np.pi, 4), random_points(rng, 4) * 0.018 * size * amount
    return [stroke + np.sin((stroke[:, None] * waves).real + phases) @ pulls for stroke in strokes]


def _progress(stroke: Stroke) -> np.ndarray:
    """How far along the stroke each point is, from 0 to 1."""
    distances = np.append(0, np.cumsum(abs(np.diff(stroke))))
    return distances / max(distances[-1], 1e-6)
