"""Joins overlapping boxes on one line, so that no letter is read twice.

The detector finds large type a word at a time, and those boxes overlap.
"""

from blade_core.text.ocr.boxes import Box, enclosing

# The overlap along the line and the offset across it, in heights of the smaller box.
MIN_OVERLAP, MAX_OFFSET = 0.15, 0.25
MAX_HEIGHT_RATIO = 1.35


def joined_where_overlapping(boxes: list[Box]) -> list[Box]:
    """Returns the joined boxes. Pass the longest first: a line keeps its first box's angle."""
    lines: list[Box] = []
    for box in boxes:
        for line in [line for line in lines if _overlap_in_line(line, box)]:
            lines.remove(line)
            box = enclosing([line.extent(line.angle), box.extent(line.angle)]).as_box(line.angle)
        lines.append(box)
    return lines


def _overlap_in_line(line: Box, box: Box) -> bool:
    if abs(line.centre[0] - box.centre[0]) + abs(line.centre[1] - box.centre[1]) > (
        line.length + box.length
    ):
        return False
    ours, theirs = line.extent(line.angle), box.extent(line.angle)
    lower, taller = sorted((ours.bottom - ours.top, theirs.bottom - theirs.top))
    step = abs(ours.top + ours.bottom - theirs.top - theirs.bottom) / 2
    is_in_line = step < MAX_OFFSET * lower and taller < MAX_HEIGHT_RATIO * lower
    return is_in_line and -ours.gap_across(theirs) > MIN_OVERLAP * lower
