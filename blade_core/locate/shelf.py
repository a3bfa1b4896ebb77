"""The default locator, less its dislike of patterns that repeat: an MSI label's bars do."""

from blade_core.arrays import Gray
from blade_core.locate import tensor
from blade_core.locate.candidates import Candidate


def find(gray: Gray) -> list[Candidate]:
    return tensor.find(gray, may_repeat=True)
