"""The modes, in the order that the Mode button steps through them."""

from device.controller.modes.product import ProductMode
from device.controller.modes.read import ReadMode
from device.controller.modes.shelf import ShelfMode
from device.controller.state import Mode

MODES: tuple[Mode, ...] = (
    ProductMode(),
    ShelfMode(),
    ReadMode(),
)


def mode_names() -> list[str]:
    return [mode.name for mode in MODES]


def mode_named(name: str) -> Mode:
    """Returns the mode in its first state."""
    return MODES[mode_names().index(name)]
