"""How a stage shares the cores with the others, so that the tone never waits for a slow job."""

import ctypes
import os
import platform
import struct
from enum import IntEnum

_SCHED_SETATTR = {"x86_64": 314, "aarch64": 274}  # The C library has no wrapper for it.
# Linux's `struct sched_attr`: size, policy, flags, niceness, priority, slice, deadline and period.
_ATTRIBUTES = struct.Struct("IIQiIQQQ")
_LONG_SLICE_NS = 100_000_000


class Priority(IntEnum):
    """Each is a niceness."""

    URGENT = 0  # The guidance tone waits for this stage.
    LOW = 5
    LOWEST = 10  # A tenth of a busy core. At 19, an import would starve it into a fault.


def set_priority(priority: Priority) -> None:
    """Lower this process's priority. It is never raised, which would need a privilege."""
    if priority is not Priority.URGENT:
        _ask_for_long_slices(os.nice(max(priority - os.nice(0), 0)))


def _ask_for_long_slices(niceness: int) -> None:
    """Ask for a long time slice, so that from Linux 6.12 other processes preempt this one.

    With niceness alone it would finish its slice first, which costs 3 ms at each of a frame's three
    hand-overs. Older kernels ignore the request.
    """
    is_64_bit_linux = platform.system() == "Linux" and struct.calcsize("P") == 8
    if is_64_bit_linux and (call := _SCHED_SETATTR.get(platform.machine())):
        wanted = _ATTRIBUTES.pack(_ATTRIBUTES.size, 0, 0, niceness, 0, _LONG_SLICE_NS, 0, 0)
        ctypes.CDLL(None).syscall(ctypes.c_long(call), ctypes.c_long(0), wanted, ctypes.c_long(0))
