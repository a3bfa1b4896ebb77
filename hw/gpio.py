"""Claiming GPIO pins."""

import warnings
from collections.abc import Iterator
from contextlib import contextmanager

from hw.errors import HardwareError


@contextmanager
def claiming(part: str) -> Iterator[None]:
    """Turn whatever gpiozero's back end raises into one clear error."""
    try:
        with warnings.catch_warnings(action="ignore"):  # one for each back end that it tries
            yield
    except Exception as error:  # The back ends' errors share no base class.
        cause = str(error) or type(error).__name__
        raise HardwareError(f"no GPIO for the {part}: {cause}") from error
