"""The weights of the four classifiers for linear barcodes. `score.py` applies them.

They are set by hand, and no script reproduces them: see docs/finding.md. `score.Features` lists the
features. Lengths and heights are in pixels of the image that is searched.
"""

from typing import NamedTuple


class Term(NamedTuple):
    """`weight` times a ramp on `feature`, which is 0 at `zero_at`, 1 at `one_at`, and clamped."""

    feature: str
    weight: float
    zero_at: float
    one_at: float
    times: "Term | None" = None  # multiplies the term
    shift: "Term | None" = None  # is added to `zero_at`


class Factor(NamedTuple):
    """`bias` plus the sum of the `terms`, but at least `floor`."""

    terms: list[Term]
    bias: float = 0.0
    floor: float = 0.0


# 1. The first pass, on every striped patch. Its score is the product of these factors.
MIN_BARCODE_SCORE = 0.26
_BENT_BARS = Term("edges", -0.3, 48, 56)  # A full count of edges excuses a can's or a bag's bends.
_APERIODIC = Factor([Term("line_periodicity", 1.0, 0.7, 0.35)])  # against grilles and fabric
FIRST_PASS = [
    Factor([Term("score", 1.0, 0.1, 0.75)]),  # the structure tensor's coherence
    Factor([Term("edges", 0.8, 10, 30), Term("edges", 0.2, 30, 60)]),
    Factor([Term("edges", 1.0, 140, 70)], floor=0.6),  # against two codes taken for one
    Factor([Term("continuity", 1.0, 0.72, 0.95, shift=_BENT_BARS)], floor=0.2),  # tall letters
    Factor([Term("aspect", 1.0, 0.3, 1.3)]),  # against shelf edges
    _APERIODIC,
    Factor([Term("evenness", 0.4, 0.25, 0.5)], bias=0.6),
    Factor([Term("margin_brightness", 0.3, 0.0, 1.2)], bias=0.7),
]
_MSI_APERIODIC = Factor([Term("line_periodicity", 1.0, 1.1, 0.8)])  # MSI bars have a fixed pitch.
MSI_FIRST_PASS = [_MSI_APERIODIC if each is _APERIODIC else each for each in FIRST_PASS]

# The other three sum penalties, and stop at their limit. So the cheapest features come first.

# 2. A far code, with under a pixel to a module.
MAX_FAR_PENALTY = 6.2
FAR = [
    Term("frequency", 6.3, 1.35, 1.1),  # Its stripes are near the Nyquist limit.
    Term("coverage", 2.8, 0.64, 0.35),  # Words and shelves have gaps.
    Term("height", 2.8, 30, 50),  # So tall a code would have passed the first pass.
    Term("length", 2.0, 60, 36),
    Term("continuity", 6.2, 0.91, 0.65),
    Term("margin_brightness", 1.5, 2.4, 0.6),
    Term("modulation", 2.6, 0.66, 0.88),  # Letters' strokes are all black; thin bars are grey,
    Term("modulation", 2.5, 0.5, 0.7, times=Term("length", 1.0, 60, 36)),  # most of all if small.
    Term("row_residual", 1.7, 0.09, 0.15),
    Term("stripes", 1.3, 25, 9),
    Term("mean_level", 3.3, 0.58, 0.72),  # Half of a barcode is ink,
    Term("mean_level", 1.6, 0.5, 0.35),  # and half is paper.
    Term("periodicity", 4.0, 0.2, 0.6),  # Ribs and grilles repeat,
    Term("pitch_variation", 1.3, 0.26, 0.13),  # at an even pitch.
]

# 3. A bent, shiny or faint code, with about a pixel to a module. It keeps most of its edges.
MAX_DEGRADED_PENALTY = 6.8
DEGRADED = [
    Term("edges", 4.5, 27, 17),
    Term("continuity", 2.6, 0.95, 0.77),
    Term("continuity", 2.9, 0.88, 0.66),
    Term("evenness", 1.0, 0.65, 0.52),  # One edge stands out, as a shelf's does,
    Term("evenness", 2.1, 0.65, 0.72),  # or none does, as in a weave.
    Term("line_periodicity", 1.5, 0.23, 0.51),
    Term("height", 1.9, 20, 4),  # So low a strip is often a line of text.
    Term("height", 1.1, 32, 71),
    Term("frequency", 1.3, 1.37, 1.11),
    Term("frequency", 2.5, 1.21, 1.01),
    Term("row_residual", 1.6, 0.06, 0.13),
    Term("row_residual", 0.8, 0.1, 0.17),
    Term("quiet_zone", 1.3, 0.34, -0.44),
    Term("mean_level", 2.7, 0.6, 0.71),
    Term("stripes", 0.7, 25, 13),
    Term("modulation", 1.4, 0.58, 0.29),
    Term("modulation", 1.5, 0.58, 0.98),
    Term("pitch_variation", 0.8, 0.26, 0.13),
    Term("pitch_variation", 0.6, 0.34, 0.56),
    Term("periodicity", 1.5, 0.28, 0.62),
]

# 4. Confirming a tracked candidate at full resolution, before the tone steers to it.
NEUTRAL_PENALTY = 7.8  # The frame counts neither for the candidate nor against it.
CONVINCING_MARGIN = 3.5  # With a penalty this far under that, one frame is enough.
MSI_CONFIRMATION = [
    Term("score", 4.0, 0.7, 0.1),  # the locator's
    Term("is_doubtful", 0.7, 0, 1),
    Term("row_residual", 5.5, 0.05, 0.2),  # Rows through lines of text differ.
    Term("quiet_zone", 3.9, 0.6, -0.1),  # Shelves and racks have no paper at their ends,
    Term("quiet_zone", 3.0, -0.6, -1.0),  # and nor has a ribbed cap.
    Term("stripes", 2.7, 40, 10),  # Edges of shelves and large letters are few.
    Term("modulation", 2.5, 0.5, 0.25),  # A table has a few rules, and faint text between.
    Term("mean_level", 1.5, 0.6, 0.75),
    Term("mean_level", 4.0, 0.38, 0.2),  # A wire rack is mostly dark.
    Term("contrast", 1.5, 0.45, 0.2),  # Ink is darker than the shadow of a rib.
    Term("pitch_variation", 2.1, 0.45, 0.7),  # Bars are one to four modules wide, no more.
]
CONFIRMATION = [
    *MSI_CONFIRMATION,
    Term("pitch_variation", 2.2, 0.28, 0.12),
    Term("periodicity", 2.1, 0.45, 0.75),
]
