"""Segment the part of a frame that is on the same pack as a barcode. When in doubt, it is not.

A point is on the pack if no seam (a long edge) lies between it and the code. It also is if the card
(the even surface round the code) reaches it by going round such edges, as round a panel.
"""

from collections.abc import Sequence

import cv2
import numpy as np

from blade_core.image.arrays import Doubles, Gray
from blade_core.pack_view.seams import smooth_edges
from blade_core.results import Point, Region

CODE_PX = 100  # the code's length in the copy that is examined
# These are in lengths of the code.
MAX_REACH = 4.0  # about 12 cm
MIN_SEAM = 1.0  # A pack's side is at least as long as a barcode.
OVERSHOOT = 0.07  # An edge is found a little short of the corner where it ends.
MAX_LABEL = 0.8, 0.95  # from the code's centre to its own label's edge: across, and along the bars
MAX_PANEL_WIDTH = 0.8  # A patch that is narrower than this is a panel, not another pack.
MAX_SHARE_OF_DISTANCE = 0.5  # to our code, of that to another code with no seam between them
EDGE_LEVELS = 10, 20  # Canny's thresholds, for a step of about 8 grey levels
MAX_LETTER = 0.4  # A smaller mark does not break the card.
MAX_BAR_SLANT = 0.3  # across for each step along, for an edge that is one of the bars


class PackArea:
    """A mask of the barcode's pack. `window` is the crop of the frame within reach of the code."""

    def __init__(self, gray: Gray, code: Region, other_codes: Sequence[Region] = ()) -> None:
        """`other_codes` are barcodes that may be on other packs."""
        (x, y), reach = code.centre, MAX_REACH * code.length
        top, left = max(0, round(y - reach)), max(0, round(x - reach))
        self._origin = left, top
        self.window = gray[top : round(y + reach) + 1, left : round(x + reach) + 1]
        self._scale = min(CODE_PX / max(code.length, 1), 2)
        size = [max(round(side * self._scale), 1) for side in self.window.shape[::-1]]
        small = np.asarray(cv2.resize(self.window, size, interpolation=cv2.INTER_AREA), np.uint8)
        own = Region(self._in_small(code.start), self._in_small(code.end), code.score)
        self._mask = _pack_round(small, own)
        for other in other_codes:
            if self.holds(other.centre):
                self._mask &= _nearer(small.shape, own.centre, self._in_small(other.centre))

    def holds(self, point: Point) -> bool:
        """Whether `point`, in the frame's pixels, is on the pack."""
        x, y = map(int, np.floor(self._in_small(point)))
        rows, columns = self._mask.shape
        return 0 <= x < columns and 0 <= y < rows and bool(self._mask[y, x])

    def holds_line(self, start: Point, end: Point) -> bool:
        """Whether a text line, in `window`'s pixels, is on the pack. Its ends may overhang."""
        points = np.linspace(start, end, 7)[1:-1] + self._origin
        return all(self.holds((x, y)) for x, y in points)

    def alone(self) -> Gray:
        """A copy of `window`, with all that is not on the pack painted over."""
        mask = cv2.resize(self._mask, self.window.shape[::-1], interpolation=cv2.INTER_NEAREST)
        picture = self.window.copy()
        picture[mask == 0] = round(cv2.mean(picture, mask)[0])
        return picture

    def _in_small(self, point: Point) -> Point:
        left, top = self._origin
        return (point[0] - left) * self._scale, (point[1] - top) * self._scale


def _pack_round(small: Gray, code: Region) -> Gray:
    """The mask of the pack round `code`: 1 on it, and 0 off it."""
    smooth = np.asarray(cv2.GaussianBlur(small, (0, 0), 1.0), np.uint8)
    seams = [
        _extended(piece)
        for edge in smooth_edges(smooth)
        if _is_seam(edge, code, small.shape)
        for piece in edge
    ]
    in_sight = _in_sight(small.shape, code, seams)
    breaks = _large_outlines(smooth)
    cv2.polylines(breaks, [np.rint(seam).astype(np.int32) for seam in seams], False, (255,))
    is_even = cv2.dilate(breaks, np.ones((3, 3), np.uint8)) == 0
    patches = np.asarray(cv2.connectedComponents(is_even.astype(np.uint8), connectivity=4)[1])
    # The card is the largest even patch that shows just outside the code's own label.
    rim = np.zeros(small.shape, np.uint8)
    cv2.polylines(rim, [np.rint(_label_corners(code)).astype(np.int32)], True, (1,))
    on_rim = patches[(rim & in_sight & is_even) > 0]
    if not len(on_rim):
        return in_sight
    card = (patches == np.bincount(on_rim).argmax()).astype(np.uint8)
    return in_sight | _with_panels(card)


