"""The default locator, but allowing periodic patterns such as the bars of an MSI shelf label."""

from blade_core.image.arrays import Gray
from blade_core.locate.candidates import Candidate
from blade_core.locate.linear import structure_tensor


def find(gray: Gray) -> list[Candidate]:
    return structure_tensor.find(gray, may_repeat=True)
