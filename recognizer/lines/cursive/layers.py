"""The cursive network in plain NumPy, forwards and backwards, so that it can learn a hand.

A layer takes an array and gives two things: its output, and a function `backward`. That function
takes the gradient of the loss with respect to the output, and gives the gradient with respect to
the input: one link of the chain rule. On the way it notes the gradient of the layer's own weights.
Calling the `backward`s from the last layer to the first is backpropagation.

Arrays are (columns, rows, channels). `training/cursive/model.py` is the same network in PyTorch.
"""

from collections.abc import Callable, Mapping
from dataclasses import dataclass

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view
from scipy import special

Backward = Callable[[np.ndarray], np.ndarray]
Layer = Callable[[np.ndarray], tuple[np.ndarray, Backward]]


@dataclass
class Weights:
    value: np.ndarray
    gradient: np.ndarray | float = 0.0  # of the loss, as the last backward pass found it


def cursive_network(weights: Mapping[str, Weights]) -> Layer:
    """From a strip (columns, 48), with 1 for ink, to log-chances (columns / 4, 1, symbols)."""

    def linear(name: str) -> Layer:
        return dense(weights[name], weights.get(f"{name}.bias"))

    def convolution(name: str, size: tuple[int, int], stride: tuple[int, int] = (1, 1)) -> Layer:
        return chain(patches(size, stride), linear(name), relu)

    def block(name: str, size: tuple[int, int]) -> Layer:
        return residual(chain(convolution(name, size), linear(f"{name}.out")))

    memory = lstm(weights["lstm"], weights["lstm.recurrent"], weights["lstm.bias"])
    return chain(
        pixel_unshuffle,
        convolution("shapes1", (3, 3)),
        convolution("shapes2", (3, 3), stride=(2, 2)),
        convolution("shapes3", (3, 3)),
        convolution("shapes4", (3, 3), stride=(1, 2)),
        block("shapes5", (3, 3)),
        flatten_rows,
        linear("columns"),
        layer_norm(weights["norm"], weights["norm.bias"]),
        relu,
        block("neighbours1", (3, 1)),
        block("neighbours2", (3, 1)),
        beside_input(memory),
        linear("mix"),
        relu,
        block("second_look", (5, 1)),
        linear("scores"),
        log_softmax,
    )


def chain(*layers: Layer) -> Layer:
    """One layer after another. The gradient goes back through them in the opposite order."""

    def forward(x: np.ndarray) -> tuple[np.ndarray, Backward]:
        backwards = []
        for layer in layers:
            x, back = layer(x)
            backwards.append(back)

        def backward(gradient: np.ndarray) -> np.ndarray:
            for back in reversed(backwards):
                gradient = back(gradient)
            return gradient

        return x, backward

    return forward


def residual(layer: Layer) -> Layer:
    """x + layer(x). The input reaches the output by two ways, so its two gradients add up."""

    def forward(x: np.ndarray) -> tuple[np.ndarray, Backward]:
        y, back = layer(x)
        return x + y, lambda gradient: gradient + back(gradient)

    return forward


def beside_input(layer: Layer) -> Layer:
    """The channels of x, and then those of layer(x)."""

    def forward(x: np.ndarray) -> tuple[np.ndarray, Backward]:
        (y, back), own = layer(x), x.shape[-1]
        both = np.concatenate((x, y), axis=-1)
        return both, lambda gradient: gradient[..., :own] + back(gradient[..., own:])

    return forward


def dense(matrix: Weights, bias: Weights | None) -> Layer:
    """x @ matrix + bias, at every place. A weight's gradient is its input times its output's."""

    def forward(x: np.ndarray) -> tuple[np.ndarray, Backward]:
        inputs = x.reshape(-1, x.shape[-1])
        y = inputs @ matrix.value
        if bias:
            y += bias.value

        def backward(gradient: np.ndarray) -> np.ndarray:
            gradient = gradient.reshape(len(inputs), -1)
            matrix.gradient = inputs.T @ gradient
            if bias:
                bias.gradient = gradient.sum(axis=0)
            return (gradient @ matrix.value.T).reshape(x.shape)

        return y.reshape(*x.shape[:-1], -1), backward

    return forward


def patches(size: tuple[int, int], stride: tuple[int, int]) -> Layer:
    """Each place's neighbourhood as its channels (im2col). `dense` on those is a convolution."""
    (wide, high), (along, down) = size, stride
    left, top = wide // 2, high // 2

    def forward(x: np.ndarray) -> tuple[np.ndarray, Backward]:
        padded = np.pad(x, ((left, left), (top, top), (0, 0)))
        windows = sliding_window_view(padded, size, axis=(0, 1))[::along, ::down]
        windows = np.moveaxis(windows, 2, -1)  # (columns, rows, wide, high, channels)

        def backward(gradient: np.ndarray) -> np.ndarray:
            """A place is in several patches, and collects its gradient from them all."""
            gradient, total = gradient.reshape(windows.shape), np.zeros_like(padded)
            for i, j in np.ndindex(size):
                total[i : i + len(x) : along, j : j + x.shape[1] : down] += gradient[:, :, i, j]
            return total[left : left + len(x), top : top + x.shape[1]]

        return windows.reshape(*windows.shape[:2], -1), backward

    return forward


