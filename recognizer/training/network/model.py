"""The line network: convolutions see shapes, an LSTM sees their neighbours."""

import io

import onnx
import torch
from torch import nn

from recognizer.page.methods.network.strip import HEIGHT
from recognizer.page.symbols import SYMBOLS

FORMAT_VERSION = 1
FEATURES = 192


def convolution(before: int, after: int, size: int, stride: tuple[int, int]) -> nn.Sequential:
    return nn.Sequential(
        nn.Conv2d(before, after, size, stride, padding=(size - 1) // 2, bias=False),
        nn.BatchNorm2d(after),
        nn.ReLU(inplace=True),
    )


class LineNetwork(nn.Module):
    """Strips (batch, 1, 32, width) in 0..1 to log-chances (width / 4, batch, blank + symbols)."""

    def __init__(self) -> None:
        super().__init__()
        self.shapes = nn.Sequential(
            convolution(1, 24, 6, (2, 2)),
            convolution(24, 64, 3, (2, 2)),
            convolution(64, 64, 3, (1, 1)),
            convolution(64, 96, 3, (2, 1)),
        )
        self.columns = nn.Sequential(
            nn.Linear(96 * HEIGHT // 8, FEATURES), nn.LayerNorm(FEATURES), nn.ReLU()
        )
        self.context = nn.LSTM(FEATURES, FEATURES // 2, bidirectional=True)
        self.mix = nn.Sequential(nn.Linear(2 * FEATURES, FEATURES), nn.ReLU())
        self.scores = nn.Linear(FEATURES, 1 + len(SYMBOLS))

    def forward(self, strips: torch.Tensor) -> torch.Tensor:
        columns = self.columns(self.shapes(strips).permute(3, 0, 2, 1).flatten(2))
        # The columns also bypass the LSTM, which lets learning start much sooner.
        both = torch.cat((columns, self.context(columns)[0]), dim=2)
        return self.scores(self.mix(both)).log_softmax(dim=2)


def to_onnx(network: LineNetwork) -> bytes:
    """The file that onnxruntime reads. It names its own symbols and format version."""
    file = io.BytesIO()
    torch.onnx.export(
        network.eval(),
        (torch.zeros(1, 1, HEIGHT, 64),),
        file,
        input_names=["strip"],
        output_names=["log_chances"],
        dynamic_axes={"strip": {3: "width"}, "log_chances": {0: "steps"}},
        opset_version=17,
        dynamo=False,
    )
    model = onnx.load_from_string(file.getvalue())
    onnx.helper.set_model_props(model, {"symbols": SYMBOLS, "version": str(FORMAT_VERSION)})
    for node in model.graph.node:
        node.doc_string = ""  # a stack trace, with this computer's paths
    return model.SerializeToString()
