"""The number recogniser: a small convolutional network with a CTC output.

It has no recurrent layer and sees about two letters to each side, so it reports the ink that is
there and cannot guess a likelier number from the sentence.
"""

import torch
from torch import Tensor, nn

from blade_core.text.numbers.alphabet import ALPHABET

CHANNELS = 128


def _layer(inputs: int, outputs: int, size: int, stride: tuple[int, int]) -> nn.Module:
    convolution = nn.Conv2d(inputs, outputs, size, stride, size // 2, bias=False)
    return nn.Sequential(convolution, nn.BatchNorm2d(outputs), nn.ReLU())


def _along_line(dilation: int) -> nn.Module:
    convolution = nn.Conv2d(CHANNELS, CHANNELS, (1, 3), 1, (0, dilation), (1, dilation), bias=False)
    return nn.Sequential(convolution, nn.BatchNorm2d(CHANNELS), nn.ReLU())


class Network(nn.Module):  # type: ignore[misc]
    """Takes strips of 48 rows. Gives logits, as steps by ALPHABET, with a step for 4 columns."""

    def __init__(self) -> None:
        super().__init__()
        self.features = nn.Sequential(
            _layer(1, 16, 5, (2, 2)),
            _layer(16, 32, 3, (2, 2)),
            _layer(32, 48, 3, (1, 1)),
            _layer(48, 64, 3, (2, 1)),
            _layer(64, 80, 3, (2, 1)),
            nn.Conv2d(80, CHANNELS, (3, 1), bias=False),
            nn.BatchNorm2d(CHANNELS),
            nn.ReLU(),
        )
        self.context = nn.ModuleList(_along_line(dilation) for dilation in (1, 2, 4, 1))
        self.classes = nn.Conv2d(CHANNELS, len(ALPHABET), 1)

    def forward(self, strips: Tensor) -> Tensor:
        columns = self.features(strips)
        for layer in self.context:
            columns = columns + layer(columns)
        return self.classes(columns)[:, :, 0].transpose(1, 2)


def export(network: Network, path: str) -> None:
    """Writes an ONNX file that takes a strip of any width as `x`, and gives probabilities."""
    torch.onnx.export(
        nn.Sequential(network, nn.Softmax(2)).eval(),
        (torch.zeros(1, 1, 48, 256),),
        path,
        input_names=["x"],
        dynamic_axes={"x": {3: "columns"}},
        opset_version=17,
        dynamo=False,
    )
