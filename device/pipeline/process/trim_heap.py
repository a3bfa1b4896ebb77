"""Keeping a small machine's memory free."""

import ctypes
import mmap
import re
from pathlib import Path

_MAPPINGS = Path("/proc/self/smaps")
# A mapping's addresses, and how much of it is no longer the file's.
_READ_ONLY_FILE = re.compile(
    rb"^(\w+)-(\w+) r-.p [^/\n]+/.*\n(?:.*\n)*?Anonymous: +(\d+) kB\n(?:.*\n)*?Swap: +(\d+) kB",
    re.MULTILINE,
)


def trim_heap() -> None:
    """The C allocator keeps freed memory, tens of megabytes of it, unless it is asked not to."""
    if trim := getattr(ctypes.CDLL(None), "malloc_trim", None):
        trim(0)


def release_library_pages() -> None:
    """Let go of the libraries' code, which is read again if it is needed.

    Loading the kernels runs through 60 MB of numba's compiler, and scanning runs none of it.
    The system is slow to take back code that a process still holds.
    """
    if not _MAPPINGS.exists():  # a laptop without Linux
        return
    madvise = ctypes.CDLL(None).madvise
    for start, end, *own_kb in _READ_ONLY_FILE.findall(_MAPPINGS.read_bytes()):
        if own_kb == [b"0", b"0"]:  # Pages that the loader changed cannot be read again.
            address, length = int(start, 16), int(end, 16) - int(start, 16)
            madvise(ctypes.c_void_p(address), ctypes.c_size_t(length), mmap.MADV_DONTNEED)
