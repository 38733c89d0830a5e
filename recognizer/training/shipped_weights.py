"""Loading a shipped ONNX file back into its PyTorch network, so that training can go on from it."""

from collections.abc import Iterator
from itertools import pairwise
from pathlib import Path

import numpy as np
import onnx
import torch
from torch import nn

from recognizer.errors import ModelError

# ONNX stores an LSTM's gates as input, output, forget, cell. PyTorch has the output gate last.
GATES = [0, 2, 3, 1]
LSTM_PARTS = ("weight_ih", "weight_hh", "bias_ih", "bias_hh")


def stored_numbers(graph: onnx.GraphProto) -> dict[str, np.ndarray]:
    """Every array of the file by name, widened again if it was stored in 8 or 16 bits."""
    arrays = {each.name: onnx.numpy_helper.to_array(each) for each in graph.initializer}
    for node in graph.node:
        if node.op_type in ("Cast", "Identity") and node.input[0] in arrays:
            arrays[node.output[0]] = arrays[node.input[0]]
        elif node.op_type == "DequantizeLinear" and node.input[0] in arrays:
            whole, scale, zero = (arrays[name].T for name in node.input)  # a scale for each output
            arrays[node.output[0]] = ((whole.astype(np.float32) - zero) * scale).T
    for name in [name for name in arrays if name.startswith(("onnx::MatMul", "onnx::LSTM"))]:
        if name.endswith("_quantized"):
            scale, zero = (arrays[name.replace("quantized", n)] for n in ("scale", "zero_point"))
            arrays[name] = (arrays[name] - zero[..., None, :].astype(np.float32)) * scale[
                ..., None, :
            ]
    return arrays


def layer_name(node: onnx.NodeProto) -> str:
    """The node /down.3/down.3.3/look/look.0/Conv came from the layer down.3.3.look.0."""
    scopes = node.name.split("/")[1:-1]
    return ".".join(a for a, b in pairwise([*scopes, ""]) if not b.startswith(f"{a}."))


def named_weights(graph: onnx.GraphProto) -> Iterator[tuple[str, np.ndarray]]:
    """The file's weights, with the names and shapes that PyTorch gives them."""
    arrays = stored_numbers(graph)
    yield from arrays.items()  # most biases have kept their names
    for node in graph.node:
        layer, inputs = layer_name(node), [arrays.get(name) for name in node.input]
        if node.op_type == "Conv":
            yield from zip((f"{layer}.weight", f"{layer}.bias"), inputs[1:], strict=False)
        elif node.op_type in ("MatMul", "MatMulInteger"):
            yield f"{layer}.weight", arrays[node.input[1]].T
        elif node.op_type in ("LSTM", "DynamicQuantizeLSTM"):
            of_input, of_state, biases = (arrays[name] for name in node.input[1:4])
            if node.op_type != "LSTM":
                of_input, of_state = of_input.swapaxes(1, 2), of_state.swapaxes(1, 2)
            parts = (of_input, of_state, *np.split(biases, 2, axis=1))
            for kind, both_ways in zip(LSTM_PARTS, parts, strict=True):
                for way, values in zip(("l0", "l0_reverse"), both_ways, strict=True):
                    gates = values.reshape(4, -1, *values.shape[1:])[GATES]
                    yield f"{layer}.{kind}_{way}", gates.reshape(values.shape)


def unfold_on_first_batch(norm: nn.BatchNorm2d, bias: torch.Tensor) -> None:
    """The file has each batch normalisation folded into the convolution before it.

    So set the normalisation to undo itself on the first batch, and to add the folded bias.
    """

    @torch.no_grad()
    def set_from(norm: nn.BatchNorm2d, inputs: tuple[torch.Tensor]) -> None:
        variance, mean = torch.var_mean(inputs[0].float(), (0, 2, 3), correction=0)
        norm.running_mean.copy_(mean)
        norm.running_var.copy_(variance)
        norm.weight.copy_((variance + norm.eps).sqrt())
        norm.bias.copy_(mean + bias)
        hook.remove()

    hook = norm.register_forward_pre_hook(set_from)


@torch.no_grad()
def load_weights(network: nn.Module, file: Path) -> None:
    """Give the network the file's weights. Added layers and outputs keep their random ones."""
    try:
        found = dict(named_weights(onnx.load_from_string(file.read_bytes()).graph))
    except Exception as error:  # protobuf, NumPy and the system each fail in their own ways
        raise ModelError(f"{file}: missing, or not a network that Harfkhan trained") from error
    loaded = 0
    for name, weights in network.named_parameters():
        if name in found and found[name].shape[1:] == weights.shape[1:]:
            outputs = min(len(weights), len(found[name]))
            weights[:outputs] = torch.tensor(found[name][:outputs])
            loaded += found[name].size
    if 2 * loaded < sum(weights.numel() for weights in network.parameters()):
        raise ModelError(f"{file}: its layers are not those of this network")
    for (name, _), (_, after) in pairwise(network.named_modules()):
        if isinstance(after, nn.BatchNorm2d) and f"{name}.bias" in found:
            unfold_on_first_batch(after, torch.tensor(found[f"{name}.bias"]))
