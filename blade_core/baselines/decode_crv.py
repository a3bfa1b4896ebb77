"""CRV's choice between its models (section 2.6): the second only if the first is never sure."""

from collections.abc import Iterator, Sequence

from blade_core.baselines import crv_model_1, crv_model_2
from blade_core.decode.proposal import Lines, Proposal
from blade_core.layouts import Layout


def decode(lines: Lines, layouts: Sequence[Layout]) -> Iterator[Proposal]:
    yield from crv_model_1.decode(lines, layouts)
    yield from crv_model_2.decode(lines, layouts)
