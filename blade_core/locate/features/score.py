"""How much one frame says for or against a candidate being a code."""

from blade_core.image.arrays import Gray
from blade_core.locate.candidates import Candidate, Verdict
from blade_core.locate.features.patch import structure_of
from blade_core.locate.linear.structure_tensor import ramp

# A flawless barcode has FULL_MARKS, and each flaw costs some. At 0 the frame says nothing.
FULL_MARKS = 7.8
CONVINCING = 3.5  # marks, with which one frame is enough
UNTELLING_SQUARE = 0.2  # a square candidate's score
USUAL_SCORE = 0.5  # for the papers' locators, whose scores are on other scales


def evidence(full: Gray, candidate: Candidate, scored: bool, may_repeat: bool = False) -> float:
    """From -1 to 1. Blur alone costs few marks, because a code stays straight and on clean paper.

    `scored` tells whether the candidate's score is the default locator's.
    """
    if candidate.square:
        return (candidate.region.score - UNTELLING_SQUARE) / (1 - UNTELLING_SQUARE)
    seen = structure_of(full, candidate.region)
    is_sure = candidate.verdict == Verdict.BARCODE
    score = candidate.region.score if scored else USUAL_SCORE * is_sure
    flaws = [
        4.0 * ramp(score, 0.7, 0.1),
        0.0 if is_sure else 0.7,
        5.5 * ramp(seen.raggedness, 0.05, 0.2),  # Lines of print are made of letters.
        3.9 * ramp(seen.quiet, 0.6, -0.1),  # Shelves and racks have no paper at their ends,
        3.0 * ramp(seen.quiet, -0.6, -1.0),  # and nor has a ribbed cap.
        2.7 * ramp(seen.stripes, 40, 10),  # Edges of shelves and large letters are few.
        2.5 * ramp(seen.depth, 0.5, 0.25),  # A table has a few rules, and faint print between.
        1.5 * ramp(seen.lightness, 0.6, 0.75),  # Half of a barcode is ink,
        4.0 * ramp(seen.lightness, 0.38, 0.2),  # and half is paper, unlike a rack of wires.
        1.5 * ramp(seen.contrast, 0.45, 0.2),  # Ink is darker than the shadow of a rib.
        2.1 * ramp(seen.variety, 0.45, 0.7),  # Bars are one to four modules wide, no more.
    ]
    if not may_repeat:  # An MSI label's bars do come at even steps.
        flaws += [2.2 * ramp(seen.variety, 0.28, 0.12), 2.1 * ramp(seen.repetition, 0.45, 0.75)]
    return min(max((FULL_MARKS - sum(flaws)) / CONVINCING, -1.0), 1.0)
