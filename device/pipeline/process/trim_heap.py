"""Gives memory that a process no longer needs back to the system."""

import ctypes
import mmap
import re
from pathlib import Path

_MAPPINGS = Path("/proc/self/smaps")
# A read-only file mapping's addresses, and the kB of it that are private copies or swapped.
_READ_ONLY_FILE = re.compile(
    rb"^(\w+)-(\w+) r-.p [^/\n]+/.*\n(?:.*\n)*?Anonymous: +(\d+) kB\n(?:.*\n)*?Swap: +(\d+) kB",
    re.MULTILINE,
)


def trim_heap() -> None:
    """Make the C allocator return its freed memory, which can be tens of megabytes."""
    if trim := getattr(ctypes.CDLL(None), "malloc_trim", None):
        trim(0)


def release_library_pages() -> None:
    """Drop the libraries' code from RAM. Linux reads a page again if it is needed.

    Loading the kernels touches 60 MB of numba's compiler, and scanning runs none of it. Linux is
    slow to reclaim pages that a process still has mapped.
    """
    if not _MAPPINGS.exists():  # a laptop without Linux
        return
    madvise = ctypes.CDLL(None).madvise
    for start, end, *own_kb in _READ_ONLY_FILE.findall(_MAPPINGS.read_bytes()):
        if own_kb == [b"0", b"0"]:  # Pages that the loader changed cannot be read again.
            address, length = int(start, 16), int(end, 16) - int(start, 16)
            madvise(ctypes.c_void_p(address), ctypes.c_size_t(length), mmap.MADV_DONTNEED)
