"""Lines as level rectangles, grouped into rows and columns by the blanks between them."""

import math
from collections.abc import Sequence
from statistics import median
from typing import NamedTuple

from blade_core.text.layout.baselines import Baselines
from blade_core.text.layout.text_line import TextLine
from blade_core.text.ocr.boxes import Extent

# All in line heights. A box has a margin round its letters, so it is trimmed first.
CORE_HEIGHT, END_TRIM = 0.5, 0.25
NARROWEST_GUTTER = 0.35
LEANS = (0, -0.04, 0.04, -0.08, 0.08, -0.13, 0.13)  # the slopes that perspective gives a gutter


class LevelLine(NamedTuple):
    line: TextLine
    core: Extent

    @classmethod
    def of(cls, line: TextLine, baselines: Baselines) -> "LevelLine":
        box = line.box
        x, y = baselines.levelled(box.centre)
        reach = max(box.length / 2 - END_TRIM * box.height, box.length / 4)
        depth = CORE_HEIGHT * box.height / 2
        return cls(line, Extent(x - reach, y - depth, x + reach, y + depth))

    @property
    def height(self) -> float:
        return self.line.box.height

    @property
    def middle(self) -> float:
        return (self.core.top + self.core.bottom) / 2


def rows_of(items: Sequence[LevelLine]) -> list[list[LevelLine]]:
    """From the top: the items that are side by side on one line, from left to right."""
    rows: list[list[LevelLine]] = []
    for item in sorted(items, key=lambda item: item.middle):
        if rows and all(_side_by_side(item, other) for other in rows[-1]):
            rows[-1].append(item)
        else:
            rows.append([item])
    return [sorted(row, key=lambda item: item.core.left) for row in rows]


def columns_of(items: Sequence[LevelLine]) -> list[list[LevelLine]]:
    """From left to right: the groups that have a blank between them, from top to bottom."""
    narrowest = NARROWEST_GUTTER * median(item.height for item in items)

    def groups_at(lean: float) -> list[list[LevelLine]]:
        groups: list[list[LevelLine]] = []
        right = -math.inf
        for item in sorted(items, key=lambda item: item.core.left + lean * item.core.top):
            if item.core.left + lean * item.core.top - right > narrowest:
                groups.append([])
            groups[-1].append(item)
            right = max(right, item.core.right + lean * item.core.top)
        return groups

    return max(map(groups_at, LEANS), key=len)


def _side_by_side(item: LevelLine, other: LevelLine) -> bool:
    overlap = min(item.height, other.height)
    return item.core.gap_down(other.core) < 0 and item.core.gap_across(other.core) > -overlap
