"""A ceiling on the memory that reading one file may take, whichever library reads it.

The readers' own limits refuse the known ways to make a small file large, sooner and with a
better cause. This one holds for the rest.
"""

import re
import resource
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from device.sources.limits.refusal import too_large

ALLOWANCE_MB = 150  # An export of any size is streamed in less.
MAX_MEMORY_RATIO = 150  # to the file's size. A workbook of short rows takes the most, about 115.


@contextmanager
def memory_limited(path: Path) -> Iterator[None]:
    """Refuse the file if the block needs more. The limit is on the whole process while it lasts."""
    allowed = ALLOWANCE_MB * 2**20 + MAX_MEMORY_RATIO * (
        path.stat().st_size if path.is_file() else 0
    )
    earlier = resource.getrlimit(resource.RLIMIT_DATA)
    # A pipe has no size, and only Linux tells what is in use.
    if (path.is_file() or path.is_dir()) and (in_use := _bytes_in_use()):
        limits = (in_use + allowed, *(each for each in earlier if each != resource.RLIM_INFINITY))
        resource.setrlimit(resource.RLIMIT_DATA, (min(limits), earlier[1]))
    try:
        try:
            yield
        finally:
            resource.setrlimit(resource.RLIMIT_DATA, earlier)
    except MemoryError:
        cause = (
            f"it needs more memory than the limit of {allowed // 2**20} MB for a file of its size"
        )
        raise too_large(f"cannot import {path}: {cause}") from None


def _bytes_in_use() -> int | None:
    try:
        found = re.search(r"VmData:\s*(\d+) kB", Path("/proc/self/status").read_text())
    except OSError:
        return None
    return int(found[1]) * 1024 if found else None
