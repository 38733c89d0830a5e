"""Running the two networks for handwriting, which score each symbol at every step of a strip."""

import json
import string
from dataclasses import dataclass
from pathlib import Path

import numpy as np
from scipy.special import log_softmax

from recognizer.errors import ModelError
from recognizer.inference import open_network
from recognizer.lines.ctc import BLANK, columns_of
from recognizer.lines.cursive.hand import NETWORK_FILE, SCRIBBLE, Hand
from recognizer.lines.symbols import SYMBOLS
from recognizer.storage import MODELS

WORD_NETWORK_FILE = MODELS / "words.onnx"  # for a word alone, thinned and inked afresh
NEVER = -50.0  # the log-chance of a symbol that this network does not know

_LATIN_COLUMNS = columns_of(string.ascii_letters + string.digits)


@dataclass(frozen=True)
class Scores:
    """What a network makes of a strip. Step 0 is at the strip's right end."""

    log_chances: np.ndarray  # (steps, blank + SYMBOLS); a scribble counts as a blank
    scribble: np.ndarray  # for each step, the chance of a scribble


def score_strip(
    ink: np.ndarray, network: Path | Hand = NETWORK_FILE, *, persian_only: bool = False
) -> Scores:
    """Run a shipped network, or a hand's, on a strip.

    `ink` is uint8 (48, columns), 255 for ink, with the line's right end in column 0.
    `persian_only` shares out the chances of Latin letters and of a scribble among the rest.
    """
    if isinstance(network, Hand):
        symbols, own = network.symbols, network.score(ink)
    else:
        symbols, pixels = _fact("symbols", network), ink[np.newaxis, np.newaxis] / np.float32(255)
        own = open_network(network).run(None, {"strip": pixels})[0][:, 0]
    known = symbols.removesuffix(SCRIBBLE)
    if not set(known) <= set(SYMBOLS):
        raise ModelError(f"{network}: trained for other symbols")
    log_chances = np.full((len(own), 1 + len(SYMBOLS)), NEVER, np.float32)
    log_chances[:, [BLANK, *columns_of(known)]] = own[:, : 1 + len(known)]
    scribble = own[:, -1] if known != symbols else np.full(len(own), NEVER, np.float32)
    if persian_only:
        log_chances[:, _LATIN_COLUMNS] = NEVER
        return Scores(log_softmax(log_chances, axis=1), np.exp(scribble))
    log_chances[:, BLANK] = np.logaddexp(log_chances[:, BLANK], scribble)
    return Scores(log_chances, np.exp(scribble))


def confidence_weights(network: Path | Hand = NETWORK_FILE) -> list[float]:
    """The weights for `line.chance_to_be_right`, which were fitted to the network's mistakes."""
    if isinstance(network, Hand):
        return list(network.confidence)
    return json.loads(_fact("confidence", network))


def _fact(name: str, file: Path) -> str:
    """One entry of an ONNX file's metadata."""
    facts = open_network(file).get_modelmeta().custom_metadata_map
    if name not in facts:
        raise ModelError(f"{file}: not a network for handwriting")
    return facts[name]
