"""The decorator that compiles a function with numba's JIT, and caches it on disk."""

import pickle
from collections.abc import Callable
from contextlib import suppress
from typing import Any, TypeVar, cast

import numba
from numba.core.caching import FunctionCache

Function = TypeVar("Function", bound=Callable[..., Any])

# Reordering sums lets loops vectorise. Infinities stay meaningful: they mark forbidden paths.
_OPTIONS: dict[str, Any] = {
    "nogil": True,
    "error_model": "numpy",
    "fastmath": {"reassoc", "contract", "arcp", "nsz", "afn"},
}
_UNUSABLE = (EOFError, OSError, pickle.UnpicklingError)


class _ForgivingCache(FunctionCache):  # type: ignore[misc]
    """A cache that survives damage. numba's fails for good once a power cut empties a file."""

    def load_overload(self, signature: Any, context: Any) -> Any:
        try:
            return super().load_overload(signature, context)
        except _UNUSABLE:
            with suppress(OSError):
                self.flush()
            return None

    def save_overload(self, signature: Any, compiled: Any) -> None:
        with suppress(*_UNUSABLE):  # as on a full card
            super().save_overload(signature, compiled)


def kernel(function: Function) -> Function:
    """Compile `function` on first use and keep the machine code on disk.

    numba notices edits to the kernel's own file only, so a kernel takes anything from
    another file as an argument.
    """
    compiled = numba.njit(**_OPTIONS)(function)
    with suppress(RuntimeError):  # No writable cache folder: slow to start, but it works.
        compiled._cache = _ForgivingCache(function)  # what `cache=True` does
    return cast(Function, compiled)