def relu(x: np.ndarray) -> tuple[np.ndarray, Backward]:
    """max(x, 0). The gradient passes only where the input did."""
    return np.maximum(x, 0), lambda gradient: gradient * (x > 0)


def pixel_unshuffle(x: np.ndarray) -> tuple[np.ndarray, Backward]:
    """Each 2 x 2 pixels become the four channels of one place."""
    squares = x.reshape(len(x) // 2, 2, -1, 2).transpose(0, 2, 3, 1)

    def backward(gradient: np.ndarray) -> np.ndarray:
        return gradient.reshape(squares.shape).transpose(0, 3, 1, 2).reshape(x.shape)

    return squares.reshape(*squares.shape[:2], 4), backward


def flatten_rows(x: np.ndarray) -> tuple[np.ndarray, Backward]:
    """All the rows of a column become the channels of one step along the line."""
    return x.reshape(len(x), 1, -1), lambda gradient: gradient.reshape(x.shape)


def layer_norm(scale: Weights, bias: Weights) -> Layer:
    """Give each step's channels a mean of 0 and a variance of 1, then scale and shift them."""

    def forward(x: np.ndarray) -> tuple[np.ndarray, Backward]:
        spread = np.sqrt(x.var(axis=-1, keepdims=True) + 1e-5)
        normal = (x - x.mean(axis=-1, keepdims=True)) / spread

        def backward(gradient: np.ndarray) -> np.ndarray:
            scale.gradient, bias.gradient = (gradient * normal).sum((0, 1)), gradient.sum((0, 1))
            gradient = gradient * scale.value
            # Shifting or stretching all channels alike changes nothing, so take those parts out.
            shift = gradient.mean(axis=-1, keepdims=True)
            stretch = (gradient * normal).mean(axis=-1, keepdims=True)
            return (gradient - shift - stretch * normal) / spread

        return normal * scale.value + bias.value, backward

    return forward


def log_softmax(x: np.ndarray) -> tuple[np.ndarray, Backward]:
    """Scores to the logarithms of chances that add up to one."""
    y = special.log_softmax(x, axis=-1)
    return y, lambda gradient: gradient - np.exp(y) * gradient.sum(axis=-1, keepdims=True)


def lstm(matrix: Weights, recurrent: Weights, bias: Weights) -> Layer:
    """Two long short-term memories: one walks along the line, and the other back.

    At each step three gates, between 0 and 1, say what enters a memory's cell, what it puts out and
    what it keeps:    cell = keep * cell + enter * news        output = put_out * tanh(cell)
    The backward pass walks the steps in reverse: backpropagation through time.
    """

    def forward(x: np.ndarray) -> tuple[np.ndarray, Backward]:
        steps, size = len(x), recurrent.value.shape[1]
        inputs = np.stack((x[:, 0], x[::-1, 0]))  # (direction, steps, channels)
        sums = (inputs @ matrix.value + bias.value[:, np.newaxis]).swapaxes(0, 1)
        gates = np.empty((steps, 2, 4, size), x.dtype)
        enter, put_out, keep, news = np.moveaxis(gates, 2, 0)
        cells, outputs = np.zeros((2, steps + 1, 2, size), x.dtype)  # [0] is before the first step
        for t in range(steps):
            from_before = outputs[t, :, np.newaxis] @ recurrent.value
            total = (sums[t] + from_before[:, 0]).reshape(2, 4, size)
            gates[t, :, :3], news[t] = special.expit(total[:, :3]), np.tanh(total[:, 3])
            cells[t + 1] = keep[t] * cells[t] + enter[t] * news[t]
            outputs[t + 1] = put_out[t] * np.tanh(cells[t + 1])

        def backward(gradient: np.ndarray) -> np.ndarray:
            """`d_name` is the gradient of the loss with respect to `name`."""
            d_outputs = np.stack((gradient[:, 0, :size], gradient[::-1, 0, size:]), axis=1)
            squashed = np.tanh(cells[1:])
            through_output = put_out * (1 - squashed**2)
            # Each gate's slope, times what the gate was multiplied by.
            d_sums = gates * (1 - gates)
            d_sums[:, :, 3] = 1 - news**2
            d_sums *= np.stack((news, squashed, cells[:-1], enter), axis=2)
            d_cell = d_later = np.zeros((2, size), x.dtype)
            for t in reversed(range(steps)):
                d_output = d_outputs[t] + d_later
                d_cell = d_cell + d_output * through_output[t]
                d_sums[t] *= np.array((d_cell, d_output, d_cell, d_cell)).swapaxes(0, 1)
                d_later = (recurrent.value @ d_sums[t].reshape(2, -1, 1))[..., 0]
                d_cell = d_cell * keep[t]
            d_sums = d_sums.reshape(steps, 2, -1).swapaxes(0, 1)
            matrix.gradient = inputs.swapaxes(1, 2) @ d_sums
            recurrent.gradient = outputs[:-1].transpose(1, 2, 0) @ d_sums
            bias.gradient = d_sums.sum(axis=1)
            onwards, back = d_sums @ matrix.value.swapaxes(1, 2)
            return (onwards + back[::-1])[:, np.newaxis]

        return np.hstack((outputs[1:, 0], outputs[:0:-1, 1]))[:, np.newaxis], backward

    return forward
