"""The one way a function here is compiled."""

from collections.abc import Callable
from typing import Any, TypeVar, cast

import numba

Function = TypeVar("Function", bound=Callable[..., Any])

# Reordering sums lets loops vectorise. Infinities stay meaningful: they mark forbidden paths.
_OPTIONS: dict[str, Any] = {
    "nogil": True,
    "error_model": "numpy",
    "fastmath": {"reassoc", "contract", "arcp", "nsz", "afn"},
}


def kernel(function: Function) -> Function:
    """Compile `function` on first use and keep the machine code on disk.

    numba notices edits to the kernel's own file only, so a kernel takes anything from
    another file as an argument.
    """
    try:
        return cast(Function, numba.njit(cache=True, **_OPTIONS)(function))
    except RuntimeError:  # No writable cache folder: slow to start, but it works.
        return cast(Function, numba.njit(**_OPTIONS)(function))
