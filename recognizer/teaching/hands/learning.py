"""Fine-tuning the cursive network on somebody's lines, by gradient descent on the CTC loss."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, replace

import numpy as np
from scipy import ndimage

from recognizer.errors import RecognizerError
from recognizer.lines.ctc import BLANK
from recognizer.lines.cursive.guesses import letters_of, search_line
from recognizer.lines.cursive.hand import (
    MOST_COLUMNS,
    MOST_LINES,
    Hand,
    WrittenLine,
    shipped_hand,
)
from recognizer.lines.cursive.layers import Weights, cursive_network
from recognizer.lines.cursive.network import score_strip
from recognizer.lines.printed.strip import STEP
from recognizer.training.scoring import edit_distance
from recognizer.training.synthesis.wear import smooth_noise

FEWEST_LINES, FEWEST_LETTERS = 4, 80
KEPT_BACK, MOST_KEPT_BACK = 5, 60  # one line in so many, for the test
TEST_AT = 0.7  # of the way through; from then on, the lines that were kept back are learnt too
PEAK_RATE = 3e-4
WARM_UP = 0.05  # of the way through
STEP_COLUMNS = 700  # of writing in one step, which is two or three short lines
LONGEST_GRADIENT = 20
# The columns to learn from are this many times the square root of those that there are.
EFFORT, MOST_EFFORT = 1300, 600_000


@dataclass(frozen=True)
class Learnt:
    """A hand, and its letter error rate on the lines that were kept back."""

    hand: Hand
    kept_back: int
    before: float  # with the shipped network
    after: float

    @property
    def has_helped(self) -> bool:
        return self.after < self.before


def learn_hand(
    lines: Iterable[WrittenLine], progress: Callable[[int, int], object], seed: int = 0
) -> Learnt:
    """Tune the shipped network on these lines. `progress(percent, 100)` may raise, to cancel."""
    lines = list({line.strip.tobytes(): line for line in lines}.values())  # each line once
    columns = sum(line.strip.shape[1] for line in lines)
    _check_amount(lines, columns)
    rng, start = np.random.default_rng(seed), shipped_hand()
    shuffled = [lines[index] for index in rng.permutation(len(lines))]
    test = shuffled[: min(max(len(lines) // KEPT_BACK, 1), MOST_KEPT_BACK)]
    learner = Learner(start)
    seen, total = 0, min(EFFORT * columns**0.5, MOST_EFFORT)

    def learn(lesson: Sequence[WrittenLine], until: float) -> None:
        nonlocal seen
        batches = _batches(lesson, rng)
        while (done := seen / total) < until:
            progress(int(100 * done), 100)
            batch = next(batches)
            learner.step(batch, PEAK_RATE * min(done / WARM_UP + 0.1, 1 - done))
            seen += batch.strip.shape[1]

    learn(shuffled[len(test) :], until=TEST_AT)
    before, after = error_rate(start, test), error_rate(learner.hand(), test)
    learn(shuffled + test, until=1)  # twice over, as they have to catch up
    return Learnt(replace(learner.hand(), lines=tuple(lines)), len(test), before, after)


def _check_amount(lines: Sequence[WrittenLine], columns: int) -> None:
    letters = sum(len(letters_of(line.chars)) for line in lines)
    if len(lines) < FEWEST_LINES or letters < FEWEST_LETTERS:
        raise RecognizerError(
            f"too little writing to learn from ({len(lines)} lines, {letters} letters); it takes "
            f"at least {FEWEST_LINES} lines and {FEWEST_LETTERS} letters, and a page is better"
        )
    if len(lines) > MOST_LINES or columns > MOST_COLUMNS:
        most = min(MOST_LINES, len(lines) * MOST_COLUMNS // columns)
        raise RecognizerError(
            f"too much writing for one hand ({len(lines):,} lines); it holds {most:,} such lines"
        )


def error_rate(hand: Hand, lines: Sequence[WrittenLine]) -> float:
    """The edit distance between the lines' letters and those that are read, for each letter."""
    truths = [letters_of(line.chars) for line in lines]
    read = (letters_of(search_line(score_strip(line.strip, hand).log_chances)[0]) for line in lines)
    return sum(map(edit_distance, truths, read)) / max(sum(map(len, truths)), 1)


