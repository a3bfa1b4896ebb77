"""Chooses the spoken direction that would help most (WACV section 6)."""

from blade_core.guidance.feedback import LEVELS
from blade_core.guidance.sighting import Sighting
from device.data.printed import Placing
from device.speech.prompts.directions import Direction

# Each pair gives hysteresis: the value at which a direction starts, and at which it stops.
TOO_FAST = (2.5, 1.5)  # barcode lengths a second; 3.5 smears one bar in a 3 ms exposure
TOO_NEAR = (1.15, 1.02)  # `Sighting.size`, as is the next
TOO_FAR = (0.85, 0.97)
OFF_CENTRE = (0.55, 0.35)  # from here, moving closer would push the code out of view
OTHER_AXIS = 1.3  # how much worse the other axis must be to change between them
# The reader copes with any angle and some glare, so these two directions wait.
TILT_AFTER_S, ROTATE_AFTER_S = 0.5, 2.0

_SIDEWAYS = (Direction.LEFT, Direction.RIGHT)
_UPRIGHT = (Direction.UP, Direction.DOWN)


def placing(sighting: Sighting, mount_degrees: int, current: Direction | None) -> Direction | None:
    """How to bring the barcode to where it can be read, or None if it is there."""
    if sighting.speed > TOO_FAST[current is Direction.SLOWER]:
        return Direction.SLOWER
    if sighting.size > TOO_NEAR[current is Direction.FARTHER]:
        return Direction.FARTHER
    x, y = _upright(*sighting.offset, mount_degrees)
    too_far = sighting.size < TOO_FAR[current is Direction.CLOSER]
    centring = current in _SIDEWAYS + _UPRIGHT
    astray = max(abs(x), abs(y)) > OFF_CENTRE[centring] and (too_far or centring)
    if astray or sighting.framing.alignment < LEVELS:
        return _towards(x, y, current)
    return Direction.CLOSER if too_far else None


def remedy(sighting: Sighting, unread_s: float) -> Direction | None:
    """What to try when a well-placed barcode does not read."""
    if sighting.glare and unread_s > TILT_AFTER_S:
        return Direction.TILT
    return Direction.ROTATE if sighting.diagonal and unread_s > ROTATE_AFTER_S else None


def to_print(placing: Placing, mount_degrees: int) -> Direction | None:
    """How to bring print to where it can be read, if moving will help."""
    edges = set(placing.cut_edges)
    if {"left", "right"} <= edges or {"top", "bottom"} <= edges:
        return Direction.FARTHER
    if edges:
        x, y = ("right" in edges) - ("left" in edges), ("bottom" in edges) - ("top" in edges)
        return _towards(*_upright(x, y, mount_degrees), current=None)
    return Direction.CLOSER if placing.is_too_small else None


def to_pack(offset: tuple[float, float], mount_degrees: int) -> Direction:
    return _towards(*_upright(*offset, mount_degrees), current=None)


def _upright(x: float, y: float, mount_degrees: int) -> tuple[float, float]:
    for _ in range(mount_degrees // 90):
        x, y = -y, x
    return x, y


def _towards(x: float, y: float, current: Direction | None) -> Direction:
    sideways, upright = abs(x), abs(y)
    if current in _SIDEWAYS:
        sideways *= OTHER_AXIS
    elif current in _UPRIGHT:
        upright *= OTHER_AXIS
    if sideways >= upright:
        return Direction.RIGHT if x > 0 else Direction.LEFT
    return Direction.DOWN if y > 0 else Direction.UP
