"""A trained network in whole numbers of eight bits: a third of the size, and nearly twice as fast.

onnxruntime's own tools do the rounding. They watch a few examples to see how large the sums get.
"""

import logging
from collections.abc import Iterable
from pathlib import Path
from tempfile import TemporaryDirectory
from types import SimpleNamespace

import numpy as np
import onnx

from recognizer.inference import import_runtime


def in_eight_bits(model: bytes, examples: Iterable[np.ndarray]) -> bytes:
    """Quantise an ONNX file to eight bits. `examples` are inputs of the network."""
    tools, network = import_runtime("quantization"), onnx.load_from_string(model)
    inputs = ({network.graph.input[0].name: example} for example in examples)
    # The first layer sees one channel, which gains nothing; the last gives the finest differences.
    first, *_, last = (node for node in network.graph.node if node.op_type in ("Conv", "MatMul"))
    # Weights take seven of the bits, or their sums would overflow on older processors.
    rounding = {
        "per_channel": True,
        "reduce_range": True,
        "nodes_to_exclude": [first.name, last.name],
    }
    logging.disable(logging.WARNING)  # advice on steps that these small networks do not need
    try:
        with TemporaryDirectory() as scratch:
            file = Path(scratch, "network.onnx")
            file.write_bytes(model)
            tools.quantize_static(
                file,
                file,
                SimpleNamespace(get_next=lambda: next(inputs, None)),
                op_types_to_quantize=["Conv", "Relu"],
                activation_type=tools.QuantType.QUInt8,
                **rounding,
            )
            tools.quantize_dynamic(file, file, ["MatMul", "LSTM"], **rounding)
            return file.read_bytes()
    finally:
        logging.disable(logging.NOTSET)