def _large_outlines(smooth: Gray) -> Gray:
    """Canny edges (255), less the connected components as small as letters."""
    edges = cv2.Canny(smooth, *EDGE_LEVELS)
    _, labels, sizes, _ = cv2.connectedComponentsWithStats(edges)
    is_large = sizes[:, [cv2.CC_STAT_WIDTH, cv2.CC_STAT_HEIGHT]].max(axis=1) > MAX_LETTER * CODE_PX
    return np.asarray(edges * is_large[labels], np.uint8)


def _is_seam(edge: Doubles, code: Region, shape: tuple[int, ...]) -> bool:
    """Whether the edge is long, and is neither one of the bars nor a side of their label."""
    ends = edge.reshape(-1, 2)
    offsets = np.array([code.offset_of(tuple(end)) for end in ends]) / code.length
    width, height = np.ptp(offsets, axis=0)
    is_a_bar = width < MAX_BAR_SLANT * height and abs(offsets[:, 0].mean()) < 0.5
    margin = OVERSHOOT * CODE_PX
    runs_out_of_view = ((ends < margin) | (ends > np.subtract(shape[::-1], margin))).any()
    is_the_labels = (np.abs(offsets) <= MAX_LABEL).all() and not runs_out_of_view
    return bool(np.hypot(width, height) >= MIN_SEAM and not (is_a_bar or is_the_labels))


def _extended(piece: Doubles) -> Doubles:
    """A line segment, extended at both ends."""
    step = (piece[1] - piece[0]) / np.linalg.norm(piece[1] - piece[0]) * OVERSHOOT * CODE_PX
    return np.stack([piece[0] - step, piece[1] + step])


def _in_sight(shape: tuple[int, ...], code: Region, seams: list[Doubles]) -> Gray:
    """The visibility mask: 1 where the straight line from the code's centre crosses no seam."""
    mask = np.ones(shape, np.uint8)
    for seam in seams:
        # Cast many rays along the seam, because a near one shadows almost half the image.
        rays = np.linspace(seam[1], seam[0], 32) - code.centre
        rays /= np.linalg.norm(rays, axis=1, keepdims=True).clip(1e-6)
        shadow = np.vstack([seam, code.centre + rays * 10 * max(shape)])
        cv2.fillPoly(mask, [np.rint(shadow).astype(np.int32)], (0,))
    return mask


def _label_corners(code: Region) -> Doubles:
    across = np.subtract(code.end, code.start)
    axes = np.array([across, (-across[1], across[0])]) * np.array(MAX_LABEL)[:, None]
    return np.asarray(code.centre + np.array([(-1, -1), (1, -1), (1, 1), (-1, 1)]) @ axes)


def _with_panels(card: Gray) -> Gray:
    """The card's mask, with its holes filled.

    Card that leaves the image on most sides may be a table top with other packs on it. Then only
    narrow holes are filled.
    """
    may_be_table = sum(side.any() for side in (card[0], card[-1], card[:, 0], card[:, -1])) >= 3
    outlines, nesting = cv2.findContours(card, cv2.RETR_CCOMP, cv2.CHAIN_APPROX_SIMPLE)
    filled = card.copy()
    for outline, (*_, parent) in zip(outlines, nesting[0], strict=True):
        is_narrow = min(cv2.minAreaRect(outline)[1]) < MAX_PANEL_WIDTH * CODE_PX
        if parent >= 0 and (is_narrow or not may_be_table):
            cv2.fillPoly(filled, [outline], (1,))
    return filled


def _nearer(shape: tuple[int, ...], own: Point, other: Point) -> Gray:
    """1 where a place is much nearer to `own`."""
    ys, xs = np.ogrid[: shape[0], : shape[1]]
    to_own, to_other = (np.hypot(xs - x, ys - y) for x, y in (own, other))
    return np.asarray(to_own < MAX_SHARE_OF_DISTANCE * to_other, np.uint8)
