"""Whether two codes are plainly on one label, or on one pack. When in doubt, they are not."""

import math
from collections.abc import Iterator

import numpy as np

from blade_core.image.arrays import Doubles, Gray
from blade_core.results import Region

# Distances are shares of a code's length. Differences of grey are shares of its paper's.
REACH = 2.0  # between two codes' centres
QUIET_STRIPES = 3.2  # mean stripe widths: 5 modules, and so wider than any space in an EAN
MAX_QUIET_WIDTH = 0.09  # that a 2D code can be counted on to have
MAX_QUIET_DISTANCE = 0.65  # from the centre
LABEL_MARGIN = 0.4  # White that reaches farther than this is a white pack, not a label.
# The card is the pack's surface round a label. Narrower, it is a gap between packs.
MIN_CARD_WIDTH = 0.12
SEAM = 0.04  # a step that paper does not have, but the faintest shadow between two packs does
NOISE = 5.0  # grey levels
SHADING = 0.15  # the most that even paper darkens along a path
MIN_PATHS = 2  # Noise may hide a seam from one.
EDGE_WIDTH = 4  # pixels


def on_one_label(gray: Gray, first: Region, second: Region) -> bool:
    """Whether an unbroken stretch of the same paper joins their quiet zones."""
    return sum(_is_even(path) for path in _paths(gray, first, second)) >= MIN_PATHS


def on_one_pack(gray: Gray, first: Region, second: Region) -> bool:
    """Whether they share a label, or their labels lie on one even surface that surrounds both."""
    clear = 0
    for path in _paths(gray, first, second):
        card = _card_between(path, max(first.length, second.length))
        on_card = card is not None and all(_lies_on(gray, each, card) for each in (first, second))
        clear += on_card or _is_even(path)
    return clear >= MIN_PATHS


def _paths(gray: Gray, first: Region, second: Region) -> Iterator[Doubles]:
    """The grey levels along straight paths from one code's quiet zones to the other's."""
    if math.dist(first.centre, second.centre) > REACH * max(first.length, second.length):
        return
    starts, ends = _quiet_spots(gray, first), _quiet_spots(gray, second)
    for start in starts:
        for end in ends:
            if math.dist(start, end) >= EDGE_WIDTH:
                yield _path(gray, start, end)


def _path(gray: Gray, start: Doubles, end: Doubles) -> Doubles:
    """The grey levels along a line, averaged over a width of three pixels."""
    length = math.dist(start, end)
    line = start + np.arange(length + 1)[:, None] * (end - start) / length
    aside = np.array([start[1] - end[1], end[0] - start[0]]) / length
    return np.asarray(_levels(gray, np.stack([line - aside, line, line + aside])).mean(axis=0))


def _quiet_spots(gray: Gray, region: Region) -> list[Doubles]:
    """Places in the first bare paper on each side of the code's centre.

    A region may run past its code, even onto the next pack, so its own ends are no guide.
    """
    across, along = _axes(region)
    height = region.height or region.length / 2
    inner = np.arange(-0.3 * region.length, 0.3 * region.length)
    bars = _levels(gray, region.centre + inner[:, None] * across)
    paper = np.sort(bars)[len(bars) * 9 // 10]
    stripe = len(bars) / (np.count_nonzero(np.diff(bars > bars.mean())) + 1)
    width = max(round(min(QUIET_STRIPES * stripe, MAX_QUIET_WIDTH * region.length)), 2)
    steps = np.arange(MAX_QUIET_DISTANCE * region.length + width)
    rises = np.linspace(-0.35, 0.35, 7)[:, None, None] * height * along
    spots: list[Doubles] = []
    for side in (-1, 1):
        lines = region.centre + side * steps[:, None] * across + rises
        is_bare = (_levels(gray, lines) > (1 - SHADING) * paper).sum(axis=0) >= len(rises) - 1
        stretches = np.flatnonzero(np.convolve(is_bare, np.ones(width), "valid") == width)
        if len(stretches):
            middle = lines[len(rises) // 2, stretches[0] + width // 2]
            reach = (height / 2 + width) * along
            spots += [middle, _slide(gray, middle, reach), _slide(gray, middle, -reach)]
    return spots


def _slide(gray: Gray, spot: Doubles, reach: Doubles) -> Doubles:
    """Moves `spot` along the quiet zone while that is even, so that a path can clear the bars."""
    path = _path(gray, spot, spot + reach)
    breaks = np.flatnonzero(np.abs(path[2:] - path[:-2]) > max(SEAM * path[0], NOISE))
    share = max(breaks[0] - 1, 0) / len(path) if len(breaks) else 1.0
    return np.asarray(spot + share * reach)


def _is_even(path: Doubles) -> bool:
    brightest = float(path.max())
    steps = np.abs(path[2:] - path[:-2])
    # A path that crosses an edge at a shallow angle meets no sharp step, but it does bend.
    bends = np.abs(path - np.linspace(path[0], path[-1], len(path)))
    is_smooth = max(steps.max(initial=0), bends.max()) <= max(SEAM * brightest, NOISE)
    return bool(is_smooth and path.min() > (1 - SHADING) * brightest)


def _card_between(path: Doubles, length: float) -> float | None:
    """The card's grey level, if the path is a label's margin, an even card and another margin."""
    darker = np.flatnonzero(path < (1 - SHADING) * min(path[0], path[-1]))
    if len(darker) < max(MIN_CARD_WIDTH * length, 3 * EDGE_WIDTH):
        return None
    if max(darker[0], len(path) - darker[-1]) > LABEL_MARGIN * length:
        return None
    card = path[darker[0] + EDGE_WIDTH : darker[-1] - EDGE_WIDTH]
    has_seam = path.min() < card.min() - NOISE
    return float(card.mean()) if _is_even(card) and not has_seam else None


def _lies_on(gray: Gray, region: Region, card: float) -> bool:
    """Whether most points in view on a ring round the code have the `card`'s grey level."""
    across, along = _axes(region)
    margin = LABEL_MARGIN * region.length
    ring = np.array([(x, y) for x in (-1, 0, 1) for y in (-1, 0, 1) if x or y])
    reach = region.length / 2 + margin, region.height / 2 + margin
    levels = _levels(gray, region.centre + (ring * reach) @ np.stack([across, along]))
    in_view = np.count_nonzero(levels)
    return bool(np.count_nonzero(np.abs(levels - card) < SHADING * card) > in_view / 2)


def _axes(region: Region) -> tuple[Doubles, Doubles]:
    across = np.subtract(region.end, region.start) / region.length
    return across, np.array([-across[1], across[0]])


def _levels(gray: Gray, points: Doubles) -> Doubles:
    """The grey level nearest to each point, or 0 outside the frame."""
    xs, ys = np.rint(points[..., 0]).astype(np.intp), np.rint(points[..., 1]).astype(np.intp)
    inside = (xs >= 0) & (xs < gray.shape[1]) & (ys >= 0) & (ys < gray.shape[0])
    return np.asarray(gray[ys * inside, xs * inside] * inside, np.float64)
