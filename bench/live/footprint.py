"""Measures the memory of a set of processes, whatever else runs on the machine.

The kernel's proportional set size (PSS) divides a library's pages among all its users, so any other
Python that is running would lower it. This gives the PSS as if the processes ran alone.
"""

import mmap
from collections import defaultdict
from collections.abc import Iterable, Iterator
from contextlib import suppress
from pathlib import Path

import numpy as np

# Bits of an entry in /proc/PID/pagemap: the page is resident, and is file-backed or shared.
_RESIDENT_IN_A_FILE = np.uint64(1 << 63 | 1 << 61)
_ENTRY_BYTES = 8


def children_of(pid: int) -> list[int]:
    children: list[int] = []
    for thread in Path(f"/proc/{pid}/task").iterdir():
        with suppress(FileNotFoundError, ProcessLookupError):  # The thread has ended.
            children += map(int, (thread / "children").read_text().split())
    return children


def family_of(pid: int) -> list[int]:
    """A process, its children, their children, and so on."""
    return [pid, *(member for child in children_of(pid) for member in family_of(child))]


def private_mb(pids: Iterable[int]) -> float:
    """Returns their anonymous memory. Only forks share it, so its PSS needs no correction."""
    return sum(_megabytes(pid, "smaps_rollup")["Pss_Anon:"] for pid in pids)


def forget_peaks(pids: Iterable[int]) -> None:
    """Resets each process's peak resident size."""
    for pid in pids:
        Path(f"/proc/{pid}/clear_refs").write_text("5")


def below_peaks_mb(pids: Iterable[int]) -> float:
    """Returns the sum of each one's peak less its present size. Sampling would miss short peaks."""
    sizes = (_megabytes(pid, "status") for pid in pids)
    return sum(each["VmHWM:"] - each["VmRSS:"] for each in sizes)


def files_mb(pids: Iterable[int]) -> dict[str, float]:
    """For each library, and for shared memory, the pages that any of the processes has in use."""
    pages: dict[str, set[int]] = defaultdict(set)
    for pid in pids:
        for name, numbers in _resident_pages(pid):
            pages[name].update(numbers)
    return {name: len(numbers) * mmap.PAGESIZE / 2**20 for name, numbers in pages.items()}


def _megabytes(pid: int, name: str) -> dict[str, float]:
    lines = (line.split() for line in Path(f"/proc/{pid}/{name}").read_text().splitlines())
    return {line[0]: int(line[1]) / 1024 for line in lines if line[-1] == "kB"}


def _resident_pages(pid: int) -> Iterator[tuple[str, list[int]]]:
    """For each mapping of a file, its pages that are in memory, numbered from the file's start."""
    with Path(f"/proc/{pid}/pagemap").open("rb", buffering=0) as pagemap:
        for line in Path(f"/proc/{pid}/maps").read_text().splitlines():
            span, _, offset, _, inode, *path = line.split()
            if inode == "0":
                continue
            first, last = (int(address, 16) // mmap.PAGESIZE for address in span.split("-"))
            pagemap.seek(first * _ENTRY_BYTES)
            entries = np.frombuffer(pagemap.read((last - first) * _ENTRY_BYTES), np.uint64)
            resident = np.flatnonzero(entries & _RESIDENT_IN_A_FILE == _RESIDENT_IN_A_FILE)
            yield " ".join([*path, inode]), (resident + int(offset, 16) // mmap.PAGESIZE).tolist()
