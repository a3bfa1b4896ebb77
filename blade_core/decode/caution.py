"""The `caution` setting: how many frames must agree on a number (after the WACV paper)."""

from enum import StrEnum


class Caution(StrEnum):
    """When a stream of frames has confirmed a number. Every level applies the acceptance rule."""

    QUICK = "quick"  # at the first accepted read
    NORMAL = "normal"  # at once if it is far past the rule, or else when a second frame agrees
    CAREFUL = "careful"  # when three frames agree
