"""ShopMobile's width decoder for MSI (section 2.3.1)."""

import numpy as np

from blade_core.msi.fit import Guess
from blade_core.msi.runs import Run
from blade_core.msi.symbol import BIT_MODULES, NARROW_BARS, UNITS, Shape, bits_of

_BARS = 1 + bits_of("0123456789").reshape(10, -1)
_TEMPLATES = np.stack([_BARS, BIT_MODULES - _BARS], axis=2).reshape(10, -1)  # the paper's table 2
GUARD_STRIPES, DIGIT_STRIPES = 5, 8


def guess(run: Run) -> Guess | None:
    """The bits from thresholded stripe widths, or None if the stripes do not form a symbol."""
    margin = run.pitch / 2
    first = max(int(run.start - margin), 0)
    light = run.light[first : int(run.end + margin) + 1]
    level = light - light.mean()
    before = np.flatnonzero((level[:-1] < 0) != (level[1:] < 0))
    edges = first + before + level[before] / (level[before] - level[before + 1])
    widths = np.diff(edges)
    digits, spare = divmod(len(widths) - GUARD_STRIPES, DIGIT_STRIPES)
    if spare or digits < 1 or widths[0] < 1.3 * widths[-1]:  # It starts wide, and stops narrow.
        return None
    stripes = widths[2:-3].reshape(digits, DIGIT_STRIPES)
    # The paper scales by the whole code; scaling each digit by itself also copes with a slant.
    stripes = stripes * _TEMPLATES[0].sum() / stripes.sum(axis=1, keepdims=True)
    values = np.square(stripes[:, None] - _TEMPLATES).sum(axis=2).argmin(axis=1)
    narrow = UNITS * float(stripes[_TEMPLATES[values] == 1].mean())
    shape = Shape(
        digits,
        min(NARROW_BARS, key=lambda units: abs(units - narrow)),
        short_stop=bool(widths[-2] < 0.6 * (widths[-3] + widths[-1])),
    )
    knots = edges[[0, *range(2, len(edges) - 3, DIGIT_STRIPES), -1]]
    return Guess(run, shape, knots, bits_of("".join(map(str, values))))
