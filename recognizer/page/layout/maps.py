"""What the finder sees. It is a small network that paints maps of the page."""

from dataclasses import dataclass

import numpy as np
from PIL import Image

from recognizer.imaging.blobs import find_blobs
from recognizer.imaging.morphology import opening
from recognizer.imaging.quantiles import median
from recognizer.inference import open_network
from recognizer.lines.glyphs import Script
from recognizer.storage import MODELS

MODEL_FILE = MODELS / "finder.onnx"
SCRIPTS: tuple[Script, ...] = ("print", "nastaliq", "handwriting")
FILLERS = ("leader", "bullet", "check_box", "checked_box")
REGIONS = ("text", "figure", "formula", "ruling")  # the last is a notebook's paper
# The network's two outputs: maps of half the picture's size, and scores for classes at a quarter.
FINE = ("band", "across", "down", "filler", "size", "light")
COARSE = {"turn": 4, "script": len(SCRIPTS), "filler_kind": len(FILLERS), "region": len(REGIONS)}
BAND = 0.17  # type sizes to each side of a line's centre
USUAL_SIZE = 16  # pixels; the network knows this type size best
STRIDE, COARSEST_STRIDE = 2, 32  # pixels to a cell of the fine maps, and of the deepest layer
PADDING = 8  # pixels of paper around the picture, as the network was shown few letters at an edge
RULE_GAP = 6  # cells
LIKELY = 0.5  # a chance

Cells = tuple[np.ndarray, np.ndarray]  # the rows and the columns of some cells of a map


@dataclass(frozen=True)
class Maps:
    """The first four are chances from 0 to 1. Size, light, turn and script hold on the band."""

    band: np.ndarray  # along the centre of each line
    across: np.ndarray  # ruled lines, and the edges of shaded cells
    down: np.ndarray
    filler: np.ndarray  # dot leaders, bullets and check boxes
    size: np.ndarray  # the type size, in cells of the map
    light: np.ndarray  # above 0 where the text is lighter than its ground
    # These four are (classes, rows / 2, columns / 2): scores, which `softmax` makes into chances.
    turn: np.ndarray  # for each number of quarter turns
    script: np.ndarray  # for each of SCRIPTS
    filler_kind: np.ndarray  # for each of FILLERS
    region: np.ndarray  # for each of REGIONS
    cell: float  # pixels of the page to one cell
    turns: int  # the quarter turns anticlockwise that the page was given first
    grey: np.ndarray  # the picture that the network saw, with STRIDE pixels to a cell


def sigmoid(score: np.ndarray) -> np.ndarray:
    """Log-odds as chances."""
    odds_against = np.exp(-score.clip(-30, 30))
    return 1 / (1 + odds_against)


def softmax(scores: np.ndarray) -> np.ndarray:
    """Scores for classes, along the first axis, as chances that add up to 1."""
    odds = np.exp(scores - scores.max(axis=0))
    return odds / odds.sum(axis=0)


def mean_softmax(scores: np.ndarray, cells: Cells) -> np.ndarray:
    """The chance of each class of a coarse map, over some cells of the fine maps."""
    rows, columns = cells
    return softmax(scores[:, rows[::3] // 2, columns[::3] // 2]).mean(axis=1)


def patches(mask: np.ndarray) -> list[Cells]:
    """The cells of each connected part."""
    return find_blobs(mask).pixels()


def values_at(values: np.ndarray, points: np.ndarray) -> np.ndarray:
    """A map's values at points (x, y); beyond its edge, those of the edge."""
    cells = np.minimum(np.maximum(points.astype(int), 0), (values.shape[1] - 1, len(values) - 1))
    return values[cells[..., 1], cells[..., 0]]


def look_at(page: Image.Image, zoom: float, turns: int) -> Maps:
    """Run the network once, on the page scaled by `zoom` and given some quarter turns."""
    width, height = (max(int(side * zoom), 1) for side in page.size)
    smoothing = Image.Resampling.HAMMING if zoom < 1 else Image.Resampling.BICUBIC
    small = np.rot90(np.asarray(page.resize((width, height), smoothing, reducing_gap=1.5)), turns)
    paper = median(np.r_[small[0], small[-1], small[:, 0], small[:, -1]])
    margins = [(PADDING, PADDING + -(side + 2 * PADDING) % COARSEST_STRIDE) for side in small.shape]
    padded = np.pad(small, margins, constant_values=paper) / np.float32(255)
    outputs = open_network(MODEL_FILE).run(None, {"grey": padded[np.newaxis, np.newaxis]})

    def unpadded(scores: np.ndarray, stride: int) -> np.ndarray:
        rows, columns = (-(-side // stride) for side in small.shape)
        return scores[0, :, PADDING // stride :, PADDING // stride :][:, :rows, :columns]

    fine, coarse = unpadded(outputs[0], STRIDE), unpadded(outputs[1], 2 * STRIDE)
    band, across, down, filler = sigmoid(fine[:4])
    # A rule that runs between two words can pass for a letter there, so short gaps are closed.
    across, down = -opening(-across, RULE_GAP, 1), -opening(-down, RULE_GAP, 0)
    size = USUAL_SIZE / STRIDE * np.exp2(fine[4].clip(-2, 4))
    turn, script, kind, region = np.split(coarse, np.cumsum(list(COARSE.values()))[:-1])
    cell = STRIDE * max(page.size) / max(width, height)
    return Maps(
        band, across, down, filler, size, fine[5], turn, script, kind, region, cell, turns, small
    )