class Learner:
    """A copy of a network's weights, which Adam moves against their gradients."""

    def __init__(self, start: Hand) -> None:
        self.start, self.steps = start, 0
        self.weights = {name: Weights(value.copy()) for name, value in start.weights.items()}
        # For each weight, running means of its gradient and of the gradient's square.
        self.means = [np.zeros((2, *value.shape), np.float32) for value in start.weights.values()]

    def step(self, line: WrittenLine, rate: float) -> None:
        """Read a line, backpropagate the loss, and move each weight by up to about `rate`."""
        log_chances, backward = cursive_network(self.weights)(line.strip.T / np.float32(255))
        labels = [1 + self.start.symbols.index(char) for char in line.chars]
        loss, gradient = ctc_loss(log_chances[:, 0], labels)
        if not np.isfinite(loss):  # the strip has too few steps for its text
            return
        backward(gradient[:, np.newaxis])
        length = sum(np.vdot(each.gradient, each.gradient) for each in self.weights.values()) ** 0.5
        clipping = LONGEST_GRADIENT / max(float(length), LONGEST_GRADIENT)
        self.steps += 1
        rate *= (1 - 0.98**self.steps) ** 0.5 / (1 - 0.9**self.steps)  # the means began at zero
        for each, (mean, square) in zip(self.weights.values(), self.means, strict=True):
            each.gradient *= clipping
            mean += 0.1 * (each.gradient - mean)
            square += 0.02 * (each.gradient**2 - square)
            each.value -= rate * mean / (np.sqrt(square) + 1e-8)

    def hand(self) -> Hand:
        """The weights so far, rounded to 16 bits as a file keeps them."""
        rounded = (each.value.astype(np.float16) for each in self.weights.values())
        values = (value.astype(np.float32) for value in rounded)
        return replace(self.start, weights=dict(zip(self.weights, values, strict=True)))


def ctc_loss(log_chances: np.ndarray, labels: Sequence[int]) -> tuple[float, np.ndarray]:
    """Minus the log-likelihood of the labels, and its gradient with respect to `log_chances`.

    Nobody says at which step each letter stands, so all the paths that spell the text count (Graves
    and others, 2006). The gradient is minus the share of them that choose each symbol at each step.
    """
    states = np.full(2 * len(labels) + 1, BLANK)  # the labels, with blanks around each
    states[1::2] = labels
    own = log_chances[:, states].astype(np.float64)
    up_to = _forward_sums(own, states)
    onwards = _forward_sums(own[::-1, ::-1], states[::-1])[::-1, ::-1]
    log_likelihood = float(np.logaddexp.reduce(up_to[-1, -2:]))
    if log_likelihood == -np.inf:
        return np.inf, np.zeros_like(log_chances)
    shares = np.exp(up_to + onwards - own - log_likelihood)  # both sums hold the step's own chance
    gradient = -shares @ np.eye(log_chances.shape[1])[states]
    return -log_likelihood, gradient.astype(log_chances.dtype)


def _forward_sums(log_chances: np.ndarray, states: np.ndarray) -> np.ndarray:
    """(steps, states): the log-chance of all the paths from the start to a state at a step."""
    # A path stays, goes to the next state, or skips the blank between two different labels.
    skipping = np.where(states != np.pad(states, (2, 0))[:-2], 0, -np.inf)
    sums = np.full((len(log_chances), 2 + len(states)), -np.inf)  # two spare states come first
    sums[0, 2:4] = log_chances[0, :2]
    for step in range(1, len(sums)):
        last = sums[step - 1]
        ways = np.logaddexp(np.logaddexp(last[2:], last[1:-1]), last[:-2] + skipping)
        sums[step, 2:] = ways + log_chances[step]
    return sums[:, 2:]


def _batches(lines: Sequence[WrittenLine], rng: np.random.Generator) -> Iterator[WrittenLine]:
    """Without end: a few lines at a time, each distorted afresh, set side by side as one."""
    strips, texts = [], []
    while True:
        for index in rng.permutation(len(lines)):
            strips.append(distorted(lines[index].strip, rng))
            texts.append(lines[index].chars)
            if sum(strip.shape[1] for strip in strips) >= STEP_COLUMNS:
                yield WrittenLine(np.hstack(strips), " ".join(texts))
                strips, texts = [], []


def distorted(strip: np.ndarray, rng: np.random.Generator) -> np.ndarray:
    """Data augmentation: the strip stretched, slanted and warped, as if written another time."""
    height, width = strip.shape
    shape = height, STEP * max(round(width * rng.uniform(0.85, 1.17) / STEP), 2)
    rows, columns = np.indices(shape, np.float32)
    rows -= height / 2
    columns = columns * (width / shape[1]) + rows * rng.uniform(-0.2, 0.2)
    rows = rows * rng.uniform(0.9, 1.12) + height / 2 + rng.uniform(-2, 2)
    columns += smooth_noise(shape, 20, rng) * rng.uniform(0, 2.2)
    rows += smooth_noise(shape, 20, rng) * rng.uniform(0, 1.2)
    rows += smooth_noise((1, shape[1]), 70, rng) * rng.uniform(0, 1.8)
    warped = ndimage.map_coordinates(strip, (rows, columns), np.float32, order=1)
    # Interpolation softens the strokes, and this sharpens them again.
    return (warped * rng.uniform(1.05, 1.4) - 8).clip(0, 255).astype(np.uint8)
