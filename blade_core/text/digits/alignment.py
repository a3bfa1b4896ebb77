"""Aligns a known pattern of bars with a scanline, of which any part may be hidden."""

import cv2
import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from blade_core.image.arrays import Doubles, Floats, Ints
from blade_core.layouts import DIGIT_MODULES, Layout

DIGIT_WIDTHS = np.arange(17, 47)  # in samples: the scales that are tried
MAX_CHANGE = 3  # steps of scale from one digit or guard to the next
CHANGE_COST = 0.04  # times the squared change of scale; a digit that matches perfectly scores 1
WINDOW_SAMPLES = 41  # over which the mean and contrast are normalised
MIN_CONTRAST = 0.25  # as a share of the scanline's highest; flatter parts are not amplified more


def align(light: Floats, layout: Layout, edges: Ints) -> Doubles | None:
    """Returns the sample positions of the layout's knots, or None if the scanline is too short.

    The knots are the boundaries of its digits and guards. They are found by dynamic programming
    over position and scale.
    """
    darkness, count = _normalised_darkness(light), len(light)
    dark_modules = np.searchsorted(edges, np.arange(layout.modules), side="right") % 2
    scales = np.arange(len(DIGIT_WIDTHS))
    change = np.abs(scales[:, None] - scales)
    change_costs = np.where(change <= MAX_CHANGE, CHANGE_COST * change**2, np.inf)
    totals = np.zeros((len(scales), count + 1), np.float32)  # by scale and end position
    history = []
    for first, last in zip(layout.knots, layout.knots[1:], strict=False):
        widths = np.rint(DIGIT_WIDTHS * (last - first) / DIGIT_MODULES).astype(int)
        before, totals = totals, np.full_like(totals, -np.inf)
        history.append((before, widths))
        for scale, width in enumerate(widths[widths <= count]):
            near = slice(max(scale - MAX_CHANGE, 0), scale + MAX_CHANGE + 1)
            best = (before[near] - change_costs[scale, near, None]).max(axis=0)
            match = _matches(darkness, dark_modules[first:last], width)
            totals[scale, width:] = best[: count + 1 - width] + match / DIGIT_WIDTHS[scale]
    if not np.isfinite(totals.max()):
        return None
    scale, end = divmod(int(totals.argmax()), count + 1)
    knots = [end]
    for before, widths in reversed(history):
        knots.append(knots[-1] - widths[scale])
        scale = int((before[:, knots[-1]] - change_costs[scale]).argmax())
    return np.array(knots[::-1], np.float64) - 0.5


def _normalised_darkness(light: Floats) -> Floats:
    def smooth(values: Floats) -> Floats:
        return np.asarray(cv2.blur(values[None], (WINDOW_SAMPLES, 1))[0], np.float32)

    darkness = smooth(light) - light
    spread = np.sqrt(smooth(darkness**2).clip(min=1e-8))
    levelled: Floats = darkness / np.maximum(spread, MIN_CONTRAST * spread.max())
    return levelled


def _matches(darkness: Floats, dark_modules: Ints, width: int) -> Floats:
    """Returns the correlation, at each start, with these modules drawn `width` samples wide."""
    pattern = dark_modules[((np.arange(width) + 0.5) * len(dark_modules) / width).astype(int)]
    template = (2 * (pattern - pattern.mean())).astype(np.float32)
    matches: Floats = sliding_window_view(darkness, width) @ template
    return matches
